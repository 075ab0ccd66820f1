//! The errors of a block of consecutive `f32` inputs, a stage at a time, for any design.
//!
//! Over so short a stretch 1/sqrt(x) is a parabola to within [`DOUBT`], so a block takes one square
//! root. Whatever lies that close to a decision is left to the caller to settle in integers. Sums
//! have a fixed order and nothing is fused, so every instruction set gives the same bits.

use crate::datapath::lanes::{BlockPath, LANE_BITS, LANES, Lanes, vectorised};
use crate::design::Format;
use crate::exact::{Fixed, larger, lsb, pow2, smaller};
use crate::format::Reduced;

pub(super) const P: u32 = Format::F32.fraction_bits();
/// In ULP, more than twice the most that a block's errors are off by: the cubic term is at most
/// (5/16)·2^−48, or 2^−25.6 ULP, and the roundings add less than 2^−26.
pub(super) const DOUBT: f64 = pow2(-23);
/// Independent running totals, enough to keep the adders busy.
const STREAMS: usize = 16;

/// Each lane's distance from the middle of the block.
static DISTANCES: [f64; LANES] = {
    let mut distances = [0.0; LANES];
    let mut lane = 0;
    while lane < LANES {
        distances[lane] = lane as f64 - (LANES / 2) as f64;
        lane += 1;
    }
    distances
};

/// A number below 2^52 as a float, by a route that has vector instructions everywhere.
#[inline(always)]
fn to_f64(value: u64) -> f64 {
    f64::from_bits(value | pow2(52).to_bits()) - pow2(52)
}

/// Folds `values` in [`STREAMS`] streams, then folds the streams in pairs.
#[inline(always)]
fn reduce(values: &[f64; LANES], term: impl Fn(f64) -> f64, join: impl Fn(f64, f64) -> f64) -> f64 {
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

/// 1/sqrt(x) in ULP over the block that starts at `first`: the coefficients of its Taylor parabola
/// in the distance, in inputs, from the block's middle.
#[inline(always)]
pub(super) fn true_parabola(first: Reduced) -> [f64; 3] {
    let middle = Reduced { fraction: first.fraction + LANES as u64 / 2, ..first }.value(P);
    let step = lsb(P - u32::from(first.odd)) / middle;
    let value = pow2(P as i32 + 1) / middle.sqrt();
    [value, -0.5 * value * step, 0.375 * value * step * step]
}

/// What the results of one block come to. Errors are magnitudes in ULP, each good to [`DOUBT`]/2.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub error_sum: f64,
    pub max_error: f64,
    /// How many errors are above the limit that was asked about, unless one is too close to tell.
    pub above_limit: Option<u64>,
    /// Whether any result is above the one before it.
    pub rises: bool,
    /// The first and the last result.
    pub ends: (u64, u64),
    /// The least and the greatest seed²·x − 1.
    pub seed_residuals: (f64, f64),
}

/// The working memory for one block after another.
#[repr(C, align(64))]
pub(super) struct Block<'a> {
    x: Lanes,
    /// Seeds, then iterates, then significands.
    pub y: Lanes,
    /// What [`measure`](Self::measure) found, in ULP.
    pub errors: [f64; LANES],
    path: BlockPath<'a>,
    first: Reduced,
    one_seed: bool,
}

impl<'a> Block<'a> {
    pub fn new(path: BlockPath<'a>) -> Self {
        Self {
            x: [0; LANES],
            y: [0; LANES],
            errors: [0.0; LANES],
            path,
            first: Reduced::default(),
            one_seed: false,
        }
    }

    /// Moves to the block at `position`, and computes its seeds.
    pub fn start(&mut self, position: u64) {
        self.first = Reduced::at(position, P);
        let (unit, first) = (self.path.unit, self.first);
        for (x, lane) in self.x.iter_mut().zip(0..) {
            *x = first.fixed(P) + (lane << u32::from(first.odd));
        }
        self.one_seed = unit.seeder.flat_bits() >= LANE_BITS && !unit.seeder.auxiliary;
        if self.one_seed {
            self.y.fill(unit.seed(first));
        } else {
            for (y, fraction) in self.y.iter_mut().zip(first.fraction..) {
                *y = unit.seed(Reduced { fraction, ..first });
            }
        }
    }

    /// Takes the block at `position` through the whole datapath.
    pub fn summarise(&mut self, position: u64, limit: f64) -> Summary {
        self.start(position);
        let seed_residuals = self.seed_residuals();
        self.finish_and_measure();
        let (error_sum, max_error) = self.error_sum_and_max();
        let rises = !self.y.is_sorted_by(|y, next| y >= next);
        Summary {
            error_sum,
            max_error,
            above_limit: self.count_above(limit),
            rises,
            ends: (self.y[0], self.y[LANES - 1]),
            seed_residuals,
        }
    }

    pub fn input(&self, lane: usize) -> Reduced {
        Reduced { fraction: self.first.fraction + lane as u64, ..self.first }
    }

    /// The least and the greatest seed²·x − 1. Call it before the seeds are iterated.
    pub fn seed_residuals(&mut self) -> (f64, f64) {
        let w = self.path.unit.newton.working_bits;
        if self.one_seed {
            let at = |lane: usize| Fixed::new(self.y[0], w).residual(Fixed::new(self.x[lane], P));
            return (at(0), at(LANES - 1));
        }
        let Self { x, y, errors: products, .. } = self;
        let (least, most) = vectorised!(self.path.arch, {
            square_times(x, y, products);
            (reduce(products, |v| v, smaller), reduce(products, |v| v, larger))
        });
        (least * lsb(2 * w + P) - 1.0, most * lsb(2 * w + P) - 1.0)
    }

    pub fn step(&mut self) {
        self.path.step(&self.x, &mut self.y);
    }

    /// Takes the seeds to results, and measures those.
    pub fn finish_and_measure(&mut self) {
        self.path.finish(&self.x, &mut self.y);
        self.measure(P + 1);
    }

    /// Sets `errors` to y − 1/sqrt(x), for `y` with `bits` fraction bits.
    pub fn measure(&mut self, bits: u32) {
        let taylor = true_parabola(self.first);
        let Self { y, errors, .. } = self;
        vectorised!(self.path.arch, subtract_parabola(y, bits, taylor, errors));
    }

    /// The least and the greatest error.
    pub fn error_range(&self) -> (f64, f64) {
        let errors = &self.errors;
        vectorised!(self.path.arch, (reduce(errors, |v| v, smaller), reduce(errors, |v| v, larger)))
    }

    /// The sum and the greatest of the errors' magnitudes.
    pub fn error_sum_and_max(&self) -> (f64, f64) {
        let errors = &self.errors;
        vectorised!(
            self.path.arch,
            (reduce(errors, f64::abs, |a, b| a + b), reduce(errors, f64::abs, larger))
        )
    }

    /// How many errors are larger than `limit`, or none if one is too close to tell.
    pub fn count_above(&self, limit: f64) -> Option<u64> {
        let errors = &self.errors;
        let (surely, maybe) = vectorised!(self.path.arch, {
            errors.iter().fold((0u64, 0u64), |(surely, maybe), error| {
                (
                    surely.wrapping_add(u64::from(error.abs() > limit + DOUBT)),
                    maybe.wrapping_add(u64::from(error.abs() > limit - DOUBT)),
                )
            })
        });
        (surely == maybe).then_some(surely)
    }
}

#[inline(always)]
fn square_times(x: &Lanes, y: &Lanes, products: &mut [f64; LANES]) {
    for lane in 0..LANES {
        products[lane] = to_f64(y[lane]) * to_f64(y[lane]) * to_f64(x[lane]);
    }
}

#[inline(always)]
fn subtract_parabola(y: &Lanes, bits: u32, [c0, c1, c2]: [f64; 3], errors: &mut [f64; LANES]) {
    // With this exponent, a float's last place is the weight of y's in ULP.
    let magic = pow2(52 + (P + 1) as i32 - bits as i32);
    for lane in 0..LANES {
        let distance = DISTANCES[lane];
        errors[lane] =
            (f64::from_bits(y[lane] | magic.to_bits()) - magic) - (c0 + distance * (c1 + distance * c2));
    }
}
