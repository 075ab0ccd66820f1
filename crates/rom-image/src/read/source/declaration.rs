//! Finds the declaration of an array, a type or a signal.

use super::tokens::{Language, Tokens, inside, outermost, split_once};

/// The maximum number of tokens of a declaration that are examined, which keeps each search short.
pub(super) const MAX_DECLARATION_TOKENS: usize = 64;
/// A name that follows one of these keywords is being used, not declared.
const STATEMENTS: [&str; 9] =
    ["assign", "begin", "end", "else", "initial", "always_comb", "return", "of", "default"];

/// The tokens of a declaration before and after its name. The name is at token index `at`.
#[derive(Clone, Copy)]
pub(super) struct Declaration<'p> {
    pub left: Tokens<'p>,
    pub at: usize,
    pub right: Tokens<'p>,
}

impl<'p> Declaration<'p> {
    /// Returns the declaration whose name is at token index `at`, if that token is a name being declared.
    pub fn at(code: Tokens<'p>, at: usize, language: Language) -> Option<Self> {
        let (before, after) = (
            &code[at.saturating_sub(MAX_DECLARATION_TOKENS)..at],
            &code[at + 1..code.len().min(at + MAX_DECLARATION_TOKENS)],
        );
        if before.last().is_some_and(|last| last.is_any(&STATEMENTS)) {
            return None;
        }
        if language == Language::Vhdl {
            let is_type = before.last().is_some_and(|last| last.is_any(&["type", "subtype"]));
            after.first().filter(|next| next.is(":") || is_type)?;
            let right = split_once(after, &[";", ":=", ")"]).map_or(after, |(right, ..)| right);
            return Some(Self { left: &[], at, right });
        }
        before.last().filter(|last| last.is_name() || last.is("]"))?;
        let start =
            before.iter().rposition(|token| token.is_any(&[";", "(", ",", "{", "}"])).map_or(0, |at| at + 1);
        let end = outermost(after).find(|&at| !after[at].is("[")).unwrap_or(after.len());
        // In Verilog, a name before another name is a type that is being used. In C the second name may be an
        // attribute.
        let is_used = language == Language::Verilog && after.get(end).is_some_and(|next| next.is_name());
        (!is_used).then_some(Self { left: &before[start..], at, right: &after[..end] })
    }

    /// Returns the last declaration of `name` before token index `end`.
    pub fn of(name: &str, code: Tokens<'p>, end: usize, language: Language) -> Option<Self> {
        let is_match =
            |&at: &usize| code[at].text == name || (language == Language::Vhdl && code[at].is(name));
        (0..end).rev().filter(is_match).find_map(|at| Self::at(code, at, language))
    }
}

/// The tokens inside the first group that starts with `opener`.
pub(super) fn group<'p>(tokens: Tokens<'p>, opener: &str) -> Option<Tokens<'p>> {
    outermost(tokens).find(|&at| tokens[at].is(opener)).map(|at| inside(&tokens[at..]))
}

/// The token index of the name that is assigned to, in the statement part that ends before token index `end`.
pub(super) fn name_before(code: Tokens, end: usize, language: Language) -> Option<usize> {
    let (mut at, mut name) = (end, None);
    while let Some(token) =
        at.checked_sub(1).filter(|last| end - last <= MAX_DECLARATION_TOKENS).map(|last| code[last])
    {
        let is_earlier = language == Language::Script && token.line < code[end - 1].line;
        if is_earlier || token.is_any(&[";", "{", "}", "(", "="]) || token.text.starts_with('#') {
            break;
        }
        at -= if token.is_closer() { token.span() } else { 1 };
        // Rust, VHDL and Python put a colon and the type after the name. C may put attributes after its length.
        let is_keyword =
            |at: usize| code[at].is_any(&["const", "static", "let", "mut", "constant", "signal", "variable"]);
        let has_type = code[at + 1].is(":")
            && (language == Language::Script || at.checked_sub(1).is_some_and(is_keyword));
        let has_length = language == Language::C && code[at + 1].is("[") && !code[at].is("new");
        if token.is_name() && (name.is_none() || has_type || has_length) {
            name = Some(at);
        }
    }
    name
}
