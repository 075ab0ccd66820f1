//! A table in source code, as it is found and before its entries are evaluated.

use super::literal::is_numeric;
use super::tokens::{Language, Tokens};
use crate::read::scan::Token;

/// A list with fewer values may just as well be a tuple, a struct or the bits of a vector.
pub(super) const MIN_ENTRIES: usize = 4;
pub(super) const ASSIGNMENTS: [&str; 3] = ["=", "<=", ":="];
/// The number of tokens at the start of an entry that are searched for a number.
pub(super) const MAX_LEADING_TOKENS: usize = 8;

/// A value, and the labels that give its addresses. An entry with no label follows the previous entry.
pub(super) struct Entry<'p> {
    pub labels: Tokens<'p>,
    pub value: Tokens<'p>,
}

pub(super) struct Table<'p> {
    pub name: String,
    /// The token that messages about the table point at.
    pub at: Token<'p>,
    /// The index of a token at or after the table's declaration. The search for that declaration goes back from here.
    pub place: usize,
    pub entries: Vec<Entry<'p>>,
    pub form: Form<'p>,
    /// Why the table can't be read, whatever its entries are.
    pub fault: Option<(Token<'p>, &'static str)>,
}

pub(super) enum Form<'p> {
    List,
    Case {
        selector: Tokens<'p>,
        target: Tokens<'p>,
    },
    Assignments,
    /// Words from address 0 up, with no declaration, as in assembly and Chisel. `word_bits` is their width, if it is
    /// stated.
    Data {
        word_bits: Option<u32>,
    },
}

/// Whether `value` starts with a number, possibly after signs, opening brackets or function names.
fn is_constant(value: Tokens, language: Language) -> bool {
    let is_call = |at: usize| value[at].is_name() && value.get(at + 1).is_some_and(|next| next.is("("));
    let is_prefix = |&at: &usize| value[at].is_any(&["-", "+", "(", "{", "[", "'"]) || is_call(at);
    (0..value.len().min(MAX_LEADING_TOKENS))
        .find(|at| !is_prefix(at))
        .is_some_and(|at| is_numeric(&value[at], language))
}

/// Counts the entries whose value and labels look like constants.
pub(super) fn count_constants(entries: &[Entry], language: Language) -> usize {
    let is_entry = |entry: &&Entry| {
        (entry.labels.is_empty() || is_constant(entry.labels, language)) && is_constant(entry.value, language)
    };
    entries.iter().filter(is_entry).count()
}

pub(super) fn is_default(labels: Tokens) -> bool {
    matches!(labels, [only] if only.is_any(&["default", "others"]))
}
