//! Joins the data of Intel HEX records into one run of bytes.

use super::records::Records;
use crate::format::{ByteOrder, Format};
use crate::image::{MAX_DEPTH, bytes_for};
use crate::message;
use crate::message::Message;
use crate::read::gaps::{Gaps, offset_advice};
use crate::read::options::Reader;
use crate::read::raw::MAX_WORD_BYTES;
use crate::read::report::{ReadError, Result, Warnings, show_address};

/// Returns the bytes from `offset=` up. One address stands for `unit` bytes, and no address may have two values.
pub(super) fn join(
    records: &Records,
    format: Format,
    unit: usize,
    options: &Reader,
    reserve: impl Fn(usize) -> Result<()>,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let (size, order, limit) = match format {
        Format::Hex => (unit, ByteOrder::Big, MAX_DEPTH),
        _ => (
            options.expected_width().map_or(MAX_WORD_BYTES, bytes_for),
            options.byte_order,
            MAX_DEPTH * MAX_WORD_BYTES,
        ),
    };
    reserve(records.data.len())?;
    let mut bytes = Vec::with_capacity(records.data.len());
    let mut previous_line = 0;
    for record in &records.list {
        let error = |message: Message| ReadError::at(record.line, message);
        let address = || show_address(record.address.into());
        let (next, length) = (bytes.len() / unit, record.bytes.len());
        let index = record.address.checked_sub(options.offset).ok_or_else(|| {
            let message = message!(
                "address ",
                ..address(),
                " is below ",
                offset = options.offset,
                "; no word is left out"
            );
            error(message).resolved_by("offset")
        })?;
        let index = usize::try_from(index).ok().filter(|&index| index < limit).ok_or_else(|| {
            let message =
                message!("address ", ..address(), " is out of range: a ROM has at most {MAX_DEPTH} words");
            error(message).with_advice(offset_advice()).resolved_by("offset")
        })?;
        if index < next {
            return Err(error(message!(
                "address ",
                ..address(),
                " already has a value, from line {previous_line}"
            )));
        }
        if !length.is_multiple_of(unit) {
            return Err(error(message!("the record's byte count is {length}, but a word has {unit} bytes")));
        }
        if index > next {
            let fill = Gaps::NeedFill
                .fill_word(next..index, index - next, record.line, options, warnings)?
                .to_le_bytes();
            if fill[size..].iter().any(|&byte| byte != 0) {
                return Err(
                    error(message!(fill = "", " does not fit a word of {size} bytes")).resolved_by("fill")
                );
            }
            reserve(index * unit + records.data.len())?;
            let byte =
                |at: usize| fill[if order == ByteOrder::Big { size - 1 - at % size } else { at % size }];
            bytes.extend((next * unit..index * unit).map(byte));
        }
        bytes.extend_from_slice(&records.data[record.bytes.clone()]);
        previous_line = record.line;
    }
    Ok(bytes)
}
