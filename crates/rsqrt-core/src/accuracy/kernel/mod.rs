//! The datapath and its error in one loop that stays in vector registers. It serves the `f32`
//! designs whose operands all fit 32 bits, which is nearly all that anyone would build.

mod seeds;

use self::seeds::{Seeds, has_narrow_seed};
use super::block::{DOUBT, P, Summary, true_parabola};
use super::vector::Vector;
use super::walk::{BLOCKS, Truth, Walk, abreast, scaled_square};
use crate::datapath::Cell;
use crate::datapath::lanes::{BlockPath, LANE_BITS, LANES};
use crate::design::Rounding;
use crate::exact::{Fixed, lsb, pow2};
use crate::format::Reduced;
use crate::unit::Unit;

/// ORed into an integer below 2^52, it makes the float 2^52 + that integer.
const MAGIC: f64 = pow2(52);
const ABREAST: usize = 4;

/// Summarises the blocks of the group at `position`, counting errors above `limit`. None if the
/// design is too wide for the kernel, or has rising words here.
pub(super) fn summarise(path: &BlockPath<'_>, position: u64, limit: f64) -> Option<[Summary; BLOCKS]> {
    let (unit, seeder) = (path.unit, &path.unit.seeder);
    if !path.narrow_iteration {
        None
    } else if seeder.flat_bits() >= LANE_BITS && !seeder.auxiliary {
        Kernel::<true> { unit, limit }.walk_group(path.arch, position)
    } else if seeder.cell_bits() >= LANE_BITS && has_narrow_seed(unit) {
        Kernel::<false> { unit, limit }.walk_group(path.arch, position)
    } else {
        None
    }
}

/// With `FLAT`, each block has one seed.
struct Kernel<'a, const FLAT: bool> {
    unit: &'a Unit,
    limit: f64,
}

/// max(a − b, 0).
#[inline(always)]
fn floored_difference<V: Vector<N>, const N: usize>(v: V, a: V::Int, b: V::Int) -> V::Int {
    v.and(v.sub(a, b), v.less(b, a))
}

impl<const FLAT: bool> Walk for Kernel<'_, FLAT> {
    type Found = Summary;

    #[inline(always)]
    fn walk<V: Vector<N>, const N: usize>(&self, v: V, firsts: [Reduced; N]) -> Option<[Summary; N]> {
        let (unit, newton, w) = (self.unit, self.unit.newton, self.unit.newton.working_bits);
        let to_float = |value: V::Int| v.reinterpret(v.or(value, v.int(MAGIC.to_bits())));

        let stride = 1 << u32::from(firsts[0].odd);
        let cells = firsts.map(|first| unit.cell(first));
        if !FLAT && cells.iter().any(|cell| cell.next > cell.value) {
            return None;
        }
        let first_seeds = if FLAT { flat_seeds(unit, firsts, cells) } else { [0; N] };
        let mut seeds = Seeds::new(v, unit, firsts, cells);
        let mut x = v.ints(firsts.map(|first| first.fixed(P)));

        let mut truth = Truth::new(v, firsts.map(true_parabola), 0.0);
        let whole = to_float(v.ints(truth.wholes));

        let (mut sum, mut max, mut surely, mut maybe) = (v.float(0.0), v.float(0.0), v.int(0), v.int(0));
        let (mut least_product, mut most_product) = (v.float(f64::MAX), v.float(0.0));
        let (surely_above, maybe_above) = (v.float(self.limit + DOUBT), v.float(self.limit - DOUBT));
        let (mut previous, mut falls) = (v.int(u32::MAX.into()), v.int(0));
        // The last iteration's shift is merged with the rounding's.
        let pending = if newton.iterations > 0 { w + 1 } else { 0 };
        let (increment, three) = (v.int(newton.rounding_increment() << pending), v.int(3 << w));
        let mut first = previous;
        // Below 1.5/sqrt(x), t is below 3 and needs no clamp. That is any sensible seed.
        let may_clamp = !FLAT
            || (0..N).any(|block| {
                Fixed::new(first_seeds[block] * 2 / 3, w).cmp_rsqrt(unit.x(firsts[block])).is_gt()
            });
        for round in 0..LANES / ABREAST {
            let xs = abreast!(v, |at| v.add(x, v.int(at as u64 * stride)));
            x = v.add(x, v.int(ABREAST as u64 * stride));
            let mut y = if FLAT { [v.ints(first_seeds); ABREAST] } else { seeds.next(v) };
            if !FLAT {
                for at in 0..ABREAST {
                    let seed = v.fsub(to_float(y[at]), v.float(MAGIC));
                    let product = v.fmul(v.fmul(seed, seed), v.fsub(to_float(xs[at]), v.float(MAGIC)));
                    (least_product, most_product) =
                        (v.fmin(least_product, product), v.fmax(most_product, product));
                }
            }
            if newton.iterations > 0 {
                let t = abreast!(v, |at| scaled_square(v, xs[at], y[at], w));
                let factors = if may_clamp {
                    abreast!(v, |at| floored_difference(v, three, t[at]))
                } else {
                    abreast!(v, |at| v.sub(three, t[at]))
                };
                y = abreast!(v, |at| v.mul(y[at], factors[at]));
                // From here y is at most a hair above the true value, so t stays below 3.
                for _ in 1..newton.iterations {
                    y = abreast!(v, |at| v.shr(y[at], pending));
                    y = abreast!(v, |at| v.mul(y[at], v.sub(three, scaled_square(v, xs[at], y[at], w))));
                }
            }
            let mut r = abreast!(v, |at| v.shr(v.add(y[at], increment), newton.guard_bits + pending));
            if newton.rounding == Rounding::Correct {
                r = abreast!(v, |at| correct(v, xs[at], r[at]));
            }
            r = abreast!(v, |at| v.clamp(r[at], v.int(1 << P), v.int(2 << P)));
            if round == 0 {
                first = r[0];
            }
            for r in r {
                let error = v.fabs(v.fsub(v.fsub(to_float(r), whole), truth.next(v)));
                (sum, max) = (v.fadd(sum, error), v.fmax(max, error));
                surely = v.sub(surely, v.fless(surely_above, error));
                maybe = v.sub(maybe, v.fless(maybe_above, error));
                (falls, previous) = (v.or(falls, v.sub(previous, r)), r);
            }
        }

        let ([sum, max, least_product, most_product], [surely, maybe, falls, first, last]) = (
            [sum, max, least_product, most_product].map(|a| v.float_lanes(a)),
            [surely, maybe, falls, first, previous].map(|a| v.int_lanes(a)),
        );
        Some(std::array::from_fn(|block| {
            let residual = |lane: u64| {
                Fixed::new(first_seeds[block], w)
                    .residual(Fixed::new(firsts[block].fixed(P) + lane * stride, P))
            };
            Summary {
                error_sum: sum[block],
                max_error: max[block],
                above_limit: (surely[block] == maybe[block]).then_some(surely[block]),
                rises: falls[block] >> 63 != 0,
                ends: (first[block], last[block]),
                seed_residuals: if FLAT {
                    (residual(0), residual(LANES as u64 - 1))
                } else {
                    (least_product[block] * lsb(2 * w + P) - 1.0, most_product[block] * lsb(2 * w + P) - 1.0)
                },
            }
        }))
    }
}

#[inline(always)]
fn flat_seeds<const N: usize>(unit: &Unit, firsts: [Reduced; N], cells: [Cell; N]) -> [u64; N] {
    let seed = |block: usize| unit.seeder.seed(cells[block], firsts[block]);
    let shared = unit.seeder.flat_bits() >= LANE_BITS + N.ilog2();
    if shared { [seed(0); N] } else { std::array::from_fn(seed) }
}

/// The exact step. The floor of m²·X / 2^(p+4) fits a lane, and is below 2^(2p) just when the
/// midpoint m is below the true value. An r of 0 would end below the clamp, as 1 does.
#[inline(always)]
fn correct<V: Vector<N>, const N: usize>(v: V, x: V::Int, r: V::Int) -> V::Int {
    let r = v.clamp(r, v.int(1), v.int(u32::MAX.into()));
    let mut stepped = v.sub(r, v.int(1));
    for m in [v.add(v.add(r, r), v.int(1)), v.sub(v.add(r, r), v.int(1))] {
        let square = v.mul(m, m);
        let low = v.shr(v.mul(v.and(square, v.int((16 << P) - 1)), x), P + 4);
        stepped = v.sub(stepped, v.less(v.add(v.mul(v.shr(square, P + 4), x), low), v.int(1 << (2 * P))));
    }
    stepped
}
