//! A word of up to 255 bits, for the remainder of the widest recurrences.

use std::fmt;
use std::ops::Range;

use super::word::Word;

/// The crates for such integers also compare them with `u128`. That would break type inference in programs that use this crate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wide {
    pub high: u128,
    pub low: u128,
}

impl Wide {
    pub fn of(low: u128) -> Self {
        Self { high: 0, low }
    }
}

/// The low part of a concatenation must have fewer than 128 bits.
impl Word for Wide {
    #[inline(always)]
    fn literal(self, value: u8) -> Self {
        Self::of(value.into())
    }

    #[inline(always)]
    fn slice(self, Range { start, end }: Range<u32>) -> Self {
        let high = self.high & !u128::MAX.unbounded_shl(end.saturating_sub(u128::BITS));
        let low = self.low & !u128::MAX.unbounded_shl(end);
        match start.checked_sub(u128::BITS) {
            Some(places) => Self::of(high >> places),
            None => Self { high: high >> start, low: low >> start | high.unbounded_shl(u128::BITS - start) },
        }
    }

    #[inline(always)]
    fn above(self, low: Self, low_bits: u32) -> Self {
        let high = self.high << low_bits | self.low.unbounded_shr(u128::BITS - low_bits);
        Self { high, low: self.low << low_bits | low.low }
    }

    #[inline(always)]
    fn plus(self, other: Self, bits: u32, name: &str) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        let sum = Self { high: self.high + other.high + u128::from(carry), low };
        debug_assert!(sum.slice(0..bits) == sum, "{name} has more than {bits} bits");
        sum
    }

    #[inline(always)]
    fn inverse(self, bits: u32, _: &str) -> Self {
        Self { high: !self.high, low: !self.low }.slice(0..bits)
    }

    #[inline(always)]
    fn select(self, if_one: Self, if_zero: Self, bits: u32, _: &str) -> Self {
        std::hint::select_unpredictable(self.low != 0, if_one, if_zero).slice(0..bits)
    }

    #[inline(always)]
    fn any(self, _: &str) -> Self {
        Self::of((self != Self::default()).into())
    }
}

impl fmt::UpperHex for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.high {
            0 => write!(f, "{:X}", self.low),
            high => write!(f, "{high:X}{:032X}", self.low),
        }
    }
}
