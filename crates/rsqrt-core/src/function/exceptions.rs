//! The exceptions of IEEE 754 that an input raises.

use super::formats::Formats;
use super::special::{SpecialInput, SpecialResult};

/// The exception flags of one input. A unit's RTL has those that its options ask for, and that can occur.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exceptions {
    /// The input is a signalling NaN, or is negative and has no result in the output format.
    pub invalid: bool,
    /// The input is zero, and the function is infinite there.
    pub divide_by_zero: bool,
    /// The output is a float, and a finite true value has given infinity.
    pub overflow: bool,
    /// The output is a float, the true value is below its least normal number, and the result is inexact.
    pub underflow: bool,
    /// The result of a finite input is not its true value. The flag means that only in a unit that is at least faithful.
    pub inexact: bool,
}

impl Formats {
    /// The exceptions of the input `bits`, whose result is `result`.
    ///
    /// A unit with an `input_range` still finds the first two for any input. For the others it goes by the number that it
    /// takes the input for.
    pub fn exceptions(&self, bits: u64, result: u64) -> Exceptions {
        let (class, output) = (self.classify(bits).err(), self.output);
        let is_signalling = class == Some(SpecialInput::Nan) && bits & (self.input.least_normal() >> 1) == 0;
        let of_input = Exceptions {
            invalid: is_signalling || class == Some(SpecialInput::Negative),
            divide_by_zero: class == Some(SpecialInput::Zero)
                && self.function.special_result(SpecialInput::Zero) == SpecialResult::Infinity,
            ..Exceptions::default()
        };
        let Ok((octave, m)) = self.read(bits) else { return of_input };
        let magnitude = self.result_magnitude(bits, result);
        let overflow = output.is_float() && magnitude == output.infinity();
        let is_tiny = octave.is_subnormal() && octave.is_tiny(m);
        let is_exact = match self.function.is_falling() {
            // Only a power of two has a true value with finitely many bits. A faithful unit gives that value.
            true => {
                octave.is_at_one(m) && (0..64).contains(&octave.places) && 1 << octave.places <= octave.most
            }
            false => {
                let r = match output.is_float() {
                    true => magnitude.min(output.least_normal() + magnitude % output.least_normal()),
                    false => magnitude,
                };
                octave.truth.is_at(2 * i128::from(r), m.into())
            }
        };
        let inexact = !is_exact || overflow || (is_tiny && self.flushes);
        Exceptions { overflow, underflow: is_tiny && inexact, inexact, ..of_input }
    }
}
