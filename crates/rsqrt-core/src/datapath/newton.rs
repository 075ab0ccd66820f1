//! The Newton-Raphson iteration and the final rounding.

use crate::design::{Design, Rounding};
use crate::exact::Fixed;

/// In every method X is a value in [1,4) with p fraction bits, and y one below 4 with w.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Newton {
    /// p.
    pub fraction_bits: u32,
    /// w.
    pub working_bits: u32,
    /// g.
    pub guard_bits: u32,
    pub iterations: u32,
    pub rounding: Rounding,
}

impl Newton {
    pub fn new(design: &Design) -> Self {
        Self {
            fraction_bits: design.format().fraction_bits(),
            working_bits: design.working_bits(),
            guard_bits: design.guard_bits(),
            iterations: design.iterations(),
            rounding: design.rounding(),
        }
    }

    /// y·(3 − X·y²)/2, with each of the three products truncated. The result is below 2.
    #[inline]
    pub fn step(&self, x: u64, y: u64) -> u64 {
        let (w, y) = (self.working_bits, u128::from(y));
        let t = (u128::from(x) * ((y * y) >> w)) >> self.fraction_bits;
        let factor = (3u128 << w).saturating_sub(t) as u64;
        ((y * u128::from(factor)) >> (w + 1)) as u64
    }

    /// The result's significand, in [2^p, 2^(p+1)], from the seed.
    #[inline]
    pub fn finish(&self, x: u64, seed: u64) -> u64 {
        self.round(x, (0..self.iterations).fold(seed, |y, _| self.step(x, y)))
    }

    /// The result's significand from the last iterate.
    #[inline]
    pub fn round(&self, x: u64, y: u64) -> u64 {
        let mut r = (y + self.rounding_increment()) >> self.guard_bits;
        if self.rounding == Rounding::Correct {
            r = self.correct(x, r);
        }
        r.clamp(1 << self.fraction_bits, 2 << self.fraction_bits)
    }

    #[inline]
    pub fn rounding_increment(&self) -> u64 {
        match self.rounding {
            Rounding::Truncate => 0,
            Rounding::Nearest | Rounding::Correct => (1 << self.guard_bits) >> 1,
        }
    }

    /// Steps `r` by one if 1/sqrt(X) lies beyond the midpoint on either side of it.
    #[inline]
    pub fn correct(&self, x: u64, r: u64) -> u64 {
        let p = self.fraction_bits;
        let midpoint = |doubled: u64| Fixed::new(doubled, p + 2).cmp_rsqrt(Fixed::new(x, p));
        r + u64::from(midpoint(2 * r + 1).is_lt()) - u64::from(midpoint((2 * r).abs_diff(1)).is_gt())
    }
}
