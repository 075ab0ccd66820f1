//! Comparing somebody's ROM words with a design's.

mod diagnosis;

pub use diagnosis::{Cause, Diagnosis};

use crate::design::{Design, Parameter};
use crate::table::{Rom, low_bits};
use crate::unit::Unit;

/// How some words compare with a unit's ROM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The addresses at which the words differ, or only one side has a word.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](Self::MAX_MISMATCHES) of them.
    pub mismatches: Vec<Mismatch>,
    /// The unit with those words in its ROM, and the design's own trim runs and end words.
    ///
    /// Words too wide for the ROM are never cut short. They are taken as those of the diagnosed
    /// design, or else as untrimmed and if need be with an integer bit; the unit's design then says so.
    pub unit: Result<Unit, UnusableWords>,
    /// For words that do not match: other parameters under which they do, if there are any.
    pub diagnosis: Option<Diagnosis>,
}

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

/// Why words cannot stand in a design's ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnusableWords {
    /// There are too few or too many.
    #[error("the file has {found} words, but the design's ROM has {expected}")]
    Depth {
        /// The ROM's depth.
        expected: usize,
        /// The number of words.
        found: usize,
    },
    /// One is wider than even an untrimmed word with an integer bit.
    #[error("the word {word:#X} at address {address} does not fit the design's {width} bits")]
    Width {
        /// Its address.
        address: usize,
        /// The word.
        word: u128,
        /// The ROM's width.
        width: u32,
    },
}

impl Check {
    /// The most mismatches that are listed.
    pub const MAX_MISMATCHES: usize = 100;

    /// Whether the words are the ROM's.
    pub fn matches(&self) -> bool {
        self.mismatch_count == 0
    }
}

impl Unit {
    /// Compares `words`, from a file whose words are `width` bits wide, with this unit's ROM.
    pub fn check(&self, words: &[u128], width: u32) -> Check {
        let expected = self.rom().stored_words().map(Some).chain(std::iter::repeat(None));
        let pairs = (0..words.len().max(self.rom().depth())).zip(expected);
        let mut differences = pairs
            .map(|(address, expected)| Mismatch { address, expected, found: words.get(address).copied() })
            .filter(|pair| pair.expected != pair.found);
        let mismatches: Vec<_> = differences.by_ref().take(Check::MAX_MISMATCHES).collect();
        let diagnosis = if mismatches.is_empty() { None } else { diagnosis::diagnose(self, words, width) };
        let is_too_wide = || words.iter().any(|&word| word != low_bits(word, self.rom().width()));
        let owner = diagnosis.as_ref().filter(|_| words.len() == self.rom().depth() && is_too_wide());
        let owner = owner.map(|found| Self::new(found.design));
        Check {
            mismatch_count: mismatches.len() + differences.count(),
            unit: owner.as_ref().unwrap_or(self).with_words(words),
            diagnosis,
            mismatches,
        }
    }

    pub(crate) fn with_words(&self, words: &[u128]) -> Result<Self, UnusableWords> {
        let (own, rom) = (*self.design(), self.rom());
        if words.len() != rom.depth() {
            return Err(UnusableWords::Depth { expected: rom.depth(), found: words.len() });
        }
        let (address, &word) =
            words.iter().enumerate().rev().max_by_key(|&(_, word)| word).expect("a ROM has words");
        let untrimmed = own.with(Parameter::TrimBits, 0);
        let mut layouts =
            [Some(own), untrimmed, untrimmed.and_then(|design| design.with(Parameter::IntegerBit, 1))]
                .into_iter()
                .flatten();
        let fits = |design: &Design| u128::BITS - word.leading_zeros() <= design.rom_width();
        let design = layouts.find(fits).ok_or(UnusableWords::Width { address, word, width: rom.width() })?;
        let trimmed_bits = rom
            .full_words()
            .iter()
            .zip(rom.stored_words())
            .map(|(full, stored)| if design == own { full - stored } else { 0 });
        let full_words = trimmed_bits.zip(words).map(|(top, low)| top | low).collect();
        Ok(Self::with_rom(design, Rom::new(&design, full_words, rom.end_words().to_vec())))
    }
}
