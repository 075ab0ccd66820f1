//! A parameter that is a list of widths, such as one for each term of a polynomial.

use std::fmt;

/// From 1 to [`MAX_LENGTH`](Self::MAX_LENGTH) widths in bits.
///
/// It displays as `28-27-26`, which needs no quotes in a URL, a shell or a CSV file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct WidthList {
    length: u8,
    widths: [u8; Self::MAX_LENGTH],
}

impl WidthList {
    /// The most widths in a list.
    pub const MAX_LENGTH: usize = 8;

    /// None if there are no `widths`, or too many.
    pub(crate) fn new(widths: &[u8]) -> Option<Self> {
        let mut list = Self { length: widths.len() as u8, widths: [0; Self::MAX_LENGTH] };
        list.widths.get_mut(..widths.len())?.copy_from_slice(widths);
        (!widths.is_empty()).then_some(list)
    }

    /// The widths, in the order in which they were given.
    pub fn as_slice(&self) -> &[u8] {
        &self.widths[..self.length.into()]
    }
}

impl fmt::Display for WidthList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.as_slice().iter().map(u8::to_string)).join("-"))
    }
}
