//! Builds the datapath of a unit that doesn't normalise. Its circuit takes the top bits of x, and gives the result.

use rsqrt_core::{Design, Node, SpecialInput, Subnormals, Unit};

use super::core::lower;
use super::sign;
use super::unpack::classify;
use crate::netlist::{Bits, Builder, Shape, Test};

/// Unless the sign passes to y, a negative x counts as zero, and a float result is then mended.
pub(super) fn unnormalised(net: &mut Builder, unit: &Unit, circuit: &[Node], x: &Bits) -> Bits {
    let (design, first) = (unit.design(), &circuit[0]);
    let (format, window) = (design.input_format(), design.input_window());
    let (bits, passes_sign) = (format.magnitude_bits(), design.passes_sign());
    let magnitude = sign::magnitude(net, design, x);
    let seen = window.map_or(format.width(), |window| window.top + 1);
    let mut top = magnitude.field(0..seen).field(bits - first.bits.end..bits);
    let takes_zero = format.is_signed() && window.is_none() && !passes_sign;
    if takes_zero {
        net.note(&first.note);
        let negative = [(Test::nonzero(&x.sign()), Bits::default())];
        top = net.select(&first.name, Shape::unsigned(top.width()), &negative, &top);
    }
    let result = lower(net, unit, circuit, &[top]).pop().expect("a circuit has a last node");
    let result = result.field(0..design.output_format().width());
    if !passes_sign {
        let is_mended = takes_zero && design.output_format().is_float();
        return if is_mended { with_negative_inputs(net, design, x, &result) } else { result };
    }
    let signed = with_sign_of(net, design, x, &result);
    if format.is_float() || seen < format.width() {
        return signed;
    }
    net.note("The most negative x has no word.");
    let most_negative = 1u64 << bits;
    let constant =
        [(Test::equal(x, most_negative.into()), Bits::constant(unit.evaluate(most_negative).into()))];
    net.select("result_of_any", Shape::unsigned(signed.width()), &constant, &signed)
}

/// Gives the `magnitude` of a result the sign of x. A NaN has no sign, and neither has the fixed-point result of zero.
fn with_sign_of(net: &mut Builder, design: &Design, x: &Bits, magnitude: &Bits) -> Bits {
    let (is_to_float, width) = (design.output_format().is_float(), magnitude.width());
    let mut is_negated = x.sign();
    if design.input_format().is_float() {
        let class = classify(net, design, x);
        let is_zero = if is_to_float { Bits::default().bit(0) } else { class.is_zero };
        is_negated = net
            .flag("is_negated", Test::all(&[(&x.sign(), true), (&class.is_nan, false), (&is_zero, false)]));
    }
    if is_to_float {
        return is_negated.above(&magnitude.field(0..width - 1));
    }
    let [signed, limit] = sign::with_sign(net, magnitude, &is_negated, width);
    net.select("saturated", Shape::unsigned(width), &[(Test::nonzero(&magnitude.sign()), limit)], &signed)
}

/// The float `result` for a negative x is that of +0. Setting more bits gives it the sign of -0, or makes it the quiet NaN.
fn with_negative_inputs(net: &mut Builder, design: &Design, x: &Bits, result: &Bits) -> Bits {
    let (input, width) = (design.input_format(), result.width());
    let lacking = design.special_result(SpecialInput::Nan) ^ design.special_result(SpecialInput::Zero);
    let (start, end) = (lacking.trailing_zeros(), lacking.ilog2() + 1);
    let flushed_bits =
        if design.subnormals() == Subnormals::Flush { input.fraction_bits() as u32 } else { 0 };
    net.note("A negative x gives the quiet NaN, unless it is a zero.");
    let is_minus_zero = match input.is_float() {
        true => {
            net.flag("is_minus_zero", Test::equal(&(x >> flushed_bits), 1 << (x.width() - 1 - flushed_bits)))
        }
        false => Bits::default().bit(0),
    };
    let is_below = net.flag("is_below", Test::all(&[(&x.sign(), true), (&is_minus_zero, false)]));
    let nan = [(Test::nonzero(&is_below), Bits::constant((lacking >> start).into()))];
    let mended = net.select("nan_bits", Shape::unsigned(end - start), &nan, &result.field(start..end));
    is_minus_zero.above(&result.field(end..width - 1)).above(&mended).above(&result.field(0..start))
}
