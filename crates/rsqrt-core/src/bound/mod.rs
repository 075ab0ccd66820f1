//! What the error can be, found without trying inputs. This is other mathematics than the datapath's,
//! and is written apart from it.

mod envelope;
mod extremes;
mod interval;
mod local;
mod outlook;
mod slack;

use rayon::prelude::*;

pub(crate) use envelope::{CellProbes, envelope};
pub(crate) use extremes::Extremes;
pub(crate) use interval::ErrorInterval;
pub(crate) use local::local_interval;
pub(crate) use outlook::{Outlook, Reach};

use crate::cancel::{Cancel, Cancelled};
use crate::model::Model;
use crate::table::WORDS_PER_TASK;

/// No result among the inputs of `outlook`, or else of the core's own rounding, is off by more ULP: the worst of the
/// cells' bounds.
pub(crate) fn bound_ulp(model: &Model, outlook: Option<&Outlook>, cancel: &Cancel) -> Result<f64, Cancelled> {
    let cells = (0..model.datapath.cell_count()).into_par_iter().with_min_len(WORDS_PER_TASK);
    let bounds = cells.map(|cell| cancel.check().map(|()| cell_bound(model, outlook, cell)));
    bounds.try_reduce(|| 0.0, |a, b| Ok(a.max(b)))
}

/// The same for one cell of [1,4).
pub(crate) fn cell_bound(model: &Model, outlook: Option<&Outlook>, cell: usize) -> f64 {
    match outlook {
        Some(outlook) => outlook.bound_ulp(model, cell),
        None => envelope(model, cell).bound_ulp(&model.datapath),
    }
}
