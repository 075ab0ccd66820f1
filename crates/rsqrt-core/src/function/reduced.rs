//! An input as the datapath sees it.

use crate::fixed::lsb;

/// A positive finite input with its exponent reduced to its parity, and p fraction bits: a value in [1,4).
///
/// The datapath's result depends on nothing else.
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

    /// X: the value with `p` fraction bits.
    #[inline]
    pub fn fixed(self, p: u32) -> u64 {
        ((1 << p) + self.fraction) << u32::from(self.odd)
    }

    pub fn value(self, p: u32) -> f64 {
        self.fixed(p) as f64 * lsb(p)
    }
}

/// The exponent of a float result whose significand is in [1,2], for an input with this `exponent`.
#[inline(always)]
pub(crate) fn result_exponent(exponent: i32) -> i32 {
    -1 - (exponent >> 1)
}
