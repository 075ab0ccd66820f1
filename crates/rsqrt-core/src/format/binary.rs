//! A number from text, in enough bits to round it to any format or compare it with any value.

use num_bigint::BigUint;

use super::number::NumberFormat;

/// A mantissa keeps at least this many bits. If any are lost, its last one is set.
const KEPT_BITS: u64 = 100;
/// More than any pattern, in quarters.
const BEYOND: u128 = 1 << 100;

/// `mantissa` × 2^`exponent`, with no zeros at the end of the mantissa.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Binary {
    mantissa: u128,
    exponent: i64,
}

impl Binary {
    pub const ZERO: Self = Self { mantissa: 0, exponent: 0 };
    /// Stands for all that is above every finite value.
    pub const HUGE: Self = Self::power(1 << 40);

    pub const fn power(exponent: i64) -> Self {
        Self { mantissa: 1, exponent }
    }

    pub fn new(mantissa: u128, exponent: i64) -> Self {
        match mantissa.trailing_zeros() {
            128 => Self::ZERO,
            zeros => Self { mantissa: mantissa >> zeros, exponent: exponent + i64::from(zeros) },
        }
    }

    /// From a decimal with no sign.
    pub fn decimal(text: &str) -> Option<Self> {
        let near: f64 = text.parse().ok().filter(|_| starts_number(text))?;
        if near == 0.0 || near.is_infinite() {
            let is_zero = !text.split(['e', 'E']).next()?.contains(|c| ('1'..='9').contains(&c));
            return Some(match is_zero {
                true => Self::ZERO,
                false if near == 0.0 => Self::power(-Self::HUGE.exponent),
                false => Self::HUGE,
            });
        }
        let (whole, fraction, tens) = split_number(text, ['e', 'E'])?;
        let tens = tens - fraction.len() as i64;
        let ten_to = |power: i64| BigUint::from(10u8).pow(power.max(0) as u32);
        let above = format!("{whole}{fraction}").parse::<BigUint>().ok()? * ten_to(tens);
        let below = ten_to(-tens);
        let places = (KEPT_BITS + 1 + below.bits()) as i64 - above.bits() as i64;
        let (above, below) = (above << places.max(0), below << (-places).max(0));
        let quotient = &above / &below;
        let is_inexact = &quotient * below != above;
        Some(Self::new(u128::try_from(quotient).ok()? | u128::from(is_inexact), -places))
    }

    /// From a hex float with no sign and no `0x`.
    pub fn hexadecimal(text: &str) -> Option<Self> {
        let (whole, fraction, exponent) = split_number(text, ['p', 'P'])?;
        let (mut mantissa, mut exponent) = (0u128, exponent - 4 * fraction.len() as i64);
        for digit in whole.chars().chain(fraction.chars()) {
            let digit = u128::from(digit.to_digit(16)?);
            if mantissa >> KEPT_BITS == 0 {
                mantissa = mantissa << 4 | digit;
            } else {
                mantissa |= u128::from(digit != 0);
                exponent += 4;
            }
        }
        Some(Self::new(mantissa, exponent))
    }

    /// Orders numbers by their size.
    pub fn rank(self) -> Option<(i64, u128)> {
        let top = self.mantissa.checked_ilog2()?;
        Some((self.exponent + i64::from(top), self.mantissa << (127 - top)))
    }

    /// Where it lies among the bit patterns of `format`, in quarters of one. The last bit is set if that
    /// is not exact. It goes on past the largest value.
    pub fn quarters(self, format: NumberFormat) -> u128 {
        let Some((binade, _)) = self.rank() else { return 0 };
        let p = i64::from(format.fraction_bits());
        let (last_place, base) = if format.is_float() {
            let steps = (binade + i64::from(format.bias()) - 1).max(0);
            (steps + 1 - i64::from(format.bias()) - p, (steps as u128) << p)
        } else {
            (-p, 0)
        };
        if binade - last_place > 64 {
            return BEYOND;
        }
        let within = match last_place - 2 - self.exponent {
            excess @ ..=0 => self.mantissa << -excess,
            excess @ 1..128 => self.mantissa >> excess | 1,
            _ => 1,
        };
        (4 * base + within).min(BEYOND)
    }

    /// The nearest pattern, with ties to even.
    pub fn nearest(self, format: NumberFormat) -> u128 {
        let quarters = self.quarters(format);
        (quarters + 1 + (quarters >> 2 & 1)) >> 2
    }
}

pub(super) fn starts_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

pub(super) fn strip_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// The digits before and after the point, and the exponent.
fn split_number(text: &str, markers: [char; 2]) -> Option<(&str, &str, i64)> {
    let (digits, exponent) = text.split_once(markers).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().ok()?;
    (whole.len() + fraction.len() > 0).then_some((whole, fraction, exponent.into()))
}
