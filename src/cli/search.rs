//! `search`, and the search behind `--target`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;
use rsqrt_core::{Cancel, Design, Search};
use serde::Serialize;

use super::columns::{columns, figure};
use super::flags::{Flags, Mirrors};
use super::output::Destination;
use super::{Failure, Outcome, read_input};
use crate::jobs::search::{ROWS_SHARE, conclude, plan};
use crate::jobs::{Findings, MAX_REQUEST_BYTES};
use crate::problem::{Problem, Result};
use crate::report::need::{self, Need};
use crate::report::row::Row;
use crate::report::{design, pretty, rtl};
use crate::request::target::OBJECTIVES;
use crate::request::{Params, Takes, json, requirement};

/// The design that `params` give or ask for. One that was searched for is named, so that a build can pin it.
pub fn resolve(params: &Params) -> Outcome<Design> {
    let Some(need) = Need::of(params)? else {
        return Ok(need::given(params, "an accuracy, such as --target faithful")?);
    };
    let design = need.find(&need.search(Problem::from)?, &Cancel::default(), progress())?;
    eprintln!("rsqrt-lut: found --query '{design}'");
    Ok(design)
}

/// Shows how much is done, from 0 to 1, on a terminal and until it is dropped.
fn progress() -> impl Fn(f64) {
    const PARTS: u64 = 1000;
    let style = ProgressStyle::with_template("searching {wide_bar} {percent}%, {elapsed}");
    let bar = ProgressBar::new(PARTS).with_style(style.expect("the template is valid"));
    let bar = bar.with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(250));
    move |share| bar.set_position(bar.position().max((share * PARTS as f64) as u64))
}

#[derive(Args)]
pub struct RunSearch {
    /// Instead of flags: the search as POST /v1/searches takes it, with lists and ranges, or - for standard input
    file: Option<PathBuf>,
    /// Write JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Mirrors for RunSearch {
    const TAKES: Takes = design::TAKES;
}

#[derive(Serialize)]
struct Front {
    results: Vec<Row>,
    minimize: Option<&'static str>,
    #[serde(flatten)]
    findings: Findings,
}

impl RunSearch {
    pub fn run(self) -> Outcome {
        let (need, search) = self.plan()?;
        let mut output = self.destination.open(if self.json { "results.json" } else { "results.txt" })?;
        let front = Front::find(&need, &search)?;
        output.write(if self.json { pretty(&front) } else { front.table() }.as_bytes())?;
        output.finish()?;
        let Findings { obstacle: Some(obstacle), nearest, .. } = front.findings else { return Ok(()) };
        let nearest = nearest.map(|row| format!("; the nearest is --query '{}'", row.resolved.query));
        let target = requirement::spell(need.goal.requirement);
        Err(Failure::Unmet(format!(
            "no design was found for --target {target}: {obstacle}{}",
            nearest.unwrap_or_default()
        )))
    }

    fn plan(&self) -> Outcome<(Need, Search)> {
        if let Some(file) = &self.file {
            if !self.flags.is_empty() {
                return Err(Failure::BadInput("give the search as a file or as flags, not both".into()));
            }
            let bytes = read_input(file, MAX_REQUEST_BYTES)?;
            let planned = json::decode(&bytes).and_then(|text| plan(&text));
            return planned.map_err(|problem| Failure::in_file(file, problem));
        }
        let params = self.flags.params()?;
        let mut need =
            Need::of(&params)?.ok_or_else(|| Problem::missing("--target", requirement::ACCURACY))?;
        (need.goal.best_only, need.options) = (false, rtl::options(&params)?);
        Ok(need.search(Problem::from).map(|search| (need, search))?)
    }
}

impl Front {
    fn find(need: &Need, search: &Search) -> Result<Self> {
        let (cancel, progress) = (Cancel::default(), progress());
        let state = need::run(search, &cancel, |share| progress(share * (1.0 - ROWS_SHARE)))?;
        let rows =
            search.front(&state).into_par_iter().with_max_len(1).map(|design| need.row(design, &cancel));
        let minimize =
            OBJECTIVES.iter().find(|&&(_, cost)| cost == need.goal.minimize).map(|&(name, _)| name);
        Ok(Self {
            results: rows.collect::<Result<_>>()?,
            minimize,
            findings: conclude(need, search, &state, &cancel)?,
        })
    }

    fn table(&self) -> String {
        if self.results.is_empty() {
            return String::new();
        }
        let numbered = || (1..).zip(&self.results);
        let rows = numbered().map(|(number, Row { cost, accuracy, .. }): (u32, _)| {
            [
                number.to_string(),
                figure(cost.area),
                figure(cost.dsp_blocks),
                figure(cost.latency),
                cost.storage_bits.to_string(),
                cost.multiplier_bits.to_string(),
                format!("{:.4}", accuracy.max_ulp),
            ]
        });
        let headings = ["#", "area", "DSP blocks", "latency", "storage bits", "multiplier bits", "max ULP"];
        let queries = numbered().map(|(number, row)| format!("{number}: --query '{}'\n", row.resolved.query));
        format!(
            "{}\nEach is proven, and the first is the cheapest. Area is an estimate in LUT4s, with the ROM and the\n\
             multipliers in LUTs. To take one, give its query to export, with any options of the RTL.\n\n{}",
            columns(headings, rows),
            String::from_iter(queries)
        )
    }
}
