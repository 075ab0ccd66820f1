//! What the datapath can do with a number.

use std::ops::{Add, Range, Shl, Shr, Sub};

/// An integer with no limit to its size. `>>` rounds toward minus infinity.
///
/// Code that is generic over it must be `#[inline(always)]`, to be compiled for its caller's
/// instruction set. In its texts, `#` stands for the number of the iteration.
pub(crate) trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Shl<u32, Output = Self> + Shr<u32, Output = Self>
{
    /// `value`, in the arithmetic of this number.
    fn constant(self, value: i128) -> Self;
    /// A product, which the cost lists under `purpose`.
    fn times(self, other: Self, purpose: &'static str) -> Self;
    /// The low `bits` bits.
    fn low(self, bits: u32) -> Self;
    /// No less than `least`, and no more than any `most`.
    fn limited(self, least: i128, most: Option<i128>) -> Self;
    /// 1 or 0.
    fn is_negative(self) -> Self;
    /// For a number that is 1 or 0.
    fn choose(self, if_one: Self, if_zero: Self) -> Self;

    /// Gives it a name and a comment in the RTL. Whatever takes logic needs a name.
    #[inline(always)]
    fn named(self, _name: &'static str, _note: &'static str) -> Self {
        self
    }

    /// Whether a step should take the form that is cheapest in gates, rather than in instructions.
    #[inline(always)]
    fn is_hardware(self) -> bool {
        false
    }

    #[inline(always)]
    fn at_least(self, least: i128) -> Self {
        self.limited(least, None)
    }

    #[inline(always)]
    fn field(self, bits: Range<u32>) -> Self {
        (self >> bits.start).low(bits.end - bits.start)
    }

    /// From `from` fraction bits to `to`, rounded down.
    #[inline(always)]
    fn rescale(self, from: u32, to: u32) -> Self {
        if to >= from { self << (to - from) } else { self >> (from - to) }
    }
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
