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
}

/// How the captured results compare with the model's.
#[derive(Clone, Default, Serialize, ToSchema)]
pub struct Comparison {
    /// With `expected`: whether at least one result was compared, and each has the model's bits.
    #[schema(required = false)]
    pub matches: bool,
    /// With `expected`: the number of results that were compared. Each row of `shift` leaves one out.
    #[schema(required = false)]
    compared: u64,
    /// With `expected`: how many of them differ.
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

#[derive(Clone, Copy)]
struct Row {
    index: u64,
    input: u64,
    output: u64,
    captured: Captured,
}

pub struct Comparer {
    /// The widths of an input and of a result.
    widths: (u32, u32),
    shift: i64,
    /// The latest rows, oldest first. The first and the last are `shift` rows apart.
    recent: VecDeque<Row>,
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
            search: ShiftSearch::new(),
            found: Comparison::default(),
        }
    }

    /// Adds the next row. `output` is the model's result for its `input`.
    pub fn add(&mut self, input: u64, output: u64, captured: Captured) {
        self.search.add(Pair { model: output, captured: captured.bits });
        let later = Row { index: self.found.compared + self.recent.len() as u64, input, output, captured };
        self.recent.push_back(later);
        if self.recent.len() as u64 > self.shift.unsigned_abs()
            && let Some(earlier) = self.recent.pop_front()
        {
            let (asked, answered) = if self.shift < 0 { (later, earlier) } else { (earlier, later) };
            self.compare(asked, answered.captured);
        }
    }

    fn compare(&mut self, Row { index, input, output, .. }: Row, Captured { bits, line }: Captured) {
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

    /// The warning for a match that leaves out some of the `count` inputs.
    pub fn caveat(&self, count: u64) -> Option<Message> {
        let left_out = count - self.compared;
        (self.matches && left_out > 0).then(|| {
            message!("because of the shift, {left_out} of the inputs have no captured result, and were not compared")
        })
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
