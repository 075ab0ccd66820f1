//! Reads lines of words, each of which may start with an address. This is the body of the Lattice, Gowin, ModelSim,
//! Logisim and Libero formats.

use super::budget::Budget;
use super::gaps::Gaps;
use super::memory::Memory;
use super::number::{Number, Radix};
use super::options::Reader;
use super::report::{Result, Warnings};
use super::scan::{Scanner, Syntax, Token};
use super::width::WidthInference;
use crate::image::Image;

/// The scanner skips header lines as comments.
pub(super) const SYNTAX: Syntax =
    Syntax { punctuation: b":*", line_comments: &["#", "//"], block_comment: None };

/// What a header says of the lines below it.
pub(super) struct Rows {
    pub radix: Radix,
    /// The radix of the addresses, if each line starts with an address.
    pub address_radix: Option<Radix>,
    /// Whether an address need not have a `:` after it.
    pub is_colon_optional: bool,
    pub depth: Option<usize>,
    pub gaps: Gaps,
    pub line: LineLayout,
}

/// How the words of one line are laid out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineLayout {
    /// A line has exactly one word.
    One,
    /// A line should have one word. More words are read at ascending addresses, with a warning.
    UsuallyOne,
    /// The words of a line are at ascending addresses.
    Ascending,
    /// The words of a line are at descending addresses.
    Descending,
    /// The addresses ascend, and `N*word` stands for N copies of the word.
    RunLength,
}

impl Rows {
    pub fn read(
        &self,
        mut scanner: Scanner,
        options: &Reader,
        budget: &Budget,
        warnings: &mut Warnings,
    ) -> Result<Image> {
        let mut memory = Memory::new(self.depth.map(|depth| depth as u128), options, budget);
        let mut width = WidthInference::new(options);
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
                (LineLayout::One, 1..) => return Err(token.error("is a second word after its address")),
                (LineLayout::UsuallyOne, 1..) => warnings.deviation(line, "a line has more than one word"),
                (LineLayout::Descending, 1..) => {
                    let below = memory.cursor.checked_sub(2);
                    memory.cursor = below.ok_or_else(|| token.error("falls below address 0"))?;
                }
                _ => {}
            }
            words_on_line += 1;
            let (count, token) = match self.line == LineLayout::RunLength && scanner.accept("*")? {
                true => (run_length(token, &memory)?, scanner.require("the word after `*`")?),
                false => (1, token),
            };
            let word = width.word(Number::parse_plain(token, self.radix, warnings)?)?;
            (0..count).try_for_each(|_| memory.push(word, token, warnings))?;
            if scanner.is_at_end() {
                width.digit_counts.check_not_truncated(token, self.radix)?;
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

/// Parses the N of `N*word`, and checks it against the depth limit before any memory is allocated.
fn run_length(token: Token, memory: &Memory) -> Result<u128> {
    let count = token.text.parse::<u128>().ok().filter(|&count| count > 0);
    let count =
        count.ok_or_else(|| token.error("stands before `*`, so it must be a decimal count from 1"))?;
    memory.address_range.place(memory.cursor.saturating_add(count - 1), token)?;
    Ok(count)
}
