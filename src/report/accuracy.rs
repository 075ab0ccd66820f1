//! How accurate a unit is, and whether that meets a requirement.

use rom_image::{Message, message};
use rsqrt_core::{Cancel, Design, Requirement, Unit};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use super::caution;
use super::design::Resolved;
use super::hex::Hex;
use super::saturation::Overflow;
use crate::message::as_texts;
use crate::problem::{Code, Problem, Result};
use crate::request::Params;
use crate::request::coverage::Coverage;
use crate::request::routes::REQUIRE;
use crate::request::target::Policy;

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
    /// The values of the inputs that the figures and verdicts hold for. From a float to a float with no subnormal
    /// results, `[1,4)` stands for every input, or for 1/x `[1,2)`. For 1/x a range applies to |x|.
    pub range: String,
    /// The number of inputs tried. A count passes 2^63 - 1 only for an unsigned input of 64 bits.
    pub inputs: u64,
    /// How many of them have a true value above the largest result.
    #[serde(default)]
    #[schema(required)]
    pub saturated: u64,
    /// The share of all the inputs in `range`, tried or not, that have such a value, from 0 to 1. A stored
    /// row may lack this and `relative_bits`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub saturated_share: Option<f64>,
    /// The largest error found.
    pub max_ulp: f64,
    /// The mean magnitude of the errors.
    pub mean_ulp: f64,
    /// The least input with the largest error.
    #[schema(value_type = Hex)]
    pub worst_input: String,
    /// The number of results that are off by 1 ULP or more.
    pub not_faithful: u64,
    /// The number of results that are off by more than half an ULP, or are odd at a tie that must go to even.
    pub not_correctly_rounded: u64,
    /// -log2 of the largest relative error among the results that are not faithful; null if all are. A
    /// stored row may lack it.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<f64>)]
    pub accurate_bits: Option<Option<f64>>,
    /// -log2 of the largest relative error among all the results tried. It makes no allowance for the output's
    /// last place, and measures a saturated result against its true value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub relative_bits: Option<f64>,
    /// Whether no input tried is followed by one whose result moves against the function's direction.
    pub monotonic: bool,
    /// -log2 of the seed's largest relative error.
    pub seed_accuracy_bits: f64,
    /// With more than 26 `core_bits`: a rigorous bound on the error of every input, tried or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound_ulp: Option<f64>,
    /// Where that is 1 ULP or more: the least that `accurate_bits` can be, for every input, tried or not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub bound_bits: Option<f64>,
    /// Whether every result is proven faithful. Samples alone prove nothing.
    pub faithful: bool,
    /// Whether every result is proven correctly rounded.
    pub correctly_rounded: bool,
    /// What other verdicts go by. A stored row has none.
    #[serde(skip)]
    found: Option<rsqrt_core::Accuracy>,
}

/// Distinguishes a null, `Some(None)`, from a missing field, `None`.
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
            range: coverage.text(design),
            inputs: found.inputs,
            saturated: found.saturated,
            saturated_share: Some(coverage.inputs().saturation(design).share()),
            max_ulp: found.max_ulp,
            mean_ulp: found.mean_ulp,
            worst_input: Hex::new(found.worst_input, design.input_format().width()).to_string(),
            not_faithful: found.not_faithful,
            not_correctly_rounded: found.not_correctly_rounded,
            accurate_bits: Some(found.accurate_bits),
            relative_bits: Some(found.relative_bits),
            monotonic: found.monotonic,
            seed_accuracy_bits: found.seed_accuracy_bits,
            bound_ulp: found.bound_ulp,
            bound_bits: found.bound_bits,
            faithful: found.meets(Requirement::Faithful),
            correctly_rounded: found.meets(Requirement::Correct),
            found: Some(found.clone()),
        }
    }

    /// The share of inputs that saturate. A row from an older version has only their count.
    pub fn saturated_share(&self) -> f64 {
        self.saturated_share.unwrap_or(self.saturated as f64 / self.inputs.max(1) as f64)
    }

    /// The warnings for the request that this report answers. The report must be freshly measured, not stored.
    pub fn warnings(&self, unit: &Unit, params: &Params) -> Vec<Message> {
        let too_few_bits =
            self.relative_bits.and_then(|bits| caution::too_few_bits_measured(unit.design(), params, bits));
        caution::all(unit, params).into_iter().chain(too_few_bits).collect()
    }

    /// Why the report does not prove `requirement`, if it does not. The report must be freshly measured, not stored.
    pub fn shortfall(&self, requirement: Requirement) -> Option<String> {
        let Self { inputs, max_ulp, worst_input, .. } = self;
        let found = self.found.as_ref().expect("only a fresh report is judged");
        let (misses, quality) = match requirement {
            _ if found.meets(requirement) => return None,
            Requirement::MaxUlp(_) => (None, format!("within {requirement} ULP")),
            _ if let Some(bits) = requirement.bits() => (None, format!("good to {bits} bits")),
            Requirement::Correct => (Some(self.not_correctly_rounded), "correctly rounded".into()),
            _ => (Some(self.not_faithful), "faithful".into()),
        };
        let in_bits = |bits: Option<f64>| bits.filter(|_| requirement.bits().is_some());
        let worst = format!("the worst is {max_ulp:.4} ULP off, at {worst_input}");
        Some(if !self.refutes(requirement) {
            match (in_bits(self.bound_bits), self.bound_ulp) {
                (Some(bits), _) => {
                    format!("every sample is {quality}, but the bound of {bits} bits is no proof")
                }
                (_, Some(bound)) => {
                    format!("every sample is {quality}, but the bound of {bound} ULP is no proof")
                }
                _ => format!("every sample is {quality}, but samples are no proof; leave samples out"),
            }
        } else {
            match (misses, in_bits(found.accurate_bits)) {
                (Some(misses), _) => format!("{misses} of {inputs} results are not {quality}; {worst}"),
                (_, Some(bits)) => format!("not every result is {quality}; the worst is good to {bits:.4}"),
                _ => format!("not every result is {quality}; {worst}"),
            }
        })
    }

    /// Whether an input that was tried misses `requirement`.
    pub fn refutes(&self, requirement: Requirement) -> bool {
        let mut as_if_all = self.found.clone().expect("only a fresh report is judged");
        as_if_all.exhaustive = true;
        !as_if_all.meets(requirement)
    }
}

/// The problem of a report that misses `requirement`.
pub fn unmet(requirement: &str, why: Message, report: &impl Serialize) -> Problem {
    let detail = message!(require = requirement, " is not met: ", ..why);
    Problem::new(Code::RequirementNotMet, detail).about(REQUIRE.name).with_report(report)
}

/// The reason that a requirement fails, if `saturation=refuse` is given and some inputs of `design` saturate.
pub fn refused_saturation(design: &Design, params: &Params) -> Result<Option<Message>> {
    if params.saturation() != Some(Policy::Refuse) {
        return Ok(None);
    }
    Ok(Overflow::of(design, params.range()?.as_ref()).map(|overflow| overflow.refusal()))
}

/// A design with its accuracy.
#[derive(Serialize, ToSchema)]
pub struct AccuracyReport {
    #[serde(flatten)]
    pub resolved: Resolved,
    #[serde(flatten)]
    pub accuracy: Accuracy,
    /// What the verdicts leave out, and what in the request may not mean what it seems to.
    #[serde(serialize_with = "as_texts")]
    #[schema(value_type = Vec<String>)]
    pub warnings: Vec<Message>,
}

impl AccuracyReport {
    pub fn measure(unit: &Unit, coverage: &Coverage, params: &Params, cancel: &Cancel) -> Result<Self> {
        let accuracy = Accuracy::measure(unit, coverage, cancel)?;
        let resolved = Resolved::with_options(unit, &params.rtl_options()?);
        Ok(Self { resolved, warnings: accuracy.warnings(unit, params), accuracy })
    }

    /// Fails if the report on `design` misses what `require` asks.
    pub fn enforce(&self, design: &Design, params: &Params) -> Result<()> {
        let Some(text) = params.text(&REQUIRE) else { return Ok(()) };
        let why = Requirement::parse(text).and_then(|requirement| self.accuracy.shortfall(requirement));
        let why = why.map(Message::from).or(refused_saturation(design, params)?);
        why.map_or(Ok(()), |why| Err(unmet(text, why, self)))
    }
}
