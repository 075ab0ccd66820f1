//! How far the results that are not faithful can be off, as a share of the true value.

use super::envelope::envelope;
use super::interval::SAFETY;
use super::outlook::Reach;
use crate::fixed::larger;
use crate::function::Stretch;
use crate::model::Model;

/// So few inputs of an octave in a cell are tried, and not bounded.
const FEW_INPUTS: u64 = 4;
/// y is below 4, so with fewer places than this every result is zero, and faithful.
const LEAST_PLACES: i32 = -3;

/// Some inputs of a model, with what their bound needs.
pub(crate) struct RelativeBound(Vec<(Stretch, Reach)>);

impl RelativeBound {
    pub fn new(model: &Model, stretches: &[Stretch]) -> Self {
        // Of the saturated octaves, which come first, a later one has the errors of those before it. The
        // last of each parity may not be whole.
        let saturated = stretches.partition_point(|it| it.octave.is_saturated());
        let telling = stretches[saturated.saturating_sub(4)..].iter();
        let telling = telling.filter(|it| it.octave.places >= LEAST_PLACES);
        Self(telling.map(|&it| (it, Reach::new(&model.datapath, &it.octave))).collect())
    }

    /// For one cell of [1,4), counting from 1.0. Zero if all its results are faithful.
    pub fn of_cell(&self, model: &Model, cell: usize) -> f64 {
        let datapath = &model.datapath;
        let (index, odd) = (cell as u64 & ((1 << datapath.index_bits) - 1), cell >> datapath.index_bits == 1);
        let y = envelope(model, cell).iterated(datapath);
        let own = self.0.iter().filter(|(it, _)| it.octave.is_odd() == odd);
        let errors = own.filter_map(|(stretch, reach)| {
            let (Stretch { octave, first, last }, ulp) =
                (stretch.cell(index, datapath.index_bits)?, reach.bound_ulp(datapath, y));
            if last - first >= FEW_INPUTS {
                return (ulp >= 1.0).then(|| ulp / octave.value(last));
            }
            let tried = (first..=last).map(|m| (octave.verdict(model.result_in(&octave, m), m), m));
            tried.filter(|(it, _)| !it.faithful).map(|(it, m)| it.ulp / octave.value(m)).reduce(larger)
        });
        errors.fold(0.0, larger) * (1.0 + SAFETY)
    }
}
