//! How far a cell's seed can be from what its probes show. Like `envelope`, this decides tuned words.

use super::envelope::{CellProbes, SEGMENTS, operand};
use crate::fixed::lsb;
use crate::function::Reduced;
use crate::table::{Cell, Lookup};

impl CellProbes<'_> {
    /// How far truncations can take the real seed below and above the untruncated one.
    pub(super) fn truncation(&self, cell: Cell) -> (f64, f64) {
        let datapath = self.datapath;
        let last_place = lsb(datapath.seed_bits);
        let (mut below, mut above) = match datapath.lookup {
            Lookup::Linear if datapath.word_bits + datapath.offset_bits > datapath.seed_bits => {
                (0.0, last_place)
            }
            Lookup::Hold | Lookup::Linear => (0.0, 0.0),
            Lookup::Quadratic(shape) => {
                let cut = lsb(shape.operand_bits) - lsb(datapath.offset_bits);
                (cell.curve as f64 * lsb(shape.curve_point) * cut + lsb(shape.inner_point), last_place)
            }
        };
        if datapath.auxiliary {
            let fraction = self.last.fraction >> datapath.low_bits << datapath.low_bits;
            let operand = operand(datapath, Reduced { fraction, ..self.last });
            (below, above) = (below * operand + last_place, above * operand);
        }
        if datapath.scale.is_some() && self.first.odd {
            (below, above) = (below * self.scale + last_place, above * self.scale);
        }
        if datapath.seed_bits > datapath.working_bits {
            below += lsb(datapath.working_bits);
        }
        (below, above)
    }

    /// How far the untruncated seed's error can stray below and above its value at the probes.
    pub(super) fn curvature(&self, cell: Cell) -> (f64, f64) {
        let datapath = self.datapath;
        let width = lsb(datapath.index_bits);
        let seed = self.scale
            * match datapath.lookup {
                Lookup::Quadratic(shape) => 2.0 * cell.curve as f64 * lsb(shape.curve_point),
                Lookup::Linear if datapath.auxiliary => {
                    2.0 * (cell.next as i64 - cell.value as i64) as f64 * lsb(datapath.word_bits) * width
                }
                Lookup::Linear | Lookup::Hold => 0.0,
            };
        let (flattest, steepest) = self.bend;
        let offsets_apart = ((1u64 << datapath.offset_bits) - 1).div_ceil(SEGMENTS);
        let gap = if offsets_apart > 1 { offsets_apart as f64 * lsb(datapath.offset_bits) } else { 0.0 };
        let low_gap = if datapath.auxiliary { lsb(datapath.offset_bits + 1) } else { 0.0 };
        let below = (seed - flattest).max(0.0) * gap * gap;
        let above = (steepest - seed).max(0.0) * gap * gap + steepest * low_gap * low_gap;
        (below / 8.0, above / 8.0)
    }
}
