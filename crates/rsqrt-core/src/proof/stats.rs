//! The statistics of a unit's errors. They take in single inputs of the core, or whole *runs*: consecutive inputs
//! that have one result.
//!
//! The true value is monotonic across a run. So the run's extreme errors are at its ends, its counts come from the
//! exact inputs at which the true value crosses a limit, and the sum of its errors has a closed form.

use crate::fixed::{EMPTY_INTERVAL, hull, larger, pow2, smaller};
use crate::function::{FLOAT_MARGIN, InputInterval, Mantissas, Reduced, Verdict, complement};
use crate::model::Model;

/// Below this mantissa the true value curves too much for the closed form, and errors are added one by one.
const LEAST_SMOOTH_MANTISSA: u64 = 256;
/// How many units of [`ErrorSum::units`] make an ULP.
const UNITS_PER_ULP: f64 = pow2(32);

/// A sum of the magnitudes of errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ErrorSum {
    /// The core's errors are added as integers, so the order in which threads finish changes nothing.
    units: u128,
    /// The errors of runs can be too large for that. Only a fixed order of merging gives the same bits each time.
    of_runs: f64,
}

impl ErrorSum {
    #[inline]
    pub fn add(&mut self, ulp: f64) {
        self.units += (ulp * UNITS_PER_ULP + 0.5) as u128;
    }

    pub fn in_ulp(self) -> f64 {
        self.units as f64 / UNITS_PER_ULP + self.of_runs
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ErrorStats {
    pub inputs: u64,
    pub error_sum: ErrorSum,
    /// The least and the greatest value of result - true value, in ULP.
    pub errors: (f64, f64),
    /// The least and the greatest relative error.
    pub relative_errors: (f64, f64),
    /// The largest magnitude of a relative error among the results that are not faithful.
    pub unfaithful_error: f64,
    /// The largest relative error among the saturated results, against their true values.
    pub saturated_error: f64,
    /// The bit pattern of the least input with the largest error.
    pub worst: u64,
    pub not_faithful: u64,
    pub not_correctly_rounded: u64,
    pub saturated: u64,
    pub monotonic: bool,
    /// The least and the greatest residual of the seeds, and zero. Runs add nothing to this.
    pub seed_residuals: (f64, f64),
}

/// An input's mantissa, the error of its result, and its true value.
type Point = (u64, f64, f64);

impl ErrorStats {
    pub const EMPTY: Self = Self {
        inputs: 0,
        error_sum: ErrorSum { units: 0, of_runs: 0.0 },
        errors: EMPTY_INTERVAL,
        relative_errors: EMPTY_INTERVAL,
        unfaithful_error: 0.0,
        saturated_error: 0.0,
        worst: u64::MAX,
        not_faithful: 0,
        not_correctly_rounded: 0,
        saturated: 0,
        monotonic: true,
        seed_residuals: (0.0, 0.0),
    };

    pub fn max_ulp(&self) -> f64 {
        self.verdict().ulp
    }

    /// The largest magnitude of a relative error, with no allowance for saturation.
    pub fn plain_relative_error(&self) -> f64 {
        larger(magnitude(self.relative_errors), self.saturated_error)
    }

    /// The verdict on the worst result.
    pub fn verdict(&self) -> Verdict {
        // Adding zero turns -0 into 0.
        Verdict::new(magnitude(self.errors) + 0.0, self.not_faithful == 0, self.not_correctly_rounded == 0)
    }

    /// The statistics of the core's own results, computed one input at a time.
    pub fn of_core(model: &Model, inputs: impl Iterator<Item = Reduced>) -> Self {
        let (layout, mut stats) = (&model.layout, Self::EMPTY);
        for input in inputs {
            let seed = model.seed(input);
            let significand = model.finish(input, seed);
            let error = layout.signed_ulp(input, significand);
            let verdict = layout.verdict(input, significand, error);
            stats.inputs += 1;
            stats.error_sum.add(error.abs());
            stats.not_faithful += u64::from(!verdict.faithful);
            stats.not_correctly_rounded += u64::from(!verdict.correctly_rounded);
            stats.note(
                model.formats.pattern_of(input),
                error,
                layout.relative(input, error),
                !verdict.faithful,
            );
            let residual = layout.residual(input, seed);
            stats.seed_residuals = hull(stats.seed_residuals, (residual, residual));
            stats.check_successor(model, input, significand);
        }
        stats
    }

    /// Checks that the core's result for the next input is in order after this `significand`. Across the end of
    /// the core's inputs, the clamp keeps the order.
    pub fn check_successor(&mut self, model: &Model, input: Reduced, significand: u64) {
        let (layout, p) = (&model.layout, model.layout.fraction_bits);
        let next = input.position(p) + 1;
        if self.monotonic && next < layout.input_count() {
            self.monotonic = layout.function.are_in_order(significand, model.result(layout.input(next)));
        }
    }

    /// Whether every error of a `run` with this `result` is surely below `floor` ULP or below the largest so far.
    #[inline]
    pub fn is_worse_than_run(&self, run: InputInterval, result: u64, floor: f64) -> bool {
        let error = |m: u64| run.octave.error(result, m).abs();
        let limit = larger(floor, magnitude(self.errors)) - 2.0 * FLOAT_MARGIN;
        error(run.first) < limit && (run.count() == 1 || error(run.last) < limit)
    }

    /// Adds a `run` with this `result`. `saturated` has the mantissas of its octave that saturate.
    #[inline]
    pub fn add_run(&mut self, run: InputInterval, result: u64, saturated: Mantissas) {
        self.inputs += run.count();
        if let Some(part) = run.within(saturated.clone()) {
            let (count, most, truth) = (part.count(), run.octave.most, run.octave.truth);
            let shortfall = (most - result) as f64;
            let (error, value) =
                truth.error(result, if truth.function.is_falling() { part.first } else { part.last });
            self.saturated_error = larger(self.saturated_error, smaller(-error / value, 1.0));
            self.saturated += count;
            self.error_sum.of_runs += shortfall * count as f64;
            self.not_faithful += count * u64::from(result < most);
            self.not_correctly_rounded += count * u64::from(result < most);
            self.note_point(&run, (part.first, 0.0 - shortfall, most as f64), result < most);
        }
        if let Some(part) = run.within(complement(saturated)) {
            self.add_unsaturated_run(part, result);
        }
    }

    #[inline]
    fn add_unsaturated_run(&mut self, run: InputInterval, result: u64) {
        let (truth, halves) = (run.octave.truth, 2 * i128::from(result));
        let point = |m: u64| {
            let (error, value) = truth.error(result, m);
            (m, error, value)
        };
        let first = point(run.first);
        let last = if run.count() == 1 { first } else { point(run.last) };
        // The result is furthest below the true value at one end, and furthest above it at the other.
        let (lowest, highest) = if truth.function.is_falling() { (first, last) } else { (last, first) };

        // Counts the inputs whose error passes `limit`. The exact comparison is slow, so it comes last.
        let misses = |error: f64, limit: f64, exactly: &dyn Fn() -> Mantissas| match error - limit {
            excess if excess < -FLOAT_MARGIN => 0,
            excess if excess > FLOAT_MARGIN && run.count() == 1 => 1,
            _ => run.within(exactly()).map_or(0, |part| part.count()),
        };
        let too_small = misses(-lowest.1, 1.0, &|| truth.at_least(halves + 2));
        let too_large = misses(highest.1, 1.0, &|| truth.at_most(halves - 2));
        self.not_faithful += too_small + too_large;
        self.not_correctly_rounded += misses(-lowest.1, 0.5, &|| truth.rounding_above(result.into()))
            + misses(highest.1, 0.5, &|| truth.rounding_below(result.into()));
        self.note_point(&run, lowest, too_small > 0);
        self.note_point(&run, highest, too_large > 0);

        let sum = |from: Point, to: Point| truth.function.sum_of_errors(from, to).abs();
        self.error_sum.of_runs += match run.count() {
            1 => first.1.abs(),
            2 => first.1.abs() + last.1.abs(),
            _ if run.first < LEAST_SMOOTH_MANTISSA => (run.first..=run.last).map(|m| point(m).1.abs()).sum(),
            // The error changes its sign within the run, so each side is summed alone.
            _ if lowest.1 < 0.0 && highest.1 > 0.0 => {
                let above = truth.above(halves);
                let crossing = (if above.start == 0 { above.end } else { above.start }) as u64;
                sum(first, point(crossing - 1)) + sum(point(crossing), last)
            }
            _ => sum(first, last),
        };
    }

    #[inline]
    fn note_point(&mut self, run: &InputInterval, (m, error, value): Point, is_unfaithful: bool) {
        self.note(m + run.octave.offset, error, error / value, is_unfaithful);
    }

    /// Widens the extremes to hold the errors of the input with this bit `pattern`.
    #[inline]
    fn note(&mut self, pattern: u64, error: f64, relative: f64, is_unfaithful: bool) {
        self.note_extremes((error, error), (relative, relative), pattern);
        if is_unfaithful {
            self.unfaithful_error = larger(self.unfaithful_error, relative.abs());
        }
    }

    #[inline]
    fn note_extremes(&mut self, errors: (f64, f64), relative_errors: (f64, f64), worst: u64) {
        let (own, other) = (magnitude(self.errors), magnitude(errors));
        if other > own || (other == own && worst < self.worst) {
            self.worst = worst;
        }
        (self.errors, self.relative_errors) =
            (hull(self.errors, errors), hull(self.relative_errors, relative_errors));
    }

    /// Only the extremes of the results, with no count and no sum.
    pub fn extremes(self) -> Self {
        let Self { errors, relative_errors, unfaithful_error, worst, .. } = self;
        Self { errors, relative_errors, unfaithful_error, worst, ..Self::EMPTY }
    }

    pub fn merge(mut self, other: Self) -> Self {
        self.include(&other);
        self
    }

    /// Merges the `parts` in their order, without copying them.
    pub fn of_parts(parts: &[Self]) -> Self {
        let mut all = Self::EMPTY;
        parts.iter().for_each(|part| all.include(part));
        all
    }

    fn include(&mut self, other: &Self) {
        self.inputs += other.inputs;
        self.error_sum.units += other.error_sum.units;
        self.error_sum.of_runs += other.error_sum.of_runs;
        self.unfaithful_error = larger(self.unfaithful_error, other.unfaithful_error);
        self.saturated_error = larger(self.saturated_error, other.saturated_error);
        self.not_faithful += other.not_faithful;
        self.not_correctly_rounded += other.not_correctly_rounded;
        self.saturated += other.saturated;
        self.monotonic &= other.monotonic;
        self.seed_residuals = hull(self.seed_residuals, other.seed_residuals);
        self.note_extremes(other.errors, other.relative_errors, other.worst);
    }
}

/// The largest magnitude in an interval.
#[inline]
fn magnitude((least, most): (f64, f64)) -> f64 {
    larger(-least, most)
}
