//! A sweep: the same measurements of every design in a grid.

use std::iter::Peekable;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rsqrt_core::{Cancel, ConvergenceTest, Design, Grid, Inputs};

use super::grid;
use super::impossible::Impossible;
use super::work::{Findings, Work};
use crate::footprint;
use crate::lanes::lock;
use crate::problem::{Code, Problem, Result};
use crate::report::compact;
use crate::report::coverage::{Coverage, MAX_SAMPLES, Range};
use crate::report::row::Row;
use crate::request::MAX_SAFE_INTEGER;
use crate::request::json::Json;
use crate::store::{Slice, StoredRow};

const MAX_COMBINATIONS: u64 = 1_000_000;
/// A slice starts no design after this long, or after this many.
const SLICE_TIME: Duration = Duration::from_millis(200);
const SLICE_ROWS: usize = 1024;
/// Designs that take more bytes than this are measured one at a time, each on all the threads.
const LARGE_DESIGN: usize = 4 << 20;

pub struct Sweep {
    grid: Grid,
    coverage: Coverage,
    convergence: Option<ConvergenceTest>,
    /// The number of possible designs; at least one.
    pub total: u64,
    pub impossible: Impossible,
    /// The most bytes that one design takes.
    largest_design: usize,
}

impl Sweep {
    /// Reads a request, and counts its designs without keeping them.
    pub fn parse(request: &str, cancel: &Cancel) -> Result<Self> {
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
        let (mut largest_design, mut misfit) = (0, None);
        let note = |design: Design| {
            largest_design = largest_design.max(footprint::unit(&design));
            misfit = misfit.take().or_else(|| match convergence.is_some() && !design.normalize() {
                true => {
                    Some(Problem::out_of_place("convergence", "designs that iterate, not to normalize=false"))
                }
                false => coverage.range.as_ref()?.check(&design).err(),
            });
        };
        let impossible = Impossible::count(&grid, note, cancel)?;
        misfit.map_or(Ok(()), Err)?;
        match (combinations - impossible.count, grid.design(0)) {
            (0, Err(error)) => {
                Err(grid::within("grid", error).with_advice("no combination in the grid is possible"))
            }
            (total, _) => Ok(Self { grid, coverage, convergence, total, impossible, largest_design }),
        }
    }

    /// The possible designs, each with the number of its combination, from number `from` on.
    pub fn designs(&self, from: u64) -> impl Iterator<Item = (u64, Design)> + Send {
        (from..self.grid.combinations())
            .filter_map(|position| Some((position, self.grid.design(position).ok()?)))
    }

    /// Measures the next of `designs`, for about as long as a slice should take. Every design that
    /// is taken is finished, so the rows are those of a prefix, in order.
    pub fn measure_some(
        &self,
        designs: &mut Peekable<impl Iterator<Item = (u64, Design)> + Send>,
        cancel: &Cancel,
    ) -> Result<Vec<StoredRow>> {
        let (queue, deadline) = (Mutex::new((designs, 0..SLICE_ROWS)), Instant::now() + SLICE_TIME);
        let take = |is_first_worker: bool| {
            let (designs, allowance) = &mut *lock(&queue);
            let may_take = |(_, design): &_| is_first_worker || footprint::unit(design) <= LARGE_DESIGN;
            designs.next_if(|entry| may_take(entry) && allowance.next().is_some())
        };
        let worker = |number| {
            let mut rows = Vec::new();
            // The first worker always takes one design, so that a slice is never empty.
            while Instant::now() < deadline || (number == 0 && rows.is_empty()) {
                let Some((position, design)) = take(number == 0) else { break };
                rows.push((
                    position as i64,
                    compact(&Row::measure(
                        design,
                        &self.coverage,
                        &Default::default(),
                        self.convergence,
                        cancel,
                    )?),
                ));
            }
            Ok(rows)
        };
        let workers = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
        let mut rows: Vec<_> =
            workers.map(worker).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        rows.sort_unstable_by_key(|&(position, _)| position);
        Ok(rows)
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
    let cap = object.integer("max_iterations", ConvergenceTest::MAX_ITERATIONS)?.unwrap_or(8);
    Ok(ConvergenceTest::new(tolerance, cap).expect("both are in range"))
}

/// A sweep as a job. Its checkpoint is the rows that are done, and the next combination.
pub(super) struct SweepWork {
    sweep: Sweep,
    completed: u64,
    next: u64,
    is_bulky: bool,
}

impl SweepWork {
    pub fn new(request: &str, checkpoint: Option<&str>, cancel: &Cancel) -> Result<Self> {
        let (completed, next) = serde_json::from_str(checkpoint.unwrap_or("[0,0]"))
            .map_err(|_| Problem::new(Code::Internal, "the sweep's checkpoint is damaged"))?;
        let sweep = Sweep::parse(request, cancel)?;
        let is_bulky = sweep.largest_design * rayon::current_num_threads() > LARGE_DESIGN;
        Ok(Self { sweep, completed, next, is_bulky })
    }
}

impl Work for SweepWork {
    fn status(&self) -> Slice {
        Slice {
            completed: self.completed,
            total: self.sweep.total,
            checkpoint: compact(&(self.completed, self.next)),
            findings: compact(&Findings {
                impossible: Some(self.sweep.impossible.clone()),
                ..Findings::default()
            }),
            ..Slice::default()
        }
    }

    fn share_done(&self) -> Option<f64> {
        Some(self.completed as f64 / self.sweep.total as f64)
    }

    fn is_bulky(&self) -> bool {
        self.is_bulky
    }

    fn advance(&mut self, cancel: &Cancel) -> Result<Slice> {
        let rows = self.sweep.measure_some(&mut self.sweep.designs(self.next).peekable(), cancel)?;
        let last =
            rows.last().ok_or_else(|| Problem::new(Code::Internal, "the checkpoint is past the grid"))?;
        self.next = last.0 as u64 + 1;
        self.completed += rows.len() as u64;
        Ok(Slice { rows, ..self.status() })
    }
}
