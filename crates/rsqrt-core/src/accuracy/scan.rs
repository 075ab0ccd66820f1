//! The fast path of the accuracy proof: every `f32` input, block by block.

use std::ops::Range;

use super::block::{Block, DOUBT, P, Summary};
use super::kernel;
use super::shortcut::{self, seed_doubt};
use super::tally::{SUM_SCALE, Tally};
use super::walk::{BLOCKS, GROUP};
use crate::datapath::lanes::{BlockPath, LANES};
use crate::exact::larger;
use crate::format::Reduced;

/// A scan stops trying the shortcut after it has failed this often.
const MAX_FAILED_SHORTCUTS: u32 = 4;

/// The blocks of the group at `position`, each with its own position, counting errors above `limit`.
pub(super) fn summarise(path: &BlockPath<'_>, position: u64, limit: f64) -> [(u64, Summary); BLOCKS] {
    let start = |block: usize| position + (block * LANES) as u64;
    let summaries = kernel::summarise(path, position, limit).unwrap_or_else(|| {
        let mut block = Block::new(*path);
        std::array::from_fn(|number| block.summarise(start(number), limit))
    });
    std::array::from_fn(|block| (start(block), summaries[block]))
}

/// The inputs of the block at `position`.
pub(super) fn block_inputs(position: u64) -> impl Iterator<Item = Reduced> {
    (position..position + LANES as u64).map(|position| Reduced::at(position, P))
}

/// Tallies the inputs at `positions`, which are whole groups. Whatever a summary leaves in doubt,
/// the plain path settles.
pub(super) fn scan(path: BlockPath<'_>, positions: Range<u64>) -> Tally {
    let inputs = positions.end - positions.start;
    let mut scan = Scan {
        path,
        tally: Tally { inputs, ..Tally::EMPTY },
        previous: u64::MAX,
        maxima: Vec::with_capacity(inputs as usize / LANES),
        seed_errors: Vec::new(),
    };
    let mut tries = if shortcut::suits(&path) { MAX_FAILED_SHORTCUTS } else { 0 };
    for group in positions.clone().step_by(GROUP) {
        if tries == 0 || !scan.add_by_shortcut(group) {
            tries = tries.saturating_sub(1);
            scan.add(group);
        }
    }
    scan.tally.note_successor(path.unit, Reduced::at(positions.end - 1, P), scan.previous);
    scan.settle_extremes()
}

struct Scan<'a> {
    path: BlockPath<'a>,
    tally: Tally,
    /// The last result so far.
    previous: u64,
    /// The position of each block, and about its largest error.
    maxima: Vec<(u64, f64)>,
    /// The position of each group that took the shortcut, and about how far its seeds are below and
    /// above the true value.
    seed_errors: Vec<(u64, [f64; 2])>,
}

impl Scan<'_> {
    fn add(&mut self, group: u64) {
        let blocks = summarise(&self.path, group, 0.5);
        for (position, block) in blocks {
            self.add_block(position, block.error_sum, block.max_error, block.ends);
            self.tally.not_correctly_rounded +=
                block.above_limit.unwrap_or_else(|| self.plainly(position).not_correctly_rounded);
            self.tally.note_seeds(block.seed_residuals);
            self.tally.monotonic &= !block.rises;
        }
        if blocks.iter().any(|(_, block)| block.max_error >= 1.0 - DOUBT) {
            for (position, block) in summarise(&self.path, group, 1.0) {
                self.tally.not_faithful +=
                    block.above_limit.unwrap_or_else(|| self.plainly(position).not_faithful);
            }
        }
    }

    /// Adds nothing, and returns false, if the shortcut's assumptions fail.
    fn add_by_shortcut(&mut self, group: u64) -> bool {
        let Some(blocks) = shortcut::outline(&self.path, group) else { return false };
        let mut sides = [f64::MIN; 2];
        for (block, position) in blocks.into_iter().zip((group..).step_by(LANES)) {
            self.add_block(position, block.error_sum, block.max_error, block.ends);
            self.tally.not_correctly_rounded += block.not_correctly_rounded;
            sides = [larger(sides[0], -block.seed_errors.0), larger(sides[1], block.seed_errors.1)];
        }
        self.seed_errors.push((group, sides));
        true
    }

    fn add_block(&mut self, position: u64, error_sum: f64, max_error: f64, (first, last): (u64, u64)) {
        self.tally.error_sum += u128::from((error_sum * SUM_SCALE + 0.5) as u64);
        self.tally.monotonic &= first <= self.previous;
        self.previous = last;
        self.maxima.push((position, max_error));
    }

    fn plainly(&self, position: u64) -> Tally {
        Tally::of(self.path.unit, block_inputs(position))
    }

    /// Each extreme is in one of the few places that are within doubt of it.
    fn settle_extremes(mut self) -> Tally {
        let contending = self.maxima.iter().fold(0.0, |worst, &(_, max)| max.max(worst)) - DOUBT;
        for &(position, _) in self.maxima.iter().filter(|&&(_, max)| max >= contending) {
            let block = self.plainly(position);
            self.tally.note_error(block.worst, block.max_ulp);
        }
        let contending = [0, 1].map(|side| {
            let extreme =
                self.seed_errors.iter().fold(f64::MIN, |extreme, (_, sides)| larger(extreme, sides[side]));
            extreme - seed_doubt(extreme)
        });
        for &(group, [below, above]) in &self.seed_errors {
            if below >= contending[0] || above >= contending[1] {
                for (_, block) in summarise(&self.path, group, 0.5) {
                    self.tally.note_seeds(block.seed_residuals);
                }
            }
        }
        self.tally
    }
}
