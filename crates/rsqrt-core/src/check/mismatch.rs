//! Lists the addresses at which a file's words differ from a ROM's.

use crate::rom::Rom;

pub(crate) const MAX_MISMATCHES: usize = 100;

/// One address at which the words differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The ROM address.
    pub address: usize,
    /// The design's stored word, or `None` past the end of the ROM.
    pub expected: Option<u128>,
    /// The file's word, or `None` past the end of the file.
    pub found: Option<u128>,
}

pub(crate) fn mismatches(rom: &Rom, words: &[u128]) -> impl Iterator<Item = Mismatch> {
    let expected = rom.stored_words().map(Some).chain(std::iter::repeat(None));
    let pairs = (0..words.len().max(rom.depth())).zip(expected);
    pairs
        .map(|(address, expected)| Mismatch { address, expected, found: words.get(address).copied() })
        .filter(|pair| pair.expected != pair.found)
}
