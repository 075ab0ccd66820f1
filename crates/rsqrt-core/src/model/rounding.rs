//! The core's own rounding of y to p+1 fraction bits, which is the same for every method.

use super::layout::Layout;
use crate::arithmetic::{Integer, Number, Span, Wire};
use crate::design::Rounding;
use crate::fixed::{lsb, pow2};
use crate::function::Operand;

/// What a method has proven about y over all inputs. The hardware that rounds y is no wider than this needs.
#[derive(Clone, Copy)]
pub(crate) struct YRange {
    pub least: f64,
    /// The largest distance from y to the true value.
    pub error: f64,
}

impl YRange {
    /// What holds for any y, as y is in [0,4).
    pub const ANY: Self = Self { least: 0.0, error: 4.0 };
}

impl Layout {
    /// What is added to y before its guard bits are dropped.
    #[inline(always)]
    pub fn rounding_increment(&self) -> u64 {
        if self.rounding == Rounding::Truncate { 0 } else { (1 << self.guard_bits) >> 1 }
    }

    /// How many ULP rounding away `bits` bits can lower a value, and how many it can raise it.
    pub fn rounding_error(&self, bits: u32) -> (f64, f64) {
        match (bits, self.rounding) {
            (0, _) => (0.0, 0.0),
            (_, Rounding::Truncate) => (1.0 - lsb(bits), 0.0),
            (_, Rounding::Nearest | Rounding::Correct) => (0.5 - lsb(bits), 0.5),
        }
    }

    #[inline(always)]
    fn drop_guard_bits<N: Number>(&self, y: N) -> N {
        (y + y.constant(self.rounding_increment().into())) >> self.guard_bits
    }

    #[inline(always)]
    fn clamp<N: Number>(&self, r: N) -> N {
        r.limited(1 << self.fraction_bits, Some(2 << self.fraction_bits))
            .named("clamped", "Clamp to [1/2, 1].")
    }

    /// The result's significand, in [2^p, 2^(p+1)].
    #[inline(always)]
    pub fn round<N: Number>(&self, x: Operand<N>, y: N) -> N {
        let mut r = self.drop_guard_bits(y);
        if self.rounding == Rounding::Correct {
            r = self.function.exact_step(x, r, self.fraction_bits);
        }
        self.clamp(r)
    }

    /// The hardware of [`round`](Self::round).
    pub fn record_rounding<'a>(&self, x: Operand<Wire<'a>>, y: Wire<'a>, known: YRange) {
        let (g, least) = (self.guard_bits, (known.least * pow2(self.working_bits as i32)).floor() as i128);
        let [min, max] = [least, y.span().max].map(|y| self.drop_guard_bits(Integer(y)).0);
        // Adding a half carries out of the guard bits exactly when the top guard bit is set.
        let carry = if self.rounding_increment() > 0 { y.field(g - 1..g) } else { y.constant(0) };
        let mut r = ((y >> g) + carry).named("rounded", "Round.").narrow(Span::new(min, max));
        if self.rounding == Rounding::Correct {
            r = self.function.record_exact_step(x, r, self.fraction_bits, known.error);
        }
        self.clamp(r);
    }
}
