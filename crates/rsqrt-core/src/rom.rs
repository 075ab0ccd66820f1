//! The ROM of a unit: its words, and the top bits that are trimmed from them.

use std::ops::Range;

use rayon::prelude::*;

use crate::arithmetic::Operation;
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;

/// The words that one thread takes at a time. A shorter table is not worth a second thread.
pub(crate) const WORDS_PER_TASK: usize = 4096;
/// The most fields that a core reads: enough for a polynomial of degree 7.
pub(crate) const MAX_FIELDS: usize = 8;

/// Some bits of the untrimmed word at an address, or of the word after it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Field {
    next: bool,
    start: u8,
    width: u8,
}

impl Field {
    /// A field has 1 to 64 `bits`.
    pub fn new(next: bool, bits: Range<u32>) -> Self {
        Self { next, start: bits.start as u8, width: bits.len() as u8 }
    }

    /// The operation that reads the field, at the address that the step `address` of a graph gives.
    pub fn operation(self, address: usize) -> Operation {
        Operation::Word(address, self.next, self.start.into()..u32::from(self.start) + u32::from(self.width))
    }
}

/// The look-up table of a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rom {
    /// Untrimmed words, by ROM address.
    words: Vec<u128>,
    end_words: Vec<u128>,
    width: u32,
    runs: Vec<TrimRun>,
}

/// ROM addresses whose words have the same trimmed top bits, up to the start of the next run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TrimRun {
    /// The first address.
    pub from: usize,
    /// The top `trim_bits` of each word.
    pub bits: u8,
}

impl Rom {
    /// Computes the untrimmed `word` at each address, on the current rayon pool.
    pub(crate) fn compute(
        design: &Design,
        word: impl Fn(usize) -> u128 + Sync,
        end_words: Vec<u128>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let mut words = vec![0; design.rom_depth()];
        words.par_chunks_mut(WORDS_PER_TASK).enumerate().try_for_each(|(number, chunk)| {
            chunk.iter_mut().zip(number * WORDS_PER_TASK..).for_each(|(it, address)| *it = word(address));
            cancel.check()
        })?;
        Ok(Self::new(design, words, end_words))
    }

    /// Takes untrimmed words, and finds the runs of the top bits that `design` trims.
    pub(crate) fn new(design: &Design, words: Vec<u128>, end_words: Vec<u128>) -> Self {
        let width = design.rom_width();
        let runs = if design.trim_bits() == 0 { Vec::new() } else { runs_above(&words, width).collect() };
        Self { words, end_words, width, runs }
    }

    /// The untrimmed word at `address`, or the `next` one, where each table has 2^`index_bits` words.
    #[inline(always)]
    pub(crate) fn word(&self, address: usize, next: bool, index_bits: u32) -> u128 {
        match next && (address + 1).trailing_zeros() >= index_bits {
            true => self.end_words[address >> index_bits],
            false => self.words[address + usize::from(next)],
        }
    }

    #[inline(always)]
    pub(crate) fn read(&self, address: usize, field: Field, index_bits: u32) -> u64 {
        (self.word(address, field.next, index_bits) >> field.start) as u64 & u64::MAX >> (64 - field.width)
    }

    /// The number of words.
    pub fn depth(&self) -> usize {
        self.words.len()
    }

    /// The bits of each word that are stored.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The stored words, by address: the contents of a ROM file.
    pub fn stored_words(&self) -> impl ExactSizeIterator<Item = u128> {
        self.words.iter().map(|&word| low_bits(word, self.width))
    }

    /// The words with their trimmed bits in place, by address.
    pub fn full_words(&self) -> &[u128] {
        &self.words
    }

    /// For linear interpolation, the untrimmed word after the last of each table, in ROM order.
    /// They are constants in logic, so that the depth stays a power of two.
    pub fn end_words(&self) -> &[u128] {
        &self.end_words
    }

    /// The runs that rebuild the trimmed bits, in order of address; none if nothing is trimmed.
    pub fn trim_runs(&self) -> &[TrimRun] {
        &self.runs
    }
}

/// The low `width` bits of `word`, for a width from 1 to 128.
pub(crate) fn low_bits(word: u128, width: u32) -> u128 {
    word & (u128::MAX >> (u128::BITS - width))
}

/// The runs of addresses whose words have the same bits above the low `width`.
pub(crate) fn runs_above(words: &[u128], width: u32) -> impl Iterator<Item = TrimRun> {
    let starts = (0..words.len()).filter(move |&at| at == 0 || words[at] >> width != words[at - 1] >> width);
    starts.map(move |from| TrimRun { from, bits: (words[from] >> width) as u8 })
}
