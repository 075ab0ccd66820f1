//! A rigorous interval for the seed's error over all the inputs of one cell.
//!
//! A cell of an `f64` table has too many inputs to try. But without its truncations the seed is a
//! polynomial in the offset, so its error is smooth: between two probes it leaves their chord by
//! at most (gap²/8) × its second derivative. The truncations each move it by less than one last
//! place, in a known direction. `docs/accuracy.md` has the derivation.
//!
//! Tuned words minimise what this module computes, so changing it changes released ROMs. It uses
//! only the operations that IEEE 754 rounds exactly, which give the same bits on every platform.

use std::f64::consts::FRAC_1_SQRT_2;

use rayon::prelude::*;

use super::interval::ErrorInterval;
use crate::arithmetic::Integer;
use crate::datapath::Datapath;
use crate::fixed::{Fixed, larger, lsb, pow2, smaller};
use crate::function::{Operand, Reduced, relative_error, tangent_operand};
use crate::model::Model;
use crate::table::{Cell, Lookup, WORDS_PER_TASK};

/// The stretches between probes in a cell with many offsets.
pub(super) const SEGMENTS: u64 = 8;
/// Covers what the untruncated seed still truncates.
const UNTRUNCATED_SLACK: f64 = pow2(-59);

/// The seed's error in one cell of [1,4), counting from 1.0.
pub(crate) fn envelope(model: &Model, cell: usize) -> ErrorInterval {
    let probes = CellProbes::of(model, cell);
    probes.envelope(probes.near)
}

pub(super) fn envelopes(model: &Model) -> impl IndexedParallelIterator<Item = ErrorInterval> {
    (0..model.datapath.cell_count())
        .into_par_iter()
        .with_min_len(WORDS_PER_TASK)
        .map(|cell| envelope(model, cell))
}

/// The same seed with 62 fraction bits throughout and no operand cut short, which leaves it a
/// smooth function of the offset to within 2^−59.
fn untruncated(mut datapath: Datapath) -> Datapath {
    (datapath.seed_bits, datapath.working_bits) = (62, 62);
    if let Lookup::Quadratic(shape) = &mut datapath.lookup {
        (shape.inner_point, shape.operand_bits) = (62, datapath.offset_bits);
    }
    datapath
}

#[inline(always)]
fn seed(datapath: &Datapath, words: Cell, input: Reduced) -> Fixed {
    let seed = datapath.seed(words.map(Integer::of), Operand::of(input, datapath.fraction_bits));
    Fixed::new(seed.0 as u64, datapath.working_bits)
}

/// What the auxiliary product multiplies by.
pub(super) fn operand(datapath: &Datapath, input: Reduced) -> f64 {
    let p = datapath.fraction_bits;
    tangent_operand(Operand::of(input, p).mantissa, datapath.low_bits).0 as u64 as f64 * lsb(p + 1)
}

/// The untruncated seed's error at one input, which is linear in the words.
#[derive(Clone, Copy)]
struct Probe {
    /// With the words that the probes were made for.
    error: f64,
    /// The offset as a share of the cell.
    t: f64,
    /// What the table's value is multiplied by on its way to the seed.
    gain: f64,
    root: f64,
}

/// The inputs of one cell, ready to judge any words for it.
pub(crate) struct CellProbes<'a> {
    pub(super) datapath: &'a Datapath,
    pub(super) first: Reduced,
    pub(super) last: Reduced,
    pub(super) near: Cell,
    /// Offset by offset, `per_offset` probes across the inputs that share it. None if the seed is
    /// the same all over the cell.
    probes: Vec<Probe>,
    per_offset: usize,
    /// The constant that multiplies this cell's seed.
    pub(super) scale: f64,
    /// The least and the greatest second derivative of the function by t.
    pub(super) bend: (f64, f64),
}

impl<'a> CellProbes<'a> {
    /// For one cell of [1,4), counting from 1.0, with its own words.
    pub(super) fn of(model: &'a Model, cell: usize) -> Self {
        let first = model.input((cell as u64) << model.datapath.cell_bits());
        Self::new(&model.datapath, first, model.cell(first))
    }

    /// For the cell that starts at `first`. The envelope is rigorous for the words `near`; for
    /// others it is as good as floating point can add their difference.
    pub fn new(datapath: &'a Datapath, first: Reduced, near: Cell) -> Self {
        let p = datapath.fraction_bits;
        let last = Reduced { fraction: first.fraction + (1 << datapath.cell_bits()) - 1, ..first };
        let scale = datapath.scale.filter(|_| first.odd).map_or(1.0, Fixed::to_f64);
        let top = (1 << datapath.low_bits) - 1;
        // Across one offset the error is monotonic, or concave after an auxiliary product.
        let lows: &[u64] = match (datapath.auxiliary, datapath.low_bits) {
            (true, _) => &[0, 1 << (datapath.low_bits - 1), top],
            (false, 0) => &[0],
            (false, _) => &[0, top],
        };
        let mut cell = Self {
            datapath,
            first,
            last,
            near,
            probes: Vec::new(),
            per_offset: lows.len(),
            scale,
            bend: (0.0, 0.0),
        };
        if !datapath.auxiliary && matches!(datapath.lookup, Lookup::Hold) {
            return cell;
        }

        let smooth = untruncated(*datapath);
        let last_offset = (1u64 << datapath.offset_bits) - 1;
        let segments = last_offset.min(SEGMENTS);
        cell.probes.reserve((segments as usize + 1) * lows.len());
        for offset in (0..=segments).map(|segment| segment * last_offset / segments.max(1)) {
            cell.probes.extend(lows.iter().map(|low| {
                let input =
                    Reduced { fraction: first.fraction + (offset << datapath.low_bits) + low, ..first };
                let x = Fixed::new(input.fixed(p), p);
                let operand = if datapath.auxiliary { operand(datapath, input) } else { 1.0 };
                Probe {
                    error: seed(&smooth, near, input).error(x),
                    t: offset as f64 * lsb(datapath.offset_bits),
                    gain: operand * scale,
                    root: x.to_f64().sqrt(),
                }
            }));
        }
        let bend = |input: Reduced| {
            let m = Reduced { odd: false, ..input }.value(p);
            0.75 * lsb(2 * datapath.index_bits) / (m * m * m.sqrt())
                * if input.odd { FRAC_1_SQRT_2 } else { 1.0 }
        };
        cell.bend = (bend(last) * (1.0 - pow2(-48)), bend(first) * (1.0 + pow2(-48)));
        cell
    }

    /// Encloses seed·sqrt(x) − 1 for every input of the cell, if its words are `cell`.
    pub fn envelope(&self, cell: Cell) -> ErrorInterval {
        self.enclose(cell, self.last, self.per_offset)
    }

    /// The same for only the first input of each address.
    pub(super) fn envelope_of_edges(&self, cell: Cell) -> ErrorInterval {
        let low_bits = self.datapath.low_bits;
        self.enclose(cell, Reduced { fraction: self.last.fraction >> low_bits << low_bits, ..self.last }, 1)
    }

    /// For the inputs up to `last`, by the first few probes of each offset.
    #[inline(always)]
    fn enclose(&self, cell: Cell, last: Reduced, few: usize) -> ErrorInterval {
        let p = self.datapath.fraction_bits;
        let (x_low, x_high) = (self.first.value(p), last.value(p));
        let (low, high) = if self.probes.is_empty() {
            let seed = seed(self.datapath, cell, self.first);
            let at = |input: Reduced| relative_error(seed.residual(Fixed::new(input.fixed(p), p)));
            (at(self.first), at(last))
        } else if self.may_clamp(cell) || self.may_clamp(self.near) {
            (-1.0, cell.value as f64 * lsb(self.datapath.word_bits) * x_high.sqrt() * self.scale - 1.0)
        } else {
            self.probe(cell, few)
        };
        ErrorInterval::new(low, high, x_low, x_high)
    }

    fn probe(&self, cell: Cell, few: usize) -> (f64, f64) {
        let [constant, linear, square] = self.difference_from_near(cell);
        let (truncated_below, truncated_above) = self.truncation(cell);
        let (bent_below, bent_above) = self.curvature(cell);
        let (below, above) = (
            truncated_below + bent_below + UNTRUNCATED_SLACK,
            truncated_above + bent_above + UNTRUNCATED_SLACK,
        );
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        let mut previous = None;
        for group in self.probes.chunks(self.per_offset) {
            let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
            for probe in &group[..few] {
                let error = probe.error + probe.gain * (constant - probe.t * (linear - probe.t * square));
                (least, most) = (smaller(least, error), larger(most, error));
            }
            // An absolute error becomes relative by a factor sqrt(x), here from this segment.
            let here = (least, most, group[0].root);
            let (least_before, most_before, root_low) = previous.replace(here).unwrap_or(here);
            let root_high = group[few - 1].root;
            let (least, most) = (smaller(least, least_before) - below, larger(most, most_before) + above);
            low = smaller(low, smaller(least * root_low, least * root_high));
            high = larger(high, larger(most * root_low, most * root_high));
        }
        (low, high)
    }

    /// Whether a parabola could reach one of its clamps at zero, where it stops being smooth.
    fn may_clamp(&self, cell: Cell) -> bool {
        let Lookup::Quadratic(shape) = self.datapath.lookup else { return false };
        let at_62 = |value: u64, point: u32| value << (62 - point);
        let slope = at_62(cell.slope, shape.slope_point);
        slope < at_62(cell.curve, shape.curve_point) || at_62(cell.value, self.datapath.word_bits) < slope
    }

    /// The table's value for `cell` less that for `near`, as a − t·(b − t·c).
    fn difference_from_near(&self, cell: Cell) -> [f64; 3] {
        let moved = |to: u64, from: u64, point: u32| (to as i64 - from as i64) as f64 * lsb(point);
        let (near, point) = (self.near, self.datapath.word_bits);
        let value = moved(cell.value, near.value, point);
        match self.datapath.lookup {
            Lookup::Hold => [value, 0.0, 0.0],
            Lookup::Linear => [value, value - moved(cell.next, near.next, point), 0.0],
            Lookup::Quadratic(shape) => [
                value,
                moved(cell.slope, near.slope, shape.slope_point),
                moved(cell.curve, near.curve, shape.curve_point),
            ],
        }
    }
}
