//! Leaves out the code that C's `#if 0`, or the `#else` of an `#if 1`, switches off.
//!
//! No other condition is evaluated. Its directives stay as tokens, so a table with one inside is refused.

use super::tokens::CodeToken;

/// The state of the current branch of one `#if`.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    /// This branch is compiled, so no later one is.
    Taken,
    /// This branch is not compiled, but a later one may be.
    NotYetTaken,
    /// An earlier branch was compiled, or the whole `#if` is switched off.
    Skipped,
    /// The condition is not a constant.
    Unknown,
}

impl Branch {
    fn of(condition: &str) -> Self {
        let code = condition.split("//").flat_map(|part| part.split("/*")).next().unwrap_or_default();
        match code.trim_matches(|c: char| c.is_whitespace() || "()".contains(c)) {
            "0" | "false" => Self::NotYetTaken,
            "1" | "true" => Self::Taken,
            _ => Self::Unknown,
        }
    }

    fn is_off(self) -> bool {
        matches!(self, Self::NotYetTaken | Self::Skipped)
    }
}

pub(super) fn remove_dead_code(tokens: &mut Vec<CodeToken>) {
    let mut open: Vec<Branch> = Vec::new();
    tokens.retain(|token| {
        let directive = token.text.strip_prefix('#').unwrap_or_default().trim_start();
        let (word, condition) =
            directive.split_at(directive.bytes().take_while(u8::is_ascii_alphabetic).count());
        let is_off = open.last().is_some_and(|branch| branch.is_off());
        match (word, open.last_mut()) {
            ("if" | "ifdef" | "ifndef", _) if is_off => open.push(Branch::Skipped),
            ("if", _) => open.push(Branch::of(condition)),
            ("ifdef" | "ifndef", _) => open.push(Branch::Unknown),
            ("else", Some(branch @ Branch::NotYetTaken)) => *branch = Branch::Taken,
            ("elif" | "elifdef" | "elifndef", Some(branch @ Branch::NotYetTaken)) => {
                *branch = Branch::of(condition)
            }
            ("else" | "elif" | "elifdef" | "elifndef", Some(branch @ Branch::Taken)) => {
                *branch = Branch::Skipped
            }
            ("endif", Some(_)) => return open.pop() == Some(Branch::Unknown),
            _ => return !is_off,
        }
        open.last() == Some(&Branch::Unknown)
    });
}
