//! The bound of a digit recurrence, whose method bounds each octave as a whole.

use crate::function::InputInterval;
use crate::model::{DigitSteps, SAFETY};

/// The most ULP that a result among these `intervals` can be off by, and the largest relative error of one that is not
/// faithful.
pub(crate) fn digit_bounds(steps: &dyn DigitSteps, intervals: &[InputInterval]) -> (f64, f64) {
    intervals.iter().fold((0.0, 0.0), |(most_ulp, most_relative), inputs| {
        let ulp = steps.bound_ulp(&inputs.octave);
        let relative = if ulp < 1.0 { 0.0 } else { ulp / inputs.least_value() * (1.0 + SAFETY) };
        (ulp.max(most_ulp), relative.max(most_relative))
    })
}
