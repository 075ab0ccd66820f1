//! The vector operations of the accuracy kernel: in AVX2, and in plain Rust for everything else.

use crate::exact::{larger, smaller};

/// The lanes of a vector.
pub(super) const WIDTH: usize = 4;

macro_rules! operations {
    (
        $avx2:ident, $lane:ident;
        $($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),+) -> $result:ty { $portable:expr, $x86:expr })+
    ) => {
        /// An instruction set. Lanes never mix, and each operation gives the same bits in all sets.
        pub(super) trait Vector: Copy {
            type Int: Copy;
            type Float: Copy;
            $($(#[$doc])* fn $name(self, $($argument: $kind),+) -> $result;)+
        }

        /// Arrays, which the compiler maps to whatever vector unit it can count on.
        #[derive(Clone, Copy)]
        pub(super) struct Portable;

        impl Vector for Portable {
            type Int = [u64; WIDTH];
            type Float = [f64; WIDTH];
            $(
                #[inline(always)]
                fn $name(self, $($argument: $kind),+) -> $result {
                    std::array::from_fn(#[inline(always)] |$lane| $portable)
                }
            )+
        }

        #[cfg(target_arch = "x86_64")]
        impl Vector for pulp::x86::V3 {
            type Int = std::arch::x86_64::__m256i;
            type Float = std::arch::x86_64::__m256d;
            $(
                #[inline(always)]
                fn $name(self, $($argument: $kind),+) -> $result {
                    let $avx2 = self;
                    $x86
                }
            )+
        }
    };
}

operations! {
    v, i;
    fn ints(a: [u64; WIDTH]) -> Self::Int { a[i], v.avx._mm256_set_epi64x(a[3] as i64, a[2] as i64, a[1] as i64, a[0] as i64) }
    fn floats(a: [f64; WIDTH]) -> Self::Float { a[i], v.avx._mm256_set_pd(a[3], a[2], a[1], a[0]) }
    fn int_lanes(a: Self::Int) -> [u64; WIDTH] { a[i], pulp::cast(v.avx._mm256_castsi256_pd(a)) }
    fn float_lanes(a: Self::Float) -> [f64; WIDTH] { a[i], pulp::cast(v.avx._mm256_castpd_si256(a)) }

    fn add(a: Self::Int, b: Self::Int) -> Self::Int { a[i].wrapping_add(b[i]), v.avx2._mm256_add_epi64(a, b) }
    fn sub(a: Self::Int, b: Self::Int) -> Self::Int { a[i].wrapping_sub(b[i]), v.avx2._mm256_sub_epi64(a, b) }
    fn and(a: Self::Int, b: Self::Int) -> Self::Int { a[i] & b[i], v.avx2._mm256_and_si256(a, b) }
    fn or(a: Self::Int, b: Self::Int) -> Self::Int { a[i] | b[i], v.avx2._mm256_or_si256(a, b) }
    /// The product of the low 32 bits of each.
    fn mul(a: Self::Int, b: Self::Int) -> Self::Int { u64::from(a[i] as u32) * u64::from(b[i] as u32), v.avx2._mm256_mul_epu32(a, b) }
    /// Zero for a shift of 64 or more.
    fn shr(a: Self::Int, by: u32) -> Self::Int { a[i].unbounded_shr(by), v.avx2._mm256_srl_epi64(a, v.sse2._mm_cvtsi32_si128(by as i32)) }
    fn shl(a: Self::Int, by: u32) -> Self::Int { a[i].unbounded_shl(by), v.avx2._mm256_sll_epi64(a, v.sse2._mm_cvtsi32_si128(by as i32)) }
    /// All ones where a < b as signed numbers, which is −1; else 0.
    fn less(a: Self::Int, b: Self::Int) -> Self::Int { u64::from((a[i] as i64) < b[i] as i64).wrapping_neg(), v.avx2._mm256_cmpgt_epi64(b, a) }
    /// For numbers below 2^32.
    fn clamp(a: Self::Int, low: Self::Int, high: Self::Int) -> Self::Int {
        a[i].max(low[i]).min(high[i]),
        v.avx2._mm256_min_epu32(v.avx2._mm256_max_epu32(a, low), high)
    }

    fn reinterpret(a: Self::Int) -> Self::Float { f64::from_bits(a[i]), v.avx._mm256_castsi256_pd(a) }
    fn fadd(a: Self::Float, b: Self::Float) -> Self::Float { a[i] + b[i], v.avx._mm256_add_pd(a, b) }
    fn fsub(a: Self::Float, b: Self::Float) -> Self::Float { a[i] - b[i], v.avx._mm256_sub_pd(a, b) }
    fn fmul(a: Self::Float, b: Self::Float) -> Self::Float { a[i] * b[i], v.avx._mm256_mul_pd(a, b) }
    fn fabs(a: Self::Float) -> Self::Float { a[i].abs(), v.avx._mm256_andnot_pd(v.avx._mm256_set1_pd(-0.0), a) }
    fn fmax(a: Self::Float, b: Self::Float) -> Self::Float { larger(a[i], b[i]), v.avx._mm256_max_pd(a, b) }
    fn fmin(a: Self::Float, b: Self::Float) -> Self::Float { smaller(a[i], b[i]), v.avx._mm256_min_pd(a, b) }
    /// All ones where a < b; else 0.
    fn fless(a: Self::Float, b: Self::Float) -> Self::Int {
        u64::from(a[i] < b[i]).wrapping_neg(),
        v.avx._mm256_castpd_si256(v.avx._mm256_cmp_pd::<{ std::arch::x86_64::_CMP_LT_OQ }>(a, b))
    }
}
