//! A search as a job: its steps are the core's, and its rows are the Pareto front.

use std::collections::hash_map::{Entry, HashMap};
use std::time::{Duration, Instant};

use rsqrt_core::{Cancel, Design, Objective, Search, SearchState, Target};

use super::grid;
use super::work::{Findings, Work};
use crate::problem::{Code, Problem, Result};
use crate::report::compact;
use crate::report::coverage::{Coverage, Range};
use crate::report::row::Row;
use crate::request::json::Json;
use crate::store::{Slice, StoredRow};

/// A slice starts no step after this long.
const SLICE_TIME: Duration = Duration::from_millis(200);
/// How often the front so far becomes rows. Most early members are beaten later, and each row
/// takes a full measurement.
const REFRESH_TIME: Duration = Duration::from_secs(10);

pub const TARGETS: &[(&str, Target)] = &[("faithful", Target::Faithful), ("correct", Target::Correct)];
pub const OBJECTIVES: &[(&str, Objective)] =
    &[("storage_bits", Objective::StorageBits), ("multiplier_bits", Objective::MultiplierBits)];

pub(super) struct SearchWork {
    search: Search,
    coverage: Coverage,
    objective: Objective,
    state: SearchState,
    /// The rows of the front when it was last refreshed.
    rows: HashMap<Design, String>,
    refreshed: Instant,
}

impl SearchWork {
    pub fn new(request: &str, checkpoint: Option<&str>) -> Result<Self> {
        let body = Json::parse(request)?.object("")?.only(&["design", "target", "range", "minimize"])?;
        let space = body.get("design").map(|value| grid::parse(value, "design")).transpose()?;
        let target = target(body.require("target", TARGET_FORMS)?)?;
        let objective = body.choice("minimize", OBJECTIVES)?.unwrap_or_default();
        let state =
            checkpoint.map(str::parse).transpose().map_err(|error| Problem::new(Code::Internal, error))?;
        let mut search =
            Search::new(space.unwrap_or_default(), target).map_err(|error| grid::within("design", error))?;
        let range = body.get("range").map(|value| Range::from_json("range", value)).transpose()?;
        if let Some(range) = &range {
            search = search
                .within(range.values)
                .ok_or_else(|| range.refusal("a range that holds an input of the format"))?;
        }
        Ok(Self {
            search,
            coverage: Coverage { samples: None, range },
            objective,
            state: state.unwrap_or_default(),
            rows: HashMap::new(),
            refreshed: Instant::now(),
        })
    }

    fn findings(&self) -> Findings {
        Findings { tries_every_design: Some(self.search.tries_every_design()), ..Findings::default() }
    }

    fn is_done(&self) -> bool {
        self.state.steps_done() >= self.search.steps()
    }

    fn refresh_rows(&mut self, cancel: &Cancel) -> Result<Vec<StoredRow>> {
        let front = self.state.front(self.objective);
        self.rows.retain(|design, _| front.contains(design));
        for &design in &front {
            if let Entry::Vacant(place) = self.rows.entry(design) {
                place.insert(compact(&Row::measure(design, &self.coverage, None, cancel)?));
            }
        }
        self.refreshed = Instant::now();
        Ok((0..).zip(front.iter().map(|design| self.rows[design].clone())).collect())
    }
}

impl Work for SearchWork {
    fn status(&self) -> Slice {
        Slice {
            completed: self.state.steps_done(),
            total: self.search.steps(),
            checkpoint: self.state.to_string(),
            findings: compact(&self.findings()),
            ..Slice::default()
        }
    }

    fn share_done(&self) -> Option<f64> {
        self.search.share_done(&self.state)
    }

    fn is_bulky(&self) -> bool {
        true
    }

    fn advance(&mut self, cancel: &Cancel) -> Result<Slice> {
        let deadline = Instant::now() + SLICE_TIME;
        while !self.is_done() && Instant::now() < deadline {
            self.search.advance(&mut self.state, cancel)?;
        }
        let mut slice = self.status();
        if self.is_done() || self.refreshed.elapsed() >= REFRESH_TIME {
            (slice.rows, slice.replaces_rows) = (self.refresh_rows(cancel)?, true);
        }
        if self.is_done() {
            let nearest = self
                .state
                .nearest()
                .map(|design| Row::measure(design, &self.coverage, None, cancel))
                .transpose()?;
            slice.findings =
                compact(&Findings { reachable: Some(!slice.rows.is_empty()), nearest, ..self.findings() });
        }
        Ok(slice)
    }
}

const TARGET_FORMS: &str = r#""faithful", "correct" or {"max_ulp": NUMBER}"#;

fn target(value: Json<'_>) -> Result<Target> {
    if value.is_object() {
        let allowed = "a number above 0";
        let limit = value.object("target")?.only(&["max_ulp"])?.require("max_ulp", allowed)?;
        let ulp = limit.source().parse().ok().filter(|ulp: &f64| *ulp > 0.0 && ulp.is_finite());
        return ulp.map(Target::MaxUlp).ok_or_else(|| limit.invalid("target.max_ulp", allowed));
    }
    let name = value.string().unwrap_or_default();
    let named = TARGETS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
    named.map(|&(_, target)| target).ok_or_else(|| value.invalid("target", TARGET_FORMS))
}
