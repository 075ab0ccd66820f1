//! Works out from the first records how a text is laid out: its separator, the titles and header
//! above the inputs, and their column.

use rom_image::message;
use rsqrt_core::Cancel;

use super::numbers::Numbers;
use super::records::{Record, Records, Separator};
use crate::problem::{Code, Problem, Result, quote};

/// How many records at the top decide the layout.
const SAMPLE_RECORDS: usize = 200;
/// The most headers that an error message lists.
const MAX_LISTED_HEADERS: usize = 12;
/// Headers that mark the inputs without `column=`. The first is that of our own CSV.
const USUAL_HEADERS: &[&str] = &["input", "inputs", "x"];

pub struct Layout {
    pub separator: Separator,
    /// The number of records above the inputs.
    pub preamble: usize,
    /// Counted from 0.
    pub column: usize,
    /// What the other cells of a row may hold.
    pub others: OtherCells,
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

impl Layout {
    pub fn detect(text: &str, column: Option<&str>, numbers: &Numbers, cancel: &Cancel) -> Result<Self> {
        let separator =
            declared_separator(text).unwrap_or_else(|| likeliest_separator(text, numbers, cancel));
        let sample = sample(text, separator, cancel);
        let has_number = |record: &Record<'_>| {
            record.cells.iter().any(|cell| numbers.notation.looks_like_input(cell.text))
        };
        let first = sample.iter().position(has_number).unwrap_or(sample.len());
        let under = |(row, column): (usize, usize)| {
            // A row of units, such as "(V)", may follow the header, and so may a logic analyser's radixes.
            let is_units = |record: &&Record<'_>| {
                !has_number(record)
                    && (record.cells.get(column).is_some_and(|cell| cell.text.starts_with(['(', '[']))
                        || record.cells[0].text.to_ascii_lowercase().starts_with("radix -"))
            };
            let preamble = row + 1 + sample[row + 1..].iter().take_while(is_units).count();
            Self { separator, preamble, column, others: OtherCells::UnderHeader(sample[row].cells.len()) }
        };
        let above_column = |column| preamble(&sample[..first], column, numbers);
        let Some(wanted) = column else {
            if let Some(header) = find_header(&sample[..first], USUAL_HEADERS)? {
                return Ok(under(header));
            }
            if separator == Separator::Spaces {
                // "1 000" and "- 5" split at spaces too, so a row may have several cells only if `column` is given.
                return Ok(Self { separator, preamble: first, column: 0, others: OtherCells::Nothing });
            }
            let cells = sample.get(first).map_or(&[][..], |record| &record.cells);
            let column = cells.iter().position(|cell| numbers.notation.is_number(cell.text));
            let column = column
                .or(cells.iter().position(|cell| numbers.notation.looks_like_input(cell.text)))
                .unwrap_or(0);
            return Ok(Self {
                separator,
                preamble: above_column(column),
                column,
                others: OtherCells::NoNumbers,
            });
        };
        if let Some(column) = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1)) {
            return Ok(Self {
                separator,
                preamble: above_column(column),
                column,
                others: OtherCells::Anything,
            });
        }
        // Rows such as "Exported,2024" may stand above a header that is asked for by name.
        let above = sample
            .iter()
            .take_while(|record| !numbers.notation.looks_like_input(record.cells[0].text))
            .count();
        let header = find_header(&sample[..first], &[wanted])?;
        header.or(find_header(&sample[..above], &[wanted]).ok().flatten()).map(under).ok_or_else(|| {
            let allowed = match first.checked_sub(1) {
                Some(row) => format!("a number from 1, or a header: {}", list(&sample[row])),
                None => "a number from 1, as the text has no header".to_owned(),
            };
            Problem::invalid("column", quote(wanted), allowed)
        })
    }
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

/// The row and column of the cell with one of `names`, in the first row that has one.
fn find_header(records: &[Record<'_>], names: &[&str]) -> Result<Option<(usize, usize)>> {
    let plain = |text: &str| text.to_lowercase().replace([' ', '_', '-', '\u{A0}'], "");
    let names: Vec<_> = names.iter().map(|name| plain(name)).collect();
    for (row, record) in records.iter().enumerate() {
        let mut columns = (0..record.cells.len()).filter(|&at| names.contains(&plain(record.cells[at].text)));
        match (columns.next(), columns.next()) {
            (Some(column), None) => return Ok(Some((row, column))),
            (Some(a), Some(b)) => {
                let detail = message!(
                    ..format!("columns {} and {} could each hold the inputs; pass ", a + 1, b + 1),
                    column = "NUMBER"
                );
                return Err(Problem::on_line(Code::AmbiguousInput, record.line, detail).about("column"));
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
