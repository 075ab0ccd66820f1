//! One result of a sweep or a search.
//!
//! Rows are stored as this JSON, so a field that is added must have a default for older rows.

use std::collections::BTreeMap;

use rsqrt_core::{Cancel, ConvergenceTest, Parameter, Unit};
use rsqrt_hdl::RtlOptions;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::accuracy::Accuracy;
use super::design::{Cost, Parameters, Resolved, has_every_field};
use super::summary::Summary;
use crate::problem::{Problem, Result};
use crate::request::coverage::Coverage;
use crate::request::range::whole_range;

/// A design with its cost and accuracy.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Row {
    #[serde(flatten)]
    pub resolved: Resolved,
    pub cost: Cost,
    pub accuracy: Accuracy,
    /// Null unless the sweep asked for it.
    #[schema(required)]
    pub convergence: Option<Convergence>,
    /// Only in a sweep with `inputs.values`: the summary that `/v1/evaluate` gives for those values.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub summary: Option<Summary>,
}

/// How the iteration closes in on the true value, whatever the design's own `iterations`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Convergence {
    /// The mean number of iterations of the inputs that converged; null if none did.
    #[schema(required)]
    pub mean_iterations: Option<f64>,
    /// The share of inputs that were never within the tolerance.
    pub diverged_fraction: f64,
    /// Entry i counts the inputs that were first within the tolerance after iteration i+1.
    pub histogram: Vec<u64>,
    /// Entry i describes all inputs after iteration i+1.
    pub errors: Vec<IterationError>,
}

/// The absolute error after one iteration.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct IterationError {
    pub mean: f64,
    pub max: f64,
}

impl Row {
    pub fn read(stored: &str) -> Result<Self> {
        let damaged = |error| Problem::internal(format!("a stored row is damaged: {error}"));
        serde_json::from_str(stored).map_err(damaged)
    }

    /// Reads a row whose `design` has only the `fields` that are needed, which spares building the others.
    pub fn read_with(stored: &str, fields: &[Parameter]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Stored<'a> {
            #[serde(borrow)]
            design: BTreeMap<&'a str, &'a RawValue>,
            query: String,
            cost: Cost,
            accuracy: Accuracy,
            convergence: Option<Convergence>,
            summary: Option<Summary>,
        }
        let quick = serde_json::from_str(stored).ok().filter(|it: &Stored<'_>| {
            fields.is_empty() || has_every_field(|name| it.design.contains_key(name))
        });
        let Some(Stored { design, query, cost, accuracy, convergence, summary }) = quick else {
            return Self::read(stored);
        };
        let field = |name: &str| Some((name.into(), serde_json::from_str(design.get(name)?.get()).ok()?));
        let design = Parameters(fields.iter().filter_map(|parameter| field(parameter.name())).collect());
        Ok(Self { resolved: Resolved { design, query }, cost, accuracy, convergence, summary })
    }

    /// The range that the row was measured on, unless that stands for every input.
    pub fn narrow_range(&self) -> Option<&str> {
        let whole = whole_range(&self.resolved.parsed()?);
        Some(self.accuracy.range.as_str()).filter(|&range| range != whole)
    }

    pub fn of_unit(
        unit: &Unit,
        coverage: &Coverage,
        options: &RtlOptions,
        test: Option<ConvergenceTest>,
        cancel: &Cancel,
    ) -> Result<Self> {
        let convergence = test.map(|test| unit.convergence(&coverage.inputs(), test, cancel)).transpose()?;
        let cost = Cost::new(unit, options, cancel)?;
        Ok(Self {
            resolved: Resolved::with_options(unit, options),
            cost,
            summary: None,
            accuracy: Accuracy::measure(unit, coverage, cancel)?,
            convergence: convergence.map(|found| Convergence {
                mean_iterations: found.mean_iterations,
                diverged_fraction: found.diverged_fraction,
                histogram: found.histogram,
                errors: found.errors.iter().map(|e| IterationError { mean: e.mean, max: e.max }).collect(),
            }),
        })
    }
}
