//! `search`, and the search behind `--target`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;
use rsqrt_core::{Cancel, Design, Unit};
use rsqrt_hdl::RtlOptions;
use serde::Serialize;

use super::columns::{columns, figure};
use super::failure::{Failure, Outcome};
use super::flags::{Flags, RouteCommand, long_name};
use super::input::read_input;
use super::output::{Destination, warn};
use crate::jobs::search::{ROWS_SHARE, conclude};
use crate::jobs::{Findings, MAX_SEARCH_BYTES};
use crate::problem::{Problem, Result};
use crate::report::design::Resolved;
use crate::report::row::Row;
use crate::report::saturation::Overflow;
use crate::report::{caution, pretty};
use crate::request::need::Need;
use crate::request::range::Range;
use crate::request::target::{OBJECTIVES, TARGET};
use crate::request::{ParameterSet, Params, json, routes, rtl};
use crate::search::SearchPlan;

/// The unit that `params` give, or the best one for their `target`. After a search, `params` get any options that it
/// chose, and the unit's query is printed so that a build can pin it.
pub fn resolve(params: &mut Params) -> Outcome<Unit> {
    let unit = Unit::new(resolve_unnamed(params)?);
    if params.has(&TARGET) {
        eprintln!(
            "rsqrt-lut: found --query '{}'",
            Resolved::with_options(&unit, &params.rtl_options()?).query
        );
        if let Some(range) = params.range()?.filter(|_| unit.design().input_range().is_none()) {
            eprintln!(
                "rsqrt-lut: it is proven only for x in {}, so keep --range with that query",
                range.text()
            );
        }
    }
    Ok(unit)
}

/// The design that `resolve` finds. It prints no query.
pub fn resolve_unnamed(params: &mut Params) -> Outcome<Design> {
    Ok(match Need::best(params)? {
        Some(need) => SearchPlan::new(need, params)?.find(&Cancel::default(), progress())?.apply(params),
        None => params.design()?,
    })
}

/// Resolves the design, builds its unit and prints its warnings.
pub fn unit(params: &mut Params) -> Outcome<Unit> {
    let unit = resolve(params)?;
    caution::all(&unit, params).iter().for_each(warn);
    Ok(unit)
}

/// Returns a function that shows the share done, from 0 to 1, on a terminal. Dropping it clears the progress bar.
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

impl RouteCommand for RunSearch {
    const PARAMETERS: ParameterSet = routes::DESIGN;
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
        let plan = self.plan()?;
        plan.check_saturation()?;
        let output = self.destination.open(if self.json { "results.json" } else { "results.txt" })?;
        let front = Front::find(&plan)?;
        plan.warnings().iter().for_each(warn);
        output.write_whole(if self.json { pretty(&front) } else { front.table(&plan.need) }.as_bytes())?;
        let Findings { obstacle: Some(obstacle), nearest, .. } = front.findings else { return Ok(()) };
        let advise = |problem: Problem, row: Row| {
            problem.with_advice(format!("the nearest is --query '{}'", row.resolved.query))
        };
        Err(nearest.into_iter().fold(plan.unreached(obstacle), advise).into())
    }

    fn plan(&self) -> Outcome<SearchPlan> {
        if let Some(file) = &self.file {
            if !self.flags.is_empty() {
                return Err(Failure::BadInput("give the search as a file or as flags, not both".into()));
            }
            let bytes = read_input(file, MAX_SEARCH_BYTES)?;
            let planned = json::decode(&bytes).and_then(|text| SearchPlan::from_json(&text));
            return planned.map_err(|problem| Failure::in_file(file, problem.detail));
        }
        let params = self.flags.params()?;
        if !params.has(&TARGET) {
            return Err(Problem::missing("--target", TARGET.kind).into());
        }
        Ok(SearchPlan::new(Need::front(&params)?, &params)?)
    }
}

impl Front {
    fn find(plan: &SearchPlan) -> Result<Self> {
        let (cancel, progress) = (Cancel::default(), progress());
        let state = plan.run(&cancel, |share| progress(share * (1.0 - ROWS_SHARE)))?;
        let front = plan.search.front(&state);
        let rows = front.into_par_iter().with_max_len(1).map(|design| plan.row(design, &cancel));
        let minimize =
            OBJECTIVES.iter().find(|&&(_, cost)| cost == plan.need.goal.minimize).map(|&(name, _)| name);
        Ok(Self {
            results: rows.collect::<Result<_>>()?,
            minimize,
            findings: conclude(plan, &state, &cancel)?,
        })
    }

    fn table(&self, Need { options, range, goal, .. }: &Need) -> String {
        let Some(best) = self.results.first().and_then(|row| row.resolved.parsed()) else {
            return String::new();
        };
        let numbered = || (1..).zip(&self.results);
        let costs = match options.device().is_some() || goal.counts_resources() {
            true => self.resource_columns(),
            false => self.area_columns(),
        };
        let usual = Vec::from_iter(Params::split(&RtlOptions::default().to_string()));
        let given = Vec::from_iter(Params::split(&options.to_string()).filter(|pair| !usual.contains(pair)));
        let commands = numbered().map(|(number, row)| {
            let is_in_query = |name: &str| Params::split(&row.resolved.query).any(|(own, _)| own == name);
            let others =
                given.iter().filter(|(name, _)| !rtl::is_replaced(name, options) && !is_in_query(name));
            let flags = others.map(|(name, value)| format!(" --{} {value}", long_name(name)));
            let flags = String::from_iter(
                flags.chain(range.iter().map(|range| format!(" --range '{}'", range.text()))),
            );
            format!(
                "{number}: rsqrt-lut export bundle.zip -o bundle.zip{flags} --query '{}'\n",
                row.resolved.query
            )
        });
        let among = Range::or_of(range.as_ref(), &best)
            .map_or("every input".into(), |range| format!("x in {} only", range.text()));
        let saturating = Overflow::of(&best, range.as_ref())
            .map(|Overflow { saturation, .. }| format!("{saturation} saturate, and count as accurate.\n"));
        format!(
            "{}\nEach is proven for {among}, and the first has the least {}.\n{}{} To take one:\n\n{}",
            costs.table,
            self.minimize.unwrap_or("cost"),
            saturating.unwrap_or_default(),
            costs.note,
            String::from_iter(commands)
        )
    }

    fn area_columns(&self) -> Costs {
        let rows = (1..).zip(&self.results).map(|(number, row @ Row { cost, .. }): (u32, _)| {
            [
                number.to_string(),
                figure(cost.area),
                figure(cost.dsp_blocks),
                clocks(row),
                cost.storage_bits.to_string(),
                cost.multiplier_bits.to_string(),
                worst_error(row),
            ]
        });
        let headings = ["#", "area", "DSP blocks", "latency", "storage bits", "multiplier bits", "max ULP"];
        Costs {
            table: columns(headings, rows),
            note: "Area is an estimate in LUT4s, with the ROM and the multipliers in LUTs.",
        }
    }

    fn resource_columns(&self) -> Costs {
        let rows = (1..).zip(&self.results).filter_map(|(number, row): (u32, _)| {
            let it = row.cost.resources.as_ref()?;
            let [number, luts, flip_flops, dsp_blocks, block_rams] =
                [number, it.luts, it.flip_flops, it.dsp_blocks, it.block_rams].map(|count| count.to_string());
            let latency = clocks(row);
            Some([number, luts, flip_flops, dsp_blocks, block_rams, it.measure(), latency, worst_error(row)])
        });
        let headings =
            ["#", "LUTs", "flip-flops", "DSP blocks", "block RAMs", "resources", "latency", "max ULP"];
        Costs {
            table: columns(headings, rows),
            note: "The resources are estimates that were fitted to Yosys.",
        }
    }
}

/// A table of a front's costs, and a sentence that says what they are.
struct Costs {
    table: String,
    note: &'static str,
}

/// The latency, and the interval of a unit that can't take an input in every clock.
fn clocks(Row { cost, .. }: &Row) -> String {
    let interval = cost.interval.filter(|&clocks| clocks > 1).map(|clocks| format!(" (interval {clocks})"));
    figure(cost.latency) + &interval.unwrap_or_default()
}

fn worst_error(Row { accuracy, .. }: &Row) -> String {
    // Rounded to nearest, a faithful unit could show 1.0000.
    format!("{:.4}", if accuracy.faithful { accuracy.max_ulp.min(0.9999) } else { accuracy.max_ulp })
}
