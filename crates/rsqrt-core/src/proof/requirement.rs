//! An accuracy to reach.

use crate::fixed::lsb;
use crate::function::{Octave, Verdict};

/// How accurate every result must be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Requirement {
    /// Off by less than 1 ULP.
    Faithful,
    /// The nearest value of the format.
    Correct,
    /// Off by at most this many ULP.
    MaxUlp(f64),
    /// Faithful, or off by at most 2 to the minus this power of the true value.
    Bits(u8),
}

impl Requirement {
    /// The error up to which a result surely meets it, if the true value is at least `value` ULP.
    pub(crate) fn limit_ulp(self, value: f64) -> f64 {
        match self {
            Self::Faithful => 1.0,
            Self::Correct => 0.5,
            Self::MaxUlp(limit) => limit,
            Self::Bits(bits) => (value * lsb(bits.into())).max(1.0),
        }
    }

    /// For results with this verdict on the `worst`, and this largest relative error of an unfaithful one.
    #[inline]
    pub(crate) fn is_met(self, worst: Verdict, unfaithful_error: f64) -> bool {
        match self {
            Self::Faithful => worst.faithful,
            Self::Correct => worst.correctly_rounded,
            Self::MaxUlp(limit) => worst.ulp <= limit,
            Self::Bits(bits) => worst.faithful || unfaithful_error <= lsb(bits.into()),
        }
    }

    /// The same for one `result`, of the input with mantissa `m`.
    pub(crate) fn accepts(self, octave: &Octave, result: u64, m: u64) -> bool {
        let verdict = octave.verdict(result, m);
        self.is_met(verdict, verdict.ulp / octave.value(m))
    }

    /// The same for bounds on those two errors. At a tie either neighbour is correct.
    pub(crate) fn allows(self, ulp: f64, unfaithful_error: impl FnOnce() -> f64) -> bool {
        let bound = Verdict { ulp, faithful: ulp < 1.0, correctly_rounded: ulp <= 0.5 };
        let is_asked = matches!(self, Self::Bits(_)) && !bound.faithful;
        self.is_met(bound, if is_asked { unfaithful_error() } else { 0.0 })
    }
}
