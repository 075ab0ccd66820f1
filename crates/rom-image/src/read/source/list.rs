//! An initialiser list, and the declaration that names it.

use super::pieces::{Language, Piece, Pieces, cut, inside, split};
use super::tables::{Entry, Form, LONGEST_HEAD, Table, constants};
use crate::read::scan::Token;

/// What may stand between `=` and a list, and changes no value.
const WRAPPERS: [&str; 12] =
    ["'", "&", "!", "vec", ".", "np", "numpy", "array", "asarray", "tuple", "list", "("];

/// The table that starts at `opener`, if that is one.
pub(super) fn table(all: Pieces, opener: usize, language: Language) -> Option<Table> {
    let before = &all[opener.saturating_sub(LONGEST_HEAD)..opener];
    let wrapping = before.iter().rev().take_while(|piece| piece.is_name() || piece.is_any(&WRAPPERS)).count();
    let (head, wrappers) = before.split_at(before.len() - wrapping);
    // After a name, a bracket starts arguments or an index. Only C++ starts a list there.
    let follows_name = before.last().is_some_and(|last| last.is_name() || last.is_closer());
    let (head, wrappers) = match head.split_last() {
        Some((equals, head)) if equals.is_any(&["=", ":="]) && !follows_name => (head, wrappers),
        _ if before.iter().all(|piece| piece.is("`") || piece.is("'")) => (&[][..], &[][..]),
        _ if follows_name && language == Language::C && all[opener].is("{") => (before, &[][..]),
        _ => return None,
    };
    let mut body = inside(&all[opener..]);
    if body.first().is_some_and(|first| first.is("{") && first.span() == body.len()) {
        body = inside(body);
    }
    let entry = |element| match cut(element, &["=>", ":", "="]) {
        Some((labels, _, value)) => Entry { labels, value },
        None => Entry { labels: &[], value: element },
    };
    let entries = Vec::from_iter(split(body, ",").map(entry));
    let is_block = follows_name && cut(body, &[";"]).is_some();
    if entries.len() < 2 || is_block || 2 * constants(&entries, language) < entries.len().min(8) {
        return None;
    }
    let (left, name, right) = declared(head, language);
    let is_bits = language == Language::Verilog && all[opener].is("{") && wrappers.is_empty();
    let is_bits = is_bits
        && (right.is_empty() || left.last().is_none_or(|last| last.is_any(&["assign", "begin", "else"])));
    if is_bits && constants(&entries, language) < entries.len().max(4) {
        return None;
    }
    let is_qualified = language == Language::Vhdl && matches!(wrappers, [_, tick] if tick.is("'"));
    let unknown = wrappers.iter().find(|piece| !piece.is_any(&WRAPPERS) && !is_qualified);
    let fault = match (unknown, operator_after(all, opener, wrappers, language)) {
        _ if all[opener].is_unclosed => Some((*all[opener], "is never closed, so the file seems cut off")),
        _ if is_bits => {
            Some((*all[opener], "joins bits, which leaves the order of the words open; write an array"))
        }
        (Some(piece), _) | (_, Some(piece)) => {
            Some((**piece, "may change the list, and no expression is evaluated"))
        }
        _ => None,
    };
    let (name, at) = name.map_or(("list", *all[opener]), |name| (name.text, name));
    Some(Table { name: name.into(), at, entries, form: Form::List(left, right), fault })
}

/// What follows the list at `opener` and its `wrappers`, unless that ends the statement.
fn operator_after<'p>(
    all: Pieces<'p>,
    opener: usize,
    wrappers: Pieces,
    language: Language,
) -> Option<&'p Piece<'p>> {
    let start = opener - wrappers.iter().rev().rposition(|piece| piece.is("(")).map_or(0, |back| back + 1);
    let (own_end, end) = (opener + all[opener].span(), start + all[start].span());
    let within =
        all[own_end..end.max(own_end)].iter().find(|piece| !piece.is(")")).filter(|piece| !piece.is(","));
    let is_end = |next: &&Piece| {
        next.is_any(&[";", ",", ")", "`"]) || (language == Language::Script && next.line > all[end - 1].line)
    };
    within.or(all.get(end).filter(|next| !is_end(next)))
}

/// The name that `head` ends by declaring, between the rest of that declaration.
fn declared(head: Pieces, language: Language) -> (Pieces, Option<Token>, Pieces) {
    let (mut start, mut name) = (head.len(), None);
    while let Some(piece) = start.checked_sub(1).map(|at| head[at]) {
        let is_earlier = language == Language::Script && piece.line < head[head.len() - 1].line;
        if is_earlier || piece.is_any(&[";", "{", "}", "(", "="]) || piece.text.starts_with('#') {
            break;
        }
        start = start.saturating_sub(if piece.is_closer() { piece.span() } else { 1 });
        // Rust, VHDL and Python put the type after the name, and a colon between.
        let is_keyword =
            |at: usize| head[at].is_any(&["const", "static", "let", "mut", "constant", "signal", "variable"]);
        let has_type = || head.get(start + 1).is_some_and(|next| next.is(":"));
        if piece.is_name()
            && (name.is_none()
                || has_type()
                    && (language == Language::Script || start.checked_sub(1).is_some_and(is_keyword)))
        {
            name = Some(start);
        }
    }
    let Some(name) = name else { return (&[], None, &[]) };
    let left = &head[start..name];
    let is_declaration = !left.last().is_some_and(|last| last.is_any(&[")", ":"]));
    (if is_declaration { left } else { &[] }, Some(*head[name]), &head[name + 1..])
}
