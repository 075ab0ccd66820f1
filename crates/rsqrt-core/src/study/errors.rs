//! Computes the errors of a block of consecutive inputs.
//!
//! Sums have a fixed order and no multiply-add is fused, so every instruction set gives the same bits.

use crate::fixed::pow2;
use crate::format::NumberFormat;
use crate::model::{Block, LANES, LEAST_PARABOLA_BITS, Layout, block_parabola, true_value};

/// The number of independent accumulators, which is enough to hide the latency of the floating-point adders.
const ACCUMULATORS: usize = 16;

/// Returns y minus the true value for each lane, in ULP. y has `bits` fraction bits. Each error is accurate to half of
/// [`BLOCK_MARGIN`](crate::model::BLOCK_MARGIN).
#[inline(always)]
pub(super) fn errors(block: &Block<'_>, bits: u32) -> [f64; LANES] {
    let (Layout { function, fraction_bits: p, .. }, mut errors) = (block.path.model.layout, [0.0; LANES]);
    // The LSB of the float `magic` has the weight of y's LSB, in ULP. So y is converted to a float by ORing it into the
    // fraction of `magic` and subtracting `magic`.
    let (magic, [c0, c1, c2]) = (
        pow2(NumberFormat::F64.fraction_bits() + (p + 1) as i32 - bits as i32),
        block_parabola(function, block.input(0), p),
    );
    for (lane, error) in errors.iter_mut().enumerate() {
        let distance = f64::from(lane as i32 - LANES as i32 / 2);
        let truth = if p < LEAST_PARABOLA_BITS {
            true_value(function, block.input(lane), p)
        } else {
            c0 + distance * (c1 + distance * c2)
        };
        *error = (f64::from_bits(block.values.y[lane] | magic.to_bits()) - magic) - truth;
    }
    errors
}

/// Applies `term` to each of `values` and combines the terms with `join`: first into [`ACCUMULATORS`] accumulators, and
/// then pairwise into one result.
#[inline(always)]
pub(super) fn fold(values: &[f64; LANES], term: impl Fn(f64) -> f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let chunks = values.as_chunks::<ACCUMULATORS>().0;
    let mut accumulators = chunks[0].map(&term);
    for chunk in &chunks[1..] {
        for at in 0..ACCUMULATORS {
            accumulators[at] = join(accumulators[at], term(chunk[at]));
        }
    }
    // Without this barrier, the compiler arranges the registers to suit the last few joins, and not the loop.
    let accumulators = std::hint::black_box(accumulators);
    let four: [f64; 4] = std::array::from_fn(|at| {
        join(join(accumulators[at], accumulators[at + 4]), join(accumulators[at + 8], accumulators[at + 12]))
    });
    join(join(four[0], four[2]), join(four[1], four[3]))
}
