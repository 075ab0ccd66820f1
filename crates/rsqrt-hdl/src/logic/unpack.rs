//! Classifies an input, and normalises it.

use std::borrow::Cow;

use rsqrt_core::{Design, InputWindow, IntegerScale, NumberFormat, Rounding, Subnormals};

use super::normaliser::normalise;
use super::sign;
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Shape, Term, Test};

/// The fields and the class of an input. A flag has no wire if the input's format does not need it.
#[derive(Clone)]
pub(super) struct Unpacked {
    /// x, or the magnitude of a fixed-point x whose sign passes to y.
    pub x: Bits,
    /// The normalised mantissa, with its leading one at the top. For a recurrence that takes integers, the integer.
    pub mantissa: Bits,
    /// The exponent is the sum of these terms and `constant`.
    terms: Vec<Term>,
    constant: i32,
    /// The sign of a zero, or of any x whose sign passes to y.
    pub is_negative: Bits,
    pub is_zero: Bits,
    /// Set for a NaN, and for a negative input unless the sign passes. It may also be set for a floating-point zero.
    pub is_invalid: Bits,
    /// Set for +inf. It may also be set for a NaN and for -inf.
    pub is_infinite: Bits,
}

/// Unpacks x. If the unit `has_flags`, it also returns the [`exceptions`], which share what logic they can.
pub(super) fn unpack(
    net: &mut Builder,
    design: &Design,
    x: &Bits,
    has_flags: bool,
) -> (Unpacked, Option<[Bits; 2]>) {
    let (format, window) = (design.input_format(), design.input_window());
    if window.is_none() && format.is_float() {
        return float(net, design, x, has_flags);
    }
    let flags = (has_flags && (window.is_some() || design.passes_sign())).then(|| exceptions(net, design, x));
    let magnitude = sign::magnitude(net, design, x);
    let mut input = match (integer_scale(design), window) {
        (Some(scale), _) => integer(net, design, scale, &magnitude),
        (None, None) => fixed(net, design, &magnitude),
        (None, Some(window)) if format.is_float() => float_in_window(net, format, window, &magnitude),
        (None, Some(window)) => fixed_in_window(net, format, window, &magnitude),
    };
    if design.passes_sign() {
        input.is_negative = x.sign();
    }
    let of_class =
        |net: &mut Builder| [net.any("raises_invalid", &input.is_invalid), at_pole(design, &input.is_zero)];
    let flags = flags.or_else(|| has_flags.then(|| of_class(net)));
    (input, flags)
}

/// Whether x is at a pole of the function.
fn at_pole(design: &Design, is_zero: &Bits) -> Bits {
    if design.function().is_falling() { is_zero.clone() } else { Bits::default().bit(0) }
}

/// The sign bit of x if that makes x invalid, or else a constant zero.
fn invalid_sign(design: &Design, x: &Bits) -> Bits {
    if design.input_format().is_signed() && !design.passes_sign() { x.sign() } else { Bits::default().bit(0) }
}

/// The IEEE 754 flags for invalid operation and division by zero. A quiet NaN raises neither, whatever its sign.
pub(super) fn exceptions(net: &mut Builder, design: &Design, x: &Bits) -> [Bits; 2] {
    let format = design.input_format();
    net.note("Find the exceptions.");
    if !format.is_float() {
        let invalid = net.any("raises_invalid", &invalid_sign(design, x));
        return [invalid, at_pole(design, &net.flag("raises_division", Test::equal(x, 0)))];
    }
    let class = classify(net, design, x);
    float_exceptions(net, design, x, &class)
}

fn float_exceptions(net: &mut Builder, design: &Design, x: &Bits, class: &Class) -> [Bits; 2] {
    let (is_zero, is_nan) = (class.is_zero.clone(), class.is_nan.clone());
    let quiet = x.bit(design.input_format().fraction_bits() as u32 - 1);
    let is_signalling = net.flag("is_signalling", Test::all(&[(&is_nan, true), (&quiet, false)]));
    let is_below = net.flag(
        "is_below_zero",
        Test::all(&[(&invalid_sign(design, x), true), (&is_zero, false), (&is_nan, false)]),
    );
    [net.any("raises_invalid", &is_signalling.above(&is_below)), at_pole(design, &is_zero)]
}

impl Unpacked {
    /// The input's exponent minus an `offset`. The result is just wide enough for the exponents of `design`.
    pub fn exponent(&self, net: &mut Builder, design: &Design, offset: i32) -> Bits {
        let [least, most] = <[i32; 2]>::from(design.hardware_exponents().into_inner()).map(|it| it - offset);
        let width = (i32::BITS - most.max(!least).leading_zeros() + u32::from(least < 0)).max(2);
        let terms =
            Vec::from_iter(self.terms.iter().cloned().chain([Term::constant(self.constant - offset)]));
        net.sum("exponent", Shape { bits: 0..width, signed: least < 0 }, terms)
    }

    /// The exponent without the bits that the core sees, as some wires and a constant to add to them. That constant takes no
    /// adder here.
    pub fn upper_exponent(&self, net: &mut Builder, design: &Design) -> (Bits, i32) {
        let low = design.function().core_exponent_bits();
        let offset = self.constant >> low;
        (&self.exponent(net, design, offset << low) >> low, offset)
    }

    /// The same input with a normalised mantissa and an exponent, which an integer lacks until a flag needs them.
    pub fn normalised(&self, net: &mut Builder, design: &Design) -> Cow<'_, Self> {
        if integer_scale(design).is_none() {
            return Cow::Borrowed(self);
        }
        let bits = self.mantissa.width();
        let Self { mantissa, terms, constant, .. } =
            normalised_integer(net, design.input_format(), &self.mantissa, bits, bits - 1);
        Cow::Owned(Self { mantissa, terms, constant, ..self.clone() })
    }

    /// The input with these fields, and with no special case.
    fn finite(x: &Bits, mantissa: Bits, terms: Vec<Term>, constant: i32) -> Self {
        let none = Bits::default;
        let (is_negative, is_zero, is_invalid, is_infinite) = (none(), none(), none(), none());
        Self { x: x.clone(), mantissa, terms, constant, is_negative, is_zero, is_invalid, is_infinite }
    }

    /// Whether the exponent is odd. This has logic of its own, because the ROM needs it before the whole exponent is
    /// ready. It has no wire if the core sees no bit of the exponent.
    pub fn parity(&self, net: &mut Builder, design: &Design) -> Bits {
        if design.function().core_exponent_bits() == 0 {
            return Bits::default();
        }
        let bottoms = Vec::from_iter(self.terms.iter().map(|term| Plus(term.bits().bit(0))));
        let bottom = net.sum("parity", Shape::unsigned(1), bottoms);
        net.wire("odd", Test::equal(&bottom, (self.constant % 2 == 0).into()))
    }
}

/// A float's fraction bits and its bias.
pub(super) fn float_layout(format: NumberFormat) -> (u32, i32) {
    let (p, infinity) = (format.fraction_bits() as u32, u128::from(format.largest()) + 1);
    (p, (infinity >> (p + 1)) as i32)
}

/// What kind of float an input is.
pub(super) struct Class {
    /// The exponent field is not zero: the input is normal, infinite or NaN.
    is_normal: Bits,
    /// Infinite or NaN.
    is_special: Bits,
    pub is_zero: Bits,
    pub is_nan: Bits,
}

pub(super) fn classify(net: &mut Builder, design: &Design, x: &Bits) -> Class {
    let p = design.input_format().fraction_bits() as u32;
    let biased = x.field(p..x.width() - 1);
    let is_normal = net.flag("is_normal", Test::nonzero(&biased));
    let is_special = net.flag("is_special", Test::equal(&biased, (1 << biased.width()) - 1));
    let has_fraction = net.flag("has_fraction", Test::nonzero(&x.field(0..p)));
    let zero = match design.subnormals() {
        Subnormals::Flush => Test::equal(&is_normal, 0),
        _ => Test::all(&[(&is_normal, false), (&has_fraction, false)]),
    };
    let nan = Test::all(&[(&is_special, true), (&has_fraction, true)]);
    Class { is_zero: net.flag("is_zero", zero), is_nan: net.flag("is_nan", nan), is_normal, is_special }
}

fn float(net: &mut Builder, design: &Design, x: &Bits, has_flags: bool) -> (Unpacked, Option<[Bits; 2]>) {
    let ((p, bias), flushes) =
        (float_layout(design.input_format()), design.subnormals() == Subnormals::Flush);
    net.note(if flushes {
        "Classify x. A subnormal counts as zero."
    } else {
        "Classify x, and shift a subnormal up to its leading one."
    });
    let class = classify(net, design, x);
    let flags = has_flags.then(|| float_exceptions(net, design, x, &class));
    let Class { is_normal, is_special, is_zero, is_nan } = class;
    let (biased, is_negative) = (x.field(p..x.width() - 1), x.sign());
    let is_invalid = net.any("is_invalid", &invalid_sign(design, x).above(&is_nan));
    let finite = match flushes {
        true => Unpacked::finite(x, Bits::constant(1).above(&x.field(0..p)), vec![Plus(biased)], -bias),
        false => with_subnormals(net, design.input_format(), x, [&biased, &is_normal], p),
    };
    (Unpacked { is_negative, is_zero, is_invalid, is_infinite: is_special, ..finite }, flags)
}

/// Normalises a float, given its exponent `field` and whether that is not zero. No input needs a shift of more than
/// `most_shift` places.
fn with_subnormals(
    net: &mut Builder,
    format: NumberFormat,
    x: &Bits,
    [field, is_normal]: [&Bits; 2],
    most_shift: u32,
) -> Unpacked {
    let (p, bias) = float_layout(format);
    // A subnormal has the exponent of the least normal number, whose field is 1.
    let bottom = net.flag("field_bottom", Test::any(&[(&field.bit(0), true), (is_normal, false)]));
    let (mantissa, stays) = normalise(net, is_normal.above(&x.field(0..p)), most_shift);
    // With a sign on top, the inverse of the shift is -1 - shift. Adding it takes no inverters.
    let less_shift = Bits { signed: true, ..Bits::constant(1).above(&stays) };
    Unpacked::finite(x, mantissa, vec![Plus((field >> 1).above(&bottom)), Plus(less_shift)], 1 - bias)
}

fn float_in_window(net: &mut Builder, format: NumberFormat, window: InputWindow, x: &Bits) -> Unpacked {
    let ((p, bias), least) = (float_layout(format), window.least_field as i32);
    net.note("Read only the bits of x that differ within input_range.");
    let mut field = x.field(p..p + window.field_bits);
    if least % (1 << window.field_bits) != 0 {
        field = net.sum("field", Shape::unsigned(window.field_bits), [Plus(field), Term::constant(-least)]);
    }
    let finite = match window.most_shift {
        0 => Unpacked::finite(x, x.field(0..p + 1), vec![Plus(field)], least - bias),
        most_shift => {
            let is_normal = net.flag("is_normal", Test::nonzero(&field));
            with_subnormals(net, format, x, [&field, &is_normal], most_shift)
        }
    };
    Unpacked { mantissa: Bits::constant(1).above(&finite.mantissa.field(0..p)), ..finite }
}

fn fixed(net: &mut Builder, design: &Design, x: &Bits) -> Unpacked {
    let format = design.input_format();
    let (width, bits) = (format.width(), format.magnitude_bits() + u32::from(design.passes_sign()));
    net.note("Shift x up to its leading one.");
    let finite = normalised_integer(net, format, x, bits, bits - 1);
    let is_invalid = x.field(bits..width);
    let is_zero = net.flag("is_zero", Test::equal(&is_invalid.above(&finite.mantissa.sign()), 0));
    Unpacked { is_zero, is_invalid, ..finite }
}

fn fixed_in_window(net: &mut Builder, format: NumberFormat, window: InputWindow, x: &Bits) -> Unpacked {
    net.note(if window.most_shift > 0 {
        "Shift x up to its leading one, as far as input_range needs."
    } else {
        ""
    });
    let finite = normalised_integer(net, format, x, window.top + 1, window.most_shift);
    Unpacked { mantissa: Bits::constant(1).above(&finite.mantissa.field(0..window.top)), ..finite }
}

/// Normalises the low `bits` of a fixed-point x.
fn normalised_integer(
    net: &mut Builder,
    format: NumberFormat,
    x: &Bits,
    bits: u32,
    most_shift: u32,
) -> Unpacked {
    let (mantissa, stays) = normalise(net, x.field(0..bits), most_shift);
    let constant = bits as i32 - format.fraction_bits() - (1 << stays.width());
    Unpacked::finite(x, mantissa, vec![Plus(stays)], constant)
}

/// None unless the design is a recurrence that takes integers.
fn integer_scale(design: &Design) -> Option<IntegerScale> {
    design.recurrence()?.integer
}

/// Classifies a fixed-point x, and leaves it as it is.
fn integer(net: &mut Builder, design: &Design, scale: IntegerScale, x: &Bits) -> Unpacked {
    let format = design.input_format();
    if let Some(InputWindow { top, most_shift, .. }) = design.input_window() {
        net.note(
            "Read only the bits that input_range needs. Any smaller x counts as one of its least octave.",
        );
        let (least, is_small) = (top - most_shift, Test::equal(&x.field(top + 1 - most_shift..top + 1), 0));
        let bit =
            net.select("least_octave", Shape::unsigned(1), &[(is_small, Bits::constant(1))], &x.bit(least));
        let bit = if most_shift == 0 { Bits::constant(1) } else { bit };
        return Unpacked::finite(
            x,
            x.field(least + 1..top + 1).above(&bit).above(&x.field(0..least)),
            Vec::new(),
            0,
        );
    }
    let bits = format.magnitude_bits() + u32::from(design.passes_sign());
    // The root of zero needs no special case, if the bit below those of the steps is not kept and can't round it up.
    let spare_bits = design.steps() as i32 - scale.places;
    let gives_zero =
        !design.function().is_falling() && spare_bits >= i32::from(design.rounding() != Rounding::Truncate);
    let is_zero = if gives_zero { Bits::default() } else { net.flag("is_zero", Test::equal(x, 0)) };
    Unpacked {
        is_zero,
        is_invalid: x.field(bits..format.width()),
        ..Unpacked::finite(x, x.field(0..bits), Vec::new(), 0)
    }
}
