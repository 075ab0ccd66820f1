//! The true value: sampling it, and comparing a number with it without taking a root.
//!
//! y is above 1/sqrt(x) exactly when y²x is above 1, and y²x is an integer of at most 182 bits.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::fixed::{Fixed, lsb, pow2};

/// ⌊2^`bits` × u^(−`power`/2)⌋, with the value divided by √2 if `odd`. `bits` is at most 63, and u
/// is at least 1.
///
/// The floor of a root is the floor of the root of the floor, so one division and one integer
/// square root are exact.
pub(crate) fn inverse_root(u: Fixed, power: u32, odd: bool, bits: u32) -> u64 {
    let scale = 2 * bits + power * u.bits - u32::from(odd);
    let quotient = match (1u128.checked_shl(scale), u128::from(u.value).checked_pow(power)) {
        (Some(dividend), Some(divisor)) => dividend / divisor,
        _ => {
            let quotient = (BigUint::from(1u8) << scale) / BigUint::from(u.value).pow(power);
            u128::try_from(quotient).expect("u is at least 1")
        }
    };
    quotient.isqrt() as u64
}

/// A 192-bit number, high part first so that the tuples compare as the numbers do.
type Wide = (u128, u64);

impl Fixed {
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

/// `scale`/sqrt(`x`) in floating point, then its slope and half its curvature over a `step` of x.
#[inline(always)]
pub(crate) fn taylor_parabola(scale: f64, x: f64, step: f64) -> [f64; 3] {
    let (value, step) = (scale / x.sqrt(), step / x);
    [value, -0.5 * value * step, 0.375 * value * step * step]
}
