//! A table in source code, as it is found and before its entries are evaluated.

use super::literal::is_numeric;
use super::pieces::{Language, Pieces};
use crate::read::scan::Token;

/// Fewer values are as likely a tuple, a struct or the bits of a vector.
pub(super) const FEWEST: usize = 4;
pub(super) const ASSIGNMENTS: [&str; 3] = ["=", "<=", ":="];

/// A value, and the addresses that it is for. Without any, it follows the one before.
pub(super) struct Entry<'p> {
    pub labels: Pieces<'p>,
    pub value: Pieces<'p>,
}

pub(super) struct Table<'p> {
    pub name: String,
    /// Where it starts, and the number of a piece after its declaration.
    pub at: Token<'p>,
    pub place: usize,
    pub entries: Vec<Entry<'p>>,
    pub form: Form<'p>,
    /// Why it can't be read, whatever its entries are.
    pub fault: Option<(Token<'p>, &'static str)>,
}

pub(super) enum Form<'p> {
    List,
    Case {
        selector: Pieces<'p>,
        target: Pieces<'p>,
    },
    Assignments,
    /// Words from address 0 up, with no declaration. Their width may be stated once for all.
    Data {
        word_bits: Option<u32>,
    },
}

/// Whether `value` starts with a number, or with a sign, a bracket or a call and then one.
fn is_constant(value: Pieces, language: Language) -> bool {
    let is_call = |at: usize| value[at].is_name() && value.get(at + 1).is_some_and(|next| next.is("("));
    let is_lead = |&at: &usize| value[at].is_any(&["-", "+", "(", "{", "[", "'"]) || is_call(at);
    (0..value.len().min(8)).find(|at| !is_lead(at)).is_some_and(|at| is_numeric(&value[at], language))
}

/// The entries that look like those of a table.
pub(super) fn constants(entries: &[Entry], language: Language) -> usize {
    let is_entry = |entry: &&Entry| {
        (entry.labels.is_empty() || is_constant(entry.labels, language)) && is_constant(entry.value, language)
    };
    entries.iter().filter(is_entry).count()
}

pub(super) fn is_default(labels: Pieces) -> bool {
    matches!(labels, [only] if only.is_any(&["default", "others"]))
}
