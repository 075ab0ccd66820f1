//! The iteration and rounding on a block of inputs at once.
//!
//! Each stage is a short loop over 64-bit lanes whose products have 32-bit operands, which is what
//! vector units multiply. The compiler vectorises the loops once for each instruction set, and
//! [`Arch`] picks one at run time. A stage whose operands don't fit takes the plain path instead.
//! Arithmetic is written as wrapping, though none wraps, so that checked builds vectorise too.

use pulp::Arch;

use super::Newton;
use crate::design::Rounding;
use crate::unit::Unit;

/// log2 of [`LANES`].
pub(crate) const LANE_BITS: u32 = 8;
/// The inputs in a block: enough to hide the cost of a call, few enough to stay in L1.
pub(crate) const LANES: usize = 1 << LANE_BITS;

pub(crate) type Lanes = [u64; LANES];

/// Runs `$body` compiled for the instruction set `$arch`, but for AVX2 in place of AVX-512, with
/// which the compiler makes slower loops of these.
macro_rules! vectorised {
    ($arch:expr, $body:expr) => {
        $crate::datapath::lanes::dispatch(
            $arch,
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorised;

/// The bound makes the closure a plain `FnOnce`. Any other kind is called through a shim that is
/// not inlined, and so is compiled for the baseline instruction set.
#[inline(always)]
pub(crate) fn dispatch<T>(arch: Arch, kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    let arch = if let Arch::V4(avx512) = arch { Arch::V3(*avx512) } else { arch };
    arch.dispatch(kernel)
}

#[inline(always)]
fn mul32(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

/// max(a − b, 0), for numbers below 2^63.
#[inline(always)]
fn floored_difference(a: u64, b: u64) -> u64 {
    (a.wrapping_sub(b) as i64).max(0) as u64
}

/// A unit's datapath for blocks.
#[derive(Clone, Copy)]
pub(crate) struct BlockPath<'a> {
    pub unit: &'a Unit,
    pub arch: Arch,
    /// Whether X, y, y² and 3 − t all fit 32 bits.
    pub narrow_iteration: bool,
}

impl<'a> BlockPath<'a> {
    pub fn new(unit: &'a Unit, arch: Arch) -> Self {
        let narrow_iteration = unit.newton.working_bits + 2 * unit.seed_integer_bits().max(1) <= 32;
        Self { unit, arch, narrow_iteration }
    }

    /// One iteration.
    pub fn step(&self, x: &Lanes, y: &mut Lanes) {
        self.iterate::<true>(x, y);
    }

    /// Turns seeds into the significands of the results.
    pub fn finish(&self, x: &Lanes, y: &mut Lanes) {
        let newton = self.unit.newton;
        for iteration in 0..newton.iterations {
            // After one iteration y is at most a hair above the true value, so t stays below 3.
            if iteration == 0 { self.iterate::<true>(x, y) } else { self.iterate::<false>(x, y) }
        }
        if newton.rounding == Rounding::Correct {
            x.iter().zip(y).for_each(|(&x, y)| *y = newton.round(x, *y));
        } else {
            vectorised!(self.arch, round(newton, y));
        }
    }

    fn iterate<const CLAMP: bool>(&self, x: &Lanes, y: &mut Lanes) {
        let newton = self.unit.newton;
        if !self.narrow_iteration {
            return x.iter().zip(y).for_each(|(&x, y)| *y = newton.step(x, *y));
        }
        // Shifts by constants are twice as fast on common processors, so `f32` gets its own loops.
        vectorised!(
            self.arch,
            match (newton.fraction_bits, newton.working_bits) {
                (23, 24) => step::<CLAMP>(23, 24, x, y),
                (23, 25) => step::<CLAMP>(23, 25, x, y),
                (23, 26) => step::<CLAMP>(23, 26, x, y),
                (23, 27) => step::<CLAMP>(23, 27, x, y),
                (23, 28) => step::<CLAMP>(23, 28, x, y),
                (23, 29) => step::<CLAMP>(23, 29, x, y),
                (p, w) => step::<CLAMP>(p & 31, w & 31, x, y),
            }
        );
    }
}

#[inline(always)]
fn step<const CLAMP: bool>(p: u32, w: u32, x: &Lanes, y: &mut Lanes) {
    // Several vectors at a time, as each product waits for the one before.
    const AT_ONCE: usize = 16;
    for (x, y) in x.as_chunks::<AT_ONCE>().0.iter().zip(y.as_chunks_mut::<AT_ONCE>().0) {
        for lane in 0..AT_ONCE {
            let t = mul32(x[lane], mul32(y[lane], y[lane]) >> w) >> p;
            let factor = if CLAMP { floored_difference(3 << w, t) } else { (3u64 << w).wrapping_sub(t) };
            y[lane] = mul32(y[lane], factor) >> (w + 1);
        }
    }
}

/// Rounding with no exact step.
#[inline(always)]
fn round(newton: Newton, y: &mut Lanes) {
    let (least, increment) = (1 << newton.fraction_bits, newton.rounding_increment());
    let mut strays = 0;
    for y in y.iter_mut() {
        *y = y.wrapping_add(increment) >> newton.guard_bits;
        strays |= *y ^ least;
    }
    if strays >= least {
        y.iter_mut().for_each(|r| *r = (*r).clamp(least, 2 * least));
    }
}
