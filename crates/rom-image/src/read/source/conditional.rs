//! Leaves out the code that C's `#if 0`, or the `#else` of an `#if 1`, switches off.
//!
//! No other condition is evaluated. Its directives stay as tokens, so a table with one inside is refused.

use super::pieces::Piece;

/// Where the scan is within one `#if`.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    /// This branch is compiled, so no later one is.
    Taken,
    /// This one is not, but a later one may be.
    Waiting,
    /// An earlier one was, or the whole `#if` is switched off.
    Passed,
    /// The condition is not a constant.
    Unknown,
}

impl Branch {
    fn of(condition: &str) -> Self {
        let code = condition.split("//").flat_map(|part| part.split("/*")).next().unwrap_or_default();
        match code.trim_matches(|c: char| c.is_whitespace() || "()".contains(c)) {
            "0" | "false" => Self::Waiting,
            "1" | "true" => Self::Taken,
            _ => Self::Unknown,
        }
    }

    fn is_off(self) -> bool {
        matches!(self, Self::Waiting | Self::Passed)
    }
}

pub(super) fn remove_dead_code(pieces: &mut Vec<Piece>) {
    let mut open: Vec<Branch> = Vec::new();
    pieces.retain(|piece| {
        let directive = piece.text.strip_prefix('#').unwrap_or_default().trim_start();
        let (word, condition) =
            directive.split_at(directive.bytes().take_while(u8::is_ascii_alphabetic).count());
        let is_off = open.last().is_some_and(|branch| branch.is_off());
        match (word, open.last_mut()) {
            ("if" | "ifdef" | "ifndef", _) if is_off => open.push(Branch::Passed),
            ("if", _) => open.push(Branch::of(condition)),
            ("ifdef" | "ifndef", _) => open.push(Branch::Unknown),
            ("else", Some(branch @ Branch::Waiting)) => *branch = Branch::Taken,
            ("elif" | "elifdef" | "elifndef", Some(branch @ Branch::Waiting)) => {
                *branch = Branch::of(condition)
            }
            ("else" | "elif" | "elifdef" | "elifndef", Some(branch @ Branch::Taken)) => {
                *branch = Branch::Passed
            }
            ("endif", Some(_)) => return open.pop() == Some(Branch::Unknown),
            _ => return !is_off,
        }
        open.last() == Some(&Branch::Unknown)
    });
}
