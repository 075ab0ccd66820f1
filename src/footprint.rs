//! The most memory that pieces of work take, in bytes.

use rsqrt_core::{Design, Interpolation, Sampling};

/// For each word of a tuned chord: the probes of its cells, and the costs of its candidates. Other
/// words are tuned one by one.
const TUNING_BYTES: usize = 2560;
/// The most words in an octave of a tuned table.
const MOST_TUNED_WORDS: usize = 1 << 16;

/// One copy of a design's words.
pub fn table(design: &Design) -> usize {
    design.rom_depth() * size_of::<u128>()
}

/// A unit, while it is built and after.
pub fn unit(design: &Design) -> usize {
    match design.sampling() {
        Sampling::Tuned if design.reads_two_words() => {
            3 * table(design) + (TUNING_BYTES << design.index_bits())
        }
        Sampling::Tuned => 3 * table(design),
        _ => table(design),
    }
}

/// Finding out whose `words` these are, if they are not those of `design`: the words read in two ways,
/// with their bytes swapped, and a table to compare them with, which may be a tuned one.
pub fn diagnosis(design: &Design, words: usize) -> usize {
    let may_be_tuned = design.interpolation() == Interpolation::Linear && words <= 2 * MOST_TUNED_WORDS;
    4 * words * size_of::<u128>() + if may_be_tuned { words.min(MOST_TUNED_WORDS) * TUNING_BYTES } else { 0 }
}

/// What these bytes of a text add when it is decoded. ASCII is read where it lies. Otherwise two bytes
/// of UTF-16 can become three, and so can one of a code page.
#[derive(Default)]
pub struct Decoding {
    length: usize,
    high: usize,
    has_nul: bool,
}

impl Decoding {
    pub fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len();
        self.has_nul |= bytes.contains(&0);
        if !bytes.is_ascii() {
            self.high += bytes.iter().filter(|byte| !byte.is_ascii()).count();
        }
    }

    pub fn bytes(&self) -> usize {
        match (self.has_nul, self.high) {
            (false, 0) => 0,
            _ => (self.length + 2 * self.high).max(self.length + self.length / 2),
        }
    }
}
