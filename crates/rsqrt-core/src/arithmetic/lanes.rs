//! Numbers in vector registers.
//!
//! A lane is narrow, so only the operations that [`fits_lanes`] allows may run on these numbers.

use bytemuck::cast;

use super::instructions::Vector;
use super::number::{Number, operators, product_by_selection};
use super::operation::Operation;
use super::ranges::Span;
use super::rows::TruncatedRows;

/// Whether lanes compute `operation` exactly. The last of `spans` is its range. A lane has 64 bits, a
/// product takes operands below 2^32, and a shift to the right takes no negative number.
pub(crate) fn fits_lanes(operation: &Operation, spans: &[Span]) -> bool {
    let within =
        |at: usize, least: i64, most: i64| spans[at].min >= least.into() && spans[at].max <= most.into();
    within(spans.len() - 1, i64::MIN, i64::MAX)
        && match *operation {
            Operation::Multiply(a, b) => within(a, 0, u32::MAX.into()) && within(b, 0, u32::MAX.into()),
            Operation::Shift(a, ..0) => within(a, 0, i64::MAX),
            _ => true,
        }
}

/// The vectors that are computed side by side. Each product waits for the one before it, so with one vector the
/// processor's multipliers would often be idle.
pub(crate) const ABREAST: usize = 4;

/// [`ABREAST`] vectors of an instruction set.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<V: Vector>(pub V, pub [V::u64s; ABREAST]);

impl<V: Vector> Lanes<V> {
    /// Builds the vectors. `lanes` gives the lanes of the vector at each position.
    #[inline(always)]
    pub fn of<const N: usize>(v: V, lanes: impl Fn(usize) -> [u64; N]) -> Self {
        Self(v, [cast(lanes(0)), cast(lanes(1)), cast(lanes(2)), cast(lanes(3))])
    }

    /// Replaces each vector. `each` gets the vector and its position.
    #[inline(always)]
    pub fn map(mut self, each: impl Fn(V, V::u64s, usize) -> V::u64s) -> Self {
        for at in 0..ABREAST {
            self.1[at] = each(self.0, self.1[at], at);
        }
        self
    }
}

operators! {
    [V: Vector] Lanes<V>, |a, b|
    a.map(|v, a, at| v.add_u64s(a, b.1[at])),
    a.map(|v, a, at| v.sub_u64s(a, b.1[at])),
    a.map(|v, a, _| v.shl(a, b)),
    a.map(|v, a, _| v.shr(a, b))
}

impl<V: Vector> Number for Lanes<V> {
    #[inline(always)]
    fn constant(self, value: i128) -> Self {
        Self(self.0, [self.0.splat_u64s(value as u64); ABREAST])
    }

    #[inline(always)]
    fn times(self, other: Self, _: &'static str) -> Self {
        self.map(|v, a, at| v.mul32(a, other.1[at]))
    }

    #[inline(always)]
    fn times_truncated(self, offset: Self, rows: TruncatedRows, _: &'static str) -> Self {
        product_by_selection(rows, self, offset)
    }

    #[inline(always)]
    fn low(self, bits: u32) -> Self {
        self.map(|v, a, _| v.and_u64s(a, v.splat_u64s((1 << bits) - 1)))
    }

    #[inline(always)]
    fn limited(self, least: i128, most: Option<i128>) -> Self {
        // AVX2 compares these lanes one at a time, and a test build would not inline so long a closure by itself.
        let raised = self.map(
            #[inline(always)]
            |v, a, _| cast(v.max_i64s(cast(a), v.splat_i64s(least as i64))),
        );
        let Some(most) = most else { return raised };
        raised.map(
            #[inline(always)]
            |v, a, _| cast(v.min_i64s(cast(a), v.splat_i64s(most as i64))),
        )
    }

    #[inline(always)]
    fn is_negative(self) -> Self {
        self >> 63
    }

    #[inline(always)]
    fn choose(self, if_one: Self, if_zero: Self) -> Self {
        self.map(|v, a, at| v.select_u64s(v.equal_u64s(a, v.splat_u64s(0)), if_zero.1[at], if_one.1[at]))
    }
}
