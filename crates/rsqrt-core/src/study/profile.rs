//! Measures the error in bins across the inputs, for plotting.

use std::ops::Range;

use pulp::Arch;
use rayon::prelude::*;

use super::errors::{errors, fold};
use crate::arithmetic::instructions::vectorised;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{EMPTY_INTERVAL, hull, larger, smaller};
use crate::function::InputInterval;
use crate::model::{Block, BlockPath, LANE_BITS, LANES, Model};
use crate::proof::{Inputs, RunScan, one_by_one, sample, splitmix64};

/// log2 of the number of bins in each octave of [1,4). A range with more octaves has about the same total, but at least
/// one bin for each octave.
const BIN_BITS: u32 = 8;
/// The number of random samples in a bin that has too many inputs to try. The two ends of the bin are also tried.
const SAMPLES_PER_BIN: u64 = 1024;

/// The least and the greatest signed errors over some consecutive inputs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfileBin {
    /// The first input.
    pub from: f64,
    /// The input after the last.
    pub to: f64,
    /// The relative errors of the seed. They are measured if the core rounds the result and the profile covers all of
    /// [1,4). Otherwise they come from the proven bound. The seed of a direct table or a recurrence is its result.
    pub seed: (f64, f64),
    /// The errors of the result, in ULP.
    pub result: (f64, f64),
}

/// See [`Unit::error_profile`](crate::Unit::error_profile).
pub(crate) fn profile(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
    match inputs.are_all_of_core(model) {
        true => of_core(model, cancel),
        false => by_octaves(model, inputs, cancel),
    }
}

/// The profile over the unit's own inputs, for any formats and any range.
fn by_octaves(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
    let (scan, intervals) =
        (RunScan::new(model, cancel)?, model.formats.intervals(inputs.patterns(&model.design)));
    let can_try_all = inputs.can_try_all(&model.design);
    let bin_bits = ((2 << BIN_BITS) / intervals.len().max(1)).max(1).ilog2();
    let bins = Vec::from_iter(intervals.iter().flat_map(|interval| interval.cells(bin_bits)));
    let bins = bins.into_par_iter().map(|bin| {
        cancel.check()?;
        let InputInterval { octave, first, last } = bin;
        let stats = if can_try_all || bin.count() <= SAMPLES_PER_BIN {
            scan.stats(bin, 0, cancel)?
        } else {
            let random = (0..SAMPLES_PER_BIN).map(|number| splitmix64(first + octave.offset, number));
            one_by_one(model, random.chain([0, last - first]).map(|random| sample(bin, random)), 0)
        };
        // The magnitude of the most negative integer has the bit pattern of that integer.
        let last_place = model.formats.input.to_f64(first + octave.offset).abs() / first as f64;
        let (from, to) = (first as f64 * last_place, smaller((last as f64 + 1.0) * last_place, f64::MAX));
        Ok(ProfileBin {
            from,
            to,
            seed: scan.seed_errors(bin).unwrap_or(stats.relative_errors),
            result: stats.errors,
        })
    });
    bins.collect()
}

/// The profile over all the reduced inputs, for a core that rounds the result itself.
fn of_core(model: &Model, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
    let (p, path) = (model.layout.fraction_bits, BlockPath::new(model, Arch::new()));
    let can_try_all = Inputs::default().can_try_all(&model.design);
    let size_bits = p.saturating_sub(BIN_BITS);
    let bins = (0..model.layout.input_count() >> size_bits).into_par_iter().map(|bin| {
        cancel.check()?;
        let (start, end) = (bin << size_bits, (bin + 1) << size_bits);
        let (residuals, result) = if !can_try_all {
            let samples =
                (0..SAMPLES_PER_BIN).map(|sample| start + (splitmix64(bin, sample) >> (64 - size_bits)));
            extremes(model, samples.chain([start, end - 1]))
        } else if size_bits >= LANE_BITS {
            vectorised!(path.plan.arch, extremes_by_blocks(path, start..end))
        } else {
            extremes(model, start..end)
        };
        let value =
            |position: u64| if position == 2 << p { 4.0 } else { model.layout.input(position).value(p) };
        let seed = <[f64; 2]>::from(residuals).map(|it| model.layout.function.relative_error(it)).into();
        Ok(ProfileBin { from: value(start), to: value(end), seed, result })
    });
    bins.collect()
}

/// The ranges of the seed's residual and of the result's error.
fn extremes(model: &Model, positions: impl Iterator<Item = u64>) -> ((f64, f64), (f64, f64)) {
    let (mut residuals, mut errors) = (EMPTY_INTERVAL, EMPTY_INTERVAL);
    for input in positions.map(|position| model.layout.input(position)) {
        let residual = model.layout.residual(input, model.seed(input));
        let error = model.layout.signed_ulp(input, model.result(input));
        residuals = hull(residuals, (residual, residual));
        errors = hull(errors, (error, error));
    }
    (residuals, errors)
}

#[inline(always)]
fn extremes_by_blocks(path: BlockPath<'_>, positions: Range<u64>) -> ((f64, f64), (f64, f64)) {
    let (mut residuals, mut results, mut block) = (EMPTY_INTERVAL, EMPTY_INTERVAL, Block::new(path));
    for position in positions.step_by(LANES) {
        block.start(path.model.layout.input(position));
        residuals = hull(residuals, block.seed_residuals());
        block.finish();
        let errors = errors(&block, path.model.layout.fraction_bits + 1);
        results = hull(results, (fold(&errors, |v| v, smaller), fold(&errors, |v| v, larger)));
    }
    (residuals, results)
}
