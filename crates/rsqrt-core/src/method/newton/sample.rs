//! Words that sample the function. They come from exact integer arithmetic, so every platform gives the same ROM.

use super::parabola;
use super::word::round_to_word;
use crate::design::{Design, Interpolation, Sampling, Table};
use crate::fixed::Fixed;
use crate::function::inverse_root;

/// The untrimmed word at a ROM address, before any tuning. Tuning starts from the midpoint words.
pub(crate) fn sampled_word(design: &Design, address: usize) -> u128 {
    let length = 1 << design.index_bits();
    let (index, odd) = (address % length, design.octaves()[address / length]);
    match design.interpolation() {
        Interpolation::Quadratic => parabola::word(design, index, odd),
        Interpolation::Linear | Interpolation::Hold => sample(design, index, odd),
    }
}

/// The word after the last one of the table for [1,2), or for [2,4) if `odd`.
pub(crate) fn sampled_end_word(design: &Design, odd: bool) -> u128 {
    sample(design, 1 << design.index_bits(), odd)
}

/// The end word of each table, if the design reads two words.
pub(super) fn sampled_end_words(design: &Design) -> Vec<u128> {
    let tables = design.octaves().iter().filter(|_| design.reads_two_words());
    tables.map(|&odd| sampled_end_word(design, odd)).collect()
}

/// Word `index` of the table for [1,2), or for [2,4) if `odd`.
fn sample(design: &Design, index: usize, odd: bool) -> u128 {
    let bits = design.address_bits() + 1;
    let half = u64::from(design.sampling() != Sampling::Left);
    let u = Fixed::new((1 << bits) + ((index as u64) << (design.offset_bits() + 1)) + half, bits);
    let power = match design.table() {
        Table::Main => 1,
        Table::Auxiliary => 3,
    };
    round_to_word(design, inverse_root(u, power, odd, design.word_bits() + 1)).into()
}
