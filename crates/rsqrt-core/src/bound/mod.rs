//! What the error can be, found without trying inputs. This is other mathematics than the datapath's,
//! and is written apart from it.

mod envelope;
mod extremes;
mod interval;
mod local;
mod outlook;
mod relative;
mod slack;

use rayon::prelude::*;

pub(crate) use envelope::{CellProbes, envelope};
pub(crate) use extremes::Extremes;
pub(crate) use interval::ErrorInterval;
pub(crate) use local::local_interval;
pub(crate) use outlook::{Outlook, Reach};
pub(crate) use relative::RelativeBound;

use crate::cancel::{Cancel, Cancelled};
use crate::function::Stretch;
use crate::model::Model;
use crate::table::WORDS_PER_TASK;

/// No result among the inputs of `outlook`, or else of the core's own rounding, is off by more ULP: the worst of the
/// cells' bounds.
pub(crate) fn bound_ulp(model: &Model, outlook: Option<&Outlook>, cancel: &Cancel) -> Result<f64, Cancelled> {
    worst_cell(model, cancel, |cell| cell_bound(model, outlook, cell))
}

/// No result among those inputs, which are in `stretches`, is unfaithful and off by a greater share of the
/// true value.
pub(crate) fn bound_relative(
    model: &Model,
    outlook: Option<&Outlook>,
    stretches: &[Stretch],
    cancel: &Cancel,
) -> Result<f64, Cancelled> {
    let relative = RelativeBound::new(model, stretches);
    let is_faithful = |cell| cell_bound(model, outlook, cell) < 1.0;
    worst_cell(model, cancel, |cell| if is_faithful(cell) { 0.0 } else { relative.of_cell(model, cell) })
}

fn worst_cell(model: &Model, cancel: &Cancel, bound: impl Fn(usize) -> f64 + Sync) -> Result<f64, Cancelled> {
    let cells = (0..model.datapath.cell_count()).into_par_iter().with_min_len(WORDS_PER_TASK);
    cells.map(|cell| cancel.check().map(|()| bound(cell))).try_reduce(|| 0.0, |a, b| Ok(a.max(b)))
}

/// The bound in ULP for one cell of [1,4).
pub(crate) fn cell_bound(model: &Model, outlook: Option<&Outlook>, cell: usize) -> f64 {
    match outlook {
        Some(outlook) => outlook.bound_ulp(model, cell),
        None => envelope(model, cell).bound_ulp(&model.datapath),
    }
}
