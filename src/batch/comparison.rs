//! Compares the results that were captured from hardware or a simulation with those of the model.

use std::collections::VecDeque;

use rom_image::{Message, message};
use rsqrt_core::Design;
use serde::Serialize;
use utoipa::ToSchema;

use super::shift::{Pair, Shift, ShiftSearch};
use crate::report::Hex;

const MAX_LISTED_MISMATCHES: usize = 100;

/// The cell that `expected` names in one row.
#[derive(Clone, Copy)]
pub struct Captured {
    /// `None` if the cell is empty, or has unknown digits.
    pub bits: Option<u64>,
    pub line: usize,
    /// False for an idle row, whose input is empty or has unknown digits.
    pub has_input: bool,
}

/// How the captured results compare with the model's.
#[derive(Clone, Default, Serialize, ToSchema)]
pub struct Comparison {
    /// With `expected`: whether at least one result was compared, and each has the model's bits.
    #[schema(required = false)]
    pub matches: bool,
    /// With `expected`: the number of results that were compared. A `shift` can leave some inputs without one.
    #[schema(required = false)]
    compared: u64,
    /// With `expected`: the number of rows whose input is empty, or has unknown digits.
    #[schema(required = false)]
    idle_rows: u64,
    /// With `expected`: how many results differ.
    #[schema(required = false)]
    mismatch_count: u64,
    /// With `expected`: the first 100 that differ.
    #[schema(required = false)]
    mismatches: Vec<BatchMismatch>,
    /// With `expected`: null, unless the results match better with another `shift`.
    best_shift: Option<Shift>,
}

/// A captured result that is not the model's.
#[derive(Clone, Serialize, ToSchema)]
struct BatchMismatch {
    /// The place of the input in the batch, from 0.
    index: u64,
    /// The line of the captured result, from 1.
    line: usize,
    input: Hex,
    /// The model's result.
    output: Hex,
    /// Null if the cell is empty, or has unknown digits.
    #[schema(required)]
    captured: Option<Hex>,
}

/// An input, with its place in the batch and the model's result.
#[derive(Clone, Copy)]
struct Modelled {
    index: u64,
    input: u64,
    output: u64,
}

pub struct Comparer {
    /// The widths of an input and of a result.
    widths: (u32, u32),
    shift: i64,
    /// The latest rows, oldest first. The first and the last are `shift` rows apart.
    recent: VecDeque<(Option<Modelled>, Captured)>,
    input_count: u64,
    search: ShiftSearch,
    found: Comparison,
}

impl Comparer {
    pub fn new(design: &Design, shift: i64) -> Self {
        let widths = (design.input_format().width(), design.output_format().width());
        Self {
            widths,
            shift,
            recent: VecDeque::new(),
            input_count: 0,
            search: ShiftSearch::new(),
            found: Comparison::default(),
        }
    }

    /// Adds the next row. Unless that is idle, `evaluated` is its input and the model's result.
    pub fn add(&mut self, evaluated: Option<(u64, u64)>, captured: Captured) {
        let modelled = evaluated.map(|(input, output)| Modelled { index: self.input_count, input, output });
        self.input_count += u64::from(modelled.is_some());
        self.found.idle_rows += u64::from(modelled.is_none());
        self.search.add(Pair { model: modelled.map(|it| it.output), captured: captured.bits });
        self.recent.push_back((modelled, captured));
        if self.recent.len() as u64 > self.shift.unsigned_abs()
            && let Some(earlier) = self.recent.pop_front()
            && let (Some(modelled), captured) =
                if self.shift < 0 { (modelled, earlier.1) } else { (earlier.0, captured) }
        {
            self.compare(modelled, captured);
        }
    }

    fn compare(
        &mut self,
        Modelled { index, input, output }: Modelled,
        Captured { bits, line, .. }: Captured,
    ) {
        self.found.compared += 1;
        if bits == Some(output) {
            return;
        }
        self.found.mismatch_count += 1;
        if self.found.mismatches.len() < MAX_LISTED_MISMATCHES {
            let (input, result) = (Hex::new(input, self.widths.0), |bits| Hex::new(bits, self.widths.1));
            let (output, captured) = (result(output), bits.map(result));
            self.found.mismatches.push(BatchMismatch { index, line, input, output, captured });
        }
    }

    pub fn finish(self) -> Comparison {
        let Comparison { compared, mismatch_count, .. } = self.found;
        let matches = compared > 0 && mismatch_count == 0;
        let is_better = |other: &Shift| compared == 0 || other.mismatch_count < mismatch_count;
        Comparison { matches, best_shift: self.search.best().filter(is_better), ..self.found }
    }
}

impl Comparison {
    /// Why the results do not match, unless they do.
    pub fn fault(&self) -> Option<Message> {
        let Self { compared, mismatch_count, .. } = self;
        let fault = match self.mismatches.first() {
            _ if self.matches => return None,
            None => message!("the shift leaves no row to compare"),
            Some(BatchMismatch { line, input, output, captured, .. }) => {
                let captured = captured.map_or("no known value".into(), |bits| bits.to_string());
                message!(
                    "{mismatch_count} of {compared} captured results differ from the model; the first is on line \
                     {line}, which has {captured} where {input} gives {output}"
                )
            }
        };
        Some(self.best_shift.into_iter().fold(fault, |fault, shift| message!(..fault, "; ", ..advice(shift))))
    }

    /// The warnings for a batch of `count` inputs: any fault, and what the comparison leaves out.
    pub fn warnings(&self, count: u64) -> Vec<Message> {
        let (left_out, idle) = (count - self.compared, self.idle_rows);
        let shifted = (self.matches && left_out > 0).then(|| {
            message!("because of the shift, {left_out} of the inputs have no captured result, and were not compared")
        });
        let skipped =
            (idle > 0).then(|| message!("{idle} of the rows have no known input, and were taken as idle"));
        [self.fault(), shifted, skipped].into_iter().flatten().collect()
    }
}

fn advice(Shift { rows, mismatch_count }: Shift) -> Message {
    let which = if mismatch_count == 0 { "all".into() } else { format!("all but {mismatch_count}") };
    let place = match rows {
        1.. => format!("at a latency of {rows}: each result stands that many rows below its input"),
        0 => "with no shift".into(),
        _ => format!("at a latency of {rows}: each result stands above its input"),
    };
    message!("{which} match {place}, so pass ", shift = rows)
}
