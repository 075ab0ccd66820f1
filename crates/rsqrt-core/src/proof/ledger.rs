//! Adding up the errors of runs: consecutive inputs with one result.
//!
//! The true value falls across a run. So its worst error is at an end, its counts come from the exact
//! inputs at which the true value passes a level, and its sum has a closed form.

use crate::fixed::{larger, smaller};
use crate::function::{EXACT_DOUBT, Stretch, Verdict};

/// Below this mantissa the true value bends too much for the closed form, and errors are added one by one.
const LEAST_SMOOTH: u64 = 256;
const NOTHING: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ledger {
    pub inputs: u64,
    pub error_sum: f64,
    /// The least and the greatest result less its true value, in ULP.
    pub errors: (f64, f64),
    /// The same over the true value.
    pub relative_errors: (f64, f64),
    /// The largest magnitude of those among the results that are not faithful.
    pub unfaithful_error: f64,
    /// The largest relative error among the saturated results, against their true values.
    pub saturated_error: f64,
    /// The bit pattern of the least input with the largest error.
    pub worst: u64,
    pub not_faithful: u64,
    pub not_correctly_rounded: u64,
    pub saturated: u64,
    pub monotonic: bool,
}

/// An input's mantissa, its result's error, and its true value.
#[derive(Clone, Copy)]
struct Point(u64, f64, f64);

impl Ledger {
    pub const EMPTY: Self = Self {
        inputs: 0,
        error_sum: 0.0,
        errors: NOTHING,
        relative_errors: NOTHING,
        unfaithful_error: 0.0,
        saturated_error: 0.0,
        worst: u64::MAX,
        not_faithful: 0,
        not_correctly_rounded: 0,
        saturated: 0,
        monotonic: true,
    };

    pub fn max_ulp(&self) -> f64 {
        self.verdict().ulp
    }

    /// The largest magnitude of a relative error, with no allowance for saturation.
    pub fn plain_relative_error(&self) -> f64 {
        larger(larger(-self.relative_errors.0, self.relative_errors.1), self.saturated_error)
    }

    /// That on the worst result.
    pub fn verdict(&self) -> Verdict {
        Verdict::new(self.reach() + 0.0, self.not_faithful == 0, self.not_correctly_rounded == 0)
    }

    #[inline]
    fn reach(&self) -> f64 {
        larger(-self.errors.0, self.errors.1)
    }

    /// Whether a `run` with this `result` surely has no error as large as `floor` ULP, or as the largest so far.
    #[inline]
    pub fn is_outdone(&self, run: Stretch, result: u64, floor: f64) -> bool {
        let error = |m: u64| run.octave.error(result, m).abs();
        let limit = larger(floor, self.reach()) - 2.0 * EXACT_DOUBT;
        error(run.first) < limit && (run.count() == 1 || error(run.last) < limit)
    }

    /// Takes in a `run` with this `result`. Mantissas are saturated below `unsaturated_from`.
    #[inline]
    pub fn add(&mut self, run: Stretch, result: u64, unsaturated_from: u128) {
        self.inputs += run.count();
        if let Some(part) = run.within(0, unsaturated_from) {
            let (count, most) = (part.count(), run.octave.most);
            let shortfall = (most - result) as f64;
            let (error, truth) = run.octave.truth.error(result, part.first);
            self.saturated_error = larger(self.saturated_error, smaller(-error / truth, 1.0));
            self.saturated += count;
            self.error_sum += shortfall * count as f64;
            self.not_faithful += count * u64::from(result < most);
            self.not_correctly_rounded += count * u64::from(result < most);
            self.note(&run, Point(part.first, 0.0 - shortfall, most as f64), result < most);
        }
        if let Some(part) = run.within(unsaturated_from, u128::MAX) {
            self.add_unsaturated(part, result);
        }
    }

    #[inline]
    fn add_unsaturated(&mut self, run: Stretch, result: u64) {
        let truth = run.octave.truth;
        let point = |m: u64| {
            let (error, value) = truth.error(result, m);
            Point(m, error, value)
        };
        let first = point(run.first);
        let last = if run.count() == 1 { first } else { point(run.last) };

        // The results that are too small come first, and those that are too large last.
        let halves = 2 * i128::from(result);
        let misses = |error: f64, limit: f64, exactly: &dyn Fn() -> Option<Stretch>| match error - limit {
            excess if excess < -EXACT_DOUBT => 0,
            excess if excess > EXACT_DOUBT && run.count() == 1 => 1,
            _ => exactly().map_or(0, |part| part.count()),
        };
        let low = misses(-first.1, 1.0, &|| run.within(0, truth.first_below(halves + 2)));
        let high = misses(last.1, 1.0, &|| run.within(truth.first_not_above(halves - 2), u128::MAX));
        self.not_faithful += low + high;
        self.not_correctly_rounded +=
            misses(-first.1, 0.5, &|| run.within(0, truth.first_not_above(halves + 1)))
                + misses(last.1, 0.5, &|| run.within(truth.first_below(halves - 1), u128::MAX));
        self.note(&run, first, low > 0);
        self.note(&run, last, high > 0);

        self.error_sum += match run.count() {
            1 => first.1.abs(),
            2 => first.1.abs() + last.1.abs(),
            _ if run.first < LEAST_SMOOTH => (run.first..=run.last).map(|m| point(m).1.abs()).sum(),
            _ if first.1 < 0.0 && last.1 > 0.0 => {
                let crossing = truth.first_not_above(halves) as u64;
                sum(first, point(crossing - 1)).abs() + sum(point(crossing), last).abs()
            }
            _ => sum(first, last).abs(),
        };
    }

    #[inline]
    fn note(&mut self, run: &Stretch, Point(m, error, truth): Point, is_unfaithful: bool) {
        let relative = error / truth;
        self.note_extremes((error, error), (relative, relative), m + run.octave.offset);
        if is_unfaithful {
            self.unfaithful_error = larger(self.unfaithful_error, relative.abs());
        }
    }

    #[inline]
    fn note_extremes(&mut self, errors: (f64, f64), relative_errors: (f64, f64), worst: u64) {
        let (own, other) = (self.reach(), larger(-errors.0, errors.1));
        if other > own || (other == own && worst < self.worst) {
            self.worst = worst;
        }
        let hull = |a: (f64, f64), b: (f64, f64)| (smaller(a.0, b.0), larger(a.1, b.1));
        (self.errors, self.relative_errors) =
            (hull(self.errors, errors), hull(self.relative_errors, relative_errors));
    }

    /// The sum is in floating point, so only a fixed order of merging gives the same bits each time.
    pub fn merge(mut self, other: Self) -> Self {
        self.inputs += other.inputs;
        self.error_sum += other.error_sum;
        self.unfaithful_error = larger(self.unfaithful_error, other.unfaithful_error);
        self.saturated_error = larger(self.saturated_error, other.saturated_error);
        self.not_faithful += other.not_faithful;
        self.not_correctly_rounded += other.not_correctly_rounded;
        self.saturated += other.saturated;
        self.monotonic &= other.monotonic;
        self.note_extremes(other.errors, other.relative_errors, other.worst);
        self
    }
}

/// The sum of the errors from one point to another, by Euler and Maclaurin. The mean of 1/sqrt over an
/// interval is the harmonic mean of its ends, which is their mean less `sag`.
#[inline]
fn sum(Point(first, error_a, a): Point, Point(last, error_z, z): Point) -> f64 {
    let (steps, fall) = ((last - first) as f64, error_z - error_a);
    let sag = fall * (fall / (2.0 * (a + z)));
    (steps + 1.0) * (error_a + error_z) / 2.0 + steps * sag - (a / first as f64 - z / last as f64) / 24.0
}
