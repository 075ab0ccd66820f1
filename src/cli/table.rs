//! Writes the rows of a sweep or a search: the service's CSV, or `{"results": [...]}`.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::flags::{Flags, RouteCommand};
use super::output::{Destination, Output};
use crate::problem::Result;
use crate::report::columns::{Column, Measured};
use crate::report::row::Row;
use crate::report::{compact, csv};
use crate::request::{ParameterSet, Params};
use crate::selection::{self, Entry, PARETO, SORT, Selection, WHERE};

/// The flags of a command that writes rows.
#[derive(Args)]
pub struct TableFlags {
    /// Write JSON instead of CSV
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    selection: Flags<Self>,
}

impl RouteCommand for TableFlags {
    const PARAMETERS: ParameterSet = ParameterSet::only(&[WHERE, SORT, PARETO]);
}

/// A row in the form that its source has, so that it is converted only if the output needs that.
pub trait TableRow {
    fn parsed(self) -> Result<Row>;
    /// Its JSON, on one line.
    fn json(&self) -> Cow<'_, str>;
    fn entry(&self, selection: &Selection, position: i64) -> Result<Option<Entry>>;
}

impl TableRow for &str {
    fn parsed(self) -> Result<Row> {
        Row::read(self)
    }

    fn json(&self) -> Cow<'_, str> {
        Cow::Borrowed(self)
    }

    fn entry(&self, selection: &Selection, position: i64) -> Result<Option<Entry>> {
        selection.entry_of_stored(position, self)
    }
}

impl TableRow for Row {
    fn parsed(self) -> Result<Row> {
        Ok(self)
    }

    fn json(&self) -> Cow<'_, str> {
        compact(self).into()
    }

    fn entry(&self, selection: &Selection, position: i64) -> Result<Option<Entry>> {
        Ok(selection.entry(position, self))
    }
}

pub struct Table {
    writer: RowWriter,
    /// Without a selection, each row is written at once.
    held: Option<HeldRows>,
}

struct RowWriter {
    output: Output,
    /// `None` for JSON.
    columns: Option<Vec<Column>>,
    is_empty: bool,
}

/// The rows that pass `where`, until all are known. They wait in a temporary file, one on each line, and the position
/// of an entry is the offset of its line.
struct HeldRows {
    selection: Selection,
    file: File,
    entries: Vec<Entry>,
}

impl TableFlags {
    /// Opens the output for the rows of a job that has `measured` this.
    pub fn open(&self, measured: Measured) -> Outcome<Table> {
        let held = HeldRows::new(&self.selection.params()?, measured)?;
        let mut output = self.destination.open(if self.json { "results.json" } else { "results.csv" })?;
        let columns = (!self.json).then(|| measured.columns());
        match &columns {
            Some(columns) => output.write(&csv::piece(columns, [], true)?)?,
            None => output.write(b"{\"results\": [")?,
        }
        Ok(Table { writer: RowWriter { output, columns, is_empty: true }, held })
    }
}

impl Table {
    pub fn add(&mut self, row: impl TableRow) -> Outcome {
        match &mut self.held {
            Some(held) => held.add(row),
            None => self.writer.write(row),
        }
    }

    pub fn finish(mut self) -> Outcome {
        if let Some(HeldRows { selection, file, entries }) = self.held {
            let (mut file, mut line) = (BufReader::new(file), String::new());
            for offset in selection.order(entries) {
                line.clear();
                file.seek(SeekFrom::Start(offset as u64))
                    .and_then(|_| file.read_line(&mut line))
                    .map_err(temporary)?;
                self.writer.write(line.trim_end())?;
            }
        }
        if self.writer.columns.is_none() {
            self.writer.output.write(b"\n]}\n")?;
        }
        self.writer.output.finish()
    }
}

impl RowWriter {
    fn write(&mut self, row: impl TableRow) -> Outcome {
        let separator = if std::mem::take(&mut self.is_empty) { "\n" } else { ",\n" };
        match &self.columns {
            Some(columns) => self.output.write(&csv::piece(columns, [row.parsed()], false)?),
            None => self.output.write([separator, &row.json()].concat().as_bytes()),
        }
    }
}

impl HeldRows {
    fn new(params: &Params, measured: Measured) -> Outcome<Option<Self>> {
        if !selection::is_asked(params) {
            return Ok(None);
        }
        let (selection, file) =
            (Selection::parse(params, measured)?, tempfile::tempfile().map_err(temporary)?);
        Ok(Some(Self { selection, file, entries: Vec::new() }))
    }

    fn add(&mut self, row: impl TableRow) -> Outcome {
        let offset = self.file.stream_position().map_err(temporary)?;
        if let Some(entry) = row.entry(&self.selection, offset as i64)? {
            self.file.write_all([&row.json(), "\n"].concat().as_bytes()).map_err(temporary)?;
            self.entries.push(entry);
        }
        Ok(())
    }
}

fn temporary(error: io::Error) -> Failure {
    Failure::cannot(format!("keep rows in a temporary file in {}", std::env::temp_dir().display()))(error)
}
