//! The `case` of Verilog and VHDL.

use std::collections::BTreeMap;

use super::pieces::{Language, Pieces, cut, inside, split};
use super::tables::{ASSIGNMENTS, Entry, Form, LONGEST_HEAD, Table, constants, is_default};

/// A table for each target that the `case` at the start of `pieces` assigns.
pub(super) fn tables(pieces: Pieces, language: Language) -> impl Iterator<Item = Table> {
    let (body, arrow) = match inside(pieces) {
        body if language == Language::Vhdl => (cut(body, &["is"]).map_or(body, |(.., arms)| arms), "=>"),
        body => (body.first().and_then(|selector| body.get(selector.span()..)).unwrap_or_default(), ":"),
    };
    let (mut targets, mut labels, mut arms) = (BTreeMap::<String, Vec<Entry>>::new(), &[][..], 0);
    let mut fault = pieces[0].is_unclosed.then_some((*pieces[0], "never ends, so the file seems cut off"));
    let bare = |part| without(part, &["begin", "end", "when", "inside"]);
    for mut statement in split(body, ";").map(bare) {
        let arm = match (statement, cut(statement, &[arrow, "=", "<=", ":="])) {
            (_, Some((labels, mark, rest))) if mark.is(arrow) => Some((labels, rest)),
            ([first, ..], _) if first.is("default") => Some(statement.split_at(1)),
            _ => None,
        };
        if let Some(arm) = arm {
            (labels, statement) = (arm.0, bare(arm.1));
            arms += usize::from(!is_default(labels));
        }
        let is_target = |target: Pieces| {
            target.len() <= LONGEST_HEAD
                && target.first().is_some_and(|first| !first.is_any(&["if", "else", "for"]))
                && cut(target, &[arrow]).is_none()
        };
        let (target, value) = match (statement, cut(statement, &ASSIGNMENTS)) {
            ([], _) => continue,
            ([only], _) if only.is("null") => continue,
            ([first, value @ ..], _) if first.is("return") && !labels.is_empty() => (&statement[..1], value),
            (_, Some((target, _, [hash, _delay, value @ ..]))) if is_target(target) && hash.is("#") => {
                (target, value)
            }
            (_, Some((target, _, value))) if is_target(target) && !labels.is_empty() => (target, value),
            ([first, ..], _) => {
                fault.get_or_insert((
                    **first,
                    "starts a statement that is no plain assignment, so the case is no table",
                ));
                continue;
            }
        };
        targets
            .entry(target.iter().map(|piece| piece.text).collect())
            .or_default()
            .push(Entry { labels, value });
    }
    let tables = targets.into_iter().filter(move |(_, entries)| constants(entries, language) >= 2);
    tables.map(move |(name, entries)| {
        let is_whole = entries.iter().filter(|entry| !is_default(entry.labels)).count() == arms;
        let fault = fault
            .or((!is_whole).then_some((*pieces[0], "has a branch that gives the table no word, or two")));
        Table { name, at: *pieces[0], entries, form: Form::Case, fault }
    })
}

fn without<'p>(pieces: Pieces<'p>, keywords: &[&str]) -> Pieces<'p> {
    &pieces[pieces.iter().take_while(|piece| piece.is_any(keywords)).count()..]
}
