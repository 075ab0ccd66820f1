//! The proof where the core rounds: every reduced input, a block at a time in vector registers.
//!
//! Vector registers give each error only to within [`BLOCK_MARGIN`]. So a block is done again, one input at a time
//! and exactly, if one of its errors is that close to a limit, or if it may hold one of the unit's extremes.

use std::ops::Range;

use rayon::prelude::*;

use super::inputs::{has_small_core, in_tasks};
use super::stats::ErrorStats;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{hull, larger, lsb};
use crate::model::{BLOCK_MARGIN, Block, BlockPath, GROUP, LANES, Model};

/// A task stops trying a method's hand-tuned kernel after that has refused this many groups.
const MAX_REFUSALS: u32 = 4;

/// About how large the errors of one block get.
#[derive(Clone, Copy)]
struct Peaks {
    position: u64,
    /// The largest error in ULP.
    error: f64,
    /// Four relative errors: how far the seeds are below their true values; how far above; the largest error of a
    /// result; and that again if the block surely has a result that is not faithful, or else zero.
    relative: [f64; 4],
}

/// Whether every input of an octave can be tried, in whole groups.
pub(crate) fn suits_blocks(model: &Model) -> bool {
    has_small_core(model) && 1 << model.layout.fraction_bits >= GROUP
}

/// The statistics of the inputs at `positions`, which are whole groups.
pub(super) fn scan(
    path: BlockPath<'_>,
    positions: Range<u64>,
    cancel: &Cancel,
) -> Result<ErrorStats, Cancelled> {
    let merge = |(stats, peaks): (ErrorStats, Vec<Peaks>), (more, others): (ErrorStats, Vec<Peaks>)| {
        (stats.merge(more), may_be_extreme(path.model, [peaks, others].concat()))
    };
    let (stats, peaks) = in_tasks(positions, cancel, |positions| task(path, positions), merge)?;
    let worst = peaks.iter().fold(0.0, |worst, block| larger(worst, block.error));
    let extremes =
        peaks.into_par_iter().map(|Peaks { position, error, relative: [.., relative, unfaithful] }| {
            cancel.check()?;
            let has_extreme_result = error >= worst - BLOCK_MARGIN || relative > 0.0 || unfaithful > 0.0;
            let found =
                if has_extreme_result { exactly(path.model, position).extremes() } else { ErrorStats::EMPTY };
            let mut block = Block::new(path);
            block.start(path.model.layout.input(position));
            Ok(ErrorStats { seed_residuals: hull(found.seed_residuals, block.seed_residuals()), ..found })
        });
    Ok(stats.merge(extremes.try_reduce(|| ErrorStats::EMPTY, |a, b| Ok(a.merge(b)))?))
}

/// Returns the counts and the sum, and the blocks that may hold the extremes.
fn task(path: BlockPath<'_>, positions: Range<u64>) -> (ErrorStats, Vec<Peaks>) {
    let (model, mut stats) =
        (path.model, ErrorStats { inputs: positions.end - positions.start, ..ErrorStats::EMPTY });
    let (mut peaks, mut previous, mut refusals) =
        (Vec::with_capacity(stats.inputs as usize / LANES), None, 0);
    for group in positions.clone().step_by(GROUP) {
        let blocks =
            (refusals < MAX_REFUSALS).then(|| path.measure_by_hand(group)).flatten().unwrap_or_else(|| {
                refusals += 1;
                path.measure(group, 0.5)
            });
        for (block, position) in blocks.iter().zip((group..).step_by(LANES)) {
            stats.error_sum.add(block.error_sum);
            stats.not_correctly_rounded +=
                block.above_limit.unwrap_or_else(|| exactly(model, position).not_correctly_rounded);
            let follows = |previous| model.layout.function.are_in_order(previous, block.ends.0 as u64);
            stats.monotonic &=
                previous.replace(block.ends.1 as u64).is_none_or(follows) && !block.is_out_of_order;
            let unfaithful = if block.max_error > 1.0 + BLOCK_MARGIN { block.relative_error } else { 0.0 };
            let [below, above] = block.seed_errors;
            let relative = [below, above, block.relative_error, unfaithful];
            peaks.push(Peaks { position, error: block.max_error, relative });
        }
        // Most groups are faithful, so only the others are measured against the limit of 1 ULP.
        if blocks.iter().any(|block| block.max_error >= 1.0 - BLOCK_MARGIN) {
            for (block, position) in path.measure(group, 1.0).iter().zip((group..).step_by(LANES)) {
                let is_clear = (block.max_error - 1.0).abs() > 2.0 * BLOCK_MARGIN;
                stats.not_faithful += block.above_limit.filter(|_| is_clear).unwrap_or_else(|| {
                    let exact = exactly(model, position);
                    stats.unfaithful_error = larger(stats.unfaithful_error, exact.unfaithful_error);
                    exact.not_faithful
                });
            }
        }
    }
    stats.check_successor(model, model.layout.input(positions.end - 1), previous.expect("a task has blocks"));
    (stats, may_be_extreme(model, peaks))
}

/// Keeps the blocks that have a peak within its margin of the highest peak of that kind. In the blocks that stay,
/// a result's relative error becomes zero if it is not such a peak.
fn may_be_extreme(model: &Model, mut blocks: Vec<Peaks>) -> Vec<Peaks> {
    let p = model.layout.fraction_bits;
    let (error, highest) = blocks.iter().fold((f64::MIN, [f64::MIN; 4]), |(error, highest), block| {
        (larger(error, block.error), std::array::from_fn(|kind| larger(highest[kind], block.relative[kind])))
    });
    // A relative peak is divided by the true value in the middle of its block. That differs from the true value of
    // the peak's own input by a share of at most 2^(7-p), and so two peaks can swap places within 2^(9-p).
    let [below, above, relative, unfaithful] =
        highest.map(|peak| peak - peak.abs() * lsb(p - 9) - BLOCK_MARGIN * lsb(p - 1));
    blocks.retain_mut(|Peaks { error: own, relative: peaks, .. }| {
        peaks[2] = if peaks[2] >= relative { peaks[2] } else { 0.0 };
        peaks[3] = if peaks[3] >= unfaithful { peaks[3] } else { 0.0 };
        *own >= error - BLOCK_MARGIN || peaks[0] >= below || peaks[1] >= above || peaks[2] + peaks[3] > 0.0
    });
    blocks
}

/// The exact statistics of the block at `position`.
fn exactly(model: &Model, position: u64) -> ErrorStats {
    ErrorStats::of_core(
        model,
        (position..position + LANES as u64).map(|position| model.layout.input(position)),
    )
}
