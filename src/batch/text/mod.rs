//! Reads inputs from text or CSV, one per line.
//!
//! Titles and headers are skipped only above the first input. From there on every row must hold an input, so that none
//! is dropped and result n belongs to row n.

mod cells;
mod layout;
mod numbers;
mod records;

use rom_image::message;
use rsqrt_core::Cancel;

use self::layout::{Layout, OtherCells};
use self::numbers::Numbers;
use self::records::{Record, Records, Separator, is_comment, too_wide_row};
use super::inputs::BatchBuilder;
use super::notation::Notation;
use super::settings::{COLUMN, DECIMAL};
use crate::problem::{Code, Problem, Result, quote};
use crate::request::{JOINED_LINES, Params};

/// The labels of a spreadsheet's row of totals.
const TOTALS: &[&str] = &["total", "subtotal", "grand total", "sum"];

/// Whether the first line that is not a comment starts a JSON object or list.
pub(super) fn is_json(text: &str, cancel: &Cancel) -> bool {
    let mut lines = text.split(['\n', '\r']).take_while(|_| cancel.check().is_ok()).map(str::trim_start);
    lines.find(|line| !line.is_empty() && !is_comment(line)).is_some_and(|line| line.starts_with(['{', '[']))
}

pub(super) fn read(
    text: &str,
    notation: Notation,
    params: &Params,
    inputs: &mut BatchBuilder<'_>,
) -> Result<()> {
    read_rows(text, notation, params, inputs).map_err(|problem| {
        let problem = too_wide_row(text, problem.line.unwrap_or(1), inputs.cancel).unwrap_or(problem);
        let is_one_long_line = text.len() > 8 && !text.contains(['\n', '\r']);
        if is_one_long_line && problem.code == Code::InvalidInput {
            problem.with_advice(JOINED_LINES)
        } else {
            problem
        }
    })
}

fn read_rows(text: &str, notation: Notation, params: &Params, inputs: &mut BatchBuilder<'_>) -> Result<()> {
    let mut numbers = Numbers::new(notation, params.text(&DECIMAL));
    let layout = Layout::detect(text, params.text(&COLUMN), &numbers, inputs.cancel)?;
    let (mut records, mut record) = (Records::new(text, layout.separator, inputs.cancel), Record::default());
    records.labels = layout.column;
    let mut skipped = None;
    for _ in 0..layout.preamble {
        records.read(&mut record)?;
        if let Some(header) = record.cells.get(layout.column) {
            numbers.note_header(header.text, record.line);
        }
        skipped = record.cells.iter().find(|cell| !cell.text.is_empty()).map(|cell| (record.line, cell.text));
    }
    while records.read(&mut record)? {
        check_other_cells(&record, &layout, &numbers)?;
        let cell = record.cells.get(layout.column).filter(|cell| !cell.text.is_empty()).ok_or_else(|| {
            let detail = format!("column {} is empty, but every row must have an input", layout.column + 1);
            Problem::on_line(Code::InvalidInput, record.line, detail)
        })?;
        if layout.preamble == 0 && inputs.count() == 0 {
            numbers.check_first(cell.text, record.line)?;
        }
        let value = numbers.read(*cell, record.line, layout.separator).map_err(|problem| {
            let may_be_title = inputs.count() == 0 && cell.text.contains(' ');
            if may_be_title {
                problem.with_advice("if this line is a title, start it with #")
            } else {
                problem
            }
        })?;
        inputs.push(value, cell.text)?;
    }
    if inputs.count() > 0 {
        return numbers.finish();
    }
    Err(match skipped.and_then(|(line, text)| Some((line, text, notation.parse(text).err()?))) {
        Some((line, text, error)) => {
            Problem::on_line(Code::InvalidInput, line, notation.explain(text, &error))
                .with_advice("no line holds an input")
        }
        None => {
            Problem::new(Code::InvalidInput, r#"there are no inputs; send one a line, or {"inputs": [...]}"#)
        }
    })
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
            let is_rival = |&at: &usize| at != layout.column && numbers.notation.is_number(cells[at].text);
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
