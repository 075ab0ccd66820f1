//! Words placed one by one at addresses, with a record of which addresses have one.

use super::report::{ReadError, Result, Warnings, show_address};
use super::room::{PLACED_WORD, Room};
use super::scan::Token;
use crate::MAX_DEPTH;

const NO_LINE: u32 = 0;

/// Grows as words arrive, so a header alone allocates nothing.
pub(super) struct Memory<'a> {
    room: &'a Room<'a>,
    declared_depth: Option<usize>,
    words: Vec<u128>,
    /// The line that gave each word.
    lines: Vec<u32>,
    /// Where the next word goes.
    pub cursor: usize,
}

impl<'a> Memory<'a> {
    pub fn new(declared_depth: Option<usize>, room: &'a Room<'a>) -> Self {
        Self { room, declared_depth, words: Vec::new(), lines: Vec::new(), cursor: 0 }
    }

    /// The number of addresses that may be used.
    pub fn limit(&self) -> usize {
        self.declared_depth.unwrap_or(MAX_DEPTH)
    }

    /// Puts `word`, written as `token`, at the cursor, and moves on.
    pub fn push(&mut self, word: u128, token: Token, warnings: &mut Warnings) -> Result<()> {
        let address = self.cursor;
        if address >= self.limit() {
            return Err(token.error(beyond_the_end(self.declared_depth)));
        }
        if address >= self.words.len() {
            self.room.hold((address + 1) * PLACED_WORD)?;
            self.words.resize(address + 1, 0);
            self.lines.resize(address + 1, NO_LINE);
        } else if self.lines[address] != NO_LINE && self.words[address] != word {
            warnings.slip(token.line, "an address is given a second value, which replaces the first");
        }
        self.words[address] = word;
        self.lines[address] = u32::try_from(token.line).unwrap_or(u32::MAX);
        self.cursor += 1;
        Ok(())
    }

    /// The words, if every address has one. The file's last token is on `last_line`.
    pub fn complete(self, last_line: usize) -> Result<Vec<u128>> {
        if let Some(first) = self.lines.iter().position(|&line| line == NO_LINE) {
            let gap = self.lines[first..].iter().take_while(|&&line| line == NO_LINE);
            let next = first + gap.count();
            return Err(missing_words(self.lines[next] as usize, first, next - 1));
        }
        match (self.words.len(), self.declared_depth) {
            (count, Some(depth)) if count < depth => Err(ReadError::at(
                last_line,
                format!(
                    "the file ends after {count} of the {depth} words it declares: words are missing, or it is cut off"
                ),
            )),
            _ => self.zero_filled(last_line),
        }
    }

    /// The words, for a format that defines those left out as zero.
    pub fn zero_filled(mut self, last_line: usize) -> Result<Vec<u128>> {
        if self.words.is_empty() {
            return Err(no_words(last_line));
        }
        if let Some(depth) = self.declared_depth {
            self.room.hold(depth * PLACED_WORD)?;
            self.words.resize(depth, 0);
        }
        Ok(self.words)
    }
}

/// The complaint about a word after the last address.
pub(super) fn beyond_the_end(declared_depth: Option<usize>) -> String {
    match declared_depth {
        Some(depth) => format!("falls at an address out of range: the declared depth is {depth}"),
        None => format!("falls at an address out of range: the limit is {MAX_DEPTH} words"),
    }
}

pub(super) fn no_words(line: usize) -> ReadError {
    ReadError::at(line, "the file holds no words")
}

pub(super) fn missing_words(line: usize, first: usize, last: usize) -> ReadError {
    let (from, to) = (show_address(first as u128), show_address(last as u128));
    let what = if first == last {
        format!("the word at address {from} is missing")
    } else {
        format!("the words at addresses {from} to {to} are missing")
    };
    ReadError::at(line, format!("{what}; every address needs a value"))
}
