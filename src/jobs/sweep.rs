//! A sweep: the same measurements of every design in a grid or a list.

use std::iter::Peekable;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rsqrt_core::{Cancel, Design, Parameter, Unit};

use super::impossible::Impossible;
use super::work::{Findings, Work};
use crate::batch;
use crate::problem::{Problem, Result};
use crate::report::columns::Measured;
use crate::report::compact;
use crate::report::row::Row;
use crate::request::grid;
use crate::request::sweep::SweepRequest;
use crate::store::{Slice, StoredRow};
use crate::workers::lock;

/// A slice starts no new design after this time, or after `SLICE_ROWS` designs.
const SLICE_TIME: Duration = Duration::from_millis(200);
const SLICE_ROWS: usize = 1024;
/// Designs that take more bytes than this are measured one at a time, each on all the threads.
const LARGE_DESIGN: usize = 12 << 20;

pub struct Sweep {
    request: SweepRequest,
    /// The number of possible designs; at least one.
    pub total: u64,
    pub impossible: Impossible,
    /// The most bytes that one design takes.
    largest_design: usize,
}

impl Sweep {
    /// Reads a request, and counts its designs without keeping them.
    pub fn parse(request: &str, cancel: &Cancel) -> Result<Self> {
        let request = SweepRequest::parse(request)?;
        let (mut largest_design, mut first_problem, ends) = (0, None, ends(&request.values));
        let note = |design: Design| {
            largest_design = largest_design.max(design.footprint().priced_bytes());
            first_problem = first_problem.take().or_else(|| check(&request, &design, &ends).err());
        };
        let impossible = Impossible::count(&request.designs, note, cancel)?;
        first_problem.map_or(Ok(()), Err)?;
        largest_design += batch::measuring_memory(request.values.len());
        match (request.designs.combinations() - impossible.count, request.designs.design(0)) {
            (0, Err(error)) => {
                Err(grid::within("grid", error).with_advice("no combination in the grid is possible"))
            }
            (total, _) => Ok(Self { request, total, impossible, largest_design }),
        }
    }

    pub fn measured(&self) -> Measured {
        let iterations = self.request.convergence.map_or(0, |(_, most)| most as usize);
        Measured { iterations, has_summary: !self.request.values.is_empty() }
    }

    /// The possible designs, each with the number of its combination, from number `from` on.
    pub fn designs(&self, from: u64) -> impl Iterator<Item = (u64, Design)> + Send {
        let designs = &self.request.designs;
        (from..designs.combinations()).filter_map(|position| Some((position, designs.design(position).ok()?)))
    }

    fn row(&self, position: u64, design: Design, cancel: &Cancel) -> Result<Row> {
        let SweepRequest { designs, coverage, values, convergence } = &self.request;
        let (unit, test) = (Unit::build(design, cancel)?, convergence.map(|(test, _)| test));
        let summary = if values.is_empty() { None } else { batch::summarise(&unit, values, cancel)? };
        Ok(Row { summary, ..Row::of_unit(&unit, coverage, designs.options(position), test, cancel)? })
    }

    /// Measures the next `designs`, for about `SLICE_TIME`. Every design that is taken is finished, so the rows are in
    /// order and have no gap.
    pub fn measure_some(
        &self,
        designs: &mut Peekable<impl Iterator<Item = (u64, Design)> + Send>,
        cancel: &Cancel,
    ) -> Result<Vec<StoredRow>> {
        let (queue, deadline) = (Mutex::new((designs, 0..SLICE_ROWS)), Instant::now() + SLICE_TIME);
        let take = |is_first_worker: bool| {
            let (designs, rows_left) = &mut *lock(&queue);
            let may_take = |(_, design): &(_, rsqrt_core::Design)| {
                is_first_worker || design.footprint().priced_bytes() <= LARGE_DESIGN
            };
            designs.next_if(|entry| may_take(entry) && rows_left.next().is_some())
        };
        let worker = |number| {
            let mut rows = Vec::new();
            // The first worker always takes one design, so that a slice is never empty.
            while Instant::now() < deadline || (number == 0 && rows.is_empty()) {
                let Some((position, design)) = take(number == 0) else { break };
                rows.push((position as i64, compact(&self.row(position, design, cancel)?)));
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

/// The least and the greatest of `values`, each with its place. A format that holds these two holds them all.
fn ends(values: &[f64]) -> Vec<(usize, f64)> {
    let (all, order) =
        (|| values.iter().copied().enumerate(), |a: &(_, f64), b: &(_, f64)| a.1.total_cmp(&b.1));
    all().min_by(order).into_iter().chain(all().max_by(order)).collect()
}

/// Fails unless `design` can be measured as `request` asks. `ends` are those of its values.
fn check(request: &SweepRequest, design: &Design, ends: &[(usize, f64)]) -> Result<()> {
    if request.convergence.is_some() && design.get(Parameter::Iterations).is_none() {
        let place = "designs that iterate, not to normalize=false, method=polynomial or method=recurrence";
        return Err(Problem::out_of_place("convergence", place));
    }
    for &(place, value) in ends {
        design.input_format().round(value).map_err(|error| {
            let allowed = format!("an input of every design, and {error}");
            Problem::invalid(&format!("inputs.values[{place}]"), format_args!("{value:?}"), allowed)
        })?;
    }
    request.coverage.range.as_ref().map_or(Ok(()), |range| range.check(design))
}

/// A sweep as a job. Its checkpoint is the number of rows done, and the number of the next combination.
pub(super) struct SweepWork {
    sweep: Sweep,
    completed: u64,
    next: u64,
}

impl SweepWork {
    pub fn new(request: &str, checkpoint: Option<&str>, cancel: &Cancel) -> Result<Self> {
        let (completed, next) = serde_json::from_str(checkpoint.unwrap_or("[0,0]"))
            .map_err(|_| Problem::internal("the sweep's checkpoint is damaged"))?;
        Ok(Self { sweep: Sweep::parse(request, cancel)?, completed, next })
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

    fn memory(&self, threads: usize) -> usize {
        let largest = self.sweep.largest_design;
        largest + (threads - 1) * largest.min(LARGE_DESIGN)
    }

    fn advance(&mut self, cancel: &Cancel) -> Result<Slice> {
        let rows = self.sweep.measure_some(&mut self.sweep.designs(self.next).peekable(), cancel)?;
        let last = rows.last().ok_or_else(|| Problem::internal("the checkpoint is past the grid"))?;
        self.next = last.0 as u64 + 1;
        self.completed += rows.len() as u64;
        Ok(Slice { rows, ..self.status() })
    }
}
