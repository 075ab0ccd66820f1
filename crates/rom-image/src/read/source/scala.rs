//! Finds a table in Chisel: a Scala sequence of integers, or of literals such as `241.U(8.W)`.

use super::declaration::MAX_DECLARATION_TOKENS;
use super::literal::{chisel_literal, is_numeric};
use super::table::{Entry, Form, MIN_ENTRIES, Table};
use super::tokens::{CodeToken, Language, Tokens, inside, split};
use crate::read::scan::{Token, lines};
use crate::read::text::Text;

/// The calls that make a sequence from their arguments, or make hardware from a sequence.
const SEQUENCES: [&str; 8] =
    ["Seq", "List", "Array", "Vector", "IndexedSeq", "VecInit", "RegInit", "WireInit"];

/// Whether `text` declares a `val` as Scala does, and calls one of [`SEQUENCES`].
pub(super) fn is_scala(text: Text<'_>) -> bool {
    let declares = |line: Token| {
        let words = Vec::from_iter(line.text.split_whitespace().take(5));
        words.windows(3).any(|words| {
            words[0] == "val"
                && words[1].starts_with(char::is_alphabetic)
                && (words[2] == "=" || words[1].ends_with(':'))
        })
    };
    SEQUENCES.iter().any(|call| text.contains(&format!("{call}("))) && lines(text).any(declares)
}

/// Returns the table whose arguments start at token index `opener`, if those arguments form a table.
pub(super) fn table(code: Tokens, opener: usize) -> Option<Table> {
    code[..opener].last().filter(|call| SEQUENCES.contains(&call.text) && code[opener].is("("))?;
    let entries =
        Vec::from_iter(split(inside(&code[opener..]), ",").map(|value| Entry { labels: &[], value }));
    let is_number =
        |entry: &&Entry| entry.value.iter().take(2).any(|token| is_numeric(token, Language::Scala));
    let numbers = entries.iter().filter(is_number).count();
    if entries.len() < 2
        || 2 * numbers < entries.len()
        || (entries.len() < MIN_ENTRIES && numbers < entries.len())
    {
        return None;
    }
    let before = &code[opener.saturating_sub(MAX_DECLARATION_TOKENS)..opener];
    let calls =
        before.iter().rev().take_while(|token| token.is("(") || SEQUENCES.contains(&token.text)).count();
    let head = &before[..before.len() - calls];
    let name = head.iter().rposition(|token| token.is_any(&["val", "def"])).and_then(|at| head.get(at + 1));
    let (word_bits, after) =
        parse_suffix(&code[opener + code[opener].span()..], code[opener + code[opener].span() - 1].line);
    let fault = match head.last().filter(|token| !token.is_any(&["=", ":="])).or(after) {
        _ if code[opener].is_unclosed => Some((*code[opener], "is never closed, so the file seems cut off")),
        token => token.map(|token| (**token, "may change the list, and no expression is evaluated")),
    };
    let (at, name) = name.map_or((*code[opener], "list"), |name| (**name, name.text));
    Some(Table { name: name.into(), at, place: opener, entries, form: Form::Data { word_bits }, fault })
}

/// Parses the tokens after a sequence that ends on `line`. Returns the width that they give the words, if any, and the
/// first token that does more than close a call or turn each integer into a literal.
fn parse_suffix<'p>(mut rest: Tokens<'p>, mut line: usize) -> (Option<u32>, Option<&'p CodeToken<'p>>) {
    let mut word_bits = None;
    loop {
        let length = match rest {
            [closer, ..] if closer.is(")") => 1,
            [dot, map, group, ..] if dot.is(".") && map.is("map") && group.span() > 1 => {
                let (integer, conversion) = match inside(&rest[2..]) {
                    [parameter, arrow, body @ ..] if arrow.is("=>") => (parameter.text, body),
                    body => ("_", body),
                };
                let Some((_, width)) = chisel_literal(conversion).filter(|(value, _)| value.text == integer)
                else {
                    return (None, Some(map));
                };
                word_bits = width.or(word_bits);
                2 + group.span()
            }
            [next, ..] if next.is(".") || (next.line == line && !next.is_any(&[";", "}"])) => {
                return (None, Some(next));
            }
            _ => return (word_bits, None),
        };
        (line, rest) = (rest[length - 1].line, &rest[length..]);
    }
}
