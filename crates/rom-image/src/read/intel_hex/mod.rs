//! Reads Intel HEX. Addresses count words for Quartus, and bytes for every other tool. Only the address step from one
//! record to the next shows which of the two a file uses.

mod join;
mod records;

use super::budget::Budget;
use super::options::Reader;
use super::raw::{self, MAX_WORD_BYTES};
use super::report::{ReadError, Result, Warnings};
use super::text::Text;
use crate::format::{ByteOrder, Format};
use crate::image::{Image, MAX_WIDTH, bytes_for};
use crate::message;
use crate::message::Message;
use join::join;
use records::{Record, Records};

/// Reads a file with word or byte addresses. If `options.from` names one of the two, the file must use that one.
pub(super) fn read(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<(Format, Image)> {
    let records = Records::parse(text, budget, warnings)?;
    let (format, unit) = addressing(&records, options, warnings)?;
    let held = size_of_val(&records.list[..]) + records.data.len();
    let bytes = join(&records, format, unit, options, |length| budget.reserve(held + length), warnings)?;
    let held = held + bytes.len();
    let may_hold = |words| budget.reserve(held + words).is_ok();
    let budget = &Budget::new(&may_hold);
    let line_of = |offset: usize| {
        let address = options.offset + (offset / unit) as u64;
        let after = records.list.partition_point(|record| record.address <= address);
        Some(records.list[after.saturating_sub(1)].line)
    };
    // Gaps are filled with words of the expected width, so the depth hint must not change the word size of a file with
    // gaps.
    let options =
        &Reader { depth_hint: options.depth_hint.filter(|_| bytes.len() == records.data.len()), ..*options };
    let image = if format == Format::Hex {
        raw::group(&bytes, unit, ByteOrder::Big, line_of, options, budget, warnings)?
    } else {
        raw::read(&bytes, line_of, options, budget, warnings)?
    };
    if format == Format::Ihex && options.from.is_none() && image.width() > 8 {
        let order = match options.byte_order {
            ByteOrder::Little => "little",
            ByteOrder::Big => "big",
        };
        warnings.note(
            None,
            message!(
                "the addresses count bytes, which are read as {order}-endian words; \
             Quartus expects them to count words; ",
                from = "ihex",
                " confirms bytes"
            ),
        );
    }
    Ok((format, image))
}

/// Returns the format, and the number of bytes that one address stands for.
fn addressing(records: &Records, options: &Reader, warnings: &mut Warnings) -> Result<(Format, usize)> {
    let Records { list: records, data } = records;
    let first = &records[0];
    let error = |message: Message| Err(ReadError::at(first.line, message));
    let expected_size = options.expected_width().map(bytes_for);
    let length = first.bytes.len();
    let unit = match (most_common_unit(records), options.from) {
        (Some(unit), _) => unit,
        (None, Some(Format::Hex)) => {
            expected_size.filter(|&size| length.is_multiple_of(size)).unwrap_or(length)
        }
        (None, None) if length > 1 && expected_size == Some(length) => {
            let message = message!(
                "the records don't show whether addresses count words or bytes; each is read as one big-endian word; ",
                from = "hex",
                " or ",
                from = "ihex",
                " settles it"
            );
            warnings.note(Some(first.line), message);
            length
        }
        (None, _) => 1,
    };
    if unit > MAX_WORD_BYTES {
        return error(message!("a word has {unit} bytes, which is wider than the limit of {MAX_WIDTH} bits"));
    }
    // Words narrower than a width hint are allowed, unless the data has exactly the size of the expected ROM.
    let is_byte_image =
        options.from == Some(Format::Hex) && unit == 1 && raw::has_expected_size(data.len(), options);
    let width = if is_byte_image { options.expected_width() } else { options.width };
    let too_few_bytes = width.filter(|&width| bytes_for(width) > unit);
    let byte_a_record = records.iter().all(|record| record.bytes.len() == 1);
    match (options.from, unit, too_few_bytes) {
        (Some(Format::Ihex), 2.., _) => error(message!(
            "the addresses count words of {unit} bytes, but ",
            from = "ihex",
            " means byte addresses; pass ",
            from = "hex"
        )),
        (Some(Format::Hex), 1, Some(width)) => error(message!(
            "the addresses count bytes, not words of {width} bits as ",
            from = "hex",
            " means and Quartus needs; ",
            from = "ihex",
            " reads it"
        )),
        (_, 2.., Some(width)) => error(message!("the words have {unit} bytes, too few for ", width = width)),
        (Some(format), ..) => Ok((format, unit)),
        (None, 2.., _) => Ok((Format::Hex, unit)),
        (None, _, None) if byte_a_record => Ok((Format::Hex, 1)),
        (None, ..) => Ok((Format::Ihex, 1)),
    }
}

/// The number of bytes per address that most pairs of adjacent records show. With this vote, a lost record is reported
/// as a gap, and does not change how the other records are read.
fn most_common_unit(records: &[Record]) -> Option<usize> {
    // A record's byte count is one byte, so every unit is below 256.
    let mut votes = [0_usize; 256];
    for pair in records.windows(2) {
        let (length, step) = (pair[0].bytes.len() as u64, pair[1].address - pair[0].address);
        if length.is_multiple_of(step) {
            votes[(length / step) as usize] += 1;
        }
    }
    (1..votes.len()).filter(|&unit| votes[unit] > 0).max_by_key(|&unit| votes[unit])
}
