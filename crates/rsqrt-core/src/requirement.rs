//! An accuracy that every result must have.

use std::fmt;

use crate::fixed::lsb;
use crate::function::{Octave, Verdict};

/// How accurate every result must be. It displays as the text that [`parse`](Self::parse) reads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Requirement {
    /// Off by less than 1 ULP.
    Faithful,
    /// The nearest value of the format.
    Correct,
    /// Off by at most this many ULP.
    MaxUlp(f64),
    /// Faithful, or with a relative error of at most 2 to the minus this power.
    Bits(u8),
    /// Like [`Bits`](Self::Bits), for a power that is not whole. It is in hundredths, so 950 is 9.5 bits.
    HundredthsOfBits(u16),
}

/// 2 to the minus i/100, by the series of the exponential. The words of a polynomial depend on these, so they must not come
/// from a platform's library.
const FRACTIONAL_POWERS: [f64; 100] = {
    let (mut powers, mut at) = ([1.0; 100], 0);
    while at < powers.len() {
        let mut term = 20;
        while term > 0 {
            powers[at] = 1.0 - powers[at] * std::f64::consts::LN_2 * at as f64 / (100 * term) as f64;
            term -= 1;
        }
        at += 1;
    }
    powers
};

impl Requirement {
    /// The most bits that text may ask for.
    pub const MAX_BITS: u8 = 64;
    /// The texts that [`parse`](Self::parse) reads, for people.
    pub const SYNTAX: &str =
        "faithful, correct, a number of ULP above 0, or 1bits to 64bits, such as 9.5bits";

    /// Reads `faithful`, `correct`, `2`, `0.75ulp`, `12bits` or `9.25bits`. Letter case and spaces don't count.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase().replace(' ', "");
        if !text.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return [Self::Faithful, Self::Correct].into_iter().find(|named| named.to_string() == text);
        }
        if let Some(bits) = text.strip_suffix("bits") {
            return Self::parse_bits(bits);
        }
        let limit = text.strip_suffix("ulp").unwrap_or(&text).parse::<f64>().ok()?;
        (limit > 0.0 && limit.is_finite()).then_some(Self::MaxUlp(limit))
    }

    /// Reads a number with at most two decimals.
    fn parse_bits(text: &str) -> Option<Self> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        let decimals =
            Some(decimals.trim_end_matches('0')).filter(|it| it.len() <= 2 && !it.starts_with('+'))?;
        let (whole, rest) = (whole.parse::<u8>().ok()?, format!("{decimals:0<2}").parse::<u16>().ok()?);
        let found =
            if rest == 0 { Self::Bits(whole) } else { Self::HundredthsOfBits(100 * u16::from(whole) + rest) };
        (1.0..=Self::MAX_BITS.into()).contains(&found.bits()?).then_some(found)
    }

    /// The number of good bits, if the requirement is of that kind.
    pub fn bits(self) -> Option<f64> {
        match self {
            Self::Bits(bits) => Some(bits.into()),
            Self::HundredthsOfBits(hundredths) => Some(f64::from(hundredths) / 100.0),
            _ => None,
        }
    }

    /// The relative error that a result may have although it is not faithful. It is 0 unless the requirement is in bits.
    #[inline]
    pub fn relative_limit(self) -> f64 {
        match self {
            Self::Bits(bits) => lsb(bits.into()),
            Self::HundredthsOfBits(it) => lsb((it / 100).into()) * FRACTIONAL_POWERS[usize::from(it % 100)],
            _ => 0.0,
        }
    }

    /// The error in ULP below which a result surely passes, if the true value is at least `value` ULP.
    pub(crate) fn limit_ulp(self, value: f64) -> f64 {
        match self {
            Self::Faithful => 1.0,
            Self::Correct => 0.5,
            Self::MaxUlp(limit) => limit,
            Self::Bits(_) | Self::HundredthsOfBits(_) => (value * self.relative_limit()).max(1.0),
        }
    }

    /// Whether some results pass, given the verdict on the `worst` of them, and the largest relative error among
    /// the results that are not faithful.
    #[inline]
    pub(crate) fn is_met(self, worst: Verdict, unfaithful_error: f64) -> bool {
        match self {
            Self::Faithful => worst.faithful,
            Self::Correct => worst.correctly_rounded,
            Self::MaxUlp(limit) => worst.ulp <= limit,
            Self::Bits(_) | Self::HundredthsOfBits(_) => {
                worst.faithful || unfaithful_error <= self.relative_limit()
            }
        }
    }

    /// Whether the `result` for the mantissa `m` passes.
    pub(crate) fn accepts(self, octave: &Octave, result: u64, m: u64) -> bool {
        let verdict = octave.verdict(result, m);
        self.is_met(verdict, verdict.ulp / octave.value(m))
    }

    /// Whether bounds on the two errors of [`is_met`](Self::is_met) prove a pass. A bound of exactly 1/2 ULP proves
    /// correct rounding, because only an exact step gives that bound, and the step settles a tie too.
    pub(crate) fn is_proven_by(self, ulp: f64, unfaithful_error: impl FnOnce() -> f64) -> bool {
        let bound = Verdict { ulp, faithful: ulp < 1.0, correctly_rounded: ulp <= 0.5 };
        let is_asked = self.bits().is_some() && !bound.faithful;
        self.is_met(bound, if is_asked { unfaithful_error() } else { 0.0 })
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Faithful => f.write_str("faithful"),
            Self::Correct => f.write_str("correct"),
            Self::MaxUlp(limit) => f.write_str(format!("{limit:?}").trim_end_matches(".0")),
            Self::Bits(bits) => write!(f, "{bits}bits"),
            Self::HundredthsOfBits(hundredths) => write!(f, "{}bits", f64::from(*hundredths) / 100.0),
        }
    }
}
