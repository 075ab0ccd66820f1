//! A parameter that is not part of a design. One declaration gives its parser, its entry in the
//! OpenAPI document and its command-line flag.

use std::fmt;

use crate::problem::{Problem, Result, quote};

/// The largest whole number that every JSON reader keeps exactly.
pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

pub struct Setting {
    pub name: &'static str,
    pub description: &'static str,
    pub kind: Kind,
    pub required: bool,
    /// Whether it is an option of the RTL that changes the DSP blocks or the latency, so that a search depends on it.
    pub changes_timing: bool,
    /// Whether its text may start with a minus sign, which the command line must then not take for a flag.
    pub may_start_with_minus: bool,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Flag,
    /// A whole number from the first value to the second, inclusive.
    Integer(u64, u64),
    /// One of these names, in any letter case.
    Choice(fn() -> Vec<&'static str>),
    /// Text that the code which reads the setting must check. The pattern is only for the OpenAPI document.
    Text(&'static str),
    Parsed(&'static Grammar),
}

/// Text with a form of its own, such as an accuracy.
pub struct Grammar {
    /// For the OpenAPI document.
    pub pattern: &'static str,
    /// What is allowed, for a message.
    pub allowed: &'static str,
    /// The values that are plain words, which a shell can complete.
    pub words: &'static [&'static str],
    /// Gives the canonical spelling of a text, or `None` if the text is invalid.
    pub canonical: fn(&str) -> Option<String>,
}

impl Setting {
    pub const fn new(name: &'static str, kind: Kind, description: &'static str) -> Self {
        Self { name, description, kind, required: false, changes_timing: false, may_start_with_minus: false }
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    pub const fn changes_timing(self) -> Self {
        Self { changes_timing: true, ..self }
    }

    pub const fn may_start_with_minus(self) -> Self {
        Self { may_start_with_minus: true, ..self }
    }

    /// Checks `text`, and returns its one canonical spelling.
    pub(super) fn canonical(&self, text: &str) -> Result<String> {
        let spelling = text.trim();
        let value = match self.kind {
            Kind::Flag => parse_flag(spelling).map(|flag| flag.to_string()),
            Kind::Integer(least, most) => {
                spelling.parse().ok().filter(|n| (least..=most).contains(n)).map(|n: u64| n.to_string())
            }
            Kind::Choice(names) => {
                names().into_iter().find(|name| name.eq_ignore_ascii_case(spelling)).map(str::to_owned)
            }
            Kind::Text(_) => (!spelling.is_empty()).then(|| spelling.to_owned()),
            Kind::Parsed(grammar) => (grammar.canonical)(spelling),
        };
        value.ok_or_else(|| Problem::invalid(self.name, quote(text), self.kind))
    }
}

pub fn parse_flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag => f.write_str("true or false"),
            Self::Integer(least, most) => write!(f, "a whole number from {least} to {most}"),
            Self::Choice(names) => write!(f, "one of {}", names().join(" | ")),
            Self::Text(_) => f.write_str("some text"),
            Self::Parsed(grammar) => f.write_str(grammar.allowed),
        }
    }
}
