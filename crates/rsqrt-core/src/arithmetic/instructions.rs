//! Instruction sets: AVX-512, AVX2, and plain Rust for everything else.

use bytemuck::cast;
use pulp::{Arch, Scalar, Simd};

/// Runs `$body` compiled for the instruction set `$arch`.
macro_rules! vectorised {
    ($arch:expr, $body:expr) => {
        $crate::arithmetic::instructions::dispatch(
            $arch,
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorised;

/// The trait bound makes the closure a plain `FnOnce`. Any other kind is called through a shim that is
/// not inlined, and so is compiled for the baseline instruction set.
#[inline(always)]
pub(crate) fn dispatch<T>(arch: Arch, body: impl FnOnce() -> T) -> T {
    arch.dispatch(body)
}

/// Work that can be compiled for any instruction set.
pub(crate) trait Kernel: Sized {
    type Output;

    /// Does the work with vectors of `N` lanes. An implementation must be `#[inline(always)]`.
    fn run<V: Vector, const N: usize>(self, v: V) -> Self::Output;

    fn run_on(self, arch: Arch) -> Self::Output {
        match arch {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(avx512) => vectorised!(arch, self.run::<_, 8>(avx512)),
            #[cfg(target_arch = "x86_64")]
            Arch::V3(avx2) => vectorised!(arch, self.run::<_, 4>(avx2)),
            _ => self.run::<_, 1>(Scalar),
        }
    }
}

/// The vector operations that [`Simd`] lacks. Lanes never mix, and each operation gives the same bits in all sets.
pub(crate) trait Vector: Simd {
    /// The product of the low 32 bits of each operand.
    fn mul32(self, a: Self::u64s, b: Self::u64s) -> Self::u64s;
    /// Both shifts give zero for 64 places or more.
    fn shl(self, a: Self::u64s, by: u32) -> Self::u64s;
    fn shr(self, a: Self::u64s, by: u32) -> Self::u64s;

    /// Clears the sign. `Simd::abs_f64s` does the same, but a test build doesn't inline it, which slows every proof.
    #[inline(always)]
    fn magnitude(self, a: Self::f64s) -> Self::f64s {
        cast(self.and_u64s(cast(a), self.splat_u64s(u64::MAX >> 1)))
    }
}

macro_rules! vector {
    ($set:ty; $($name:ident($v:pat, $a:ident, $b:ident: $right:ty) => $body:expr;)+) => {
        impl Vector for $set {$(
            #[inline(always)]
            fn $name(self, $a: Self::u64s, $b: $right) -> Self::u64s {
                let $v = self;
                cast($body)
            }
        )+}
    };
}

vector! {
    Scalar;
    mul32(_, a, b: u64) => u64::from(a as u32) * u64::from(b as u32);
    shl(_, a, by: u32) => a.unbounded_shl(by);
    shr(_, a, by: u32) => a.unbounded_shr(by);
}

#[cfg(target_arch = "x86_64")]
vector! {
    pulp::x86::V3;
    mul32(v, a, b: Self::u64s) => v.avx2._mm256_mul_epu32(cast(a), cast(b));
    shl(v, a, by: u32) => v.avx2._mm256_sll_epi64(cast(a), v.sse2._mm_cvtsi32_si128(by as i32));
    shr(v, a, by: u32) => v.avx2._mm256_srl_epi64(cast(a), v.sse2._mm_cvtsi32_si128(by as i32));
}

#[cfg(target_arch = "x86_64")]
vector! {
    pulp::x86::V4;
    mul32(v, a, b: Self::u64s) => v.avx512f._mm512_mul_epu32(cast(a), cast(b));
    shl(v, a, by: u32) => v.avx512f._mm512_sll_epi64(cast(a), v.sse2._mm_cvtsi32_si128(by as i32));
    shr(v, a, by: u32) => v.avx512f._mm512_srl_epi64(cast(a), v.sse2._mm_cvtsi32_si128(by as i32));
}
