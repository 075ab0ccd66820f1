//! Measuring the errors of blocks of consecutive inputs, in vector registers.
//!
//! Each vector lane goes through a block of its own. So a lane's previous result belongs to the previous input,
//! and nothing is ever summed across lanes. Every instruction set therefore gives the same bits.
//!
//! Over one block the true value is a parabola to well within [`BLOCK_MARGIN`], so a block needs the function only
//! once. The caller must decide in integers wherever an error is within that margin of a limit.

use bytemuck::cast;

use super::lanes::{LANE_BITS, LANES};
use super::layout::Layout;
use crate::arithmetic::instructions::Vector;
use crate::arithmetic::{ABREAST, Lanes, Number};
use crate::fixed::{lsb, pow2};
use crate::function::{Function, Reduced};

/// The blocks in a group: one for each lane of the widest vector.
const BLOCKS: usize = 8;
/// The inputs in a group, which is what one call measures.
pub(crate) const GROUP: usize = BLOCKS * LANES;
/// With fewer fraction bits, a block is too wide for one parabola, and the function is computed for each input.
pub(crate) const LEAST_PARABOLA_BITS: u32 = 23;
/// In ULP, more than twice the most that the errors of a block are off by. The parabola leaves out a cubic term of at
/// most 2^(22-2p) ULP, and floating point adds about 2^(p-51), for p up to 26.
pub(crate) const BLOCK_MARGIN: f64 = pow2(-22);

/// The true value in ULP over the block that starts at `first`, as the coefficients of its Taylor parabola. The
/// variable is the distance from the block's middle, counted in inputs.
#[inline(always)]
pub(crate) fn block_parabola(function: Function, first: Reduced, p: u32) -> [f64; 3] {
    let middle = Reduced { fraction: first.fraction + LANES as u64 / 2, ..first }.value(p);
    function.taylor_parabola(pow2(p as i32 + 1), middle, lsb(p - u32::from(first.odd)))
}

/// The true value of one input, in ULP.
#[inline(always)]
pub(crate) fn true_value(function: Function, input: Reduced, p: u32) -> f64 {
    function.taylor_parabola(pow2(p as i32 + 1), input.value(p), 0.0)[0]
}

/// The errors of one block. An error is a magnitude in ULP, and is good to half of [`BLOCK_MARGIN`].
#[derive(Clone, Copy, Default)]
pub(crate) struct BlockErrors {
    pub error_sum: f64,
    pub max_error: f64,
    /// `max_error` divided by the true value in the block's middle.
    pub relative_error: f64,
    /// How many errors are above the limit that was asked about. None if one is too close to the limit to tell.
    pub above_limit: Option<u64>,
    /// Whether any result moves from the one before it against the function's direction.
    pub is_out_of_order: bool,
    /// The first and the last result.
    pub ends: (f64, f64),
    /// How far seeds are below and above their true values, divided by the true value in the block's middle.
    pub seed_errors: [f64; 2],
}

pub(crate) type GroupErrors = [BlockErrors; BLOCKS];

/// Has `measure` do the blocks of the group at `position`, `N` at a time. None if `measure` ever gives none.
#[inline(always)]
pub(crate) fn measure_group<V: Vector, const N: usize>(
    v: V,
    layout: &Layout,
    position: u64,
    mut measure: impl FnMut(&Meter<V, N>) -> Option<[BlockErrors; N]>,
) -> Option<GroupErrors> {
    let mut group = GroupErrors::default();
    for (found, start) in group.as_chunks_mut::<N>().0.iter_mut().zip((position..).step_by(N * LANES)) {
        *found = measure(&Meter::new(v, layout, layout.input(start)))?;
    }
    Some(group)
}

/// The true values of `N` consecutive blocks in one octave, ready to be compared with results.
#[derive(Clone, Copy)]
pub(crate) struct Meter<V, const N: usize> {
    pub v: V,
    function: Function,
    p: u32,
    /// The first input of each block.
    pub firsts: [Reduced; N],
    pub parabolas: [[f64; 3]; N],
    /// A whole number of ULP that is subtracted from all values of a block, so that floats keep their low bits.
    pub wholes: [f64; N],
}

impl<V: Vector, const N: usize> Meter<V, N> {
    #[inline(always)]
    fn new(v: V, &Layout { function, fraction_bits: p, .. }: &Layout, first: Reduced) -> Self {
        let firsts = std::array::from_fn(|block| Reduced {
            fraction: first.fraction + (block * LANES) as u64,
            ..first
        });
        let parabolas = firsts.map(|first| block_parabola(function, first, p));
        Self { v, function, p, firsts, parabolas, wholes: parabolas.map(|[c0, ..]| c0.floor()) }
    }

    /// The `seed` of each block, if the layout says that a block has only one.
    #[inline(always)]
    pub fn constant_seeds(&self, layout: &Layout, seed: impl Fn(Reduced) -> u64) -> Option<[u64; N]> {
        match layout.seed_ignores_bits.checked_sub(LANE_BITS)? >= N.ilog2() {
            true => Some([seed(self.firsts[0]); N]),
            false => Some(self.firsts.map(seed)),
        }
    }

    /// An operand that is constant over each block. The compiler must not see that it is constant. If it did, it would
    /// forget that the operand has 32 bits, and use three multiplications for each product.
    #[inline(always)]
    pub fn opaque(&self, lanes: &[u64; N]) -> Lanes<V> {
        Lanes(self.v, [cast(*std::hint::black_box(lanes)); ABREAST])
    }

    /// Converts `numbers`, which have `bits` bits below an ULP, to floats in ULP, and subtracts the `wholes`.
    #[inline(always)]
    pub fn in_ulp(&self, numbers: Lanes<V>, bits: u32) -> [V::f64s; ABREAST] {
        // This float has the same last place as the numbers, so an OR of the bits adds them to it.
        let magic = pow2(52 - bits as i32);
        let offset = self.v.add_f64s(self.v.splat_f64s(magic), cast(self.wholes));
        let floats = numbers
            .map(|v, a, _| cast(v.sub_f64s(cast(v.or_u64s(a, v.splat_u64s(magic.to_bits()))), offset)));
        floats.1.map(cast)
    }

    /// Measures the blocks, and counts their errors above `limit`.
    ///
    /// `steps` takes the mantissas of a few inputs of each block. It gives their seeds and their results in ULP, less
    /// the `wholes` and plus `bias`. With `flat`, each block has one seed. Only if it is `CAREFUL` does the
    /// meter look for results that are out of order, and for errors that are too close to the limit to tell.
    #[inline(always)]
    pub fn run<const CAREFUL: bool>(
        &self,
        flat: bool,
        bias: f64,
        limit: f64,
        mut steps: impl FnMut(Lanes<V>) -> [[V::f64s; ABREAST]; 2],
    ) -> [BlockErrors; N] {
        let (Self { v, function, p, firsts, parabolas, wholes }, half) = (*self, (LANES / 2) as f64);
        let floats = |each: &dyn Fn([f64; 3]) -> f64| cast::<_, V::f64s>(parabolas.map(each));
        // The parabola is evaluated by forward differences.
        let mut truth = floats(&|[c0, c1, c2]| bias + ((c0 - c0.floor()) - half * (c1 - half * c2)));
        let (mut slope, second_difference) =
            (floats(&|[_, c1, c2]| c1 - (2.0 * half - 1.0) * c2), floats(&|[.., c2]| 2.0 * c2));
        let mut mantissas = Lanes::of(v, |at| firsts.map(|first| (1 << p) + first.fraction + at as u64));

        let (zero, margin) = (v.splat_f64s(0.0), if CAREFUL { BLOCK_MARGIN } else { 0.0 });
        let (mut sum, mut max, mut reversal, mut counts) = (zero, zero, zero, [v.splat_u64s(0); 2]);
        let (mut least_seed, mut most_seed) = (v.splat_f64s(f64::MAX), v.splat_f64s(f64::MIN));
        // A reversal is a move against the function's direction.
        let against = if function.is_falling() { 1.0 } else { -1.0 };
        let (mut first, mut previous, against) =
            (zero, v.splat_f64s(against * f64::MAX), v.splat_f64s(against));
        for round in 0..LANES / ABREAST {
            let [seeds, results] = steps(mantissas);
            let mut truths = [truth; ABREAST];
            for value in &mut truths {
                (*value, truth, slope) =
                    (truth, v.add_f64s(truth, slope), v.add_f64s(slope, second_difference));
            }
            if CAREFUL && p < LEAST_PARABOLA_BITS {
                let value =
                    |m: u64| true_value(function, Reduced { fraction: m - (1 << p), ..firsts[0] }, p) + bias;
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
                let error = v.magnitude(v.sub_f64s(result, truth));
                (sum, max) = (v.add_f64s(sum, error), v.max_f64s(max, error));
                for (count, limit) in counts.iter_mut().zip([limit + margin, limit - margin]) {
                    let is_above = v.less_than_f64s(v.splat_f64s(limit), error);
                    *count = v.select_u64s(is_above, v.add_u64s(*count, v.splat_u64s(1)), *count);
                }
                let moved = v.mul_f64s(v.sub_f64s(result, previous), against);
                (reversal, previous) = (v.max_f64s(reversal, moved), result);
            }
        }

        let [sum, max, reversal, least_seed, most_seed, first, last]: [[f64; N]; 7] =
            [sum, max, reversal, least_seed, most_seed, first, previous].map(cast);
        let [surely, maybe]: [[u64; N]; 2] = counts.map(cast);
        std::array::from_fn(|block| {
            let result = |value: f64| value - bias + wholes[block];
            BlockErrors {
                error_sum: sum[block],
                max_error: max[block],
                relative_error: max[block] / parabolas[block][0],
                above_limit: (!CAREFUL || surely[block] == maybe[block]).then_some(surely[block]),
                is_out_of_order: CAREFUL && reversal[block] > 0.0,
                ends: (result(first[block]), result(last[block])),
                seed_errors: [-least_seed[block], most_seed[block]].map(|error| error / parabolas[block][0]),
            }
        })
    }
}
