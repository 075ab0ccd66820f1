//! How many iterations each input needs: the paper's measure of a table.

use std::ops::Range;

use pulp::Arch;

use super::errors::{errors, fold};
use crate::arithmetic::instructions::vectorised;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{Fixed, larger, lsb, pow2};
use crate::function::Reduced;
use crate::model::{Block, BlockPath, LANES, Model, Stage};
use crate::proof::{DOUBT, Inputs, in_tasks, suits_blocks};

/// Errors are summed in units of 2^−90: integers add up the same in any order.
const SUM_SCALE: f64 = pow2(90);

/// When an input counts as converged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConvergenceTest {
    tolerance_bits: u32,
    max_iterations: u32,
}

impl ConvergenceTest {
    /// The tolerances that can be asked for, as powers of two.
    pub const TOLERANCES_LOG2: std::ops::RangeInclusive<i32> = -60..=-1;
    /// The caps on iterations that can be asked for.
    pub const MAX_ITERATIONS: std::ops::RangeInclusive<u32> = 1..=16;

    /// Converged means within 2^`tolerance_log2` of 1/sqrt(x), for x in [1,4), after at most
    /// `max_iterations`. None if either is out of its range.
    pub fn new(tolerance_log2: i32, max_iterations: u32) -> Option<Self> {
        (Self::TOLERANCES_LOG2.contains(&tolerance_log2) && Self::MAX_ITERATIONS.contains(&max_iterations))
            .then_some(Self { tolerance_bits: tolerance_log2.unsigned_abs(), max_iterations })
    }

    fn passes(&self, y: Fixed, x: Fixed) -> bool {
        y.cmp_distance(x, self.tolerance_bits).is_le()
    }
}

/// How the iteration closes in on the true value. The design's own `iterations` plays no part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The mean number of iterations of the inputs that converged; none if none did.
    pub mean_iterations: Option<f64>,
    /// The share of inputs that did not converge within the cap.
    pub diverged_fraction: f64,
    /// Entry i counts the inputs first within the tolerance after iteration i+1.
    pub histogram: Vec<u64>,
    /// Entry i describes all inputs after iteration i+1.
    pub errors: Vec<IterationError>,
}

/// |y − 1/sqrt(x)| after one iteration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IterationError {
    /// The mean over the inputs.
    pub mean: f64,
    /// The largest.
    pub max: f64,
}

/// The totals for one iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Totals {
    /// The inputs that have been within the tolerance, now or earlier.
    pub converged: u64,
    pub error_sum: u128,
    pub max_error: f64,
}

impl Totals {
    fn add(&mut self, converged: u64, error_sum: u128, max_error: f64) {
        self.converged += converged;
        self.error_sum += error_sum;
        self.max_error = self.max_error.max(max_error);
    }
}

/// See [`Unit::convergence`](crate::Unit::convergence).
pub(crate) fn convergence(
    model: &Model,
    inputs: &Inputs,
    test: ConvergenceTest,
    cancel: &Cancel,
) -> Result<Convergence, Cancelled> {
    let selection = inputs.of(model);
    let merge = |mut all: Vec<Totals>, more: Vec<Totals>| {
        all.iter_mut()
            .zip(more)
            .for_each(|(all, more)| all.add(more.converged, more.error_sum, more.max_error));
        all
    };
    let totals = if selection.samples.is_none() && suits_blocks(model) {
        let path = BlockPath::new(model, Arch::new());
        in_tasks(selection.positions.clone(), cancel, |positions| by_blocks(path, positions, test), merge)?
    } else {
        let task = |numbers: Range<u64>| plainly(model, numbers.map(|number| selection.input(number)), test);
        in_tasks(0..selection.count(), cancel, task, merge)?
    };
    let count = selection.count() as f64;
    let before = std::iter::once(0).chain(totals.iter().map(|totals| totals.converged));
    let histogram =
        Vec::from_iter(totals.iter().zip(before).map(|(totals, before)| totals.converged - before));
    let converged: u64 = histogram.iter().sum();
    let iterations: u64 = histogram.iter().zip(1..).map(|(inputs, iterations)| inputs * iterations).sum();
    let error = |totals: &Totals| IterationError {
        mean: totals.error_sum as f64 / SUM_SCALE / count,
        max: totals.max_error,
    };
    Ok(Convergence {
        mean_iterations: (converged > 0).then(|| iterations as f64 / converged as f64),
        diverged_fraction: (selection.count() - converged) as f64 / count,
        histogram,
        errors: totals.iter().map(error).collect(),
    })
}

pub(super) fn plainly(
    model: &Model,
    inputs: impl Iterator<Item = Reduced>,
    test: ConvergenceTest,
) -> Vec<Totals> {
    let mut all = vec![Totals::default(); test.max_iterations as usize];
    let mut sums = vec![0.0; all.len()];
    for input in inputs {
        let (x, mut y) = (model.x(input), Fixed::new(model.seed(input), model.datapath.working_bits));
        let (mut converged, mut settled, mut error) = (false, false, 0.0);
        for (iteration, (totals, sum)) in all.iter_mut().zip(&mut sums).enumerate() {
            if !settled {
                let next = model.iterate(input, y.value);
                settled = iteration > 0 && next == y.value;
                y.value = next;
            }
            if !settled {
                error = y.error(x).abs();
                converged = converged || test.passes(y, x);
            }
            totals.add(converged.into(), 0, error);
            *sum += error;
        }
    }
    all.iter_mut().zip(sums).for_each(|(totals, sum)| totals.error_sum = (sum * SUM_SCALE) as u128);
    all
}

pub(super) fn by_blocks(path: BlockPath<'_>, positions: Range<u64>, test: ConvergenceTest) -> Vec<Totals> {
    let (w, ulp) = (path.model.datapath.working_bits, lsb(path.model.datapath.fraction_bits + 1));
    let tolerance = lsb(test.tolerance_bits) / ulp;
    let mut all = vec![Totals::default(); test.max_iterations as usize];
    let block = &mut Block::new(path);
    vectorised!(path.arch, {
        for position in positions.step_by(LANES) {
            block.start(path.model.input(position));
            let mut converged = [false; LANES];
            for totals in &mut all {
                block.run(Stage::Iteration);
                let (errors, mut in_doubt) = (errors(block, w), false);
                for (flag, error) in converged.iter_mut().zip(&errors) {
                    *flag |= error.abs() <= tolerance - DOUBT;
                    in_doubt |= (error.abs() - tolerance).abs() <= 2.0 * DOUBT;
                }
                if in_doubt {
                    let passes =
                        |lane| test.passes(Fixed::new(block.y[lane], w), path.model.x(block.input(lane)));
                    converged = std::array::from_fn(|lane| converged[lane] || passes(lane));
                }
                let (sum, max) = (fold(&errors, f64::abs, |a, b| a + b), fold(&errors, f64::abs, larger));
                let count = converged.iter().filter(|&&flag| flag).count() as u64;
                totals.add(count, (sum * ulp * SUM_SCALE) as u128, max * ulp);
            }
        }
        all
    })
}
