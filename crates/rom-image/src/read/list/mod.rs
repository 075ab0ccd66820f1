//! Bare lists of words: the files of `$readmemh` and `$readmemb`, and decimal ones.

mod addresses;
mod columns;
mod count;
mod items;
mod radix;

use super::gaps::Gaps;
use super::memory::Memory;
use super::number::{Number, Radix};
use super::options::Reader;
use super::report::{Result, Warnings, quote};
use super::room::Room;
use super::text::Text;
use super::width::OpenWidth;
use crate::format::Format;
use crate::image::Image;
use columns::Columns;
use count::FirstLine;
use items::{Item, Items};
pub(super) use items::{SYNTAX, unquoted};
use radix::Digits;

/// Reads a list in `format`, or else in the one that its digits show.
pub(super) fn read(
    text: Text<'_>,
    format: Option<Format>,
    options: &Reader,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<(Format, Image)> {
    let format = match format {
        // What `$readmemh` takes is a list, whatever it looks like.
        Some(format @ (Format::Mem | Format::Memb)) if !text.contains(',') => format,
        _ => survey(text, format, options, warnings)?,
    };
    let radix = match format {
        Format::Dec => Radix::Decimal,
        Format::Memb => Radix::Binary,
        _ => Radix::Hexadecimal,
    };
    let (mut items, mut memory, mut width) =
        (Items::new(text), Memory::new(None, options, room), OpenWidth::new(options));
    let mut are_floats = None;
    if let Some((first, verdict)) = count::judge(text, radix, options) {
        let message = match verdict {
            FirstLine::Count => {
                items.next(warnings)?;
                "is the number of words after it, so it is read as a count; if it is a word, put `@0` above it"
            }
            FirstLine::Doubtful => {
                "is read as a word, but is also the number of words after it; if it is a count, delete it"
            }
        };
        warnings.note(Some(first.line), format!("{} {message}", quote(first.text)));
    }
    while let Some(item) = items.next(warnings)? {
        match item {
            Item::Address(address) => memory.seek(Number::parse(address, Radix::Hexadecimal, warnings)?)?,
            Item::Word { token, .. } => {
                // All or none, as 1.000 among integers is a thousand.
                let number = match are_floats
                    .get_or_insert_with(|| radix == Radix::Decimal && token.text.contains('.'))
                {
                    true => Number::parse_float(token)?,
                    false => Number::parse(token, radix, warnings)?,
                };
                memory.push(width.word(number)?, token, warnings)?;
                if items.scanner.is_at_end() && radix != Radix::Decimal {
                    width.lengths.check_not_cut(token, radix)?;
                    let message = "the last word has no line end after it, so Verilator 5.006 drops it";
                    warnings.note(Some(token.line), message);
                }
            }
        }
    }
    let words = memory.finish(Gaps::Open, items.scanner.line(), warnings)?;
    items.scanner.finish(warnings);
    Ok((format, width.finish(words, radix, warnings)?))
}

/// Looks at every word, to make sure that they are one list, and for its format unless that is given.
fn survey(
    text: Text<'_>,
    format: Option<Format>,
    options: &Reader,
    warnings: &mut Warnings,
) -> Result<Format> {
    let (mut items, mut columns, mut digits) = (Items::new(text), Columns::default(), Digits::default());
    let unheard = &mut Warnings::default();
    while let Some(item) = items.next(unheard)? {
        match item {
            Item::Address(_) => digits.has_addresses = true,
            Item::Word { token, after_comma } => {
                columns.add(token, after_comma);
                digits.add(token);
            }
        }
    }
    let told = format.map_or_else(|| digits.format(options, warnings), Ok);
    // Simulators take neither commas nor decimals, so those are more likely a spreadsheet's.
    let is_sheet = columns.has_commas || told == Ok(Format::Dec);
    if !digits.has_addresses && (is_sheet || format.is_none()) {
        columns.check_for_addresses(!is_sheet)?;
    }
    if is_sheet {
        columns.check_is_one_list(options)?;
    }
    told
}
