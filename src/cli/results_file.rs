//! Reads the JSON that `sweep`, `merge` and `search` write, or a page of a job's results.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::failure::{Failure, Outcome};
use super::input::read_input;
use crate::report::columns::Measured;
use crate::report::row::Row;
use crate::request::json;

/// The largest file of results, which is some 200,000 rows.
const MAX_BYTES: usize = 256 << 20;

#[derive(Deserialize)]
pub struct ResultsFile {
    pub results: Vec<Row>,
    /// Only the results of a search have `reachable` and `minimize`.
    reachable: Option<bool>,
    minimize: Option<String>,
    /// Set in every page from the service but the last.
    pub next: Option<String>,
}

impl ResultsFile {
    pub fn read(path: &Path) -> Outcome<Self> {
        let bytes = read_input(path, MAX_BYTES)?;
        let text = json::decode(&bytes).map_err(|problem| Failure::in_file(path, problem.detail))?;
        serde_json::from_str(&text).map_err(|error| {
            Failure::in_file(
                path,
                format!("this is not what sweep, merge or search write with --json: {error}"),
            )
        })
    }

    /// `None` if there is no row.
    pub fn measured(&self) -> Option<Measured> {
        self.results.first().map(Measured::of)
    }

    /// Rebuilds what a plot needs of the request from the rows: which parameters vary, and what was measured.
    pub fn request(&self) -> Value {
        let Some(first) = self.results.first().filter(|_| self.reachable.is_none()) else {
            return json!({"minimize": self.minimize});
        };
        let grid = first.resolved.design.0.iter().filter_map(|(name, value)| {
            let mut others = self.results.iter().filter_map(|row| row.resolved.design.0.get(name));
            others.find(|&other| other != value).map(|other| (name.clone(), json!([value, other])))
        });
        json!({
            "grid": Value::from_iter(grid),
            "convergence": first.convergence.as_ref().map(|_| json!({})),
            "inputs": {"values": first.summary.as_ref().map(|_| json!([]))},
        })
    }
}
