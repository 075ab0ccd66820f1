//! A search as a job: its steps are the core's, and its rows are the Pareto front.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rsqrt_core::{Cancel, Design, Goal, Requirement, Search, SearchState};

use super::grid;
use super::work::{Findings, Work};
use crate::problem::{Code, Problem, Result};
use crate::report::coverage::Range;
use crate::report::need::Need;
use crate::report::{compact, rtl};
use crate::request::Kind;
use crate::request::json::Json;
use crate::request::requirement::{self, MAX_BITS};
use crate::request::target::{
    self, MAX_DSP_BLOCKS, MAX_LATENCY, MINIMIZE, OBJECTIVES, POLICIES, SATURATION, TARGET,
};
use crate::store::{Slice, StoredRow};

/// A slice starts no step after this long.
const SLICE_TIME: Duration = Duration::from_millis(200);
/// How often the front so far becomes rows. Most early members are beaten later, and each row
/// takes a full measurement.
const REFRESH_TIME: Duration = Duration::from_secs(10);
/// About how much of the time goes to the last rows.
pub const ROWS_SHARE: f64 = 0.3;

pub(super) struct SearchWork {
    search: Search,
    need: Need,
    /// What is known before the search ends, as JSON.
    findings: String,
    state: SearchState,
    /// The rows of the front when it was last refreshed.
    rows: HashMap<Design, String>,
    refreshed: Instant,
}

impl SearchWork {
    pub fn new(request: &str, checkpoint: Option<&str>) -> Result<Self> {
        let (need, search) = plan(request)?;
        let state =
            checkpoint.map(str::parse).transpose().map_err(|error| Problem::new(Code::Internal, error))?;
        Ok(Self {
            findings: compact(&findings(&need, &search)),
            search,
            need,
            state: state.unwrap_or_default(),
            rows: HashMap::new(),
            refreshed: Instant::now(),
        })
    }

    /// For a new request. A stored job is not checked, as one that an older version accepted must go on.
    pub fn checked(request: &str) -> Result<Self> {
        let work = Self::new(request, None)?;
        work.need.check_saturation(&work.search)?;
        Ok(work)
    }

    fn is_done(&self) -> bool {
        self.state.steps_done() >= self.search.steps()
    }

    fn refresh_rows(&mut self, cancel: &Cancel) -> Result<Vec<StoredRow>> {
        let front = self.search.front(&self.state);
        self.rows.retain(|design, _| front.contains(design));
        let new = front.par_iter().with_max_len(1).filter(|design| !self.rows.contains_key(design));
        let new = new.map(|&design| Ok((design, compact(&self.need.row(design, cancel)?))));
        let new = new.collect::<Result<Vec<_>>>()?;
        self.rows.extend(new);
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
            findings: self.findings.clone(),
            ..Slice::default()
        }
    }

    fn share_done(&self) -> Option<f64> {
        self.search.share_done(&self.state).map(|share| share * (1.0 - ROWS_SHARE))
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
            slice.findings = compact(&conclude(&self.need, &self.search, &self.state, cancel)?);
        }
        Ok(slice)
    }
}

/// What a search that has ended says as a whole.
pub fn conclude(need: &Need, search: &Search, state: &SearchState, cancel: &Cancel) -> Result<Findings> {
    let nearest = state.nearest().map(|design| need.row(design, cancel)).transpose()?;
    let obstacle = search.front(state).is_empty().then(|| need.obstacle(nearest.as_ref()).1);
    Ok(Findings { reachable: Some(obstacle.is_none()), nearest, obstacle, ..findings(need, search) })
}

fn findings(need: &Need, search: &Search) -> Findings {
    let tries_every_design = Some(search.tries_every_design());
    Findings { tries_every_design, warnings: need.warnings(search), ..Findings::default() }
}

/// What the body of a search asks for.
pub fn plan(request: &str) -> Result<(Need, Search)> {
    let need = need(request)?;
    need.search(|error| grid::within("design", error)).map(|search| (need, search))
}

fn need(request: &str) -> Result<Need> {
    let settings = target::SETTINGS.iter().chain(rtl::SETTINGS).map(|setting| setting.name);
    let names = Vec::from_iter(["design", "range"].into_iter().chain(settings));
    let body = Json::parse(request)?.object("")?.only(&names)?;
    let space = body.get("design").map(|value| grid::parse(value, "design")).transpose()?;
    let mut goal = Goal::new(requirement(body.require(TARGET.name, TARGET_FORMS)?)?);
    goal.minimize = body.choice(MINIMIZE.name, OBJECTIVES)?.unwrap_or_default();
    goal.max_dsp_blocks = body.integer(MAX_DSP_BLOCKS.name, 0..=target::MOST)?;
    goal.max_latency = body.integer(MAX_LATENCY.name, 0..=target::MOST)?;
    let range = body.get("range").map(|value| Range::from_json("range", value)).transpose()?;
    let options = rtl::SETTINGS.iter().filter_map(|setting| {
        let value = body.get(setting.name)?;
        let is_text = matches!(setting.kind, Kind::Choice(_) | Kind::Text(_));
        let fits = value.string().is_some() == is_text
            && value.is_number() == matches!(setting.kind, Kind::Integer(..));
        Some(if fits {
            Ok((setting.name, value.spelling()))
        } else {
            Err(value.invalid(setting.name, setting.kind))
        })
    });
    let options = options.collect::<Result<Vec<_>>>()?;
    let options = rtl::parse(options.iter().map(|(name, text)| (*name, text.as_str())))?;
    let saturation = body.choice(SATURATION.name, POLICIES)?;
    Ok(Need { space: space.unwrap_or_default(), goal, range, saturation, options })
}

const TARGET_FORMS: &str = r#""faithful", "correct", {"max_ulp": NUMBER} or {"bits": NUMBER}"#;

fn requirement(value: Json<'_>) -> Result<Requirement> {
    if !value.is_object() {
        let name = value.string().unwrap_or_default();
        let named = requirement::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
        return named
            .map(|&(_, requirement)| requirement)
            .ok_or_else(|| value.invalid("target", TARGET_FORMS));
    }
    let (object, allowed) = (value.object("target")?.only(&["max_ulp", "bits"])?, "a number above 0");
    match object.integer("bits", 1..=MAX_BITS)? {
        Some(_) if object.get("max_ulp").is_some() => Err(value.invalid("target", TARGET_FORMS)),
        Some(bits) => Ok(Requirement::Bits(bits)),
        None => {
            let limit = object.require("max_ulp", allowed)?;
            let ulp = limit.source().parse().ok().and_then(requirement::max_ulp);
            ulp.ok_or_else(|| limit.invalid("target.max_ulp", allowed))
        }
    }
}
