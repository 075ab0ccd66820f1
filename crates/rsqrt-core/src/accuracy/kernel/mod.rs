//! The datapath and its error in one loop that stays in vector registers.
//!
//! Each lane walks its own block of consecutive inputs, so a lane's previous result is its input's
//! predecessor, and nothing is ever summed across lanes. It serves the `f32` designs whose
//! operands all fit 32 bits, which is nearly all that anyone would build.

use pulp::Arch;

use self::seeds::{Seeds, has_narrow_seed};
use super::block::{DOUBT, P, Summary, true_parabola};
use super::vector::{Portable, Vector, WIDTH};
use crate::datapath::Cell;
use crate::datapath::lanes::{BlockPath, LANE_BITS, LANES, vectorised};
use crate::design::Rounding;
use crate::exact::{Fixed, lsb, pow2};
use crate::format::Reduced;
use crate::unit::Unit;

/// ORed into an integer below 2^52, it makes the float 2^52 + that integer.
const MAGIC: f64 = pow2(52);

/// The consecutive inputs that go through each stage together. Each product waits for the one
/// before, so one input at a time would leave the multipliers mostly idle.
const ABREAST: usize = 4;

/// `$body` for each input abreast, as an array; always unrolled, so that it stays in registers.
macro_rules! abreast {
    (|$at:ident| $body:expr) => {
        [
            {
                let $at = 0;
                $body
            },
            {
                let $at = 1;
                $body
            },
            {
                let $at = 2;
                $body
            },
            {
                let $at = 3;
                $body
            },
        ]
    };
}

// After the macro, which it uses.
mod seeds;

/// Summarises the [`WIDTH`] blocks from `position`, counting errors above `limit`. None if the
/// design is too wide for the kernel, or has rising words here.
pub(super) fn summarise(path: &BlockPath<'_>, position: u64, limit: f64) -> Option<[Summary; WIDTH]> {
    let (unit, seeder) = (path.unit, &path.unit.seeder);
    let firsts = std::array::from_fn(|block| Reduced::at(position + (block * LANES) as u64, P));
    let blocks = &Blocks { unit, firsts, cells: firsts.map(|first| unit.cell(first)), limit };
    let flat = seeder.flat_bits() >= LANE_BITS && !seeder.auxiliary;
    let steady = seeder.cell_bits() >= LANE_BITS && blocks.cells.iter().all(|cell| cell.next <= cell.value);
    if !path.narrow_iteration || !(flat || steady && has_narrow_seed(unit)) {
        return None;
    }
    Some(match path.arch {
        #[cfg(target_arch = "x86_64")]
        Arch::V3(avx2) => vectorised!(
            path.arch,
            if flat { blocks.walk::<_, true>(avx2) } else { blocks.walk::<_, false>(avx2) }
        ),
        _ if flat => blocks.walk::<_, true>(Portable),
        _ => blocks.walk::<_, false>(Portable),
    })
}

struct Blocks<'a> {
    unit: &'a Unit,
    /// All in one octave.
    firsts: [Reduced; WIDTH],
    cells: [Cell; WIDTH],
    limit: f64,
}

/// max(a − b, 0).
#[inline(always)]
fn floored_difference<V: Vector>(v: V, a: V::Int, b: V::Int) -> V::Int {
    v.and(v.sub(a, b), v.less(b, a))
}

/// t: X·y² with `w` fraction bits.
#[inline(always)]
pub(super) fn scaled_square<V: Vector>(v: V, x: V::Int, y: V::Int, w: u32) -> V::Int {
    v.shr(v.mul(x, v.shr(v.mul(y, y), w)), P)
}

impl Blocks<'_> {
    fn flat_seeds(&self) -> [u64; WIDTH] {
        let seed = |block: usize| self.unit.seeder.seed(self.cells[block], self.firsts[block]);
        let shared = self.unit.seeder.flat_bits() >= LANE_BITS + WIDTH.ilog2();
        if shared { [seed(0); WIDTH] } else { std::array::from_fn(seed) }
    }

    /// With `FLAT`, each block has one seed.
    #[inline(always)]
    fn walk<V: Vector, const FLAT: bool>(&self, v: V) -> [Summary; WIDTH] {
        let (unit, newton, w) = (self.unit, self.unit.newton, self.unit.newton.working_bits);
        let int = |value: u64| v.ints([value; WIDTH]);
        let float = |value: f64| v.floats([value; WIDTH]);
        let to_float = |value: V::Int| v.reinterpret(v.or(value, int(MAGIC.to_bits())));

        let stride = 1 << u32::from(self.firsts[0].odd);
        let first_seeds = if FLAT { self.flat_seeds() } else { [0; WIDTH] };
        let mut seeds = Seeds::new(v, self);
        let mut x = v.ints(self.firsts.map(|first| first.fixed(P)));

        // The true value, less a whole number, by forward differences of its parabola.
        let (parabolas, half) = (self.firsts.map(true_parabola), (LANES / 2) as f64);
        let whole = v.floats(parabolas.map(|[c0, ..]| MAGIC + c0));
        let mut truth =
            v.floats(parabolas.map(|[c0, c1, c2]| (c0 - (MAGIC + c0 - MAGIC)) - half * (c1 - half * c2)));
        let mut slope = v.floats(parabolas.map(|[_, c1, c2]| c1 - (2.0 * half - 1.0) * c2));
        let bend = v.floats(parabolas.map(|[.., c2]| 2.0 * c2));

        let (mut sum, mut max, mut surely, mut maybe) = (float(0.0), float(0.0), int(0), int(0));
        let (mut least_product, mut most_product) = (float(f64::MAX), float(0.0));
        let (surely_above, maybe_above) = (float(self.limit + DOUBT), float(self.limit - DOUBT));
        let (mut previous, mut falls) = (int(u32::MAX.into()), int(0));
        // The last iteration's shift is merged with the rounding's.
        let pending = if newton.iterations > 0 { w + 1 } else { 0 };
        let (increment, three) = (int(newton.rounding_increment() << pending), int(3 << w));
        let mut first = previous;
        // Below 1.5/sqrt(x), t is below 3 and needs no clamp. That is any sensible seed.
        let may_clamp = !FLAT
            || (0..WIDTH).any(|block| {
                Fixed::new(first_seeds[block] * 2 / 3, w).cmp_rsqrt(unit.x(self.firsts[block])).is_gt()
            });
        for round in 0..LANES / ABREAST {
            let xs = abreast!(|at| v.add(x, int(at * stride)));
            x = v.add(x, int(ABREAST as u64 * stride));
            let mut y = if FLAT { [v.ints(first_seeds); ABREAST] } else { seeds.next(v) };
            if !FLAT {
                for at in 0..ABREAST {
                    let seed = v.fsub(to_float(y[at]), float(MAGIC));
                    let product = v.fmul(v.fmul(seed, seed), v.fsub(to_float(xs[at]), float(MAGIC)));
                    (least_product, most_product) =
                        (v.fmin(least_product, product), v.fmax(most_product, product));
                }
            }
            if newton.iterations > 0 {
                let t = abreast!(|at| scaled_square(v, xs[at], y[at], w));
                let factors = if may_clamp {
                    abreast!(|at| floored_difference(v, three, t[at]))
                } else {
                    abreast!(|at| v.sub(three, t[at]))
                };
                y = abreast!(|at| v.mul(y[at], factors[at]));
                // From here y is at most a hair above the true value, so t stays below 3.
                for _ in 1..newton.iterations {
                    y = abreast!(|at| v.shr(y[at], pending));
                    y = abreast!(|at| v.mul(y[at], v.sub(three, scaled_square(v, xs[at], y[at], w))));
                }
            }
            let mut r = abreast!(|at| v.shr(v.add(y[at], increment), newton.guard_bits + pending));
            if newton.rounding == Rounding::Correct {
                r = abreast!(|at| correct(v, xs[at], r[at]));
            }
            r = abreast!(|at| v.clamp(r[at], int(1 << P), int(2 << P)));
            if round == 0 {
                first = r[0];
            }
            for r in r {
                let error = v.fabs(v.fsub(v.fsub(to_float(r), whole), truth));
                (sum, max) = (v.fadd(sum, error), v.fmax(max, error));
                surely = v.sub(surely, v.fless(surely_above, error));
                maybe = v.sub(maybe, v.fless(maybe_above, error));
                (falls, previous) = (v.or(falls, v.sub(previous, r)), r);
                (truth, slope) = (v.fadd(truth, slope), v.fadd(slope, bend));
            }
        }

        let ([sum, max, least_product, most_product], [surely, maybe, falls, first, last]) = (
            [sum, max, least_product, most_product].map(|a| v.float_lanes(a)),
            [surely, maybe, falls, first, previous].map(|a| v.int_lanes(a)),
        );
        std::array::from_fn(|block| {
            let residual = |lane: u64| {
                Fixed::new(first_seeds[block], w)
                    .residual(Fixed::new(self.firsts[block].fixed(P) + lane * stride, P))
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
        })
    }
}

/// The exact step. The floor of m²·X / 2^(p+4) fits a lane, and is below 2^(2p) just when the
/// midpoint m is below the true value. An r of 0 would end below the clamp, as 1 does.
#[inline(always)]
fn correct<V: Vector>(v: V, x: V::Int, r: V::Int) -> V::Int {
    let int = |value: u64| v.ints([value; WIDTH]);
    let r = v.clamp(r, int(1), int(u32::MAX.into()));
    let mut stepped = v.sub(r, int(1));
    for m in [v.add(v.add(r, r), int(1)), v.sub(v.add(r, r), int(1))] {
        let square = v.mul(m, m);
        let low = v.shr(v.mul(v.and(square, int((16 << P) - 1)), x), P + 4);
        stepped = v.sub(stepped, v.less(v.add(v.mul(v.shr(square, P + 4), x), low), int(1 << (2 * P))));
    }
    stepped
}
