//! Asks the caller for permission before a reader uses more memory. A file of a few bytes can declare millions of
//! words.

use std::cell::Cell;

use super::report::{ReadError, Result};

/// The bytes that one word takes during reading: its value and its line number.
pub(super) const BYTES_PER_PLACED_WORD: usize = size_of::<u128>() + size_of::<u32>();

pub(super) struct Budget<'a> {
    may_hold: &'a dyn Fn(usize) -> bool,
    granted: Cell<usize>,
}

impl<'a> Budget<'a> {
    pub fn new(may_hold: &'a dyn Fn(usize) -> bool) -> Self {
        Self { may_hold, granted: Cell::new(0) }
    }

    /// Fails unless the reader may use `bytes` in total. It asks for an eighth more than that, so that it seldom has to
    /// ask.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        if bytes > self.granted.get() {
            let request = bytes + bytes / 8;
            if !(self.may_hold)(request) {
                return Err(ReadError::new(format!(
                    "reading the file takes {request} bytes, which is not allowed"
                )));
            }
            self.granted.set(request);
        }
        Ok(())
    }
}
