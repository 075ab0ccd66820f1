//! How accurate a unit is: measured over its inputs, and bounded where they are too many.

mod block;
mod bound;
mod convergence;
pub(crate) mod envelope;
mod inputs;
mod interval;
mod kernel;
mod profile;
mod scan;
pub(crate) mod screen;
mod shortcut;
mod tally;
#[cfg(test)]
mod tests;
mod vector;
mod walk;

use pulp::Arch;

pub use convergence::{Convergence, ConvergenceTest, IterationError};
pub use inputs::{InputRange, Inputs};
pub(crate) use interval::ErrorInterval;
pub use profile::ProfileBin;

use self::inputs::{Selection, in_tasks};
use self::tally::{SUM_SCALE, Tally};
use crate::cancel::{Cancel, Cancelled};
use crate::datapath::lanes::BlockPath;
use crate::design::Format;
use crate::exact::{lsb, relative_error};
use crate::format::Reduced;
use crate::unit::Unit;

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
    /// For `f64`: [`Unit::bound_ulp`], which holds for the inputs that were not tried as well.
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

impl Unit {
    /// The accuracy over every input; for `f64`, over samples and with a bound.
    pub fn accuracy(&self) -> Accuracy {
        Cancel::never(|cancel| self.measure(&Inputs::default(), cancel))
    }

    /// The accuracy over `inputs`, on the current rayon pool. For `f64` the first and last input
    /// of every stored word are tried too. The instruction set and thread count change nothing.
    pub fn measure(&self, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
        let format = self.design().format();
        let selection = inputs.of(format);
        let mut tally = if selection.suits_blocks() {
            self.tally_blocks(&selection, Arch::new(), cancel)?
        } else {
            self.tally_plainly(&selection, cancel)?
        };
        if format == Format::F64 {
            tally = tally.merge(self.tally_cell_edges(&selection, cancel)?);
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
            worst_input: format.encode(tally.worst),
            not_faithful: tally.not_faithful,
            not_correctly_rounded: tally.not_correctly_rounded,
            monotonic: tally.monotonic,
            // A lone sample's seed can be exact, and a report has no room for infinity.
            seed_accuracy_bits: 0.0 - seed_error.max(lsb(64)).log2(),
            bound_ulp: (format == Format::F64).then(|| self.bound_ulp_until(cancel)).transpose()?,
        })
    }

    /// The most that any result can be off by: the bound for `f64`, else the largest error.
    pub(crate) fn worst_case_ulp(&self) -> f64 {
        match self.design().format() {
            Format::F64 => self.bound_ulp(),
            Format::F16 | Format::Bf16 | Format::F32 => self.accuracy().max_ulp,
        }
    }

    fn tally_blocks(&self, selection: &Selection, arch: Arch, cancel: &Cancel) -> Result<Tally, Cancelled> {
        let path = BlockPath::new(self, arch);
        in_tasks(selection.positions.clone(), cancel, |positions| scan::scan(path, positions), Tally::merge)
    }

    fn tally_plainly(&self, selection: &Selection, cancel: &Cancel) -> Result<Tally, Cancelled> {
        in_tasks(
            0..selection.count(),
            cancel,
            |numbers| Tally::of(self, numbers.map(|number| selection.input(number))),
            Tally::merge,
        )
    }

    fn tally_cell_edges(&self, selection: &Selection, cancel: &Cancel) -> Result<Tally, Cancelled> {
        let (bits, p) = (self.seeder.cell_bits(), self.seeder.fraction_bits);
        let edges = move |cell: u64| {
            [cell << bits, ((cell + 1) << bits) - 1].map(|position| Reduced::at(position, p))
        };
        let cells = selection.positions.start >> bits..selection.positions.end >> bits;
        in_tasks(cells, cancel, |cells| Tally::of(self, cells.flat_map(edges)), Tally::merge)
    }
}
