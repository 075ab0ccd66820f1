//! Comparing somebody's ROM words with a design's.

mod candidates;
mod causes;
mod convention;
mod diagnosis;
mod fit;
mod formula;
mod guess;
mod judge;
mod mismatch;
mod neighbours;
mod segment;
mod typos;

pub use causes::Cause;
pub(crate) use diagnosis::diagnose;
pub use diagnosis::{Diagnosis, Identity};
pub use formula::Formula;
pub use mismatch::Mismatch;
pub(crate) use mismatch::{MAX_MISMATCHES, mismatches};

use crate::design::{Design, Parameter};
use crate::model::Model;
use crate::table::{Rom, low_bits};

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
    /// One of a direct table has the sign bit of its output set.
    #[error("the word {word:#X} at address {address} is negative in the output's format")]
    #[non_exhaustive]
    Negative {
        /// Its address.
        address: usize,
        /// The word.
        word: u128,
    },
}

/// The diagnosed design, if `words` are taken as its own because they are too wide for `rom`.
pub(crate) fn owner(rom: &Rom, words: &[u128], diagnosis: Option<&Diagnosis>) -> Option<Design> {
    let is_too_wide = || words.iter().any(|&word| word != low_bits(word, rom.width()));
    diagnosis
        .filter(|found| found.may_stand_in && words.len() == rom.depth() && is_too_wide())
        .map(|found| found.design)
}

/// `model` with these `words`. See [`Check::unit`](crate::Check::unit).
pub(crate) fn adopt(model: &Model, words: &[u128]) -> Result<Model, UnusableWords> {
    let &Model { design: own, ref rom, .. } = model;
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
    let full_words: Vec<_> = trimmed_bits.zip(words).map(|(top, low)| top | low).collect();
    // A direct table's word is a result, which is never negative.
    let output = design.output_format();
    if let Some(address) =
        full_words.iter().position(|&word| !design.normalize() && word > output.largest().into())
    {
        return Err(UnusableWords::Negative { address, word: words[address] });
    }
    Ok(Model::new(design, Rom::new(&design, full_words, rom.end_words().to_vec())))
}
