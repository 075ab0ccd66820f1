//! Tables in source code. One scanner serves C, Rust, Python, Verilog, SystemVerilog and VHDL: it pairs brackets,
//! and looks for runs of literals. It runs no code, and reads a table as it is written.

mod bounds;
mod case;
mod declaration;
mod list;
mod literal;
mod pieces;
mod scan;
mod tables;
mod words;

use super::Reader;
use super::report::{ReadError, Result, Warnings, quote};
use super::room::Room;
use super::scan::Token;
use crate::Image;
use tables::Table;

/// A file with no more tokens is little but its table, however short that is.
const SNIPPET_PIECES: usize = 64;
/// The most tables that an error lists.
const MAX_LISTED: usize = 10;

/// None if `text` has no table.
pub(super) fn read(
    text: &str,
    options: &Reader,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<Option<Image>> {
    let (language, pieces) = scan::scan(text, room)?;
    let tables = tables::find(&pieces, language);
    if tables.is_empty() {
        return Ok(None);
    }
    let table = choose(&tables, options.name)?;
    if options.name.is_none() {
        // Beside a table that is loaded or computed, one that is found may be anything.
        let is_loaded = pieces.iter().any(|piece| piece.is_any(&["readmemh", "readmemb"]));
        let is_aside = table.entries.len() < tables::FEWEST && pieces.len() > SNIPPET_PIECES;
        if is_loaded || is_aside {
            let count = table.entries.len();
            let doubt = format!(
                "has {count} entries, and is the only table of literals; if it is the one, pass it as name="
            );
            return Err(Token { text: &table.name, ..table.at }.error(doubt).settled_by("name"));
        }
        warnings.note(
            Some(table.at.line),
            format!("the words are those of {}, the only table found", quote(&table.name)),
        );
    }
    let may_hold = |words| room.hold(pieces.len() * scan::BYTES_A_PIECE + words).is_ok();
    table.read(&pieces, language, options, &Room::new(&may_hold), warnings).map(Some)
}

pub(super) fn no_table() -> ReadError {
    ReadError::new("the file has no initialiser list or case of integer literals")
}

fn choose<'t, 'p>(tables: &'t [Table<'p>], name: Option<&str>) -> Result<&'t Table<'p>> {
    let with_line = |table: &Table| format!("{}:{}", table.name, table.at.line);
    let named = |is_same: fn(&str, &str) -> bool| {
        let is_meant = |table: &&Table| {
            name.is_none_or(|name| is_same(&table.name, name) || is_same(&with_line(table), name))
        };
        Vec::from_iter(tables.iter().filter(is_meant))
    };
    // Letter case counts only where it tells two tables apart.
    let found = Some(named(str::eq))
        .filter(|found| !found.is_empty())
        .unwrap_or_else(|| named(str::eq_ignore_ascii_case));
    let (problem, mut listed) = match found[..] {
        [table] => return Ok(table),
        [] => (format!("no table is called {}", quote(name.unwrap_or_default())), Vec::from_iter(tables)),
        _ => (format!("there are {} tables", found.len()), found),
    };
    listed.sort_by_key(|table| std::cmp::Reverse(table.entries.len()));
    let describe = |table: &&Table| {
        let is_shared = tables.iter().filter(|other| other.name == table.name).count() > 1;
        let name = if is_shared { with_line(table) } else { table.name.clone() };
        format!("{} ({} entries, line {})", quote(&name), table.entries.len(), table.at.line)
    };
    let more = if listed.len() > MAX_LISTED { ", and shorter ones" } else { "" };
    let list = Vec::from_iter(listed.iter().take(MAX_LISTED).map(describe)).join(", ");
    Err(ReadError::new(format!("{problem}; pass name= with one of {list}{more}")).settled_by("name"))
}
