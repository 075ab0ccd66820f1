//! Choosing how a unit is measured, and making the report.

use std::ops::Range;

use pulp::Arch;

use super::block_scan::{scan, suits_blocks};
use super::inputs::{CoreInputs, Inputs, has_small_core, in_tasks};
use super::report::Accuracy;
use super::run_scan::RunScan;
use super::samples;
use super::stats::ErrorStats;
use crate::bound::{bound_relative, bound_ulp, digit_bounds};
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::lsb;
use crate::model::{BlockPath, Datapath, Model};

/// What trying some inputs has shown.
struct Measured {
    stats: ErrorStats,
    is_exhaustive: bool,
    /// The least and the greatest relative error of the seed.
    seed_errors: (f64, f64),
}

/// See [`Unit::measure`](crate::Unit::measure).
pub(crate) fn measure(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
    let has_bound = !has_small_core(model) || model.digits().is_some();
    let bound_ulp = has_bound.then(|| bound(model, inputs, cancel)).transpose()?;
    let Measured { stats, is_exhaustive, seed_errors } = if inputs.suit_core(model) {
        of_core(model, inputs, cancel)
    } else {
        by_runs(model, inputs, cancel)
    }?;
    let stats = with_signs(model, inputs, stats, is_exhaustive);
    let relative_bound = bound_ulp.filter(|&ulp| ulp >= 1.0).map(|_| {
        let intervals = model.formats.distinct_intervals(inputs.patterns(&model.design));
        match model.digits() {
            Some(steps) => Ok(digit_bounds(steps, &intervals).1),
            None => bound_relative(model, inputs.result_bound(model).as_ref(), &intervals, cancel),
        }
    });
    let relative_bound = relative_bound.transpose()?;
    Ok(Accuracy {
        range: inputs.range,
        exhaustive: is_exhaustive,
        inputs: stats.inputs,
        saturated: stats.saturated,
        max_ulp: stats.max_ulp(),
        // The sum is rounded, which could lift the mean of a lone sample above the maximum.
        mean_ulp: (stats.error_sum.in_ulp() / stats.inputs.max(1) as f64).min(stats.max_ulp()),
        worst_input: if stats.inputs == 0 { 0 } else { stats.worst },
        not_faithful: stats.not_faithful,
        not_correctly_rounded: stats.not_correctly_rounded,
        accurate_bits: (stats.not_faithful > 0).then(|| in_bits(stats.unfaithful_error)),
        relative_bits: in_bits(stats.plain_relative_error()),
        monotonic: stats.monotonic,
        seed_accuracy_bits: in_bits(seed_errors.1.max(-seed_errors.0)),
        bound_ulp,
        bound_bits: relative_bound.map(in_bits),
        unfaithful_errors: [stats.unfaithful_error, relative_bound.unwrap_or(0.0)],
    })
}

/// Turns the statistics of magnitudes into those of signed inputs.
///
/// Where the sign passes to a fixed-point output, the magnitudes were judged as negative inputs. A positive result saturates one
/// place sooner. That can only lessen its error in ULP, but it adds to the saturation.
fn with_signs(model: &Model, inputs: &Inputs, stats: ErrorStats, is_exhaustive: bool) -> ErrorStats {
    let (formats, output) = (&model.formats, model.formats.output);
    if !formats.passes_sign() || output.is_float() || stats.inputs == 0 {
        return stats;
    }
    let error_of = |input| model.outcome(input, model.evaluate(input)).error.map(|error| error.ulp);
    let negative = formats.input.negated(stats.worst);
    let worst = if error_of(negative) > error_of(stats.worst) { negative } else { stats.worst };
    let (octave, m) = formats.with_largest_value(inputs.patterns(&model.design));
    if !is_exhaustive || !formats.saturated_mantissas(&octave).contains(&m.into()) {
        return ErrorStats { worst, ..stats };
    }
    let (error, value) = octave.truth.error(output.largest(), m);
    let saturated_error = stats.saturated_error.max(-error / value);
    ErrorStats { worst, saturated: inputs.saturation(&model.design).saturated, saturated_error, ..stats }
}

/// A proven bound on the error of every result among `inputs`, in ULP. In a direct table, it is the largest error.
pub(crate) fn bound(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<f64, Cancelled> {
    let patterns = inputs.patterns(&model.design);
    match &model.datapath {
        Datapath::Core(_) => bound_ulp(model, inputs.result_bound(model).as_ref(), cancel),
        Datapath::Raw(_) => RunScan::new(model, cancel)?.max_ulp(patterns, cancel),
        Datapath::Digits(steps) => Ok(digit_bounds(&**steps, &model.formats.distinct_intervals(patterns)).0),
    }
}

/// The most that a result among `inputs` can be off by: the largest error, or the bound if the inputs are too many.
pub(crate) fn worst_case_ulp(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<f64, Cancelled> {
    match inputs.can_try_all(&model.design) {
        true if inputs.suit_core(model) => Ok(of_core(model, inputs, cancel)?.stats.max_ulp()),
        true => RunScan::new(model, cancel)?.max_ulp(inputs.patterns(&model.design), cancel),
        false => bound(model, inputs, cancel),
    }
}

/// How far a unit misses, for choosing the nearest of several. It is [`worst_case_ulp`], or where that would take long the
/// largest error of some samples.
pub(crate) fn miss_in_ulp(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<f64, Cancelled> {
    const SAMPLES: u64 = 1 << 16;
    let design = &model.design;
    if !inputs.take_long_to_try(design) {
        return worst_case_ulp(model, inputs, cancel);
    }
    Ok(samples::random(model, inputs.patterns(design), (SAMPLES, Inputs::DEFAULT_SEED), cancel)?.max_ulp())
}

/// For a core that sees all of an input and rounds the result. The core's errors are then the unit's.
fn of_core(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Measured, Cancelled> {
    let chosen = inputs.of_core(model);
    let mut stats = if chosen.samples.is_none() && suits_blocks(model) {
        scan(BlockPath::new(model, Arch::new()), chosen.positions.clone(), cancel)?
    } else {
        let task =
            |numbers: Range<u64>| ErrorStats::of_core(model, numbers.map(|number| chosen.input(number)));
        in_tasks(0..chosen.count(), cancel, task, ErrorStats::merge)?
    };
    if !inputs.can_try_all(&model.design) {
        stats = stats.merge(of_cell_edges(model, &chosen, cancel)?);
    }
    let seed_errors =
        <[f64; 2]>::from(stats.seed_residuals).map(|it| model.layout.function.relative_error(it));
    Ok(Measured { stats, is_exhaustive: chosen.samples.is_none(), seed_errors: seed_errors.into() })
}

/// Tries the first and the last input of each cell, where the errors are often largest.
fn of_cell_edges(model: &Model, chosen: &CoreInputs, cancel: &Cancel) -> Result<ErrorStats, Cancelled> {
    let bits = model.layout.cell_bits();
    let edges =
        |cell: u64| [cell << bits, ((cell + 1) << bits) - 1].map(|position| model.layout.input(position));
    let cells = chosen.positions.start >> bits..chosen.positions.end >> bits;
    in_tasks(cells, cancel, |cells| ErrorStats::of_core(model, cells.flat_map(edges)), ErrorStats::merge)
}

fn by_runs(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Measured, Cancelled> {
    let (scan, patterns) = (RunScan::new(model, cancel)?, inputs.patterns(&model.design));
    let samples = inputs.samples(inputs.can_try_all(&model.design)).filter(|_| !patterns.is_empty());
    let mut stats = match samples {
        Some(samples) => samples::random(model, patterns.clone(), samples, cancel)?,
        None => scan.all(patterns.clone(), cancel)?,
    };
    if !inputs.can_try_all(&model.design) {
        stats = stats.merge(samples::cell_edges(model, patterns, cancel)?);
    }
    let seed_errors = scan.all_seed_errors().unwrap_or(stats.relative_errors);
    Ok(Measured { stats, is_exhaustive: samples.is_none(), seed_errors })
}

/// -log2 of a relative error, and at most 64. The error of a lone sample can be zero, and JSON has no infinity.
fn in_bits(relative_error: f64) -> f64 {
    0.0 - relative_error.max(lsb(64)).log2()
}
