//! A ROM file in another format.

use std::io::Write;

use rom_image::{Format, Reading, Warning, WriteOptions};

use super::rom_file::{
    self, BYTE_ORDER, FILL, FROM, NAME, OFFSET, Source, WIDTH, byte_order, has_byte_order,
};
use crate::problem::{Problem, Result};
use crate::request::{Params, Setting, Takes};

const TO: Setting = Setting::new("to", rom_file::FORMATS, "The format to write.").required();
const TO_BYTE_ORDER: Setting = Setting::new(
    "to_byte_order",
    rom_file::BYTE_ORDERS,
    "The order of a word's bytes in the answer, if it is not byte_order.",
);

pub const TAKES: Takes = Takes::only(&[TO, FROM, WIDTH, BYTE_ORDER, TO_BYTE_ORDER, FILL, OFFSET, NAME]);

/// The format to write.
pub fn target(params: &Params) -> Result<Format> {
    let to =
        params.text(&TO).and_then(Format::from_name).ok_or_else(|| Problem::missing(TO.name, TO.kind))?;
    if !has_byte_order(to) {
        params.refuse(&[TO_BYTE_ORDER], "to=bin and to=ihex")?;
    }
    Ok(to)
}

pub fn read(source: Source<'_>, params: &Params) -> Result<Reading> {
    let mut reading = rom_file::read(source, &rom_file::reader(params))?;
    reading.warnings.extend(lost_notes(source.bytes));
    Ok(reading)
}

/// Only words are converted, but those of our own files may be useless without the comments above them.
fn lost_notes(file: &[u8]) -> Option<Warning> {
    let text = rom_image::decode_text(file).ok()?;
    let title = text.trim_start().split(['\n', '\r']).next()?;
    let message = "the comments with the design, its trim runs and its end words are not carried over; \
                   keep the original, or fetch the format from /v1/files";
    let mark = b"from rsqrt-lut";
    let is_ours = title.as_bytes().windows(mark.len()).any(|words| words.eq_ignore_ascii_case(mark));
    is_ours.then(|| Warning { line: None, message: message.into() })
}

pub fn write(out: &mut impl Write, reading: &Reading, to: Format, params: &Params) -> Result<()> {
    let Reading { image, format, .. } = reading;
    if !has_byte_order(*format) && !has_byte_order(to) {
        params.refuse(&[BYTE_ORDER], &format!("bin and ihex, and this converts {format} to {to}"))?;
    }
    to.check_depth(image.depth())?;
    let byte_order =
        byte_order(params, &TO_BYTE_ORDER).or(byte_order(params, &BYTE_ORDER)).unwrap_or_default();
    Ok(rom_image::write_to(out, image, to, &WriteOptions { byte_order, ..WriteOptions::default() })?)
}
