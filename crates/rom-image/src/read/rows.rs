//! Lines of words that may each start with an address: the body of every format whose header gives the radix.

use super::gaps::Gaps;
use super::memory::Memory;
use super::number::{Number, Radix};
use super::options::Reader;
use super::report::{Result, Warnings};
use super::room::Room;
use super::scan::{Scanner, Syntax, Token};
use super::width::OpenWidth;
use crate::image::Image;

/// To the scanner, a header is comments.
pub(super) const SYNTAX: Syntax =
    Syntax { punctuation: b":*", line_comments: &["#", "//"], block_comment: None };

/// What a header says of the lines below it.
pub(super) struct Rows {
    pub radix: Radix,
    /// Set if each line starts with an address.
    pub address_radix: Option<Radix>,
    /// Whether an address need not have a `:` after it.
    pub is_colon_optional: bool,
    pub depth: Option<usize>,
    pub gaps: Gaps,
    pub line: Line,
}

/// How a line holds words.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Line {
    One,
    /// One, but more have only one meaning.
    UsuallyOne,
    Rising,
    /// Each word is at the address below that of the one before.
    Falling,
    /// Rising, where `N*word` stands for N words.
    Runs,
}

impl Rows {
    pub fn read(
        &self,
        mut scanner: Scanner,
        options: &Reader,
        room: &Room,
        warnings: &mut Warnings,
    ) -> Result<Image> {
        let mut memory = Memory::new(self.depth.map(|depth| depth as u128), options, room);
        let mut width = OpenWidth::new(options);
        let (mut line, mut words_on_line) = (0, 0);
        while let Some(token) = scanner.next()? {
            if token.line != line {
                (line, words_on_line) = (token.line, 0);
                if let Some(radix) = self.address_radix {
                    memory.seek(self.address(token, radix, &mut scanner, warnings)?)?;
                    continue;
                }
            }
            match (self.line, words_on_line) {
                (Line::One, 1..) => return Err(token.error("is a second word after its address")),
                (Line::UsuallyOne, 1..) => warnings.slip(line, "a line has more than one word"),
                (Line::Falling, 1..) => {
                    let below = memory.cursor.checked_sub(2);
                    memory.cursor = below.ok_or_else(|| token.error("falls below address 0"))?;
                }
                _ => {}
            }
            words_on_line += 1;
            let (count, token) = match self.line == Line::Runs && scanner.accept("*")? {
                true => (run_length(token, &memory)?, scanner.require("the word after `*`")?),
                false => (1, token),
            };
            let word = width.word(Number::parse_plain(token, self.radix, warnings)?)?;
            (0..count).try_for_each(|_| memory.push(word, token, warnings))?;
            if scanner.is_at_end() {
                width.lengths.check_not_cut(token, self.radix)?;
            }
        }
        let words = memory.finish(self.gaps, scanner.line(), warnings)?;
        scanner.finish(warnings);
        width.finish(words, self.radix, warnings)
    }

    fn address<'a>(
        &self,
        token: Token<'a>,
        radix: Radix,
        scanner: &mut Scanner,
        warnings: &mut Warnings,
    ) -> Result<Number<'a>> {
        let address = Number::parse_plain(token, radix, warnings)?;
        if self.is_colon_optional {
            scanner.accept(":")?;
        } else {
            scanner.expect(":", "after the address that starts a line")?;
        }
        if scanner.peek()?.is_none_or(|next| next.line != token.line) {
            return Err(token.error("is an address whose word is missing"));
        }
        Ok(address)
    }
}

/// The N of `N*word`, which is held to the limit before any memory is taken.
fn run_length(token: Token, memory: &Memory) -> Result<u128> {
    let count = token.text.parse::<u128>().ok().filter(|&count| count > 0);
    let count =
        count.ok_or_else(|| token.error("stands before `*`, so it must be a decimal count from 1"))?;
    memory.window.place(memory.cursor.saturating_add(count - 1), token)?;
    Ok(count)
}
