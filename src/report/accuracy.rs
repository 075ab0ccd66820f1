//! How accurate a unit is, and whether that meets a requirement.

use rsqrt_core::{Cancel, Design, Target, Unit};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use super::Hex;
use super::coverage::{Coverage, RANGE, SAMPLES, SEED};
use super::design::Resolved;
use crate::problem::{Code, Problem, Result};
use crate::request::{Kind, Params, Setting, Takes};

const REQUIRE: Setting = Setting::new(
    "require",
    Kind::Choice(|| vec!["faithful", "correct"]),
    "Fail unless every result is proven faithful, or correctly rounded.",
);
pub const TAKES: Takes = Takes::design_and(&[REQUIRE, RANGE, SAMPLES, SEED]);

/// Whether every input was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Exhaustive,
    Sampled,
}

/// The errors of a unit. An ULP is the result's last place. A true value above a fixed-point output's
/// largest counts as that largest.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Accuracy {
    pub method: Method,
    /// The values of the inputs that the figures and verdicts hold for. From a float to a float, `[1,4)`
    /// stands for every input.
    pub range: String,
    /// The number of inputs tried. Like each count, it can be up to 2^64 - 1.
    #[schema(format = "uint64")]
    pub inputs: u64,
    /// How many of them have a true value above the largest result.
    #[serde(default)]
    #[schema(required, format = "uint64")]
    pub saturated: u64,
    /// The largest error found.
    pub max_ulp: f64,
    /// The mean magnitude of the errors.
    pub mean_ulp: f64,
    /// The least input with the largest error.
    #[schema(value_type = Hex)]
    pub worst_input: String,
    /// The number of results that are off by 1 ULP or more.
    #[schema(format = "uint64")]
    pub not_faithful: u64,
    /// The number of results that are off by more than half an ULP.
    #[schema(format = "uint64")]
    pub not_correctly_rounded: u64,
    /// -log2 of the largest relative error among the results that are not faithful; null if all are. Rows
    /// that version 0.1.0 stored lack it.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub accurate_bits: Option<Option<f64>>,
    /// Whether no input tried is followed by one with a larger result.
    pub monotonic: bool,
    /// -log2 of the seed's largest relative error.
    pub seed_accuracy_bits: f64,
    /// With more than 26 `core_bits`: a rigorous bound on the error of every input, tried or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound_ulp: Option<f64>,
    /// Whether every result is proven faithful. Samples alone prove nothing.
    pub faithful: bool,
    /// Whether every result is proven correctly rounded.
    pub correctly_rounded: bool,
}

/// Tells a null from a field that is not there.
fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<f64>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

impl Accuracy {
    pub fn measure(unit: &Unit, coverage: &Coverage, cancel: &Cancel) -> Result<Self> {
        Ok(Self::new(unit.design(), coverage, &unit.measure(&coverage.inputs(), cancel)?))
    }

    pub fn new(design: &Design, coverage: &Coverage, found: &rsqrt_core::Accuracy) -> Self {
        Self {
            method: if found.exhaustive { Method::Exhaustive } else { Method::Sampled },
            range: coverage.text(design).into(),
            inputs: found.inputs,
            saturated: found.saturated,
            max_ulp: found.max_ulp,
            mean_ulp: found.mean_ulp,
            worst_input: Hex::new(found.worst_input, design.input_format().width()).to_string(),
            not_faithful: found.not_faithful,
            not_correctly_rounded: found.not_correctly_rounded,
            accurate_bits: Some(found.accurate_bits),
            monotonic: found.monotonic,
            seed_accuracy_bits: found.seed_accuracy_bits,
            bound_ulp: found.bound_ulp,
            faithful: found.proves(Target::Faithful),
            correctly_rounded: found.proves(Target::Correct),
        }
    }

    /// Why this does not prove `requirement`, which is `faithful` or `correct`.
    pub fn shortfall(&self, requirement: &str) -> Option<String> {
        let (proven, misses, quality) = match requirement {
            "faithful" => (self.faithful, self.not_faithful, "faithful"),
            _ => (self.correctly_rounded, self.not_correctly_rounded, "correctly rounded"),
        };
        let Self { inputs, max_ulp, worst_input, .. } = self;
        (!proven).then(|| match (misses, self.bound_ulp) {
            (0, Some(bound)) => format!("every sample is {quality}, but the bound of {bound} ULP is no proof"),
            (0, None) => format!("every sample is {quality}, but samples are no proof; leave samples out"),
            _ => format!(
                "{misses} of {inputs} results are not {quality}; the worst is {max_ulp:.4} ULP off, at {worst_input}"
            ),
        })
    }
}

/// The problem of a report that misses `requirement`.
pub fn unmet(requirement: &str, why: &str, report: &impl Serialize) -> Problem {
    let detail = format!("require={requirement} is not met: {why}");
    Problem::new(Code::RequirementNotMet, detail).about(REQUIRE.name).with_report(report)
}

/// A design with its accuracy.
#[derive(Serialize, ToSchema)]
pub struct AccuracyReport {
    #[serde(flatten)]
    pub resolved: Resolved,
    #[serde(flatten)]
    pub accuracy: Accuracy,
}

impl AccuracyReport {
    pub fn measure(unit: &Unit, coverage: &Coverage, cancel: &Cancel) -> Result<Self> {
        Ok(Self { resolved: unit.design().into(), accuracy: Accuracy::measure(unit, coverage, cancel)? })
    }

    /// Fails if the report misses what `require` asks.
    pub fn enforce(&self, params: &Params) -> Result<()> {
        let Some(requirement) = params.text(&REQUIRE) else { return Ok(()) };
        self.accuracy.shortfall(requirement).map_or(Ok(()), |why| Err(unmet(requirement, &why, self)))
    }
}
