//! Defines a range of positive values that is independent of any format.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::binary::{Binary, strip_hex_prefix};
use super::number::NumberFormat;

/// A range of positive values, such as `[0.25,16)`. A square bracket includes its end, and a round bracket excludes it.
///
/// An end is a decimal, a hex float or `inf`. An end is never rounded, so inputs are compared with it exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ValueRange {
    from: End,
    to: End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct End {
    value: Binary,
    is_included: bool,
}

/// Text that is not a valid [`ValueRange`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// The text is not two values between brackets.
    #[error("must be two values, neither negative, in brackets that say whether each is included: [0.25,16)")]
    Malformed,
    /// The ends are in the wrong order.
    #[error("must have its smaller end first")]
    Backwards,
    /// The text is longer than [`ValueRange::MAX_LENGTH`] bytes.
    #[error("may have at most {} characters", ValueRange::MAX_LENGTH)]
    TooLong,
}

impl ValueRange {
    /// The longest text that is read as a range.
    pub const MAX_LENGTH: usize = 200;

    /// The number of 16-bit codes that a design stores a range in.
    pub(crate) const CODE_COUNT: usize = 2 * (1 + Binary::CODE_COUNT);

    pub(crate) fn codes(self) -> Vec<u16> {
        let of_end = |end: End| [end.is_included.into()].into_iter().chain(end.value.codes());
        of_end(self.from).chain(of_end(self.to)).collect()
    }

    pub(crate) fn from_codes(codes: &[u16]) -> Self {
        let end = |codes: &[u16]| End { value: Binary::from_codes(&codes[1..]), is_included: codes[0] != 0 };
        let (from, to) = codes.split_at(Self::CODE_COUNT / 2);
        Self { from: end(from), to: end(to) }
    }

    /// The range [2^`from`, 2^`to`).
    pub(crate) const fn powers(from: i64, to: i64) -> Self {
        Self {
            from: End { value: Binary::power(from), is_included: true },
            to: End { value: Binary::power(to), is_included: false },
        }
    }

    /// Narrows `patterns`, which are positive and finite in `format`, to those whose values are in this range.
    pub(crate) fn narrow(self, format: NumberFormat, patterns: RangeInclusive<u64>) -> RangeInclusive<u64> {
        let first = (self.from.value.quarters(format) + 4 - u128::from(self.from.is_included)) / 4;
        let last = self.to.value.quarters(format).saturating_sub((!self.to.is_included).into()) / 4;
        match (first.max((*patterns.start()).into()), last.min((*patterns.end()).into())) {
            (first, last) if first <= last => first as u64..=last as u64,
            _ => RangeInclusive::new(1, 0),
        }
    }
}

/// The text parses back to the same range.
impl fmt::Display for ValueRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = if self.from.is_included { '[' } else { '(' };
        write!(
            f,
            "{open}{},{}{}",
            self.from.value,
            self.to.value,
            if self.to.is_included { ']' } else { ')' }
        )
    }
}

impl FromStr for ValueRange {
    type Err = RangeError;

    fn from_str(text: &str) -> Result<Self, RangeError> {
        if text.len() > Self::MAX_LENGTH {
            return Err(RangeError::TooLong);
        }
        let text = text.trim();
        let ends =
            text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])?.split_once(','));
        let (from, to) =
            ends.and_then(|(from, to)| value(from).zip(value(to))).ok_or(RangeError::Malformed)?;
        if from.rank() > to.rank() {
            return Err(RangeError::Backwards);
        }
        Ok(Self {
            from: End { value: from, is_included: text.starts_with('[') },
            to: End { value: to, is_included: text.ends_with(']') },
        })
    }
}

fn value(text: &str) -> Option<Binary> {
    let text = text.trim();
    match strip_hex_prefix(text) {
        // Without a point or an exponent, the text would look like a bit pattern, so it is refused.
        Some(digits) => Binary::hexadecimal(digits).filter(|_| digits.contains(['.', 'p', 'P'])),
        None if text.eq_ignore_ascii_case("inf") => Some(Binary::HUGE),
        None => Binary::decimal(text),
    }
}
