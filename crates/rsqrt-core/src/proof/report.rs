//! The report on a unit's accuracy, and what it proves.

use std::ops::Range;

use pulp::Arch;

use super::inputs::{InputRange, Inputs, Selection, can_try_all, in_tasks};
use super::scan::{scan, suits_blocks};
use super::tally::{SUM_SCALE, Tally};
use crate::bound::bound_ulp;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::lsb;
use crate::function::relative_error;
use crate::model::{BlockPath, Model};

/// The errors of a unit over some inputs. An ULP is 2^−(p+1) of a result in (½,1].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// Where the inputs lie. Only [`InputRange::Both`] stands for the whole format.
    pub range: InputRange,
    /// Whether every input of the range was tried, rather than samples.
    pub exhaustive: bool,
    /// The number of inputs tried.
    pub inputs: u64,
    /// The largest error.
    pub max_ulp: f64,
    /// The mean magnitude of the errors, good to 10^−7.
    pub mean_ulp: f64,
    /// The bit pattern of the least input in [1,4) that has the largest error.
    pub worst_input: u64,
    /// The exact number of results that are off by 1 ULP or more.
    pub not_faithful: u64,
    /// The exact number of results that are off by more than ½ ULP.
    pub not_correctly_rounded: u64,
    /// Whether no input tried is followed by one with a larger result.
    pub monotonic: bool,
    /// −log2 of the seed's largest relative error.
    pub seed_accuracy_bits: f64,
    /// For `f64`: [`Unit::bound_ulp`](crate::Unit::bound_ulp), which holds for the inputs that were not tried as well.
    pub bound_ulp: Option<f64>,
}

/// An accuracy to reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// Every error below 1 ULP.
    Faithful,
    /// Every result the nearest value of the format.
    Correct,
    /// No error above this many ULP.
    MaxUlp(f64),
}

impl Target {
    pub(crate) fn limit_ulp(self) -> f64 {
        match self {
            Self::Faithful => 1.0,
            Self::Correct => 0.5,
            Self::MaxUlp(limit) => limit,
        }
    }

    /// Whether errors of at most `bound_ulp` meet it. No result is ever off by exactly ½ ULP.
    pub(crate) fn allows(self, bound_ulp: f64) -> bool {
        bound_ulp < self.limit_ulp() || (bound_ulp == self.limit_ulp() && self != Self::Faithful)
    }
}

impl Accuracy {
    /// Whether this report proves `target` for its range. Samples alone prove nothing.
    pub fn proves(&self, target: Target) -> bool {
        let measured = match target {
            Target::Faithful => self.not_faithful == 0,
            Target::Correct => self.not_correctly_rounded == 0,
            Target::MaxUlp(limit) => self.max_ulp <= limit,
        };
        measured && (self.exhaustive || self.bound_ulp.is_some_and(|bound| target.allows(bound)))
    }
}

/// See [`Unit::measure`](crate::Unit::measure).
pub(crate) fn measure(model: &Model, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
    let (selection, format) = (inputs.of(model), model.design.format());
    let mut tally = if selection.samples.is_none() && suits_blocks(model) {
        scan(BlockPath::new(model, Arch::new()), selection.positions.clone(), cancel)?
    } else {
        let task = |numbers: Range<u64>| Tally::of(model, numbers.map(|number| selection.input(number)));
        in_tasks(0..selection.count(), cancel, task, Tally::merge)?
    };
    if !can_try_all(model) {
        tally = tally.merge(tally_cell_edges(model, &selection, cancel)?);
    }
    let (least, most) = tally.seed_residuals;
    let seed_error = relative_error(most).max(-relative_error(least));
    Ok(Accuracy {
        range: inputs.range,
        exhaustive: selection.samples.is_none(),
        inputs: tally.inputs,
        max_ulp: tally.max_ulp,
        // The sum is rounded, which could lift the mean of a lone sample above the maximum.
        mean_ulp: tally.max_ulp.min(tally.error_sum as f64 / SUM_SCALE / tally.inputs as f64),
        worst_input: format
            .pack((1 << format.fraction_bits()) + tally.worst.fraction, tally.worst.odd.into()),
        not_faithful: tally.not_faithful,
        not_correctly_rounded: tally.not_correctly_rounded,
        monotonic: tally.monotonic,
        // A lone sample's seed can be exact, and a report has no room for infinity.
        seed_accuracy_bits: 0.0 - seed_error.max(lsb(64)).log2(),
        bound_ulp: (!can_try_all(model)).then(|| bound_ulp(model, cancel)).transpose()?,
    })
}

/// The most that any result can be off by: the largest error, or the bound if inputs are too many.
pub(crate) fn worst_case_ulp(model: &Model) -> f64 {
    Cancel::never(|cancel| match can_try_all(model) {
        true => Ok(measure(model, &Inputs::default(), cancel)?.max_ulp),
        false => bound_ulp(model, cancel),
    })
}

fn tally_cell_edges(model: &Model, selection: &Selection, cancel: &Cancel) -> Result<Tally, Cancelled> {
    let bits = model.datapath.cell_bits();
    let edges = |cell: u64| [cell << bits, ((cell + 1) << bits) - 1].map(|position| model.input(position));
    let cells = selection.positions.start >> bits..selection.positions.end >> bits;
    in_tasks(cells, cancel, |cells| Tally::of(model, cells.flat_map(edges)), Tally::merge)
}
