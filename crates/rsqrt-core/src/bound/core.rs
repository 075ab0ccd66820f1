//! From the error of y to the error of the core's own result, which has p+1 fraction bits.

use crate::design::Rounding;
use crate::fixed::pow2;
use crate::model::{ErrorInterval, Layout, SAFETY};

/// How many ULP the result can be below the true value, and how many above, before any exact step.
#[inline]
pub(crate) fn core_error_sides(layout: &Layout, y: ErrorInterval) -> (f64, f64) {
    let ((low, high), result_bits) = (y.absolute(layout.function), layout.fraction_bits + 1);
    let (down, up) = layout.rounding_error(layout.kept_bits.saturating_sub(result_bits));
    let ulps = pow2(result_bits as i32);
    (down - low * ulps, up + high * ulps)
}

/// The most ULP that the result can be off by.
pub(super) fn core_bound_ulp(layout: &Layout, y: ErrorInterval) -> f64 {
    let (below, above) = core_error_sides(layout, y);
    let mut bound = below.max(above) * (1.0 + SAFETY);
    // The exact step moves a result by one ULP toward the true value, unless it is already the nearest.
    if layout.rounding == Rounding::Correct {
        bound = (bound - 1.0).max(0.5);
    }
    // The clamp keeps the result in [1/2, 1], where the true value is too. That range is 2^p ULP wide.
    bound.min(pow2(layout.fraction_bits as i32))
}
