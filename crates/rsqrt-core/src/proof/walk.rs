//! Measuring blocks of consecutive inputs in vector registers. Each lane walks its own block, so a
//! lane's previous result is its input's predecessor, and nothing is ever summed across lanes.
//!
//! Over so short a stretch the true value is a parabola to within [`DOUBT`], so a block takes one square
//! root. Whatever lies that close to a decision is left to the caller to settle in integers.

use bytemuck::cast;

use crate::arithmetic::instructions::Vector;
use crate::arithmetic::{ABREAST, Lanes, Number};
use crate::fixed::{lsb, pow2};
use crate::function::{Reduced, taylor_parabola};
use crate::model::{LANE_BITS, LANES, Model};

/// With fewer fraction bits a block bends too much, and each input takes a root of its own.
pub(crate) const LEAST_PARABOLA_BITS: u32 = 23;
/// In ULP, more than twice the most that a block's errors are off by. The cubic term is at most
/// (5/16)·2^(22−2p) ULP, and the roundings add about 2^(p−51), for p up to 26.
pub(crate) const DOUBT: f64 = pow2(-23);

/// The true value in ULP over the block that starts at `first`: the coefficients of its Taylor parabola
/// in the distance, in inputs, from the block's middle.
#[inline(always)]
pub(crate) fn parabola(first: Reduced, p: u32) -> [f64; 3] {
    let middle = Reduced { fraction: first.fraction + LANES as u64 / 2, ..first }.value(p);
    taylor_parabola(pow2(p as i32 + 1), middle, lsb(p - u32::from(first.odd)))
}

/// In ULP, by a root of its own.
#[inline(always)]
pub(crate) fn true_value(input: Reduced, p: u32) -> f64 {
    taylor_parabola(pow2(p as i32 + 1), input.value(p), 0.0)[0]
}

/// What the results of one block come to. Errors are magnitudes in ULP, each good to [`DOUBT`]/2.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    pub error_sum: f64,
    pub max_error: f64,
    /// `max_error` over the true value in the block's middle.
    pub relative_error: f64,
    /// How many errors are above the limit that was asked about, unless one is too close to tell.
    pub above_limit: Option<u64>,
    /// Whether any result is above the one before it.
    pub rises: bool,
    /// The first and the last result.
    pub ends: (f64, f64),
    /// How far seeds are below and above their true values, over the true value in the block's middle.
    pub seed_errors: [f64; 2],
}

/// `N` blocks in one octave.
#[derive(Clone, Copy)]
pub(super) struct Walk<V, const N: usize> {
    pub v: V,
    pub p: u32,
    pub firsts: [Reduced; N],
    pub parabolas: [[f64; 3]; N],
    /// The whole number of ULP that is taken off the values of each block.
    pub wholes: [f64; N],
}

impl<V: Vector, const N: usize> Walk<V, N> {
    #[inline(always)]
    pub fn new(v: V, first: Reduced, p: u32) -> Self {
        let firsts = std::array::from_fn(|block| Reduced {
            fraction: first.fraction + (block * LANES) as u64,
            ..first
        });
        let parabolas = firsts.map(|first| parabola(first, p));
        Self { v, p, firsts, parabolas, wholes: parabolas.map(|[c0, ..]| c0.floor()) }
    }

    /// The seed of each block, where it has only one.
    #[inline(always)]
    pub fn seeds(&self, model: &Model) -> [u64; N] {
        let is_shared = model.datapath.shared_bits() >= LANE_BITS + N.ilog2();
        if is_shared { [model.seed(self.firsts[0]); N] } else { self.firsts.map(|first| model.seed(first)) }
    }

    /// An operand that each block has for all its inputs. The compiler must not see that it is constant,
    /// or it forgets that it is short and makes each product three.
    #[inline(always)]
    pub fn opaque(&self, lanes: &[u64; N]) -> Lanes<V> {
        Lanes(self.v, [cast(*std::hint::black_box(lanes)); ABREAST])
    }

    /// `numbers`, which have `bits` bits below an ULP, as floats less the `wholes`.
    #[inline(always)]
    pub fn in_ulp(&self, numbers: Lanes<V>, bits: u32) -> [V::f64s; ABREAST] {
        // The last place of this float is that of the numbers.
        let magic = pow2(52 - bits as i32);
        let offset = self.v.add_f64s(self.v.splat_f64s(magic), cast(self.wholes));
        let floats = numbers
            .map(|v, a, _| cast(v.sub_f64s(cast(v.or_u64s(a, v.splat_u64s(magic.to_bits()))), offset)));
        floats.1.map(cast)
    }

    /// Counts errors above `limit`. From the mantissas of each few inputs, `steps` gives their seeds and
    /// their results, in ULP, less the `wholes` and plus `bias`. With `flat` each block has one seed.
    /// Without `WARY` it doesn't look for rises, or for errors that are within doubt of the limit.
    #[inline(always)]
    pub fn run<const WARY: bool>(
        &self,
        flat: bool,
        bias: f64,
        limit: f64,
        mut steps: impl FnMut(Lanes<V>) -> [[V::f64s; ABREAST]; 2],
    ) -> [Summary; N] {
        let (Self { v, p, firsts, parabolas, wholes }, half) = (*self, (LANES / 2) as f64);
        let floats = |each: &dyn Fn([f64; 3]) -> f64| cast::<_, V::f64s>(parabolas.map(each));
        // The true values go by forward differences.
        let mut truth = floats(&|[c0, c1, c2]| bias + ((c0 - c0.floor()) - half * (c1 - half * c2)));
        let (mut slope, bend) =
            (floats(&|[_, c1, c2]| c1 - (2.0 * half - 1.0) * c2), floats(&|[.., c2]| 2.0 * c2));
        let mut mantissas = Lanes::of(v, |at| firsts.map(|first| (1 << p) + first.fraction + at as u64));

        let (zero, doubt) = (v.splat_f64s(0.0), if WARY { DOUBT } else { 0.0 });
        let (mut sum, mut max, mut rise, mut counts) = (zero, zero, zero, [v.splat_u64s(0); 2]);
        let (mut least_seed, mut most_seed) = (v.splat_f64s(f64::MAX), v.splat_f64s(f64::MIN));
        let (mut first, mut previous) = (zero, v.splat_f64s(f64::MAX));
        for round in 0..LANES / ABREAST {
            let [seeds, results] = steps(mantissas);
            let mut truths = [truth; ABREAST];
            for value in &mut truths {
                (*value, truth, slope) = (truth, v.add_f64s(truth, slope), v.add_f64s(slope, bend));
            }
            if WARY && p < LEAST_PARABOLA_BITS {
                let value = |m: u64| true_value(Reduced { fraction: m - (1 << p), ..firsts[0] }, p) + bias;
                truths =
                    mantissas.1.map(|m| v.sub_f64s(cast(cast::<_, [u64; N]>(m).map(value)), cast(wholes)));
            }
            mantissas = mantissas + mantissas.constant(ABREAST as i128);
            if !flat || round == 0 || round == LANES / ABREAST - 1 {
                for (seed, truth) in seeds.into_iter().zip(truths) {
                    let error = v.sub_f64s(seed, truth);
                    (least_seed, most_seed) = (v.min_f64s(least_seed, error), v.max_f64s(most_seed, error));
                }
                first = if round == 0 { results[0] } else { first };
            }
            for (result, truth) in results.into_iter().zip(truths) {
                let error = v.abs_f64s(v.sub_f64s(result, truth));
                (sum, max) = (v.add_f64s(sum, error), v.max_f64s(max, error));
                for (count, limit) in counts.iter_mut().zip([limit + doubt, limit - doubt]) {
                    let is_above = v.less_than_f64s(v.splat_f64s(limit), error);
                    *count = v.select_u64s(is_above, v.add_u64s(*count, v.splat_u64s(1)), *count);
                }
                (rise, previous) = (v.max_f64s(rise, v.sub_f64s(result, previous)), result);
            }
        }

        let [sum, max, rise, least_seed, most_seed, first, last]: [[f64; N]; 7] =
            [sum, max, rise, least_seed, most_seed, first, previous].map(cast);
        let [surely, maybe]: [[u64; N]; 2] = counts.map(cast);
        std::array::from_fn(|block| {
            let result = |value: f64| value - bias + wholes[block];
            Summary {
                error_sum: sum[block],
                max_error: max[block],
                relative_error: max[block] / parabolas[block][0],
                above_limit: (!WARY || surely[block] == maybe[block]).then_some(surely[block]),
                rises: WARY && rise[block] > 0.0,
                ends: (result(first[block]), result(last[block])),
                seed_errors: [-least_seed[block], most_seed[block]].map(|error| error / parabolas[block][0]),
            }
        })
    }
}
