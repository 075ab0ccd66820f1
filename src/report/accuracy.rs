//! How accurate a unit is, and whether that meets a requirement.

use rsqrt_core::{Cancel, Design, Format, InputRange, Inputs, Target, Unit};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Hex;
use super::design::Resolved;
use crate::problem::{Code, Problem, Result};
use crate::request::{Kind, MAX_SAFE_INTEGER, Params, Setting, Takes};

pub const MAX_SAMPLES: u64 = 100_000_000;

pub const SAMPLES: Setting = Setting::new(
    "samples",
    Kind::Integer(1, MAX_SAMPLES),
    "Try this many random inputs. By default f64 takes 1048576, and other formats try every input.",
);
pub const SEED: Setting =
    Setting::new("seed", Kind::Integer(0, MAX_SAFE_INTEGER), "The seed of the samples. By default 1.");
const REQUIRE: Setting = Setting::new(
    "require",
    Kind::Choice(|| vec!["faithful", "correct"]),
    "Fail unless every result is proven faithful, or correctly rounded.",
);
pub const TAKES: Takes = Takes::design_and(&[REQUIRE, SAMPLES, SEED]);

/// Whether every input was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Exhaustive,
    Sampled,
}

/// The inputs that the figures and verdicts hold for. [1,4) stands for the whole format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub enum Range {
    #[serde(rename = "[1,4)")]
    Both,
    #[serde(rename = "[1,2)")]
    Even,
    #[serde(rename = "[2,4)")]
    Odd,
}

/// The errors of a unit. An ULP is 2^-(p+1) of a significand in (1/2, 1].
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Accuracy {
    pub method: Method,
    pub range: Range,
    /// The number of inputs tried.
    pub inputs: u64,
    /// The largest error found.
    pub max_ulp: f64,
    /// The mean magnitude of the errors.
    pub mean_ulp: f64,
    /// The least input in [1,4) with the largest error.
    #[schema(value_type = Hex)]
    pub worst_input: String,
    /// The number of results that are off by 1 ULP or more.
    pub not_faithful: u64,
    /// The number of results that are off by more than half an ULP.
    pub not_correctly_rounded: u64,
    /// Whether no input tried is followed by one with a larger result.
    pub monotonic: bool,
    /// -log2 of the seed's largest relative error.
    pub seed_accuracy_bits: f64,
    /// For f64: a rigorous bound on the error of every input, tried or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound_ulp: Option<f64>,
    /// Whether every result is proven faithful. Samples alone prove nothing.
    pub faithful: bool,
    /// Whether every result is proven correctly rounded.
    pub correctly_rounded: bool,
}

impl Accuracy {
    pub fn measure(unit: &Unit, inputs: &Inputs, cancel: &Cancel) -> Result<Self> {
        Ok(Self::new(unit.design().format(), &unit.measure(inputs, cancel)?))
    }

    pub fn new(format: Format, found: &rsqrt_core::Accuracy) -> Self {
        Self {
            method: if found.exhaustive { Method::Exhaustive } else { Method::Sampled },
            range: match found.range {
                InputRange::Both => Range::Both,
                InputRange::Even => Range::Even,
                InputRange::Odd => Range::Odd,
            },
            inputs: found.inputs,
            max_ulp: found.max_ulp,
            mean_ulp: found.mean_ulp,
            worst_input: Hex::new(found.worst_input, format.width()).to_string(),
            not_faithful: found.not_faithful,
            not_correctly_rounded: found.not_correctly_rounded,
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
            (0, Some(bound)) => format!("every sample is {quality}, but the bound of {bound:.4} ULP is no proof"),
            (0, None) => format!("every sample is {quality}, but samples are no proof; leave samples out"),
            _ => format!(
                "{misses} of {inputs} results are not {quality}; the worst is {max_ulp:.4} ULP off, at {worst_input}"
            ),
        })
    }
}

/// The inputs that `samples` and `seed` ask for.
pub fn inputs(params: &Params, design: &Design) -> Result<Inputs> {
    let usual = (design.format() == Format::F64).then_some(Inputs::DEFAULT_SAMPLES);
    let seed = params.integer(&SEED).unwrap_or(Inputs::DEFAULT_SEED);
    match params.integer(&SAMPLES).or(usual) {
        Some(samples) => Ok(Inputs::sampled(InputRange::Both, samples, seed)),
        None => params.refuse(&[SEED], "f64, or together with samples").map(|()| Inputs::default()),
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
    pub fn measure(unit: &Unit, inputs: &Inputs, cancel: &Cancel) -> Result<Self> {
        Ok(Self { resolved: unit.design().into(), accuracy: Accuracy::measure(unit, inputs, cancel)? })
    }

    /// Fails if the report misses what `require` asks.
    pub fn enforce(&self, params: &Params) -> Result<()> {
        let Some(requirement) = params.text(&REQUIRE) else { return Ok(()) };
        self.accuracy.shortfall(requirement).map_or(Ok(()), |why| Err(unmet(requirement, &why, self)))
    }
}
