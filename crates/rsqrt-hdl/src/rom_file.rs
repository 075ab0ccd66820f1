//! Writes a unit's ROM, or one of its memories, as a file.

use std::io::{self, Write};

use rom_image::{ByteOrder, Format, Image, WriteError, WriteOptions};
use rsqrt_core::Unit;

use crate::bank::Bank;
use crate::logic::{rom_bank, whole_rom};
use crate::netlist::Memory;
use crate::rom_notes::rom_notes;

/// The stored words in `format`. If the format has comments, they give the design and everything else that is needed to
/// use the words: trim runs, end words and the fields of a word.
pub fn rom_file(unit: &Unit, format: Format, byte_order: ByteOrder) -> Result<Vec<u8>, WriteError> {
    format.check_depth(unit.rom().depth())?;
    Ok(to_bytes(|out| write(out, unit, format, byte_order)))
}

/// Every second stored word, in the format of `rom.mem`. A bank of one word holds that word twice.
///
/// With [`RomStyle::File`](crate::RomStyle::File), the RTL of a design that
/// [reads two words](rsqrt_core::Design::reads_two_words) loads both banks and not `rom.mem`.
pub fn bank_file(unit: &Unit, bank: Bank) -> Vec<u8> {
    to_bytes(|out| write_memory(out, &rom_bank(unit, bank)))
}

fn to_bytes(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes any write");
    bytes
}

pub(crate) fn write(
    out: &mut dyn Write,
    unit: &Unit,
    format: Format,
    byte_order: ByteOrder,
) -> io::Result<()> {
    let mut comments = vec![
        format!("The ROM of a {} unit, from rsqrt-lut.", unit.design().function().formula()),
        format!("Design: {}", unit.design()),
    ];
    comments.extend(rom_notes(unit));
    rom_image::write_to(out, &image(&whole_rom(unit)), format, &WriteOptions { byte_order, comments })
}

pub(crate) fn write_memory(out: &mut dyn Write, memory: &Memory<'_>) -> io::Result<()> {
    rom_image::write_to(out, &image(memory), Format::Mem, &WriteOptions::default())
}

fn image(memory: &Memory<'_>) -> Image {
    Image::new(memory.width, memory.words().collect())
        .expect("the ROM of a valid design is within an image's limits")
}
