//! From the error of y to the error of the results of one octave, for any pair of formats.

use crate::design::Rounding;
use crate::fixed::{larger, lsb, pow2, smaller};
use crate::function::{Function, Octave};
use crate::model::{ErrorInterval, Layout, SAFETY};

/// With this many bits to round away, the rounding error is as large as it can get.
const MANY_BITS: u32 = 100;

/// What the formats add to the error of y in one octave.
#[derive(Clone, Copy)]
pub(crate) struct OctaveBound {
    function: Function,
    /// How many ULP make 1.0 in y.
    ulps: f64,
    /// How far x can be above the truncated x that y depends on.
    unseen: f64,
    /// How many ULP rounding can lower a result, and how many it can raise it.
    rounding: (f64, f64),
    /// Whether an error of y that opposes the rounding error may be subtracted from it.
    lets_errors_cancel: bool,
    /// The limits of the clamp, in ULP.
    least: f64,
    most: f64,
}

/// An [`ErrorInterval`] in absolute terms.
#[derive(Clone, Copy)]
pub(super) struct AbsoluteError {
    /// The limits of y less the true value.
    error: (f64, f64),
    /// The limits of the true value.
    value: (f64, f64),
}

impl AbsoluteError {
    #[inline]
    pub fn of(y: ErrorInterval, function: Function) -> Self {
        Self { error: y.absolute(function), value: y.true_values(function) }
    }
}

impl OctaveBound {
    pub fn new(layout: &Layout, octave: &Octave) -> Self {
        Self::seeing(layout.fraction_bits, layout, octave)
    }

    /// For a y that depends on only the top `seen_bits` of the input's fraction.
    pub(super) fn seeing(seen_bits: u32, layout: &Layout, octave: &Octave) -> Self {
        let step = |bits: u32| lsb(bits) * f64::from(1 + u8::from(octave.is_odd()));
        let dropped_bits = (layout.kept_bits as i32 - octave.places).clamp(0, MANY_BITS as i32);
        Self {
            function: layout.function,
            ulps: pow2(octave.places),
            unseen: larger(step(seen_bits) - step(octave.bits), 0.0),
            rounding: layout.rounding_error(dropped_bits as u32),
            lets_errors_cancel: true,
            least: octave.least as f64,
            most: octave.most as f64,
        }
    }

    /// One bound for all octaves of one parity from `first` to `last`. It takes the worst of each effect: the finest
    /// last place, which is that of `first`; the longest mantissa; the widest clamp; and any rounding error.
    pub(super) fn of_many(seen_bits: u32, layout: &Layout, first: &Octave, last: &Octave) -> Self {
        Self {
            rounding: layout.rounding_error(MANY_BITS),
            lets_errors_cancel: false,
            least: first.least.min(last.least) as f64,
            ..Self::seeing(seen_bits, layout, &first.with_bits_of(last))
        }
    }

    /// The most ULP that a result can be off by, if the error of y is within `y`.
    pub fn bound_ulp(&self, layout: &Layout, y: ErrorInterval) -> f64 {
        let (below, above) =
            self.sides(AbsoluteError::of(y, self.function), layout.rounding == Rounding::Correct);
        larger(below, above)
    }

    /// How many ULP a result can be below the true value, and how many above.
    #[inline]
    pub(super) fn sides(&self, y: AbsoluteError, has_exact_step: bool) -> (f64, f64) {
        let AbsoluteError { error: (low, high), value: (least, largest) } = y;
        // The unseen bits make x larger than y expects, and so move the true value in the function's direction.
        let (change, outward) = (self.function.largest_change(self.unseen, (least, largest)), 1.0 + SAFETY);
        let (fall, rise) = if self.function.is_falling() { (change, 0.0) } else { (0.0, change) };
        let least_error = if self.lets_errors_cancel { f64::MIN } else { 0.0 };
        let side = |rounding: f64, error: f64| {
            let ulp = rounding * outward + larger(error + error.abs() * SAFETY, least_error) * self.ulps;
            if has_exact_step { larger(ulp - 1.0, 0.5) } else { ulp }
        };
        let (below, above) =
            (side(self.rounding.0, rise * outward - low), side(self.rounding.1, high + fall * outward));
        // Where the true value exceeds the largest result, the error is measured against that result. If every true
        // value exceeds it, the error below shrinks by the excess, and no result can be too high.
        let excess = (least - fall) * self.ulps * (1.0 - SAFETY) - self.most * outward;
        // The clamp limits the errors too.
        let most_below = smaller((largest + rise) * self.ulps, self.most) * outward - self.least;
        match excess > 0.0 {
            true => (smaller(below - excess, most_below), 0.0),
            false => (smaller(below, most_below), smaller(above, (self.most - self.least) * outward)),
        }
    }
}
