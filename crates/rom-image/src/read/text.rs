//! A file's text, and the caller's say over whether reading goes on. One pass over the largest file takes seconds.

use std::ops::Deref;

use super::report::{ReadError, Result};

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub text: &'a str,
    /// Once it says no, a pass ends as if the text did, and what was read no longer counts.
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
