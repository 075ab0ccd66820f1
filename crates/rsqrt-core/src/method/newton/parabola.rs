//! The coefficients of quadratic interpolation, fitted in integers.
//!
//! With t in [0,1) as the offset within a cell, the seed is c0 − t·(c1 − t·c2).
//!
//! A minimax parabola's error has equal size and alternating sign at four points. For a function
//! this smooth they are the extrema of the Chebyshev cubic, t = 0, ¼, ¾ and 1, up to terms in the
//! fourth power of the cell's width. Solving for that gives c2. It is rounded first, and c1 and c0
//! are each fitted to what the roundings before them left, which saves about two bits of each.

use super::word::{Parabola, Word, round_to_word};
use crate::design::{Design, Sampling};
use crate::fixed::Fixed;
use crate::function::inverse_root;

/// The fraction bits of the fit.
const BITS: u32 = 63;

/// The word for cell `index` of the table for [1,2), or for [2,4) if `odd`.
pub(super) fn word(design: &Design, index: usize, odd: bool) -> u128 {
    let shape = Parabola::new(design);
    let g = samples(design, index, odd);

    let curve = quantise(8 * (g[0] - g[1] - g[3] + g[4]) / 3, shape.curve_point, design.curve_bits());
    let c2 = i128::from(curve) << (BITS - shape.curve_point);

    // The inner product loses its operand's low bits and its own: on average, half of each.
    let mut loss = (c2 >> (shape.operand_bits + 1)) - (c2 >> (design.offset_bits() + 1));
    if shape.curve_point + shape.operand_bits > shape.inner_point {
        loss += 1 << (BITS - 1 - shape.inner_point);
    }
    let slope =
        quantise(2 * (g[0] + g[1] - g[3] - g[4]) / 3 + c2 - loss, shape.slope_point, design.slope_bits());
    let c1 = (i128::from(slope) << (BITS - shape.slope_point)) + loss;

    // c0 centres the error that is left. It is lowered by the half bit that truncating the outer product adds.
    let left = [0, 1, 2, 3, 4].map(|q| g[q as usize] + c1 * q / 4 - c2 * q * q / 16);
    let (least, most) =
        left.iter().fold((i128::MAX, i128::MIN), |(least, most), &v| (least.min(v), most.max(v)));
    let c0 = ((least + most) / 2 - (1 << (BITS - 1 - design.seed_bits()))).max(0);
    let value = round_to_word(design, (c0 >> (BITS - 1 - design.word_bits())) as u64);

    shape.pack(Word { value, next: 0, slope, curve })
}

/// The function at t = 0, ¼, ½, ¾ and 1. Unless sampling is `left`, an address stands for the
/// middle of the inputs that have it, which is the input itself when the address is all of it.
fn samples(design: &Design, index: usize, odd: bool) -> [i128; 5] {
    let p = design.core_bits();
    let middle = match design.sampling() {
        Sampling::Left => 0,
        Sampling::Midpoint | Sampling::Tuned => (1 << (p - design.address_bits())) - 1,
    };
    [0, 1, 2, 3, 4].map(|quarter| {
        let offset = (4 * index as u64 + quarter) << (p - 1 - design.index_bits());
        inverse_root(Fixed::new((2 << p) + offset + middle, p + 1), 1, odd, BITS).into()
    })
}

/// Rounds to `point` fraction bits, ties up, and saturates to `width` bits.
fn quantise(value: i128, point: u32, width: u32) -> u64 {
    (((value >> (BITS - 1 - point)) + 1) >> 1).clamp(0, (1 << width) - 1) as u64
}
