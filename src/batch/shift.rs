//! Looks for a number of rows by which captured results lag behind the model's, as they do in a pipeline.

use std::collections::VecDeque;

use rsqrt_hdl::RtlOptions;
use serde::Serialize;
use utoipa::ToSchema;

/// The largest shift in either direction. It is the longest latency of the RTL.
pub const MAX_SHIFT: usize = RtlOptions::MAX_LATENCY as usize;
/// A shift explains a capture if at most one row in this many still differs.
const ROWS_PER_MISMATCH: u64 = 8;
/// A shift is given up once it has this many more mismatches than that. A long reset can cause so many.
const SPARE_MISMATCHES: u64 = 8192;

/// A shift with which all the results match, or all but a few.
#[derive(Clone, Copy, Serialize, ToSchema)]
pub struct Shift {
    /// How many rows below its input each result stands. This is the value to give as `shift`.
    pub rows: i64,
    /// The mismatches that remain with it.
    pub mismatch_count: u64,
}

/// The model's result for the input of one row, and the result that was captured in that row.
#[derive(Clone, Copy)]
pub struct Pair {
    /// `None` if the row has no input.
    pub model: Option<u64>,
    /// `None` if the cell is empty, or has unknown digits.
    pub captured: Option<u64>,
}

struct Candidate {
    shift: Shift,
    compared: u64,
    last_match: Option<u64>,
    /// Whether two different results have matched. A constant matches with any shift, and so shows nothing.
    has_varied: bool,
}

pub struct ShiftSearch {
    /// The latest rows, newest first.
    recent: VecDeque<Pair>,
    candidates: Vec<Candidate>,
}

impl ShiftSearch {
    pub fn new() -> Self {
        let candidate = |rows| Candidate {
            shift: Shift { rows, mismatch_count: 0 },
            compared: 0,
            last_match: None,
            has_varied: false,
        };
        let most = MAX_SHIFT as i64;
        Self { recent: VecDeque::new(), candidates: (-most..=most).map(candidate).collect() }
    }

    pub fn add(&mut self, pair: Pair) {
        self.recent.truncate(MAX_SHIFT);
        self.recent.push_front(pair);
        self.candidates.retain_mut(|candidate| {
            let Some(&earlier) = self.recent.get(candidate.shift.rows.unsigned_abs() as usize) else {
                return true;
            };
            let (model, captured) = if candidate.shift.rows < 0 {
                (pair.model, earlier.captured)
            } else {
                (earlier.model, pair.captured)
            };
            let Some(model) = model else { return true };
            candidate.compared += 1;
            if captured == Some(model) {
                candidate.has_varied |= candidate.last_match.replace(model).is_some_and(|last| last != model);
            } else {
                candidate.shift.mismatch_count += 1;
            }
            candidate.shift.mismatch_count <= candidate.compared / ROWS_PER_MISMATCH + SPARE_MISMATCHES
        });
    }

    /// The shift that explains the capture best. A match counts for it, and a mismatch counts more against it.
    pub fn best(&self) -> Option<Shift> {
        let score = |it: &Candidate| it.compared.checked_sub(it.shift.mismatch_count * ROWS_PER_MISMATCH);
        let plausible = self.candidates.iter().filter(|it| it.has_varied && score(it).is_some());
        plausible.max_by_key(|it| (score(it), it.shift.rows)).map(|it| it.shift)
    }
}
