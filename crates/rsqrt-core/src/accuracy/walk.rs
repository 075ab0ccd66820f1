//! What the two vector kernels share. Each lane walks its own block of consecutive inputs, so a
//! lane's previous result is its input's predecessor, and nothing is ever summed across lanes.
//! A group has the same blocks whatever the width of the vectors, and so the same outcome.

use pulp::Arch;

use super::block::P;
use super::vector::{Portable, Vector};
use crate::datapath::lanes::LANES;
use crate::format::Reduced;

/// The blocks in a group: the lanes of the widest vector.
pub(super) const BLOCKS: usize = 8;
/// The inputs in a group.
pub(super) const GROUP: usize = BLOCKS * LANES;

/// `$body` for each of `ABREAST` consecutive inputs, as an array of vectors of the set `$v`. Each
/// product waits for the one before, so one input at a time would leave the multipliers mostly idle.
macro_rules! abreast {
    ($v:ident, |$at:ident| $body:expr) => {{
        let mut values = [$v.int(0); ABREAST];
        for ($at, value) in values.iter_mut().enumerate() {
            *value = $body;
        }
        values
    }};
}
pub(super) use abreast;

/// A kernel.
pub(super) trait Walk {
    /// What it finds in one block.
    type Found: Copy + Default;

    /// Walks the blocks that start at `firsts`, all in one octave, unless it can't serve one of them.
    fn walk<V: Vector<N>, const N: usize>(&self, v: V, firsts: [Reduced; N]) -> Option<[Self::Found; N]>;

    /// Walks the group at `position`, unless it can't serve one of its blocks.
    fn walk_group(&self, arch: Arch, position: u64) -> Option<[Self::Found; BLOCKS]> {
        match arch {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(avx512) => avx512.vectorize(once(
                #[inline(always)]
                || in_vectors::<_, _, 8>(self, avx512, position),
            )),
            #[cfg(target_arch = "x86_64")]
            Arch::V3(avx2) => avx2.vectorize(once(
                #[inline(always)]
                || in_vectors::<_, _, 4>(self, avx2, position),
            )),
            _ => in_vectors::<_, _, 4>(self, Portable, position),
        }
    }
}

/// Makes a closure a plain `FnOnce`, for the reason that [`dispatch`](crate::datapath::lanes::dispatch) gives.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn once<T, F: FnOnce() -> T>(kernel: F) -> F {
    kernel
}

#[inline(always)]
fn in_vectors<W: Walk + ?Sized, V: Vector<N>, const N: usize>(
    kernel: &W,
    v: V,
    position: u64,
) -> Option<[W::Found; BLOCKS]> {
    let mut group = [W::Found::default(); BLOCKS];
    for (found, start) in group.as_chunks_mut().0.iter_mut().zip((position..).step_by(N * LANES)) {
        *found =
            kernel.walk(v, std::array::from_fn(|block| Reduced::at(start + (block * LANES) as u64, P)))?;
    }
    Some(group)
}

/// The true value for one input after another, by forward differences of each block's parabola.
pub(super) struct Truth<V: Vector<N>, const N: usize> {
    /// The whole number of ULP that is taken off the values of each block.
    pub wholes: [u64; N],
    value: V::Float,
    slope: V::Float,
    bend: V::Float,
}

impl<V: Vector<N>, const N: usize> Truth<V, N> {
    /// From the [`true_parabola`](super::block::true_parabola) of each block. `bias` is added to
    /// every value.
    #[inline(always)]
    pub fn new(v: V, parabolas: [[f64; 3]; N], bias: f64) -> Self {
        let half = (LANES / 2) as f64;
        let start = |[c0, c1, c2]: [f64; 3]| (c0 - c0 as u64 as f64) - half * (c1 - half * c2);
        Self {
            wholes: parabolas.map(|[c0, ..]| c0 as u64),
            value: v.floats(parabolas.map(|parabola| bias + start(parabola))),
            slope: v.floats(parabolas.map(|[_, c1, c2]| c1 - (2.0 * half - 1.0) * c2)),
            bend: v.floats(parabolas.map(|[.., c2]| 2.0 * c2)),
        }
    }

    #[inline(always)]
    pub fn next(&mut self, v: V) -> V::Float {
        let value = self.value;
        (self.value, self.slope) = (v.fadd(value, self.slope), v.fadd(self.slope, self.bend));
        value
    }
}

/// t: X·y² with `w` fraction bits.
#[inline(always)]
pub(super) fn scaled_square<V: Vector<N>, const N: usize>(v: V, x: V::Int, y: V::Int, w: u32) -> V::Int {
    v.shr(v.mul(x, v.shr(v.mul(y, y), w)), P)
}
