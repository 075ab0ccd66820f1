//! Tells a column of addresses or offsets, or a row of column numbers, from words.

use crate::message;
use crate::read::number::Radix;
use crate::read::report::Result;
use crate::read::scan::Token;
use crate::read::width::Lengths;

/// The columns that are looked at, from the left.
const COLUMNS: usize = 4;
/// A list with so many more lines of one word than of several has no columns.
const MOST_LONE_WORDS: usize = 8;

/// What the lines of a list show, but for those with one word. The last of those may be a final offset.
#[derive(Default)]
pub(super) struct Addresses<'a> {
    columns: [Column<'a>; COLUMNS],
    /// Of the words that don't start a line.
    others: Lengths,
    previous: Option<Token<'a>>,
    widest: usize,
    lone_words: usize,
    /// How often a word is below, equal to and above the one before.
    turns: [usize; 3],
    /// The length of the first line if it is 0, 1, 2 and so on, and the word after that.
    numbering: Option<usize>,
    after_numbering: Option<Token<'a>>,
}

#[derive(Default)]
struct Column<'a> {
    top: Option<Token<'a>>,
    previous: Option<Token<'a>>,
    count: usize,
    lengths: Lengths,
    fails_to_rise: bool,
    /// In octal, decimal and hexadecimal: the first step that is not zero, and how many are like it.
    steps: [(i128, usize); 3],
}

impl<'a> Column<'a> {
    fn add(&mut self, word: Token<'a>) {
        self.top.get_or_insert(word);
        self.lengths.add(word.text.len());
        self.count += 1;
        let Some(previous) = self.previous.replace(word) else { return };
        self.fails_to_rise |= value(word, 16) <= value(previous, 16);
        for ((first, alike), radix) in self.steps.iter_mut().zip([8, 10, 16]) {
            let step = value(word, radix).zip(value(previous, radix)).map_or(0, |(this, last)| this - last);
            if step != 0 && (*alike == 0 || step == *first) {
                (*first, *alike) = (step, *alike + 1);
            }
        }
    }

    /// Whether it has even steps, but for a few where it starts again. One step shows nothing, unless it is 1,
    /// or from 0 by a line's `words` or their bytes.
    fn counts(&self, words: usize) -> bool {
        let is_from_zero = self.top.and_then(|top| value(top, 16)) == Some(0);
        let is_natural =
            |step| step == 1 || (is_from_zero && (0..5).any(|bytes| step == (words as i128) << bytes));
        self.steps.iter().any(|&(step, alike)| match self.count {
            ..2 => false,
            2 => is_natural(step),
            count => alike == count - 1 || (is_natural(step) && 4 * alike >= 3 * count),
        })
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

impl<'a> Addresses<'a> {
    /// Takes a `word` with so many `before` it on its line. The line above had `above` words.
    pub fn add(&mut self, word: Token<'a>, before: usize, above: usize) {
        self.lone_words += usize::from(before == 0 && above == 1);
        if self.lone_words > self.columns[0].count + MOST_LONE_WORDS {
            return;
        }
        let previous = self.previous.replace(word);
        if let Some(previous) = previous {
            // The order is the same in every radix.
            self.turns[(value(word, 16).cmp(&value(previous, 16)) as i8 + 1) as usize] += 1;
        }
        if above == 0 {
            let is_next = [10, 16].into_iter().any(|radix| value(word, radix) == Some(before as i128));
            self.numbering = (is_next && (before == 0 || self.numbering.is_some())).then_some(before + 1);
        } else {
            self.after_numbering.get_or_insert(word);
        }
        if before > 0 {
            previous.into_iter().filter(|_| before == 1).for_each(|first| self.columns[0].add(first));
            self.columns.get_mut(before).into_iter().for_each(|column| column.add(word));
            self.others.add(word.text.len());
            self.widest = self.widest.max(before + 1);
        }
    }

    /// Refuses them. The last line has `last` words. With `is_data`, `from=mem` would read them as words.
    pub fn check(mut self, last: usize, is_data: bool) -> Result<()> {
        self.previous.into_iter().filter(|_| last == 1).for_each(|offset| self.columns[0].add(offset));
        let Self { columns: [first, others @ ..], turns: [falls, repeats, rises], widest, .. } = &self;
        let is_header = |(count, next)| count >= COLUMNS && value(next, 16) > Some(4 * count as i128);
        if let Some(top) =
            first.top.filter(|_| !is_data && self.numbering.zip(self.after_numbering).is_some_and(is_header))
        {
            return Err(top.error("starts a row that numbers the columns; delete that row"));
        }
        // Any column of a ramp has even steps. Addresses turn the run of words on every line.
        let is_ramp = 2 * falls.min(rises) < first.count && (*widest > 2 || *repeats == 0);
        if first.count < 2.max(4 * self.lone_words)
            || (is_ramp && self.others.longest() >= first.lengths.longest())
        {
            return Ok(());
        }
        let stands_out = self.others.are_even() && first.lengths.longest() != self.others.longest();
        let is_rising = !first.fails_to_rise && (stands_out || (*widest == 2 && first.count >= 4));
        let inner = others.iter().find(|column| *widest <= COLUMNS && column.count > 2 && column.counts(1));
        let column = if is_rising || first.counts(widest.saturating_sub(1)) { Some(first) } else { inner };
        let Some(top) = column.and_then(|column| column.top) else { return Ok(()) };
        let or_else =
            if is_data { message!(", or pass ", from = "mem", " to read it as data") } else { message!() };
        Err(top.error(message!(
            "starts a column that counts up or down, as addresses or offsets do; delete that column",
            ..or_else
        )))
    }
}
