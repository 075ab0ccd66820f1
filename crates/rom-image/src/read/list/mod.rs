//! Reads lists of words that have no header: the files of `$readmemh` and `$readmemb`, and decimal lists.

mod addresses;
mod columns;
mod count;
mod items;
mod radix;

use super::budget::Budget;
use super::gaps::Gaps;
use super::memory::Memory;
use super::number::{Number, Radix};
use super::options::Reader;
use super::report::{Result, Warnings, quote};
use super::text::Text;
use super::width::WidthInference;
use crate::format::Format;
use crate::image::Image;
use columns::Columns;
use count::FirstLine;
use items::{Item, Items};
pub(super) use items::{SYNTAX, unquoted};
use radix::Digits;

/// Reads a list in `format`. If `format` is `None`, the digits decide the format.
pub(super) fn read(
    text: Text<'_>,
    format: Option<Format>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<(Format, Image)> {
    let format = match format {
        // If the user names a simulator's format, the file is read as a simulator reads it, with no check for columns.
        Some(format @ (Format::Mem | Format::Memb)) if !text.contains(',') => format,
        _ => survey(text, format, options, warnings)?,
    };
    let radix = match format {
        Format::Dec => Radix::Decimal,
        Format::Memb => Radix::Binary,
        _ => Radix::Hexadecimal,
    };
    let (mut items, mut memory, mut width) =
        (Items::new(text), Memory::new(None, options, budget), WidthInference::new(options));
    let mut are_floats = None;
    if let Some((first, verdict)) = count::classify_first_line(text, radix, options) {
        let message = match verdict {
            FirstLine::Count => {
                items.next(warnings)?;
                "is the number of words after it, so it is read as a count; if it is a word, put `@0` above it"
            }
            FirstLine::Ambiguous => {
                "is read as a word, but is also the number of words after it; if it is a count, delete it"
            }
        };
        warnings.note(Some(first.line), format!("{} {message}", quote(first.text)));
    }
    while let Some(item) = items.next(warnings)? {
        match item {
            Item::Address(address) => memory.seek(Number::parse(address, Radix::Hexadecimal, warnings)?)?,
            Item::Word { token, .. } => {
                // Either every word has a decimal point or none has, because 1.000 among integers may mean a thousand.
                let number = match are_floats
                    .get_or_insert_with(|| radix == Radix::Decimal && token.text.contains('.'))
                {
                    true => Number::parse_float(token)?,
                    false => Number::parse(token, radix, warnings)?,
                };
                memory.push(width.word(number)?, token, warnings)?;
                if items.scanner.is_at_end() && radix != Radix::Decimal {
                    width.digit_counts.check_not_truncated(token, radix)?;
                    let message = "the last word has no line end after it, so Verilator 5.006 drops it";
                    warnings.note(Some(token.line), message);
                }
            }
        }
    }
    let words = memory.finish(Gaps::NeedFill, items.scanner.line(), warnings)?;
    items.scanner.finish(warnings);
    Ok((format, width.finish(words, radix, warnings)?))
}

/// Checks in a first pass that the words form one list. Returns `format`, or else the format that the digits show.
fn survey(
    text: Text<'_>,
    format: Option<Format>,
    options: &Reader,
    warnings: &mut Warnings,
) -> Result<Format> {
    let (mut items, mut columns, mut digits) = (Items::new(text), Columns::default(), Digits::default());
    let ignored_warnings = &mut Warnings::default();
    while let Some(item) = items.next(ignored_warnings)? {
        match item {
            Item::Address(_) => digits.has_addresses = true,
            Item::Word { token, after_comma } => {
                columns.add(token, after_comma);
                digits.add(token);
            }
        }
    }
    let detected = format.map_or_else(|| digits.format(options, warnings), Ok);
    // Simulators accept neither commas nor decimal words, so such a file probably comes from a spreadsheet.
    let is_spreadsheet = columns.has_commas || detected == Ok(Format::Dec);
    if !digits.has_addresses && (is_spreadsheet || format.is_none()) {
        columns.check_for_addresses(!is_spreadsheet)?;
    }
    if is_spreadsheet {
        columns.check_is_one_list(options)?;
    }
    detected
}
