//! The fast path of a proof: every input, block by block. The plain path settles what that leaves in doubt.

use std::ops::Range;

use rayon::prelude::*;

use super::inputs::{has_small_core, in_tasks};
use super::kernel::{GROUP, summarise, try_shortcut};
use super::tally::{SUM_SCALE, Tally};
use super::walk::DOUBT;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{larger, lsb};
use crate::model::{Block, BlockPath, LANES, Model};

/// A task stops trying the shortcut after it has failed this often.
const MAX_FAILED_SHORTCUTS: u32 = 4;

/// The position of a block, and about: its largest error; how far its seeds are below and above; its largest
/// relative error; and that again if it is surely not faithful, or else zero.
type Peaks = (u64, [f64; 5]);

/// Whether all of an octave can be tried, and is whole groups.
pub(crate) fn suits_blocks(model: &Model) -> bool {
    has_small_core(model) && 1 << model.datapath.fraction_bits >= GROUP
}

/// Tallies the inputs at `positions`, which are whole groups.
pub(super) fn scan(path: BlockPath<'_>, positions: Range<u64>, cancel: &Cancel) -> Result<Tally, Cancelled> {
    let merge = |(tally, peaks): (Tally, Vec<Peaks>), (more, others): (Tally, Vec<Peaks>)| {
        (tally.merge(more), contenders(path.model, [peaks, others].concat()))
    };
    let (tally, peaks) = in_tasks(positions, cancel, |positions| task(path, positions), merge)?;
    let worst = peaks.iter().fold(0.0, |worst, (_, peaks)| larger(worst, peaks[0]));
    let settled = peaks.into_par_iter().map(|(position, [error, .., relative, unfaithful])| {
        cancel.check()?;
        let (mut extremes, mut block) = (Tally::EMPTY, Block::new(path));
        block.start(path.model.input(position));
        extremes.note_seeds(block.seed_residuals());
        if error >= worst - DOUBT || relative > 0.0 || unfaithful > 0.0 {
            let Tally { worst, max_ulp, relative_error, unfaithful_error, .. } =
                plainly(path.model, position);
            extremes.relative_error = relative_error;
            extremes.note_error(worst, max_ulp);
            extremes.note_unfaithful(unfaithful_error);
        }
        Ok(extremes)
    });
    Ok(tally.merge(settled.try_reduce(|| Tally::EMPTY, |a, b| Ok(a.merge(b)))?))
}

/// All but the extremes, and the blocks that may hold those.
fn task(path: BlockPath<'_>, positions: Range<u64>) -> (Tally, Vec<Peaks>) {
    let (model, mut tally) = (path.model, Tally { inputs: positions.end - positions.start, ..Tally::EMPTY });
    let (mut peaks, mut previous, mut tries) =
        (Vec::with_capacity(tally.inputs as usize / LANES), f64::MAX, MAX_FAILED_SHORTCUTS);
    for group in positions.clone().step_by(GROUP) {
        let blocks = (tries > 0).then(|| try_shortcut(path, group)).flatten().unwrap_or_else(|| {
            tries = tries.saturating_sub(1);
            summarise(path, group, 0.5)
        });
        for (block, position) in blocks.iter().zip((group..).step_by(LANES)) {
            tally.error_sum += (block.error_sum * SUM_SCALE + 0.5) as u128;
            tally.not_correctly_rounded +=
                block.above_limit.unwrap_or_else(|| plainly(model, position).not_correctly_rounded);
            tally.monotonic &= !block.rises && block.ends.0 <= previous;
            previous = block.ends.1;
            let unfaithful = if block.max_error > 1.0 + DOUBT { block.relative_error } else { 0.0 };
            let [below, above] = block.seed_errors;
            peaks.push((position, [block.max_error, below, above, block.relative_error, unfaithful]));
        }
        if blocks.iter().any(|block| block.max_error >= 1.0 - DOUBT) {
            for (block, position) in summarise(path, group, 1.0).iter().zip((group..).step_by(LANES)) {
                let is_clear = (block.max_error - 1.0).abs() > 2.0 * DOUBT;
                tally.not_faithful += block.above_limit.filter(|_| is_clear).unwrap_or_else(|| {
                    let Tally { not_faithful, unfaithful_error, .. } = plainly(model, position);
                    tally.note_unfaithful(unfaithful_error);
                    not_faithful
                });
            }
        }
    }
    tally.note_successor(model, model.input(positions.end - 1), previous as u64);
    (tally, contenders(model, peaks))
}

/// Those within doubt of the highest of some kind. A relative error is over the true value in the middle of
/// its block, which is less than 2^(7−p) of itself from its own.
fn contenders(model: &Model, mut blocks: Vec<Peaks>) -> Vec<Peaks> {
    let p = model.datapath.fraction_bits;
    let [error, others @ ..] = blocks.iter().fold([f64::MIN; 5], |highest, (_, peaks)| {
        [0, 1, 2, 3, 4].map(|kind| larger(highest[kind], peaks[kind]))
    });
    let [below, above, relative, unfaithful] =
        others.map(|peak| peak - peak.abs() * lsb(p - 9) - DOUBT * lsb(p - 1));
    blocks.retain_mut(|(_, peaks)| {
        peaks[3] = if peaks[3] >= relative { peaks[3] } else { 0.0 };
        peaks[4] = if peaks[4] >= unfaithful { peaks[4] } else { 0.0 };
        peaks[0] >= error - DOUBT || peaks[1] >= below || peaks[2] >= above || peaks[3] + peaks[4] > 0.0
    });
    blocks
}

fn plainly(model: &Model, block: u64) -> Tally {
    Tally::of(model, (block..block + LANES as u64).map(|position| model.input(position)))
}
