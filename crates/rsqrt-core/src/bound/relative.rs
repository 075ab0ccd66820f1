//! A bound on the relative error of the results that are not faithful. A requirement in bits is judged by it.

use super::octave::OctaveBound;
use crate::fixed::larger;
use crate::function::{Formats, InputInterval};
use crate::model::{Model, SAFETY};

/// If a cell holds no more inputs of an octave than this, they are tried and not bounded, as in a sparse
/// octave of [`ResultBound`](super::ResultBound).
const FEW_INPUTS: u64 = 4;
/// y is below 4. So where a result keeps fewer fraction bits of y than this, every result is zero, and faithful.
const LEAST_PLACES: i32 = -3;

/// The octaves of some inputs that can have the largest relative error.
pub(crate) struct RelativeBound(Vec<(InputInterval, OctaveBound)>);

impl RelativeBound {
    pub fn new(model: &Model, intervals: &[InputInterval]) -> Self {
        let kept = Formats::without_easy_saturated(intervals.to_vec()).into_iter();
        let kept = kept.filter(|it| it.octave.places >= LEAST_PLACES);
        Self(kept.map(|it| (it, OctaveBound::new(&model.layout, &it.octave))).collect())
    }

    /// The bound for one `cell` of [1,4). It is zero if every result of the cell is faithful.
    pub fn of_cell(&self, model: &Model, cell: usize) -> f64 {
        let (layout, y) = (&model.layout, model.y_error(cell));
        let (index, odd) = layout.index_and_parity(cell);
        let own = self.0.iter().filter(|(it, _)| it.octave.is_odd() == odd);
        let errors = own.filter_map(|(inputs, bound)| {
            let part @ InputInterval { octave, first, last } = inputs.cell(index, layout.index_bits)?;
            if last - first >= FEW_INPUTS {
                let ulp = bound.bound_ulp(layout, y);
                return (ulp >= 1.0).then(|| ulp / part.least_value());
            }
            let tried = (first..=last).map(|m| (octave.verdict(model.result_in(&octave, m), m), m));
            tried.filter(|(it, _)| !it.faithful).map(|(it, m)| it.ulp / octave.value(m)).reduce(larger)
        });
        errors.fold(0.0, larger) * (1.0 + SAFETY)
    }
}
