//! The body of a sweep.

use rsqrt_core::{ConvergenceTest, Grid, Inputs};

use super::coverage::{Coverage, MAX_SAMPLES};
use super::grid;
use super::json::Json;
use super::range::Range;
use super::setting::MAX_SAFE_INTEGER;
use crate::problem::{Code, Problem, Result};

/// For a convergence test that gives no `max_iterations`.
const DEFAULT_MAX_ITERATIONS: u32 = 8;
const MAX_COMBINATIONS: u64 = 1_000_000;

pub struct SweepRequest {
    pub grid: Grid,
    pub coverage: Coverage,
    pub convergence: Option<ConvergenceTest>,
}

impl SweepRequest {
    pub fn parse(request: &str) -> Result<Self> {
        let body = Json::parse(request)?.object("")?.only(&["grid", "inputs", "convergence"])?;
        let grid = grid::parse(body.require("grid", "an object of parameters and their values")?, "grid")?;
        let coverage = body.get("inputs").map(coverage).transpose()?.unwrap_or_default();
        let convergence = body.get("convergence").map(convergence).transpose()?;
        let combinations = grid.combinations();
        if combinations > MAX_COMBINATIONS {
            let detail =
                format!("grid has {combinations} combinations, but may have {MAX_COMBINATIONS}; split it");
            return Err(Problem::new(Code::GridTooLarge, detail).about("grid"));
        }
        if let Some(range) =
            coverage.range.as_ref().filter(|range| convergence.is_some() && !range.is_of_core())
        {
            return Err(range
                .refusal("[1,4), [1,2) or [2,4) with convergence, which is measured on the core's inputs"));
        }
        Ok(Self { grid, coverage, convergence })
    }
}

fn coverage(value: Json<'_>) -> Result<Coverage> {
    let object = value.object("inputs")?.only(&["samples", "seed", "range"])?;
    let range = object.get("range").map(|value| Range::from_json("inputs.range", value)).transpose()?;
    match (object.integer("samples", 1..=MAX_SAMPLES)?, object.integer("seed", 0..=MAX_SAFE_INTEGER)?) {
        (None, Some(_)) => Err(Problem::out_of_place("inputs.seed", "a sweep with inputs.samples")),
        (count, seed) => {
            Ok(Coverage { samples: count.map(|count| (count, seed.unwrap_or(Inputs::DEFAULT_SEED))), range })
        }
    }
}

fn convergence(value: Json<'_>) -> Result<ConvergenceTest> {
    let object = value.object("convergence")?.only(&["tolerance_log2", "max_iterations"])?;
    let tolerance = object.integer("tolerance_log2", ConvergenceTest::TOLERANCES_LOG2)?;
    let tolerance = tolerance
        .ok_or_else(|| Problem::missing("convergence.tolerance_log2", "a power of two, such as -23"))?;
    let cap =
        object.integer("max_iterations", ConvergenceTest::MAX_ITERATIONS)?.unwrap_or(DEFAULT_MAX_ITERATIONS);
    Ok(ConvergenceTest::new(tolerance, cap).expect("both are in range"))
}
