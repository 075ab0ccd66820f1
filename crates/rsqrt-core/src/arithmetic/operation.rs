//! The operations that a datapath is made of.

use std::ops::Range;

use super::rows::TruncatedRows;

/// What gives a [`Node`](crate::Node) its value. Each `usize` is the position of an earlier node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// An unsigned input of this width.
    Input(u32),
    /// This integer.
    Constant(i128),
    /// These bits of the untrimmed word at a ROM address. With `true`, the bits come from the next word,
    /// and the word after the last one of a table is that table's end word.
    Word(usize, bool, Range<u32>),
    /// The sum.
    Add(usize, usize),
    /// The first node minus the second.
    Subtract(usize, usize),
    /// The product.
    Multiply(usize, usize),
    /// The node times 2 to this power, rounded toward minus infinity.
    Shift(usize, i32),
    /// This many low bits of the node.
    Low(usize, u32),
    /// The node, clamped to a lower and an upper limit. Either limit may be absent.
    Clamp(usize, Option<i128>, Option<i128>),
    /// The sign bit of the node: 1 if it is negative, or else 0.
    IsNegative(usize),
    /// A multiplexer: the second node if the first is 1, and the third if the first is 0.
    Choose(usize, usize, usize),
    /// The truncated product of a value and an offset.
    TruncatedProduct(usize, usize, TruncatedRows),
}
