//! The error across the inputs, for plotting.

use std::ops::Range;

use pulp::Arch;
use rayon::prelude::*;

use super::errors::{errors, fold};
use crate::arithmetic::instructions::vectorised;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{larger, smaller};
use crate::function::{Stretch, relative_error};
use crate::model::{Block, BlockPath, LANE_BITS, LANES, Model};
use crate::proof::{Inputs, Survey, one_by_one, sample, splitmix64};

/// log2 of the bins in each octave of [1,4). More octaves share as many.
const BIN_BITS: u32 = 8;
/// The samples in each bin that has too many inputs to try, besides its two ends.
const SAMPLES_PER_BIN: u64 = 1024;

/// The least and the greatest signed errors over a stretch of inputs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfileBin {
    /// The first input.
    pub from: f64,
    /// The input after the last.
    pub to: f64,
    /// Of seed·sqrt(x) − 1. Unless the core rounds, it is from the proven bound. A direct table's seed is its result.
    pub seed: (f64, f64),
    /// Of the result less the true value, in ULP.
    pub result: (f64, f64),
}

const NOTHING: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

fn widen(range: &mut (f64, f64), (least, most): (f64, f64)) {
    *range = (range.0.min(least), range.1.max(most));
}

/// See [`Unit::error_profile`](crate::Unit::error_profile).
pub(crate) fn profile(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
    match inputs.are_all_of_core(model) {
        true => of_core(model, cancel),
        false => by_octaves(model, inputs, cancel),
    }
}

fn by_octaves(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
    let (survey, stretches) =
        (Survey::new(model, cancel)?, model.formats.stretches(inputs.patterns(&model.design)));
    let can_try_all = inputs.can_try_all(&model.design);
    let bin_bits = ((2 << BIN_BITS) / stretches.len().max(1)).max(1).ilog2();
    let bins = Vec::from_iter(stretches.iter().flat_map(|stretch| stretch.cells(bin_bits)));
    let bins = bins.into_par_iter().map(|bin| {
        cancel.check()?;
        let Stretch { octave, first, last } = bin;
        let ledger = if can_try_all || bin.count() <= SAMPLES_PER_BIN {
            survey.ledger(bin, 0, cancel)?
        } else {
            let dice = (0..SAMPLES_PER_BIN).map(|number| splitmix64(first + octave.offset, number));
            one_by_one(model, dice.chain([0, last - first]).map(|dice| sample(bin, dice)), 0)
        };
        let last_place = model.formats.input.to_f64(first + octave.offset) / first as f64;
        let (from, to) = (first as f64 * last_place, smaller((last as f64 + 1.0) * last_place, f64::MAX));
        Ok(ProfileBin {
            from,
            to,
            seed: survey.seed_errors(bin).unwrap_or(ledger.relative_errors),
            result: ledger.errors,
        })
    });
    bins.collect()
}

fn of_core(model: &Model, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
    let (p, path) = (model.datapath.fraction_bits, BlockPath::new(model, Arch::new()));
    let can_try_all = Inputs::default().can_try_all(&model.design);
    let size_bits = p.saturating_sub(BIN_BITS);
    let bins = (0..2u64 << (p - size_bits)).into_par_iter().map(|bin| {
        cancel.check()?;
        let (start, end) = (bin << size_bits, (bin + 1) << size_bits);
        let (residuals, result) = if !can_try_all {
            let samples =
                (0..SAMPLES_PER_BIN).map(|sample| start + (splitmix64(bin, sample) >> (64 - size_bits)));
            extremes(model, samples.chain([start, end - 1]))
        } else if size_bits >= LANE_BITS {
            vectorised!(path.arch, extremes_by_blocks(path, start..end))
        } else {
            extremes(model, start..end)
        };
        let value = |position: u64| if position == 2 << p { 4.0 } else { model.input(position).value(p) };
        let seed = (relative_error(residuals.0), relative_error(residuals.1));
        Ok(ProfileBin { from: value(start), to: value(end), seed, result })
    });
    bins.collect()
}

/// The ranges of the seed's residual and of the result's error.
fn extremes(model: &Model, positions: impl Iterator<Item = u64>) -> ((f64, f64), (f64, f64)) {
    let (mut residuals, mut errors) = (NOTHING, NOTHING);
    for input in positions.map(|position| model.input(position)) {
        let residual = model.seed_residual(input, model.seed(input));
        let error = model.signed_ulp(input, model.result(input));
        widen(&mut residuals, (residual, residual));
        widen(&mut errors, (error, error));
    }
    (residuals, errors)
}

#[inline(always)]
fn extremes_by_blocks(path: BlockPath<'_>, positions: Range<u64>) -> ((f64, f64), (f64, f64)) {
    let (mut residuals, mut results, mut block) = (NOTHING, NOTHING, Block::new(path));
    for position in positions.step_by(LANES) {
        block.start(path.model.input(position));
        widen(&mut residuals, block.seed_residuals());
        block.finish();
        let errors = errors(&block, path.model.datapath.fraction_bits + 1);
        widen(&mut results, (fold(&errors, |v| v, smaller), fold(&errors, |v| v, larger)));
    }
    (residuals, results)
}
