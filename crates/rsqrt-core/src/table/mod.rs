//! The words of a design, and the ROM that stores them.

mod cell;
mod direct;
mod parabola;
mod sample;

use std::ops::Range;

use rayon::prelude::*;

pub(crate) use cell::{Cell, Lookup, Parabola};

use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Interpolation};

/// Tables shorter than this are not worth a second thread.
pub(crate) const WORDS_PER_TASK: usize = 4096;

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
    /// The words that sampling gives, before any tuning.
    pub(crate) fn sampled(design: &Design, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut words = vec![0; design.rom_depth()];
        words.par_chunks_mut(WORDS_PER_TASK).enumerate().try_for_each(|(number, chunk)| {
            let addresses = number * WORDS_PER_TASK..;
            chunk.iter_mut().zip(addresses).for_each(|(word, address)| *word = sampled_word(design, address));
            cancel.check()
        })?;
        Ok(Self::with_sampled_ends(design, words))
    }

    /// With these untrimmed `words`, and the end words that sampling gives.
    pub(crate) fn with_sampled_ends(design: &Design, words: Vec<u128>) -> Self {
        let ends = if design.reads_two_words() { design.octaves() } else { &[] };
        let end_words = ends.iter().map(|&odd| sampled_end_word(design, odd));
        Self::new(design, words, end_words.collect())
    }

    /// Trims untrimmed words, deriving the runs from them.
    pub(crate) fn new(design: &Design, words: Vec<u128>, end_words: Vec<u128>) -> Self {
        let width = design.rom_width();
        let runs = if design.trim_bits() == 0 { Vec::new() } else { runs_above(&words, width).collect() };
        Self { words, end_words, width, runs }
    }

    /// Some `bits` of the untrimmed word at `address`, or of the `next`, in tables of 2^`index_bits` words.
    #[inline(always)]
    pub(crate) fn read(&self, address: usize, next: bool, bits: Range<u32>, index_bits: u32) -> u64 {
        let is_end = next && (address + 1).trailing_zeros() >= index_bits;
        let word = if is_end {
            self.end_words[address >> index_bits]
        } else {
            self.words[address + usize::from(next)]
        };
        (word >> bits.start) as u64 & u64::MAX >> (64 - (bits.end - bits.start))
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

/// The untrimmed word at a ROM address, before any tuning.
pub(crate) fn sampled_word(design: &Design, address: usize) -> u128 {
    if !design.normalize() {
        return direct::word(design, address).into();
    }
    let length = 1 << design.index_bits();
    let (index, odd) = (address % length, design.octaves()[address / length]);
    match design.interpolation() {
        Interpolation::Quadratic => parabola::word(design, index, odd),
        Interpolation::Linear | Interpolation::Hold => sample::word(design, index, odd),
    }
}

/// The same for the word after the last of an octave's table.
pub(crate) fn sampled_end_word(design: &Design, odd: bool) -> u128 {
    sample::word(design, 1 << design.index_bits(), odd)
}

/// The low `width` bits of `word`, for a width from 1 to 128.
pub(crate) fn low_bits(word: u128, width: u32) -> u128 {
    word & (u128::MAX >> (u128::BITS - width))
}

/// The runs of the bits above the low `width`.
pub(crate) fn runs_above(words: &[u128], width: u32) -> impl Iterator<Item = TrimRun> {
    let starts = (0..words.len()).filter(move |&at| at == 0 || words[at] >> width != words[at - 1] >> width);
    starts.map(move |from| TrimRun { from, bits: (words[from] >> width) as u8 })
}
