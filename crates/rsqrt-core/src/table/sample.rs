//! Table words from exact integer arithmetic, so that every platform gives the same ROM.

use crate::design::{Design, Sampling, Table, WordRounding};
use crate::fixed::Fixed;
use crate::function::inverse_root;

/// Rounds a value that has one more fraction bit than a word, and saturates it to the word.
pub(super) fn round_to_word(design: &Design, doubled: u64) -> u64 {
    let rounded = (doubled + u64::from(design.word_rounding() == WordRounding::Nearest)) >> 1;
    rounded.min((1 << design.value_bits()) - 1)
}

/// Word `index` of the table for [1,2), or for [2,4) if `odd`. Tuning starts from midpoint words.
pub(super) fn word(design: &Design, index: usize, odd: bool) -> u128 {
    let bits = design.address_bits() + 1;
    let half = u64::from(design.sampling() != Sampling::Left);
    let u = Fixed::new((1 << bits) + ((index as u64) << (design.offset_bits() + 1)) + half, bits);
    let power = match design.table() {
        Table::Main => 1,
        Table::Auxiliary => 3,
    };
    round_to_word(design, inverse_root(u, power, odd, design.word_bits() + 1)).into()
}
