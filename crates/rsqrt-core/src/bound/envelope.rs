//! A rigorous interval for the seed's error over all the inputs of one cell.
//!
//! A cell of an `f64` table has too many inputs to try. But without its truncations the seed is a
//! polynomial in the offset, so its error is smooth: between two probes it leaves their chord by
//! at most (gap²/8) × its second derivative. The truncations each move it by less than one last
//! place, in a known direction. `docs/accuracy.md` has the derivation.
//!
//! Tuned words minimise what this module computes, so changing it changes released ROMs. It uses
//! only the operations that IEEE 754 rounds exactly, which give the same bits on every platform.

use std::array::from_fn;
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
    let numbers = (0..2 * model.index_count()).into_par_iter().with_min_len(WORDS_PER_TASK);
    numbers.map(|number| envelope(model, model.counted_cell(number)))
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

/// One value for each offset that is probed. A cell with fewer offsets repeats its last.
type ByOffset = [f64; SEGMENTS as usize + 1];

/// The untruncated seed's error at one input of each offset, which is linear in the words.
#[derive(Clone, Copy, Default)]
struct Probes {
    /// With the words that the probes were made for.
    error: ByOffset,
    /// What the table's value is multiplied by on its way to the seed.
    gain: ByOffset,
    root: ByOffset,
}

/// By halves, which vector registers can do.
#[inline(always)]
fn extreme(values: [f64; SEGMENTS as usize], pick: impl Fn(f64, f64) -> f64) -> f64 {
    let [a, b, c, d] = from_fn(|at| pick(values[at], values[at + 4]));
    pick(pick(a, c), pick(b, d))
}

/// The inputs of one cell, ready to judge any words for it.
pub(crate) struct CellProbes<'a> {
    pub(super) datapath: &'a Datapath,
    pub(super) first: Reduced,
    pub(super) last: Reduced,
    pub(super) near: Cell,
    /// The offsets as shares of the cell.
    t: ByOffset,
    /// Across the inputs that share an offset. None if the seed is the same all over the cell.
    probes: Vec<Probes>,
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
        let (t, probes) = (ByOffset::default(), Vec::new());
        let mut cell = Self { datapath, first, last, near, t, probes, scale, bend: (0.0, 0.0) };
        if !datapath.auxiliary && matches!(datapath.lookup, Lookup::Hold) {
            return cell;
        }

        let smooth = untruncated(*datapath);
        let last_offset = (1u64 << datapath.offset_bits) - 1;
        let segments = last_offset.min(SEGMENTS);
        let offsets: [u64; SEGMENTS as usize + 1] =
            from_fn(|at| (at as u64).min(segments) * last_offset / segments.max(1));
        cell.t = offsets.map(|offset| offset as f64 * lsb(datapath.offset_bits));
        cell.probes.extend(lows.iter().map(|low| {
            let mut probes = Probes::default();
            for (at, offset) in offsets.into_iter().enumerate() {
                let input =
                    Reduced { fraction: first.fraction + (offset << datapath.low_bits) + low, ..first };
                let x = Fixed::new(input.fixed(p), p);
                probes.error[at] = seed(&smooth, near, input).error(x);
                probes.gain[at] = scale * if datapath.auxiliary { operand(datapath, input) } else { 1.0 };
                probes.root[at] = x.to_f64().sqrt();
            }
            probes
        }));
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
        self.enclose(cell, self.last, self.probes.len())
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
        let moved = self.t.map(|t| constant - t * (linear - t * square));
        let errors =
            |probes: &Probes| -> ByOffset { from_fn(|at| probes.error[at] + probes.gain[at] * moved[at]) };
        let first = errors(&self.probes[0]);
        let (least, most) =
            self.probes[1..few].iter().map(errors).fold((first, first), |(least, most), more| {
                (from_fn(|at| smaller(least[at], more[at])), from_fn(|at| larger(most[at], more[at])))
            });
        // An absolute error becomes relative by a factor sqrt(x), here from either end of a segment.
        let (from, to) = (&self.probes[0].root, &self.probes[few - 1].root);
        let lows = from_fn(|at| {
            let least = smaller(least[at + 1], least[at]) - below;
            smaller(least * from[at], least * to[at + 1])
        });
        let highs = from_fn(|at| {
            let most = larger(most[at + 1], most[at]) + above;
            larger(most * from[at], most * to[at + 1])
        });
        (extreme(lows, smaller), extreme(highs, larger))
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
