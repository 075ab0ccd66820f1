//! Finds the possible tables in source code: initialiser lists, `case` statements, and assignments to the elements of
//! one array. Nothing is evaluated here, so a table with a fault is found too, and another table is never read in its
//! place.

use std::collections::BTreeMap;

use super::declaration::{Declaration, MAX_DECLARATION_TOKENS};
use super::table::{ASSIGNMENTS, Entry, Form, MIN_ENTRIES, Table, count_constants};
use super::tokens::{CodeToken, Language, Tokens, inside, split_once};
use super::{assembly, case, list, scala};

pub(super) fn tables(code: Tokens, language: Language) -> Vec<Table> {
    match language {
        Language::Assembly => return assembly::tables(code),
        Language::Scala => return (0..code.len()).filter_map(|at| scala::table(code, at)).collect(),
        _ => {}
    }
    let (mut tables, mut assigned) = (Vec::new(), BTreeMap::new());
    for (at, token) in code.iter().enumerate() {
        if token.span() > 1 && token.is_any(&["(", "[", "{"]) {
            tables.extend(list::table(code, at, language));
            if let Some(entry) = assignment(code, at, language) {
                assigned.entry(code[at - 1].text).or_insert_with(|| (at - 1, Vec::new())).1.push(entry);
            }
        } else if token.span() > 1 && !token.is_closer() {
            tables.extend(case::tables(code, at, language));
        } else if token.is("select") && language == Language::Vhdl {
            tables.extend(case::select_table(code, at));
        }
    }
    for (place, entries) in assigned.into_values() {
        // Two kinds of assignments are not tables: a reset, which gives every element the same value, and those to the
        // single bits of a vector.
        let is_word = |entry: &&Entry| {
            count_constants(std::slice::from_ref(entry), language) == 1
                && !entry.value[0].text.starts_with("1'")
        };
        let words = || entries.iter().filter(is_word).map(|entry| entry.value.iter().map(|token| token.text));
        if words().count() >= MIN_ENTRIES && words().zip(words().skip(1)).any(|(word, next)| word.ne(next)) {
            let at = *code[place];
            tables.push(Table {
                name: at.text.into(),
                at,
                place,
                entries,
                form: Form::Assignments,
                fault: None,
            });
        }
    }
    tables.sort_by_key(|table| table.at.line);
    tables
}

/// Parses `name[index] = value;`, whose opening bracket is at token index `opener`.
fn assignment(code: Tokens, opener: usize, language: Language) -> Option<Entry> {
    code[..opener].last().filter(|name| name.is_name())?;
    let (equals, rest) =
        code[opener + code[opener].span()..].split_first().filter(|(next, _)| next.is_any(&ASSIGNMENTS))?;
    let is_declaration = Declaration::at(code, opener - 1, language).is_some()
        || rest.first().is_some_and(|first| first.is("'"));
    let is_within =
        |token: &&CodeToken| !token.is(";") && (language != Language::Script || token.line == equals.line);
    let value = || &rest[..rest.iter().take(MAX_DECLARATION_TOKENS).take_while(is_within).count()];
    let labels = inside(&code[opener..]);
    let is_slice = language == Language::Verilog && split_once(labels, &[":"]).is_some();
    (!is_declaration && !is_slice && !labels.is_empty()).then(|| Entry { labels, value: value() })
}
