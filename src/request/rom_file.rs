//! The settings that say how a ROM file is to be read or written.

use rom_image::{ByteOrder, Format, Message, Reader, message};

use super::params::Params;
use super::rtl::BYTE_ORDER;
use super::setting::{Grammar, Kind, Setting};
use super::target::TARGET;
use crate::problem::{Problem, Result};

/// A format that is written, by its short name or its file name.
const FORMATS: Kind = Kind::Choice(format_names);

pub const FROM: Setting = Setting::new(
    "from",
    Kind::Choice(|| {
        [format_names(), Format::READ_ONLY.iter().map(|format| format.name()).collect()].concat()
    }),
    "The file's format, where its content can't tell.",
);
pub const WIDTH: Setting = Setting::new(
    "width",
    Kind::Integer(1, rom_image::MAX_WIDTH as u64),
    "The width of the file's words in bits, where the file doesn't state it.",
);
pub const FILL: Setting = Setting::new(
    "fill",
    Kind::Parsed(&Grammar {
        pattern: NUMBER,
        allowed: "a word of at most 128 bits, in decimal or with 0x",
        words: &[],
        canonical: whole_number::<u128>,
    }),
    "The word for each address that the file leaves out, in decimal or with 0x.",
);
pub const OFFSET: Setting = Setting::new(
    "offset",
    Kind::Parsed(&Grammar {
        pattern: NUMBER,
        allowed: "an address of at most 64 bits, in decimal or with 0x",
        words: &[],
        canonical: whole_number::<u64>,
    }),
    "The file's address for the first word, if that is not 0, in decimal or with 0x. For ihex it counts bytes.",
);
pub const NAME: Setting = Setting::new(
    "name",
    Kind::Text(r"\S"),
    "Which table to read, in source code that has several: its name, NAME:LINE, or its number from 1.",
);
pub const TO: Setting = Setting::new("to", FORMATS, "The format to write.").required();
pub const TO_BYTE_ORDER: Setting = Setting::new(
    "to_byte_order",
    BYTE_ORDER.kind,
    "The order of a word's bytes in the answer, if it is not byte_order.",
);
pub const DEPTH: Setting = Setting::new(
    "depth",
    Kind::Integer(1, rom_image::MAX_DEPTH as u64),
    "The number of words, where the file leaves it open. A file with any other number is refused.",
);

/// For the OpenAPI document.
const NUMBER: &str = "^([0-9]{1,39}|0[xX][0-9A-Fa-f]{1,32})$";

fn format_names() -> Vec<&'static str> {
    let formats = || Format::ALL.iter().copied();
    formats().map(Format::name).chain(formats().map(Format::file_name)).collect()
}

/// The decimal spelling of a number that fits a `T`.
fn whole_number<T: TryFrom<u128>>(text: &str) -> Option<String> {
    let hex = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    let value = hex.map_or_else(|| text.parse(), |digits| u128::from_str_radix(digits, 16)).ok()?;
    T::try_from(value).is_ok().then(|| value.to_string())
}

pub fn byte_order(params: &Params, setting: &Setting) -> Option<ByteOrder> {
    params.text(setting).map(|name| if name == "big" { ByteOrder::Big } else { ByteOrder::Little })
}

/// Whether a format leaves the order of bytes open.
pub fn has_byte_order(format: Format) -> bool {
    matches!(format, Format::Bin | Format::Ihex)
}

/// A reader for a user's file, configured by the settings in `params`.
pub fn reader(params: &Params) -> Reader<'_> {
    let mut reader = Reader::default();
    reader.from = params.text(&FROM).and_then(Format::from_name);
    reader.width = params.integer(&WIDTH).map(|width| width as u32);
    reader.byte_order = byte_order(params, &BYTE_ORDER).unwrap_or_default();
    reader.fill = params.text(&FILL).and_then(|word| word.parse().ok());
    reader.offset = params.integer(&OFFSET).unwrap_or(0);
    reader.name = params.text(&NAME);
    reader
}

/// The format to write.
pub fn format_to_write(params: &Params) -> Result<Format> {
    let to =
        params.text(&TO).and_then(Format::from_name).ok_or_else(|| Problem::missing(TO.name, TO.kind))?;
    if !has_byte_order(to) {
        params.refuse(&[TO_BYTE_ORDER], "to=bin and to=ihex")?;
    }
    Ok(to)
}

/// Says that the design of `params` is a recurrence, which has no ROM, and how to get a design with one.
pub fn why_no_rom(params: &Params) -> Message {
    let subject = if params.has(&TARGET) {
        "the design for this target is a recurrence, which"
    } else {
        "a recurrence"
    };
    message!("{subject} has no ROM; for a unit with a table, use ", method = "polynomial")
}
