//! Rounds the core's y to the result's last place, for designs whose core doesn't round.

use rsqrt_core::{Rounding, Unit};

use super::core::lower;
use super::unpack::Unpacked;
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Shape, Test};

/// Where the result's last place is in y.
pub(super) struct LastPlace {
    /// The result keeps this many of y's fraction bits, less `drop`.
    pub kept: i32,
    pub drop: Bits,
}

/// Returns the rounded result in ULP, and overflow bits. If any overflow bit is set, the result needs more than `width`
/// bits.
pub(super) fn round(
    net: &mut Builder,
    unit: &Unit,
    input: &Unpacked,
    odd: &Bits,
    y: &Bits,
    place: &LastPlace,
    width: u32,
) -> (Bits, Bits) {
    let design = unit.design();
    let halves = y.scaled(place.kept + 1 - design.working_bits() as i32);
    let (bits, may_carry) = (design.rounded_bits(y.width()), halves.width() > width);
    net.note(if place.drop.width() == 0 {
        "Round y."
    } else {
        "Shift y to the result's last place, and round it."
    });
    let (halves, lost) = barrel_shift_right(net, "shifted", halves, (&place.drop, true), width + 1);
    let half = if design.rounding() == Rounding::Truncate { Bits::default() } else { halves.bit(0) };
    let rounded =
        net.sum("rounded", Shape::unsigned(bits + u32::from(may_carry)), [Plus(&halves >> 1), Plus(half)]);
    let (r, lost) = (rounded.field(0..bits), rounded.field(bits..rounded.width()).above(&lost));
    if design.rounding() != Rounding::Correct {
        return (r, lost);
    }
    let corrected = correct(net, unit, input, &r, place.drop.above(odd), place.kept);
    (corrected.field(0..width.min(bits + 1)), corrected.field(width..bits + 1).above(&lost))
}

/// The exact rounding step. The function gives its arithmetic, as [`Unit::exact_step`]. That leaves two comparisons with
/// 2^K here, where K depends on the input's exponent. `exponent` has the `drop` of the last place above the parity.
fn correct(net: &mut Builder, unit: &Unit, input: &Unpacked, r: &Bits, exponent: Bits, kept: i32) -> Bits {
    let (design, m_bits) = (unit.design(), input.mantissa.width());
    let (from, to) = (design.input_format(), design.output_format());
    let power = |result_places, input_places| design.function().scale(result_places, input_places) + 2;
    // K is `least` plus the bitwise complement of `exponent`. If both formats are fixed point, K is a constant, and m
    // is the input before normalisation. With an `input_range`, only the mantissa is what the input is taken for.
    let (m, least, exponent) = match from.is_float() || to.is_float() || design.input_range().is_some() {
        true => {
            (input.mantissa.clone(), power(kept, m_bits as i32 - 1) + 1 - (1 << exponent.width()), exponent)
        }
        false => (input.x.field(0..m_bits), power(to.fraction_bits(), from.fraction_bits()), Bits::default()),
    };
    let [.., above, below] = &lower(net, unit, &unit.exact_step(), &[r.clone(), m])[..] else {
        unreachable!("an exact step ends with its two tests")
    };
    let ones = Bits::unsigned(vec![Bits::constant(1).wires[0]; (-least).max(0) as usize]);
    let below = below.above(&ones).scaled(-least.max(0));
    let mut reaches = |name: &str, value: Bits| {
        let lost = barrel_shift_right(net, name, value, (&exponent, false), 0).1;
        net.any(&format!("{name}_reaches"), &lost)
    };
    let (is_enough, is_beyond) = (reaches("above", above.scaled(-least)), reaches("below", below));

    net.note("Correction: add 1 if r + 1/2 is too small, and take 1 if r - 1/2 is too large.");
    let too_large =
        net.select("too_large", Shape::unsigned(1), &[(Test::equal(r, 0), Bits::default())], &is_beyond);
    let terms = [Plus(r.clone()), Plus(Bits::constant(1)), Minus(is_enough), Minus(too_large)];
    net.sum("corrected", Shape::unsigned(r.width() + 1), terms)
}

/// A barrel shifter. Shifts `value` right by each power of two whose bit of `amount` has the given level. Returns the
/// low `width` bits, and overflow bits. If any overflow bit is set, the result has a one above `width`.
fn barrel_shift_right(
    net: &mut Builder,
    name: &str,
    mut value: Bits,
    (amount, level): (&Bits, bool),
    width: u32,
) -> (Bits, Bits) {
    // Bits that the remaining shifts can't bring into the result only feed the overflow test. This keeps each level of
    // the shifter narrow.
    let split = |value: &Bits, reach: u32| {
        let end = value.width().min(width + reach - 1);
        (value.field(0..end), value.field(end..value.width()))
    };
    let mut lost;
    (value, lost) = split(&value, 1 << amount.width());
    for (power, places) in (0..amount.width()).rev().map(|power| (power, 1 << power)) {
        let (shifts, (low, high)) = (Test::equal(&amount.bit(power), level.into()), split(&value, places));
        let high = net.any(&format!("{name}_top{places}"), &high);
        let arm = [(shifts.clone(), Bits::default())];
        lost = net.select(&format!("{name}_lost{places}"), Shape::unsigned(1), &arm, &high).above(&lost);
        value = net.select(
            &format!("{name}{places}"),
            Shape::unsigned(low.width()),
            &[(shifts, &value >> places)],
            &low,
        );
    }
    (value, lost)
}
