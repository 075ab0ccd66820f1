//! Numbers as text, rounded once to a format.

use std::cmp::Ordering;

use num_bigint::BigUint;

use super::float::Format;

/// Text that is not a value of the format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LiteralError {
    /// Not a number in any accepted notation.
    #[error("expected a decimal (2.5e-3), a hex float (0x1.8p1), a bit pattern (0x40490FDB), inf or nan")]
    NotANumber,
    /// Not hexadecimal digits.
    #[error("expected a bit pattern: hex digits with no sign, point or exponent")]
    NotABitPattern,
    /// A bit pattern with a one above the format's width.
    #[error("the bit pattern is wider than the {} bits of {}", .0.width(), .0.name())]
    TooWide(Format),
    /// More than [`Format::MAX_LITERAL_LENGTH`] bytes.
    #[error("a number may have at most {} characters", Format::MAX_LITERAL_LENGTH)]
    TooLong,
}

impl Format {
    /// The longest text that is read as a number; any `f64` written out in full fits.
    pub const MAX_LITERAL_LENGTH: usize = 1200;

    /// Reads a decimal, a hex float, `inf`, `nan`, `snan` or a `0x…` bit pattern, in any letter
    /// case. A number is rounded once, to nearest with ties to even.
    ///
    /// ```
    /// use rsqrt_core::Format;
    /// assert_eq!(Format::F16.parse("0x1.8p1"), Ok(0x4200));
    /// assert_eq!(Format::F16.parse("3"), Format::F16.parse("0x4200"));
    /// ```
    pub fn parse(self, text: &str) -> Result<u64, LiteralError> {
        if text.len() > Self::MAX_LITERAL_LENGTH {
            return Err(LiteralError::TooLong);
        }
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let magnitude = match strip_hex_prefix(unsigned) {
            Some(digits) if digits.contains(['.', 'p', 'P']) => self.hex_float(digits),
            Some(_) => return self.parse_bits(text),
            None => self.decimal(unsigned),
        };
        let sign = if text.starts_with('-') { self.sign() } else { 0 };
        Ok(sign | magnitude.ok_or(LiteralError::NotANumber)?)
    }

    /// Reads a bit pattern in hexadecimal, with or without `0x`; `_` may group the digits.
    pub fn parse_bits(self, text: &str) -> Result<u64, LiteralError> {
        let digits = strip_hex_prefix(text).unwrap_or(text);
        if digits.is_empty() || digits.starts_with('_') {
            return Err(LiteralError::NotABitPattern);
        }
        let (mut bits, mut too_wide) = (0u64, false);
        for digit in digits.chars().filter(|&c| c != '_') {
            let digit = digit.to_digit(16).ok_or(LiteralError::NotABitPattern)?;
            too_wide |= bits >> (self.width() - 4) != 0;
            bits = bits << 4 | u64::from(digit);
        }
        if too_wide { Err(LiteralError::TooWide(self)) } else { Ok(bits) }
    }

    fn decimal(self, text: &str) -> Option<u64> {
        if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return match text.to_ascii_lowercase().as_str() {
                "inf" | "infinity" => Some(self.infinity()),
                "nan" | "qnan" => Some(self.quiet_nan()),
                "snan" => Some(self.infinity() | 1),
                _ => None,
            };
        }
        match self {
            Self::F64 => text.parse().ok().map(f64::to_bits),
            Self::F32 => text.parse::<f32>().ok().map(|value| value.to_bits().into()),
            Self::F16 | Self::Bf16 => self.short_decimal(text),
        }
    }

    /// Rounding through `f64` goes wrong only where that lands on a tie of the short format, so
    /// there the digits themselves decide.
    fn short_decimal(self, text: &str) -> Option<u64> {
        let value: f64 = text.parse().ok()?;
        if !value.is_normal() {
            return Some(if value.is_finite() { 0 } else { self.infinity() });
        }
        let mantissa = u128::from(value.to_bits() & ((1 << 52) - 1) | 1 << 52);
        let exponent = (value.to_bits() >> 52) as i64 - 1075;
        let below = self.round(2 * mantissa - 1, exponent - 1);
        let above = self.round(2 * mantissa + 1, exponent - 1);
        if below == above {
            return Some(below);
        }
        Some(match compare_decimal(text, mantissa, exponent)? {
            Ordering::Less => below,
            Ordering::Equal => self.round(mantissa, exponent),
            Ordering::Greater => above,
        })
    }

    fn hex_float(self, text: &str) -> Option<u64> {
        let (whole, fraction, exponent) = split_number(text, ['p', 'P'])?;
        let (mut mantissa, mut exponent) = (0u128, exponent - 4 * fraction.len() as i64);
        for digit in whole.chars().chain(fraction.chars()) {
            let digit = u128::from(digit.to_digit(16)?);
            if mantissa >> 100 == 0 {
                mantissa = mantissa << 4 | digit;
            } else {
                // Far below the last place, it only matters whether anything is left.
                mantissa |= u128::from(digit != 0);
                exponent += 4;
            }
        }
        Some(self.round(mantissa, exponent))
    }

    /// The bits nearest to `mantissa` × 2^`exponent`, for a mantissa below 2^120.
    fn round(self, mantissa: u128, exponent: i64) -> u64 {
        let Some(top) = mantissa.checked_ilog2() else { return 0 };
        let (p, bias) = (i64::from(self.fraction_bits()), i64::from(self.bias()));
        let binade = (exponent + i64::from(top)).max(1 - bias);
        if binade > bias {
            return self.infinity();
        }
        let significand = match binade - p - exponent {
            excess @ ..=0 => mantissa << -excess,
            excess @ 1..=126 => (mantissa + (1 << (excess - 1)) - 1 + (mantissa >> excess & 1)) >> excess,
            _ => 0,
        };
        (((binade + bias - 1) as u64) << p) + significand as u64
    }
}

fn strip_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// The digits before and after the point, and the exponent.
fn split_number(text: &str, markers: [char; 2]) -> Option<(&str, &str, i64)> {
    let (digits, exponent) = text.split_once(markers).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().ok()?;
    (whole.len() + fraction.len() > 0).then_some((whole, fraction, exponent.into()))
}

/// Compares a decimal with `mantissa` × 2^`exponent`, which is close to it.
fn compare_decimal(text: &str, mantissa: u128, exponent: i64) -> Option<Ordering> {
    let (whole, fraction, tens) = split_number(text, ['e', 'E'])?;
    let tens = tens - fraction.len() as i64;
    let digits: BigUint = format!("{whole}{fraction}").parse().ok()?;
    let ten_to = |power: i64| BigUint::from(10u8).pow(power.max(0) as u32);
    let left = (digits * ten_to(tens)) << (-exponent).max(0);
    let right = (BigUint::from(mantissa) * ten_to(-tens)) << exponent.max(0);
    Some(left.cmp(&right))
}
