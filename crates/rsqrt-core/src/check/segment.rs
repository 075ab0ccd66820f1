//! Selects the words of a file that may follow one formula: the whole file, or one of two tables in the file.

use std::ops::Range;

/// The probes include this many words at the start, where the curve is steepest.
const FIRST_PROBES: usize = 16;
/// About this many more probes are spread over the other words.
const SPREAD_PROBES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub file: &'a [u128],
    /// The address of the first word in the file.
    pub first: usize,
    /// The distance between the addresses of consecutive words.
    pub stride: usize,
    pub length: usize,
    /// A leading one that the file leaves out of every word, or zero.
    pub hidden_bit: u128,
}

impl Segment<'_> {
    pub fn address(&self, at: usize) -> usize {
        self.first + at * self.stride
    }

    /// Word `at` of the segment, with its hidden bit restored.
    pub fn word(&self, at: usize) -> u128 {
        self.file[self.address(at)] | self.hidden_bit
    }

    /// The few indices in `range` on which a formula is tried first, in ascending order.
    pub fn probes(range: Range<usize>) -> impl Iterator<Item = usize> + Clone {
        let middle = range.end.min(range.start + FIRST_PROBES);
        (range.start..middle).chain((middle..range.end).step_by(((range.end - middle) / SPREAD_PROBES) | 1))
    }

    /// The indices of the words that cannot be saturated: all but word 0 and any run of equal words from word 1 on. If the
    /// table `rises`, they are all but the last run of equal words.
    pub fn unsaturated(&self, rises: bool) -> Range<usize> {
        if rises {
            return 0..(0..self.length)
                .rfind(|&at| self.word(at) != self.word(self.length - 1))
                .map_or(0, |at| at + 1);
        }
        let run = (1..self.length).take_while(|&at| self.word(at) == self.word(1)).count();
        (if run > 1 { run + 1 } else { 1 })..self.length
    }
}
