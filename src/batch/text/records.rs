//! Splits text into records of cells, leaving out comments and blank rows.
//!
//! A CSV library is not enough: it knows neither comments nor aligned columns, and a stray quote in a comment would
//! make it skip the rows that follow.

use rsqrt_core::Cancel;

use crate::problem::{Code, Problem, Result, quote};

/// More columns than a spreadsheet has.
const MAX_CELLS: usize = 1 << 14;
/// How many bytes of one cell are read between two checks for cancellation.
const BYTES_PER_CANCEL_CHECK: usize = 1 << 12;
/// A spreadsheet's "not available", in several languages.
const NOT_AVAILABLE: &[&str] = &["#N/A", "#NV", "#N/D", "#N/B"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// There is one column.
    None,
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// Without its quotes and the space around it.
    pub text: &'a str,
    pub quoted: bool,
}

#[derive(Clone, Default)]
pub struct Record<'a> {
    pub line: usize,
    /// The cells up to the last one that is not empty. A row that is only `""` keeps that one cell.
    pub cells: Vec<Cell<'a>>,
    /// Whether the record has a separator, even if only empty cells follow it.
    pub is_split: bool,
}

pub struct Records<'a> {
    pub rest: &'a str,
    /// The line that `rest` starts on.
    pub line: usize,
    /// Whether more text follows `rest`. Then a quote that is still open ends the reading, and is no error.
    pub is_continued: bool,
    separator: Separator,
    /// How many cells precede the column of inputs, once that is known. They may hold any label.
    pub labels: usize,
    cancel: &'a Cancel,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: Separator, cancel: &'a Cancel) -> Self {
        Self { rest: text, line: 1, is_continued: false, separator, labels: 0, cancel }
    }

    /// Reads the next record into `record`, or returns false at the end.
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<bool> {
        record.cells.clear();
        while record.cells.is_empty() && !self.rest.is_empty() {
            record.line = self.line;
            let text = self.rest.trim_start_matches(is_padding);
            if is_comment(text) {
                self.check_is_no_label(text)?;
            } else {
                let start = self.rest;
                if !self.read_cells(&mut record.cells)? {
                    (self.rest, self.line) = (start, record.line);
                    return Ok(false);
                }
            }
            self.skip_line();
            self.cancel.check()?;
            record.is_split = record.cells.len() > 1;
            // CSV writers put a row's only cell in quotes if it is empty, to tell it from a blank line.
            if matches!(record.cells[..], [Cell { text: "", quoted: true }]) {
                break;
            }
            while record.cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
            // A spreadsheet's blank row is blank whatever the separator is taken to be.
            if let [cell] = record.cells[..]
                && cell.text.chars().all(|c| matches!(c, ',' | ';') || is_padding(c))
            {
                record.cells.clear();
            }
        }
        Ok(!record.cells.is_empty())
    }

    /// Fails if the comment that starts `text` is as likely a row with a label such as `#1` or `--`.
    fn check_is_no_label(&self, text: &str) -> Result<()> {
        let Separator::Byte(separator) = self.separator else { return Ok(()) };
        let mut cells = text.split(['\n', '\r']).next().unwrap_or_default().split(char::from(separator));
        let label = cells.next().unwrap_or_default();
        let is_label = label.trim_start_matches(['#', '%', '-']).bytes().all(|byte| byte.is_ascii_digit());
        let input = self.labels.checked_sub(1).and_then(|others| cells.nth(others));
        if is_label && input.is_some_and(|cell| cell.contains(|c: char| c.is_ascii_digit())) {
            let detail = format!(
                "{} could be a label or start a comment; put a label in quotes, and a space after a comment's mark",
                quote(label)
            );
            return Err(Problem::on_line(Code::AmbiguousInput, self.line, detail));
        }
        Ok(())
    }

    /// Returns false if the record goes on in the text that follows.
    fn read_cells(&mut self, cells: &mut Vec<Cell<'a>>) -> Result<bool> {
        while cells.len() < MAX_CELLS {
            self.skip_padding();
            cells.push(match self.quoted() {
                Ok(Some(cell)) => cell,
                Ok(None) => self.bare(),
                Err(_) if self.is_continued => return Ok(false),
                Err(unclosed) => return Err(unclosed),
            });
            match self.rest.bytes().next() {
                Some(byte) if self.separates(byte) && !starts_trailing_comment(self.rest) => {
                    self.rest = &self.rest[1..]
                }
                _ => return Ok(true),
            }
        }
        Err(too_wide(self.line))
    }

    /// Reads a cell in double quotes, which may hold separators and line ends. Returns `None` if the cell does not
    /// start with a quote, or has text after the closing quote.
    fn quoted(&mut self) -> Result<Option<Cell<'a>>> {
        let Some(inside) = self.rest.strip_prefix('"') else { return Ok(None) };
        let mut end = 0;
        loop {
            let unclosed = || Problem::on_line(Code::InvalidInput, self.line, "a quote is never closed");
            end += inside[end..].find('"').ok_or_else(unclosed)?;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let (text, mut after) = (&inside[..end], Self { rest: &inside[end + 1..], ..*self });
        if !after.bare().text.is_empty() {
            return Ok(None);
        }
        self.rest = after.rest;
        self.line += text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        Ok(Some(Cell { text: text.trim(), quoted: true }))
    }

    fn bare(&mut self) -> Cell<'a> {
        let ends = |(at, byte): (usize, u8)| {
            matches!(byte, b'\n' | b'\r')
                || (at.is_multiple_of(BYTES_PER_CANCEL_CHECK)
                    && self.rest.is_char_boundary(at)
                    && self.cancel.check().is_err())
                || self.separates(byte)
                || (matches!(byte, b' ' | b'\t') && is_trailing_comment(&self.rest[at + 1..]))
                || (byte == b'/' && self.rest[at..].starts_with("//") && !self.rest[..at].ends_with(':'))
        };
        let end = self.rest.bytes().enumerate().position(ends).unwrap_or(self.rest.len());
        let text = self.rest[..end].trim_matches(is_padding);
        self.rest = &self.rest[end..];
        let unquote = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
        match [('\'', '\''), ('“', '”'), ('‘', '’')].into_iter().find_map(unquote) {
            Some(text) => Cell { text: text.trim(), quoted: true },
            None => Cell { text, quoted: false },
        }
    }

    fn separates(&self, byte: u8) -> bool {
        match self.separator {
            Separator::None => false,
            Separator::Byte(separator) => byte == separator,
            Separator::Spaces => matches!(byte, b' ' | b'\t'),
        }
    }

    /// Skips the space before a cell, unless a comment follows it.
    fn skip_padding(&mut self) {
        let tabs_separate = self.separator == Separator::Byte(b'\t');
        let rest = self.rest.trim_start_matches(|c| is_padding(c) && !(tabs_separate && c == '\t'));
        if !is_trailing_comment(rest) {
            self.rest = rest;
        }
    }

    fn skip_line(&mut self) {
        let end = self.rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(self.rest.len());
        let rest = &self.rest[end..];
        self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
        self.line += 1;
    }
}

fn too_wide(line: usize) -> Problem {
    let detail = format!("the row is past the limit of {MAX_CELLS} columns; give one input a line");
    Problem::on_line(Code::InvalidInput, line, detail)
}

/// The error for a row, up to `line`, that has too many cells with any one of the separators. Such a row makes the
/// detection of the separator fail, so it is the real cause of another error. `text` starts on `first_line`.
pub fn too_wide_row(text: &str, first_line: usize, line: usize, cancel: &Cancel) -> Option<Problem> {
    let is_too_wide = |row: &str| {
        let mut counts = [',', ';', '|', '\t'].into_iter().map(|separator| row.split(separator).count());
        row.len() >= MAX_CELLS
            && (counts.any(|count| count > MAX_CELLS) || row.split_whitespace().count() > MAX_CELLS)
    };
    let rows = text.lines().flat_map(|row| row.split('\r')).take_while(|_| cancel.check().is_ok());
    (first_line..=line).zip(rows).find(|&(_, row)| is_too_wide(row)).map(|(line, _)| too_wide(line))
}

/// Whether `c` is space within a line. A byte-order mark counts, as it appears where files were concatenated.
fn is_padding(c: char) -> bool {
    (c.is_whitespace() && !matches!(c, '\n' | '\r')) || matches!(c, '\u{FEFF}' | '\u{200B}')
}

/// Whether a line that starts with `text` is a comment. A header whose first cell is `#` is not.
pub fn is_comment(text: &str) -> bool {
    match text.as_bytes() {
        [b'#', b',' | b';', ..] => false,
        [b'#', ..] => !starts_with_error_cell(text),
        [b'-', b'-', b'0'..=b'9' | b'.', ..] => false,
        [b'/', b'/', ..] | [b'-', b'-', ..] | [b'%', ..] | [b'`', b'`', b'`', ..] => true,
        _ => false,
    }
}

/// Whether `text` starts with a spreadsheet's error, such as `#DIV/0!`. That is a bad input, and not a comment.
fn starts_with_error_cell(text: &str) -> bool {
    let cell = text.split(|c: char| c.is_whitespace() || ",;|".contains(c)).next().unwrap_or_default();
    (cell.len() > 3 && cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase))
        || NOT_AVAILABLE.iter().any(|name| name.eq_ignore_ascii_case(cell))
}

/// Whether `text`, after a space that follows a value, starts a comment. `Item #3` is a label.
fn is_trailing_comment(text: &str) -> bool {
    match text.as_bytes() {
        [b'#', b'0'..=b'9' | b',' | b';' | b'\t', ..] => false,
        [b'#' | b'/', ..] | [b'-', b'-', b' ', ..] => is_comment(text),
        [b'%', b' ', next, ..] => next.is_ascii_alphanumeric(),
        _ => false,
    }
}

/// Whether `text` is space and then a comment.
fn starts_trailing_comment(text: &str) -> bool {
    text.starts_with([' ', '\t']) && is_trailing_comment(text.trim_start_matches([' ', '\t']))
}
