//! Shows, in vector registers, that the results of a whole block meet a requirement.
//!
//! A result r passes if its true value is between r - limit and r + limit. The function's residual tells that with no
//! root and no division. Nearly all inputs pass with room to spare, and only the rest need the exact verdict.

use pulp::Arch;

use super::lanes::LANES;
use super::layout::Layout;
use crate::design::Rounding;
use crate::fixed::{larger, pow2};
use crate::function::{FLOAT_MARGIN, Octave, vectorised_for};
use crate::requirement::Requirement;

/// The limit is narrowed by this share of the result, which is far more than floating point can lose.
const RESULT_MARGIN: f64 = pow2(-42);
/// With more places than this, that margin would take much of the limit.
const MOST_PLACES_IN_FLOATS: i32 = 36;
/// With no more bits, a result converts to a float by its bit pattern alone.
const MOST_RESULT_BITS: u32 = 51;

/// A sieve for the inputs of one octave.
#[derive(Clone, Copy)]
pub(crate) struct Sieve {
    pub arch: Arch,
    pub layout: Layout,
    pub octave: Octave,
    pub requirement: Requirement,
    /// A *step* has 2 to this power inputs, which have one y.
    pub step_bits: u32,
}

impl Sieve {
    /// For each lane: whether every input of its step surely passes with its `y`. The first lane has the step `first`.
    pub fn passes(&self, first: u64, y: &[u64; LANES]) -> [bool; LANES] {
        if self.requirement.limit_ulp(0.0) < 0.5 || self.shift() <= -(u64::BITS as i32) {
            [false; LANES]
        } else if self.octave.places > MOST_PLACES_IN_FLOATS {
            std::array::from_fn(|lane| self.long_result_passes(first.wrapping_add(lane as u64), y[lane]))
        } else {
            self.in_floats(first, y)
        }
    }

    /// The places by which y moves left, to count halves of an ULP.
    fn shift(&self) -> i32 {
        self.octave.places + 1 - self.layout.working_bits as i32
    }

    /// What the limit grows by. An exact step mends one more ULP.
    fn allowance(&self) -> f64 {
        f64::from(self.layout.rounding == Rounding::Correct) - 2.0 * FLOAT_MARGIN
    }

    /// The function finds this error from integers, one input at a time, so no digit is lost.
    #[inline]
    fn long_result_passes(&self, step: u64, y: u64) -> bool {
        let Self { layout, octave, step_bits, .. } = self;
        let result = octave.round(y, layout.working_bits, layout.rounding != Rounding::Truncate);
        let passes = |m: u64| {
            if result > octave.most.into() {
                return octave.truth.value(m) > octave.most as f64 * (1.0 + RESULT_MARGIN);
            }
            let (error, truth) = octave.truth.error(result as u64, m);
            error.abs() < self.requirement.limit_ulp(truth) * (1.0 - RESULT_MARGIN) + self.allowance()
        };
        let (first, last) = (step << step_bits, step << step_bits | ((1 << step_bits) - 1));
        result >= octave.least.into() && passes(first) && (last == first || passes(last))
    }

    fn in_floats(&self, first: u64, y: &[u64; LANES]) -> [bool; LANES] {
        let Self { layout, octave, requirement, step_bits, .. } = *self;
        let (shift, own_limit, allowance) = (self.shift(), requirement.limit_ulp(0.0), self.allowance());
        let (left, right) = (shift.max(0) as u32, (-shift).max(0) as u32);
        let half = u64::from(layout.rounding != Rounding::Truncate);
        // An error below this share of the result is below the relative limit of the true value.
        let relative = requirement.relative_limit() / (1.0 + requirement.relative_limit());
        let (least, most) = (octave.least as f64, octave.most.min(1 << MOST_RESULT_BITS) as f64);
        let (y_weight, x_weight) =
            (pow2(-octave.places), pow2(i32::from(octave.is_odd()) - octave.bits as i32));
        let (step, span) = (pow2(step_bits as i32) * x_weight, (pow2(step_bits as i32) - 1.0) * x_weight);
        let (start, function) = (first as f64 * step, layout.function);
        let above_most = octave.most as f64 * (1.0 + RESULT_MARGIN) * y_weight;
        // The true value is largest at one end of a step, and least at the other.
        let (to_largest, to_least) = if function.is_falling() { (0.0, span) } else { (span, 0.0) };
        vectorised_for!(function, self.arch, {
            let mut passes = [false; LANES];
            for lane in 0..LANES {
                let whole = (((y[lane] >> right) << left) + half) >> 1;
                let result = f64::from_bits(whole | pow2(52).to_bits()) - pow2(52);
                let limit = larger(own_limit, result * relative) + allowance;
                let (limit, x) =
                    (limit - (result + limit) * RESULT_MARGIN, start + f64::from(lane as i32) * step);
                let is_low_enough =
                    function.rough_excess(larger(result - limit, 0.0) * y_weight, x + to_least) < 0.0;
                let is_high_enough =
                    function.rough_excess(larger(result + limit, 0.0) * y_weight, x + to_largest) > 0.0;
                let is_unclamped = (whole >> MOST_RESULT_BITS == 0) & (least <= result) & (result <= most);
                let saturates =
                    (whole >= octave.most) & (function.rough_excess(above_most, x + to_least) < 0.0);
                passes[lane] = is_low_enough & is_high_enough & is_unclamped | saturates;
            }
            passes
        })
    }
}
