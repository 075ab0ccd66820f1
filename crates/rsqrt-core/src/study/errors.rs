//! The errors of a block of consecutive inputs.
//!
//! Sums have a fixed order and nothing is fused, so every instruction set gives the same bits.

use crate::fixed::pow2;
use crate::model::{Block, LANES};
use crate::proof::{LEAST_PARABOLA_BITS, parabola, true_value};

/// Independent running totals, enough to keep the adders busy.
const STREAMS: usize = 16;

/// y − 1/sqrt(x) in ULP, each good to half of `DOUBT`, for a `y` with `bits` fraction bits.
#[inline(always)]
pub(super) fn errors(block: &Block<'_>, bits: u32) -> [f64; LANES] {
    let (p, mut errors) = (block.path.model.datapath.fraction_bits, [0.0; LANES]);
    // With this exponent, a float's last place is the weight of y's in ULP.
    let (magic, [c0, c1, c2]) = (pow2(52 + (p + 1) as i32 - bits as i32), parabola(block.input(0), p));
    for (lane, error) in errors.iter_mut().enumerate() {
        let distance = f64::from(lane as i32 - LANES as i32 / 2);
        let truth = if p < LEAST_PARABOLA_BITS {
            true_value(block.input(lane), p)
        } else {
            c0 + distance * (c1 + distance * c2)
        };
        *error = (f64::from_bits(block.y[lane] | magic.to_bits()) - magic) - truth;
    }
    errors
}

/// Folds `values` in [`STREAMS`] streams, then folds the streams in pairs.
#[inline(always)]
pub(super) fn fold(values: &[f64; LANES], term: impl Fn(f64) -> f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let chunks = values.as_chunks::<STREAMS>().0;
    let mut streams = chunks[0].map(&term);
    for chunk in &chunks[1..] {
        for stream in 0..STREAMS {
            streams[stream] = join(streams[stream], term(chunk[stream]));
        }
    }
    // Opaque, or the compiler lays the streams out for the last few joins rather than the loop.
    let streams = std::hint::black_box(streams);
    let four: [f64; 4] = std::array::from_fn(|at| {
        join(join(streams[at], streams[at + 4]), join(streams[at + 8], streams[at + 12]))
    });
    join(join(four[0], four[2]), join(four[1], four[3]))
}
