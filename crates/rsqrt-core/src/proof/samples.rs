//! Samples of the inputs, for any pair of formats.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::inputs::splitmix64;
use super::runs::plain_stats;
use super::stats::ErrorStats;
use crate::cancel::{Cancel, Cancelled};
use crate::function::InputInterval;
use crate::model::Model;

/// The inputs that one thread takes at a time.
const PER_TASK: u64 = 1 << 13;

/// Tries `count` random inputs among `patterns`. Each octave is as likely as another. Otherwise the small inputs,
/// whose errors are the largest, would never come up.
pub(super) fn random(
    model: &Model,
    patterns: RangeInclusive<u64>,
    (count, seed): (u64, u64),
    cancel: &Cancel,
) -> Result<ErrorStats, Cancelled> {
    let (end, intervals) = (*patterns.end(), model.formats.intervals(patterns));
    let input = |number: u64| {
        let interval = intervals[(splitmix64(seed, 2 * number) % intervals.len() as u64) as usize];
        sample(interval, splitmix64(seed, 2 * number + 1))
    };
    in_order(count, cancel, |numbers| one_by_one(model, numbers.map(input), end))
}

/// Tries the first and the last input of each cell. It starts at the largest results that are not all saturated, and
/// stops after two octaves that have an input in every cell.
pub(super) fn cell_edges(
    model: &Model,
    patterns: RangeInclusive<u64>,
    cancel: &Cancel,
) -> Result<ErrorStats, Cancelled> {
    let (end, index_bits) = (*patterns.end(), model.layout.index_bits);
    let (mut all, mut octaves_left) = (ErrorStats::EMPTY, 2);
    let intervals = model.formats.distinct_intervals(patterns);
    for interval in intervals.into_iter().filter(|interval| !interval.octave.is_saturated()) {
        let bits = index_bits.min(interval.octave.bits);
        let edges = |index: u64| {
            interval.cell(index, bits).into_iter().flat_map(|cell| {
                let ends = [cell.first, cell.last].into_iter().take(cell.count().min(2) as usize);
                ends.map(move |m| InputInterval { first: m, last: m, ..cell })
            })
        };
        all = all.merge(in_order(1 << bits, cancel, |cells| one_by_one(model, cells.flat_map(edges), end))?);
        octaves_left -= u32::from(bits == index_bits);
        if octaves_left == 0 {
            break;
        }
    }
    Ok(all)
}

/// The one input of `interval` that the random number `dice` picks.
pub(crate) fn sample(interval: InputInterval, dice: u64) -> InputInterval {
    let m = interval.first + dice % interval.count();
    InputInterval { first: m, last: m, ..interval }
}

/// The statistics of `inputs`, each of which is an interval of one input. `end` is as in
/// [`Runs::finish`](super::Runs::finish).
pub(crate) fn one_by_one(model: &Model, inputs: impl Iterator<Item = InputInterval>, end: u64) -> ErrorStats {
    inputs.map(|input| plain_stats(model, input, end)).fold(ErrorStats::EMPTY, ErrorStats::merge)
}

/// Runs tasks on the current rayon pool, and merges their statistics in a fixed order.
fn in_order(
    count: u64,
    cancel: &Cancel,
    task: impl Fn(Range<u64>) -> ErrorStats + Sync,
) -> Result<ErrorStats, Cancelled> {
    let tasks = (0..count.div_ceil(PER_TASK)).into_par_iter().map(|number| {
        cancel.check()?;
        Ok(task(number * PER_TASK..count.min((number + 1) * PER_TASK)))
    });
    Ok(tasks.collect::<Result<Vec<_>, _>>()?.into_iter().fold(ErrorStats::EMPTY, ErrorStats::merge))
}
