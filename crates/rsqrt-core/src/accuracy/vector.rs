//! The vector operations of the accuracy kernels: in AVX-512, in AVX2, and in plain Rust for
//! everything else.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{__m256d, __m256i, __m512d, __m512i, _CMP_LT_OQ};

use crate::exact::{larger, smaller};

macro_rules! operations {
    (
        $set:ident, $lane:ident;
        $($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),+) -> $result:ty {
            $portable:expr, $avx2:expr, $avx512:expr
        })+
    ) => {
        /// An instruction set with `N` lanes. Lanes never mix, and each operation gives the same
        /// bits in all sets.
        pub(super) trait Vector<const N: usize>: Copy {
            type Int: Copy;
            type Float: Copy;
            $($(#[$doc])* fn $name(self, $($argument: $kind),+) -> $result;)+
        }

        impl<const N: usize> Vector<N> for Portable {
            type Int = [u64; N];
            type Float = [f64; N];
            $(
                #[inline(always)]
                fn $name(self, $($argument: $kind),+) -> $result {
                    std::array::from_fn(#[inline(always)] |$lane| $portable)
                }
            )+
        }

        #[cfg(target_arch = "x86_64")]
        const _: () = {
            const N: usize = 4;
            impl Vector<N> for pulp::x86::V3 {
                type Int = __m256i;
                type Float = __m256d;
                $(
                    #[inline(always)]
                    fn $name(self, $($argument: $kind),+) -> $result {
                        let $set = self;
                        $avx2
                    }
                )+
            }
        };

        #[cfg(target_arch = "x86_64")]
        const _: () = {
            const N: usize = 8;
            impl Vector<N> for pulp::x86::V4 {
                type Int = __m512i;
                type Float = __m512d;
                $(
                    #[inline(always)]
                    fn $name(self, $($argument: $kind),+) -> $result {
                        let $set = self;
                        $avx512
                    }
                )+
            }
        };
    };
}

/// Arrays, which the compiler maps to whatever vector unit it can count on.
#[derive(Clone, Copy)]
pub(super) struct Portable;

operations! {
    v, i;
    fn int(a: u64) -> Self::Int {
        { let _ = i; a },
        v.avx._mm256_set1_epi64x(a as i64),
        v.avx512f._mm512_set1_epi64(a as i64)
    }
    fn float(a: f64) -> Self::Float {
        { let _ = i; a },
        v.avx._mm256_set1_pd(a),
        v.avx512f._mm512_set1_pd(a)
    }
    fn ints(a: [u64; N]) -> Self::Int {
        a[i],
        v.avx._mm256_castpd_si256(pulp::cast(a)),
        v.avx512f._mm512_castpd_si512(pulp::cast(a))
    }
    fn floats(a: [f64; N]) -> Self::Float {
        a[i],
        v.avx._mm256_castsi256_pd(pulp::cast(a)),
        v.avx512f._mm512_castsi512_pd(pulp::cast(a))
    }
    fn int_lanes(a: Self::Int) -> [u64; N] {
        a[i],
        pulp::cast(v.avx._mm256_castsi256_pd(a)),
        pulp::cast(v.avx512f._mm512_castsi512_pd(a))
    }
    fn float_lanes(a: Self::Float) -> [f64; N] {
        a[i],
        pulp::cast(v.avx._mm256_castpd_si256(a)),
        pulp::cast(v.avx512f._mm512_castpd_si512(a))
    }

    fn add(a: Self::Int, b: Self::Int) -> Self::Int {
        a[i].wrapping_add(b[i]),
        v.avx2._mm256_add_epi64(a, b),
        v.avx512f._mm512_add_epi64(a, b)
    }
    fn sub(a: Self::Int, b: Self::Int) -> Self::Int {
        a[i].wrapping_sub(b[i]),
        v.avx2._mm256_sub_epi64(a, b),
        v.avx512f._mm512_sub_epi64(a, b)
    }
    fn and(a: Self::Int, b: Self::Int) -> Self::Int {
        a[i] & b[i],
        v.avx2._mm256_and_si256(a, b),
        v.avx512f._mm512_and_si512(a, b)
    }
    fn or(a: Self::Int, b: Self::Int) -> Self::Int {
        a[i] | b[i],
        v.avx2._mm256_or_si256(a, b),
        v.avx512f._mm512_or_si512(a, b)
    }
    /// The product of the low 32 bits of each.
    fn mul(a: Self::Int, b: Self::Int) -> Self::Int {
        u64::from(a[i] as u32) * u64::from(b[i] as u32),
        v.avx2._mm256_mul_epu32(a, b),
        v.avx512f._mm512_mul_epu32(a, b)
    }
    /// Zero for a shift of 64 or more.
    fn shr(a: Self::Int, by: u32) -> Self::Int {
        a[i].unbounded_shr(by),
        v.avx2._mm256_srl_epi64(a, v.sse2._mm_cvtsi32_si128(by as i32)),
        v.avx512f._mm512_srl_epi64(a, v.sse2._mm_cvtsi32_si128(by as i32))
    }
    fn shl(a: Self::Int, by: u32) -> Self::Int {
        a[i].unbounded_shl(by),
        v.avx2._mm256_sll_epi64(a, v.sse2._mm_cvtsi32_si128(by as i32)),
        v.avx512f._mm512_sll_epi64(a, v.sse2._mm_cvtsi32_si128(by as i32))
    }
    /// All ones where a < b as signed numbers, which is −1; else 0.
    fn less(a: Self::Int, b: Self::Int) -> Self::Int {
        u64::from((a[i] as i64) < b[i] as i64).wrapping_neg(),
        v.avx2._mm256_cmpgt_epi64(b, a),
        v.avx512dq._mm512_movm_epi64(v.avx512f._mm512_cmpgt_epi64_mask(b, a))
    }
    /// For numbers below 2^32.
    fn clamp(a: Self::Int, low: Self::Int, high: Self::Int) -> Self::Int {
        a[i].max(low[i]).min(high[i]),
        v.avx2._mm256_min_epu32(v.avx2._mm256_max_epu32(a, low), high),
        v.avx512f._mm512_min_epu32(v.avx512f._mm512_max_epu32(a, low), high)
    }

    fn reinterpret(a: Self::Int) -> Self::Float {
        f64::from_bits(a[i]),
        v.avx._mm256_castsi256_pd(a),
        v.avx512f._mm512_castsi512_pd(a)
    }
    fn fadd(a: Self::Float, b: Self::Float) -> Self::Float {
        a[i] + b[i],
        v.avx._mm256_add_pd(a, b),
        v.avx512f._mm512_add_pd(a, b)
    }
    fn fsub(a: Self::Float, b: Self::Float) -> Self::Float {
        a[i] - b[i],
        v.avx._mm256_sub_pd(a, b),
        v.avx512f._mm512_sub_pd(a, b)
    }
    fn fmul(a: Self::Float, b: Self::Float) -> Self::Float {
        a[i] * b[i],
        v.avx._mm256_mul_pd(a, b),
        v.avx512f._mm512_mul_pd(a, b)
    }
    fn fabs(a: Self::Float) -> Self::Float {
        a[i].abs(),
        v.avx._mm256_andnot_pd(v.avx._mm256_set1_pd(-0.0), a),
        v.avx512f._mm512_abs_pd(a)
    }
    fn fmax(a: Self::Float, b: Self::Float) -> Self::Float {
        larger(a[i], b[i]),
        v.avx._mm256_max_pd(a, b),
        v.avx512f._mm512_max_pd(a, b)
    }
    fn fmin(a: Self::Float, b: Self::Float) -> Self::Float {
        smaller(a[i], b[i]),
        v.avx._mm256_min_pd(a, b),
        v.avx512f._mm512_min_pd(a, b)
    }
    /// All ones where a < b; else 0.
    fn fless(a: Self::Float, b: Self::Float) -> Self::Int {
        u64::from(a[i] < b[i]).wrapping_neg(),
        v.avx._mm256_castpd_si256(v.avx._mm256_cmp_pd::<_CMP_LT_OQ>(a, b)),
        v.avx512dq._mm512_movm_epi64(v.avx512f._mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b))
    }
}
