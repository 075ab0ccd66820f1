//! Picks the table that `name=` means, or lists the tables for the user to pick from.

use super::table::Table;
use crate::message;
use crate::read::report::{MAX_QUOTE_CHARS, ReadError, Result, quote};

/// The maximum number of tables that an error lists. The user can still pick any other table by its name or its number.
const MAX_LISTED: usize = 200;

/// `name` is a table's name, `NAME:LINE`, or its number in the file, counted from 1.
pub(super) fn choose<'t, 'p>(tables: &'t [Table<'p>], name: Option<&str>) -> Result<&'t Table<'p>> {
    let numbered = name.and_then(|name| tables.get(name.parse::<usize>().ok()?.checked_sub(1)?));
    if let Some(table) = numbered {
        return Ok(table);
    }
    let named = |is_same: fn(&str, &str) -> bool| {
        let is_meant = |&at: &usize| {
            name.is_none_or(|name| is_same(&tables[at].name, name) || is_same(&with_line(&tables[at]), name))
        };
        Vec::from_iter((0..tables.len()).filter(is_meant))
    };
    // Letter case counts only where it tells two tables apart.
    let found = Some(named(str::eq))
        .filter(|found| !found.is_empty())
        .unwrap_or_else(|| named(str::eq_ignore_ascii_case));
    let (problem, mut listed) = match found[..] {
        [at] => return Ok(&tables[at]),
        [] => (
            format!("no table is called {}", quote(name.unwrap_or_default())),
            Vec::from_iter(0..tables.len()),
        ),
        _ => (format!("there are {} tables", found.len()), found),
    };
    listed.sort_by_key(|&at| std::cmp::Reverse(tables[at].entries.len()));
    let describe = |&at: &usize| {
        format!(
            "{} ({} entries, line {})",
            quote(&unique_name(tables, at)),
            tables[at].entries.len(),
            tables[at].at.line
        )
    };
    let list = Vec::from_iter(listed.iter().take(MAX_LISTED).map(describe)).join(", ");
    let more = match listed.len() > MAX_LISTED {
        true => format!(", or with any other table's name, or with its number from 1 to {}", tables.len()),
        false => String::new(),
    };
    Err(ReadError::new(message!("{problem}; pass ", name = "", " with one of {list}{more}"))
        .resolved_by("name"))
}

fn with_line(table: &Table) -> String {
    format!("{}:{}", table.name, table.at.line)
}

/// The simplest value of `name=` that picks only the table at index `at`, and that a message can quote in full.
fn unique_name(tables: &[Table], at: usize) -> String {
    let table = &tables[at];
    let same_name = Vec::from_iter(tables.iter().filter(|other| other.name == table.name));
    let unique_name = match same_name.iter().filter(|other| other.at.line == table.at.line).count() {
        _ if same_name.len() == 1 => Some(table.name.clone()),
        1 => Some(with_line(table)),
        _ => None,
    };
    unique_name
        .filter(|it| it.is_ascii() && it.len() <= MAX_QUOTE_CHARS)
        .unwrap_or_else(|| (at + 1).to_string())
}
