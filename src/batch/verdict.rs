//! All of an answer but its results, and the `require` that judges it.

use rom_image::{Message, message};
use rsqrt_core::Requirement;
use serde::Serialize;
use utoipa::ToSchema;

use super::comparison::Comparison;
use super::settings::{EXPECTED, REQUIRE};
use crate::message::as_texts;
use crate::problem::{Problem, Result, quote};
use crate::report::Real;
use crate::report::summary::Summary;
use crate::request::Params;
use crate::request::condition::{self, Condition};
use crate::request::target::Policy;

type Figure = (&'static str, fn(&Summary) -> Option<f64>);

/// The figures of the summary that a condition can name.
const FIGURES: &[Figure] = &[
    ("max_relative_error", |it| Some(it.errors.max_relative_error?.0)),
    ("mean_relative_error", |it| Some(it.errors.mean_relative_error?.0)),
    ("p99_relative_error", |it| Some(it.errors.p99_relative_error?.0)),
    ("bias", |it| Some(it.errors.bias?.0)),
    ("input_rounding.max_relative_error", |it| Some(it.input_rounding.max_relative_error?.0)),
    ("input_rounding.mean_relative_error", |it| Some(it.input_rounding.mean_relative_error?.0)),
    ("input_rounding.p99_relative_error", |it| Some(it.input_rounding.p99_relative_error?.0)),
    ("input_rounding.bias", |it| Some(it.input_rounding.bias?.0)),
    ("relative_bits", |it| Some(it.relative_bits?.0)),
    ("max_ulp", |it| it.max_ulp),
    ("mean_ulp", |it| it.mean_ulp),
    ("count", |it| Some(it.count as f64)),
    ("special", |it| Some(it.special as f64)),
    ("saturated", |it| Some(it.saturated as f64)),
    ("rounded_to_zero", |it| Some(it.rounded_to_zero as f64)),
    ("not_faithful", |it| Some(it.not_faithful as f64)),
    ("not_correctly_rounded", |it| Some(it.not_correctly_rounded as f64)),
    ("positive_values", |it| Some(it.positive_values as f64)),
];
const NOTHING_TO_JUDGE: &str = "every input is special, so there is no error to judge";

/// What a batch shows about its unit.
#[derive(Clone, Serialize, ToSchema)]
#[schema(as = BatchVerdict)]
pub struct Verdict {
    pub summary: Summary,
    #[serde(flatten)]
    #[schema(value_type = Comparison)]
    pub comparison: Option<Comparison>,
    /// What the summary leaves out, and what in the request may not mean what it seems to.
    #[serde(serialize_with = "as_texts")]
    #[schema(value_type = Vec<String>)]
    pub warnings: Vec<Message>,
}

/// One item of `require`.
pub enum Demand {
    Match,
    Accuracy(Requirement),
    /// A condition, with the number that its limit spells.
    Limit(&'static Figure, Condition, f64),
    /// It comes from `saturation=refuse`.
    NoSaturation,
}

impl Demand {
    /// All that `params` demand of a batch.
    pub fn all(params: &Params) -> Result<Vec<Self>> {
        let Some(list) = params.text(&REQUIRE) else { return Ok(Vec::new()) };
        let items = condition::items(REQUIRE.name, list)?.into_iter().map(|item| Self::parse(item, params));
        items.chain((params.saturation() == Some(Policy::Refuse)).then_some(Ok(Self::NoSaturation))).collect()
    }

    fn parse(text: &str, params: &Params) -> Result<Self> {
        if text.eq_ignore_ascii_case("match") {
            let missing =
                || Problem::missing(EXPECTED.name, "the column of the captured results that must match");
            return params.has(&EXPECTED).then_some(Self::Match).ok_or_else(missing);
        }
        if let Some(requirement) = Requirement::parse(text) {
            return Ok(Self::Accuracy(requirement));
        }
        let Some((limit, condition)) =
            Condition::parse(text).and_then(|it| Some((condition::number(&it.limit)?, it)))
        else {
            let allowed = "match, an accuracy such as faithful, 2ulp or 12bits, or a limit on a figure of the summary \
                           such as p99_relative_error<1e-3";
            return Err(Problem::invalid(REQUIRE.name, quote(text), allowed));
        };
        let names = Vec::from_iter(FIGURES.iter().map(|&(name, _)| name));
        match FIGURES.iter().find(|&&(name, _)| name == condition.name) {
            Some(figure) => Ok(Self::Limit(figure, condition, limit)),
            None => Err(Problem::unknown_in(REQUIRE.name, "figure", &condition.name, &names)),
        }
    }

    /// Why `verdict` misses the demand, if it does.
    pub fn shortfall(&self, Verdict { summary, comparison, .. }: &Verdict) -> Option<Message> {
        match self {
            Self::Match => comparison.as_ref()?.fault(),
            Self::Accuracy(requirement) if requirement.bits().is_some() => {
                too_few_bits(summary, *requirement)
            }
            Self::Accuracy(requirement) => too_many_ulp(summary, *requirement).or_else(|| unjudged(summary)),
            Self::Limit((name, read), condition, limit) => {
                let Some(found) = read(summary) else { return Some(NOTHING_TO_JUDGE.into()) };
                let passes = found.partial_cmp(limit).is_some_and(|it| condition.accepts(it));
                let found = format!("{found:?}");
                (!passes).then(|| format!("{name} is {}", found.trim_end_matches(".0")).into())
            }
            Self::NoSaturation => (summary.saturated > 0).then(|| {
                format!("saturation is refuse, and {} of the inputs saturate", summary.saturated).into()
            }),
        }
    }
}

fn too_few_bits(summary: &Summary, requirement: Requirement) -> Option<Message> {
    let errors = summary.errors.max_relative_error.zip(summary.input_rounding.max_relative_error);
    let Some(((Real(worst), Real(of_rounding)), value)) = errors.zip(summary.worst_value) else {
        return Some(NOTHING_TO_JUDGE.into());
    };
    let limit = requirement.relative_limit();
    let cause = match of_rounding > limit {
        true => format!("; rounding to the input format alone costs up to {of_rounding:.3e}"),
        false => String::new(),
    };
    (worst > limit).then(|| {
        message!("the relative error may be {limit:.3e}, but is {worst:.3e} for the value {value:?}{cause}")
    })
}

fn too_many_ulp(summary: &Summary, requirement: Requirement) -> Option<Message> {
    let Some((max_ulp, input)) = summary.max_ulp.zip(summary.worst_input.as_ref()) else {
        return Some(NOTHING_TO_JUDGE.into());
    };
    let (count, worst) = (summary.count, format!("the worst is {max_ulp:.4} ULP off, at {input}"));
    let (misses, quality) = match requirement {
        Requirement::MaxUlp(limit) => {
            return (max_ulp > limit)
                .then(|| message!("not every result is within {requirement} ULP; {worst}"));
        }
        Requirement::Correct => (summary.not_correctly_rounded, "correctly rounded"),
        _ => (summary.not_faithful, "faithful"),
    };
    (misses > 0).then(|| message!("{misses} of {count} results are not {quality}; {worst}"))
}

/// A value with a finite true value must not pass just because it has no error in ULP.
fn unjudged(summary: &Summary) -> Option<Message> {
    let count = summary.positive_values.saturating_sub(summary.count - summary.special);
    (count > 0).then(|| {
        message!(
            "{count} of the finite values have no error in ULP, as they round to zero or infinity, are flushed or lie \
             outside input_range; to judge only the others, limit max_ulp, as in max_ulp<1"
        )
    })
}
