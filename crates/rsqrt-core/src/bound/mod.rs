//! What the error can be, found without trying inputs. This is other mathematics than the datapath's,
//! and is written apart from it.

mod envelope;
mod extremes;
mod interval;

use rayon::prelude::*;

pub(crate) use envelope::{CellProbes, envelope};
pub(crate) use extremes::Extremes;

use self::envelope::envelopes;
use crate::cancel::{Cancel, Cancelled};
use crate::model::Model;

/// No result is off by more ULP: the worst of the cells' bounds.
pub(crate) fn bound_ulp(model: &Model, cancel: &Cancel) -> Result<f64, Cancelled> {
    let bounds = envelopes(model).map(|seed| cancel.check().map(|()| seed.bound_ulp(&model.datapath)));
    bounds.try_reduce(|| 0.0, |a, b| Ok(a.max(b)))
}
