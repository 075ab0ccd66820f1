//! Collects the words of a ROM at their addresses, and records which addresses have a word.

use super::budget::{BYTES_PER_PLACED_WORD, Budget};
use super::gaps::{AddressRange, Gaps, no_words};
use super::number::Number;
use super::options::Reader;
use super::origins::NO_LINE;
use super::report::{ReadError, Result, Warnings};
use super::scan::Token;
use crate::image::MAX_DEPTH;

/// The words read so far. The storage grows as words arrive, so a header alone allocates nothing.
pub(super) struct Memory<'a> {
    options: &'a Reader<'a>,
    budget: &'a Budget<'a>,
    pub address_range: AddressRange,
    words: Vec<u128>,
    /// The line that gave each word, or [`NO_LINE`] for an address that has no word yet.
    lines: Vec<u32>,
    /// The file's address for the next word.
    pub cursor: u128,
}

impl<'a> Memory<'a> {
    pub fn new(declared_depth: Option<u128>, options: &'a Reader<'a>, budget: &'a Budget<'a>) -> Self {
        let address_range = AddressRange::new(options, declared_depth);
        Self { options, budget, address_range, words: Vec::new(), lines: Vec::new(), cursor: 0 }
    }

    pub fn seek(&mut self, address: Number) -> Result<()> {
        self.address_range.index(address)?;
        self.cursor = address.magnitude;
        Ok(())
    }

    /// Stores `word`, which the file writes as `token`, at the cursor, and advances the cursor. Returns any word that
    /// the address had before.
    pub fn replace(&mut self, word: u128, token: Token) -> Result<Option<u128>> {
        let index = self.address_range.place(self.cursor, token)?;
        if index >= self.words.len() {
            self.grow_to(index + 1)?;
        }
        let earlier = (self.lines[index] != NO_LINE).then_some(self.words[index]);
        self.words[index] = word;
        self.lines[index] = u32::try_from(token.line).unwrap_or(u32::MAX);
        self.cursor += 1;
        Ok(earlier)
    }

    /// Like [`Self::replace`], but warns if the address had another word. It is for formats in which the later word
    /// wins.
    pub fn push(&mut self, word: u128, token: Token, warnings: &mut Warnings) -> Result<()> {
        if self.replace(word, token)?.is_some_and(|earlier| earlier != word) {
            warnings.deviation(token.line, "an address is given a second value, which replaces the first");
        }
        Ok(())
    }

    pub fn has_gaps(&self) -> bool {
        self.lines.contains(&NO_LINE)
            || self.address_range.depth().is_some_and(|depth| depth > self.lines.len() as u128)
    }

    /// Fills the gaps, and returns a word for every address. The file's last token is on `last_line`.
    pub fn finish(mut self, gaps: Gaps, last_line: usize, warnings: &mut Warnings) -> Result<Vec<u128>> {
        let given = self.words.len();
        match self.address_range.depth() {
            _ if given == 0 => return Err(no_words(last_line)),
            Some(depth) if depth > MAX_DEPTH as u128 => {
                return Err(ReadError::at(
                    last_line,
                    format!("there are {depth} addresses; the limit is {MAX_DEPTH} words"),
                ));
            }
            Some(depth) => self.grow_to(depth as usize)?,
            None => {}
        }
        self.fill_gaps(gaps, given, last_line, warnings)?;
        warnings.origins.lines = self.lines;
        Ok(self.words)
    }

    /// The file's own words end before the address `given`.
    fn fill_gaps(
        &mut self,
        gaps: Gaps,
        given: usize,
        last_line: usize,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let is_missing = |line: &&u32| **line == NO_LINE;
        let Some(first) = self.lines.iter().position(|line| is_missing(&line)) else { return Ok(()) };
        let next = first + self.lines[first..].iter().take_while(is_missing).count();
        let line = self.lines.get(next).map_or(last_line, |&line| line as usize);
        let count = self.lines.iter().filter(is_missing).count();
        let fill = gaps.fill_word(first..next, count, line, self.options, warnings).map_err(|error| {
            if first < given {
                return error;
            }
            error.with_advice(format!(
                "the file ends after {given} of the {next} words it declares, so it may be cut off"
            ))
        })?;
        self.words
            .iter_mut()
            .zip(&self.lines)
            .filter(|(_, line)| is_missing(line))
            .for_each(|(word, _)| *word = fill);
        Ok(())
    }

    fn grow_to(&mut self, depth: usize) -> Result<()> {
        self.budget.reserve(depth * BYTES_PER_PLACED_WORD)?;
        self.words.resize(depth, 0);
        self.lines.resize(depth, NO_LINE);
        Ok(())
    }
}
