//! A design, and a way in which a file may hold its words.

use crate::design::Design;
use crate::table::{Rom, low_bits, sampled_end_word, sampled_word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Plain,
    /// The two octaves take turns, so the exponent is the lowest bit of the address.
    Interleaved,
    /// The word after the last follows the ROM.
    EndWord,
    /// That follows each of two octaves.
    EndWords,
    /// The words of a direct table from this address on.
    Part(usize),
}

impl Layout {
    /// Each in which a file of `length` words may hold a normalised ROM, with the depth of that.
    pub fn of_normalised(length: usize) -> impl Iterator<Item = (Self, usize)> {
        let extras = [(Self::Plain, 0), (Self::Interleaved, 0), (Self::EndWord, 1), (Self::EndWords, 2)];
        let depths =
            extras.into_iter().filter_map(move |(layout, extra)| Some((layout, length.checked_sub(extra)?)));
        depths.filter(|&(_, depth)| depth.is_power_of_two())
    }

    pub fn suits(self, design: &Design) -> bool {
        !matches!(self, Self::Interleaved | Self::EndWords) || design.octaves().len() == 2
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Guess {
    pub design: Design,
    pub layout: Layout,
    /// Whether the bytes of each word are in the opposite order.
    pub is_swapped: bool,
}

impl Guess {
    /// The file's word number `at`: from `rom`, or else as sampling gives it.
    pub fn word(&self, at: usize, rom: Option<&Rom>) -> u128 {
        let design = &self.design;
        let length = 1 << design.index_bits();
        let stored = |address: usize| {
            rom.map_or_else(|| sampled_word(design, address), |rom| rom.full_words()[address])
        };
        let end = |table: usize| {
            let kept = rom.and_then(|rom| rom.end_words().get(table).copied());
            kept.unwrap_or_else(|| sampled_end_word(design, design.octaves()[table]))
        };
        let word = match self.layout {
            Layout::Interleaved => stored(at % 2 * length + at / 2),
            Layout::EndWord if at == design.rom_depth() => end(design.octaves().len() - 1),
            Layout::EndWords if at % (length + 1) == length => end(at / (length + 1)),
            Layout::EndWords => stored(at - at / (length + 1)),
            Layout::Part(first) => stored(first + at),
            Layout::Plain | Layout::EndWord => stored(at),
        };
        low_bits(word, design.rom_width())
    }

    /// The ways in which the file is not simply the ROM.
    pub fn oddities(&self) -> usize {
        usize::from(self.is_swapped) + usize::from(self.layout != Layout::Plain)
    }
}

/// A file's words, in one order of bytes.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub words: &'a [u128],
    pub is_swapped: bool,
    /// The width that the file gives them, and the bits of the widest.
    pub width: u32,
    pub used_bits: u32,
    /// The bits of the widest, but for a few that may be mistyped.
    pub usual_bits: u32,
}

impl<'a> Words<'a> {
    pub fn new(words: &'a [u128], width: u32, is_swapped: bool) -> Self {
        let mut counts = [0; u128::BITS as usize + 1];
        words.iter().for_each(|&word| counts[bits_of(word) as usize] += 1);
        let widest_but = |few: usize| {
            let mut wider = 0;
            let is_usual = |count: &usize| {
                wider += count;
                wider > few
            };
            counts.iter().rposition(is_usual).unwrap_or(0) as u32
        };
        Self {
            words,
            is_swapped,
            width,
            used_bits: widest_but(0),
            usual_bits: widest_but(few_of(words.len())),
        }
    }

    pub fn bytes(&self) -> u32 {
        self.width.max(self.used_bits).div_ceil(8).max(1)
    }

    pub fn guess(&self, design: Design, layout: Layout) -> Guess {
        Guess { design, layout, is_swapped: self.is_swapped }
    }
}

/// The most of `length` words that may be wrong without hiding their formula.
pub(super) fn few_of(length: usize) -> usize {
    (length / 8).max((length / 4).min(4))
}

pub(super) fn bits_of(word: u128) -> u32 {
    u128::BITS - word.leading_zeros()
}
