//! Unsigned words of stated widths, which a digit recurrence is written with.
//!
//! A recurrence needs no product and no analysis of ranges, but its words can have more than 128 bits. So it has this
//! small trait in place of [`Number`].

use std::ops::Range;

use super::instructions::Vector;
use super::lanes::Lanes;
use super::number::Number;

/// An unsigned integer, or the wires that carry one. Each operation that takes logic has the width of its result in
/// `bits`, and the `name` of its signal in the RTL.
#[doc(hidden)]
pub trait Word: Copy {
    /// `value`, in the arithmetic of this word.
    fn literal(self, value: u8) -> Self;
    /// These bits of the word.
    fn slice(self, bits: Range<u32>) -> Self;
    /// Concatenates this word above `low`, which has `low_bits` bits.
    fn above(self, low: Self, low_bits: u32) -> Self;
    /// A sum that is known to fit its width.
    fn plus(self, other: Self, bits: u32, name: &str) -> Self;
    /// The inverse of each bit.
    fn inverse(self, bits: u32, name: &str) -> Self;
    /// A multiplexer of the low `bits` of two words. This word is the select signal, and has one bit.
    fn select(self, if_one: Self, if_zero: Self, bits: u32, name: &str) -> Self;
    /// One bit, which is set if any bit of the word is set.
    fn any(self, name: &str) -> Self;
}

/// It holds a word of up to 127 bits.
impl Word for u128 {
    #[inline(always)]
    fn literal(self, value: u8) -> Self {
        value.into()
    }

    #[inline(always)]
    fn slice(self, bits: Range<u32>) -> Self {
        (self & !(Self::MAX << bits.end)) >> bits.start
    }

    #[inline(always)]
    fn above(self, low: Self, low_bits: u32) -> Self {
        self << low_bits | low
    }

    #[inline(always)]
    fn plus(self, other: Self, bits: u32, name: &str) -> Self {
        debug_assert!((self + other) >> bits == 0, "{name} has more than {bits} bits");
        self + other
    }

    #[inline(always)]
    fn inverse(self, bits: u32, _: &str) -> Self {
        (!self).slice(0..bits)
    }

    /// The processor could not predict a branch on a digit.
    #[inline(always)]
    fn select(self, if_one: Self, if_zero: Self, bits: u32, _: &str) -> Self {
        std::hint::select_unpredictable(self != 0, if_one, if_zero).slice(0..bits)
    }

    #[inline(always)]
    fn any(self, _: &str) -> Self {
        u8::from(self != 0).into()
    }
}

/// A lane holds a word of up to 63 bits.
impl<V: Vector> Word for Lanes<V> {
    #[inline(always)]
    fn literal(self, value: u8) -> Self {
        self.constant(value.into())
    }

    #[inline(always)]
    fn slice(self, bits: Range<u32>) -> Self {
        self.field(bits)
    }

    #[inline(always)]
    fn above(self, low: Self, low_bits: u32) -> Self {
        (self << low_bits) + low
    }

    #[inline(always)]
    fn plus(self, other: Self, _: u32, _: &str) -> Self {
        self + other
    }

    #[inline(always)]
    fn inverse(self, bits: u32, _: &str) -> Self {
        (self.constant(-1) - self).low(bits)
    }

    #[inline(always)]
    fn select(self, if_one: Self, if_zero: Self, bits: u32, _: &str) -> Self {
        self.choose(if_one, if_zero).low(bits)
    }

    #[inline(always)]
    fn any(self, _: &str) -> Self {
        self.choose(self.constant(1), self)
    }
}
