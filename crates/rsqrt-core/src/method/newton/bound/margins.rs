//! How far the real seed can be from what the probes of a cell show. There are two causes: the truncations in the
//! steps, and the curvature of the error between two probes. Each margin is absolute, as a pair: below, and above.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::fixed::{lsb, pow2};
use crate::function::{Operand, Reduced};
use crate::method::newton::datapath::Datapath;
use crate::method::newton::word::{Lookup, Word};

/// A cell with many offsets is probed at the ends of this many equal segments.
pub(super) const SEGMENTS: u64 = 8;
/// More than the rounding errors in a second derivative, as a share of it.
const DERIVATIVE_MARGIN: f64 = pow2(-48);

/// What the margins of one cell depend on, besides its word.
pub(super) struct Margins<'a> {
    pub datapath: &'a Datapath,
    /// The last input of the cell.
    pub last: Reduced,
    /// The constant that multiplies this cell's seed: 1, or about 1/sqrt(2).
    pub scale: f64,
    /// The least and the greatest second derivative of the function over the cell, by the offset t in [0,1).
    pub second_derivative: (f64, f64),
}

/// The modified operand of an auxiliary product, in floating point.
pub(super) fn operand(datapath: &Datapath, input: Reduced) -> f64 {
    let p = datapath.layout.fraction_bits;
    datapath.tangent_operand(Operand::of(input, p).mantissa).0 as u64 as f64 * lsb(p + 1)
}

/// See [`Margins::second_derivative`]. The cell runs from `first` to `last`.
pub(super) fn second_derivative(datapath: &Datapath, first: Reduced, last: Reduced) -> (f64, f64) {
    // The second derivative by m is (3/4)·m^(-5/2). By t, it is that times the square of the cell's width.
    let at = |input: Reduced| {
        let m = Reduced { odd: false, ..input }.value(datapath.layout.fraction_bits);
        0.75 * lsb(2 * datapath.layout.index_bits) / (m * m * m.sqrt())
            * if input.odd { FRAC_1_SQRT_2 } else { 1.0 }
    };
    (at(last) * (1.0 - DERIVATIVE_MARGIN), at(first) * (1.0 + DERIVATIVE_MARGIN))
}

impl Margins<'_> {
    /// How far the truncations can move the real seed from the untruncated seed. It follows the steps in order.
    pub fn truncation(&self, word: Word) -> (f64, f64) {
        let (datapath, layout) = (self.datapath, &self.datapath.layout);
        let last_place = lsb(datapath.seed_bits);
        // The interpolation's product is subtracted, so truncating it raises the seed.
        let (mut below, mut above) = match datapath.lookup {
            Lookup::Linear if datapath.word_bits + datapath.offset_bits > datapath.seed_bits => {
                (0.0, last_place)
            }
            Lookup::Hold | Lookup::Linear => (0.0, 0.0),
            // In c0 - t·(c1 - t·c2), the product t·c2 is subtracted twice, so truncating it lowers the seed. It loses
            // its own low bits, and those of t.
            Lookup::Quadratic(shape) => {
                let lost_offset = lsb(shape.operand_bits) - lsb(datapath.offset_bits);
                (
                    word.curve as f64 * lsb(shape.curve_point) * lost_offset + lsb(shape.inner_point),
                    last_place,
                )
            }
        };
        // Each later product scales the margins so far, and its own truncation lowers the seed.
        if datapath.auxiliary {
            let fraction = self.last.fraction >> layout.low_bits() << layout.low_bits();
            let largest = operand(datapath, Reduced { fraction, ..self.last });
            (below, above) = (below * largest + last_place, above * largest);
        }
        if datapath.scale.is_some() && self.last.odd {
            (below, above) = (below * self.scale + last_place, above * self.scale);
        }
        if datapath.seed_bits > layout.working_bits {
            below += lsb(layout.working_bits);
        }
        (below, above)
    }

    /// How far the error of the untruncated seed can be from the straight line between two probes. That is at most
    /// gap²/8 times the error's second derivative, which is the seed's less the function's.
    pub fn curvature(&self, word: Word) -> (f64, f64) {
        let datapath = self.datapath;
        let width = lsb(datapath.layout.index_bits);
        let of_seed = self.scale
            * match datapath.lookup {
                Lookup::Quadratic(shape) => 2.0 * word.curve as f64 * lsb(shape.curve_point),
                // A falling chord times a rising operand is a parabola.
                Lookup::Linear if datapath.auxiliary => {
                    2.0 * (word.next as i64 - word.value as i64) as f64 * lsb(datapath.word_bits) * width
                }
                Lookup::Linear | Lookup::Hold => 0.0,
            };
        let (least, most) = self.second_derivative;
        let offsets_apart = ((1u64 << datapath.offset_bits) - 1).div_ceil(SEGMENTS);
        let gap = if offsets_apart > 1 { offsets_apart as f64 * lsb(datapath.offset_bits) } else { 0.0 };
        // An auxiliary seed also changes within one offset, where its probes are half an offset apart.
        let low_gap = if datapath.auxiliary { lsb(datapath.offset_bits + 1) } else { 0.0 };
        let below = (of_seed - least).max(0.0) * gap * gap;
        let above = (most - of_seed).max(0.0) * gap * gap + most * low_gap * low_gap;
        (below / 8.0, above / 8.0)
    }
}
