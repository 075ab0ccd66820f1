//! Choosing how a unit is measured.

use std::ops::Range;

use pulp::Arch;

use super::inputs::{Inputs, Selection, has_small_core, in_tasks};
use super::report::Accuracy;
use super::samples;
use super::scan::{scan, suits_blocks};
use super::survey::Survey;
use super::tally::{SUM_SCALE, Tally};
use crate::bound::{bound_relative, bound_ulp};
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::lsb;
use crate::function::relative_error;
use crate::model::{BlockPath, Model};

/// See [`Unit::measure`](crate::Unit::measure).
pub(crate) fn measure(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
    let bound_ulp = (!has_small_core(model)).then(|| bound(model, inputs, cancel)).transpose()?;
    let found = if inputs.suit_core(model) {
        of_core(model, inputs, cancel)
    } else {
        by_octaves(model, inputs, cancel)
    }?;
    let relative = bound_ulp.filter(|&ulp| ulp >= 1.0).map(|_| {
        let stretches = model.formats.telling_stretches(inputs.patterns(&model.design));
        bound_relative(model, inputs.outlook(model).as_ref(), &stretches, cancel)
    });
    let relative = relative.transpose()?;
    Ok(Accuracy {
        bound_ulp,
        bound_bits: relative.map(in_bits),
        unfaithful_errors: [found.unfaithful_errors[0], relative.unwrap_or(0.0)],
        // The sum is rounded, which could lift the mean of a lone sample above the maximum.
        mean_ulp: found.mean_ulp.min(found.max_ulp),
        ..found
    })
}

/// No result among `inputs` is off by more ULP.
pub(crate) fn bound(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<f64, Cancelled> {
    match model.design.normalize() {
        true => bound_ulp(model, inputs.outlook(model).as_ref(), cancel),
        false => Survey::new(model, cancel)?.max_ulp(inputs.patterns(&model.design), cancel),
    }
}

/// The most that a result among `inputs` can be off by: the largest error, or the bound if they are too many.
pub(crate) fn worst_case_ulp(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<f64, Cancelled> {
    match inputs.can_try_all(&model.design) {
        true if inputs.suit_core(model) => Ok(of_core(model, inputs, cancel)?.max_ulp),
        true => Survey::new(model, cancel)?.max_ulp(inputs.patterns(&model.design), cancel),
        false => bound(model, inputs, cancel),
    }
}

/// Where the core sees all of an input and rounds the result, and so has the unit's errors.
fn of_core(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
    let selection = inputs.of(model);
    let mut tally = if selection.samples.is_none() && suits_blocks(model) {
        scan(BlockPath::new(model, Arch::new()), selection.positions.clone(), cancel)?
    } else {
        let task = |numbers: Range<u64>| Tally::of(model, numbers.map(|number| selection.input(number)));
        in_tasks(0..selection.count(), cancel, task, Tally::merge)?
    };
    if !inputs.can_try_all(&model.design) {
        tally = tally.merge(tally_cell_edges(model, &selection, cancel)?);
    }
    let (least, most) = tally.seed_residuals;
    Ok(Accuracy {
        range: inputs.range,
        exhaustive: selection.samples.is_none(),
        inputs: tally.inputs,
        saturated: 0,
        max_ulp: tally.max_ulp,
        mean_ulp: tally.error_sum as f64 / SUM_SCALE / tally.inputs as f64,
        worst_input: model.formats.pattern_of(tally.worst),
        not_faithful: tally.not_faithful,
        not_correctly_rounded: tally.not_correctly_rounded,
        accurate_bits: (tally.not_faithful > 0).then(|| in_bits(tally.unfaithful_error)),
        relative_bits: in_bits(tally.relative_error),
        monotonic: tally.monotonic,
        seed_accuracy_bits: in_bits(relative_error(most).max(-relative_error(least))),
        bound_ulp: None,
        bound_bits: None,
        unfaithful_errors: [tally.unfaithful_error, 0.0],
    })
}

fn tally_cell_edges(model: &Model, selection: &Selection, cancel: &Cancel) -> Result<Tally, Cancelled> {
    let bits = model.datapath.cell_bits();
    let edges = |cell: u64| [cell << bits, ((cell + 1) << bits) - 1].map(|position| model.input(position));
    let cells = selection.positions.start >> bits..selection.positions.end >> bits;
    in_tasks(cells, cancel, |cells| Tally::of(model, cells.flat_map(edges)), Tally::merge)
}

fn by_octaves(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
    let (survey, patterns) = (Survey::new(model, cancel)?, inputs.patterns(&model.design));
    let samples = inputs.samples(inputs.can_try_all(&model.design)).filter(|_| !patterns.is_empty());
    let mut ledger = match samples {
        Some(samples) => samples::random(model, patterns.clone(), samples, cancel)?,
        None => survey.all(patterns.clone(), cancel)?,
    };
    if !inputs.can_try_all(&model.design) {
        ledger = ledger.merge(samples::cell_edges(model, patterns, cancel)?);
    }
    let (least, most) = survey.all_seed_errors().unwrap_or(ledger.relative_errors);
    Ok(Accuracy {
        range: inputs.range,
        exhaustive: samples.is_none(),
        inputs: ledger.inputs,
        saturated: ledger.saturated,
        max_ulp: ledger.max_ulp(),
        mean_ulp: ledger.error_sum / ledger.inputs.max(1) as f64,
        worst_input: if ledger.inputs == 0 { 0 } else { ledger.worst },
        not_faithful: ledger.not_faithful,
        not_correctly_rounded: ledger.not_correctly_rounded,
        accurate_bits: (ledger.not_faithful > 0).then(|| in_bits(ledger.unfaithful_error)),
        relative_bits: in_bits(ledger.plain_relative_error()),
        monotonic: ledger.monotonic,
        seed_accuracy_bits: in_bits(most.max(-least)),
        bound_ulp: None,
        bound_bits: None,
        unfaithful_errors: [ledger.unfaithful_error, 0.0],
    })
}

/// A lone sample's seed can be exact, and a report has no room for infinity.
fn in_bits(relative_error: f64) -> f64 {
    0.0 - relative_error.max(lsb(64)).log2()
}
