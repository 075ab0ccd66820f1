//! The parts of the exact rounding step that every function shares.
//!
//! The step moves a rounded result r by one place if the true value is beyond one of the midpoints r ± 1/2. Each
//! function defines an *excess*: an integer that is negative exactly when a midpoint is below the true value.

use crate::arithmetic::{Number, Span, Wire};
use crate::fixed::pow2;

/// The arguments of the exact step outside the core. See [`Unit::exact_step`](crate::Unit::exact_step).
#[derive(Clone, Copy)]
pub(crate) struct MidpointTests<'a> {
    pub r: Wire<'a>,
    pub m: Wire<'a>,
    /// Whether an odd r moves at a tie. Otherwise r stays.
    pub ties_to_even: bool,
}

impl<'a> MidpointTests<'a> {
    /// Ends the graph with the two tests. The function's product is `centre` ± `spread` at the two midpoints, and
    /// has at most this many `bits`.
    pub(super) fn finish(self, centre: Wire<'a>, spread: Wire<'a>, bits: u32, note: &'static str) {
        // Both tests are for "at least". Taking 1 from a product makes its test "more than".
        let (mut above, one) = (centre + spread, self.r.constant(1));
        if self.ties_to_even {
            above = above - self.r.low(1);
        }
        unsigned(above.named("excess_above", note), bits);
        let mut below = centre - spread - one;
        if self.ties_to_even {
            below = below + self.r.low(1);
        }
        unsigned(below.named("excess_below", ""), bits);
    }
}

/// Says that `value` is not negative and has this many `bits`, which may be more than 128.
pub(super) fn unsigned(value: Wire<'_>, bits: u32) -> Wire<'_> {
    value.narrow(Span::field(bits)).modulo(bits)
}

/// Adds 1 if the true value is above the upper midpoint, and takes 1 if it is below the lower one. In a core that
/// rounds, the true value is never at a midpoint.
#[inline(always)]
pub(super) fn step_by_signs<N: Number>(r: N, excess_below: N, excess_above: N) -> N {
    let too_large = (r.constant(1) - excess_below.is_negative()).named("too_large", "");
    (r + excess_above.is_negative() - too_large)
        .named("corrected", "Correction: add 1 if r + 1/2 is too small, and take 1 if r - 1/2 is too large.")
}

/// The hardware of the step in a core with `p` fraction bits. The excesses are `centre` ± `spread`, and neither has a
/// magnitude above `largest`. So their top bits cancel, and are left out.
pub(super) fn record_step<'a>(
    r: Wire<'a>,
    (centre, spread): (Wire<'a>, Wire<'a>),
    largest: f64,
    p: u32,
) -> Wire<'a> {
    let bits = (1..).find(|&bits| largest < pow2(bits - 1)).expect("the error is finite") as u32;
    let range = r.span();
    let below = (centre - spread).named("excess_below", "").narrow(Span::ANY).modulo(bits);
    let above = (centre + spread).named("excess_above", "").narrow(Span::ANY).modulo(bits);
    // The step goes toward the true value, which is in [2^p, 2^(p+1)].
    step_by_signs(r, below, above).narrow(Span::new((range.min + 1).min(1 << p), (range.max - 1).max(2 << p)))
}
