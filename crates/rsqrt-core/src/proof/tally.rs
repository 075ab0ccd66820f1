//! Adding up the errors of a unit, one input at a time.

use crate::fixed::{Fixed, lsb, pow2};
use crate::function::{EXACT_DOUBT, Reduced, Verdict};
use crate::model::Model;

/// Errors are summed in units of 2^−32 ULP: integers add up the same in any order.
pub(super) const SUM_SCALE: f64 = pow2(32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tally {
    pub inputs: u64,
    pub error_sum: u128,
    pub max_ulp: f64,
    /// The least input with that error.
    pub worst: Reduced,
    pub not_faithful: u64,
    pub not_correctly_rounded: u64,
    /// The largest relative error.
    pub relative_error: f64,
    /// The same among the results that are not faithful.
    pub unfaithful_error: f64,
    pub monotonic: bool,
    /// The least and the greatest seed²·x − 1.
    pub seed_residuals: (f64, f64),
}

/// For the core's own result.
#[inline]
pub(crate) fn verdict(model: &Model, input: Reduced, significand: u64) -> Verdict {
    let bits = model.datapath.fraction_bits + 1;
    let ulp = model.signed_ulp(input, significand).abs();
    let is_below = |limit: f64, limit_bits: u32| match ulp - limit {
        excess if excess.abs() > EXACT_DOUBT => excess < 0.0,
        _ => Fixed::new(significand, bits).cmp_distance(model.x(input), limit_bits).is_lt(),
    };
    Verdict { ulp, faithful: is_below(1.0, bits), correctly_rounded: is_below(0.5, bits + 1) }
}

/// An error of the core's own result, over the true value.
#[inline]
pub(crate) fn relative(model: &Model, input: Reduced, ulp: f64) -> f64 {
    let p = model.datapath.fraction_bits;
    ulp * input.value(p).sqrt() * lsb(p + 1)
}

impl Tally {
    pub const EMPTY: Self = Self {
        inputs: 0,
        error_sum: 0,
        max_ulp: -1.0,
        worst: Reduced { odd: false, fraction: 0 },
        not_faithful: 0,
        not_correctly_rounded: 0,
        relative_error: 0.0,
        unfaithful_error: 0.0,
        monotonic: true,
        seed_residuals: (0.0, 0.0),
    };

    /// The plain path, for any format and any inputs.
    pub fn of(model: &Model, inputs: impl Iterator<Item = Reduced>) -> Self {
        let mut tally = Self::EMPTY;
        for input in inputs {
            let seed = model.seed(input);
            let significand = model.finish(input, seed);
            let verdict = verdict(model, input, significand);
            tally.inputs += 1;
            tally.error_sum += (verdict.ulp * SUM_SCALE + 0.5) as u128;
            tally.not_faithful += u64::from(!verdict.faithful);
            tally.not_correctly_rounded += u64::from(!verdict.correctly_rounded);
            let relative_error = relative(model, input, verdict.ulp);
            tally.relative_error = tally.relative_error.max(relative_error);
            if !verdict.faithful {
                tally.note_unfaithful(relative_error);
            }
            tally.note_error(input, verdict.ulp);
            let residual = model.seed_residual(input, seed);
            tally.note_seeds((residual, residual));
            tally.note_successor(model, input, significand);
        }
        tally
    }

    pub fn note_error(&mut self, input: Reduced, ulp: f64) {
        if ulp > self.max_ulp || (ulp == self.max_ulp && input < self.worst) {
            (self.max_ulp, self.worst) = (ulp, input);
        }
    }

    pub fn note_unfaithful(&mut self, relative_error: f64) {
        self.unfaithful_error = self.unfaithful_error.max(relative_error);
    }

    pub fn note_seeds(&mut self, (least, most): (f64, f64)) {
        self.seed_residuals = (self.seed_residuals.0.min(least), self.seed_residuals.1.max(most));
    }

    /// Looks for a rise from `input` to the next. The clamp rules one out from 4 − ulp to 4.
    pub fn note_successor(&mut self, model: &Model, input: Reduced, significand: u64) {
        let p = model.datapath.fraction_bits;
        let next = input.position(p) + 1;
        if self.monotonic && next < 2 << p {
            self.monotonic = model.result(model.input(next)) <= significand;
        }
    }

    pub fn merge(mut self, other: Self) -> Self {
        self.inputs += other.inputs;
        self.error_sum += other.error_sum;
        self.not_faithful += other.not_faithful;
        self.not_correctly_rounded += other.not_correctly_rounded;
        self.monotonic &= other.monotonic;
        self.note_error(other.worst, other.max_ulp);
        self.relative_error = self.relative_error.max(other.relative_error);
        self.note_unfaithful(other.unfaithful_error);
        self.note_seeds(other.seed_residuals);
        self
    }
}
