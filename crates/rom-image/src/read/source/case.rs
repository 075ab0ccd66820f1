//! The `case` of Verilog and VHDL, and VHDL's `select`.

use std::collections::BTreeMap;

use super::declaration::LONGEST;
use super::literal::is_unknown;
use super::pieces::{Language, Pieces, cut, inside, split};
use super::table::{ASSIGNMENTS, Entry, Form, Table, constants, is_default};

/// A table for each target that the `case` at `place` assigns.
pub(super) fn tables(all: Pieces, place: usize, language: Language) -> impl Iterator<Item = Table> {
    let pieces = &all[place..];
    let ((selector, body), arrow) = match inside(pieces) {
        body if language == Language::Vhdl => {
            (cut(body, &["is"]).map_or((body, body), |(head, _, arms)| (head, arms)), "=>")
        }
        body => (body.split_at(body.first().map_or(0, |selector| selector.span()).min(body.len())), ":"),
    };
    let (mut targets, mut labels, mut arms) = (BTreeMap::<String, (Pieces, Vec<Entry>)>::new(), &[][..], 0);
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
            target.len() <= LONGEST
                && target.first().is_some_and(|first| !first.is_any(&["if", "else", "for"]))
                && cut(target, &[arrow]).is_none()
        };
        let (target, value) = match (statement, cut(statement, &ASSIGNMENTS)) {
            ([], _) => continue,
            ([first, ..], _) if first.is_any(&["null", "$", "report", "assert"]) => continue,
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
            .or_insert((target, Vec::new()))
            .1
            .push(Entry { labels, value });
    }
    // A state machine assigns its own selector, and a priority encoder has mostly wildcards.
    let is_table = move |(name, (_, entries)): &(String, (Pieces, Vec<Entry>))| {
        let is_wild = |entry: &&Entry| entry.labels.first().is_some_and(|label| is_unknown(label, false));
        let is_state = selector.len() <= 3 && selector.iter().any(|piece| piece.is(name));
        constants(entries, language) >= 2
            && !is_state
            && 2 * entries.iter().filter(is_wild).count() < entries.len()
    };
    let tables = targets.into_iter().filter(is_table);
    tables.map(move |(name, (target, entries))| {
        let is_whole = entries.iter().filter(|entry| !is_default(entry.labels)).count() == arms;
        let fault = fault
            .or((!is_whole).then_some((*pieces[0], "has a branch that gives the table no word, or two")));
        Table { name, at: *pieces[0], place, entries, form: Form::Case { selector, target }, fault }
    })
}

/// `with selector select target <= value when labels, ...;`, whose `select` is at `place`.
pub(super) fn selection(all: Pieces, place: usize) -> Option<Table> {
    let head = &all[place.saturating_sub(LONGEST)..place];
    let selector = &head[head.iter().rposition(|piece| piece.is("with"))? + 1..];
    let [target, equals, rest @ ..] = &all[place + 1..] else { return None };
    let (arms, end) = cut(rest, &[";", "select"]).map_or((rest, None), |(arms, end, _)| (arms, Some(end)));
    let entry = |arm| {
        cut(arm, &["when"])
            .map_or(Entry { labels: arm, value: &[] }, |(value, _, labels)| Entry { labels, value })
    };
    let entries = Vec::from_iter(split(arms, ",").map(entry));
    let fault =
        end.is_none_or(|end| !end.is(";")).then_some((*all[place], "never ends, so the file seems cut off"));
    let is_table = equals.is_any(&ASSIGNMENTS) && constants(&entries, Language::Vhdl) >= 2;
    is_table.then(|| Table {
        name: target.text.into(),
        at: *all[place],
        place,
        entries,
        form: Form::Case { selector, target: std::slice::from_ref(target) },
        fault,
    })
}

fn without<'p>(pieces: Pieces<'p>, keywords: &[&str]) -> Pieces<'p> {
    &pieces[pieces.iter().take_while(|piece| piece.is_any(keywords)).count()..]
}
