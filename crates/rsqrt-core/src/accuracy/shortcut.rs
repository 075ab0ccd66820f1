//! A kernel that does about half the work of [`kernel`](super::kernel), by assuming that the results
//! are good and checking that afterwards. It serves iterated designs with 4 guard bits or more
//! whose look-up is the same all over a block.
//!
//! If every error is below (1 + slope)/2 ULP, where the slope is how far the true value falls from
//! one input to the next, then no result is unfaithful, none needs the clamp, and none is above the
//! one before it. And an error can only be close to ½ ULP at [`NEAR_MIDPOINTS`].

use super::block::{P, true_parabola};
use super::vector::Vector;
use super::walk::{BLOCKS, GROUP, Truth, Walk, abreast, scaled_square};
use crate::datapath::lanes::{BlockPath, LANE_BITS, LANES};
use crate::design::Rounding;
use crate::exact::{larger, lsb, pow2, smaller};
use crate::format::Reduced;
use crate::unit::Unit;

/// The inputs whose true value is within [`DOUBT`](super::block::DOUBT) of halfway between two results.
pub(super) const NEAR_MIDPOINTS: [u64; 7] =
    [0x0A_5C86, 0x3A_2A39, 0x52_208F, 0x6D_3230, 0x89_F038, 0xBA_18E3, 0xFF_FFFE];
/// With fewer, the true value's last place would be too coarse to stay within doubt over a block.
const LEAST_GUARD_BITS: u32 = 4;
/// In ULP, far more than the doubt and the change of slope within a block.
const MARGIN: f64 = pow2(-10);

/// What the results of one block come to. None is unfaithful, and none rises.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    pub error_sum: f64,
    pub max_error: f64,
    pub not_correctly_rounded: u64,
    /// The first and the last result.
    pub ends: (u64, u64),
    /// The least and the greatest relative error of a seed, each good to [`seed_doubt`].
    pub seed_errors: (f64, f64),
}

/// More than twice the most that such an error is off by: it is an absolute one, divided by the
/// true value in the middle of its block.
pub(super) fn seed_doubt(error: f64) -> f64 {
    error.abs() * pow2(-14) + pow2(-45)
}

pub(super) fn suits(path: &BlockPath<'_>) -> bool {
    let (unit, seeder, newton) = (path.unit, &path.unit.seeder, &path.unit.newton);
    let has_steady_operand = seeder.low_bits >= LANE_BITS
        && seeder.seed_bits <= newton.working_bits
        && seeder.seed_bits + unit.seed_integer_bits() <= 32;
    path.narrow_iteration
        && newton.iterations > 0
        && newton.guard_bits >= LEAST_GUARD_BITS
        && newton.rounding != Rounding::Correct
        && seeder.flat_bits() >= LANE_BITS
        && (!seeder.auxiliary || has_steady_operand)
}

/// Outlines the blocks of the group at `position` of a unit that [`suits`], unless the assumptions fail.
pub(super) fn outline(path: &BlockPath<'_>, position: u64) -> Option<[Outline; BLOCKS]> {
    if NEAR_MIDPOINTS.iter().any(|near| (position..position + GROUP as u64).contains(near)) {
        return None;
    }
    match (path.unit.seeder.auxiliary, path.unit) {
        (true, unit) => Shortcut::<true, 2>(unit).walk_group(path.arch, position),
        (false, unit) => Shortcut::<false, 4>(unit).walk_group(path.arch, position),
    }
}

/// It takes as many inputs `ABREAST` as AVX2 has registers for.
struct Shortcut<'a, const AUXILIARY: bool, const ABREAST: usize>(&'a Unit);

impl<const AUXILIARY: bool, const ABREAST: usize> Walk for Shortcut<'_, AUXILIARY, ABREAST> {
    type Found = Outline;

    #[inline(always)]
    fn walk<V: Vector<N>, const N: usize>(&self, v: V, firsts: [Reduced; N]) -> Option<[Outline; N]> {
        let unit = self.0;
        let (seeder, newton, w) = (unit.seeder, unit.newton, unit.newton.working_bits);
        let (odd, parabolas, half) = (firsts[0].odd, firsts.map(true_parabola), (LANES / 2) as f64);
        let stride = 1 << u32::from(odd);

        // The last product has `point` bits below an ULP. So has a float near `magic`, which makes one
        // integer sum do for rounding, for taking off a whole number and for converting.
        let point = w + 1 + newton.guard_bits;
        let magic = 1.5 * pow2(52 - point as i32);
        let mut truth = Truth::new(v, parabolas, magic);
        let wholes = truth.wholes;
        let offset = v.ints(wholes.map(|whole| magic.to_bits() - (whole << point)));
        let rounding_offset = v.add(offset, v.int(newton.rounding_increment() << (w + 1)));

        // From one input to the next, the auxiliary product falls by the word, and X·y² of a constant
        // seed rises by a constant.
        let (mut x, mut seeds) = (v.ints(firsts.map(|first| first.fixed(P))), [0; N]);
        let (mut product, step) = if AUXILIARY {
            let words =
                firsts.map(|first| seeder.interpolate(unit.cell(first), seeder.offset(first.fraction)));
            let operands = firsts.map(|first| seeder.modified_operand(first.fraction));
            (v.mul(v.ints(words), v.ints(operands)), v.ints(words.map(u64::wrapping_neg)))
        } else {
            seeds = firsts.map(|first| unit.seed(first));
            let squares = seeds.map(|seed| (seed * seed) >> w);
            (v.mul(x, v.ints(squares)), v.ints(squares.map(|square| square * stride)))
        };
        let scale = seeder.scale.filter(|_| odd).map(|scale| scale.value);
        // `zero` hides that this operand is constant, as in the kernel's seeds.
        let mut factor = if AUXILIARY { v.int(scale.unwrap_or(0)) } else { v.ints(seeds) };
        let (zero, three) = (v.ints(std::hint::black_box([0; N])), v.int(3 << w));

        let (mut sum, mut max, mut misses) = (v.float(0.0), v.float(0.0), v.int(0));
        let (mut least_seed, mut most_seed) = (v.float(f64::MAX), v.float(f64::MIN));
        let (mut first, mut last) = (v.int(0), v.int(0));
        for round in 0..LANES / ABREAST {
            factor = v.add(factor, zero);
            let xs = abreast!(v, |at| v.add(x, v.int(at as u64 * stride)));
            x = v.add(x, v.int(ABREAST as u64 * stride));
            let products = abreast!(v, |_at| {
                let next = v.add(product, step);
                std::mem::replace(&mut product, next)
            });
            let (seed, t) = if AUXILIARY {
                let mut y = abreast!(v, |at| v.shr(products[at], P + 1));
                if scale.is_some() {
                    y = abreast!(v, |at| v.shr(v.mul(y[at], factor), seeder.seed_bits));
                }
                y = abreast!(v, |at| v.shl(y[at], w - seeder.seed_bits));
                (y, abreast!(v, |at| scaled_square(v, xs[at], y[at], w)))
            } else {
                ([factor; ABREAST], abreast!(v, |at| v.shr(products[at], P)))
            };
            let mut y = abreast!(v, |at| v.mul(seed[at], v.sub(three, t[at])));
            for _ in 1..newton.iterations {
                y = abreast!(v, |at| v.shr(y[at], w + 1));
                y = abreast!(v, |at| v.mul(y[at], v.sub(three, scaled_square(v, xs[at], y[at], w))));
            }
            let r = abreast!(v, |at| v.and(v.add(y[at], rounding_offset), v.int(u64::MAX << point)));
            if round == 0 {
                first = r[0];
            }
            last = r[ABREAST - 1];
            for at in 0..ABREAST {
                let truth = truth.next(v);
                if AUXILIARY {
                    let error = v.fsub(v.reinterpret(v.add(v.shl(seed[at], w + 1), offset)), truth);
                    (least_seed, most_seed) = (v.fmin(least_seed, error), v.fmax(most_seed, error));
                }
                let error = v.fabs(v.fsub(v.reinterpret(r[at]), truth));
                (sum, max) = (v.fadd(sum, error), v.fmax(max, error));
                misses = v.sub(misses, v.fless(v.float(0.5), error));
            }
        }

        let [sum, max, least_seed, most_seed] = [sum, max, least_seed, most_seed].map(|a| v.float_lanes(a));
        let [misses, first, last] = [misses, first, last].map(|a| v.int_lanes(a));
        let mut holds = true;
        let outlines = std::array::from_fn(
            #[inline(always)]
            |block| {
                let [c0, c1, c2] = parabolas[block];
                let at = |distance: f64| {
                    seeds[block] as f64 * lsb(newton.guard_bits) - (c0 + distance * (c1 + distance * c2))
                };
                let (least, most) = if AUXILIARY {
                    (least_seed[block], most_seed[block])
                } else {
                    (at(-half), at(half - 1.0))
                };
                // A seed this close leaves t below 3, and every float above in the binade of `magic`.
                holds &=
                    larger(-least, most) < magic / 6.0 && max[block] < smaller(1.0, 0.5 - c1 / 2.0) - MARGIN;
                let result = |bits: u64| {
                    (bits >> point).wrapping_add(wholes[block]).wrapping_sub(magic.to_bits() >> point)
                };
                Outline {
                    error_sum: sum[block],
                    max_error: max[block],
                    not_correctly_rounded: misses[block],
                    ends: (result(first[block]), result(last[block])),
                    seed_errors: (least / c0, most / c0),
                }
            },
        );
        holds.then_some(outlines)
    }
}
