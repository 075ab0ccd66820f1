//! The words of a direct table, each of which is a result.

use crate::design::{Design, OnZero, Sampling, WordRounding};
use crate::function::Truth;

/// The fraction bits of the two true values that a tuned word lies between.
const TUNING_BITS: u32 = 60;

pub(super) fn word(design: &Design, address: usize) -> u64 {
    if address == 0 && design.on_zero() == OnZero::Zero {
        return 0;
    }
    let low_bits = design.input_format().magnitude_bits() - design.address_bits();
    let (first, last) = ((address as u128) << low_bits, ((address as u128 + 1) << low_bits) - 1);
    let rounded =
        |doubled: u128| (doubled + u128::from(design.word_rounding() == WordRounding::Nearest)) >> 1;
    let word = match design.sampling() {
        Sampling::Left => rounded(true_value(design, 2 * first, 1)),
        Sampling::Midpoint => rounded(true_value(design, first + last, 1)),
        // The worst error is at an end, so it is least for the word nearest to halfway between theirs.
        Sampling::Tuned => {
            let ends = [first.max(1).min(last), last].map(|input| true_value(design, 2 * input, TUNING_BITS));
            (ends[0] + ends[1] + (1 << TUNING_BITS)) >> (TUNING_BITS + 1)
        }
    };
    word as u64
}

/// The true value in ULP, saturated and cut off at `bits` fraction bits, for an input of this many halves.
fn true_value(design: &Design, halves: u128, bits: u32) -> u128 {
    let output = design.output_format();
    let truth = Truth { k: 2 * output.fraction_bits() + design.input_format().fraction_bits() + 1 };
    let most = u128::from(output.largest()) << bits;
    // Then it is at least 2^65.
    let is_huge = halves.checked_ilog2().is_none_or(|top| truth.k - top as i32 > 130);
    if is_huge { most } else { truth.floor(halves, bits).min(most) }
}
