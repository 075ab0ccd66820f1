//! Reads a table from source code. One scanner serves C, Rust, Python, Chisel, Verilog, SystemVerilog and VHDL: it
//! pairs brackets, and looks for runs of literals. Assembly is scanned line by line. No code is run, so a table is read
//! as it is written.

mod assembly;
mod bounds;
mod case;
mod choice;
mod conditional;
mod declaration;
mod find;
mod list;
mod literal;
mod scala;
mod scan;
mod table;
mod target;
mod tokens;
mod words;

use super::budget::Budget;
use super::options::Reader;
use super::report::{ReadError, Result, Warnings, quote};
use super::scan::Token;
use super::text::Text;
use crate::image::Image;
use crate::message;
pub(super) use assembly::is_assembly;

/// A file with at most this many tokens holds little besides its table, so even a very short table is accepted.
const MAX_SNIPPET_TOKENS: usize = 64;

/// Reads the table that the options select. Returns `None` if `text` has no table.
pub(super) fn read(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Option<Image>> {
    let (language, tokens) = scan::scan(text, budget)?;
    let tables = find::tables(&tokens, language);
    if tables.is_empty() {
        return Ok(None);
    }
    let table = choice::choose(&tables, options.name)?;
    if options.name.is_none() {
        // If the real table is loaded from a file or is computed, the only table of literals may be unrelated to it.
        let is_loaded = tokens.iter().any(|token| token.is_any(&["readmemh", "readmemb"]));
        let is_incidental = table.entries.len() < table::MIN_ENTRIES && tokens.len() > MAX_SNIPPET_TOKENS;
        if is_loaded || is_incidental {
            let count = table.entries.len();
            let doubt = message!(
                "has {count} entries, and is the only table of literals; if it is the one, pass it as ",
                name = ""
            );
            return Err(Token { text: &table.name, ..table.at }.error(doubt).resolved_by("name"));
        }
        warnings.note(
            Some(table.at.line),
            format!("the words are those of {}, the only table found", quote(&table.name)),
        );
    }
    let may_hold = |words| budget.reserve(tokens.len() * tokens::BYTES_PER_TOKEN + words).is_ok();
    table.read(&tokens, language, options, &Budget::new(&may_hold), warnings).map(Some)
}

pub(super) fn no_table() -> ReadError {
    ReadError::new("the file has no initialiser list or case of integer literals")
}
