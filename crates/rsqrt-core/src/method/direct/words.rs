//! The words of a direct table, each of which is the magnitude of a result.

use super::parameters::{has_float, low_bits};
use crate::design::{Design, Sampling, WordRounding};
use crate::function::{Reduction, SpecialInput, TrueValue};

/// A tuned word is the mean of two true values. They are computed with this many bits below the last place.
const TUNING_BITS: u32 = 60;

/// The untrimmed word at `address`.
///
/// Where the sign passes, the most negative integer has the address after the last. The hardware has its result as a constant.
pub(crate) fn word(design: &Design, address: usize) -> u64 {
    let formats = design.formats();
    let rounded = |truth: TrueValue, m: u128, most: u64| match design.word_rounding() {
        WordRounding::Nearest => truth.nearest(m, most),
        WordRounding::Truncate => truth.floor(m, 0, most) as u64,
    };
    if has_float(design) || address >> design.address_bits() != 0 {
        let magnitude = (address as u64) << low_bits(design);
        return match formats.reduce(magnitude) {
            Reduction::Special(result) | Reduction::Limited(result) => result,
            Reduction::Finite(..) => {
                let (octave, m) = formats.locate(magnitude);
                octave.base + rounded(octave.truth, m.into(), octave.most)
            }
        };
    }
    if address == 0 && formats.special_result(SpecialInput::Zero) == 0 {
        return 0;
    }
    // Inputs are counted in halves of their last place.
    let (places, most) = (formats.output.fraction_bits(), formats.largest_magnitude(formats.output));
    let truth = TrueValue::new(formats.function, places, formats.input.fraction_bits() + 1)
        .with_ties_to_even(formats.ties_to_even());
    let low_bits = low_bits(design);
    let (first, last) = ((address as u128) << low_bits, ((address as u128 + 1) << low_bits) - 1);
    match design.sampling() {
        Sampling::Left => rounded(truth, 2 * first, most),
        Sampling::Midpoint => rounded(truth, first + last, most),
        Sampling::Tuned if first == last => truth.nearest(2 * first, most),
        // The worst error is at the first or the last input, so the best word is nearest to the mean of their values.
        Sampling::Tuned => {
            let ends = [first.max(1), last].map(|input| truth.floor(2 * input, TUNING_BITS, most));
            ((ends[0] + ends[1] + (1 << TUNING_BITS)) >> (TUNING_BITS + 1)) as u64
        }
    }
}
