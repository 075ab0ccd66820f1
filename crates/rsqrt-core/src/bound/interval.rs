//! Carrying an interval of relative error through the iterations and the rounding.
//!
//! For y = (1+ε)/sqrt(x), an exact iteration gives ε' = −(3/2)ε² − (1/2)ε³, which is never
//! positive. With u the last place, truncating y² and x·y² raises ε' by less than (1+ε)(x+1)u/2,
//! and truncating the last product lowers it by less than u·sqrt(x).
//!
//! Like `envelope`, this decides tuned words, and must keep giving the same bits.

use crate::datapath::Datapath;
use crate::design::Rounding;
use crate::fixed::{larger, lsb, pow2, smaller};

/// Every bound is pushed outward by this share of itself: far more than the roundings of the few
/// floating-point operations behind it, 2^−53 each.
pub(super) const SAFETY: f64 = pow2(-40);

/// Encloses y·sqrt(x) − 1 for all x from `x_low` to `x_high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorInterval {
    pub low: f64,
    pub high: f64,
    pub x_low: f64,
    pub x_high: f64,
}

/// What an exact iteration leaves of a relative error, negated.
pub(super) fn shortfall(error: f64) -> f64 {
    error * error * (1.5 + 0.5 * error)
}

impl ErrorInterval {
    pub fn new(low: f64, high: f64, x_low: f64, x_high: f64) -> Self {
        let margin = SAFETY * larger(low.abs(), high.abs());
        Self { low: larger(low - margin, -1.0), high: high + margin, x_low, x_high }
    }

    /// After one more iteration.
    pub fn step(self, datapath: &Datapath) -> Self {
        let u = lsb(datapath.working_bits);
        let low = -shortfall(self.low).max(shortfall(self.high)) - u * self.x_high.sqrt();
        let high = (1.0 + self.high) * (self.x_high + 1.0) * u / 2.0;
        Self { low: (low * (1.0 + SAFETY)).max(-1.0), high: high * (1.0 + SAFETY), ..self }
    }

    /// From the seed's interval, that of the last iterate.
    pub fn iterated(self, datapath: &Datapath) -> Self {
        (0..datapath.iterations).fold(self, |interval, _| interval.step(datapath))
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            low: smaller(self.low, other.low),
            high: larger(self.high, other.high),
            x_low: smaller(self.x_low, other.x_low),
            x_high: larger(self.x_high, other.x_high),
        }
    }

    /// The least and the greatest y − 1/sqrt(x).
    pub fn absolute(self) -> (f64, f64) {
        let (largest, least) = (1.0 / self.x_low.sqrt(), 1.0 / self.x_high.sqrt());
        (smaller(self.low * largest, self.low * least), larger(self.high * largest, self.high * least))
    }

    /// From the seed's interval: how many ULP the core's own result can be below and above the true value,
    /// before any exact correction.
    pub fn rounded_ulp(self, datapath: &Datapath) -> (f64, f64) {
        let ((low, high), result_bits) = (self.iterated(datapath).absolute(), datapath.fraction_bits + 1);
        let (down, up) = datapath.rounding_reach(datapath.kept_bits().saturating_sub(result_bits));
        let ulps = pow2(result_bits as i32);
        (down - low * ulps, up + high * ulps)
    }

    /// From the seed's interval: the most ULP that the result can be off by.
    pub fn bound_ulp(self, datapath: &Datapath) -> f64 {
        let (below, above) = self.rounded_ulp(datapath);
        let mut bound = below.max(above) * (1.0 + SAFETY);
        if datapath.rounding == Rounding::Correct {
            bound = (bound - 1.0).max(0.5);
        }
        // The clamp keeps the result and the true value in one binade.
        bound.min(pow2(datapath.fraction_bits as i32))
    }
}
