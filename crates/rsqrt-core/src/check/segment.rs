//! The words of a file that may follow one formula: all of them, or one of two tables in it.

use std::ops::Range;

/// The first words, where a curve is steepest, are all among a segment's spots. So are this many more.
const FIRST_SPOTS: usize = 16;
const SPREAD_SPOTS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub file: &'a [u128],
    /// The address of its first word, and the addresses from one word to the next.
    pub first: usize,
    pub stride: usize,
    pub length: usize,
    /// A leading one that the file leaves out of every word, or zero.
    pub hidden_bit: u128,
}

impl Segment<'_> {
    pub fn address(&self, at: usize) -> usize {
        self.first + at * self.stride
    }

    /// With its hidden bit.
    pub fn word(&self, at: usize) -> u128 {
        self.file[self.address(at)] | self.hidden_bit
    }

    /// A few of the places in `range`, ascending, on which a formula is tried first.
    pub fn spots(range: Range<usize>) -> impl Iterator<Item = usize> + Clone {
        let middle = range.end.min(range.start + FIRST_SPOTS);
        (range.start..middle).chain((middle..range.end).step_by(((range.end - middle) / SPREAD_SPOTS) | 1))
    }

    /// The places after word 0 and after any run of equal words at the start, which may be saturated.
    pub fn unsaturated(&self) -> Range<usize> {
        let run = (1..self.length).take_while(|&at| self.word(at) == self.word(1)).count();
        (if run > 1 { run + 1 } else { 1 })..self.length
    }
}
