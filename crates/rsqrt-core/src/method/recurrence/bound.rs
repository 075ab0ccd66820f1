//! The largest error of a recurrence, which follows from its [invariant](super::step).
//!
//! The bits of the steps are below the true y by at most one unit of their last place. The bit below them is 1, so y is
//! within half of that unit. A sticky bit is 0 only where y is exact.

use super::plan::RecurrencePlan;
use crate::design::Rounding;
use crate::fixed::pow2;
use crate::function::Octave;
use crate::model::SAFETY;

impl RecurrencePlan {
    /// The most ULP that a result of `octave` can be off by. It is exactly 1/2 only if each result is correctly rounded.
    pub(super) fn bound_ulp(&self, octave: &Octave) -> f64 {
        let (function, output) = (self.recurrence.function, self.formats.output);
        if !output.is_float() && octave.places > output.magnitude_bits() as i32 {
            // Every true value is beyond the largest result, and so is what the recurrence gives.
            return 0.0;
        }
        let (places, below_one) = (self.places(octave), 1f64.next_down());
        let of_steps = match (places - self.recurrence.steps as i32, self.rounding) {
            (missing @ 1.., _) => pow2(missing - 1),
            // Only a falling function gives bits that are a whole unit below an exact value.
            (_, Rounding::Truncate) if function.is_falling() => 1.0,
            (_, Rounding::Truncate) => below_one,
            // Here the bit below those of the steps is the half, so every result is rounded up.
            (0, _) if function.is_falling() => below_one,
            (0, _) => 1.0,
            (_, Rounding::Nearest) if self.has_ties => 0.5f64.next_up(),
            _ => 0.5,
        };
        if self.integer.is_some() || octave.bits < self.read_bits {
            return of_steps;
        }
        // The bits that are not read change x by less than this share, and the true value by that share times the power.
        let unread = pow2(1 - self.read_bits as i32);
        (of_steps + function.power().abs() * unread * pow2(places)) * (1.0 + SAFETY)
    }
}
