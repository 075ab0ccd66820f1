//! The body of a sweep.

use rsqrt_core::{ConvergenceTest, Inputs};

use super::coverage::{Coverage, MAX_SAMPLES};
use super::designs::Designs;
use super::json::{Json, Object};
use super::range::Range;
use super::setting::MAX_SAFE_INTEGER;
use super::{job_name, rtl};
use crate::problem::{Problem, Result};

/// For a convergence test that gives no `max_iterations`.
const DEFAULT_MAX_ITERATIONS: u32 = 8;
pub const MAX_VALUES: usize = 1 << 16;

pub struct SweepRequest {
    pub designs: Designs,
    pub coverage: Coverage,
    /// The user's own inputs. There are none without `inputs.values`.
    pub values: Vec<f64>,
    /// The test, and its `max_iterations`.
    pub convergence: Option<(ConvergenceTest, u32)>,
}

impl SweepRequest {
    pub fn parse(request: &str) -> Result<Self> {
        let own = ["grid", "designs", "inputs", "convergence", job_name::FIELD];
        let names = Vec::from_iter(own.into_iter().chain(rtl::SETTINGS.iter().map(|setting| setting.name)));
        let body = Json::parse(request)?.object("")?.only(&names)?;
        job_name::read(&body)?;
        let designs = Designs::read(&body)?;
        let inputs =
            body.get("inputs").map(|it| it.object("inputs")?.only(&["samples", "seed", "range", "values"]));
        let inputs = inputs.transpose()?;
        let coverage = inputs.as_ref().map(coverage).transpose()?.unwrap_or_default();
        let values =
            inputs.and_then(|inputs| inputs.get("values")).map(values).transpose()?.unwrap_or_default();
        let convergence = body.get("convergence").map(convergence).transpose()?;
        if let Some(range) =
            coverage.range.as_ref().filter(|range| convergence.is_some() && !range.is_of_core())
        {
            return Err(range
                .refusal("[1,4), [1,2) or [2,4) with convergence, which is measured on the core's inputs"));
        }
        Ok(Self { designs, coverage, values, convergence })
    }
}

fn values(list: Json<'_>) -> Result<Vec<f64>> {
    const PATH: &str = "inputs.values";
    let (mut values, allowed) =
        (Vec::new(), format!("a list of at most {MAX_VALUES} numbers, with one above zero"));
    list.for_each(PATH, |element| {
        let value = element.source().parse().ok().filter(|value: &f64| value.is_finite());
        values.push(
            value.ok_or_else(|| element.invalid(&format!("{PATH}[{}]", values.len()), "a finite number"))?,
        );
        if values.len() > MAX_VALUES { Err(list.invalid(PATH, &allowed)) } else { Ok(()) }
    })?;
    if values.iter().any(|&value| value > 0.0) { Ok(values) } else { Err(list.invalid(PATH, allowed)) }
}

fn coverage(object: &Object<'_>) -> Result<Coverage> {
    let range = object.get("range").map(|value| Range::from_json("inputs.range", value)).transpose()?;
    match (object.integer("samples", 1..=MAX_SAMPLES)?, object.integer("seed", 0..=MAX_SAFE_INTEGER)?) {
        (None, Some(_)) => Err(Problem::out_of_place("inputs.seed", "a sweep with inputs.samples")),
        (count, seed) => {
            Ok(Coverage { samples: count.map(|count| (count, seed.unwrap_or(Inputs::DEFAULT_SEED))), range })
        }
    }
}

fn convergence(value: Json<'_>) -> Result<(ConvergenceTest, u32)> {
    let object = value.object("convergence")?.only(&["tolerance_log2", "max_iterations"])?;
    let tolerance = object.integer("tolerance_log2", ConvergenceTest::TOLERANCES_LOG2)?;
    let tolerance = tolerance
        .ok_or_else(|| Problem::missing("convergence.tolerance_log2", "a power of two, such as -23"))?;
    let cap =
        object.integer("max_iterations", ConvergenceTest::MAX_ITERATIONS)?.unwrap_or(DEFAULT_MAX_ITERATIONS);
    Ok((ConvergenceTest::new(tolerance, cap).expect("both are in range"), cap))
}
