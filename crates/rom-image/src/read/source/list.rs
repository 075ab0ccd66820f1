//! Finds a table in an initialiser list, such as `{1, 2, 3}`.

use super::declaration::{Declaration, MAX_DECLARATION_TOKENS, name_before};
use super::literal::is_numeric;
use super::table::{Entry, Form, MAX_LEADING_TOKENS, MIN_ENTRIES, Table, count_constants};
use super::tokens::{CodeToken, Language, Tokens, inside, split, split_once};

/// Tokens that may stand between `=` and a list without changing any value.
const WRAPPERS: [&str; 12] =
    ["'", "&", "!", "vec", ".", "np", "numpy", "array", "asarray", "tuple", "list", "("];
/// A list of any length is a table if this many entries have a number. In a short list, half of the entries are enough.
const ENOUGH_NUMBERS: usize = 4;

/// Returns the table whose opening bracket is at token index `opener`, if that bracket starts a table.
pub(super) fn table(code: Tokens, opener: usize, language: Language) -> Option<Table> {
    let before = &code[opener.saturating_sub(MAX_DECLARATION_TOKENS)..opener];
    // The type code in Python's array('H', [...]) is a wrapper too.
    let is_wrapper = |token: &CodeToken| {
        token.is_any(&WRAPPERS)
            || (language == Language::Script && (token.is(",") || token.text.starts_with(['"', '\''])))
    };
    let is_prefix = |token: &&CodeToken| (token.is_name() && !token.is("return")) || is_wrapper(token);
    let (head, wrappers) = before.split_at(before.len() - before.iter().rev().take_while(is_prefix).count());
    // After a name, a bracket starts arguments or an index. Only C++ and #define start a list there.
    let follows_name =
        before.last().is_some_and(|last| (last.is_name() && !last.is("return")) || last.is_closer());
    let is_bare = before.iter().all(|token| token.is("`") || token.is("'"));
    let is_assignment = |mark: &CodeToken| {
        mark.is_any(&["=", ":=", "return", ":"]) || (language == Language::Vhdl && mark.is("<="))
    };
    let (end, wrappers) = match head.last() {
        Some(mark) if is_assignment(mark) && !follows_name => (opener - wrappers.len() - 1, wrappers),
        _ if is_bare => (0, &[][..]),
        _ if follows_name && language == Language::C && code[opener].is("{") => (opener, &[][..]),
        _ => return None,
    };
    let mut body = inside(&code[opener..]);
    if body.first().is_some_and(|first| first.is("{") && first.span() == body.len()) {
        body = inside(body);
    }
    let entry = |element| match split_once(element, &["=>", ":", "="]) {
        Some((labels, _, value)) => Entry { labels, value },
        None => Entry { labels: &[], value: element },
    };
    let entries = Vec::from_iter(split(body, ",").map(entry));
    let name = name_before(code, end, language);
    let is_array =
        name.and_then(|at| Declaration::at(code, at, language)).is_some_and(|it| !it.right.is_empty());
    let is_pattern = before.last().is_some_and(|last| last.is("'"));
    let is_plain = code[opener].is("{") && !is_pattern && !is_array && !is_bare;
    let is_concatenation = is_plain && language == Language::Verilog;
    // A short tuple or struct is not a table, nor are most concatenations. A long list of expressions is a table.
    let has_number =
        |entry: &&Entry| entry.value.iter().take(MAX_LEADING_TOKENS).any(|token| is_numeric(token, language));
    let is_table = match entries.len() {
        count if is_concatenation => count_constants(&entries, language) >= count.max(MIN_ENTRIES),
        count @ MIN_ENTRIES.. => {
            2 * entries.iter().filter(has_number).count() >= count.min(2 * ENOUGH_NUMBERS)
        }
        _ if is_plain || (code[opener].is("(") && language != Language::Vhdl) => false,
        count => count >= 2 && 2 * count_constants(&entries, language) >= count,
    };
    if !is_table || split_once(body, &[";"]).is_some() {
        return None;
    }
    let is_qualified = language == Language::Vhdl && matches!(wrappers, [_, tick] if tick.is("'"));
    let unknown = wrappers.iter().find(|token| !is_wrapper(token) && !is_qualified);
    let is_macro = name.is_some_and(|at| code[..at].last().is_some_and(|last| last.is("#define")));
    let after = match is_bare {
        true => code[opener + code[opener].span()..].iter().find(|token| !token.is_any(&[";", "`"])),
        false => operator_after(code, opener, wrappers, is_macro || language == Language::Script),
    };
    let fault = match unknown.or(after) {
        _ if code[opener].is_unclosed => Some((*code[opener], "is never closed, so the file seems cut off")),
        _ if is_concatenation => {
            Some((*code[opener], "joins bits, which leaves the order of the words open; write an array"))
        }
        token => token.map(|token| (**token, "may change the list, and no expression is evaluated")),
    };
    let (at, name) = (*code[name.unwrap_or(opener)], name.map_or("list", |at| code[at].text).into());
    Some(Table { name, at, place: opener, entries, form: Form::List, fault })
}

/// Returns the token that follows the list at `opener` and its `wrappers`, unless that token ends the statement.
fn operator_after<'p>(
    code: Tokens<'p>,
    opener: usize,
    wrappers: Tokens,
    ends_with_line: bool,
) -> Option<&'p CodeToken<'p>> {
    let start = opener - wrappers.iter().rev().rposition(|token| token.is("(")).map_or(0, |back| back + 1);
    let (own_end, end) = (opener + code[opener].span(), start + code[start].span());
    let within =
        code[own_end..end.max(own_end)].iter().find(|token| !token.is(")")).filter(|token| !token.is(","));
    let has_sibling = code.get(end + 1).is_some_and(|next| next.is_any(&["[", "(", "{"]));
    let is_end = |next: &&CodeToken| {
        next.is_any(&[";", ")", "}", "`"])
            || (next.is(",") && !has_sibling)
            || (ends_with_line && next.line > code[end - 1].line)
    };
    within.or(code.get(end).filter(|next| !is_end(next)))
}
