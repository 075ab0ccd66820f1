//! Writes Intel HEX, with word addresses or with byte addresses.

use std::io;

use super::digits::push_hex;
use super::raw;
use super::sink::Sink;
use crate::format::ByteOrder;
use crate::image::{Image, bytes_for};

const DATA: u8 = 0;
const END_OF_FILE: u8 = 1;
const SEGMENT_ADDRESS: u8 = 2;
const LINEAR_ADDRESS: u8 = 4;

/// The number of addresses that the 16-bit address field of a record covers.
const PAGE: usize = 1 << 16;
/// The number of addresses that extended segment address records cover.
const SEGMENTED_ADDRESSES: usize = 1 << 20;
const BYTES_PER_RECORD: usize = 16;
/// The value of an extended segment address record counts in units of this many addresses.
const SEGMENT_UNIT: usize = 16;

/// Writes one big-endian word per record, with addresses that count words.
pub(super) fn word_addressed(sink: &mut Sink, image: &Image) -> io::Result<()> {
    let size = bytes_for(image.width());
    for (address, word) in image.words().iter().enumerate() {
        sink.add(|out| {
            if starts_a_later_page(address) {
                // Tools disagree on a file that mixes segment and linear address records, so a deep image uses only
                // linear ones.
                if image.depth() <= SEGMENTED_ADDRESSES {
                    push_base(out, SEGMENT_ADDRESS, address / SEGMENT_UNIT);
                } else {
                    push_base(out, LINEAR_ADDRESS, address / PAGE);
                }
            }
            push_record(out, DATA, address, &word.to_be_bytes()[16 - size..]);
        })?;
    }
    sink.add(|out| push_record(out, END_OF_FILE, 0, &[]))
}

/// Writes 16 bytes per record, with addresses that count bytes.
pub(super) fn byte_addressed(sink: &mut Sink, image: &Image, order: ByteOrder) -> io::Result<()> {
    let mut address = 0;
    // Every chunk except the last fills a whole number of records.
    raw::for_each_chunk(image, order, |chunk| {
        sink.add(|out| {
            for data in chunk.chunks(BYTES_PER_RECORD) {
                if starts_a_later_page(address) {
                    push_base(out, LINEAR_ADDRESS, address / PAGE);
                }
                push_record(out, DATA, address, data);
                address += data.len();
            }
        })
    })?;
    sink.add(|out| push_record(out, END_OF_FILE, 0, &[]))
}

fn starts_a_later_page(address: usize) -> bool {
    address > 0 && address.is_multiple_of(PAGE)
}

fn push_base(out: &mut Vec<u8>, kind: u8, value: usize) {
    push_record(out, kind, 0, &(value as u16).to_be_bytes());
}

fn push_record(out: &mut Vec<u8>, kind: u8, address: usize, data: &[u8]) {
    let [high, low] = ((address % PAGE) as u16).to_be_bytes();
    let mut sum = 0_u8;
    out.push(b':');
    for &byte in [data.len() as u8, high, low, kind].iter().chain(data) {
        sum = sum.wrapping_add(byte);
        push_hex(out, byte.into(), 2);
    }
    push_hex(out, sum.wrapping_neg().into(), 2);
    out.push(b'\n');
}
