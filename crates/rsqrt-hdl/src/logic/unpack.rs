//! Classifies an input, and normalises it.

use rsqrt_core::{Design, NumberFormat, Subnormals};

use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Shape, Term, Test};

/// The fields and the class of an input. A flag has no wire if the input's format does not need it.
pub(super) struct Unpacked {
    pub x: Bits,
    /// The normalised mantissa, with its leading one at the top.
    pub mantissa: Bits,
    /// The exponent is the sum of these terms and `constant`.
    terms: Vec<Term>,
    constant: i32,
    /// The sign of a zero.
    pub is_negative: Bits,
    pub is_zero: Bits,
    /// Set for a negative input or a NaN. It may also be set for a floating-point zero.
    pub is_invalid: Bits,
    /// Set for +inf. It may also be set for a NaN and for -inf.
    pub is_infinite: Bits,
}

pub(super) fn unpack(net: &mut Builder, design: &Design, x: &Bits) -> Unpacked {
    if design.input_format().is_float() {
        float(net, design, x)
    } else {
        fixed(net, design.input_format(), x)
    }
}

/// The IEEE 754 flags for invalid operation and division by zero. A quiet NaN raises neither, whatever its sign.
pub(super) fn exceptions(net: &mut Builder, design: &Design, x: &Bits) -> [Bits; 2] {
    let format = design.input_format();
    net.note("Find the exceptions.");
    if !format.is_float() {
        let sign = x.field(format.magnitude_bits()..x.width());
        return [net.any("raises_invalid", &sign), net.flag("raises_division", Test::equal(x, 0))];
    }
    let Class { is_zero, is_nan, .. } = classify(net, design, x);
    let quiet = x.bit(format.fraction_bits() as u32 - 1);
    let is_signalling = net.flag("is_signalling", Test::all(&[(&is_nan, true), (&quiet, false)]));
    let is_below =
        net.flag("is_below_zero", Test::all(&[(&x.sign(), true), (&is_zero, false), (&is_nan, false)]));
    [net.flag("raises_invalid", Test::any(&[(&is_signalling, true), (&is_below, true)])), is_zero]
}

impl Unpacked {
    /// The input's exponent minus an even `offset`. The result is just wide enough for the exponents of `design`.
    pub fn exponent(&self, net: &mut Builder, design: &Design, offset: i32) -> Bits {
        let (least, most) = (design.exponents().start() - offset, design.exponents().end() - offset);
        let width = (i32::BITS - most.max(!least).leading_zeros() + u32::from(least < 0)).max(2);
        let terms =
            Vec::from_iter(self.terms.iter().cloned().chain([Term::constant(self.constant - offset)]));
        net.sum("exponent", Shape { bits: 0..width, signed: least < 0 }, terms)
    }

    /// Whether the exponent is odd. This has logic of its own, because the ROM needs it before the whole exponent is
    /// ready.
    pub fn parity(&self, net: &mut Builder) -> Bits {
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
struct Class {
    /// The exponent field is not zero: the input is normal, infinite or NaN.
    is_normal: Bits,
    /// Infinite or NaN.
    is_special: Bits,
    is_zero: Bits,
    is_nan: Bits,
}

fn classify(net: &mut Builder, design: &Design, x: &Bits) -> Class {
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

fn float(net: &mut Builder, design: &Design, x: &Bits) -> Unpacked {
    let ((p, bias), flushes) =
        (float_layout(design.input_format()), design.subnormals() == Subnormals::Flush);
    net.note(if flushes {
        "Classify x. A subnormal counts as zero."
    } else {
        "Classify x, and shift a subnormal up to its leading one."
    });
    let Class { is_normal, is_special, is_zero, is_nan } = classify(net, design, x);
    let (biased, is_negative) = (x.field(p..x.width() - 1), x.sign());
    let is_invalid = net.flag("is_invalid", Test::any(&[(&is_negative, true), (&is_nan, true)]));
    let (mantissa, terms) = if flushes {
        (Bits::constant(1).above(&x.field(0..p)), vec![Plus(biased)])
    } else {
        // A subnormal has the exponent of the least normal number, whose field is 1.
        let bottom = net.flag("field_bottom", Test::any(&[(&biased.bit(0), true), (&is_normal, false)]));
        let (mantissa, shift) = normalise(net, is_normal.above(&x.field(0..p)));
        (mantissa, vec![Plus((&biased >> 1).above(&bottom)), Minus(shift)])
    };
    let (x, constant, is_infinite) = (x.clone(), -bias, is_special);
    Unpacked { x, mantissa, terms, constant, is_negative, is_zero, is_invalid, is_infinite }
}

fn fixed(net: &mut Builder, format: NumberFormat, x: &Bits) -> Unpacked {
    let (width, bits) = (format.width(), format.magnitude_bits());
    net.note("Shift x up to its leading one.");
    let (mantissa, shift) = normalise(net, x.field(0..bits));
    let is_invalid = x.field(bits..width);
    let is_zero = net.flag("is_zero", Test::equal(&is_invalid.above(&mantissa.sign()), 0));
    let (constant, none) = (bits as i32 - 1 - format.fraction_bits(), Bits::default);
    Unpacked {
        x: x.clone(),
        mantissa,
        terms: vec![Minus(shift)],
        constant,
        is_negative: none(),
        is_zero,
        is_invalid,
        is_infinite: none(),
    }
}

/// Normalises with a barrel shifter: shifts left by each power of two, largest first, if that many top bits are zero.
/// Returns the shifted mantissa, and the count of leading zeros.
fn normalise(net: &mut Builder, mut mantissa: Bits) -> (Bits, Bits) {
    let (width, mut shift) = (mantissa.width(), Bits::default());
    for places in (0..width.next_power_of_two().ilog2()).rev().map(|power| 1 << power) {
        let is_clear = net.flag(&format!("shift{places}"), Test::equal(&(&mantissa >> (width - places)), 0));
        let shifted = (Test::nonzero(&is_clear), &mantissa << places);
        mantissa = net.select(&format!("mantissa{places}"), Shape::unsigned(width), &[shifted], &mantissa);
        shift = shift.above(&is_clear);
    }
    (mantissa, shift)
}
