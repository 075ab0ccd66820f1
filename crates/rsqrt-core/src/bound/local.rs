//! A closer interval for y over a few inputs of one cell, for a design that is far from the true value.

use super::interval::{ErrorInterval, SAFETY, shortfall};
use crate::fixed::{Fixed, larger, smaller};
use crate::function::{Reduced, relative_error};
use crate::model::Model;
use crate::table::Lookup;

/// For the inputs from `first` to `last`. None unless the seed is monotonic over them.
pub(crate) fn local_interval(model: &Model, first: Reduced, last: Reduced) -> Option<ErrorInterval> {
    let (datapath, p) = (&model.datapath, model.datapath.fraction_bits);
    let is_one_cell = first.fraction >> datapath.cell_bits() == last.fraction >> datapath.cell_bits();
    if !is_one_cell || datapath.auxiliary || matches!(datapath.lookup, Lookup::Quadratic(_)) {
        return None;
    }
    let (one, other) = (model.seed(first), model.seed(last));
    let error =
        |seed: u64, input| relative_error(Fixed::new(seed, datapath.working_bits).residual(model.x(input)));
    // The root of a tiny seed's residual has only half the digits.
    let (low, high) = (error(one.min(other), first), error(one.max(other), last));
    let seed = (low > -0.5).then(|| ErrorInterval::new(low, high, first.value(p), last.value(p)))?;
    // An iteration falls short by at least as much as it does for the least error.
    Some((0..datapath.iterations).fold(seed, |y, _| {
        let least = if y.low * y.high > 0.0 { smaller(shortfall(y.low), shortfall(y.high)) } else { 0.0 };
        let next = y.step(datapath);
        ErrorInterval { high: larger(next.high - least * (1.0 - SAFETY), -1.0), ..next }
    }))
}
