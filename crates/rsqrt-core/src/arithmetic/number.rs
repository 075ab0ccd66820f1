//! The operations that the steps of a datapath are written with.

use std::ops::{Add, Range, Shl, Shr, Sub};

use super::rows::TruncatedRows;

/// An integer with no limit to its size. `>>` rounds toward minus infinity.
///
/// Code that is generic over a `Number` must be `#[inline(always)]`, to be compiled for its caller's
/// instruction set. In a name, a note or a purpose, `#` stands for how many steps so far have had the
/// same name, such as the number of the iteration. A product that is repeated needs it, as its name and its purpose
/// must each be its own.
pub(crate) trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Shl<u32, Output = Self> + Shr<u32, Output = Self>
{
    /// `value`, in the arithmetic of this number.
    fn constant(self, value: i128) -> Self;
    /// A product, which the cost lists under `purpose`.
    fn times(self, other: Self, purpose: &'static str) -> Self;
    /// The truncated product of this value and an `offset`, which the cost lists under `purpose`.
    fn times_truncated(self, offset: Self, rows: TruncatedRows, purpose: &'static str) -> Self;
    /// The low `bits` bits.
    fn low(self, bits: u32) -> Self;
    /// The number clamped to at least `least`, and to at most `most` if that is given.
    fn limited(self, least: i128, most: Option<i128>) -> Self;
    /// The sign bit: 1 or 0.
    fn is_negative(self) -> Self;
    /// A multiplexer. This number is the select signal, and must be 1 or 0.
    fn choose(self, if_one: Self, if_zero: Self) -> Self;

    /// Gives the signal a name and a comment in the RTL. Every signal that takes logic needs a name.
    #[inline(always)]
    fn named(self, _name: &'static str, _note: &'static str) -> Self {
        self
    }

    /// Marks a number that is negative only for unusual words, which the method keeps out of vector registers.
    #[inline(always)]
    fn usually_not_negative(self) -> Self {
        self
    }

    #[inline(always)]
    fn at_least(self, least: i128) -> Self {
        self.limited(least, None)
    }

    #[inline(always)]
    fn field(self, bits: Range<u32>) -> Self {
        (self >> bits.start).low(bits.end - bits.start)
    }

    /// Changes the number of fraction bits, truncating any that are lost.
    #[inline(always)]
    fn rescale(self, from: u32, to: u32) -> Self {
        if to >= from { self << (to - from) } else { self >> (from - to) }
    }
}

/// [`TruncatedRows::product`], by multiplexers. That suits vector registers.
#[inline(always)]
pub(super) fn product_by_selection<N: Number>(rows: TruncatedRows, value: N, offset: N) -> N {
    let (unit, padded) = (1i128 << rows.value_bits, offset << 1);
    let complement = value.constant(unit - 1) - value;
    let (mut sum, once) = (value.constant(0), value + value.constant(unit));
    for row in 0..rows.count() {
        let multiples = match row {
            0 => [
                once + value.constant(unit),
                value.constant(2 * unit),
                complement + value.constant(unit),
                complement + complement + value.constant(1),
            ],
            _ => [once + value, once, value.constant(unit), complement],
        };
        let (pair, shift) = (padded >> (rows.offset_bits - 1 - 2 * row), rows.shift(row));
        let (high, low) = (pair.field(1..2), pair.low(1));
        let whole =
            high.choose(low.choose(multiples[3], multiples[2]), low.choose(multiples[1], multiples[0]));
        sum = sum + if shift < 0 { whole << shift.unsigned_abs() } else { whole >> shift as u32 };
    }
    sum
}

/// Implements the operators that a [`Number`] has, each from an expression in `$a` and `$b`.
macro_rules! operators {
    ($generics:tt $kind:ty, |$a:ident, $b:ident| $add:expr, $sub:expr, $shl:expr, $shr:expr) => {
        operators!($generics $kind, Add::add($a, $b: Self) $add);
        operators!($generics $kind, Sub::sub($a, $b: Self) $sub);
        operators!($generics $kind, Shl::shl($a, $b: u32) $shl);
        operators!($generics $kind, Shr::shr($a, $b: u32) $shr);
    };
    ([$($generics:tt)*] $kind:ty, $operator:ident::$name:ident($a:ident, $b:ident: $right:ty) $body:expr) => {
        impl<$($generics)*> std::ops::$operator<$right> for $kind {
            type Output = Self;

            #[inline(always)]
            fn $name(self, $b: $right) -> Self {
                let $a = self;
                $body
            }
        }
    };
}
pub(super) use operators;
