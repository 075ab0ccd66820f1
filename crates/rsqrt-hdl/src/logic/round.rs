//! Rounds the core's y to the result's last place, for designs whose core doesn't round.

use rsqrt_core::{Rounding, Unit};

use super::correction::correct;
use super::scale::LastPlace;
use super::shifter::barrel_shift_right;
use super::unpack::Unpacked;
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Shape};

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
    let corrected = correct(net, unit, input, &r, odd, place);
    (corrected.field(0..width.min(bits + 1)), corrected.field(width..bits + 1).above(&lost))
}
