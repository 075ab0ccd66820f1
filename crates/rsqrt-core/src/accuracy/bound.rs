//! The bound on a whole unit's error: the worst of its cells.

use rayon::prelude::*;

use super::envelope::CellProbes;
use super::interval::ErrorInterval;
use crate::cancel::{Cancel, Cancelled};
use crate::format::Reduced;
use crate::table::WORDS_PER_TASK;
use crate::unit::Unit;

impl Unit {
    /// A proven upper bound on the error of every result, in ULP, found without trying inputs.
    pub fn bound_ulp(&self) -> f64 {
        Cancel::never(|cancel| self.bound_ulp_until(cancel))
    }

    pub(super) fn bound_ulp_until(&self, cancel: &Cancel) -> Result<f64, Cancelled> {
        let bounds =
            self.envelopes().map(|seed| cancel.check().map(|()| seed.bound_ulp(self.design(), &self.newton)));
        bounds.try_reduce(|| 0.0, |a, b| Ok(a.max(b)))
    }

    /// The number of cells in [1,4).
    pub(crate) fn cell_count(&self) -> usize {
        2 << self.seeder.index_bits
    }

    /// The first input of a cell, counting cells from 1.0.
    pub(crate) fn cell_start(&self, cell: usize) -> Reduced {
        Reduced::at((cell as u64) << self.seeder.cell_bits(), self.seeder.fraction_bits)
    }

    pub(crate) fn envelope(&self, cell: usize) -> ErrorInterval {
        let first = self.cell_start(cell);
        let words = self.cell(first);
        CellProbes::new(self.seeder, first, words).envelope(words)
    }

    /// The seed's error in each cell of [1,4).
    pub(crate) fn envelopes(&self) -> impl IndexedParallelIterator<Item = ErrorInterval> {
        (0..self.cell_count()).into_par_iter().with_min_len(WORDS_PER_TASK).map(|cell| self.envelope(cell))
    }
}
