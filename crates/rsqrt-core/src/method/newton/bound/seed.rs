//! A proven interval for the relative error of the seed over all inputs of one cell.
//!
//! A cell of an `f64` table has too many inputs to try. But without its truncations, the seed is a polynomial in the
//! offset, so its error is smooth. The bound computes that error at a few inputs, the *probes*, and then widens it by
//! two [margins](super::margins): one for the curvature between probes, and one for the truncations.
//! The error at a probe is subtracted in integers, so it is good to 15 digits however small it is.
//!
//! Two cases need no probes: a seed that is constant over the cell, and a parabola that may reach a clamp.

use std::array::from_fn;

use super::margins::{Margins, SEGMENTS, operand, second_derivative};
use crate::fixed::{Fixed, larger, lsb, pow2, smaller};
use crate::function::Reduced;
use crate::method::newton::datapath::Datapath;
use crate::method::newton::word::{Lookup, Word};
use crate::model::ErrorInterval;
use crate::rom::Rom;

/// The fraction bits of the "untruncated" seed: the most that fit its arithmetic.
const UNTRUNCATED_BITS: u32 = 62;
/// Even that seed truncates a little. This margin, which is 8 of its last places, covers that.
const UNTRUNCATED_MARGIN: f64 = pow2(-59);

/// The same steps with every value kept to 62 fraction bits, and no operand cut short.
fn untruncated(mut datapath: Datapath) -> Datapath {
    (datapath.seed_bits, datapath.layout.working_bits) = (UNTRUNCATED_BITS, UNTRUNCATED_BITS);
    if let Lookup::Quadratic(shape) = &mut datapath.lookup {
        (shape.inner_point, shape.operand_bits) = (UNTRUNCATED_BITS, datapath.offset_bits);
    }
    datapath
}

/// One value for each offset that is probed. A cell with fewer offsets repeats its last.
type ByOffset = [f64; SEGMENTS as usize + 1];

/// One probe at each of those offsets. All have the same bits below the address.
#[derive(Clone, Copy, Default)]
struct Probes {
    /// The absolute error of the untruncated seed, with the cell's own word.
    error: ByOffset,
    /// What the table's value is multiplied by on its way to the seed. So another word changes the error by this
    /// times the change of the table's value.
    gain: ByOffset,
    /// sqrt(x), which turns an absolute error into a relative one.
    root: ByOffset,
}

/// The probes of one cell. They bound the error for the cell's own word, and for any word that tuning tries.
pub(in crate::method::newton) struct SeedErrorBound<'a> {
    /// The word that the probes were made with. The bound is rigorous for this word. For another word it is only
    /// a close estimate, for tuning. A proof always uses the cell's own word.
    pub own_word: Word,
    pub first: Reduced,
    margins: Margins<'a>,
    /// The offsets that are probed, as shares of the cell.
    t: ByOffset,
    /// One set for each value of the bits below the address that is probed. Empty if the seed is the same all over
    /// the cell.
    probes: Vec<Probes>,
}

impl<'a> SeedErrorBound<'a> {
    /// For one `cell` of [1,4), with its word in `rom`.
    pub fn of_cell(datapath: &'a Datapath, rom: &Rom, cell: usize) -> Self {
        let first = datapath.layout.first_input(cell);
        Self::new(datapath, first, datapath.word_for(rom, first))
    }

    /// For the cell that starts at the input `first`.
    pub fn new(datapath: &'a Datapath, first: Reduced, own_word: Word) -> Self {
        let (layout, p, low_bits) =
            (&datapath.layout, datapath.layout.fraction_bits, datapath.layout.low_bits());
        let last = Reduced { fraction: first.fraction + (1 << layout.cell_bits()) - 1, ..first };
        let scale = datapath.scale.filter(|_| first.odd).map_or(1.0, Fixed::to_f64);
        let margins = Margins { datapath, last, scale, second_derivative: (0.0, 0.0) };
        let mut bound = Self { own_word, first, margins, t: ByOffset::default(), probes: Vec::new() };
        if !datapath.auxiliary && matches!(datapath.lookup, Lookup::Hold) {
            return bound;
        }

        // Among the inputs that share an offset, the error is monotonic, so the two ends are enough. After an auxiliary
        // product it is concave, so the middle is probed too.
        let top = (1 << low_bits) - 1;
        let lows: &[u64] = match (datapath.auxiliary, low_bits) {
            (true, _) => &[0, 1 << (low_bits - 1), top],
            (false, 0) => &[0],
            (false, _) => &[0, top],
        };
        let (smooth, last_offset) = (untruncated(*datapath), (1u64 << datapath.offset_bits) - 1);
        let segments = last_offset.min(SEGMENTS);
        let offsets: [u64; SEGMENTS as usize + 1] =
            from_fn(|at| (at as u64).min(segments) * last_offset / segments.max(1));
        bound.t = offsets.map(|offset| offset as f64 * lsb(datapath.offset_bits));
        bound.probes.extend(lows.iter().map(|low| {
            let mut probes = Probes::default();
            for (at, offset) in offsets.into_iter().enumerate() {
                let input = Reduced { fraction: first.fraction + (offset << low_bits) + low, ..first };
                let seed = Fixed::new(smooth.seed_with(own_word, input), UNTRUNCATED_BITS);
                probes.error[at] = layout.function.error(seed, input.fixed(p));
                probes.gain[at] = scale * if datapath.auxiliary { operand(datapath, input) } else { 1.0 };
                probes.root[at] = input.value(p).sqrt();
            }
            probes
        }));
        bound.margins.second_derivative = second_derivative(datapath, first, last);
        bound
    }

    /// Bounds the seed's relative error over every input of the cell, if its word is `word`.
    pub fn over_cell(&self, word: Word) -> ErrorInterval {
        self.up_to(word, self.margins.last, self.probes.len())
    }

    /// Bounds the seed's relative error over only the inputs whose bits below the address are zero.
    pub fn at_addresses(&self, word: Word) -> ErrorInterval {
        let (last, low_bits) = (self.margins.last, self.margins.datapath.layout.low_bits());
        self.up_to(word, Reduced { fraction: last.fraction >> low_bits << low_bits, ..last }, 1)
    }

    /// The bound for the inputs up to `last`, by the first `sets` of probes.
    #[inline(always)]
    fn up_to(&self, word: Word, last: Reduced, sets: usize) -> ErrorInterval {
        let (datapath, layout) = (self.margins.datapath, &self.margins.datapath.layout);
        let (x_low, x_high) = (self.first.value(layout.fraction_bits), last.value(layout.fraction_bits));
        let (low, high) = if self.probes.is_empty() {
            // The relative error of a constant seed rises across the cell.
            let seed = datapath.seed_with(word, self.first);
            let at = |input: Reduced| layout.function.relative_error(layout.residual(input, seed));
            (at(self.first), at(last))
        } else if self.may_clamp(word) || self.may_clamp(self.own_word) {
            // All that is then known is that the seed is from 0 to the parabola's constant term, times the scale.
            (-1.0, word.value as f64 * lsb(datapath.word_bits) * x_high.sqrt() * self.margins.scale - 1.0)
        } else {
            self.by_probes(word, sets)
        };
        ErrorInterval::new(low, high, x_low, x_high)
    }

    fn by_probes(&self, word: Word, sets: usize) -> (f64, f64) {
        let (truncated_below, truncated_above) = self.margins.truncation(word);
        let (curved_below, curved_above) = self.margins.curvature(word);
        let (below, above) = (
            truncated_below + curved_below + UNTRUNCATED_MARGIN,
            truncated_above + curved_above + UNTRUNCATED_MARGIN,
        );

        // The least and the greatest error at each offset, with `word` in place of the cell's own.
        let [constant, linear, square] = self.change_from_own(word);
        let change = self.t.map(|t| constant - t * (linear - t * square));
        let errors =
            |probes: &Probes| -> ByOffset { from_fn(|at| probes.error[at] + probes.gain[at] * change[at]) };
        let first = errors(&self.probes[0]);
        let (least, most) =
            self.probes[1..sets].iter().map(errors).fold((first, first), |(least, most), more| {
                (from_fn(|at| smaller(least[at], more[at])), from_fn(|at| larger(most[at], more[at])))
            });

        // Each segment takes the worse of its two ends, the margin, and the worse sqrt(x) of its two ends.
        let (from, to) = (&self.probes[0].root, &self.probes[sets - 1].root);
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
    fn may_clamp(&self, word: Word) -> bool {
        let datapath = self.margins.datapath;
        let Lookup::Quadratic(shape) = datapath.lookup else { return false };
        let aligned = |value: u64, point: u32| value << (UNTRUNCATED_BITS - point);
        let slope = aligned(word.slope, shape.slope_point);
        slope < aligned(word.curve, shape.curve_point) || aligned(word.value, datapath.word_bits) < slope
    }

    /// The table's value with `word`, less its value with the cell's own word: the a, b and c of a - t·(b - t·c).
    fn change_from_own(&self, word: Word) -> [f64; 3] {
        let change = |to: u64, from: u64, point: u32| (to as i64 - from as i64) as f64 * lsb(point);
        let (own, datapath) = (self.own_word, self.margins.datapath);
        let value = change(word.value, own.value, datapath.word_bits);
        match datapath.lookup {
            Lookup::Hold => [value, 0.0, 0.0],
            Lookup::Linear => [value, value - change(word.next, own.next, datapath.word_bits), 0.0],
            Lookup::Quadratic(shape) => [
                value,
                change(word.slope, own.slope, shape.slope_point),
                change(word.curve, own.curve, shape.curve_point),
            ],
        }
    }
}

/// The least or the greatest of `values`, found as a tree so that vector registers can do it.
#[inline(always)]
fn extreme(values: [f64; SEGMENTS as usize], pick: impl Fn(f64, f64) -> f64) -> f64 {
    let [a, b, c, d] = from_fn(|at| pick(values[at], values[at + 4]));
    pick(pick(a, c), pick(b, d))
}
