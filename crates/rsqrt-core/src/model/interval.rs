//! An interval that is proven to hold the relative error of a seed or of y.
//!
//! Tuned words depend on this arithmetic, so it must keep giving the same bits.

use crate::fixed::{larger, pow2, smaller};
use crate::function::Function;

/// A bound is computed in floating point, and then widened by this share of itself. The share is far more than
/// the rounding errors of the few operations behind a bound, which are 2^-53 each.
pub(crate) const SAFETY: f64 = pow2(-40);

/// For every x from `x_low` to `x_high`, y/f(x) - 1 is from `low` to `high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorInterval {
    pub low: f64,
    pub high: f64,
    pub x_low: f64,
    pub x_high: f64,
}

impl ErrorInterval {
    /// Adds the [`SAFETY`] margin. The error is never below -1, as y is never negative.
    pub fn new(low: f64, high: f64, x_low: f64, x_high: f64) -> Self {
        let margin = SAFETY * larger(low.abs(), high.abs());
        Self { low: larger(low - margin, -1.0), high: high + margin, x_low, x_high }
    }

    /// What holds for any y, as y is in [0,4) and f(x) is above 1/2.
    pub fn any(x_low: f64, x_high: f64) -> Self {
        Self { low: -1.0, high: 7.0, x_low, x_high }
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            low: smaller(self.low, other.low),
            high: larger(self.high, other.high),
            x_low: smaller(self.x_low, other.x_low),
            x_high: larger(self.x_high, other.x_high),
        }
    }

    /// The least and the greatest f(x).
    #[inline]
    pub fn true_values(self, function: Function) -> (f64, f64) {
        let (one, other) = (function.core_value(self.x_low), function.core_value(self.x_high));
        if function.is_falling() { (other, one) } else { (one, other) }
    }

    /// The least and the greatest y - f(x).
    #[inline]
    pub fn absolute(self, function: Function) -> (f64, f64) {
        let (least, largest) = self.true_values(function);
        (smaller(self.low * largest, self.low * least), larger(self.high * largest, self.high * least))
    }
}
