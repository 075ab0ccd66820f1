//! Asking the caller before a reader's memory grows. A few bytes can declare millions of words.

use std::cell::Cell;

use super::report::{ReadError, Result};

/// The bytes that a word takes while it is being placed: itself, and its line or its link.
pub(super) const PLACED_WORD: usize = size_of::<u128>() + size_of::<u32>();

pub(super) struct Room<'a> {
    may_hold: &'a dyn Fn(usize) -> bool,
    granted: Cell<usize>,
}

impl<'a> Room<'a> {
    pub fn new(may_hold: &'a dyn Fn(usize) -> bool) -> Self {
        Self { may_hold, granted: Cell::new(0) }
    }

    /// Fails unless the reader may hold `bytes` in all. It asks for an eighth more, and so seldom.
    pub fn hold(&self, bytes: usize) -> Result<()> {
        if bytes > self.granted.get() {
            let ahead = bytes + bytes / 8;
            if !(self.may_hold)(ahead) {
                return Err(ReadError::new(format!(
                    "reading the file takes {ahead} bytes, which is not allowed"
                )));
            }
            self.granted.set(ahead);
        }
        Ok(())
    }
}
