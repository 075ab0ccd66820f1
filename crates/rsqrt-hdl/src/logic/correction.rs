//! The exact rounding step, for designs whose core doesn't round.

use rsqrt_core::{Design, Unit};

use super::core::lower;
use super::scale::LastPlace;
use super::shifter::{barrel_shift_right, scaled_with_sticky};
use super::unpack::Unpacked;
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Shape, Test};

/// What fixes the true value in ULP: a mantissa m, and the function's [scale](rsqrt_core::Function::scale) k, which is
/// `most` less `amount`.
pub(super) struct TrueValue {
    pub m: Bits,
    pub most: i32,
    pub amount: Bits,
}

impl TrueValue {
    /// `odd` is the parity of the exponent, if the core sees that.
    pub fn new(net: &mut Builder, design: &Design, input: &Unpacked, odd: &Bits, place: &LastPlace) -> Self {
        let (function, m_bits) = (design.function(), input.mantissa.width());
        let (from, to) = (design.input_format(), design.output_format());
        // If both formats are fixed point, k is a constant, and m is the input before normalisation. With an `input_range`,
        // only the mantissa is what the input is taken for.
        if !from.is_float() && !to.is_float() && design.input_range().is_none() {
            let most = function.scale(to.fraction_bits(), from.fraction_bits());
            return Self { m: input.x.field(0..m_bits), most, amount: Bits::default() };
        }
        // An odd exponent doubles the reduced input, which lowers k by 1 in a falling function and otherwise raises it.
        let [of_even, of_odd] =
            [1, 2].map(|less| function.scale(place.kept - function.result_scale(0), m_bits as i32 - less));
        let lowers = if function.is_falling() { odd.clone() } else { net.not("even", odd) };
        Self { m: input.mantissa.clone(), most: of_even.max(of_odd), amount: place.drop.above(&lowers) }
    }
}

/// Moves `r` by one place toward the true value, unless it is the correct result. The function gives its products at the
/// two midpoints, as [`Unit::exact_step`]. Here they are compared with a level that depends on the input's exponent.
pub(super) fn correct(
    net: &mut Builder,
    unit: &Unit,
    input: &Unpacked,
    r: &Bits,
    odd: &Bits,
    place: &LastPlace,
) -> Bits {
    let truth = TrueValue::new(net, unit.design(), input, odd, place);
    let [.., above, below] = &lower(net, unit, &unit.exact_step(), &[r.clone(), truth.m.clone()])[..] else {
        unreachable!("an exact step ends with its two tests")
    };
    let [is_enough, is_beyond] = match unit.design().function().is_falling() {
        true => reach_power(net, &truth, above, below),
        false => reach_input(net, &truth, above, below, &r.bit(0)),
    };

    net.note("Correction: add 1 if r + 1/2 is too small, and take 1 if r - 1/2 is too large.");
    let too_large =
        net.select("too_large", Shape::unsigned(1), &[(Test::equal(r, 0), Bits::default())], &is_beyond);
    let terms = [Plus(r.clone()), Plus(Bits::constant(1)), Minus(is_enough), Minus(too_large)];
    net.sum("corrected", Shape::unsigned(r.width() + 1), terms)
}

/// Whether each product is at least 2^(k+2).
fn reach_power(net: &mut Builder, truth: &TrueValue, above: &Bits, below: &Bits) -> [Bits; 2] {
    // k + 2 is `least` plus the bitwise complement of the amount.
    let least = truth.most + 2 + 1 - (1 << truth.amount.width());
    let ones = Bits::unsigned(vec![Bits::constant(1).wires[0]; (-least).max(0) as usize]);
    [("above", above.scaled(-least)), ("below", below.above(&ones).scaled(-least.max(0)))].map(
        |(name, value)| {
            let lost = barrel_shift_right(net, name, value, (&truth.amount, false), 0).1;
            net.any(&format!("{name}_reaches"), &lost)
        },
    )
}

/// Whether each product is at least m·2^(k+2). That level need not be whole, so the comparison has one more bit. In that
/// bit, a product gets back half of the 1 that was taken from it to settle a tie.
fn reach_input(net: &mut Builder, truth: &TrueValue, above: &Bits, below: &Bits, is_odd: &Bits) -> [Bits; 2] {
    let level = scaled_with_sticky(net, "level", &truth.m, truth.most + 2, &truth.amount);
    let is_even = net.not("is_even_result", is_odd);
    [("above", above.above(is_odd)), ("below", below.above(&is_even))].map(|(name, value)| {
        let shape = Shape::unsigned(value.width().max(level.width()) + 1);
        let margin = net.sum(&format!("{name}_margin"), shape, [Plus(value), Minus(level.clone())]);
        net.flag(&format!("{name}_reaches"), Test::equal(&margin.sign(), 0))
    })
}
