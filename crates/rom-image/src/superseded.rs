//! The deprecated API that [`Reader`] replaces, kept so that existing programs compile. The crate itself does not use
//! it.

#![allow(deprecated)]

use crate::format::{ByteOrder, Format};
use crate::read::{ReadError, Reader, Reading};

/// The first five fields of a [`Reader`].
#[deprecated(since = "0.1.1", note = "use `Reader`, which has more options")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// See [`Reader::from`](Reader#structfield.from).
    pub from: Option<Format>,
    /// See [`Reader::width`].
    pub width: Option<u32>,
    /// See [`Reader::width_hint`].
    pub width_hint: Option<u32>,
    /// See [`Reader::depth_hint`].
    pub depth_hint: Option<usize>,
    /// See [`Reader::byte_order`].
    pub byte_order: ByteOrder,
}

/// Reads a ROM file.
#[deprecated(since = "0.1.1", note = "use `Reader::read`")]
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, ReadError> {
    read_within(bytes, options, &|_| true)
}

/// Reads a ROM file, and asks `may_hold` before it uses more memory.
#[deprecated(since = "0.1.1", note = "use `Reader::read_within`")]
pub fn read_within(
    bytes: &[u8],
    options: &ReadOptions,
    may_hold: &dyn Fn(usize) -> bool,
) -> Result<Reading, ReadError> {
    let &ReadOptions { from, width, width_hint, depth_hint, byte_order } = options;
    Reader { from, width, width_hint, depth_hint, byte_order, ..Reader::default() }
        .read_within(bytes, may_hold)
}
