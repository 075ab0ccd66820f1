//! Tells a list with several words a line from a table, whose columns are not all words.

use std::cmp::Ordering;

use crate::read::Reader;
use crate::read::number::Radix;
use crate::read::report::Result;
use crate::read::scan::Token;
use crate::read::width::Lengths;

/// Fewer cells in a row are more likely an address and a value, or the two sides of a decimal comma.
const FEWEST_IN_A_ROW: usize = 4;
/// The bits of the least number with that many groups of three digits.
const GROUPED_BITS: u32 = 30;

/// How the words of a list lie on its lines.
#[derive(Default)]
pub(super) struct Columns<'a> {
    first: Column<'a>,
    last: Column<'a>,
    /// Of the words that don't start a line.
    others: Lengths,
    previous: Option<Token<'a>>,
    on_line: usize,
    widest: usize,
    /// The first word that does not start its line.
    second: Option<Token<'a>>,
    has_lone_word: bool,
    /// Whether a comma, and whether only space, parts two words of a line; and whether a line ends with no comma.
    pub has_commas: bool,
    has_spaces: bool,
    has_open_line: bool,
    /// Whether some line is not one number in groups of three digits.
    is_ungrouped: bool,
    /// Whether a word is ever below, equal to and above the one before.
    turns: [bool; 3],
}

/// The words at one end of the lines, taken as addresses.
#[derive(Default)]
struct Column<'a> {
    top: Option<Token<'a>>,
    previous: Option<Token<'a>>,
    count: usize,
    lengths: Lengths,
    fails_to_rise: bool,
    /// In octal, decimal and hexadecimal: the first step, and whether another differs.
    steps: [(Option<i128>, bool); 3],
}

impl<'a> Column<'a> {
    fn add(&mut self, word: Token<'a>) {
        self.top.get_or_insert(word);
        self.lengths.add(word.text.len());
        self.count += 1;
        let Some(previous) = self.previous.replace(word) else { return };
        self.fails_to_rise |= compare(word, previous).is_le();
        for ((first, varies), radix) in
            self.steps.iter_mut().zip([8, 10, 16]).filter(|((_, varies), _)| !varies)
        {
            let step = value(word, radix).zip(value(previous, radix)).map(|(this, last)| this - last);
            *varies = step.is_none_or(|step| step == 0 || step != *first.get_or_insert(step));
        }
    }

    /// Whether it has even steps. One step shows nothing, unless it is 1, or the `words` of a line or their bytes.
    fn counts(&self, words: usize) -> bool {
        let is_natural = |step: i128| step == 1 || (0..5).any(|bytes| step == (words as i128) << bytes);
        let mut even_steps = self.steps.iter().filter_map(|&(step, varies)| step.filter(|_| !varies));
        even_steps.any(|step| self.count > 2 || is_natural(step))
    }
}

fn value(word: Token, radix: u32) -> Option<i128> {
    match Radix::Hexadecimal.strip_prefix(word.text) {
        Some(digits) => u64::from_str_radix(digits, 16).ok().map(i128::from),
        None if word.text.contains('.') => {
            word.text.parse::<f64>().ok().map(|value| i128::from(value as i64))
        }
        None => u64::from_str_radix(word.text, radix).ok().map(i128::from),
    }
}

/// The order is the same in every radix.
fn compare(word: Token, other: Token) -> Ordering {
    value(word, 16).cmp(&value(other, 16))
}

impl<'a> Columns<'a> {
    pub fn add(&mut self, word: Token<'a>, after_comma: bool) {
        let previous = self.previous.replace(word);
        let starts_line = previous.is_none_or(|previous| previous.line != word.line);
        if starts_line {
            self.has_lone_word |= self.on_line == 1;
            self.has_open_line |= previous.is_some() && !after_comma;
            self.on_line = 0;
        } else {
            self.second.get_or_insert(word);
            self.others.add(word.text.len());
            *(if after_comma { &mut self.has_commas } else { &mut self.has_spaces }) = true;
        }
        self.on_line += 1;
        self.widest = self.widest.max(self.on_line);
        let is_group = word.text.len() == 3 || (starts_line && word.text.len() < 3);
        self.is_ungrouped |= !is_group || !word.text.bytes().all(|byte| byte.is_ascii_digit());
        // A word alone on its line, but for the last, rules out a column of addresses.
        if self.has_lone_word {
            return;
        }
        if let Some(previous) = previous {
            self.turns[(compare(word, previous) as i8 + 1) as usize] = true;
        }
        if starts_line {
            self.first.add(word);
            previous.into_iter().for_each(|previous| self.last.add(previous));
        }
    }

    pub fn finish(mut self) -> Self {
        self.previous.into_iter().for_each(|word| self.last.add(word));
        self
    }

    /// Refuses a column of addresses or offsets. With `is_final`, no option makes words of it.
    pub fn check_for_addresses(&self, is_final: bool) -> Result<()> {
        let Self { first, last, others, turns: [falls, repeats, rises], .. } = self;
        // Any column of a ramp has even steps.
        let is_ramp = !(*falls && *rises) && (self.widest > 2 || !repeats);
        if self.has_lone_word || first.count < 2 || (is_ramp && others.longest() >= first.lengths.longest()) {
            return Ok(());
        }
        let stands_out = others.are_even() && first.lengths.longest() != others.longest();
        let is_rising_pair = self.widest == 2 && first.count >= 4;
        let top =
            match first.counts(self.widest - 1) || (!first.fails_to_rise && (stands_out || is_rising_pair)) {
                true => first.top,
                false => last.top.filter(|_| last.count > 2 && self.widest <= 3 && last.counts(1)),
            };
        let Some(top) = top else { return Ok(()) };
        let or_else = if is_final { "" } else { ", or pass from=mem to read it as data" };
        Err(top.error(format!(
            "starts a column that counts up or down, as addresses or offsets do; delete that column{or_else}"
        )))
    }

    /// Refuses rows that may be columns, or single numbers with a decimal comma or in groups of thousands.
    pub fn check_is_one_list(&self, options: &Reader) -> Result<()> {
        let Some(second) = self.second else { return Ok(()) };
        let is_one_list = self.has_commas && !self.has_open_line;
        let may_be_grouped =
            !self.is_ungrouped && options.expected_width().is_none_or(|width| width >= GROUPED_BITS);
        if (self.has_commas && self.has_spaces)
            || (!is_one_list && (self.widest < FEWEST_IN_A_ROW || may_be_grouped))
        {
            return Err(second.error(
                "may be a second column, or more digits of the number before it; \
                 write one word a line, or a comma after every word",
            ));
        }
        Ok(())
    }
}
