//! Reads a number from text, with enough bits to round it to any format or to compare it exactly with any value.

use std::fmt;

use num_bigint::BigUint;

use super::number::NumberFormat;

/// A mantissa keeps at least this many bits. If any non-zero bits are dropped, its last bit is set as a sticky bit.
const KEPT_BITS: u64 = 100;
/// The result of [`Binary::quarters`] saturates at this value, which is above every bit pattern.
const MAX_QUARTERS: u128 = 1 << 100;

/// The number `mantissa` × 2^`exponent`. The mantissa has no trailing zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Binary {
    mantissa: u128,
    exponent: i64,
}

impl Binary {
    pub const ZERO: Self = Self { mantissa: 0, exponent: 0 };
    /// Represents any number that is above the finite values of every format.
    pub const HUGE: Self = Self::power(1 << 40);
    /// Represents any positive number that is below the positive values of every format.
    const TINY: Self = Self::power(-Self::HUGE.exponent);
    pub const CODE_COUNT: usize = (size_of::<u128>() + size_of::<i64>()) / 2;

    pub const fn power(exponent: i64) -> Self {
        Self { mantissa: 1, exponent }
    }

    pub fn new(mantissa: u128, exponent: i64) -> Self {
        match mantissa.trailing_zeros() {
            128 => Self::ZERO,
            zeros => Self { mantissa: mantissa >> zeros, exponent: exponent + i64::from(zeros) },
        }
    }

    /// Reads a decimal that has no sign.
    pub fn decimal(text: &str) -> Option<Self> {
        let near: f64 = text.parse().ok().filter(|_| starts_number(text))?;
        if near == 0.0 || near.is_infinite() {
            let is_zero = !text.split(['e', 'E']).next()?.contains(|c| ('1'..='9').contains(&c));
            return Some(match is_zero {
                true => Self::ZERO,
                false if near == 0.0 => Self::TINY,
                false => Self::HUGE,
            });
        }
        let (whole, fraction, tens) = split_number(text, ['e', 'E'])?;
        let tens = tens - fraction.len() as i64;
        let ten_to = |power: i64| BigUint::from(10u8).pow(power.max(0) as u32);
        let numerator = format!("{whole}{fraction}").parse::<BigUint>().ok()? * ten_to(tens);
        let denominator = ten_to(-tens);
        let places = (KEPT_BITS + 1 + denominator.bits()) as i64 - numerator.bits() as i64;
        let (numerator, denominator) = (numerator << places.max(0), denominator << (-places).max(0));
        let quotient = &numerator / &denominator;
        let is_inexact = &quotient * denominator != numerator;
        Some(Self::new(u128::try_from(quotient).ok()? | u128::from(is_inexact), -places))
    }

    /// Reads a hex float that has no sign and no `0x`.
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

    /// The 16-bit codes that a design stores the number in.
    pub fn codes(self) -> impl Iterator<Item = u16> {
        bytemuck::cast::<_, [u16; 8]>(self.mantissa)
            .into_iter()
            .chain(bytemuck::cast::<_, [u16; 4]>(self.exponent))
    }

    pub fn from_codes(codes: &[u16]) -> Self {
        let (mantissa, exponent) = bytemuck::cast_slice(codes).split_at(size_of::<u128>());
        Self {
            mantissa: bytemuck::pod_read_unaligned(mantissa),
            exponent: bytemuck::pod_read_unaligned(exponent),
        }
    }

    /// A sort key that orders numbers by value. Zero gives `None`, which sorts first.
    pub fn rank(self) -> Option<(i64, u128)> {
        let top = self.mantissa.checked_ilog2()?;
        Some((self.exponent + i64::from(top), self.mantissa << (127 - top)))
    }

    /// The position of this number among the bit patterns of `format`, in quarters of an LSB. The two extra bits are
    /// the round bit and the sticky bit. The count continues past the largest value of the format.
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
            return MAX_QUARTERS;
        }
        let within = match last_place - 2 - self.exponent {
            excess @ ..=0 => self.mantissa << -excess,
            excess @ 1..128 => self.mantissa >> excess | 1,
            _ => 1,
        };
        (4 * base + within).min(MAX_QUARTERS)
    }

    /// The nearest bit pattern of `format`, with ties to even.
    pub fn nearest(self, format: NumberFormat) -> u128 {
        let quarters = self.quarters(format);
        (quarters + 1 + (quarters >> 2 & 1)) >> 2
    }
}

/// Writes a short decimal if that decimal reads back as the same number, and otherwise a hex float.
impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let near = NumberFormat::F64.to_f64(self.nearest(NumberFormat::F64) as u64);
        match format!("{near:?}").trim_end_matches(".0") {
            _ if *self == Self::HUGE => f.write_str("inf"),
            _ if *self == Self::TINY => f.write_str("1e-9999"),
            decimal if Self::decimal(decimal) == Some(*self) => f.write_str(decimal),
            _ => write!(f, "0x{:x}p{}", self.mantissa, self.exponent),
        }
    }
}

pub(super) fn starts_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

pub(super) fn strip_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// Splits a number into the digits before the point, the digits after the point, and the exponent.
fn split_number(text: &str, markers: [char; 2]) -> Option<(&str, &str, i64)> {
    let (digits, exponent) = text.split_once(markers).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().ok()?;
    (whole.len() + fraction.len() > 0).then_some((whole, fraction, exponent.into()))
}
