//! How many bits of y a requirement takes, and so how many `core_bits`.

use crate::design::{Design, Rounding};
use crate::proof::{Inputs, MAX_EXHAUSTIVE_BITS, Requirement};

/// With no more fraction bits in the input, a table can round it correctly by having a word for each.
const MOST_TABULATED_BITS: u32 = 14;

/// The bits that the largest result among `inputs` must have right, for the formats of `design`.
pub(super) fn needed_bits(design: &Design, inputs: &Inputs, requirement: Requirement) -> u32 {
    let result_bits = design.formats().result_bits_from(*inputs.patterns(design).start());
    match requirement {
        Requirement::Bits(bits) => result_bits.min(bits.into()),
        _ => result_bits.saturating_sub((requirement.limit_ulp(0.0) as u64).max(1).ilog2()),
    }
}

/// The `core_bits` that suit a unit with no iteration and this `rounding`. They cost it nothing, so the
/// default of `example` is kept where it will do. No more are of use with iterations.
pub(super) fn suitable_core_bits(
    example: &Design,
    needed: u32,
    requirement: Requirement,
    rounding: Rounding,
) -> u32 {
    // What rounding to nearest leaves of the limit is all that y may be off by.
    let margin = requirement.limit_ulp(0.0) - 0.5;
    let wanted = match rounding {
        // Tuning then sees that y is cut off, and lifts the words by the half that rounding would add.
        Rounding::Truncate => return needed.saturating_sub(1).max(2),
        Rounding::Nearest if margin <= 0.0 => {
            (needed + 1).max(example.formats().input_bits().min(MOST_TABULATED_BITS))
        }
        Rounding::Nearest => {
            needed + 1 + ((0.5 / margin).ceil() as u32).clamp(1, 256).next_power_of_two().ilog2()
        }
        Rounding::Correct => needed + 1,
    };
    match example.core_bits() {
        usual if usual > MAX_EXHAUSTIVE_BITS && wanted <= MAX_EXHAUSTIVE_BITS => wanted.max(2),
        usual => usual.max(wanted).min(52),
    }
}
