//! Finds what may be a table: an initialiser list, a `case`, or assignments to one array. Nothing is evaluated,
//! so a table with a fault is found too, and is never passed over for another.

use std::collections::BTreeMap;

use super::literal::is_numeric;
use super::pieces::{Language, Piece, Pieces};
use super::{case, list};
use crate::read::scan::Token;

/// The most pieces of a declaration that are looked at.
pub(super) const LONGEST_HEAD: usize = 64;
pub(super) const ASSIGNMENTS: [&str; 3] = ["=", "<=", ":="];

/// A value, and the addresses that it is for. Without any, it follows the one before.
pub(super) struct Entry<'p> {
    pub labels: Pieces<'p>,
    pub value: Pieces<'p>,
}

pub(super) struct Table<'p> {
    pub name: String,
    /// Where it starts.
    pub at: Token<'p>,
    pub entries: Vec<Entry<'p>>,
    pub form: Form<'p>,
    /// Why it can't be read, whatever its entries are.
    pub fault: Option<(Token<'p>, &'static str)>,
}

pub(super) enum Form<'p> {
    /// With what its declaration has before and after the name.
    List(Pieces<'p>, Pieces<'p>),
    Case,
    Assignments,
}

pub(super) fn find(all: Pieces, language: Language) -> Vec<Table> {
    let (mut tables, mut assigned) = (Vec::new(), BTreeMap::new());
    for (at, piece) in all.iter().enumerate() {
        if piece.span() > 1 && piece.is_any(&["(", "[", "{"]) {
            tables.extend(list::table(all, at, language));
            if let Some((name, entry)) = assignment(all, at, language) {
                assigned.entry(name.text).or_insert_with(|| (name, Vec::new())).1.push(entry);
            }
        } else if piece.span() > 1 && !piece.is_closer() {
            tables.extend(case::tables(&all[at..], language));
        }
    }
    // Fewer are more likely the bits of a vector.
    let arrays = assigned.into_values().filter(|(_, entries)| constants(entries, language) >= 4);
    tables.extend(arrays.map(|(at, entries)| Table {
        name: at.text.into(),
        at,
        entries,
        form: Form::Assignments,
        fault: None,
    }));
    tables.sort_by_key(|table| table.at.line);
    tables
}

/// Whether `value` starts with a number, or with a sign, a bracket or a call and then one.
fn is_constant(value: Pieces, language: Language) -> bool {
    let is_call = |at: usize| value[at].is_name() && value.get(at + 1).is_some_and(|next| next.is("("));
    let is_lead = |&at: &usize| value[at].is_any(&["-", "+", "(", "{", "[", "'"]) || is_call(at);
    (0..value.len().min(8)).find(|at| !is_lead(at)).is_some_and(|at| is_numeric(&value[at], language))
}

/// The entries that look like those of a table.
pub(super) fn constants(entries: &[Entry], language: Language) -> usize {
    let is_address = |labels: Pieces| is_constant(labels, language) && !labels[0].text.contains('?');
    let is_entry = |entry: &&Entry| {
        (entry.labels.is_empty() || is_address(entry.labels)) && is_constant(entry.value, language)
    };
    entries.iter().filter(is_entry).count()
}

/// `name[index] = value;` with a literal index, where the bracket is at `opener`.
fn assignment(all: Pieces, opener: usize, language: Language) -> Option<(Token, Entry)> {
    let name = all[..opener].last().filter(|name| name.is_name())?;
    let [_, index, closer, equals, rest @ ..] = &all[opener..] else { return None };
    let is_declaration = rest.first().is_some_and(|first| first.is_any(&["{", "'"]));
    if !is_numeric(index, language) || !closer.is_closer() || !equals.is_any(&ASSIGNMENTS) || is_declaration {
        return None;
    }
    let is_within =
        |piece: &&Piece| !piece.is(";") && (language != Language::Script || piece.line == equals.line);
    let value = &rest[..rest.iter().take(LONGEST_HEAD).take_while(is_within).count()];
    let is_bit = matches!(value, [only] if only.text.starts_with("1'") || only.is_any(&["'0'", "'1'"]));
    (!is_bit).then_some((**name, Entry { labels: std::slice::from_ref(index), value }))
}

pub(super) fn is_default(labels: Pieces) -> bool {
    matches!(labels, [only] if only.is_any(&["default", "others"]))
}
