//! Works out from the first records how a text is laid out: its separator, the titles and header
//! above the inputs, their column, and that of any captured results.

use rom_image::{Message, message};
use rsqrt_core::Cancel;

use super::cells::is_bus;
use super::numbers::Numbers;
use super::records::{Record, Records, Separator};
use crate::batch::notation::Notation;
use crate::batch::settings::{COLUMN, EXPECTED};
use crate::problem::{Code, Problem, Result, quote, shorten};
use crate::request::{Params, Setting};

/// How many records at the top decide the layout.
const SAMPLE_RECORDS: usize = 200;
/// The most headers that an error message lists.
const MAX_LISTED_HEADERS: usize = 12;
/// Headers that mark the inputs without `column=`. The first is that of our own CSV.
const USUAL_HEADERS: &[&str] = &["input", "inputs", "x"];
/// Headers that suggest captured results. The first is that of our own CSV.
const RESULT_HEADERS: &[&str] = &["output", "outputs", "out", "expected", "result", "results", "y"];

pub struct Layout {
    pub separator: Separator,
    /// The number of records above the inputs.
    pub preamble: usize,
    /// Counted from 0.
    pub column: usize,
    /// What the other cells of a row may hold.
    pub others: OtherCells,
    /// The column that `expected` names.
    pub captured: Option<usize>,
    /// Without `expected`: the header of a column that seems to hold results.
    pub ignored_results: Option<String>,
}

pub enum OtherCells {
    /// The user gave the column's number.
    Anything,
    /// A header named the column, and has this many cells.
    UnderHeader(usize),
    /// The column was chosen as the only one with numbers.
    NoNumbers,
    /// A row must have only one cell.
    Nothing,
}

/// The records at the top of a text.
struct Top<'a> {
    records: Vec<Record<'a>>,
    /// The place of the first record that has a number.
    first: usize,
    numbers: &'a Numbers,
}

/// Where a setting's column is. A column that was named has the row of its header.
struct Place {
    column: usize,
    header_row: Option<usize>,
}

impl Layout {
    pub fn detect(text: &str, params: &Params, numbers: &Numbers, cancel: &Cancel) -> Result<Self> {
        let separator =
            declared_separator(text).unwrap_or_else(|| likeliest_separator(text, numbers, cancel));
        let records = sample(text, separator, cancel);
        let first = records.iter().position(|record| has_number(record, numbers)).unwrap_or(records.len());
        let top = Top { records, first, numbers };
        let locate =
            |setting: &Setting| params.text(setting).map(|wanted| top.locate(setting, wanted)).transpose();
        let (named, captured) = (locate(&COLUMN)?, locate(&EXPECTED)?);
        let place = match (named, captured.as_ref().and_then(|it| it.header_row)) {
            (None, Some(row)) => top.find_loosely(row + 1, USUAL_HEADERS, &COLUMN)?,
            (None, None) => find_header(&top.records[..first], USUAL_HEADERS, &COLUMN, plain)?,
            (named, _) => named,
        };
        let (column, header_row, others) = match place {
            Some(Place { column, header_row: Some(row) }) => {
                (column, Some(row), OtherCells::UnderHeader(top.records[row].cells.len()))
            }
            Some(Place { column, header_row: None }) => (column, None, OtherCells::Anything),
            // "1 000" and "- 5" split at spaces too, so a row may have several cells only if a column is given.
            None if separator == Separator::Spaces && captured.is_none() => (0, None, OtherCells::Nothing),
            None => (top.only_numbers(captured.as_ref().map(|it| it.column)), None, OtherCells::NoNumbers),
        };
        if captured.as_ref().is_some_and(|captured| captured.column == column) {
            let found = format!("column {}, which holds the inputs", column + 1);
            return Err(Problem::invalid(EXPECTED.name, found, "the column of the captured results"));
        }
        let preamble = match (header_row.or(captured.as_ref().and_then(|it| it.header_row)), &others) {
            (Some(row), _) => top.end_of_header(row, column),
            (None, OtherCells::Nothing) => first,
            (None, _) => preamble(&top.records[..first], column, numbers),
        };
        let ignored_results = captured.is_none().then(|| top.result_header(preamble, column)).flatten();
        Ok(Self {
            separator,
            preamble,
            column,
            others,
            captured: captured.map(|it| it.column),
            ignored_results,
        })
    }
}

impl Top<'_> {
    /// Finds the column that `setting` gives as `wanted`: a number, or a header.
    fn locate(&self, setting: &Setting, wanted: &str) -> Result<Place> {
        if let Some(column) = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1)) {
            return Ok(Place { column, header_row: None });
        }
        // Rows such as "Exported,2024" may stand above a header that is asked for by name.
        let is_above = |record: &&Record<'_>| !self.numbers.notation.looks_like_input(record.cells[0].text);
        let above = self.records.iter().take_while(is_above).count();
        // In hexadecimal, a header such as "ce" is a number too, and makes its row the first that has one.
        let with_first =
            self.records.len().min(self.first + usize::from(!self.numbers.notation.is_number(wanted)));
        let further = || self.find_loosely(above.max(with_first), &[wanted], setting).ok().flatten();
        self.find_loosely(self.first, &[wanted], setting)?.or_else(further).ok_or_else(|| {
            let allowed = match self.records[..self.first].iter().rposition(|record| !is_radixes(record)) {
                Some(row) => format!("a number from 1, or a header: {}", list(&self.records[row])),
                None => "a number from 1, as the text has no header".to_owned(),
            };
            Problem::invalid(setting.name, quote(wanted), allowed)
        })
    }

    /// Finds a header among the first `rows` records. Failing that, a name stands for its bus, as `y` does for `y[15:0]`.
    fn find_loosely(&self, rows: usize, names: &[&str], setting: &Setting) -> Result<Option<Place>> {
        match find_header(&self.records[..rows], names, setting, plain)? {
            None => find_header(&self.records[..rows], names, setting, plain_signal),
            exact => Ok(exact),
        }
    }

    /// The first column with a number, other than the `captured` one.
    fn only_numbers(&self, captured: Option<usize>) -> usize {
        let cells = self.records.get(self.first).map_or(&[][..], |record| &record.cells);
        let find = |is_it: fn(Notation, &str) -> bool| {
            (0..cells.len()).find(|&at| Some(at) != captured && is_it(self.numbers.notation, cells[at].text))
        };
        find(Notation::is_number).or(find(Notation::looks_like_input)).unwrap_or(0)
    }

    /// The number of records up to the end of the header in `row`. A row of units, such as "(V)", may follow the header,
    /// and so may a logic analyser's radixes.
    fn end_of_header(&self, row: usize, column: usize) -> usize {
        let is_units = |record: &&Record<'_>| {
            !has_number(record, self.numbers)
                && (record.cells.get(column).is_some_and(|cell| cell.text.starts_with(['(', '[']))
                    || is_radixes(record))
        };
        row + 1 + self.records[row + 1..].iter().take_while(is_units).count()
    }

    /// A header among the first `preamble` records that suggests results, other than that of `column`.
    fn result_header(&self, preamble: usize, column: usize) -> Option<String> {
        let is_result = |text: &str| RESULT_HEADERS.contains(&plain_signal(text).as_str());
        let mut cells = self.records[..preamble].iter().flat_map(|record| record.cells.iter().enumerate());
        cells.find(|&(at, cell)| at != column && is_result(cell.text)).map(|(_, cell)| shorten(cell.text))
    }
}

fn is_radixes(record: &Record<'_>) -> bool {
    record.cells[0].text.to_ascii_lowercase().starts_with("radix -")
}

fn has_number(record: &Record<'_>, numbers: &Numbers) -> bool {
    record.cells.iter().any(|cell| numbers.notation.looks_like_input(cell.text))
}

/// How many of `records`, which have no number, are titles and headers. Directly under a header, a row whose cell is
/// empty or reads "about 1.5" is a bad input, and not another title.
fn preamble(records: &[Record<'_>], column: usize, numbers: &Numbers) -> usize {
    let is_empty = |record: &&Record<'_>| matches!(record.cells[..], [only] if only.text.is_empty());
    let records = &records[..records.len() - records.iter().rev().take_while(is_empty).count()];
    let is_bad_row = |record: &Record<'_>| {
        let text = record.cells.get(column).map_or("", |cell| cell.text);
        let is_word_and_number =
            text.split_once(' ').is_some_and(|(_, rest)| numbers.notation.is_number(rest));
        is_word_and_number || (record.is_split && text.is_empty())
    };
    // Unlike a title, a header has several cells, or is one word above rows of one cell.
    let is_header = |&row: &usize| match records[row].cells[..] {
        [only] => !only.text.contains(' ') && records[row..].iter().all(|record| !record.is_split),
        _ => true,
    };
    let header = records.iter().rposition(|record| !is_bad_row(record)).filter(is_header);
    header.map_or(records.len(), |row| row + 1)
}

/// A header without the differences in spelling that don't count.
fn plain(header: &str) -> String {
    header.to_lowercase().replace([' ', '_', '-', '\u{A0}'], "")
}

/// The same, and without the bits of a bus.
fn plain_signal(header: &str) -> String {
    plain(header.rsplit_once('[').filter(|_| is_bus(header)).map_or(header, |(signal, _)| signal))
}

/// The place of the cell that has one of `names` once it is `spelt` so, in the first row that has one. `setting` can
/// pick among several.
fn find_header(
    records: &[Record<'_>],
    names: &[&str],
    setting: &Setting,
    spelt: fn(&str) -> String,
) -> Result<Option<Place>> {
    let names: Vec<_> = names.iter().map(|name| plain(name)).collect();
    for (row, record) in records.iter().enumerate() {
        let mut columns = (0..record.cells.len()).filter(|&at| names.contains(&spelt(record.cells[at].text)));
        match (columns.next(), columns.next()) {
            (Some(column), None) => return Ok(Some(Place { column, header_row: Some(row) })),
            (Some(a), Some(b)) => {
                let content = if setting.name == COLUMN.name { "inputs" } else { "results" };
                let detail = message!(
                    ..format!("columns {} and {} could each hold the {content}; pass ", a + 1, b + 1),
                    ..Message::option(setting.name, "NUMBER")
                );
                return Err(Problem::on_line(Code::AmbiguousInput, record.line, detail).about(setting.name));
            }
            _ => {}
        }
    }
    Ok(None)
}

fn list(header: &Record<'_>) -> String {
    header.cells.iter().take(MAX_LISTED_HEADERS).map(|cell| quote(cell.text)).collect::<Vec<_>>().join(", ")
}

/// The records at the top. An error ends the sample, and is reported later, when the inputs are read.
fn sample<'a>(text: &'a str, separator: Separator, cancel: &'a Cancel) -> Vec<Record<'a>> {
    let (mut records, mut record) = (Records::new(text, separator, cancel), Record::default());
    std::iter::from_fn(|| records.read(&mut record).ok()?.then(|| record.clone()))
        .take(SAMPLE_RECORDS)
        .collect()
}

/// The separator that Excel declares on the first line, as in `sep=;`.
fn declared_separator(text: &str) -> Option<Separator> {
    match text.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte @ (b',' | b';' | b'\t' | b'|'), ..] => {
            Some(Separator::Byte(*byte))
        }
        _ => None,
    }
}

/// The separator that finds a number in the most records. A tie goes to the earlier candidate, so that `1,5;2,5` splits
/// at the semicolon.
fn likeliest_separator(text: &str, numbers: &Numbers, cancel: &Cancel) -> Separator {
    let splits = [b'\t', b';', b'|', b','].map(Separator::Byte);
    let candidates = [Separator::None].into_iter().chain(splits).chain([Separator::Spaces]);
    let score = |&separator: &Separator| {
        let is_row = |record: &&Record<'_>| {
            let first = record.cells[0];
            let fits = match separator {
                Separator::None => first.quoted || !first.text.contains(',') || numbers.has_declared_comma(),
                _ => record.is_split,
            };
            // With a tab, a semicolon or a bar, a mistyped number counts too. Otherwise one such cell would make the
            // comma win, and the digits after each decimal comma would be read as the inputs.
            let is_plain = matches!(separator, Separator::Byte(b'\t' | b';' | b'|'));
            let counts = |text| {
                if is_plain {
                    numbers.notation.looks_like_input(text)
                } else {
                    numbers.notation.is_number(text)
                }
            };
            fits && record.cells.iter().any(|cell| counts(cell.text))
        };
        sample(text, separator, cancel).iter().filter(is_row).count()
    };
    candidates.rev().max_by_key(score).unwrap_or(Separator::None)
}
