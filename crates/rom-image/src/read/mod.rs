//! Reads ROM files. Each reader accepts every legal form of its format. It accepts a deviation from the format with a
//! warning if the meaning is clear, and refuses anything else. No reader drops a bit, or makes a guess that could
//! change a word.

mod budget;
mod coe;
mod detect;
mod dumps;
mod gaps;
mod intel_hex;
mod lattice_gowin;
mod list;
mod memory;
mod mif;
mod number;
mod options;
mod origins;
mod raw;
mod report;
mod rows;
mod scan;
mod source;
mod text;
mod width;

use crate::format::Format;
use crate::image::{Image, MAX_WIDTH};
use crate::message;
use crate::message::Message;
use crate::text::decode_text;
use budget::Budget;
use detect::Family;
pub use options::Reader;
pub use origins::Origins;
pub use report::{ReadError, Warning};
use report::{Result, Warnings};
use text::Text;

/// A file that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// The words of the file.
    pub image: Image,
    /// The format that the file was read as.
    pub format: Format,
    /// What the reader inferred or tolerated. Each kind of warning is reported once, so the list is short.
    pub warnings: Vec<Warning>,
}

impl Reader<'_> {
    /// Reads a ROM file in any [`Format`].
    ///
    /// The time taken grows with the size of the file plus the depth of the image, not their product.
    pub fn read(&self, bytes: &[u8]) -> std::result::Result<Reading, ReadError> {
        self.read_within(bytes, &|_| true)
    }

    /// Like [`Self::read`], but the caller can limit the memory used. Before the reader uses more memory, it calls
    /// `may_hold` with the new total in bytes, and fails if the answer is `false`. The file and its [decoded
    /// text](decode_text) are not counted.
    pub fn read_within(
        &self,
        bytes: &[u8],
        may_hold: &dyn Fn(usize) -> bool,
    ) -> std::result::Result<Reading, ReadError> {
        let mut warnings = Vec::new();
        let warn = |line, message: Message| warnings.push(Warning { line, message: message.to_string() });
        let (format, image, _) = self.read_with(bytes, may_hold, &|| true, warn)?;
        Ok(Reading { image, format, warnings })
    }

    /// Like [`Self::read_within`], for a program that may cancel the reading, that prints option names in its own
    /// syntax, or that needs the line of each word.
    ///
    /// The reader calls `may_go_on` at every token, and fails if the answer is `false`. Once `may_go_on` has returned
    /// `false`, it must always return `false`. If the file can be read, `warn` gets each warning, with the first line
    /// that the warning concerns.
    pub fn read_with(
        &self,
        bytes: &[u8],
        may_hold: &dyn Fn(usize) -> bool,
        may_go_on: &dyn Fn() -> bool,
        mut warn: impl FnMut(Option<usize>, Message),
    ) -> std::result::Result<(Format, Image, Origins), ReadError> {
        let is_a_width = |width: &u32| (1..=MAX_WIDTH).contains(width);
        if let Some(width) = self.width.filter(|width| !is_a_width(width)) {
            let message = message!(width = width, " is out of range; it must be from 1 to {MAX_WIDTH}");
            return Err(ReadError::new(message));
        }
        if bytes.is_empty() {
            return Err(ReadError::new("the file is empty"));
        }
        let options = Reader { width_hint: self.width_hint.filter(is_a_width), ..*self };
        let (budget, mut warnings) = (Budget::new(may_hold), Warnings::default());
        let file = File { bytes, may_go_on };
        let outcome = match options.from {
            Some(format) => read_as(format, file, &options, &budget, &mut warnings)
                .map_err(|error| advise_on_wrong_format(error, file, format)),
            None => read_by_content(file, &options, &budget, &mut warnings),
        };
        let (format, image) = if may_go_on() { outcome? } else { return Err(text::stopped()) };
        if options.name.is_some() && format != Format::Source {
            let message =
                message!(name = "", " picks a table in source code, but this file is {format}; leave it out");
            return Err(ReadError::new(message).resolved_by("name"));
        }
        let origins = std::mem::take(&mut warnings.origins);
        warnings.into_vec().into_iter().for_each(|(line, message)| warn(line, message));
        Ok((format, image, origins))
    }
}

/// A file that has not been decoded.
#[derive(Clone, Copy)]
struct File<'a> {
    bytes: &'a [u8],
    may_go_on: &'a dyn Fn() -> bool,
}

fn read_as(
    format: Format,
    File { bytes, may_go_on }: File<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<(Format, Image)> {
    let decoded = if format == Format::Bin { "".into() } else { decode_text(bytes)? };
    let text = Text { text: &decoded, may_go_on };
    let image = match format {
        Format::Bin => raw::read_file(bytes, options, budget, warnings),
        Format::Hex | Format::Ihex => return intel_hex::read(text, options, budget, warnings),
        Format::Mem | Format::Memb | Format::Dec => {
            return list::read(text, Some(format), options, budget, warnings);
        }
        Format::Mif => mif::read(text, options, budget, warnings),
        Format::Coe => coe::read(text, options, budget, warnings),
        Format::LatticeMem => lattice_gowin::LATTICE.read(text, options, budget, warnings),
        Format::Mi => lattice_gowin::GOWIN.read(text, options, budget, warnings),
        Format::Mti => dumps::modelsim(text, options, budget, warnings),
        Format::Logisim => dumps::logisim(text, options, budget, warnings),
        Format::Shx => dumps::libero(text, options, budget, warnings),
        Format::Source => source::read(text, options, budget, warnings)?.ok_or_else(source::no_table),
    };
    Ok((format, image?))
}

/// Adds advice to `error` if the content is not in `format`. Users choose `from=` by the file's name, which is
/// misleading for a `.hex` or a Xilinx `.mif`.
fn advise_on_wrong_format(
    error: ReadError,
    File { bytes, may_go_on }: File<'_>,
    format: Format,
) -> ReadError {
    match decode_text(bytes) {
        Ok(text) if detect::contradicts(Text { text: &text, may_go_on }, format) => error.with_advice(
            message!("the content is in another format than {format}, so leave ", from = "", " out"),
        ),
        _ => error,
    }
}

fn read_by_content(
    file @ File { bytes, may_go_on }: File<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<(Format, Image)> {
    let format = match decode_text(bytes) {
        Ok(text) => {
            let text = Text { text: &text, may_go_on };
            let family = detect::family(text);
            if detect::may_be_source(text, family)
                && let Some(image) = source::read(text, options, budget, warnings)?
            {
                return Ok((Format::Source, image));
            }
            match family {
                Some(Family::Only(format)) => format,
                Some(Family::IntelHex) => return intel_hex::read(text, options, budget, warnings),
                Some(Family::List) => return list::read(text, None, options, budget, warnings),
                None if detect::looks_binary(&text) || raw::has_expected_size(bytes.len(), options) => {
                    Format::Bin
                }
                None => return Err(detect::unrecognised(text)),
            }
        }
        Err(error) if detect::is_damaged_text(bytes) => return Err(error.into()),
        Err(_) => Format::Bin,
    };
    if format == Format::Bin && !raw::has_expected_size(bytes.len(), options) {
        warnings.note(
            None,
            message!(
                "the file is in no text format, so it is read as raw bytes; ",
                from = "bin",
                " confirms that"
            ),
        );
    }
    read_as(format, file, options, budget, warnings)
}
