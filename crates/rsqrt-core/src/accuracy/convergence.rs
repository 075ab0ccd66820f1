//! How many iterations each input needs: the paper's measure of a table.

use std::ops::Range;

use pulp::Arch;

use super::block::{Block, DOUBT, P};
use super::inputs::{Inputs, Selection, in_tasks};
use crate::cancel::{Cancel, Cancelled};
use crate::datapath::lanes::{BlockPath, LANES, vectorised};
use crate::exact::{Fixed, lsb, pow2};
use crate::format::Reduced;
use crate::unit::Unit;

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

impl Unit {
    /// Iterates on from each input's seed, on the current rayon pool. The counts are exact.
    pub fn convergence(
        &self,
        inputs: &Inputs,
        test: ConvergenceTest,
        cancel: &Cancel,
    ) -> Result<Convergence, Cancelled> {
        let selection = inputs.of(self.design().format());
        let totals = self.convergence_totals(&selection, test, cancel)?;
        let count = selection.count() as f64;
        let before = std::iter::once(0).chain(totals.iter().map(|totals| totals.converged));
        let histogram: Vec<u64> =
            totals.iter().zip(before).map(|(totals, before)| totals.converged - before).collect();
        let converged: u64 = histogram.iter().sum();
        let iterations: u64 = histogram.iter().zip(1..).map(|(inputs, iterations)| inputs * iterations).sum();
        Ok(Convergence {
            mean_iterations: (converged > 0).then(|| iterations as f64 / converged as f64),
            diverged_fraction: (selection.count() - converged) as f64 / count,
            histogram,
            errors: totals
                .iter()
                .map(|totals| IterationError {
                    mean: totals.error_sum as f64 / SUM_SCALE / count,
                    max: totals.max_error,
                })
                .collect(),
        })
    }

    fn convergence_totals(
        &self,
        selection: &Selection,
        test: ConvergenceTest,
        cancel: &Cancel,
    ) -> Result<Vec<Totals>, Cancelled> {
        let merge = |mut all: Vec<Totals>, more: Vec<Totals>| {
            all.iter_mut()
                .zip(more)
                .for_each(|(all, more)| all.add(more.converged, more.error_sum, more.max_error));
            all
        };
        if selection.suits_blocks() {
            let path = BlockPath::new(self, Arch::new());
            in_tasks(selection.positions.clone(), cancel, |positions| by_blocks(path, positions, test), merge)
        } else {
            in_tasks(
                0..selection.count(),
                cancel,
                |numbers| plainly(self, numbers.map(|number| selection.input(number)), test),
                merge,
            )
        }
    }
}

pub(super) fn plainly(
    unit: &Unit,
    inputs: impl Iterator<Item = Reduced>,
    test: ConvergenceTest,
) -> Vec<Totals> {
    let mut all = vec![Totals::default(); test.max_iterations as usize];
    let mut sums = vec![0.0; all.len()];
    for input in inputs {
        let (x, mut y) = (unit.x(input), Fixed::new(unit.seed(input), unit.newton.working_bits));
        let (mut converged, mut settled, mut error) = (false, false, 0.0);
        for (iteration, (totals, sum)) in all.iter_mut().zip(&mut sums).enumerate() {
            if !settled {
                let next = unit.newton.step(x.value, y.value);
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
    let (w, ulp) = (path.unit.newton.working_bits, lsb(P + 1));
    let tolerance = lsb(test.tolerance_bits) / ulp;
    let mut all = vec![Totals::default(); test.max_iterations as usize];
    let mut block = Block::new(path);
    for position in positions.step_by(LANES) {
        block.start(position);
        let (mut converged, mut count) = ([false; LANES], 0);
        for totals in &mut all {
            block.step();
            block.measure(w);
            if count < LANES as u64 {
                let (errors, flags) = (&block.errors, &mut converged);
                vectorised!(
                    path.arch,
                    flags
                        .iter_mut()
                        .zip(errors)
                        .for_each(|(flag, error)| *flag |= error.abs() <= tolerance - DOUBT)
                );
                if block.count_above(tolerance).is_none() {
                    for (lane, flag) in converged.iter_mut().enumerate() {
                        *flag |= test.passes(Fixed::new(block.y[lane], w), path.unit.x(block.input(lane)));
                    }
                }
                count = converged.iter().filter(|&&flag| flag).count() as u64;
            }
            let (sum, max) = block.error_sum_and_max();
            totals.add(count, (sum * ulp * SUM_SCALE) as u128, max * ulp);
        }
    }
    all
}
