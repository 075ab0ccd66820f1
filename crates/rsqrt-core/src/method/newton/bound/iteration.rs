//! Carrying an interval of relative error through the Newton-Raphson iterations.
//!
//! For y = (1+e)/sqrt(x), an exact iteration gives the new error -(3/2)e² - (1/2)e³, which is never positive. With u
//! the last place of y, truncating y² and x·y² raises the new error by less than (1+e)(x+1)u/2. Truncating the last
//! product lowers it by less than u·sqrt(x).

use crate::fixed::lsb;
use crate::model::{ErrorInterval, Layout, SAFETY};

/// How far below the true value an exact iteration leaves y, as a share of it, if y had this relative `error`.
pub(super) fn shortfall(error: f64) -> f64 {
    error * error * (1.5 + 0.5 * error)
}

pub(super) fn after_one_iteration(y: ErrorInterval, layout: &Layout) -> ErrorInterval {
    let u = lsb(layout.working_bits);
    let low = -shortfall(y.low).max(shortfall(y.high)) - u * y.x_high.sqrt();
    let high = (1.0 + y.high) * (y.x_high + 1.0) * u / 2.0;
    ErrorInterval { low: (low * (1.0 + SAFETY)).max(-1.0), high: high * (1.0 + SAFETY), ..y }
}

/// The error of y, from the error of the `seed`.
#[inline]
pub(in crate::method::newton) fn after_iterations(seed: ErrorInterval, layout: &Layout) -> ErrorInterval {
    (0..layout.iterations).fold(seed, |y, _| after_one_iteration(y, layout))
}
