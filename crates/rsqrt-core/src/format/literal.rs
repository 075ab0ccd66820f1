//! Reads numbers from text, and rounds them once to a format.

use super::binary::{Binary, starts_number, strip_hex_prefix};
use super::fields::Magnitude;
use super::number::NumberFormat;

/// Text that is not a value of a format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ValueError {
    /// The text is not a number in any accepted notation.
    #[error("expected a decimal (2.5e-3), a hex float (0x1.8p1), a bit pattern (0x40490FDB), inf or nan")]
    NotANumber,
    /// The text is not made of hexadecimal digits.
    #[error("expected a bit pattern: hex digits with no sign, point or exponent")]
    NotABitPattern,
    /// The bit pattern has a one above the format's width.
    #[error("the bit pattern is wider than the {} bits of {}", .0.width(), .0)]
    TooWide(NumberFormat),
    /// The format cannot hold the number, even after rounding.
    #[error("{} holds only {}", .0, .0.extent())]
    OutOfRange(NumberFormat),
    /// The text is longer than [`NumberFormat::MAX_LITERAL_LENGTH`] bytes.
    #[error("a number may have at most {} characters", NumberFormat::MAX_LITERAL_LENGTH)]
    TooLong,
}

/// The width of the fraction field of an `f64`.
const F64_FRACTION_BITS: i32 = NumberFormat::F64.fraction_bits();
/// The exponent field of a normal `f64`, minus this offset, is log2 of half an ULP.
const F64_HALF_ULP_OFFSET: i64 = (NumberFormat::F64.bias() + F64_FRACTION_BITS + 1) as i64;

impl NumberFormat {
    /// The longest text that is read as a number; any `f64` written out in full fits.
    pub const MAX_LITERAL_LENGTH: usize = 1200;

    /// Reads a decimal, a hex float, `inf`, `nan`, `snan` or a `0x…` bit pattern, in any letter case.
    ///
    /// A number is rounded once, to nearest with ties to even. A number that is too large becomes infinite in `f16`,
    /// `bf16`, `f32` and `f64`, and is an error in any other format.
    ///
    /// ```
    /// use rsqrt_core::NumberFormat;
    /// assert_eq!(NumberFormat::F16.parse("0x1.8p1"), Ok(0x4200));
    /// assert_eq!(NumberFormat::F16.parse("3"), NumberFormat::F16.parse("0x4200"));
    /// ```
    pub fn parse(self, text: &str) -> Result<u64, ValueError> {
        if text.len() > Self::MAX_LITERAL_LENGTH {
            return Err(ValueError::TooLong);
        }
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_negative = text.starts_with('-');
        let magnitude = match strip_hex_prefix(unsigned) {
            Some(digits) if digits.contains(['.', 'p', 'P']) => {
                Binary::hexadecimal(digits).map(|value| value.nearest(self))
            }
            Some(_) => return self.parse_bits(text),
            None if starts_number(unsigned) => self.decimal(unsigned),
            None => return Ok(self.sign_if(is_negative) | self.special(unsigned)?),
        };
        self.signed(magnitude.ok_or(ValueError::NotANumber)?, is_negative)
    }

    /// Rounds `value` once, as [`parse`](Self::parse) rounds a number. Every NaN becomes a quiet NaN.
    ///
    /// ```
    /// use rsqrt_core::NumberFormat;
    /// assert_eq!(NumberFormat::F16.round(3.0), Ok(0x4200));
    /// ```
    pub fn round(self, value: f64) -> Result<u64, ValueError> {
        let is_negative = value.is_sign_negative();
        let special = |name| Ok(self.sign_if(is_negative) | self.special(name)?);
        match Self::F64.unpack(value.to_bits()) {
            Magnitude::Zero => self.signed(0, is_negative),
            Magnitude::Finite { mantissa, last_place } => {
                self.signed(Binary::new(mantissa.into(), last_place.into()).nearest(self), is_negative)
            }
            Magnitude::Infinite => special("inf"),
            Magnitude::Nan => special("nan"),
        }
    }

    fn sign_if(self, is_negative: bool) -> u64 {
        if is_negative { self.sign() } else { 0 }
    }

    /// The bit pattern of a number whose `magnitude` has been rounded to this format.
    fn signed(self, magnitude: u128, is_negative: bool) -> Result<u64, ValueError> {
        let sign = self.sign_if(is_negative);
        let is_negative_integer = is_negative && !self.is_float();
        match u64::try_from(magnitude) {
            Ok(bits) if is_negative_integer && bits <= sign => Ok(bits.wrapping_neg() & self.mask()),
            Ok(bits) if !is_negative_integer && bits <= self.largest() => Ok(sign | bits),
            _ if self.standard_name().is_some() => Ok(sign | self.infinity()),
            _ => Err(ValueError::OutOfRange(self)),
        }
    }

    /// Reads a bit pattern in hexadecimal, with or without `0x`; `_` may group the digits.
    pub fn parse_bits(self, text: &str) -> Result<u64, ValueError> {
        let digits = strip_hex_prefix(text).unwrap_or(text);
        if digits.is_empty() || digits.starts_with('_') {
            return Err(ValueError::NotABitPattern);
        }
        let (mut bits, mut too_wide) = (0u64, false);
        for digit in digits.chars().filter(|&c| c != '_') {
            let digit = digit.to_digit(16).ok_or(ValueError::NotABitPattern)?;
            too_wide |= bits >> 60 != 0;
            bits = bits << 4 | u64::from(digit);
        }
        if too_wide || bits > self.mask() { Err(ValueError::TooWide(self)) } else { Ok(bits) }
    }

    fn special(self, name: &str) -> Result<u64, ValueError> {
        let pattern: fn(Self) -> u64 = match name.to_ascii_lowercase().as_str() {
            "inf" | "infinity" => Self::infinity,
            "nan" | "qnan" => Self::quiet_nan,
            "snan" => |format| format.infinity() | 1,
            _ => return Err(ValueError::NotANumber),
        };
        if self.is_float() { Ok(pattern(self)) } else { Err(ValueError::OutOfRange(self)) }
    }

    /// Rounds a decimal to this format. The nearest `f64` is quick to find, and decides the result unless it is next to
    /// a rounding tie of this format. Only then, or outside the normal range of `f64`, are big integers needed.
    fn decimal(self, text: &str) -> Option<u128> {
        let near: f64 = text.parse().ok()?;
        if self == Self::F64 {
            return Some(near.to_bits().into());
        }
        let mantissa = u128::from(near.to_bits() & ((1 << F64_FRACTION_BITS) - 1) | 1 << F64_FRACTION_BITS);
        let exponent = (near.to_bits() >> F64_FRACTION_BITS) as i64 - F64_HALF_ULP_OFFSET;
        let [below, above] =
            [2 * mantissa - 1, 2 * mantissa + 1].map(|halves| Binary::new(halves, exponent).nearest(self));
        Some(if near.is_normal() && below == above { below } else { Binary::decimal(text)?.nearest(self) })
    }

    /// The least and the greatest finite value, as text for an error message.
    fn extent(self) -> String {
        let short = |value: f64| match value.abs() {
            0.0 | 1e-6..1e15 => value.to_string(),
            _ => format!("{value:e}"),
        };
        let most = self.to_f64(self.largest());
        let least = if self.is_float() { -most } else { self.to_f64(self.sign()) };
        // In a wide fixed-point format, the largest value rounds up when it is converted to `f64`.
        let is_rounded = !self.is_float() && self.magnitude_bits() > f64::MANTISSA_DIGITS;
        format!("{} to {}{}", short(least), if is_rounded { "just below " } else { "" }, short(most))
    }
}
