//! Two's complement, for a unit in which the sign of x passes to y.

use rsqrt_core::Design;

use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Shape, Test};

/// `value`, or minus that value if it `is_negated`, in the same width.
fn negated_if(net: &mut Builder, name: &str, value: &Bits, is_negated: &Bits) -> Bits {
    let (shape, inverse) = (Shape::unsigned(value.width()), net.not(&format!("{name}_inverse"), value));
    let flipped =
        net.select(&format!("{name}_flipped"), shape.clone(), &[(Test::nonzero(is_negated), inverse)], value);
    net.sum(name, shape, [Plus(flipped), Plus(is_negated.clone())])
}

/// The magnitude of a fixed-point x whose sign passes to y. It is as wide as x, because of the most negative value. Any
/// other x stays as it is.
pub(super) fn magnitude(net: &mut Builder, design: &Design, x: &Bits) -> Bits {
    if !design.passes_sign() || design.input_format().is_float() {
        return x.clone();
    }
    net.note("Take the magnitude of x.");
    negated_if(net, "magnitude", x, &x.sign())
}

/// A signed integer of `width` bits, from its `magnitude`. Also returns the value at which that sign saturates.
pub(super) fn with_sign(net: &mut Builder, magnitude: &Bits, is_negative: &Bits, width: u32) -> [Bits; 2] {
    net.note("Give the result the sign of x.");
    let signed = negated_if(net, "signed_result", &magnitude.field(0..width), is_negative);
    let low_bits = Bits { signed: true, ..net.not("is_positive", is_negative) }.field(0..width - 1);
    [signed, is_negative.above(&low_bits)]
}
