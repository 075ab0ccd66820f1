//! Parses the numbers in a file: words, addresses and declared sizes.

use super::options::Reader;
use super::report::{ReadError, Result, Warnings};
use super::scan::Token;
use crate::image::{MAX_DEPTH, MAX_WIDTH, bits_of};
use crate::message;

const ROUNDED: &str = "has a decimal point, and so may have been rounded; write each word as a plain integer";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hexadecimal = 16,
}

impl Radix {
    pub fn name(self) -> &'static str {
        match self {
            Radix::Binary => "binary",
            Radix::Octal => "octal",
            Radix::Decimal => "decimal",
            Radix::Hexadecimal => "hexadecimal",
        }
    }

    pub fn bits_per_digit(self) -> Option<u32> {
        (self != Radix::Decimal).then(|| (self as u32).ilog2())
    }

    /// Returns `text` without this radix's C prefix, if `text` has that prefix and something follows it.
    pub fn strip_prefix(self, text: &str) -> Option<&str> {
        match (self, text.as_bytes()) {
            (Radix::Hexadecimal, [b'0', b'x' | b'X', _, ..])
            | (Radix::Binary, [b'0', b'b' | b'B', _, ..]) => Some(&text[2..]),
            _ => None,
        }
    }
}

/// A number, and how it was written.
#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    pub token: Token<'a>,
    pub magnitude: u128,
    /// Whether the value is below zero. Outside source code, only a decimal number can be negative.
    pub negative: bool,
    /// The number of digits, including leading zeros.
    pub digits: usize,
}

impl<'a> Number<'a> {
    pub fn parse(token: Token<'a>, radix: Radix, warnings: &mut Warnings) -> Result<Self> {
        let mut text = token.text;
        let mut minus = false;
        if let Some(rest) = radix.strip_prefix(text) {
            warnings.deviation(token.line, "a number has a `0x` or `0b` prefix");
            text = rest;
        } else if radix == Radix::Decimal {
            minus = text.starts_with('-');
            text = text.strip_prefix(['-', '+']).unwrap_or(text);
        }
        let (mut magnitude, mut digits) = (Some(0_u128), 0);
        for c in text.chars().filter(|&c| c != '_') {
            let digit = c.to_digit(radix as u32).ok_or_else(|| bad_digit(token, text, radix))?;
            magnitude = magnitude.and_then(|high| high.checked_mul(radix as u128)?.checked_add(digit.into()));
            digits += 1;
        }
        match magnitude {
            _ if digits == 0 => Err(bad_digit(token, text, radix)),
            None => Err(token.error(format!("is wider than the limit of {MAX_WIDTH} bits"))),
            Some(magnitude) => Ok(Self { token, magnitude, negative: minus && magnitude != 0, digits }),
        }
    }

    /// Like [`Self::parse`], but warns about `_` between digits, for a format that does not allow it.
    pub fn parse_plain(token: Token<'a>, radix: Radix, warnings: &mut Warnings) -> Result<Self> {
        if token.text.contains('_') {
            warnings.deviation(token.line, "a number has `_` between its digits");
        }
        Self::parse(token, radix, warnings)
    }

    /// Parses a whole number that is written with a decimal point, such as `2.48e+02`. The number must be exact.
    pub fn parse_float(token: Token<'a>) -> Result<Self> {
        let unsigned = token.text.strip_prefix(['-', '+']).unwrap_or(token.text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let parts =
            mantissa.split_once('.').zip(exponent.parse::<i16>().ok()).filter(|((whole, fraction), _)| {
                !whole.is_empty() && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
            });
        let Some(((whole, fraction), exponent)) = parts else {
            return Err(token.error("is not a number with a decimal point, as the first word is"));
        };
        let units = whole.len().saturating_add_signed(exponent.into());
        let mut digits = whole.bytes().chain(fraction.bytes()).map(|byte| u128::from(byte - b'0'));
        let magnitude = digits
            .by_ref()
            .take(units)
            .fold(0_u128, |high, digit| high.saturating_mul(10).saturating_add(digit));
        if digits.any(|digit| digit != 0) {
            return Err(token.error("is not a whole number; scale and round the values to words first"));
        }
        // The number may have been rounded if its last digits are not written, or if a double can't hold them all.
        if units > whole.len() + fraction.len() || magnitude >= 1 << f64::MANTISSA_DIGITS {
            return Err(token.error(ROUNDED));
        }
        Ok(Self { token, magnitude, negative: token.text.starts_with('-') && magnitude != 0, digits: units })
    }

    /// The word of `width` bits, in two's complement if the number is negative.
    pub fn word(&self, width: u32) -> Result<u128> {
        let (needed, word) = if self.negative {
            let mask = u128::MAX >> (MAX_WIDTH - width);
            (bits_of(self.magnitude - 1) + 1, self.magnitude.wrapping_neg() & mask)
        } else {
            (bits_of(self.magnitude), self.magnitude)
        };
        if needed > width {
            let complaint = format!("is too wide: it needs {needed} bits, and the width is {width}");
            return Err(self.token.error(complaint));
        }
        Ok(word)
    }
}

fn bad_digit(token: Token, digits: &str, radix: Radix) -> ReadError {
    let is_unknown = |c: char| "xXzZ?".contains(c);
    let is_digit = |c: char| c.is_digit(radix as u32) || c == '_';
    let has_hex_prefix =
        Radix::Hexadecimal.strip_prefix(digits).is_some_and(|rest| !rest.contains(is_unknown));
    let only_unknowns = digits.contains(is_unknown) && digits.chars().all(|c| is_digit(c) || is_unknown(c));
    if only_unknowns && !(has_hex_prefix && radix != Radix::Binary) {
        token.error("has x or z digits, so its value is unknown; every bit must be 0 or 1")
    } else if digits.contains('.') && digits.parse::<f64>().is_ok() {
        token.error(ROUNDED)
    } else {
        token.error(format!("is not a whole number in {}", radix.name()))
    }
}

/// Parses the depth that a header declares, and checks it before any memory is allocated.
pub(super) fn declared_depth(value: Token) -> Result<usize> {
    declared(value, "depth", MAX_DEPTH)
}

/// Parses the width that a header declares. A width given by the user must be the same.
pub(super) fn declared_width(value: Token, options: &Reader) -> Result<u32> {
    let width = declared(value, "width", MAX_WIDTH as usize)? as u32;
    match options.width {
        Some(asked) if asked != width => Err(ReadError::at(
            value.line,
            message!(
                "the file declares a width of {width}, but ",
                width = asked,
                " was given; leave ",
                width = "",
                " out"
            ),
        )),
        _ => Ok(width),
    }
}

fn declared(value: Token, what: &str, limit: usize) -> Result<usize> {
    let size = value.text.parse().ok().filter(|size| (1..=limit).contains(size));
    size.ok_or_else(|| {
        value.error(format!("can't be the {what}: it must be a decimal number from 1 to {limit}"))
    })
}

/// Stores a header's `value` for `key`. A key may be repeated, but only with the same value.
pub(super) fn set_once<'a>(slot: &mut Option<Token<'a>>, key: &str, value: Token<'a>) -> Result<()> {
    match slot.replace(value) {
        Some(earlier) if !earlier.is(value.text) => {
            Err(value.error(format!("contradicts the {key} given on line {}", earlier.line)))
        }
        _ => Ok(()),
    }
}
