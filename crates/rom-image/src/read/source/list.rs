//! An initialiser list.

use super::declaration::{Declaration, LONGEST, name_before};
use super::literal::is_numeric;
use super::pieces::{Language, Piece, Pieces, cut, inside, split};
use super::table::{Entry, FEWEST, Form, Table, constants};

/// What may stand between `=` and a list, and changes no value.
const WRAPPERS: [&str; 12] =
    ["'", "&", "!", "vec", ".", "np", "numpy", "array", "asarray", "tuple", "list", "("];

/// The table that starts at `opener`, if that is one.
pub(super) fn table(all: Pieces, opener: usize, language: Language) -> Option<Table> {
    let before = &all[opener.saturating_sub(LONGEST)..opener];
    // The type code of Python's array('H', [...]) is one too.
    let is_wrapper = |piece: &Piece| {
        piece.is_any(&WRAPPERS)
            || (language == Language::Script && (piece.is(",") || piece.text.starts_with(['"', '\''])))
    };
    let is_lead = |piece: &&Piece| (piece.is_name() && !piece.is("return")) || is_wrapper(piece);
    let (head, wrappers) = before.split_at(before.len() - before.iter().rev().take_while(is_lead).count());
    // After a name, a bracket starts arguments or an index. Only C++ and #define start a list there.
    let follows_name =
        before.last().is_some_and(|last| (last.is_name() && !last.is("return")) || last.is_closer());
    let is_bare = before.iter().all(|piece| piece.is("`") || piece.is("'"));
    let is_assignment = |mark: &Piece| {
        mark.is_any(&["=", ":=", "return", ":"]) || (language == Language::Vhdl && mark.is("<="))
    };
    let (end, wrappers) = match head.last() {
        Some(mark) if is_assignment(mark) && !follows_name => (opener - wrappers.len() - 1, wrappers),
        _ if is_bare => (0, &[][..]),
        _ if follows_name && language == Language::C && all[opener].is("{") => (opener, &[][..]),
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
    let name = name_before(all, end, language);
    let is_array =
        name.and_then(|at| Declaration::at(all, at, language)).is_some_and(|it| !it.right.is_empty());
    let is_pattern = before.last().is_some_and(|last| last.is("'"));
    let is_plain = all[opener].is("{") && !is_pattern && !is_array && !is_bare;
    let is_bits = is_plain && language == Language::Verilog;
    // A short tuple or struct is no table, and nor are most concatenations. A long list of expressions is one.
    let has_number = |entry: &&Entry| entry.value.iter().take(8).any(|piece| is_numeric(piece, language));
    let is_table = match entries.len() {
        count if is_bits => constants(&entries, language) >= count.max(FEWEST),
        count @ FEWEST.. => 2 * entries.iter().filter(has_number).count() >= count.min(8),
        _ if is_plain || (all[opener].is("(") && language != Language::Vhdl) => false,
        count => count >= 2 && 2 * constants(&entries, language) >= count,
    };
    if !is_table || cut(body, &[";"]).is_some() {
        return None;
    }
    let is_qualified = language == Language::Vhdl && matches!(wrappers, [_, tick] if tick.is("'"));
    let unknown = wrappers.iter().find(|piece| !is_wrapper(piece) && !is_qualified);
    let is_macro = name.is_some_and(|at| all[..at].last().is_some_and(|last| last.is("#define")));
    let after = match is_bare {
        true => all[opener + all[opener].span()..].iter().find(|piece| !piece.is_any(&[";", "`"])),
        false => operator_after(all, opener, wrappers, is_macro || language == Language::Script),
    };
    let fault = match unknown.or(after) {
        _ if all[opener].is_unclosed => Some((*all[opener], "is never closed, so the file seems cut off")),
        _ if is_bits => {
            Some((*all[opener], "joins bits, which leaves the order of the words open; write an array"))
        }
        piece => piece.map(|piece| (**piece, "may change the list, and no expression is evaluated")),
    };
    let (at, name) = (*all[name.unwrap_or(opener)], name.map_or("list", |at| all[at].text).into());
    Some(Table { name, at, place: opener, entries, form: Form::List, fault })
}

/// What follows the list at `opener` and its `wrappers`, unless that ends the statement.
fn operator_after<'p>(
    all: Pieces<'p>,
    opener: usize,
    wrappers: Pieces,
    ends_with_line: bool,
) -> Option<&'p Piece<'p>> {
    let start = opener - wrappers.iter().rev().rposition(|piece| piece.is("(")).map_or(0, |back| back + 1);
    let (own_end, end) = (opener + all[opener].span(), start + all[start].span());
    let within =
        all[own_end..end.max(own_end)].iter().find(|piece| !piece.is(")")).filter(|piece| !piece.is(","));
    let has_sibling = all.get(end + 1).is_some_and(|next| next.is_any(&["[", "(", "{"]));
    let is_end = |next: &&Piece| {
        next.is_any(&[";", ")", "}", "`"])
            || (next.is(",") && !has_sibling)
            || (ends_with_line && next.line > all[end - 1].line)
    };
    within.or(all.get(end).filter(|next| !is_end(next)))
}
