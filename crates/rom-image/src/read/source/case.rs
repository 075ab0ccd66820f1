//! Finds tables in a Verilog or VHDL `case`, and in a VHDL `select`.

use std::collections::BTreeMap;

use super::declaration::MAX_DECLARATION_TOKENS;
use super::literal::is_unknown;
use super::table::{ASSIGNMENTS, Entry, Form, Table, count_constants, is_default};
use super::tokens::{Language, Tokens, inside, split, split_once};

/// The selector of a state machine is one name, which with its brackets is three tokens.
const MAX_STATE_TOKENS: usize = 3;

/// Returns a table for each target that the `case` at token index `place` assigns.
pub(super) fn tables(code: Tokens, place: usize, language: Language) -> impl Iterator<Item = Table> {
    let tokens = &code[place..];
    let ((selector, body), arrow) = match inside(tokens) {
        body if language == Language::Vhdl => {
            (split_once(body, &["is"]).map_or((body, body), |(head, _, arms)| (head, arms)), "=>")
        }
        body => (body.split_at(body.first().map_or(0, |selector| selector.span()).min(body.len())), ":"),
    };
    let (mut targets, mut labels, mut arms) = (BTreeMap::<String, (Tokens, Vec<Entry>)>::new(), &[][..], 0);
    let mut fault = tokens[0].is_unclosed.then_some((*tokens[0], "never ends, so the file seems cut off"));
    let bare = |part| skip_keywords(part, &["begin", "end", "when", "inside"]);
    for mut statement in split(body, ";").map(bare) {
        let arm = match (statement, split_once(statement, &[arrow, "=", "<=", ":="])) {
            (_, Some((labels, mark, rest))) if mark.is(arrow) => Some((labels, rest)),
            ([first, ..], _) if first.is("default") => Some(statement.split_at(1)),
            _ => None,
        };
        if let Some(arm) = arm {
            (labels, statement) = (arm.0, bare(arm.1));
            arms += usize::from(!is_default(labels));
        }
        let is_target = |target: Tokens| {
            target.len() <= MAX_DECLARATION_TOKENS
                && target.first().is_some_and(|first| !first.is_any(&["if", "else", "for"]))
                && split_once(target, &[arrow]).is_none()
        };
        let (target, value) = match (statement, split_once(statement, &ASSIGNMENTS)) {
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
            .entry(target.iter().map(|token| token.text).collect())
            .or_insert((target, Vec::new()))
            .1
            .push(Entry { labels, value });
    }
    // Two kinds of `case` are not tables: a state machine, which assigns its own selector, and a priority encoder,
    // whose labels are mostly wildcards.
    let is_table = move |(name, (_, entries)): &(String, (Tokens, Vec<Entry>))| {
        let is_wildcard = |entry: &&Entry| entry.labels.first().is_some_and(|label| is_unknown(label, false));
        let is_state = selector.len() <= MAX_STATE_TOKENS && selector.iter().any(|token| token.is(name));
        count_constants(entries, language) >= 2
            && !is_state
            && 2 * entries.iter().filter(is_wildcard).count() < entries.len()
    };
    let tables = targets.into_iter().filter(is_table);
    tables.map(move |(name, (target, entries))| {
        let is_whole = entries.iter().filter(|entry| !is_default(entry.labels)).count() == arms;
        let fault = fault
            .or((!is_whole).then_some((*tokens[0], "has a branch that gives the table no word, or two")));
        Table { name, at: *tokens[0], place, entries, form: Form::Case { selector, target }, fault }
    })
}

/// Parses `with selector select target <= value when labels, ...;`, whose `select` is at token index `place`.
pub(super) fn select_table(code: Tokens, place: usize) -> Option<Table> {
    let head = &code[place.saturating_sub(MAX_DECLARATION_TOKENS)..place];
    let selector = &head[head.iter().rposition(|token| token.is("with"))? + 1..];
    let [target, equals, rest @ ..] = &code[place + 1..] else { return None };
    let (arms, end) =
        split_once(rest, &[";", "select"]).map_or((rest, None), |(arms, end, _)| (arms, Some(end)));
    let entry = |arm| {
        split_once(arm, &["when"])
            .map_or(Entry { labels: arm, value: &[] }, |(value, _, labels)| Entry { labels, value })
    };
    let entries = Vec::from_iter(split(arms, ",").map(entry));
    let fault =
        end.is_none_or(|end| !end.is(";")).then_some((*code[place], "never ends, so the file seems cut off"));
    let is_table = equals.is_any(&ASSIGNMENTS) && count_constants(&entries, Language::Vhdl) >= 2;
    is_table.then(|| Table {
        name: target.text.into(),
        at: *code[place],
        place,
        entries,
        form: Form::Case { selector, target: std::slice::from_ref(target) },
        fault,
    })
}

fn skip_keywords<'p>(tokens: Tokens<'p>, keywords: &[&str]) -> Tokens<'p> {
    &tokens[tokens.iter().take_while(|token| token.is_any(keywords)).count()..]
}
