//! Writes rows as CSV. Every cell is a number or one of our own names. The only text from a user is the ends of a
//! range, and those have been parsed as numbers.

use serde_json::Value;

use super::columns::{Cells, Column};
use super::row::Row;
use crate::problem::{Problem, Result};

/// Writes some rows as a piece of a CSV file. The first piece starts with the header.
pub fn piece(
    columns: &[Column],
    rows: impl IntoIterator<Item = Result<Row>>,
    is_first: bool,
) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    if is_first {
        writer.write_record(columns.iter().map(Column::name)).map_err(Problem::internal)?;
    }
    for row in rows {
        let row = row?;
        let cells = Cells::of(&row);
        writer
            .write_record(columns.iter().map(|column| spell(cells.get(column))))
            .map_err(Problem::internal)?;
    }
    Ok(writer.into_inner().expect("a vector takes every write"))
}

fn spell(cell: Value) -> String {
    match cell {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    }
}
