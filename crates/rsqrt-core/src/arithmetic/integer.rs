//! The number of the bit-exact model: one plain integer.

use super::number::{Number, operators};
use super::rows::TruncatedRows;

/// The limits of a design keep every value within 127 bits.
#[derive(Clone, Copy)]
pub(crate) struct Integer(pub i128);

impl Integer {
    #[inline(always)]
    pub fn of(value: u64) -> Self {
        Self(value.into())
    }
}

// Only `rescale` shifts by 64 places or more, and shorter shifts take half the instructions.
operators! {
    [] Integer, |a, b| Self(a.0 + b.0), Self(a.0 - b.0), Self(a.0 << short(b)), Self(a.0 >> short(b))
}

#[inline(always)]
fn short(places: u32) -> u32 {
    debug_assert!(places < 64);
    places % 64
}

impl Number for Integer {
    #[inline(always)]
    fn constant(self, value: i128) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn times(self, other: Self, _: &'static str) -> Self {
        Self(self.0 * other.0)
    }

    #[inline(always)]
    fn times_truncated(self, offset: Self, rows: TruncatedRows, _: &'static str) -> Self {
        Self::of(rows.product(self.0 as u64, offset.0 as u64))
    }

    #[inline(always)]
    fn low(self, bits: u32) -> Self {
        Self::of(self.0 as u64 & ((1 << bits) - 1))
    }

    #[inline(always)]
    fn limited(self, least: i128, most: Option<i128>) -> Self {
        Self(self.0.max(least).min(most.unwrap_or(i128::MAX)))
    }

    #[inline(always)]
    fn is_negative(self) -> Self {
        Self((self.0 < 0).into())
    }

    /// The select signal is often a bit of the input, so the processor could not predict a branch on it.
    #[inline(always)]
    fn choose(self, if_one: Self, if_zero: Self) -> Self {
        std::hint::select_unpredictable(self.0 != 0, if_one, if_zero)
    }

    #[inline(always)]
    fn rescale(self, from: u32, to: u32) -> Self {
        if to >= from { self << (to - from) } else { Self(self.0 >> (from - to)) }
    }
}
