//! Defines a number format, and reads and writes its name.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use crate::choice::FromCode;

const EXPONENT_BITS: RangeInclusive<i32> = 2..=11;
const FLOAT_FRACTION_BITS: RangeInclusive<i32> = 2..=52;
const FIXED_WIDTHS: RangeInclusive<i32> = 2..=64;
/// The least value of I or F in a fixed-point format `uI.F` or `sI.F`.
const LEAST_PART: i32 = -64;
/// Marks the code of a fixed-point format.
const FIXED: u16 = 1 << 15;

/// The format of a unit's inputs or results: an IEEE-like float, or fixed point.
///
/// ```
/// use rsqrt_core::NumberFormat;
/// let format: NumberFormat = "s4.10".parse()?;
/// assert_eq!((format.width(), format.parse("-0.5")?), (14, 0x3E00));
/// assert_eq!("e8m23".parse(), Ok(NumberFormat::F32));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NumberFormat {
    width: u32,
    /// The width of the exponent field, or zero for fixed point.
    pub(super) exponent_bits: u32,
    fraction_bits: i32,
    signed: bool,
}

/// The error for text that names no [`NumberFormat`]. Its message says what the text must be.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("must be {0}")]
#[non_exhaustive]
pub struct FormatError(pub(crate) String);

impl NumberFormat {
    /// IEEE 754 binary16.
    pub const F16: Self = Self::float(5, 10);
    /// bfloat16: the top half of a binary32.
    pub const BF16: Self = Self::float(8, 7);
    /// IEEE 754 binary32.
    pub const F32: Self = Self::float(8, 23);
    /// IEEE 754 binary64.
    pub const F64: Self = Self::float(11, 52);
    /// A summary of the accepted format names, as text for the user.
    pub const SYNTAX: &str = "f16, bf16, f32, f64, tf32, a float eEmM such as e7m16, \
                              or fixed point: uI.F such as u16.16, or sI.F, whose I counts the sign";

    /// The formats that have a name of their own, in the order of [`STANDARD_NAMES`](Self::STANDARD_NAMES).
    const STANDARD: [Self; 4] = [Self::F16, Self::BF16, Self::F32, Self::F64];
    /// The names of the standard floats.
    pub const STANDARD_NAMES: &[&str] = &["f16", "bf16", "f32", "f64"];

    pub(crate) const fn float(exponent_bits: u32, fraction_bits: u32) -> Self {
        let width = 1 + exponent_bits + fraction_bits;
        Self { width, exponent_bits, fraction_bits: fraction_bits as i32, signed: true }
    }

    /// The width of a value in bits.
    pub const fn width(self) -> u32 {
        self.width
    }

    /// The size of a packed value in bytes: the smallest of 1, 2, 4 and 8 that holds the value.
    pub const fn packed_bytes(self) -> usize {
        self.width.div_ceil(8).next_power_of_two() as usize
    }

    /// The width of a float's exponent; none for fixed point.
    pub const fn exponent_bits(self) -> Option<u32> {
        if self.is_float() { Some(self.exponent_bits) } else { None }
    }

    /// The number of fraction bits: M for a float `eEmM`, or F for fixed point. F may be negative.
    pub const fn fraction_bits(self) -> i32 {
        self.fraction_bits
    }

    /// Whether the format is floating point.
    pub const fn is_float(self) -> bool {
        self.exponent_bits > 0
    }

    /// Whether the top bit of a value is a sign bit.
    pub const fn is_signed(self) -> bool {
        self.signed
    }

    /// The width without the sign.
    pub const fn magnitude_bits(self) -> u32 {
        self.width - self.signed as u32
    }

    /// The canonical name of the format, which a resolved design uses.
    pub fn name(self) -> &'static str {
        // A `ParameterValue` needs a `'static` name, so each name is leaked once. There are under 22,000 formats.
        static NAMES: Mutex<BTreeMap<u16, &str>> = Mutex::new(BTreeMap::new());
        self.standard_name().unwrap_or_else(|| {
            let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
            names.entry(self.code()).or_insert_with(|| self.to_string().leak())
        })
    }

    pub(crate) fn standard_name(self) -> Option<&'static str> {
        Self::STANDARD.iter().position(|&format| format == self).map(|at| Self::STANDARD_NAMES[at])
    }

    /// The 16-bit code in which a design stores the format. A float has E from bit 6 up and M in bits 5:0. Fixed point
    /// has [`FIXED`] in bit 15, signedness in bit 14, F − [`LEAST_PART`] in bits 13:6 and the width − 1 in bits 5:0.
    pub(crate) const fn code(self) -> u16 {
        if self.is_float() {
            return (self.exponent_bits << 6) as u16 | self.fraction_bits as u16;
        }
        let point = (self.fraction_bits - LEAST_PART) as u16;
        FIXED | (self.signed as u16) << 14 | point << 6 | (self.width - 1) as u16
    }
}

impl FromCode for NumberFormat {
    #[inline]
    fn from_code(code: u16) -> Self {
        let (high, low) = (code >> 6 & 0xFF, u32::from(code & 63));
        if code & FIXED == 0 {
            return Self::float(high.into(), low);
        }
        let (fraction_bits, signed) = (i32::from(high) + LEAST_PART, code >> 14 & 1 == 1);
        Self { width: low + 1, exponent_bits: 0, fraction_bits, signed }
    }
}

impl FromStr for NumberFormat {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        let name = text.trim().to_ascii_lowercase();
        if let Some(at) = Self::STANDARD_NAMES.iter().position(|&known| known == name) {
            return Ok(Self::STANDARD[at]);
        }
        let (letters, numbers) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(0));
        let pair = |(first, second): (&str, &str)| Some((part(first)?, part(second)?));
        let parts = pair(numbers.split_once('.').unwrap_or((numbers, "0")));
        let refuse = |allowed: String| Err(FormatError(allowed));
        match (letters, parts, numbers.split_once('m').and_then(pair)) {
            _ if name == "tf32" => Ok(Self::float(8, 10)),
            ("e", _, Some((e, m))) if EXPONENT_BITS.contains(&e) && FLOAT_FRACTION_BITS.contains(&m) => {
                Ok(Self::float(e as u32, m as u32))
            }
            ("e", _, Some(_)) => refuse("a float eEmM with E from 2 to 11 and M from 2 to 52".into()),
            ("u" | "s", Some((i, f)), _) if FIXED_WIDTHS.contains(&(i + f)) && i.min(f) >= LEAST_PART => {
                Ok(Self { width: (i + f) as u32, exponent_bits: 0, fraction_bits: f, signed: letters == "s" })
            }
            ("u" | "s", Some(_), _) => {
                refuse(format!("{letters}I.F with I+F from 2 to 64, and neither below {LEAST_PART}"))
            }
            // A Q name with one number, such as Q15, has no integer bits.
            ("q" | "uq", Some((i, f)), _) => {
                let (i, f) = if numbers.contains('.') { (i, f) } else { (0, i) };
                refuse(match letters {
                    "uq" => format!("written u{i}.{f}"),
                    _ => format!(
                        "written without q, as people disagree about its sign bit: s{i}.{f} if the {i} counts the \
                         sign, s{}.{f} if it does not, or u{i}.{f} if there is none",
                        i + 1
                    ),
                })
            }
            _ => refuse(Self::SYNTAX.into()),
        }
    }
}

/// Reads one of the two numbers in the name of a format.
fn part(text: &str) -> Option<i32> {
    text.parse::<i16>().ok().filter(|_| !text.starts_with('+')).map(i32::from)
}

impl fmt::Display for NumberFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { width, exponent_bits, fraction_bits, signed } = *self;
        match self.standard_name() {
            Some(name) => f.write_str(name),
            None if self.is_float() => write!(f, "e{exponent_bits}m{fraction_bits}"),
            None => {
                write!(
                    f,
                    "{}{}.{fraction_bits}",
                    if signed { 's' } else { 'u' },
                    width as i32 - fraction_bits
                )
            }
        }
    }
}

impl fmt::Debug for NumberFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
