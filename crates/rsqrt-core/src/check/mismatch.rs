//! Where words are not a ROM's.

use crate::table::Rom;

pub(crate) const MAX_MISMATCHES: usize = 100;

/// One address at which the words differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The ROM address.
    pub address: usize,
    /// The design's stored word, unless its ROM has ended.
    pub expected: Option<u128>,
    /// The word given, unless those have ended.
    pub found: Option<u128>,
}

pub(crate) fn mismatches(rom: &Rom, words: &[u128]) -> impl Iterator<Item = Mismatch> {
    let expected = rom.stored_words().map(Some).chain(std::iter::repeat(None));
    let pairs = (0..words.len().max(rom.depth())).zip(expected);
    pairs
        .map(|(address, expected)| Mismatch { address, expected, found: words.get(address).copied() })
        .filter(|pair| pair.expected != pair.found)
}
