//! The bound of one cell, and of a whole unit.
//!
//! Each function takes a [`ResultBound`] for the inputs in question, or `None` for the core's own rounding.

use rayon::prelude::*;

use super::core::core_bound_ulp;
use super::relative::RelativeBound;
use super::result::ResultBound;
use crate::cancel::{Cancel, Cancelled};
use crate::function::InputInterval;
use crate::model::Model;
use crate::rom::WORDS_PER_TASK;

/// The most ULP that a result in one `cell` of [1,4) can be off by.
pub(crate) fn cell_bound(model: &Model, results: Option<&ResultBound>, cell: usize) -> f64 {
    match results {
        Some(results) => results.bound_ulp(model, cell),
        None => core_bound_ulp(&model.layout, model.y_error(cell)),
    }
}

/// The most ULP that any result can be off by.
pub(crate) fn bound_ulp(
    model: &Model,
    results: Option<&ResultBound>,
    cancel: &Cancel,
) -> Result<f64, Cancelled> {
    worst_cell(model, cancel, |cell| cell_bound(model, results, cell))
}

/// The largest relative error that a result can have if it is not faithful. The inputs are those of `intervals`.
pub(crate) fn bound_relative(
    model: &Model,
    results: Option<&ResultBound>,
    intervals: &[InputInterval],
    cancel: &Cancel,
) -> Result<f64, Cancelled> {
    let relative = RelativeBound::new(model, intervals);
    let is_faithful = |cell| cell_bound(model, results, cell) < 1.0;
    worst_cell(model, cancel, |cell| if is_faithful(cell) { 0.0 } else { relative.of_cell(model, cell) })
}

fn worst_cell(model: &Model, cancel: &Cancel, bound: impl Fn(usize) -> f64 + Sync) -> Result<f64, Cancelled> {
    let cells = (0..model.layout.cell_count())
        .into_par_iter()
        .with_min_len(WORDS_PER_TASK)
        .filter(model.served_cells());
    cells.map(|cell| cancel.check().map(|()| bound(cell))).try_reduce(|| 0.0, |a, b| Ok(a.max(b)))
}
