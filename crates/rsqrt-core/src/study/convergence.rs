//! Counts the Newton-Raphson iterations that each input needs. The paper in `docs/paper.md` rates a table this way.

use std::ops::Range;

use pulp::Arch;

use super::errors::{errors, fold};
use crate::arithmetic::instructions::vectorised;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{Fixed, larger, lsb, pow2};
use crate::function::{FLOAT_MARGIN, Reduced, TrueValue};
use crate::model::{BLOCK_MARGIN, Block, BlockPath, LANES, Layout, Model, Stage};
use crate::proof::{Inputs, in_tasks, suits_blocks};

/// Errors are summed as integers in units of 2^−90, so that the sum does not depend on the order of the tasks.
const SUM_SCALE: f64 = pow2(90);

/// The condition under which an input counts as converged.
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

    /// An input x in [1,4) has converged if y is within 2^`tolerance_log2` of its true value after at most `max_iterations`.
    /// Returns `None` if either argument is out of its range.
    pub fn new(tolerance_log2: i32, max_iterations: u32) -> Option<Self> {
        (Self::TOLERANCES_LOG2.contains(&tolerance_log2) && Self::MAX_ITERATIONS.contains(&max_iterations))
            .then_some(Self { tolerance_bits: tolerance_log2.unsigned_abs(), max_iterations })
    }

    /// Whether `y`, whose error is about `error`, is within the tolerance. A borderline case is decided exactly.
    fn passes(&self, layout: &Layout, input: Reduced, y: u64, error: f64) -> bool {
        let share = error.abs() / lsb(self.tolerance_bits);
        if (share - 1.0).abs() > FLOAT_MARGIN {
            return share < 1.0;
        }
        let (p, bits) = (layout.fraction_bits, layout.working_bits.max(self.tolerance_bits));
        let (y, tolerance) =
            (i128::from(y) << (bits - layout.working_bits), 1 << (bits - self.tolerance_bits));
        let (truth, m) =
            (TrueValue::of_core(layout.function, bits as i32, p as i32), input.fixed(p).value.into());
        truth.at_least(2 * (y - tolerance)).contains(&m) && truth.at_most(2 * (y + tolerance)).contains(&m)
    }
}

/// How fast the iteration converges to the true value. The design's own `iterations` plays no part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The mean number of iterations over the inputs that converged, or `None` if no input converged.
    pub mean_iterations: Option<f64>,
    /// The share of inputs that did not converge within the cap.
    pub diverged_fraction: f64,
    /// Entry i counts the inputs first within the tolerance after iteration i+1.
    pub histogram: Vec<u64>,
    /// Entry i describes all inputs after iteration i+1.
    pub errors: Vec<IterationError>,
}

/// The magnitude of the error of y after one iteration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IterationError {
    /// The mean over the inputs.
    pub mean: f64,
    /// The maximum over the inputs.
    pub max: f64,
}

/// The totals for one iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Totals {
    /// The number of inputs that were within the tolerance after this iteration or an earlier one.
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
    let chosen = inputs.of_core(model);
    let merge = |mut all: Vec<Totals>, more: Vec<Totals>| {
        all.iter_mut()
            .zip(more)
            .for_each(|(all, more)| all.add(more.converged, more.error_sum, more.max_error));
        all
    };
    let totals = if chosen.samples.is_none() && suits_blocks(model) {
        let path = BlockPath::new(model, Arch::new());
        in_tasks(chosen.positions.clone(), cancel, |positions| by_blocks(path, positions, test), merge)?
    } else {
        let task =
            |numbers: Range<u64>| by_single_inputs(model, numbers.map(|number| chosen.input(number)), test);
        in_tasks(0..chosen.count(), cancel, task, merge)?
    };
    let count = chosen.count() as f64;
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
        diverged_fraction: (chosen.count() - converged) as f64 / count,
        histogram,
        errors: totals.iter().map(error).collect(),
    })
}

fn error_of(layout: &Layout, input: Reduced, y: u64) -> f64 {
    layout.function.error(Fixed::new(y, layout.working_bits), input.fixed(layout.fraction_bits))
}

/// Computes the totals one input at a time. Once an iteration leaves y unchanged, the later iterations are skipped.
pub(super) fn by_single_inputs(
    model: &Model,
    inputs: impl Iterator<Item = Reduced>,
    test: ConvergenceTest,
) -> Vec<Totals> {
    let mut all = vec![Totals::default(); test.max_iterations as usize];
    let mut sums = vec![0.0; all.len()];
    for input in inputs {
        let mut y = model.seed(input);
        let (mut converged, mut settled, mut error) = (false, false, 0.0);
        for (iteration, (totals, sum)) in all.iter_mut().zip(&mut sums).enumerate() {
            if !settled {
                let next = model.iterate(input, y);
                settled = iteration > 0 && next == y;
                y = next;
            }
            if !settled {
                error = error_of(&model.layout, input, y).abs();
                converged = converged || test.passes(&model.layout, input, y, error);
            }
            totals.add(converged.into(), 0, error);
            *sum += error;
        }
    }
    all.iter_mut().zip(sums).for_each(|(totals, sum)| totals.error_sum = (sum * SUM_SCALE) as u128);
    all
}

/// Computes the totals with vector instructions, one block of consecutive inputs at a time.
pub(super) fn by_blocks(path: BlockPath<'_>, positions: Range<u64>, test: ConvergenceTest) -> Vec<Totals> {
    let (w, ulp) = (path.model.layout.working_bits, lsb(path.model.layout.fraction_bits + 1));
    let tolerance = lsb(test.tolerance_bits) / ulp;
    let mut all = vec![Totals::default(); test.max_iterations as usize];
    let block = &mut Block::new(path);
    vectorised!(path.plan.arch, {
        for position in positions.step_by(LANES) {
            block.start(path.model.layout.input(position));
            let mut converged = [false; LANES];
            for totals in &mut all {
                block.run(Stage::Iteration);
                let (errors, mut has_borderline_case) = (errors(block, w), false);
                for (flag, error) in converged.iter_mut().zip(&errors) {
                    *flag |= error.abs() <= tolerance - BLOCK_MARGIN;
                    has_borderline_case |= (error.abs() - tolerance).abs() <= 2.0 * BLOCK_MARGIN;
                }
                if has_borderline_case {
                    let passes = |lane| {
                        let (layout, input, y) =
                            (&path.model.layout, block.input(lane), block.values.y[lane]);
                        test.passes(layout, input, y, error_of(layout, input, y))
                    };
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
