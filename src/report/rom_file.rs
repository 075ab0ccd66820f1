//! The settings that say how a ROM file is to be read or written.

use rom_image::{ByteOrder, Format, ReadOptions, Reading, Warning};

use crate::problem::{Code, Problem, Result};
use crate::request::{JOINED_LINES, Kind, Params, Setting};

/// The largest ROM file that is read. Every file that a design gives is smaller.
pub const MAX_BYTES: usize = 256 << 20;

/// A format, by its short name or its file name.
pub const FORMATS: Kind = Kind::Choice(|| {
    let formats = || Format::ALL.iter().copied();
    formats().map(Format::name).chain(formats().map(Format::file_name)).collect()
});
pub const BYTE_ORDERS: Kind = Kind::Choice(|| vec!["little", "big"]);

pub const FROM: Setting = Setting::new("from", FORMATS, "The file's format, where its content can't tell.");
pub const WIDTH: Setting = Setting::new(
    "width",
    Kind::Integer(1, rom_image::MAX_WIDTH as u64),
    "The width of the file's words in bits, where the file doesn't state it.",
);
pub const BYTE_ORDER: Setting = Setting::new(
    "byte_order",
    BYTE_ORDERS,
    "The order of a word's bytes in the formats bin and ihex. By default little.",
);

pub fn byte_order(params: &Params, setting: &Setting) -> Option<ByteOrder> {
    params.text(setting).map(|name| if name == "big" { ByteOrder::Big } else { ByteOrder::Little })
}

/// Whether a format leaves the order of bytes open.
pub fn has_byte_order(format: Format) -> bool {
    matches!(format, Format::Bin | Format::Ihex)
}

/// A user's file, and whether the work on its words may hold so many bytes.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub bytes: &'a [u8],
    pub may_hold: &'a dyn Fn(usize) -> bool,
}

impl<'a> Source<'a> {
    pub fn unbounded(bytes: &'a [u8]) -> Self {
        Self { bytes, may_hold: &|_| true }
    }
}

/// Reads a user's file. The `expected` depth and width settle only what it and the settings leave open.
pub fn read(
    Source { bytes, may_hold }: Source<'_>,
    params: &Params,
    expected: Option<(usize, u32)>,
) -> Result<Reading> {
    let options = ReadOptions {
        from: params.text(&FROM).and_then(Format::from_name),
        width: params.integer(&WIDTH).map(|width| width as u32),
        depth_hint: expected.map(|(depth, _)| depth),
        width_hint: expected.map(|(_, width)| width),
        byte_order: byte_order(params, &BYTE_ORDER).unwrap_or_default(),
    };
    let is_one_line =
        bytes.len() > 8 && bytes.is_ascii() && !bytes.iter().any(|byte| b"\n\r\0".contains(byte));
    let mut reading = rom_image::read_within(bytes, &options, may_hold).map_err(|error| {
        let problem = Problem::new(Code::InvalidRomFile, &error).at(error.line());
        if is_one_line { problem.with_advice(JOINED_LINES) } else { problem }
    })?;
    if is_one_line && reading.image.depth() == 1 {
        reading
            .warnings
            .push(Warning { line: None, message: format!("the file is one word; {JOINED_LINES}") });
    }
    Ok(reading)
}

impl From<rom_image::WriteError> for Problem {
    fn from(error: rom_image::WriteError) -> Self {
        Self::new(Code::UnsuitableFormat, error)
    }
}
