//! The report on a unit's accuracy, and what it proves.

use super::inputs::InputRange;
use crate::function::Verdict;
use crate::requirement::Requirement;

/// The errors of a unit over some inputs. An ULP is the result's last place. Where the true value exceeds the
/// largest value of a fixed-point output, the error is measured against that largest value. Where the
/// [sign passes](crate::Design::passes_sign), a magnitude counts as one input, with the larger error of its two signs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The octave that was asked for, or else [`InputRange::Both`].
    pub range: InputRange,
    /// Whether every input of the range was tried, rather than samples.
    pub exhaustive: bool,
    /// The number of inputs tried.
    pub inputs: u64,
    /// How many of those inputs have a true value above the largest result.
    pub saturated: u64,
    /// The largest error.
    pub max_ulp: f64,
    /// The mean magnitude of the errors, good to 10^−7, or to 10^−7 of itself if that is more.
    pub mean_ulp: f64,
    /// The bit pattern of the least input that has the largest error.
    pub worst_input: u64,
    /// The exact number of results that are off by 1 ULP or more.
    pub not_faithful: u64,
    /// The exact number of results that are off by more than ½ ULP, or are odd at a tie that
    /// [must go to even](crate::Design::ties_to_even).
    pub not_correctly_rounded: u64,
    /// −log2 of the largest relative error among the results that are not faithful; none if all are.
    pub accurate_bits: Option<f64>,
    /// −log2 of the largest relative error among all the results tried. It makes no allowance for the output's
    /// last place, and measures a saturated result against its true value.
    pub relative_bits: f64,
    /// Whether no input tried is followed by one whose result moves against the function's direction.
    pub monotonic: bool,
    /// −log2 of the seed's largest relative error. It is measured if the core rounds and the inputs are octaves of
    /// [1,4). Otherwise it is from the proven bound over [1,4). The seed of a direct table or a recurrence is its result.
    pub seed_accuracy_bits: f64,
    /// With more than 26 `core_bits`, or in a recurrence: [a bound](crate::Unit::bound_ulp) that holds for untried inputs as well.
    pub bound_ulp: Option<f64>,
    /// Where that bound is 1 ULP or more: the least that `accurate_bits` can be, for untried inputs as well.
    pub bound_bits: Option<f64>,
    /// The relative errors behind `accurate_bits` and `bound_bits`. Verdicts use these, because logarithms differ
    /// between platforms.
    pub(super) unfaithful_errors: [f64; 2],
}

impl Accuracy {
    /// Whether this report proves `requirement` for its range. Samples alone prove nothing.
    pub fn meets(&self, requirement: Requirement) -> bool {
        let is_bounded = |ulp| requirement.is_proven_by(ulp, || self.unfaithful_errors[1]);
        self.has_no_miss(requirement) && (self.exhaustive || self.bound_ulp.is_some_and(is_bounded))
    }

    /// Whether each input that was tried meets `requirement`.
    pub(crate) fn has_no_miss(&self, requirement: Requirement) -> bool {
        let (faithful, correctly_rounded) = (self.not_faithful == 0, self.not_correctly_rounded == 0);
        requirement
            .is_met(Verdict { ulp: self.max_ulp, faithful, correctly_rounded }, self.unfaithful_errors[0])
    }
}
