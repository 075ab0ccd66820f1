//! Deciding whether a unit is monotonic, for a search that admits no other.

use crate::cancel::Cancel;
use crate::function::InputInterval;
use crate::model::Model;
use crate::proof::{Inputs, measure, plain_stats};
use crate::requirement::Requirement;

/// A quick look goes into at most this many octaves,
const QUICK_OCTAVES: usize = 8;
/// into this many cells of each,
const QUICK_CELLS: usize = 128;
/// and tries this many results at the end of each cell, where the function is flattest.
const QUICK_STEPS: u64 = 32;

/// Whether a quick look finds no result that is out of order. The `model` may be [partial](crate::model::Cells).
pub(super) fn may_be_monotonic(model: &Model, inputs: &Inputs) -> bool {
    if !model.has_core() {
        return true;
    }
    let (patterns, index_bits) = (inputs.patterns(&model.design), model.layout.index_bits);
    let octaves = model.formats.distinct_intervals(patterns.clone());
    octaves.iter().rev().step_by(octaves.len().div_ceil(QUICK_OCTAVES).max(1)).all(|octave| {
        let indices = (0..model.cells.per_octave()).rev().take(QUICK_CELLS).map(|at| model.cells.at(at));
        indices.filter_map(|index| Some((index, octave.cell(index as u64, index_bits)?))).all(
            |(index, cell)| {
                let tried = u128::from(QUICK_STEPS) << model.ignored_bits(&cell.octave);
                let first = u128::from(cell.last).saturating_sub(tried).max(cell.first.into()) as u64;
                // The first input of the next cell is tried too, unless that cell may have no word.
                let has_next = model.cells.sample.is_none()
                    || (model.cells.has_index(index + 1) && cell.octave.bits >= index_bits);
                let end = if has_next { *patterns.end() } else { 0 };
                plain_stats(model, InputInterval { first, ..cell }, end).monotonic
            },
        )
    })
}

/// Whether a whole `model` is proven monotonic: by trying every input, or else because it rounds correctly.
pub(super) fn is_monotonic(model: &Model, inputs: &Inputs, cancel: &Cancel) -> bool {
    measure(model, inputs, cancel)
        .is_ok_and(|found| found.monotonic && (found.exhaustive || found.meets(Requirement::Correct)))
}
