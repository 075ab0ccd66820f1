//! How many `core_bits` are worth trying, where the formats leave them free.

use crate::candidate::{Space, USUAL_INDEX_BITS};
use crate::choice::FromCode;
use crate::design::{Draft, Parameter, Rounding};
use crate::proof::MAX_EXHAUSTIVE_BITS;

/// A parabola needs one bit of index and two of offset.
const LEAST_CORE_BITS: u32 = 3;
/// The largest value of `core_bits`.
const MOST_CORE_BITS: u32 = 52;
/// A requirement just above 1/2 ULP takes extra bits of y. More than this many are not worth their hardware.
const MOST_EXTRA_BITS: u32 = 8;

/// The `core_bits` to try in an `architecture`, ascending.
///
/// With an iteration they set the width of its multipliers, so every value is tried. Without one they cost nothing,
/// so one value that is enough will do. See [`folds_rounding`](super::widths::folds_rounding) for `is_folded`.
pub(super) fn to_try(space: &Space, architecture: Draft, is_folded: bool) -> Vec<u16> {
    let allowed = space.allowed(Parameter::CoreBits);
    if architecture.get(Parameter::Iterations) != Some(0) {
        return allowed.to_vec();
    }
    let rounding = match architecture.get(Parameter::Rounding).map(Rounding::from_code) {
        Some(Rounding::Correct) => Rounding::Correct,
        _ if is_folded => Rounding::Truncate,
        _ => Rounding::Nearest,
    };
    let enough = allowed.iter().find(|&&code| u32::from(code) >= wanted(space, rounding));
    Vec::from_iter(enough.or(allowed.last()).copied())
}

/// The `core_bits` that are enough for the requirement with this `rounding`, and that leave room for any address or
/// offset that the user has asked for.
pub(super) fn wanted(space: &Space, rounding: Rounding) -> u32 {
    // Above an offset there must be an index: half the needed bits, as chords double the accuracy. An auxiliary table
    // needs one bit below the address.
    let index = 1 + space.needed_bits.min(USUAL_INDEX_BITS).div_ceil(2);
    let rooms = [
        (Parameter::AddressBits, 1),
        (Parameter::InterpolationFactor, index),
        (Parameter::CurveOperandBits, index),
    ];
    let asked =
        rooms.map(|(parameter, room)| space.narrowed.get(parameter).map_or(0, |code| u32::from(code) + room));
    asked.into_iter().fold(for_accuracy(space, rounding).max(LEAST_CORE_BITS), u32::max)
}

fn for_accuracy(space: &Space, rounding: Rounding) -> u32 {
    // Rounding to nearest takes 1/2 ULP of the limit. What is left is all that y may be off by.
    let (needed, margin) = (space.needed_bits, space.requirement.limit_ulp(0.0) - 0.5);
    let wanted = match rounding {
        // y then ends at the result's last place. Tuning sees that y is truncated there, and raises the words by the
        // half that rounding would add.
        Rounding::Truncate => return needed.saturating_sub(1),
        // With no margin, a table can still round correctly by having a word for every input.
        Rounding::Nearest if margin <= 0.0 => {
            (needed + 1).max(space.example.formats().input_bits().min(USUAL_INDEX_BITS))
        }
        Rounding::Nearest => {
            needed
                + 1
                + ((0.5 / margin).ceil() as u32).clamp(1, 1 << MOST_EXTRA_BITS).next_power_of_two().ilog2()
        }
        Rounding::Correct => needed + 1,
    };
    // The default is kept where it is enough, unless fewer bits would let the proof try every input.
    match space.example.core_bits() {
        usual if usual > MAX_EXHAUSTIVE_BITS && wanted <= MAX_EXHAUSTIVE_BITS => wanted,
        usual => usual.max(wanted).min(MOST_CORE_BITS),
    }
}
