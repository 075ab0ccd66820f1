//! How a design uses the recurrence: which operand an input gives, and how y becomes the result.

use super::step::Recurrence;
use crate::design::{Design, Rounding};
use crate::function::{Formats, Function, Octave};

/// A recurrence, with what comes before and after it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RecurrencePlan {
    pub recurrence: Recurrence,
    /// The width of the number that is read: the low bits of an integer input, or else the top bits of the mantissa.
    pub read_bits: u32,
    /// The zeros that go below that number in the operand. An odd exponent adds one more.
    pub padding: u32,
    /// Between two fixed-point formats, the recurrence takes the input's integer as it is.
    pub integer: Option<IntegerScale>,
    /// Whether a true value can be halfway between two results, other than 0 and 1 ULP.
    pub has_ties: bool,
    pub(super) rounding: Rounding,
    pub(super) formats: Formats,
}

/// The size of the results of a recurrence that takes integers.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IntegerScale {
    /// The result is y times 2 to this power, in ULP.
    pub places: i32,
    /// If some inputs are beyond those results: the exponent of the power of two at which they start. They are below that
    /// power if the function falls, and otherwise at or above it.
    pub saturates_from: Option<u32>,
}

/// The most fraction bits of y that a result keeps, unless it saturates.
pub(super) fn most_places(formats: &Formats) -> i32 {
    let places = formats.finest_result().0;
    if formats.output.is_float() { places } else { places.min(formats.output.magnitude_bits() as i32) }
}

/// Correct rounding takes one bit of y below the result's last place.
pub(super) fn steps_to_round_correctly(design: &Design) -> u32 {
    (most_places(&design.formats()) + 1).max(1) as u32
}

impl RecurrencePlan {
    pub(super) fn new(design: &Design) -> Self {
        let (formats, function, steps, rounding) =
            (design.formats(), design.function(), design.steps(), design.rounding());
        let (all_bits, is_root) = (formats.input_bits() + 1, function == Function::Sqrt);
        let (mut read_bits, mut integer) = (all_bits, None);
        // m is the number that is read times 2^padding, and has `point` fraction bits.
        let (width, point);
        if formats.takes_integers {
            let (places, input_places) = (most_places(&formats), formats.input.fraction_bits());
            let scale = function.scale(formats.output.fraction_bits() - places, input_places);
            let power = if is_root { -scale } else { scale };
            let saturates_from = (places < formats.finest_result().0).then_some(power.max(0) as u32);
            integer = Some(IntegerScale { places, saturates_from });
            read_bits = if is_root { power.max(0) as u32 } else { all_bits };
            (width, point) = (read_bits, power.min(all_bits as i32 - 1));
        } else {
            if rounding != Rounding::Correct {
                read_bits = all_bits.min(steps + 2);
            }
            (width, point) = (read_bits + function.core_exponent_bits(), read_bits as i32 - 1);
        }
        // Each step of sqrt takes two bits. The other functions start from the whole number 2^t.
        let padding = if is_root { width.max(1).next_multiple_of(2) - width } else { (-point).max(0) as u32 };
        let operand_bits = width + padding;
        let recurrence = Recurrence {
            function,
            steps,
            operand_bits,
            point: if is_root { operand_bits } else { point.max(0) as u32 },
            is_normalised: integer.is_none(),
            has_sticky_bit: is_root && rounding == Rounding::Correct,
        };
        Self {
            recurrence,
            read_bits,
            padding,
            integer,
            has_ties: is_root && has_ties(&formats),
            rounding,
            formats,
        }
    }

    /// The operand for the input with the mantissa `m`. None if the input saturates whatever y is.
    #[inline(always)]
    pub(super) fn operand(&self, octave: &Octave, m: u64) -> Option<u128> {
        let Some(IntegerScale { saturates_from, .. }) = self.integer else {
            let top = u128::from(m << (63 - octave.bits) >> (64 - self.read_bits));
            return (octave.places <= 64).then_some(top << (self.padding + u32::from(octave.is_odd())));
        };
        // An input outside an `input_range` comes with zeros below its integer.
        let zeros = octave.bits as i32 - octave.exponent - self.formats.input.fraction_bits();
        let integer = u128::from(m >> zeros);
        let saturates = |power: u32| (power > integer.ilog2()) == self.recurrence.function.is_falling();
        (!saturates_from.is_some_and(saturates)).then_some(integer << self.padding)
    }

    /// The fraction bits of y that the results of `octave` keep.
    #[inline(always)]
    pub(super) fn places(&self, octave: &Octave) -> i32 {
        self.integer.map_or(octave.places, |scale| scale.places)
    }

    /// Rounds `y` to the last place of the results of `octave`.
    #[inline(always)]
    pub(super) fn round(&self, octave: &Octave, y: u128) -> u128 {
        let dropped = self.recurrence.steps as i32 + 1 - self.places(octave);
        if dropped <= 0 {
            return y << dropped.unsigned_abs();
        }
        // A shift by this much leaves nothing of y.
        let dropped = dropped.unsigned_abs().min(self.recurrence.steps + 2);
        let half = 1 << (dropped - 1);
        let increment = match self.rounding {
            Rounding::Truncate => 0,
            Rounding::Nearest => half,
            Rounding::Correct => half - 1 + (y >> dropped & 1),
        };
        (y + increment) >> dropped
    }
}

/// Whether a root can be halfway between two results. The square of such a root has two more fraction bits than the square
/// of a result, so the input must have that many.
fn has_ties(formats: &Formats) -> bool {
    let input_places = match formats.output.is_float() {
        true if !formats.reach().has_subnormals => formats.input_bits() as i32,
        false if formats.takes_integers => formats.input.fraction_bits(),
        _ => return true,
    };
    input_places >= 2 * formats.output.fraction_bits() + 2
}

impl Design {
    /// The arithmetic of a digit recurrence, for its hardware.
    #[doc(hidden)]
    pub fn recurrence(&self) -> Option<RecurrencePlan> {
        self.is_recurrence().then(|| RecurrencePlan::new(self))
    }
}
