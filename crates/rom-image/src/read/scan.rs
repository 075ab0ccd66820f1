//! Splits text into words and punctuation, skipping comments and counting lines.

use super::report::{ReadError, Result, Warnings, quote};
use super::text::Text;
use crate::message;
use crate::message::Message;

/// Comment marks of other languages. Every format accepts them, with a warning if they are not its own.
const FOREIGN_COMMENTS: [&str; 4] = ["//", "--", "# ", "##"];
/// Text that starts with `#` but is not a comment: a spreadsheet's "not available" in several languages, and the header
/// keys of Lattice and Gowin files.
const NOT_COMMENTS: [&str; 6] = ["#N/A", "#NV", "#N/D", "#N/B", "#Format=", "#File_format="];
/// A run of blanks is checked for cancellation once in this many characters. That is every few microseconds, and the
/// short runs between tokens need no check of their own.
const BLANKS_PER_CHECK: usize = 1024;
/// Whether each byte is an ASCII letter or digit. In hexadecimal data, letters and digits alternate at random, so a
/// lookup is faster than comparisons, whose branches the processor can't predict.
const IS_ALPHANUMERIC: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    table
};
/// No error value of a spreadsheet is longer, so no more bytes are examined.
const MAX_CELL_BYTES: usize = 24;

/// The punctuation and comments of a format.
pub(super) struct Syntax {
    pub punctuation: &'static [u8],
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
}

impl Syntax {
    fn is_punctuation(&self, byte: u8) -> bool {
        self.punctuation.contains(&byte)
    }
}

/// A word or one punctuation mark.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
}

impl Token<'_> {
    /// Whether this is `text`, in any letter case.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    /// An error whose message is the quoted token, followed by `complaint`.
    pub fn error(&self, complaint: impl Into<Message>) -> ReadError {
        let message = message!(..quote(self.text), " ", ..complaint);
        ReadError::at(self.line, message)
    }
}

/// A position in a text. Clone it to look ahead.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: Text<'a>,
    rest: &'a str,
    syntax: &'static Syntax,
    current_line: usize,
    last_token_line: usize,
    first_foreign_comment: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: Text<'a>, syntax: &'static Syntax) -> Self {
        Self {
            text,
            rest: text.text,
            syntax,
            current_line: 1,
            last_token_line: 1,
            first_foreign_comment: None,
        }
    }

    /// The line of the last token taken.
    pub fn line(&self) -> usize {
        self.last_token_line
    }

    /// Whether nothing at all, not even a line end, follows the last token taken.
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn next(&mut self) -> Result<Option<Token<'a>>> {
        self.skip_blanks_and_comments()?;
        let length = match self.rest.as_bytes().first() {
            None => return Ok(None),
            Some(first) if self.syntax.is_punctuation(*first) => 1,
            Some(_) => self.word_length(),
        };
        let (text, rest) = self.rest.split_at(length);
        (self.rest, self.last_token_line) = (rest, self.current_line);
        Ok(Some(Token { text, line: self.current_line }))
    }

    pub fn peek(&self) -> Result<Option<Token<'a>>> {
        self.clone().next()
    }

    /// Takes the next token. If there is none, the error says that the file ends before `wanted`.
    pub fn require(&mut self, wanted: &str) -> Result<Token<'a>> {
        self.next()?.ok_or_else(|| {
            let message = format!("the file ends before {wanted}, so it seems cut off");
            ReadError::at(self.line(), message)
        })
    }

    /// Takes the next token, which must be the punctuation `mark`.
    pub fn expect(&mut self, mark: &str, place: &str) -> Result<()> {
        if self.accept(mark)? {
            return Ok(());
        }
        let wanted = format!("the `{mark}` {place}");
        Err(self.require(&wanted)?.error(format!("stands where {wanted} should be")))
    }

    /// Takes the next token if it is `text`.
    pub fn accept(&mut self, text: &str) -> Result<bool> {
        let mut ahead = self.clone();
        let found = ahead.next()?.is_some_and(|token| token.is(text));
        if found {
            *self = ahead;
        }
        Ok(found)
    }

    /// What is left of the current line.
    pub fn rest_of_line(&self) -> &'a str {
        let end = self.rest.bytes().position(|b| b == b'\n' || b == b'\r');
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    pub fn skip_rest_of_line(&mut self) {
        self.rest = &self.rest[self.rest_of_line().len()..];
    }

    /// Warns if the text had a comment in the style of another format.
    pub fn finish(self, warnings: &mut Warnings) {
        if let Some(line) = self.first_foreign_comment {
            warnings.deviation(line, "a comment is in a style that this format does not have");
        }
    }

    fn skip_blanks_and_comments(&mut self) -> Result<()> {
        loop {
            self.text.check()?;
            self.skip_blanks();
            let rest = self.rest;
            if rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                return Ok(());
            } else if starts_with_any(rest, self.syntax.line_comments) {
                self.skip_rest_of_line();
            } else if is_foreign_comment(rest) {
                self.first_foreign_comment.get_or_insert(self.current_line);
                self.skip_rest_of_line();
            } else if let Some((open, close)) = self.syntax.block_comment
                && let Some(inside) = rest.strip_prefix(open)
            {
                let length = inside.find(close).ok_or_else(|| {
                    let message = format!("the comment that `{open}` opens has no closing `{close}`");
                    ReadError::at(self.current_line, message)
                })?;
                self.advance(open.len() + length + close.len());
            } else {
                return Ok(());
            }
        }
    }

    fn skip_blanks(&mut self) {
        // Most tokens follow no blank, one space or one line end. Those cases need no decoding of UTF-8.
        let (length, line_ends) = match self.rest.as_bytes() {
            [next, ..] if next.is_ascii_graphic() => return,
            [b' ', next, ..] if next.is_ascii_graphic() => (1, 0),
            [b'\n', next, ..] if next.is_ascii_graphic() => (1, 1),
            [b'\r', b'\n', next, ..] if next.is_ascii_graphic() => (2, 1),
            _ => return self.advance(leading_blanks(self.rest, self.text)),
        };
        self.current_line += line_ends;
        self.rest = &self.rest[length..];
    }

    /// Moves over `length` bytes, counting LF, CRLF and a lone CR as one line end each.
    fn advance(&mut self, length: usize) {
        let bytes = self.rest.as_bytes();
        let ends_line =
            |&i: &usize| bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'));
        self.current_line += (0..length).filter(ends_line).count();
        self.rest = &self.rest[length..];
    }

    fn word_length(&self) -> usize {
        // Most words are only letters and digits, up to a blank or a punctuation mark.
        let bytes = self.rest.as_bytes();
        let plain = bytes.iter().take_while(|&&byte| IS_ALPHANUMERIC[usize::from(byte)]).count();
        match bytes.get(plain) {
            Some(next) if plain > 0 && (next.is_ascii_whitespace() || self.syntax.is_punctuation(*next)) => {
                plain
            }
            _ => self.general_word_length(),
        }
    }

    #[cold]
    fn general_word_length(&self) -> usize {
        let ends_word = |&(at, c): &(usize, char)| {
            let rest = || &self.rest[at..];
            !c.is_ascii_alphanumeric()
                && (is_blank(c)
                    || (c.is_ascii() && self.syntax.is_punctuation(c as u8))
                    || starts_with_any(rest(), self.syntax.line_comments)
                    || (is_foreign_comment(rest()) && !is_hash_in_number(&self.rest[..at], rest()))
                    || self.syntax.block_comment.is_some_and(|(open, _)| rest().starts_with(open))
                    || !self.text.goes_on())
        };
        let end = self.rest.char_indices().skip(1).find(ends_word);
        end.map_or(self.rest.len(), |(at, _)| at)
    }
}

/// Whether `c` is Unicode white space, or a byte-order mark, which is left inside when two files are joined.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

/// The length in bytes of the white space at the start of `rest`, which is a part of `text`.
pub(super) fn leading_blanks(rest: &str, text: Text<'_>) -> usize {
    let mut count = 0_usize;
    let is_skipped = |c| {
        count += 1;
        is_blank(c) && (!count.is_multiple_of(BLANKS_PER_CHECK) || text.goes_on())
    };
    rest.len() - rest.trim_start_matches(is_skipped).len()
}

/// Whether `text` starts with a comment of another language. Any `#` starts such a comment, except in [`NOT_COMMENTS`]
/// and in a spreadsheet's error value, such as `#DIV/0!`.
fn is_foreign_comment(text: &str) -> bool {
    let is_remark = || {
        let is_in_cell = |byte: &u8| byte.is_ascii_graphic() && !b",;".contains(byte);
        let cell = &text[..text.bytes().take(MAX_CELL_BYTES).take_while(is_in_cell).count()];
        let key = cell.split_inclusive('=').next().unwrap_or(cell);
        let is_error = cell.len() > 3 && cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase);
        !is_error && !NOT_COMMENTS.iter().any(|other| other.eq_ignore_ascii_case(key))
    };
    starts_with_any(text, &FOREIGN_COMMENTS) || (text.starts_with('#') && is_remark())
}

/// Whether the `#` that starts `rest` is part of a number, as in `16#F8#` and `1.#INF`.
fn is_hash_in_number(word: &str, rest: &str) -> bool {
    matches!(rest.as_bytes(), [b'#', next, ..] if next.is_ascii_alphanumeric())
        && (matches!(word, "2" | "8" | "10" | "16") || word.ends_with('.'))
}

fn starts_with_any(text: &str, marks: &[&str]) -> bool {
    marks.iter().any(|mark| text.starts_with(mark))
}

/// The lines of `text` that are not blank, trimmed, and numbered as a [`Scanner`] numbers them.
pub(super) fn lines(text: Text<'_>) -> impl Iterator<Item = Token<'_>> {
    let lines = text.text.lines().flat_map(|line| line.split('\r')).take_while(move |_| text.goes_on());
    let token = |(text, line)| Token { text: str::trim_matches(text, is_blank), line };
    lines.zip(1..).map(token).filter(|line| !line.text.is_empty())
}
