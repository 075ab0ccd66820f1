//! Evaluates a table's entries, and puts each at its addresses.

use super::bounds::{self, Bounds};
use super::literal::{Literal, evaluate};
use super::pieces::{Language, Pieces, cut, inside, split};
use super::tables::{Entry, Form, Table, is_default};
use crate::Image;
use crate::image::bits_of;
use crate::read::Reader;
use crate::read::gaps::Gaps;
use crate::read::memory::Memory;
use crate::read::number::Radix;
use crate::read::report::{Result, Warnings, quote, show_address};
use crate::read::room::Room;
use crate::read::scan::Token;
use crate::read::width::OpenWidth;

/// Labels that are wider are integers, and say nothing of the selector.
const WIDEST_SELECTOR: u32 = 16;

impl Table<'_> {
    /// The table's words. It is among `all` the pieces of a file in `language`.
    pub fn read(
        &self,
        all: Pieces,
        language: Language,
        options: &Reader,
        room: &Room,
        warnings: &mut Warnings,
    ) -> Result<Image> {
        if let Some((token, complaint)) = self.fault {
            return Err(token.error(complaint));
        }
        let (defaults, entries): (Vec<_>, Vec<_>) =
            self.entries.iter().partition(|entry| is_default(entry.labels));
        let default = defaults.first().filter(|entry| !is_unknown(entry.value));
        let bounds = self.bounds(&entries, default.is_some(), all, language, warnings)?;

        let mut before = self.at;
        let mut literals = Vec::with_capacity(entries.len());
        for entry in &entries {
            before = entry.labels.last().map_or(before, |label| **label);
            literals.push(evaluate(entry.value, before, language)?);
            before = literals[literals.len() - 1].number.token;
        }
        // Sized literals state the width. Others only suggest one by their digits.
        let size = literals.iter().filter_map(|literal| literal.size).max();
        let needed = literals.iter().map(|literal| bits_of(literal.number.magnitude)).max().unwrap_or(0);
        let options = &Reader { width: options.width.or(size.filter(|&size| size >= needed)), ..*options };
        let (mut memory, mut width) = (Memory::new(bounds.end, options, room), OpenWidth::new(options));

        let top = bounds.end.unwrap_or(bounds.low.saturating_add(entries.len() as u128));
        let mut next = if bounds.falls { top.checked_sub(1) } else { Some(bounds.low) };
        for (entry, &Literal { number, .. }) in entries.iter().zip(&literals) {
            let word = width.word(number)?;
            let mut ranges = addresses(entry.labels, language)?;
            if ranges.is_empty() {
                let address = next.filter(|&address| address >= bounds.low);
                ranges.push(
                    [address.ok_or_else(|| number.token.error("is one word more than is declared"))?; 2],
                );
            }
            for [first, last] in ranges {
                memory.window.place(last, number.token)?;
                memory.cursor = first;
                while memory.cursor <= last {
                    if memory.replace(word, number.token)?.is_some() {
                        let address = show_address(memory.cursor - 1);
                        return Err(number.token.error(format!("is a second word for address {address}")));
                    }
                }
                next = if bounds.falls { first.checked_sub(1) } else { Some(last + 1) };
            }
        }
        let gaps = match default.filter(|_| memory.has_gaps()) {
            Some(entry) => {
                Gaps::Default(width.word(evaluate(entry.value, *entry.labels[0], language)?.number)?)
            }
            None => Gaps::Open,
        };
        let words = memory.finish(gaps, before.line, warnings)?;
        let is_uniform = literals.iter().all(|literal| literal.radix == literals[0].radix);
        width.finish(words, if is_uniform { literals[0].radix } else { Radix::Decimal }, warnings)
    }

    fn bounds(
        &self,
        entries: &[&Entry],
        has_default: bool,
        all: Pieces,
        language: Language,
        warnings: &mut Warnings,
    ) -> Result<Bounds> {
        let (name, line) = (quote(&self.name), Some(self.at.line));
        match self.form {
            Form::List(left, right) => {
                let bounds = bounds::declared(left, right, all, language)?;
                if bounds.is_none() && entries.iter().any(|entry| entry.labels.is_empty()) {
                    warnings.note(line, format!("the range of {name} is not in the file, so its first word is taken as that of address 0"));
                }
                if has_default && bounds.is_none_or(|bounds| bounds.end.is_none()) {
                    return Err(self.at.error("has a default word, but no literal says how long it is; write its range with literals"));
                }
                Ok(bounds.unwrap_or_default())
            }
            Form::Case if has_default => {
                let (mut highest, mut selector) = (0, None);
                for entry in entries {
                    highest = addresses(entry.labels, language)?
                        .iter()
                        .fold(highest, |most, [_, last]| most.max(*last));
                    let first =
                        entry.labels.get(..1).and_then(|label| evaluate(label, self.at, language).ok());
                    selector = selector.max(first.and_then(|label| label.size));
                }
                let bits =
                    selector.filter(|&bits| bits <= WIDEST_SELECTOR).unwrap_or(0).max(bits_of(highest));
                let end = 1_u128.checked_shl(bits).unwrap_or(u128::MAX);
                if end - 1 > highest {
                    warnings.note(
                        line,
                        format!("the default of {name} is taken to reach address {}", show_address(end - 1)),
                    );
                }
                Ok(Bounds { end: Some(end), ..Bounds::default() })
            }
            Form::Case | Form::Assignments => Ok(Bounds::default()),
        }
    }
}

/// Whether a default is all `x`, which is to say that it never applies.
fn is_unknown(value: Pieces) -> bool {
    let is_unknown = |token: &Token| {
        let digits = token.text.split(['\'', '"']).nth(1).unwrap_or_default();
        let digits = digits.trim_start_matches(['s', 'b', 'o', 'd', 'h', 'S', 'B', 'O', 'D', 'H', ' ']);
        !digits.is_empty() && digits.chars().all(|c| "xXzZuU-?_".contains(c))
    };
    value.iter().any(|piece| is_unknown(piece))
}

/// The first and last address of each of `labels`.
fn addresses(labels: Pieces, language: Language) -> Result<Vec<[u128; 2]>> {
    let range = |label: Pieces| {
        let is_bracketed = label.first().is_some_and(|first| first.is("[") && first.span() == label.len());
        let label = if is_bracketed { inside(label) } else { label };
        let address = |pieces: Pieces| {
            let number = evaluate(pieces, *labels[0], language)?.number;
            if number.negative {
                Err(number.token.error("is a negative address"))
            } else {
                Ok(number.magnitude)
            }
        };
        let (from, to) =
            cut(label, &[":", "to", "downto"]).map_or((label, label), |(from, _, to)| (from, to));
        let (from, to) = (address(from)?, address(to)?);
        Ok([from.min(to), from.max(to)])
    };
    split(labels, if language == Language::Vhdl { "|" } else { "," }).map(range).collect()
}
