//! Parses and checks the records of an Intel HEX file, and computes their full addresses.

use std::ops::Range;

use crate::read::budget::Budget;
use crate::read::gaps::no_words;
use crate::read::report::{ReadError, Result, Warnings};
use crate::read::scan::{Scanner, Syntax, Token};
use crate::read::text::Text;

const SYNTAX: Syntax = Syntax { punctuation: b":", line_comments: &[], block_comment: None };

/// The bytes of a record besides its data: count, address, type and checksum.
const OVERHEAD_BYTES: usize = 5;

// The record types.
const DATA: u8 = 0;
const END_OF_FILE: u8 = 1;
const SEGMENT_ADDRESS: u8 = 2;
const START_SEGMENT_ADDRESS: u8 = 3;
const LINEAR_ADDRESS: u8 = 4;
const START_LINEAR_ADDRESS: u8 = 5;

/// A data record.
pub(super) struct Record {
    pub line: usize,
    /// The address counts words or bytes. The record does not say which.
    pub address: u64,
    /// Where its bytes are in [`Records::data`].
    pub bytes: Range<usize>,
}

pub(super) struct Records {
    /// The data records, in order of address. There is at least one, and none is empty.
    pub list: Vec<Record>,
    pub data: Vec<u8>,
}

impl Records {
    pub fn parse(text: Text<'_>, budget: &Budget, warnings: &mut Warnings) -> Result<Self> {
        let mut scanner = Scanner::new(text, &SYNTAX);
        let (mut list, mut data, mut bytes) = (Vec::new(), Vec::new(), Vec::new());
        let mut base = 0;
        let end = loop {
            let colon = scanner.require("the end record `:00000001FF`")?;
            if !colon.is(":") {
                return Err(colon.error("is not an Intel HEX record, which starts with `:`"));
            }
            let record = scanner.require("the rest of the record")?;
            decode(record, &mut bytes)?;
            let offset = u64::from(u16::from_be_bytes([bytes[1], bytes[2]]));
            match (bytes[3], &bytes[4..bytes.len() - 1]) {
                (DATA, []) => {}
                (DATA, payload) => {
                    let bytes = data.len()..data.len() + payload.len();
                    data.extend_from_slice(payload);
                    list.push(Record { line: record.line, address: base + offset, bytes });
                    budget.reserve(size_of_val(&list[..]) + data.len())?;
                }
                (END_OF_FILE, []) => break record.line,
                (SEGMENT_ADDRESS, &[high, low]) => base = u64::from(u16::from_be_bytes([high, low])) << 4,
                (LINEAR_ADDRESS, &[high, low]) => base = u64::from(u16::from_be_bytes([high, low])) << 16,
                // A program's entry point means nothing to a ROM.
                (START_SEGMENT_ADDRESS | START_LINEAR_ADDRESS, [_, _, _, _]) => {}
                (kind @ END_OF_FILE..=START_LINEAR_ADDRESS, _) => {
                    return Err(record.error(format!("has the wrong length for a record of type {kind:02X}")));
                }
                (kind, _) => {
                    return Err(record.error(format!("has record type {kind:02X}; the types are 00 to 05")));
                }
            }
        };
        if let Some(extra) = scanner.next()? {
            let message = format!("the file goes on after the end record on line {end}");
            return Err(ReadError::at(extra.line, message));
        }
        if list.is_empty() {
            return Err(no_words(end));
        }
        scanner.finish(warnings);
        list.sort_by_key(|record| record.address);
        Ok(Self { list, data })
    }
}

/// Decodes `record` into `bytes`, and checks its length and its checksum.
fn decode(record: Token, bytes: &mut Vec<u8>) -> Result<()> {
    // Letters and digits alternate at random, so branches would be mispredicted, and these two steps have none. In
    // ASCII the low four bits of a digit are its value. A letter has bit 6 set, and its low four bits are 9 too small.
    let value = |digit: u8| (digit & 0xF) + 9 * (digit >> 6);
    let digits = record.text.as_bytes();
    if digits.iter().filter(|digit| digit.is_ascii_hexdigit()).count() < digits.len() {
        return Err(record.error("is not a record: it has a character that is no hexadecimal digit"));
    }
    bytes.clear();
    bytes.extend(digits.chunks_exact(2).map(|pair| value(pair[0]) << 4 | value(pair[1])));
    let expected = 2 * (OVERHEAD_BYTES + usize::from(bytes.first().copied().unwrap_or(0)));
    if digits.len() != expected {
        let cause = if digits.len() < expected { ", so it seems cut off" } else { "" };
        return Err(record
            .error(format!("has {} digits where its byte count calls for {expected}{cause}", digits.len())));
    }
    let sum = bytes.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(byte));
    if sum != 0 {
        let found = bytes[bytes.len() - 1];
        let right = found.wrapping_sub(sum);
        return Err(
            record.error(format!("has a bad checksum: {found:02X}, where its bytes call for {right:02X}"))
        );
    }
    Ok(())
}
