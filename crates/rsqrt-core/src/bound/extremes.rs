//! Ranges that follow from the error bound.

use rayon::prelude::*;

use super::envelope::envelopes;
use super::interval::ErrorInterval;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{lsb, pow2};
use crate::model::Model;

/// The extremes of y, and of 1 − t for that y, over any number of cells.
#[derive(Clone, Copy)]
pub(crate) struct Extremes {
    pub y: (f64, f64),
    pub residual: (f64, f64),
    /// The largest distance from y to the true value.
    pub error: f64,
}

impl Extremes {
    const NONE: Self = Self { y: (f64::MAX, 0.0), residual: (0.0, 0.0), error: 0.0 };

    fn of(interval: ErrorInterval, working_bits: u32) -> Self {
        let ErrorInterval { low, high, x_low, x_high } = interval;
        let (below, above) = interval.absolute();
        let outward = 1.0 + pow2(-40);
        Self {
            y: ((1.0 + low) / x_high.sqrt() / outward, (1.0 + high) / x_low.sqrt() * outward),
            residual: (
                -high * (2.0 + high) * outward,
                (-low * (2.0 + low) + (x_high + 1.0) * lsb(working_bits)) * outward,
            ),
            error: above.max(-below) * outward,
        }
    }

    fn merge(self, other: Self) -> Self {
        let hull = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
        Self {
            y: hull(self.y, other.y),
            residual: hull(self.residual, other.residual),
            error: self.error.max(other.error),
        }
    }

    /// Over all cells, for the seed and after each iteration.
    pub fn by_stage(model: &Model, cancel: &Cancel) -> Result<Vec<Self>, Cancelled> {
        let datapath = &model.datapath;
        let none = || vec![Self::NONE; datapath.iterations as usize + 1];
        let add_cell = |mut stages: Vec<Self>, mut interval: ErrorInterval| {
            for stage in &mut stages {
                *stage = stage.merge(Self::of(interval, datapath.working_bits));
                interval = interval.step(datapath);
            }
            cancel.check().map(|()| stages)
        };
        envelopes(model)
            .try_fold(none, add_cell)
            .try_reduce(none, |a, b| Ok(a.iter().zip(b).map(|(a, b)| a.merge(b)).collect()))
    }
}
