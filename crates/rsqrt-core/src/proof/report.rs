//! The report on a unit's accuracy, and what it proves.

use super::inputs::InputRange;

/// The errors of a unit over some inputs. An ULP is the result's last place. A true value above a
/// fixed-point output's largest counts as that largest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The octave that was asked for, or else [`InputRange::Both`].
    pub range: InputRange,
    /// Whether every input of the range was tried, rather than samples.
    pub exhaustive: bool,
    /// The number of inputs tried.
    pub inputs: u64,
    /// How many of them have a true value above the largest result.
    pub saturated: u64,
    /// The largest error.
    pub max_ulp: f64,
    /// The mean magnitude of the errors, good to 10^−7, or to 10^−7 of itself if that is more.
    pub mean_ulp: f64,
    /// The bit pattern of the least input that has the largest error.
    pub worst_input: u64,
    /// The exact number of results that are off by 1 ULP or more.
    pub not_faithful: u64,
    /// The exact number of results that are off by more than ½ ULP.
    pub not_correctly_rounded: u64,
    /// −log2 of the largest relative error among the results that are not faithful; none if all are.
    pub accurate_bits: Option<f64>,
    /// Whether no input tried is followed by one with a larger result.
    pub monotonic: bool,
    /// −log2 of the seed's largest relative error. Unless the core rounds and the inputs are octaves of [1,4),
    /// it is from the proven bound over [1,4). A direct table's seed is its result.
    pub seed_accuracy_bits: f64,
    /// With more than 26 `core_bits`: [a bound](crate::Unit::bound_ulp) that holds for untried inputs as well.
    pub bound_ulp: Option<f64>,
}

/// An accuracy to reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// Every error below 1 ULP.
    Faithful,
    /// Every result the nearest value of the format.
    Correct,
    /// No error above this many ULP.
    MaxUlp(f64),
}

impl Target {
    pub(crate) fn limit_ulp(self) -> f64 {
        match self {
            Self::Faithful => 1.0,
            Self::Correct => 0.5,
            Self::MaxUlp(limit) => limit,
        }
    }

    /// For results with this largest error, and these exact verdicts.
    #[inline]
    pub(crate) fn is_met(self, max_ulp: f64, faithful: bool, correctly_rounded: bool) -> bool {
        match self {
            Self::Faithful => faithful,
            Self::Correct => correctly_rounded,
            Self::MaxUlp(limit) => max_ulp <= limit,
        }
    }

    /// Whether errors of at most `bound_ulp` meet it. At a tie either neighbour is correct.
    pub(crate) fn allows(self, bound_ulp: f64) -> bool {
        bound_ulp < self.limit_ulp() || (bound_ulp == self.limit_ulp() && self != Self::Faithful)
    }
}

impl Accuracy {
    /// Whether this report proves `target` for its range. Samples alone prove nothing.
    pub fn proves(&self, target: Target) -> bool {
        let measured = target.is_met(self.max_ulp, self.not_faithful == 0, self.not_correctly_rounded == 0);
        measured && (self.exhaustive || self.bound_ulp.is_some_and(|bound| target.allows(bound)))
    }
}
