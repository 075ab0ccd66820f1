//! Intel HEX, in its two addressings.

use super::digits::push_hex;
use crate::Image;
use crate::image::bytes_for;

const DATA: u8 = 0;
const END_OF_FILE: u8 = 1;
const SEGMENT_ADDRESS: u8 = 2;
const LINEAR_ADDRESS: u8 = 4;

/// The addresses that a record's own 16-bit field reaches.
const PAGE: usize = 1 << 16;
/// The addresses that whole pages reach by segment records, whose value counts in sixteens.
const SEGMENTED_REACH: usize = 1 << 20;
/// The characters of a record besides its data, line end included.
const FRAME: usize = 12;
const BYTES_PER_RECORD: usize = 16;

/// One big-endian word a record, with addresses that count words.
pub(super) fn word_addressed(image: &Image) -> Vec<u8> {
    let size = bytes_for(image.width());
    let mut out = with_room_for(image.depth(), size);
    for (address, word) in image.words().iter().enumerate() {
        if starts_a_later_page(address) {
            // Readers disagree on a file that has both kinds, so a deep one is linear throughout.
            if image.depth() <= SEGMENTED_REACH {
                push_base(&mut out, SEGMENT_ADDRESS, address / 16);
            } else {
                push_base(&mut out, LINEAR_ADDRESS, address / PAGE);
            }
        }
        push_record(&mut out, DATA, address, &word.to_be_bytes()[16 - size..]);
    }
    push_record(&mut out, END_OF_FILE, 0, &[]);
    out
}

/// Sixteen bytes a record, with addresses that count bytes.
pub(super) fn byte_addressed(bytes: &[u8]) -> Vec<u8> {
    let mut out = with_room_for(bytes.len() / BYTES_PER_RECORD, BYTES_PER_RECORD);
    for (index, data) in bytes.chunks(BYTES_PER_RECORD).enumerate() {
        let address = index * BYTES_PER_RECORD;
        if starts_a_later_page(address) {
            push_base(&mut out, LINEAR_ADDRESS, address / PAGE);
        }
        push_record(&mut out, DATA, address, data);
    }
    push_record(&mut out, END_OF_FILE, 0, &[]);
    out
}

fn with_room_for(records: usize, bytes_each: usize) -> Vec<u8> {
    let address_and_end_records = records / 1024 + 2;
    Vec::with_capacity((records + address_and_end_records) * (FRAME + 2 * bytes_each))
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
