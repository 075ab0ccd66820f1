//! The one kernel that is tuned by hand, and so has a copy of the steps. It does about half their work,
//! by assuming that the results are good and checking that afterwards. It serves iterated designs with 23
//! fraction bits and 4 to 6 guard bits, whose look-up is the same all over a block.
//!
//! If every error is below (1 + slope)/2 ULP, where the slope is how far the true value falls from
//! one input to the next, then no result is unfaithful, none needs the clamp, and none is above the
//! one before it. And an error can only be close to ½ ULP at [`NEAR_MIDPOINTS`].

use std::ops::Range;

use bytemuck::cast;

use super::walk::{Summary, Walk};
use crate::arithmetic::instructions::Vector;
use crate::arithmetic::{ABREAST, Integer, Lanes, Number};
use crate::design::Rounding;
use crate::fixed::{larger, lsb, pow2, smaller};
use crate::function::tangent_operand;
use crate::model::{BlockPath, LANE_BITS, Model, Stage};

pub(super) const P: u32 = 23;
/// The inputs whose true value is within [`DOUBT`](super::walk::DOUBT) of halfway between two results.
pub(super) const NEAR_MIDPOINTS: [u64; 7] =
    [0x0A_5C86, 0x3A_2A39, 0x52_208F, 0x6D_3230, 0x89_F038, 0xBA_18E3, 0xFF_FFFE];
/// With fewer, the true value's last place would be too coarse to stay within doubt over a block.
const LEAST_GUARD_BITS: u32 = 4;
/// In ULP, far more than the doubt and the change of slope within a block.
const MARGIN: f64 = pow2(-10);

pub(super) fn suits(path: BlockPath<'_>, positions: Range<u64>) -> bool {
    let datapath = &path.model.datapath;
    let has_steady_operand = datapath.low_bits >= LANE_BITS
        && datapath.seed_bits <= datapath.working_bits
        && path.fits(Stage::Seed);
    datapath.fraction_bits == P
        && path.fits(Stage::Iteration)
        && datapath.iterations > 0
        && datapath.guard_bits >= LEAST_GUARD_BITS
        && datapath.rounding != Rounding::Correct
        && datapath.flat_bits() >= LANE_BITS
        && (!datapath.auxiliary || has_steady_operand)
        && !NEAR_MIDPOINTS.iter().any(|near| positions.contains(near))
}

/// None if the assumptions fail. It is `FLAT` unless the table is auxiliary.
#[inline(always)]
pub(super) fn run<V: Vector, const N: usize, const FLAT: bool>(
    walk: &Walk<V, N>,
    model: &Model,
) -> Option<[Summary; N]> {
    let (Walk { v, firsts, wholes, .. }, datapath) = (*walk, model.datapath);
    let (w, odd, spread) = (datapath.working_bits, firsts[0].odd, |lanes: [u64; N]| Lanes::of(v, |_| lanes));

    // The last product has `point` bits below an ULP. So has a float near `magic`, which makes one
    // integer sum do for rounding, for taking off a whole number and for converting.
    let point = w + 1 + datapath.guard_bits;
    let magic = 1.5 * pow2(52 - point as i32);
    let offset = spread(wholes.map(|whole| magic.to_bits() - ((whole as u64) << point)));
    let rounding_offset = offset + offset.constant(i128::from(datapath.rounding_increment() << (w + 1)));

    // From one input to the next, X·y² of a constant seed rises by a constant, and the auxiliary
    // product falls by the word.
    let (factor, start, step) = if FLAT {
        let seeds = walk.seeds(model);
        let squares = spread(seeds.map(|seed| (seed * seed) >> w));
        let x = spread(firsts.map(|first| first.fixed(P)));
        (seeds, x.times(squares, ""), squares << u32::from(odd))
    } else {
        let inputs = firsts.map(|first| (model.cell(first).map(Integer::of), model.operand(first)));
        let words = spread(inputs.map(|(cell, x)| datapath.interpolate(cell, x).0 as u64));
        let operand = tangent_operand(spread(inputs.map(|(_, x)| x.mantissa.0 as u64)), datapath.low_bits);
        (
            [datapath.scale.map_or(0, |scale| scale.value); N],
            words.times(operand, ""),
            words.constant(0) - words,
        )
    };
    let mut product = start + step.map(|v, step, at| v.mul_u64s(step, v.splat_u64s(at as u64)));
    let flat_seeds = cast(std::array::from_fn::<_, N, _>(|block| {
        factor[block] as f64 * lsb(datapath.guard_bits) - wholes[block] + magic
    }));

    let blocks = walk.run::<false>(
        FLAT,
        magic,
        0.5,
        #[inline(always)]
        |m| {
            let (factor, three) = (walk.opaque(&factor), m.constant(3 << w));
            let t = |y: Lanes<V>| m.times(y.times(y, "") >> w, "") >> (P - u32::from(odd));
            let mut seed = factor;
            if !FLAT {
                seed = product >> (P + 1);
                if odd && datapath.scale.is_some() {
                    seed = seed.times(factor, "") >> datapath.seed_bits;
                }
                seed = seed << (w - datapath.seed_bits);
            }
            let mut y = seed.times(three - if FLAT { product >> P } else { t(seed) }, "");
            for _ in 1..datapath.iterations {
                y = y >> (w + 1);
                y = y.times(three - t(y), "");
            }
            product = product + (step << ABREAST.ilog2());
            let r = (y + rounding_offset).map(|v, a, _| v.and_u64s(a, v.splat_u64s(u64::MAX << point)));
            [
                if FLAT { [flat_seeds; ABREAST] } else { ((seed << (w + 1)) + offset).1.map(cast) },
                r.1.map(cast),
            ]
        },
    );
    // A seed this close leaves t below 3, and any float of its own in the binade of `magic`.
    let holds = |(block, [c0, c1, _]): (&Summary, [f64; 3])| {
        larger(block.seed_errors[0], block.seed_errors[1]) < if FLAT { 0.5 } else { magic / 6.0 / c0 }
            && block.max_error < smaller(1.0, 0.5 - c1 / 2.0) - MARGIN
    };
    blocks.iter().zip(walk.parabolas).all(holds).then_some(blocks)
}
