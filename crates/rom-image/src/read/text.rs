//! The text of a file, with the caller's callback that cancels reading. One pass over the largest file takes seconds,
//! so a pass must be able to stop early.

use std::ops::Deref;

use super::report::{ReadError, Result};

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub text: &'a str,
    /// Once this callback returns `false`, each pass ends as if the text ended there, and the result is discarded.
    pub may_go_on: &'a dyn Fn() -> bool,
}

impl Text<'_> {
    pub fn goes_on(self) -> bool {
        (self.may_go_on)()
    }

    pub fn check(self) -> Result<()> {
        if self.goes_on() { Ok(()) } else { Err(stopped()) }
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        self.text
    }
}

pub(super) fn stopped() -> ReadError {
    ReadError::new("reading was stopped")
}
