//! Detects numbers in a list that are not words: a column of addresses or offsets, or a header row of column numbers.

use crate::message;
use crate::read::number::Radix;
use crate::read::report::Result;
use crate::read::scan::Token;
use crate::read::width::DigitCounts;

/// The number of columns that are examined, from the left.
const COLUMNS: usize = 4;
/// A list has no columns if its lines with one word outnumber its other lines by more than this.
const MAX_EXTRA_LONE_WORDS: usize = 8;
/// The usual sizes of a word in bytes, by which a column of byte offsets may step.
const WORD_SIZES: [i128; 5] = [1, 2, 4, 8, 16];
/// In a list of two columns, the first is taken as addresses if it rises over at least this many lines.
const MIN_RISING_LINES: usize = 4;

/// Statistics of the lines that have several words. A last line with one word counts too, as it may be the final offset
/// of a hex dump.
#[derive(Default)]
pub(super) struct Addresses<'a> {
    columns: [Column<'a>; COLUMNS],
    /// The lengths of the words that don't start a line.
    others: DigitCounts,
    previous: Option<Token<'a>>,
    widest: usize,
    lone_words: usize,
    /// How often a word is below, equal to and above the one before.
    directions: [usize; 3],
    /// If the first line is 0, 1, 2 and so on: the number of words on it. The next field is the first word after that
    /// line.
    numbering: Option<usize>,
    after_numbering: Option<Token<'a>>,
}

#[derive(Default)]
struct Column<'a> {
    top: Option<Token<'a>>,
    previous: Option<Token<'a>>,
    count: usize,
    digit_counts: DigitCounts,
    fails_to_rise: bool,
    /// For the column read as octal, decimal and hexadecimal: the first step that is not zero, and the number of steps
    /// equal to it.
    steps: [(i128, usize); 3],
}

impl<'a> Column<'a> {
    fn add(&mut self, word: Token<'a>) {
        self.top.get_or_insert(word);
        self.digit_counts.add(word.text.len());
        self.count += 1;
        let Some(previous) = self.previous.replace(word) else { return };
        self.fails_to_rise |= value(word, 16) <= value(previous, 16);
        for ((first, equal_steps), radix) in self.steps.iter_mut().zip([8, 10, 16]) {
            let step = value(word, radix).zip(value(previous, radix)).map_or(0, |(this, last)| this - last);
            if step != 0 && (*equal_steps == 0 || step == *first) {
                (*first, *equal_steps) = (step, *equal_steps + 1);
            }
        }
    }

    /// Whether the column counts in equal steps, apart from a few places where it restarts. A single step is evidence
    /// only if it is 1, or if it starts at 0 and equals the number of `words` on a line or their size in bytes.
    fn is_counter(&self, words: usize) -> bool {
        let is_from_zero = self.top.and_then(|top| value(top, 16)) == Some(0);
        let is_address_step = |step| {
            step == 1 || (is_from_zero && WORD_SIZES.iter().any(|bytes| step == words as i128 * bytes))
        };
        self.steps.iter().any(|&(step, equal_steps)| match self.count {
            ..2 => false,
            2 => is_address_step(step),
            // A counter that restarts still has equal steps on three quarters of the lines.
            count => equal_steps == count - 1 || (is_address_step(step) && 4 * equal_steps >= 3 * count),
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
    /// Adds a `word` that has `before` words before it on its line. The line above had `above` words.
    pub fn add(&mut self, word: Token<'a>, before: usize, above: usize) {
        self.lone_words += usize::from(before == 0 && above == 1);
        if self.lone_words > self.columns[0].count + MAX_EXTRA_LONE_WORDS {
            return;
        }
        let previous = self.previous.replace(word);
        if let Some(previous) = previous {
            // The order is the same in every radix.
            self.directions[(value(word, 16).cmp(&value(previous, 16)) as i8 + 1) as usize] += 1;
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

    /// Fails if the list has a column of addresses or a header row. The last line has `last` words. `may_be_data` says
    /// that `from=mem` would read those numbers as words.
    pub fn check(mut self, last: usize, may_be_data: bool) -> Result<()> {
        self.previous.into_iter().filter(|_| last == 1).for_each(|offset| self.columns[0].add(offset));
        let Self { columns: [first, others @ ..], directions: [falls, repeats, rises], widest, .. } = &self;
        // A word far above the column numbers shows that the data does not simply continue the first line.
        let is_header = |(count, next)| count >= COLUMNS && value(next, 16) > Some(4 * count as i128);
        if let Some(top) = first
            .top
            .filter(|_| !may_be_data && self.numbering.zip(self.after_numbering).is_some_and(is_header))
        {
            return Err(top.error("starts a row that numbers the columns; delete that row"));
        }
        // If the data is a ramp, every column has equal steps. But a ramp keeps its direction, whereas an address
        // column reverses the direction of the numbers on every line.
        let is_ramp = 2 * falls.min(rises) < first.count && (*widest > 2 || *repeats == 0);
        if first.count < 2.max(4 * self.lone_words)
            || (is_ramp && self.others.longest() >= first.digit_counts.longest())
        {
            return Ok(());
        }
        let differs_in_length =
            self.others.are_equal() && first.digit_counts.longest() != self.others.longest();
        let is_rising =
            !first.fails_to_rise && (differs_in_length || (*widest == 2 && first.count >= MIN_RISING_LINES));
        let inner =
            others.iter().find(|column| *widest <= COLUMNS && column.count > 2 && column.is_counter(1));
        let column =
            if is_rising || first.is_counter(widest.saturating_sub(1)) { Some(first) } else { inner };
        let Some(top) = column.and_then(|column| column.top) else { return Ok(()) };
        let or_else = if may_be_data {
            message!(", or pass ", from = "mem", " to read it as data")
        } else {
            message!()
        };
        Err(top.error(message!(
            "starts a column that counts up or down, as addresses or offsets do; delete that column",
            ..or_else
        )))
    }
}
