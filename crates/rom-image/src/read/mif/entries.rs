//! Turns the entries of a MIF file into words. Where entries overlap, the later one wins.
//!
//! Filling each range in turn would let a small file of wide ranges take hours. So entries are
//! applied last to first, and each skips the addresses already decided: every word is set once.

use crate::image::MAX_DEPTH;
use crate::read::budget::{BYTES_PER_PLACED_WORD, Budget};
use crate::read::gaps::{Gaps, no_words};
use crate::read::options::Reader;
use crate::read::origins::NO_LINE;
use crate::read::report::{Result, Warnings};
use crate::read::scan::Token;

/// The maximum number of values in a file, including those that a later entry overrides.
const MAX_VALUES: usize = 2 * MAX_DEPTH;

pub(super) struct Entries<'a> {
    depth: usize,
    budget: &'a Budget<'a>,
    /// The values of all entries, end to end.
    values: Vec<u128>,
    entries: Vec<Entry>,
}

/// An entry covers `length` addresses from `start`. Its `count` values repeat to fill them.
struct Entry {
    start: u32,
    length: u32,
    count: u32,
    line: u32,
}

impl<'a> Entries<'a> {
    pub fn new(depth: usize, budget: &'a Budget<'a>) -> Self {
        Self { depth, budget, values: Vec::new(), entries: Vec::new() }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.entries[..])
    }

    pub fn push_value(&mut self, word: u128, token: Token) -> Result<()> {
        if self.values.len() == MAX_VALUES {
            return Err(token.error(format!("is beyond the limit of {MAX_VALUES} values in a file")));
        }
        self.values.push(word);
        self.budget.reserve(self.bytes())
    }

    /// Makes an entry of the last `count` values. The caller has checked it against the depth.
    pub fn close(&mut self, start: usize, length: usize, count: usize, line: usize) {
        self.entries.push(Entry {
            start: start as u32,
            length: length as u32,
            count: count as u32,
            line: u32::try_from(line).unwrap_or(u32::MAX),
        });
    }

    pub fn into_words(self, end_line: usize, options: &Reader, warnings: &mut Warnings) -> Result<Vec<u128>> {
        if self.entries.is_empty() {
            return Err(no_words(end_line));
        }
        let depth = self.depth;
        // Each word also has its link in `Undecided`.
        self.budget.reserve(self.bytes() + depth * (BYTES_PER_PLACED_WORD + size_of::<u32>()))?;
        warnings.origins.lines = vec![NO_LINE; depth];
        let mut words = vec![0; depth];
        let mut undecided = Undecided::new(depth);
        let mut earlier = self.values.as_slice();
        for entry in self.entries.iter().rev() {
            let values;
            (earlier, values) = earlier.split_at(earlier.len() - entry.count as usize);
            let mut address = undecided.first_from(entry.start);
            while address < entry.start + entry.length {
                words[address as usize] = values[((address - entry.start) % entry.count) as usize];
                warnings.origins.lines[address as usize] = entry.line;
                undecided.remove(address);
                address = undecided.first_from(address);
            }
        }
        let gap = undecided.first_from(0);
        if gap as usize == depth {
            return Ok(words);
        }
        let after_gap = self.entries.iter().filter(|entry| entry.start > gap);
        let (next, line) = after_gap
            .map(|entry| (entry.start as usize, entry.line as usize))
            .min()
            .unwrap_or((depth, end_line));
        let missing = || (0..depth).filter(|&address| undecided.has(address));
        let fill = Gaps::Zero.fill_word(gap as usize..next, missing().count(), line, options, warnings)?;
        missing().for_each(|address| words[address] = fill);
        Ok(words)
    }
}

/// The addresses that have no word yet, as a disjoint-set forest. An undecided address points at itself, and a decided
/// address points at a higher one. The last element, at index `depth`, is a sentinel that is never removed.
struct Undecided(Vec<u32>);

impl Undecided {
    fn new(depth: usize) -> Self {
        Self((0..=depth as u32).collect())
    }

    fn has(&self, address: usize) -> bool {
        self.0[address] as usize == address
    }

    fn remove(&mut self, address: u32) {
        self.0[address as usize] = address + 1;
    }

    /// Finds the first undecided address at or above `address`. Path halving lets later searches cross a long run of
    /// decided addresses in a few steps.
    fn first_from(&mut self, mut address: u32) -> u32 {
        loop {
            let next = self.0[address as usize];
            if next == address {
                return address;
            }
            self.0[address as usize] = self.0[next as usize];
            address = self.0[address as usize];
        }
    }
}
