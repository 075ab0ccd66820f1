//! Finds what may be a table: an initialiser list, a `case`, or assignments to one array. Nothing is evaluated,
//! so a table with a fault is found too, and is never passed over for another.

use std::collections::BTreeMap;

use super::declaration::{Declaration, LONGEST};
use super::pieces::{Language, Piece, Pieces, cut, inside};
use super::table::{ASSIGNMENTS, Entry, FEWEST, Form, Table, constants};
use super::{assembly, case, list, scala};

pub(super) fn tables(all: Pieces, language: Language) -> Vec<Table> {
    match language {
        Language::Assembly => return assembly::tables(all),
        Language::Scala => return (0..all.len()).filter_map(|at| scala::table(all, at)).collect(),
        _ => {}
    }
    let (mut tables, mut assigned) = (Vec::new(), BTreeMap::new());
    for (at, piece) in all.iter().enumerate() {
        if piece.span() > 1 && piece.is_any(&["(", "[", "{"]) {
            tables.extend(list::table(all, at, language));
            if let Some(entry) = assignment(all, at, language) {
                assigned.entry(all[at - 1].text).or_insert_with(|| (at - 1, Vec::new())).1.push(entry);
            }
        } else if piece.span() > 1 && !piece.is_closer() {
            tables.extend(case::tables(all, at, language));
        } else if piece.is("select") && language == Language::Vhdl {
            tables.extend(case::selection(all, at));
        }
    }
    for (place, entries) in assigned.into_values() {
        // A reset gives every element the same value, and a vector's elements are bits.
        let is_word = |entry: &&Entry| {
            constants(std::slice::from_ref(entry), language) == 1 && !entry.value[0].text.starts_with("1'")
        };
        let words = || entries.iter().filter(is_word).map(|entry| entry.value.iter().map(|piece| piece.text));
        if words().count() >= FEWEST && words().zip(words().skip(1)).any(|(word, next)| word.ne(next)) {
            let at = *all[place];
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

/// `name[index] = value;`, where the bracket is at `opener`.
fn assignment(all: Pieces, opener: usize, language: Language) -> Option<Entry> {
    all[..opener].last().filter(|name| name.is_name())?;
    let (equals, rest) =
        all[opener + all[opener].span()..].split_first().filter(|(next, _)| next.is_any(&ASSIGNMENTS))?;
    let is_declaration = Declaration::at(all, opener - 1, language).is_some()
        || rest.first().is_some_and(|first| first.is("'"));
    let is_within =
        |piece: &&Piece| !piece.is(";") && (language != Language::Script || piece.line == equals.line);
    let value = || &rest[..rest.iter().take(LONGEST).take_while(is_within).count()];
    let labels = inside(&all[opener..]);
    let is_slice = language == Language::Verilog && cut(labels, &[":"]).is_some();
    (!is_declaration && !is_slice && !labels.is_empty()).then(|| Entry { labels, value: value() })
}
