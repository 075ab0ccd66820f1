//! What 1/sqrt(x) makes of an exponent, a sign and the special values.

use crate::fixed::lsb;
use crate::format::{Format, Magnitude};

/// A positive finite input with its exponent reduced to its parity: a value in [1,4).
///
/// The significand of the result, and so its error, depends on nothing else.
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

/// What there is to do for an input.
pub(crate) enum Reduction {
    /// Zero, infinite, negative or NaN: the result is this bit pattern.
    Special(u64),
    /// The result has the significand that this input gives, and this exponent.
    Finite(Reduced, i32),
}

#[inline]
pub(crate) fn reduce(format: Format, bits: u64) -> Reduction {
    match (format.unpack(bits), bits & format.sign()) {
        (Magnitude::Finite { fraction, exponent }, 0) => {
            let (input, exponent) = reduce_finite(fraction, exponent);
            Reduction::Finite(input, exponent)
        }
        (Magnitude::Zero, sign) => Reduction::Special(sign | format.infinity()),
        (Magnitude::Infinite, 0) => Reduction::Special(0),
        _ => Reduction::Special(format.quiet_nan()),
    }
}

/// The reduced input, and the exponent of the result: half the input's, so it is never subnormal or
/// infinite.
#[inline(always)]
pub(crate) fn reduce_finite(fraction: u64, exponent: i32) -> (Reduced, i32) {
    (Reduced { odd: exponent & 1 == 1, fraction }, -1 - (exponent >> 1))
}
