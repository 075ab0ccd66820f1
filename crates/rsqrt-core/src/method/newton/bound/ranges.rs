//! The ranges of y and of its residual that follow from the bound. They set the widths of the iteration's hardware.

use rayon::prelude::*;

use super::iteration::after_one_iteration;
use super::seed::SeedErrorBound;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{hull, lsb};
use crate::method::newton::datapath::Datapath;
use crate::model::{Cells, ErrorInterval, Layout, SAFETY};
use crate::rom::{Rom, WORDS_PER_TASK};

/// The ranges at one stage: for the seed, or after an iteration.
#[derive(Clone, Copy)]
pub(in crate::method::newton) struct StageRanges {
    pub y: (f64, f64),
    /// The range of the hardware's residual, 1 - x·y², as the next iteration computes it. That is the negative of
    /// [`Layout::residual`].
    pub residual: (f64, f64),
    /// The largest distance from y to the true value.
    pub error: f64,
}

impl StageRanges {
    const EMPTY: Self = Self { y: (f64::MAX, 0.0), residual: (0.0, 0.0), error: 0.0 };

    fn of(interval: ErrorInterval, layout: &Layout) -> Self {
        let ErrorInterval { low, high, x_low, x_high } = interval;
        let ((below, above), outward) = (interval.absolute(layout.function), 1.0 + SAFETY);
        Self {
            y: ((1.0 + low) / x_high.sqrt() / outward, (1.0 + high) / x_low.sqrt() * outward),
            // Truncating y² and x·y² raises the residual by less than x + 1 last places.
            residual: (
                -high * (2.0 + high) * outward,
                (-low * (2.0 + low) + (x_high + 1.0) * lsb(layout.working_bits)) * outward,
            ),
            error: above.max(-below) * outward,
        }
    }

    fn merge(self, other: Self) -> Self {
        Self {
            y: hull(self.y, other.y),
            residual: hull(self.residual, other.residual),
            error: self.error.max(other.error),
        }
    }
}

/// The ranges over all `cells`, for the seed and then after each iteration.
pub(in crate::method::newton) fn ranges_by_stage(
    datapath: &Datapath,
    rom: &Rom,
    cells: &Cells,
    cancel: &Cancel,
) -> Result<Vec<StageRanges>, Cancelled> {
    let layout = &datapath.layout;
    let empty = || vec![StageRanges::EMPTY; layout.iterations as usize + 1];
    let add_cell = |mut stages: Vec<StageRanges>, position: usize| {
        let bound = SeedErrorBound::of_cell(datapath, rom, cells.at(position));
        let mut interval = bound.over_cell(bound.own_word);
        for stage in &mut stages {
            *stage = stage.merge(StageRanges::of(interval, layout));
            interval = after_one_iteration(interval, layout);
        }
        cancel.check().map(|()| stages)
    };
    let positions = (0..2 * cells.per_octave()).into_par_iter().with_min_len(WORDS_PER_TASK);
    positions
        .try_fold(empty, add_cell)
        .try_reduce(empty, |a, b| Ok(a.iter().zip(b).map(|(a, b)| a.merge(b)).collect()))
}
