//! Distinguishes a list with several words per line from a table in which some columns are not words.

use super::addresses::Addresses;
use crate::read::options::Reader;
use crate::read::report::Result;
use crate::read::scan::Token;

/// A row with fewer cells is more likely an address and a value, or the two sides of a decimal comma.
const MIN_WORDS_IN_A_ROW: usize = 4;
/// The bits of 1,000,000,000, the smallest number that has [`MIN_WORDS_IN_A_ROW`] groups of digits.
const GROUPED_BITS: u32 = 30;

/// How the words of a list are spread over its lines.
#[derive(Default)]
pub(super) struct Columns<'a> {
    addresses: Addresses<'a>,
    line: usize,
    /// The number of words on this line, on the line above, and on the longest line.
    on_line: usize,
    above: usize,
    widest: usize,
    /// The first word that does not start its line.
    second: Option<Token<'a>>,
    /// Whether a comma separates two words on some line.
    pub has_commas: bool,
    /// Whether only white space separates two words on some line.
    has_spaces: bool,
    has_line_without_final_comma: bool,
    /// Whether some line is not one number in groups of three digits.
    is_ungrouped: bool,
}

impl<'a> Columns<'a> {
    pub fn add(&mut self, word: Token<'a>, after_comma: bool) {
        let starts_line = std::mem::replace(&mut self.line, word.line) != word.line;
        if starts_line {
            self.has_line_without_final_comma |= self.on_line > 0 && !after_comma;
            self.above = std::mem::take(&mut self.on_line);
        } else {
            self.second.get_or_insert(word);
            *(if after_comma { &mut self.has_commas } else { &mut self.has_spaces }) = true;
        }
        self.addresses.add(word, self.on_line, self.above);
        self.on_line += 1;
        self.widest = self.widest.max(self.on_line);
        let is_group = word.text.len() == 3 || (starts_line && word.text.len() < 3);
        self.is_ungrouped |= !is_group || !word.text.bytes().all(|byte| byte.is_ascii_digit());
    }

    /// Refuses a column of addresses. `may_be_data` says that `from=mem` would read that column as words.
    pub fn check_for_addresses(&mut self, may_be_data: bool) -> Result<()> {
        std::mem::take(&mut self.addresses).check(self.on_line, may_be_data)
    }

    /// Refuses rows that may be columns, or single numbers with a decimal comma or in groups of thousands.
    pub fn check_is_one_list(&self, options: &Reader) -> Result<()> {
        let Some(second) = self.second else { return Ok(()) };
        let is_one_list = self.has_commas && !self.has_line_without_final_comma;
        let may_be_grouped =
            !self.is_ungrouped && options.expected_width().is_none_or(|width| width >= GROUPED_BITS);
        if (self.has_commas && self.has_spaces)
            || (!is_one_list && (self.widest < MIN_WORDS_IN_A_ROW || may_be_grouped))
        {
            return Err(second.error(
                "may be a second column, or more digits of the number before it; \
                 write one word a line, or a comma after every word",
            ));
        }
        Ok(())
    }
}
