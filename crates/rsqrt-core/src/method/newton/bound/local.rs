//! A closer bound on y over a few inputs of one cell. It speeds up the proof of a design whose errors are large.
//!
//! It needs the seed to be monotonic over those inputs, so that the seeds at the two ends enclose all others.

use super::iteration::{after_one_iteration, shortfall};
use crate::fixed::{larger, smaller};
use crate::function::Reduced;
use crate::method::newton::datapath::Datapath;
use crate::method::newton::word::Lookup;
use crate::model::{ErrorInterval, SAFETY};
use crate::rom::Rom;

/// A relative error is computed from the root of 1 + residual. Below this error, that root loses too many digits.
const LEAST_ERROR: f64 = -0.5;

/// For the inputs from `first` to `last`. None unless the seed is surely monotonic over them: a held word or a chord
/// is, but a parabola or an auxiliary product may not be.
pub(in crate::method::newton) fn local_y_error(
    datapath: &Datapath,
    rom: &Rom,
    first: Reduced,
    last: Reduced,
) -> Option<ErrorInterval> {
    let (layout, p) = (&datapath.layout, datapath.layout.fraction_bits);
    let is_one_cell = first.fraction >> layout.cell_bits() == last.fraction >> layout.cell_bits();
    if !is_one_cell || datapath.auxiliary || matches!(datapath.lookup, Lookup::Quadratic(_)) {
        return None;
    }
    let [one, other] = [first, last].map(|input| datapath.seed_with(datapath.word_for(rom, first), input));
    let error = |seed: u64, input| layout.function.relative_error(layout.residual(input, seed));
    let (low, high) = (error(one.min(other), first), error(one.max(other), last));
    let seed = (low > LEAST_ERROR).then(|| ErrorInterval::new(low, high, first.value(p), last.value(p)))?;
    // If the errors all have one sign, an iteration leaves y low by at least the shortfall of the smallest error.
    Some((0..layout.iterations).fold(seed, |y, _| {
        let least = if y.low * y.high > 0.0 { smaller(shortfall(y.low), shortfall(y.high)) } else { 0.0 };
        let next = after_one_iteration(y, layout);
        ErrorInterval { high: larger(next.high - least * (1.0 - SAFETY), -1.0), ..next }
    }))
}
