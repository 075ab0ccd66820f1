//! A table in Chisel: a Scala sequence of integers, or of literals such as `241.U(8.W)`.

use super::declaration::LONGEST;
use super::literal::{chisel_literal, is_numeric};
use super::pieces::{Language, Piece, Pieces, inside, split};
use super::table::{Entry, FEWEST, Form, Table};
use crate::read::scan::{Token, lines};
use crate::read::text::Text;

/// The calls that make a sequence of their arguments, or hardware of a sequence.
const SEQUENCES: [&str; 8] =
    ["Seq", "List", "Array", "Vector", "IndexedSeq", "VecInit", "RegInit", "WireInit"];

/// Whether `text` declares a `val` as Scala does, and has one of those calls.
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

/// The table whose arguments start at `opener`, if that is one.
pub(super) fn table(all: Pieces, opener: usize) -> Option<Table> {
    all[..opener].last().filter(|call| SEQUENCES.contains(&call.text) && all[opener].is("("))?;
    let entries =
        Vec::from_iter(split(inside(&all[opener..]), ",").map(|value| Entry { labels: &[], value }));
    let is_number =
        |entry: &&Entry| entry.value.iter().take(2).any(|piece| is_numeric(piece, Language::Scala));
    let numbers = entries.iter().filter(is_number).count();
    if entries.len() < 2 || 2 * numbers < entries.len() || (entries.len() < FEWEST && numbers < entries.len())
    {
        return None;
    }
    let before = &all[opener.saturating_sub(LONGEST)..opener];
    let calls =
        before.iter().rev().take_while(|piece| piece.is("(") || SEQUENCES.contains(&piece.text)).count();
    let head = &before[..before.len() - calls];
    let name = head.iter().rposition(|piece| piece.is_any(&["val", "def"])).and_then(|at| head.get(at + 1));
    let (word_bits, after) =
        ending(&all[opener + all[opener].span()..], all[opener + all[opener].span() - 1].line);
    let fault = match head.last().filter(|piece| !piece.is_any(&["=", ":="])).or(after) {
        _ if all[opener].is_unclosed => Some((*all[opener], "is never closed, so the file seems cut off")),
        piece => piece.map(|piece| (**piece, "may change the list, and no expression is evaluated")),
    };
    let (at, name) = name.map_or((*all[opener], "list"), |name| (**name, name.text));
    Some(Table { name: name.into(), at, place: opener, entries, form: Form::Data { word_bits }, fault })
}

/// Of the pieces after a sequence that ends on `line`: any width that they give its words, and the first piece
/// that does more than close a call or turn each integer into a literal.
fn ending<'p>(mut rest: Pieces<'p>, mut line: usize) -> (Option<u32>, Option<&'p Piece<'p>>) {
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
