//! From the last iterate to the significand.

use rsqrt_core::Rounding;

use super::Core;
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Shape, Test};

impl Core<'_> {
    pub(super) fn round(&mut self, y: &Bits) -> Bits {
        let (design, p, span) = (self.unit.design(), self.fraction_bits, self.circuit.rounded);
        let guard = design.guard_bits();
        self.net.wait_for(y, "Round.");
        let mut terms = vec![Plus(y >> guard)];
        if design.rounding() != Rounding::Truncate && guard > 0 {
            terms.push(Plus(y.bit(guard - 1)));
        }
        let mut r = self.net.sum("rounded", span, terms);

        // A correction steps toward the true value, which is within both clamps.
        let mut recovered = 0;
        if design.rounding() == Rounding::Correct {
            (r, recovered) = (self.correct(&r), 1);
        }
        let mut clamps = Vec::new();
        if span.max - recovered > 2 << p {
            clamps.push((Test::nonzero(&(&r >> (p + 1))), Bits::power_of_two(p + 1)));
        }
        if span.min + recovered < 1 << p {
            clamps.push((Test::equal(&(&r >> p), 0), Bits::power_of_two(p)));
        }
        if !clamps.is_empty() {
            self.net.also("Clamp to [1/2, 1].");
            r = self.net.select("clamped", Shape::unsigned(p + 2), clamps, &r);
        }
        r.field(0..p + 2)
    }

    /// Steps r by one if 1/sqrt(X) is beyond the midpoint on either side of it.
    ///
    /// That is the sign of (2r±1)²·m − 2^(3p+4−odd), which is never zero. With T the true value, it
    /// equals m·(2r ± 1 − 2T)·(2r ± 1 + 2T), so the bound on r − T leaves its top bits known.
    fn correct(&mut self, r: &Bits) -> Bits {
        let (p, span) = (self.fraction_bits, self.circuit.rounded);
        self.net.stage("Correction: multiply r by m = 1.fraction.");
        let once = self.net.product("m_r", (r, span), self.mantissa());

        self.net.stage("Correction: multiply by r again.");
        let twice = self.net.product("m_r_r", (r, span), (&once, Shape::unsigned(once.width())));

        self.net.stage("Correction: x * (r +- 1/2)^2 - 1, without its known top bits.");
        let bits = |value: u128| value.ilog2() + 1;
        let (apart, together) =
            (2 * u128::from(self.circuit.rounded_error) + 1, 2 * span.max as u128 + 1 + (4 << p));
        let shape = Shape::signed(p + 1 + bits(apart) + bits(together) + 1);
        let terms = [
            Plus(&twice << 2),
            Plus(self.mantissa().0),
            Plus(&self.odd << (3 * p + 3)),
            Minus(Bits::power_of_two(3 * p + 4)),
        ];
        let centre = self.net.sum("excess", shape.clone(), terms);
        let above = self.net.sum("excess_above", shape.clone(), [Plus(centre.clone()), Plus(&once << 2)]);
        let below = self.net.sum("excess_below", shape, [Plus(centre), Minus(&once << 2)]);

        self.net.stage(
            "Correction: add 1 if even r + 1/2 is too small, and take 1 if even r - 1/2 is too large.",
        );
        let too_large = self.net.flag("too_large", Test::equal(&below.sign(), 0));
        let terms = [Plus(r.clone()), Plus(above.sign()), Minus(too_large)];
        self.net.sum("corrected", Shape::unsigned(bits(span.max as u128 + 1)), terms)
    }
}
