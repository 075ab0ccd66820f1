//! The declaration of an array, a type or a signal.

use super::pieces::{Language, Pieces, cut, inside, outermost};

/// The most pieces of a declaration that are looked at.
pub(super) const LONGEST: usize = 64;
/// Words before a name that make it no declaration.
const STATEMENTS: [&str; 9] =
    ["assign", "begin", "end", "else", "initial", "always_comb", "return", "of", "default"];

/// What a declaration has before and after the name, which is piece number `at`.
#[derive(Clone, Copy)]
pub(super) struct Declaration<'p> {
    pub left: Pieces<'p>,
    pub at: usize,
    pub right: Pieces<'p>,
}

impl<'p> Declaration<'p> {
    /// The one whose name is piece number `at`, if that is one.
    pub fn at(all: Pieces<'p>, at: usize, language: Language) -> Option<Self> {
        let (before, after) =
            (&all[at.saturating_sub(LONGEST)..at], &all[at + 1..all.len().min(at + LONGEST)]);
        if before.last().is_some_and(|last| last.is_any(&STATEMENTS)) {
            return None;
        }
        if language == Language::Vhdl {
            let is_type = before.last().is_some_and(|last| last.is_any(&["type", "subtype"]));
            after.first().filter(|next| next.is(":") || is_type)?;
            let right = cut(after, &[";", ":=", ")"]).map_or(after, |(right, ..)| right);
            return Some(Self { left: &[], at, right });
        }
        before.last().filter(|last| last.is_name() || last.is("]"))?;
        let start =
            before.iter().rposition(|piece| piece.is_any(&[";", "(", ",", "{", "}"])).map_or(0, |at| at + 1);
        let end = outermost(after).find(|&at| !after[at].is("[")).unwrap_or(after.len());
        // Before another name it is a type that is used. In C that name may be an attribute.
        let is_used = language == Language::Verilog && after.get(end).is_some_and(|next| next.is_name());
        (!is_used).then_some(Self { left: &before[start..], at, right: &after[..end] })
    }

    /// The last one of `name` before piece number `end`.
    pub fn of(name: &str, all: Pieces<'p>, end: usize, language: Language) -> Option<Self> {
        let is_it = |&at: &usize| all[at].text == name || (language == Language::Vhdl && all[at].is(name));
        (0..end).rev().filter(is_it).find_map(|at| Self::at(all, at, language))
    }
}

/// What lies in the first group that `opener` starts.
pub(super) fn group<'p>(pieces: Pieces<'p>, opener: &str) -> Option<Pieces<'p>> {
    outermost(pieces).find(|&at| pieces[at].is(opener)).map(|at| inside(&pieces[at..]))
}

/// The number of the name that the pieces before number `end` give a value to.
pub(super) fn name_before(all: Pieces, end: usize, language: Language) -> Option<usize> {
    let (mut at, mut name) = (end, None);
    while let Some(piece) = at.checked_sub(1).filter(|last| end - last <= LONGEST).map(|last| all[last]) {
        let is_earlier = language == Language::Script && piece.line < all[end - 1].line;
        if is_earlier || piece.is_any(&[";", "{", "}", "(", "="]) || piece.text.starts_with('#') {
            break;
        }
        at -= if piece.is_closer() { piece.span() } else { 1 };
        // Rust, VHDL and Python put a colon and the type after the name. C may put attributes after its length.
        let is_keyword =
            |at: usize| all[at].is_any(&["const", "static", "let", "mut", "constant", "signal", "variable"]);
        let has_type = all[at + 1].is(":")
            && (language == Language::Script || at.checked_sub(1).is_some_and(is_keyword));
        let has_length = language == Language::C && all[at + 1].is("[") && !all[at].is("new");
        if piece.is_name() && (name.is_none() || has_type || has_length) {
            name = Some(at);
        }
    }
    name
}
