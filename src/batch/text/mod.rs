//! Reads inputs from text or CSV, one per line.
//!
//! Titles and headers are skipped only above the first input. From there on every row must hold an input, so that none
//! is dropped and result n belongs to row n. Only a capture may have idle rows.

mod cells;
mod layout;
mod numbers;
mod records;

use rom_image::message;
use rsqrt_core::Cancel;

use self::cells::has_unknown_digits;
use self::layout::{Layout, OtherCells};
use self::numbers::Numbers;
use self::records::{Cell, Record, Records, Separator, is_comment, too_wide_row};
use super::builder::BatchBuilder;
use super::comparison::Captured;
use super::notation::Notation;
use super::settings::{COLUMN, DECIMAL, EXPECTED};
use crate::problem::{Code, Problem, Result, quote};
use crate::request::JOINED_LINES;

/// The labels of a spreadsheet's row of totals.
const TOTALS: &[&str] = &["total", "subtotal", "grand total", "sum"];

/// Whether the first line that is not a comment starts a JSON object or list.
pub(super) fn is_json(text: &str, cancel: &Cancel) -> bool {
    let mut lines = text.split(['\n', '\r']).take_while(|_| cancel.check().is_ok()).map(str::trim_start);
    lines.find(|line| !line.is_empty() && !is_comment(line)).is_some_and(|line| line.starts_with(['{', '[']))
}

/// Reads a text a part at a time. The first part decides the layout.
#[derive(Default)]
pub(super) struct TextReader(Option<Table>);

struct Table {
    layout: Layout,
    /// The readers of the two columns.
    inputs: Numbers,
    results: Numbers,
    /// The line that the next part starts on.
    line: usize,
    /// How many records of the preamble have been read.
    skipped: usize,
    /// Why the last of them is not an input.
    last_title: Option<Problem>,
    /// Whether any row has a cell in the column of captured results.
    has_results: bool,
}

impl TextReader {
    /// Reads the whole records in `part`, and returns how many of its bytes that used.
    pub fn read(&mut self, part: &str, is_last: bool, inputs: &mut BatchBuilder<'_>) -> Result<usize> {
        // A carriage return at the very end may be the first half of a line end.
        let last_line_end = || part.strip_suffix('\r').unwrap_or(part).rfind(['\n', '\r']);
        let Some(length) = (if is_last { Some(part.len()) } else { last_line_end().map(|at| at + 1) }) else {
            return Ok(0);
        };
        let (text, first_line) = (&part[..length], self.0.as_ref().map_or(1, |table| table.line));
        self.read_lines(text, is_last, inputs).map_err(|problem| {
            let too_wide = too_wide_row(text, first_line, problem.line.unwrap_or(1), inputs.context.cancel);
            let problem = too_wide.unwrap_or(problem);
            let is_one_long_line = first_line == 1 && text.len() > 8 && !text.contains(['\n', '\r']);
            if is_one_long_line && problem.code == Code::InvalidInput {
                problem.with_advice(JOINED_LINES)
            } else {
                problem
            }
        })
    }

    fn read_lines(&mut self, text: &str, is_last: bool, inputs: &mut BatchBuilder<'_>) -> Result<usize> {
        let table = match &mut self.0 {
            Some(table) => table,
            none => none.insert(Table::detect(text, inputs)?),
        };
        let mut records = Records::new(text, table.layout.separator, inputs.context.cancel);
        (records.labels, records.line, records.is_continued) = (table.layout.column, table.line, !is_last);
        let mut record = Record::default();
        while records.read(&mut record)? {
            match table.skipped < table.layout.preamble {
                true => table.skip(&record),
                false => table.read_row(&record, inputs)?,
            }
        }
        table.line = records.line;
        if is_last {
            table.finish(inputs.count())?;
        }
        Ok(text.len() - records.rest.len())
    }
}

impl Table {
    fn detect(text: &str, builder: &mut BatchBuilder<'_>) -> Result<Self> {
        let (design, params) = (builder.context.unit.design(), &builder.context.plan.params);
        let notations = [builder.notation, Notation::of_results(design, params)];
        let [inputs, results] = notations.map(|notation| Numbers::new(notation, params.text(&DECIMAL)));
        let layout = Layout::detect(text, params, &inputs, builder.context.cancel)?;
        builder.warnings.extend(layout.ignored_results.as_ref().map(|header| {
            let column = quote(header);
            message!(
                "the column {column} is not read; to compare it with the model, pass ",
                expected = header
            )
        }));
        Ok(Self { layout, inputs, results, line: 1, skipped: 0, last_title: None, has_results: false })
    }

    /// Passes over a title or a header.
    fn skip(&mut self, Record { line, cells, .. }: &Record<'_>) {
        self.skipped += 1;
        let columns =
            [(&mut self.inputs, Some(self.layout.column)), (&mut self.results, self.layout.captured)];
        for (numbers, column) in columns {
            if let Some(header) = column.and_then(|column| cells.get(column)) {
                numbers.note_header(header.text, *line);
            }
        }
        let notation = self.inputs.notation;
        self.last_title = cells.iter().find(|cell| !cell.text.is_empty()).and_then(|cell| {
            let why = notation.explain(cell.text, &notation.parse(cell.text).err()?);
            Some(Problem::on_line(Code::InvalidInput, *line, why))
        });
    }

    fn read_row(&mut self, record: &Record<'_>, builder: &mut BatchBuilder<'_>) -> Result<()> {
        let (layout, line, is_first) = (&self.layout, record.line, builder.count() == 0);
        check_other_cells(record, layout, &self.inputs)?;
        let filled = |column| record.cells.get(column).filter(|cell: &&Cell<'_>| !cell.text.is_empty());
        if let Some(column) = layout.captured {
            let known = |column| filled(column).filter(|cell| !has_unknown_digits(cell.text));
            self.has_results |= filled(column).is_some();
            let bits =
                known(column).map(|cell| self.results.read(*cell, line, layout.separator)).transpose()?;
            let has_input = known(layout.column).is_some();
            builder.capture(Captured { bits, line, has_input })?;
            if !has_input {
                return Ok(());
            }
        }
        let cell = filled(layout.column).ok_or_else(|| {
            let detail = format!("column {} is empty, but every row must have an input", layout.column + 1);
            Problem::on_line(Code::InvalidInput, line, detail)
        })?;
        if layout.preamble == 0 && is_first {
            self.inputs.check_first(cell.text, line)?;
        }
        let input = self.inputs.read(*cell, line, layout.separator).map_err(|problem| {
            let may_be_title = is_first && cell.text.contains(' ');
            if may_be_title {
                problem.with_advice("if this line is a title, start it with #")
            } else {
                problem
            }
        })?;
        builder.add_text(input, cell.text)
    }

    /// Checks what only the whole text shows. It has `count` inputs.
    fn finish(&mut self, count: usize) -> Result<()> {
        if count == 0 {
            let empty = r#"there are no inputs; send one a line, or {"inputs": [...]}"#;
            let title = self.last_title.take().map(|problem| problem.with_advice("no line holds an input"));
            return Err(title.unwrap_or_else(|| Problem::new(Code::InvalidInput, empty)));
        }
        self.inputs.finish()?;
        match self.layout.captured {
            Some(column) if !self.has_results => {
                let found = format!("column {}, which is empty in every row", column + 1);
                Err(Problem::invalid(EXPECTED.name, found, "the column of the captured results"))
            }
            Some(_) => self.results.finish(),
            None => Ok(()),
        }
    }
}

fn check_other_cells(record: &Record<'_>, layout: &Layout, numbers: &Numbers) -> Result<()> {
    let cells = &record.cells;
    let is_total = |text: &str| TOTALS.iter().any(|label| label.eq_ignore_ascii_case(text));
    if let Some(label) = cells.iter().find(|cell| is_total(cell.text)) {
        let detail = format!(
            "{} marks a spreadsheet's total, not an input; delete the row or its label",
            quote(label.text)
        );
        return Err(Problem::on_line(Code::AmbiguousInput, record.line, detail));
    }
    let why = match layout.others {
        OtherCells::UnderHeader(width) if cells.len() > width => {
            let count = cells.len();
            message!(
                "there are {count} cells under a header of {width}; pass ",
                column = "NUMBER",
                " to pick one"
            )
        }
        OtherCells::NoNumbers => {
            let is_rival = |&at: &usize| {
                at != layout.column
                    && Some(at) != layout.captured
                    && numbers.notation.is_number(cells[at].text)
            };
            let Some(other) = (0..cells.len()).find(is_rival) else { return Ok(()) };
            let (own, number, other) = (layout.column + 1, quote(cells[other].text), other + 1);
            message!(
                "column {other} has a number ({number}) as well as column {own}; give one input a line, \
                 or pick a column with ",
                column = "NUMBER",
                " or ",
                column = "HEADER"
            )
        }
        OtherCells::Nothing if cells.len() > 1 => {
            let [first, second] = [0, 1].map(|at| quote(cells[at].text));
            message!(
                "a space stands between {first} and {second}; give one input a line, with no space in it, \
                 or pick a column with ",
                column = "NUMBER"
            )
        }
        _ => return Ok(()),
    };
    let problem = Problem::on_line(Code::AmbiguousInput, record.line, why).about(COLUMN.name);
    let advice = message!("if the comma is a decimal comma, pass ", decimal = "comma", " instead");
    let could_be_decimal = layout.separator == Separator::Byte(b',')
        && cells.last().is_some_and(|cell| cell.text.bytes().all(|byte| byte.is_ascii_digit()));
    Err(if could_be_decimal { problem.with_advice(advice) } else { problem })
}
