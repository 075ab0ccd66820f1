//! A proof kernel that is tuned by hand, and so has its own copy of the steps. It does about half their work, by
//! assuming that the results are good and checking that afterwards. It serves iterated designs with 23 fraction bits
//! and 4 to 6 guard bits, whose look-up gives one value for a whole block.
//!
//! Let the *slope* be how far the true value falls from one input to the next. If every error is below
//! (1 + slope)/2 ULP, then every result is faithful, none needs the clamp, and none is above the one before it. And
//! an error can be close to 1/2 ULP only at [`NEAR_MIDPOINTS`], which this kernel leaves to the general one.

use bytemuck::cast;

use super::datapath::Datapath;
use crate::arithmetic::instructions::{Kernel, Vector};
use crate::arithmetic::{ABREAST, Integer, Lanes, Number};
use crate::design::Rounding;
use crate::fixed::{larger, lsb, pow2, smaller};
use crate::function::Operand;
use crate::model::{BlockErrors, GROUP, GroupErrors, LANE_BITS, Meter, Stage, VectorPlan, measure_group};
use crate::rom::Rom;

/// The fraction bits of `f32`.
pub(super) const P: u32 = 23;
/// The positions of the inputs whose true value is within [`BLOCK_MARGIN`](crate::model::BLOCK_MARGIN) of halfway
/// between two results.
pub(super) const NEAR_MIDPOINTS: [u64; 10] = [
    0x0A_5C86, 0x3A_2A39, 0x52_208F, 0x5A_E942, 0x6D_3230, 0x89_F038, 0xBA_18E3, 0xFD_BBAC, 0xFD_E1E1,
    0xFF_FFFE,
];
/// With fewer guard bits, the floats here would have too coarse a last place to stay within that margin over a block.
const LEAST_GUARD_BITS: u32 = 4;
/// In ULP, far more than that margin and the change of the slope within a block.
const MARGIN: f64 = pow2(-10);

/// Measures the group of inputs at `position`. None if this kernel doesn't suit them, or its assumptions fail.
pub(super) fn measure(
    datapath: &Datapath,
    rom: &Rom,
    plan: VectorPlan,
    position: u64,
) -> Option<GroupErrors> {
    let layout = &datapath.layout;
    // An auxiliary product must change by a constant from one input of a block to the next.
    let has_steady_operand =
        layout.low_bits() >= LANE_BITS && datapath.seed_bits <= layout.working_bits && plan.fits(Stage::Seed);
    let suits = layout.fraction_bits == P
        && plan.fits(Stage::Iteration)
        && layout.iterations > 0
        && layout.guard_bits >= LEAST_GUARD_BITS
        && layout.rounding != Rounding::Correct
        && datapath.lookup_ignores_bits() >= LANE_BITS
        && (!datapath.auxiliary || has_steady_operand)
        && !NEAR_MIDPOINTS.iter().any(|near| (position..position + GROUP as u64).contains(near));
    suits.then(|| Group { datapath, rom, position }.run_on(plan.arch))?
}

struct Group<'a> {
    datapath: &'a Datapath,
    rom: &'a Rom,
    position: u64,
}

impl Kernel for Group<'_> {
    type Output = Option<GroupErrors>;

    #[inline(always)]
    fn run<V: Vector, const N: usize>(self, v: V) -> Self::Output {
        let Self { datapath, rom, position } = self;
        measure_group(
            v,
            &datapath.layout,
            position,
            #[inline(always)]
            |meter| match datapath.auxiliary {
                true => run::<V, N, false>(meter, *datapath, rom),
                false => run::<V, N, true>(meter, *datapath, rom),
            },
        )
    }
}

/// None if the assumptions fail. `FLAT` says that each block has one seed, as it has unless the table is auxiliary.
#[inline(always)]
fn run<V: Vector, const N: usize, const FLAT: bool>(
    meter: &Meter<V, N>,
    datapath: Datapath,
    rom: &Rom,
) -> Option<[BlockErrors; N]> {
    let (Meter { v, firsts, wholes, .. }, layout) = (*meter, &datapath.layout);
    let (w, odd, spread) = (layout.working_bits, firsts[0].odd, |lanes: [u64; N]| Lanes::of(v, |_| lanes));

    // The last product has `point` bits below an ULP, and so has a float near `magic`. So one integer addition rounds
    // the product, subtracts the block's whole number of ULP, and converts the product to a float.
    let point = w + 1 + layout.guard_bits;
    let magic = 1.5 * pow2(52 - point as i32);
    let offset = spread(wholes.map(|whole| magic.to_bits() - ((whole as u64) << point)));
    let rounding_offset = offset + offset.constant(i128::from(layout.rounding_increment() << (w + 1)));

    // From one input to the next, X·y² of a constant seed rises by a constant, and the auxiliary
    // product falls by the word.
    let (factor, start, step) = if FLAT {
        let seeds =
            meter.constant_seeds(layout, |input| datapath.seed_with(datapath.word_for(rom, input), input))?;
        let squares = spread(seeds.map(|seed| (seed * seed) >> w));
        let x = spread(firsts.map(|first| first.fixed(P).value));
        (seeds, x.times(squares, ""), squares << u32::from(odd))
    } else {
        let inputs =
            firsts.map(|first| (datapath.word_for(rom, first).map(Integer::of), Operand::of(first, P)));
        let words = spread(inputs.map(|(cell, x)| datapath.interpolate(cell, x).0 as u64));
        let operand = datapath.tangent_operand(spread(inputs.map(|(_, x)| x.mantissa.0 as u64)));
        (
            [datapath.scale.map_or(0, |scale| scale.value); N],
            words.times(operand, ""),
            words.constant(0) - words,
        )
    };
    let mut product = start + step.map(|v, step, at| v.mul_u64s(step, v.splat_u64s(at as u64)));
    let flat_seeds = cast(std::array::from_fn::<_, N, _>(|block| {
        factor[block] as f64 * lsb(layout.guard_bits) - wholes[block] + magic
    }));

    let blocks = meter.run::<false>(
        FLAT,
        magic,
        0.5,
        #[inline(always)]
        |m| {
            let (factor, three) = (meter.opaque(&factor), m.constant(3 << w));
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
            for _ in 1..layout.iterations {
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
    // The check of the assumptions. A seed this close keeps x·y² below 3. An auxiliary seed must also be close enough for
    // its float to have the exponent of `magic`.
    let holds = |(block, [c0, c1, _]): (&BlockErrors, [f64; 3])| {
        larger(block.seed_errors[0], block.seed_errors[1]) < if FLAT { 0.5 } else { magic / 6.0 / c0 }
            && block.max_error < smaller(1.0, 0.5 - c1 / 2.0) - MARGIN
    };
    blocks.iter().zip(meter.parabolas).all(holds).then_some(blocks)
}
