//! Classifying and normalising an input.

use rsqrt_core::{Design, NumberFormat, Subnormals};

use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Shape, Term, Test};

/// An input in pieces. A flag that its format has no use for has no wire.
pub(super) struct Unpacked {
    pub x: Bits,
    /// With its leading one at the top.
    pub mantissa: Bits,
    /// The exponent is the sum of these and of `constant`.
    terms: Vec<Term>,
    constant: i32,
    /// The sign of a zero.
    pub is_negative: Bits,
    pub is_zero: Bits,
    /// Negative or NaN. A float's zero may have this too.
    pub is_invalid: Bits,
    pub is_infinite: Bits,
}

pub(super) fn unpack(net: &mut Builder, design: &Design) -> Unpacked {
    match design.input_format() {
        format if format.is_float() => float(net, format, design.subnormals() == Subnormals::Flush),
        format => fixed(net, format),
    }
}

impl Unpacked {
    /// Its exponent less an even `offset`, for a design whose exponents these are.
    pub fn exponent(&self, net: &mut Builder, design: &Design, offset: i32) -> Bits {
        let (least, most) = (design.exponents().start() - offset, design.exponents().end() - offset);
        let width = (i32::BITS - most.max(!least).leading_zeros() + u32::from(least < 0)).max(2);
        let terms =
            Vec::from_iter(self.terms.iter().cloned().chain([Term::constant(self.constant - offset)]));
        net.sum("exponent", Shape { bits: 0..width, signed: least < 0 }, terms)
    }
}

/// A float's fraction bits, its bias, and the bit pattern of +inf.
pub(super) fn float_layout(format: NumberFormat) -> (u32, i32, u128) {
    let (p, infinity) = (format.fraction_bits() as u32, u128::from(format.largest()) + 1);
    (p, (infinity >> (p + 1)) as i32, infinity)
}

fn float(net: &mut Builder, format: NumberFormat, flushes: bool) -> Unpacked {
    let ((p, bias, infinity), width) = (float_layout(format), format.width());
    net.note(if flushes {
        "Classify x. A subnormal counts as zero."
    } else {
        "Classify x, and shift a subnormal up to its leading one."
    });
    let x = net.input("x", width);
    let biased = x.field(p..width - 1);
    let is_zero = net.flag("is_zero", Test::equal(&x.field(if flushes { p } else { 0 }..width - 1), 0));
    let is_infinite = net.flag("is_infinite", Test::equal(&x, infinity));
    let is_invalid = net.flag("is_invalid", Test::at_least(&x, infinity + 1));
    let (mantissa, terms, constant) = if flushes {
        (Bits::constant(1).above(&x.field(0..p)), vec![Plus(biased)], -bias)
    } else {
        let is_normal = net.flag("is_normal", Test::nonzero(&biased));
        let (mantissa, shift) = normalise(net, is_normal.above(&x.field(0..p)));
        // A subnormal has the exponent of the least normal number, whose field is 1.
        (mantissa, vec![Plus(biased), Minus(is_normal), Minus(shift)], 1 - bias)
    };
    Unpacked { is_negative: x.sign(), x, mantissa, terms, constant, is_zero, is_invalid, is_infinite }
}

fn fixed(net: &mut Builder, format: NumberFormat) -> Unpacked {
    let (width, bits) = (format.width(), format.magnitude_bits());
    net.note("Shift x up to its leading one.");
    let x = net.input("x", width);
    let (mantissa, shift) = normalise(net, x.field(0..bits));
    let is_invalid = x.field(bits..width);
    let is_zero = net.flag("is_zero", Test::equal(&is_invalid.above(&mantissa.sign()), 0));
    let (constant, none) = (bits as i32 - 1 - format.fraction_bits(), Bits::default);
    Unpacked {
        x,
        mantissa,
        terms: vec![Minus(shift)],
        constant,
        is_negative: none(),
        is_zero,
        is_invalid,
        is_infinite: none(),
    }
}

/// Shifts up by each power of two, largest first, if that many top bits are zero. Returns the
/// shifted mantissa and the whole shift.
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
