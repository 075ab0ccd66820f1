//! The settings that say how a ROM file is to be read or written.

use rom_image::{ByteOrder, Format, Reader, Reading, Warning};

use crate::problem::{Code, Problem, Result};
use crate::request::{JOINED_LINES, Kind, Params, Setting, container};

/// The largest ROM file that is read. Every file that a design gives is smaller.
pub const MAX_BYTES: usize = 256 << 20;

/// A format that is written, by its short name or its file name.
pub const FORMATS: Kind = Kind::Choice(format_names);
pub const BYTE_ORDERS: Kind = Kind::Choice(|| vec!["little", "big"]);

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
pub const BYTE_ORDER: Setting = Setting::new(
    "byte_order",
    BYTE_ORDERS,
    "The order of a word's bytes in the formats bin and ihex. By default little.",
);
pub const FILL: Setting = Setting::new(
    "fill",
    Kind::Parsed(NUMBER, "a word of at most 128 bits, in decimal or with 0x", whole_number::<u128>),
    "The word for each address that the file leaves out, in decimal or with 0x.",
);
pub const OFFSET: Setting = Setting::new(
    "offset",
    Kind::Parsed(NUMBER, "an address of at most 64 bits, in decimal or with 0x", whole_number::<u64>),
    "The file's address for the first word, if that is not 0, in decimal or with 0x. For ihex it counts bytes.",
);
pub const NAME: Setting = Setting::new(
    "name",
    Kind::Text(r"\S"),
    "Which table to read, in source code that has several: its name, NAME:LINE, or its number from 1.",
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

/// What the settings say of a user's file.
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

/// Reads a user's file. A problem is about the setting that would settle it, if there is one.
pub fn read(Source { bytes, may_hold }: Source<'_>, reader: &Reader<'_>) -> Result<Reading> {
    let container =
        container::name(bytes).or(bytes.starts_with(container::NPY).then_some("a NumPy .npy file"));
    if let Some(name) = container.filter(|_| reader.from.is_none()) {
        let advice = "save its words as a list, one a line, or pass from=bin if it is raw words after all";
        return Err(Problem::new(
            Code::InvalidRomFile,
            format!("the file is {name}, which is not read as a ROM; {advice}"),
        ));
    }
    let is_one_line =
        bytes.len() > 8 && bytes.is_ascii() && !bytes.iter().any(|byte| b"\n\r\0".contains(byte));
    let mut reading = reader.read_within(bytes, may_hold).map_err(|error| {
        let problem = Problem::new(Code::InvalidRomFile, &error).at(error.line());
        let problem = error.option().into_iter().fold(problem, Problem::about);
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
