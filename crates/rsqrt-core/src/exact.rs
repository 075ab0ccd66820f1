//! Comparing a fixed-point number with 1/sqrt(x) without taking a root.
//!
//! y is above 1/sqrt(x) exactly when y²x is above 1, and y²x is an integer of at most 182 bits.

use std::cmp::Ordering;

/// 2^`exponent`, for the exponent of a normal number.
#[inline]
pub(crate) const fn pow2(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The weight of the last of `bits` fraction bits.
#[inline]
pub(crate) const fn lsb(bits: u32) -> f64 {
    pow2(-(bits as i32))
}

/// `f64::max` for numbers, in one instruction.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::min` for numbers, in one instruction.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The number `value` × 2^−`bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub value: u64,
    pub bits: u32,
}

/// A 192-bit number, high part first so that the tuples compare as the numbers do.
type Wide = (u128, u64);

impl Fixed {
    #[inline]
    pub fn new(value: u64, bits: u32) -> Self {
        Self { value, bits }
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.value as f64 * lsb(self.bits)
    }

    /// self²·x, and 1 at the same scale.
    #[inline]
    fn square_times(self, x: Self) -> (Wide, Wide) {
        let square = u128::from(self.value) * u128::from(self.value);
        let low = u128::from(square as u64) * u128::from(x.value);
        let high = (square >> 64) * u128::from(x.value) + (low >> 64);
        let one = match 2 * self.bits + x.bits {
            scale @ ..64 => (0, 1 << scale),
            scale => (1 << (scale - 64), 0),
        };
        ((high, low as u64), one)
    }

    /// Compares this number with 1/sqrt(`x`), exactly.
    #[inline]
    pub fn cmp_rsqrt(self, x: Self) -> Ordering {
        let (product, one) = self.square_times(x);
        product.cmp(&one)
    }

    /// self²·x − 1, subtracted in integers and only then rounded.
    #[inline]
    pub fn residual(self, x: Self) -> f64 {
        let (product, one) = self.square_times(x);
        let (large, small, sign) = if product >= one { (product, one, 1.0) } else { (one, product, -1.0) };
        let (low, borrow) = large.1.overflowing_sub(small.1);
        let high = large.0 - small.0 - u128::from(borrow);
        let high = (high >> 64) as u64 as f64 * pow2(64) + high as u64 as f64;
        sign * (high * pow2(64) + low as f64) * lsb(2 * self.bits + x.bits)
    }

    /// self − 1/sqrt(`x`), good to about 15 digits however small it is.
    #[inline]
    pub fn error(self, x: Self) -> f64 {
        let root = x.to_f64().sqrt();
        self.residual(x) / ((1.0 + self.to_f64() * root) * root)
    }

    /// Compares |self − 1/sqrt(`x`)| with 2^−`tolerance_bits`, exactly. Self is at most 2, and
    /// neither it nor the tolerance has more than 62 fraction bits.
    pub fn cmp_distance(self, x: Self, tolerance_bits: u32) -> Ordering {
        let bits = self.bits.max(tolerance_bits);
        let (value, tolerance) = (self.value << (bits - self.bits), 1 << (bits - tolerance_bits));
        let from_above = Self::new(value.saturating_sub(tolerance), bits).cmp_rsqrt(x);
        let from_below = Self::new(value + tolerance, bits).cmp_rsqrt(x).reverse();
        from_above.max(from_below)
    }
}

/// y·sqrt(x) − 1, from the residual y²x − 1.
#[inline]
pub(crate) fn relative_error(residual: f64) -> f64 {
    residual / (1.0 + (1.0 + residual).sqrt())
}

/// Moves `value` from `from` to `to` fraction bits, dropping what falls off the end.
#[inline]
pub(crate) fn rescale(value: u128, from: u32, to: u32) -> u128 {
    if to >= from { value << (to - from) } else { value >> (from - to) }
}
