//! Evaluates a table's entries, and stores each word at its addresses.

use super::bounds::{self, Bounds};
use super::literal::{Literal, evaluate, is_unknown};
use super::table::{Entry, Form, Table, is_default};
use super::target::Target;
use super::tokens::{Language, Tokens, inside, split, split_once};
use crate::image::{Image, bits_of};
use crate::read::budget::Budget;
use crate::read::gaps::Gaps;
use crate::read::memory::Memory;
use crate::read::number::Radix;
use crate::read::options::Reader;
use crate::read::report::{Result, Warnings, quote, show_address};
use crate::read::width::WidthInference;

/// A wider selector is taken to be an integer, whose width says nothing about the depth of the table.
const MAX_SELECTOR_BITS: u128 = 16;

impl<'p> Table<'p> {
    /// Reads the table's words. `code` is all the tokens of the file, which is in `language`.
    pub fn read(
        &self,
        code: Tokens,
        language: Language,
        options: &Reader,
        budget: &Budget,
        warnings: &mut Warnings,
    ) -> Result<Image> {
        if let Some((token, complaint)) = self.fault {
            return Err(token.error(complaint));
        }
        let (defaults, entries): (Vec<_>, Vec<_>) =
            self.entries.iter().partition(|entry| is_default(entry.labels));
        let default =
            defaults.first().filter(|entry| !entry.value.iter().any(|token| is_unknown(token, true)));
        let bounds = self.bounds(&entries, default.is_some(), code, language, warnings)?;

        let mut before = self.at;
        let mut literals = Vec::with_capacity(entries.len());
        for entry in &entries {
            before = entry.labels.last().map_or(before, |label| **label);
            literals.push(evaluate(entry.value, before, language)?);
            before = literals[literals.len() - 1].number.token;
        }
        let target = match self.form {
            Form::Data { word_bits } => word_bits.map(|bits| Target { bits, is_stated: true }),
            _ => self.target(&literals, (code, language), options, warnings),
        };
        let mut assigned = |literal: Literal<'p>| match target {
            Some(target) => target.assign(literal.number, options, warnings),
            None => literal.number,
        };
        let numbers = Vec::from_iter(literals.iter().copied().map(&mut assigned));
        let default =
            default.map(|entry| evaluate(entry.value, *entry.labels[0], language).map(&mut assigned));
        // The target or sized literals state the width. Unsized literals only suggest a width by their number of
        // digits.
        let size = literals.iter().filter_map(|literal| literal.size).max();
        let size = target.filter(|target| target.is_stated).map(|target| target.bits).or(size);
        let needed = numbers.iter().map(|number| bits_of(number.magnitude)).max().unwrap_or(0);
        let options = &Reader { width: options.width.or(size.filter(|&size| size >= needed)), ..*options };
        let (mut memory, mut width) =
            (Memory::new(bounds.end, options, budget), WidthInference::new(options));

        let top = bounds.end.unwrap_or(bounds.low.saturating_add(entries.len() as u128));
        let mut next = if bounds.is_descending { top.checked_sub(1) } else { Some(bounds.low) };
        for (entry, number) in entries.iter().zip(numbers) {
            let word = width.word(number)?;
            let mut ranges = addresses(entry.labels, language)?;
            if ranges.is_empty() {
                let address = next.filter(|&address| address >= bounds.low);
                ranges.push(
                    [address.ok_or_else(|| number.token.error("is one word more than is declared"))?; 2],
                );
            }
            for [first, last] in ranges {
                memory.address_range.place(last, number.token)?;
                memory.cursor = first;
                while memory.cursor <= last {
                    if memory.replace(word, number.token)?.is_some() {
                        let address = show_address(memory.cursor - 1);
                        return Err(number.token.error(format!("is a second word for address {address}")));
                    }
                }
                next = if bounds.is_descending { first.checked_sub(1) } else { Some(last + 1) };
            }
        }
        let gaps = match default.filter(|_| memory.has_gaps()) {
            Some(number) => Gaps::Default(width.word(number?)?),
            None => Gaps::NeedFill,
        };
        let words = memory.finish(gaps, before.line, warnings)?;
        let is_uniform = literals.iter().all(|literal| literal.radix == literals[0].radix);
        width.finish(words, if is_uniform { literals[0].radix } else { Radix::Decimal }, warnings)
    }

    fn bounds(
        &self,
        entries: &[&Entry],
        has_default: bool,
        code: Tokens,
        language: Language,
        warnings: &mut Warnings,
    ) -> Result<Bounds> {
        let (name, line) = (quote(&self.name), Some(self.at.line));
        let declared = || bounds::declared(&self.name, code, self.place, language);
        match self.form {
            Form::List => {
                let bounds = declared()?;
                if bounds.is_none() && entries.iter().any(|entry| entry.labels.is_empty()) {
                    // A list that was copied out of its design file is read in the order written. In a whole design
                    // file, the missing type may have a descending range.
                    if code.iter().any(|token| token.is_any(&["architecture", "package", "module"])) {
                        return Err(self.at.error("may run up or down, as its type is not in the file; put the type's declaration above it"));
                    }
                    warnings.note(line, format!("the range of {name} is not in the file, so its first word is taken as that of address 0"));
                }
                if has_default && bounds.is_none_or(|bounds| bounds.end.is_none()) {
                    return Err(self.at.error("has a default word, but no literal says how long it is; write its range with literals"));
                }
                Ok(bounds.unwrap_or_default())
            }
            Form::Case { selector, .. } => {
                let (mut highest, mut size) = (0, None);
                for arm in entries.chunk_by(|a, b| std::ptr::eq(a.labels, b.labels)) {
                    let labels = arm[0].labels;
                    highest =
                        addresses(labels, language)?.iter().fold(highest, |most, [_, last]| most.max(*last));
                    size = size
                        .max(labels.get(..1).and_then(|label| evaluate(label, self.at, language).ok()?.size));
                }
                let bits = bounds::width(selector, code, self.place, language).or(size.map(u128::from));
                let bits = bits.filter(|&bits| bits <= MAX_SELECTOR_BITS).map(|bits| bits as u32);
                let end = 1_u128.checked_shl(bits.unwrap_or(0).max(bits_of(highest))).unwrap_or(u128::MAX);
                let last = if has_default { end - 1 } else { highest };
                if (has_default && bits.is_none()) || (bits.is_some() && last < end - 1) {
                    let message = format!(
                        "{name} is taken to end at address {}, though its selector may reach further",
                        show_address(last)
                    );
                    warnings.note(line, message);
                }
                Ok(Bounds { end: has_default.then_some(end), ..Bounds::default() })
            }
            Form::Data { .. } => Ok(Bounds::default()),
            Form::Assignments => Ok(declared().ok().flatten().unwrap_or_default()),
        }
    }
}

/// The first and last address of each of `labels`.
fn addresses(labels: Tokens, language: Language) -> Result<Vec<[u128; 2]>> {
    let range = |label: Tokens| {
        let is_bracketed = label.first().is_some_and(|first| first.is("[") && first.span() == label.len());
        let label = if is_bracketed { inside(label) } else { label };
        let address = |tokens: Tokens| {
            let number = evaluate(tokens, *labels[0], language)?.number;
            if number.negative {
                Err(number.token.error("is a negative address"))
            } else {
                Ok(number.magnitude)
            }
        };
        let (from, to) =
            split_once(label, &[":", "to", "downto"]).map_or((label, label), |(from, _, to)| (from, to));
        let (from, to) = (address(from)?, address(to)?);
        Ok([from.min(to), from.max(to)])
    };
    split(labels, if language == Language::Vhdl { "|" } else { "," }).map(range).collect()
}
