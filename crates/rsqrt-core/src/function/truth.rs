//! The true value in ULP, for inputs of any width and results of any size.

use num_bigint::BigUint;

use crate::fixed::pow2;

/// More than any mantissa.
const NEVER: u128 = 1 << 65;

/// The true value T over one octave, where T²·m = 2^k for the input whose mantissa is the integer m.
///
/// T falls as m rises. A level is given in halves of an ULP, and is below 2^68.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Truth {
    pub k: i32,
}

impl Truth {
    /// In floating point.
    #[inline]
    pub fn value(self, m: u64) -> f64 {
        pow2(self.k >> 1) * (f64::from(1 + (self.k & 1)) / m as f64).sqrt()
    }

    /// ⌊T·2^`bits`⌋ at a `m` that may be wider than a mantissa, for a T below 2^(127 − `bits`).
    pub fn floor(self, m: u128, bits: u32) -> u128 {
        match self.k + 2 * bits as i32 {
            ..0 => 0,
            scale @ ..128 => ((1 << scale) / m).isqrt(),
            scale => u128::try_from(((BigUint::from(1u8) << scale) / m).sqrt()).expect("T is small enough"),
        }
    }

    /// The least m whose T is below the level.
    #[inline]
    pub fn first_below(self, halves: i128) -> u128 {
        self.crossing(halves, 0)
    }

    /// The least m whose T is not above the level.
    #[inline]
    pub fn first_not_above(self, halves: i128) -> u128 {
        self.crossing(halves, 1)
    }

    /// ⌊(2^(k+2) − `less`)/`halves`²⌋ + 1.
    #[inline]
    fn crossing(self, halves: i128, less: u8) -> u128 {
        let level = halves.unsigned_abs();
        let quotient = match self.k + 2 {
            _ if halves <= 0 => NEVER,
            ..0 => 0,
            scale @ ..128 if level >> 64 == 0 => ((1 << scale) - u128::from(less)) / (level * level),
            scale @ ..256 => {
                let quotient = ((BigUint::from(1u8) << scale) - less) / BigUint::from(level).pow(2);
                quotient.try_into().unwrap_or(NEVER)
            }
            _ => NEVER,
        };
        quotient.min(NEVER) + 1
    }

    /// `result` − T, good to about 15 digits however small it is; and T.
    #[inline(always)]
    pub fn error(self, result: u64, m: u64) -> (f64, f64) {
        let truth = self.value(m);
        if result == 0 || !(0..256).contains(&self.k) {
            return (result as f64 - truth, truth);
        }
        let (low, high) = (u128::from(result) * u128::from(result)).carrying_mul(m.into(), 0);
        let one = if self.k < 128 { (0, 1 << self.k) } else { (1 << (self.k - 128), 0) };
        // Its sign would predict badly, so the usual case has no branch on it.
        let short = i64::try_from(low.wrapping_sub(one.1) as i128)
            .ok()
            .filter(|_| high | one.0 | (low | one.1) >> 127 == 0);
        let excess = match short {
            Some(excess) => excess as f64,
            None if (high, low) >= one => difference((high, low), one),
            None => -difference(one, (high, low)),
        };
        (excess / (m as f64 * (result as f64 + truth)), truth)
    }
}

/// Of two numbers of 256 bits, high half first. It goes by the top 63 bits of the answer, so that a power
/// of two scales that exactly.
#[inline]
fn difference(large: (u128, u128), small: (u128, u128)) -> f64 {
    let (low, borrow) = large.1.overflowing_sub(small.1);
    let (top, point) = match large.0 - small.0 - u128::from(borrow) {
        0 => (low, 0),
        high => (
            high << high.leading_zeros() | low >> 1 >> (127 - high.leading_zeros()),
            128 - high.leading_zeros(),
        ),
    };
    let places = (128 - top.leading_zeros()).saturating_sub(63);
    (top >> places) as i64 as f64 * pow2((point + places) as i32)
}
