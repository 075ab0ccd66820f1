//! An input after range reduction, as a unit's core sees it.

use crate::arithmetic::Integer;
use crate::fixed::{Fixed, lsb};

/// More than the mantissa of any input.
pub(super) const BEYOND_MANTISSAS: u128 = 1 << 65;

/// A value in [1,4) with p fraction bits: x = (1 + fraction/2^p) * 2^odd.
///
/// Of the input's exponent, at most the lowest bit is left. The core's result depends on nothing else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reduced {
    pub odd: bool,
    pub fraction: u64,
}

impl Reduced {
    /// The input at `position` in the ascending order of all 2^(p+1) reduced inputs.
    #[inline]
    pub fn at(position: u64, p: u32) -> Self {
        Self { odd: position >> p != 0, fraction: position & ((1 << p) - 1) }
    }

    pub fn position(self, p: u32) -> u64 {
        u64::from(self.odd) << p | self.fraction
    }

    /// x in fixed point.
    #[inline]
    pub fn fixed(self, p: u32) -> Fixed {
        Fixed::new(((1 << p) + self.fraction) << u32::from(self.odd), p)
    }

    /// x in floating point.
    #[inline]
    pub fn value(self, p: u32) -> f64 {
        self.fixed(p).value as f64 * lsb(p)
    }
}

/// A reduced input in the arithmetic `N`: x = mantissa * 2^odd.
#[derive(Clone, Copy)]
pub(crate) struct Operand<N> {
    /// 1.fraction, with p fraction bits.
    pub mantissa: N,
    /// 0 or 1.
    pub odd: N,
}

impl Operand<Integer> {
    #[inline(always)]
    pub fn of(input: Reduced, p: u32) -> Self {
        Self { mantissa: Integer::of((1 << p) + input.fraction), odd: Integer::of(input.odd.into()) }
    }
}
