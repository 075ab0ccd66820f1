//! Defines a guess at a file's contents: a design, a file layout and a byte order.

use crate::design::Design;
use crate::method::direct;
use crate::method::newton::{sampled_end_word, sampled_word};
use crate::rom::{Rom, low_bits};

/// The arrangement of a ROM's words in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileLayout {
    /// The file holds exactly the ROM, in address order.
    Plain,
    /// The words of the two octaves alternate, so the lowest address bit selects the octave.
    Interleaved,
    /// The ROM is followed by its end word, which interpolation needs for the last cell.
    EndWord,
    /// The table of each of the two octaves is followed by its own end word.
    EndWords,
    /// The file holds part of a direct table, starting at this address.
    Part(usize),
}

impl FileLayout {
    /// Lists each layout in which a file of `length` words may hold a `newton` ROM, with the depth of that ROM.
    pub fn of_newton(length: usize) -> impl Iterator<Item = (Self, usize)> {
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
    pub layout: FileLayout,
    /// Whether the bytes of each word are in the opposite order.
    pub is_swapped: bool,
}

impl Guess {
    /// The word that this guess predicts at address `at` of the file. It is read from `rom` if one is given, and is
    /// otherwise computed by sampling the function.
    pub fn word(&self, at: usize, rom: Option<&Rom>) -> u128 {
        let design = &self.design;
        let length = 1 << design.index_bits();
        let stored = |address: usize| match rom {
            Some(rom) => rom.full_words()[address],
            None if design.normalize() => sampled_word(design, address),
            None => direct::word(design, address).into(),
        };
        let end = |table: usize| {
            let kept = rom.and_then(|rom| rom.end_words().get(table).copied());
            kept.unwrap_or_else(|| sampled_end_word(design, design.octaves()[table]))
        };
        let word = match self.layout {
            FileLayout::Interleaved => stored(at % 2 * length + at / 2),
            FileLayout::EndWord if at == design.rom_depth() => end(design.octaves().len() - 1),
            FileLayout::EndWords if at % (length + 1) == length => end(at / (length + 1)),
            FileLayout::EndWords => stored(at - at / (length + 1)),
            FileLayout::Part(first) => stored(first + at),
            FileLayout::Plain | FileLayout::EndWord => stored(at),
        };
        low_bits(word, design.rom_width())
    }

    /// Counts the ways in which the file rearranges the ROM: swapped bytes, and a layout that is not plain.
    pub fn rearrangements(&self) -> usize {
        usize::from(self.is_swapped) + usize::from(self.layout != FileLayout::Plain)
    }
}

/// A file's words, in one byte order.
#[derive(Clone, Copy)]
pub(super) struct FileWords<'a> {
    pub words: &'a [u128],
    pub is_swapped: bool,
    /// The word width that the file states.
    pub width: u32,
    /// The number of bits in the widest word.
    pub used_bits: u32,
    /// The number of bits in the widest word, ignoring the few widest, which may be typos.
    pub usual_bits: u32,
}

impl<'a> FileWords<'a> {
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
            usual_bits: widest_but(max_wrong_words(words.len())),
        }
    }

    pub fn bytes(&self) -> u32 {
        self.width.max(self.used_bits).div_ceil(8).max(1)
    }

    pub fn guess(&self, design: Design, layout: FileLayout) -> Guess {
        Guess { design, layout, is_swapped: self.is_swapped }
    }
}

/// The most wrong words that a table of `length` words may have and still be identified. The limit is an eighth of the
/// words. A short table may have up to four, but no more than a quarter.
pub(super) fn max_wrong_words(length: usize) -> usize {
    (length / 8).max((length / 4).min(4))
}

pub(super) fn bits_of(word: u128) -> u32 {
    u128::BITS - word.leading_zeros()
}
