//! Readers. Each takes every legal form of its format, reads a slip that has one meaning with a
//! warning, and refuses the rest. None drops a bit or makes up a word.

mod coe;
mod detect;
mod headed;
mod intel_hex;
mod list;
mod memory;
mod mif;
mod number;
mod radix;
mod raw;
mod report;
mod room;
mod scan;
mod width;

use crate::{ByteOrder, Format, Image, MAX_WIDTH, decode_text};
use detect::Family;
use number::Radix;
pub use report::{ReadError, Warning};
use report::{Result, Warnings};
use room::Room;

/// What is known of a file besides its content.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The format. Without it, the format is told by content.
    pub from: Option<Format>,
    /// The width in bits. A wider word, or a file that declares another width, is an error.
    pub width: Option<u32>,
    /// The width expected, used only where the file and `width` leave it open.
    /// A file with another width or wider words still reads.
    pub width_hint: Option<u32>,
    /// The depth expected, used only to tell how many raw bytes make a word.
    pub depth_hint: Option<usize>,
    /// The order of bytes in [`Format::Bin`] and [`Format::Ihex`].
    pub byte_order: ByteOrder,
}

impl ReadOptions {
    fn expected_width(&self) -> Option<u32> {
        self.width.or(self.width_hint)
    }
}

/// A file that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Its words.
    pub image: Image,
    /// The format it was read as.
    pub format: Format,
    /// What was inferred or forgiven. Each kind of thing is reported once, so there are few.
    pub warnings: Vec<Warning>,
}

/// Reads a ROM file in any [`Format`].
///
/// The time taken grows with the size of the file plus the depth of the image, not their product.
pub fn read(bytes: &[u8], options: &ReadOptions) -> std::result::Result<Reading, ReadError> {
    read_within(bytes, options, &|_| true)
}

/// As [`read()`], with a say over its memory: before it holds more, it asks `may_hold` about the new
/// total in bytes, and fails on a no. The file and its [decoded text](decode_text) are not counted.
pub fn read_within(
    bytes: &[u8],
    options: &ReadOptions,
    may_hold: &dyn Fn(usize) -> bool,
) -> std::result::Result<Reading, ReadError> {
    let is_a_width = |width: &u32| (1..=MAX_WIDTH).contains(width);
    if let Some(width) = options.width.filter(|width| !is_a_width(width)) {
        return Err(ReadError::new(format!(
            "width={width} is out of range; it must be from 1 to {MAX_WIDTH}"
        )));
    }
    if bytes.is_empty() {
        return Err(ReadError::new("the file is empty"));
    }
    let options = ReadOptions { width_hint: options.width_hint.filter(is_a_width), ..*options };
    let (room, mut warnings) = (Room::new(may_hold), Warnings::default());
    let (format, image) = match options.from {
        Some(format) => {
            let image = read_as(format, bytes, &options, &room, &mut warnings);
            (format, image.map_err(|error| doubt_format(error, bytes, format))?)
        }
        None => read_by_content(bytes, &options, &room, &mut warnings)?,
    };
    Ok(Reading { image, format, warnings: warnings.into_vec() })
}

fn read_as(
    format: Format,
    bytes: &[u8],
    options: &ReadOptions,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<Image> {
    let text = || decode_text(bytes);
    match format {
        Format::Bin => raw::read(bytes, |_| None, options, room, warnings),
        Format::Hex | Format::Ihex => Ok(intel_hex::read(&text()?, options, room, warnings)?.1),
        Format::Mif => mif::read(&text()?, options, room, warnings),
        Format::Mem => list::read(&text()?, Radix::Hexadecimal, options, room, warnings),
        Format::Memb => list::read(&text()?, Radix::Binary, options, room, warnings),
        Format::Dec => list::read(&text()?, Radix::Decimal, options, room, warnings),
        Format::Coe => coe::read(&text()?, options, room, warnings),
        Format::LatticeMem => headed::read(&text()?, &headed::LATTICE, options, room, warnings),
        Format::Mi => headed::read(&text()?, &headed::GOWIN, options, room, warnings),
    }
}

/// People take `from=` from the file's name, which misleads for a `.hex` or a Xilinx `.mif`.
fn doubt_format(error: ReadError, bytes: &[u8], format: Format) -> ReadError {
    match decode_text(bytes) {
        Ok(text) if detect::contradicts(&text, format) => {
            error.with_advice(&format!("the content is in another format than {format}, so leave from= out"))
        }
        _ => error,
    }
}

fn read_by_content(
    bytes: &[u8],
    options: &ReadOptions,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<(Format, Image)> {
    let format = match decode_text(bytes) {
        Ok(text) => match detect::family(&text) {
            Some(Family::Only(format)) => format,
            Some(Family::IntelHex) => return intel_hex::read(&text, options, room, warnings),
            Some(Family::List) => radix::format_of_list(&text, options, warnings)?,
            None if detect::looks_binary(&text) || raw::has_expected_size(bytes.len(), options) => {
                Format::Bin
            }
            None => return Err(detect::unrecognised(&text)),
        },
        Err(error) if detect::is_damaged_text(bytes) => return Err(error.into()),
        Err(_) => Format::Bin,
    };
    if format == Format::Bin && !raw::has_expected_size(bytes.len(), options) {
        warnings
            .note(None, "the file is in no text format, so it is read as raw bytes; from=bin confirms that");
    }
    Ok((format, read_as(format, bytes, options, room, warnings)?))
}
