//! Compares a file's words with a unit's ROM, and builds the unit that has the file's words.

use super::diagnosis::{Diagnosis, diagnose};
use super::mismatch::{self, MAX_MISMATCHES, Mismatch};
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Parameter};
use crate::function::Reduction;
use crate::method;
use crate::model::Model;
use crate::rom::{Rom, low_bits};
use crate::unit::Unit;

impl Unit {
    /// Compares `words`, from a file whose words are `width` bits wide, with this unit's ROM.
    pub fn check(&self, words: &[u128], width: u32) -> Check {
        Cancel::never(|cancel| self.compare(words, width, cancel))
    }

    /// Like [`check`](Self::check), but it can be cancelled. A diagnosis may build several tuned tables.
    pub fn compare(&self, words: &[u128], width: u32, cancel: &Cancel) -> Result<Check, Cancelled> {
        let mut differences = mismatch::mismatches(self.rom(), words);
        let mismatches = Vec::from_iter(differences.by_ref().take(Check::MAX_MISMATCHES));
        let has_nothing_to_explain = mismatches.is_empty() || self.rom().depth() == 0;
        let diagnosis =
            if has_nothing_to_explain { None } else { diagnose(self.model(), words, width, cancel)? };
        let replacement = replacement_design(self.rom(), words, diagnosis.as_ref());
        let replacement = replacement.map(|design| method::of(&design).build(design, cancel)).transpose()?;
        let unit = load_words(replacement.as_ref().unwrap_or(self.model()), words).map(Self::of);
        Ok(Check { mismatch_count: mismatches.len() + differences.count(), mismatches, unit, diagnosis })
    }
}

/// The result of comparing a file's words with a unit's ROM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The number of addresses at which the words differ, or only one side has a word.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](Self::MAX_MISMATCHES) of those addresses.
    pub mismatches: Vec<Mismatch>,
    /// The unit with the file's words in its ROM. The trimmed top bits and the end words are still the design's.
    ///
    /// Words that are too wide for the ROM are never truncated. They are read as words of the diagnosed design. Failing
    /// that, they are read as untrimmed words, with an integer bit if they need one. The design of the returned unit
    /// shows which reading was used.
    pub unit: Result<Unit, UnusableWords>,
    /// If the words do not match: another design that generates all or nearly all of them, if one was found.
    pub diagnosis: Option<Diagnosis>,
}

impl Check {
    /// The most mismatches that are listed.
    pub const MAX_MISMATCHES: usize = MAX_MISMATCHES;

    /// Whether every word equals the ROM's word.
    pub fn matches(&self) -> bool {
        self.mismatch_count == 0
    }
}

/// The reason why a file's words cannot be loaded into a design's ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnusableWords {
    /// The file has too few or too many words.
    #[error("the file has {found} words, but the design's ROM has {expected}")]
    Depth {
        /// The ROM's depth.
        expected: usize,
        /// The number of words.
        found: usize,
    },
    /// A word is wider than even an untrimmed word with an integer bit.
    #[error("the word {word:#X} at address {address} does not fit the design's {width} bits")]
    Width {
        /// The address of the word.
        address: usize,
        /// The word.
        word: u128,
        /// The ROM's width.
        width: u32,
    },
    /// A word of a direct table has the sign bit of the output format set.
    #[error("the word {word:#X} at address {address} is negative in the output's format")]
    #[non_exhaustive]
    Negative {
        /// The address of the word.
        address: usize,
        /// The word.
        word: u128,
    },
    /// A float word of a direct table is outside the two powers of two that its true value lies between.
    #[error(
        "the word {word:#X} at address {address} does not have the exponent of its true value, so its error has no measure"
    )]
    #[non_exhaustive]
    Exponent {
        /// The address of the word.
        address: usize,
        /// The word.
        word: u128,
    },
}

/// Returns the diagnosed design if `words` are too wide for `rom` and that design may replace the expected one.
fn replacement_design(rom: &Rom, words: &[u128], diagnosis: Option<&Diagnosis>) -> Option<Design> {
    let is_too_wide = || words.iter().any(|&word| word != low_bits(word, rom.width()));
    diagnosis
        .filter(|found| found.may_stand_in && words.len() == rom.depth() && is_too_wide())
        .map(|found| found.design)
}

/// Returns `model` with `words` in its ROM. See [`Check::unit`](crate::Check::unit).
fn load_words(model: &Model, words: &[u128]) -> Result<Model, UnusableWords> {
    let &Model { design: own, ref rom, .. } = model;
    if words.len() != rom.depth() {
        return Err(UnusableWords::Depth { expected: rom.depth(), found: words.len() });
    }
    let Some((address, &word)) = words.iter().enumerate().rev().max_by_key(|&(_, word)| word) else {
        return Ok(model.clone());
    };
    let untrimmed = own.with(Parameter::TrimBits, 0);
    let mut designs =
        [Some(own), untrimmed, untrimmed.and_then(|design| design.with(Parameter::IntegerBit, 1))]
            .into_iter()
            .flatten();
    let fits = |design: &Design| u128::BITS - word.leading_zeros() <= design.rom_width();
    let design = designs.find(fits).ok_or(UnusableWords::Width { address, word, width: rom.width() })?;
    let trimmed_bits = rom
        .full_words()
        .iter()
        .zip(rom.stored_words())
        .map(|(full, stored)| if design == own { full - stored } else { 0 });
    let full_words: Vec<_> = trimmed_bits.zip(words).map(|(top, low)| top | low).collect();
    // In a design without a core, each word is the magnitude of a result.
    let output = design.output_format();
    let is_negative = |word: u128| {
        word >> output.magnitude_bits() > 0 && word != model.formats.largest_magnitude(output).into()
    };
    if let Some(address) = full_words.iter().position(|&word| !model.has_core() && is_negative(word)) {
        return Err(UnusableWords::Negative { address, word: words[address] });
    }
    let is_astray = |&address: &usize| match model.formats.reduce(address as u64) {
        Reduction::Finite(octave, _) => {
            !(octave.base + octave.least..=octave.base + octave.most).contains(&(full_words[address] as u64))
        }
        Reduction::Special(_) | Reduction::Limited(_) => false,
    };
    if let Some(address) = (0..words.len()).filter(|_| !model.has_core() && output.is_float()).find(is_astray)
    {
        return Err(UnusableWords::Exponent { address, word: words[address] });
    }
    Ok(method::of(&design).model(design, Rom::new(&design, full_words, rom.end_words().to_vec())))
}
