//! Tables in source code. One scanner serves C, Rust, Python, Chisel, Verilog, SystemVerilog and VHDL: it pairs
//! brackets, and looks for runs of literals. Assembly goes line by line. No code is run, and a table is read as it
//! is written.

mod assembly;
mod bounds;
mod case;
mod choice;
mod conditional;
mod declaration;
mod find;
mod list;
mod literal;
mod pieces;
mod scala;
mod scan;
mod table;
mod target;
mod words;

use super::options::Reader;
use super::report::{ReadError, Result, Warnings, quote};
use super::room::Room;
use super::scan::Token;
use super::text::Text;
use crate::image::Image;
use crate::message;
pub(super) use assembly::is_assembly;

/// A file with no more tokens is little but its table, however short that is.
const SNIPPET_PIECES: usize = 64;

/// None if `text` has no table.
pub(super) fn read(
    text: Text<'_>,
    options: &Reader,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<Option<Image>> {
    let (language, pieces) = scan::scan(text, room)?;
    let tables = find::tables(&pieces, language);
    if tables.is_empty() {
        return Ok(None);
    }
    let table = choice::choose(&tables, options.name)?;
    if options.name.is_none() {
        // Beside a table that is loaded or computed, one that is found may be anything.
        let is_loaded = pieces.iter().any(|piece| piece.is_any(&["readmemh", "readmemb"]));
        let is_aside = table.entries.len() < table::FEWEST && pieces.len() > SNIPPET_PIECES;
        if is_loaded || is_aside {
            let count = table.entries.len();
            let doubt = message!(
                "has {count} entries, and is the only table of literals; if it is the one, pass it as ",
                name = ""
            );
            return Err(Token { text: &table.name, ..table.at }.error(doubt).settled_by("name"));
        }
        warnings.note(
            Some(table.at.line),
            format!("the words are those of {}, the only table found", quote(&table.name)),
        );
    }
    let may_hold = |words| room.hold(pieces.len() * pieces::BYTES_A_PIECE + words).is_ok();
    table.read(&pieces, language, options, &Room::new(&may_hold), warnings).map(Some)
}

pub(super) fn no_table() -> ReadError {
    ReadError::new("the file has no initialiser list or case of integer literals")
}
