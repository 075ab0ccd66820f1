//! Reading a user's ROM file.

use std::fmt;

use rom_image::{Format, Image, Message, Origins, Reader, message};
use rsqrt_core::Cancel;
use serde::Serialize;
use utoipa::ToSchema;

use crate::message::as_text;
use crate::problem::{Code, Problem, Result};
use crate::request::{JOINED_LINES, container};

/// The largest ROM file that is read. Every file that a design gives is smaller.
pub const MAX_BYTES: usize = 256 << 20;

/// A user's file, with the limits on the work that reads it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub bytes: &'a [u8],
    /// Asks whether the work on the file's words may hold this many bytes.
    pub may_hold: &'a dyn Fn(usize) -> bool,
    pub cancel: &'a Cancel,
}

impl<'a> Source<'a> {
    pub fn unbounded(bytes: &'a [u8], cancel: &'a Cancel) -> Self {
        Self { bytes, may_hold: &|_| true, cancel }
    }
}

/// A file that has been read.
pub struct Reading {
    pub image: Image,
    pub format: Format,
    pub origins: Origins,
    pub warnings: Vec<Warning>,
}

/// Something inferred or forgiven in a file.
#[derive(Clone, Serialize, ToSchema)]
pub struct Warning {
    /// The first line that it concerns, unless it concerns the whole file.
    #[schema(required)]
    pub line: Option<usize>,
    #[serde(serialize_with = "as_text")]
    #[schema(value_type = String)]
    pub message: Message,
}

impl Warning {
    pub fn of_file(message: Message) -> Self {
        Self { line: None, message }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        self.message.fmt(f)
    }
}

/// Reads a user's file. If a setting would fix an error, the error names that setting as its parameter.
pub fn read(Source { bytes, may_hold, cancel }: Source<'_>, reader: &Reader<'_>) -> Result<Reading> {
    let container =
        container::name(bytes).or(bytes.starts_with(container::NPY).then_some("a NumPy .npy file"));
    if let Some(name) = container.filter(|_| reader.from.is_none()) {
        let advice = message!(
            "save its words as a list, one a line, or pass ",
            from = "bin",
            " if it is raw words after all"
        );
        return Err(Problem::new(
            Code::InvalidRomFile,
            message!("the file is {name}, which is not read as a ROM; ", ..advice),
        ));
    }
    let is_one_line =
        bytes.len() > 8 && bytes.is_ascii() && !bytes.iter().any(|byte| b"\n\r\0".contains(byte));
    let mut warnings = Vec::new();
    let warn = |line, message| warnings.push(Warning { line, message });
    let outcome = reader.read_with(bytes, may_hold, &|| cancel.check().is_ok(), warn);
    cancel.check()?;
    let (format, image, origins) = outcome.map_err(|error| {
        let problem = Problem::new(Code::InvalidRomFile, error.message()).at(error.line());
        let problem = error.option().into_iter().fold(problem, Problem::about);
        if is_one_line { problem.with_advice(JOINED_LINES) } else { problem }
    })?;
    if is_one_line && image.depth() == 1 {
        warnings.push(Warning::of_file(message!("the file is one word; {JOINED_LINES}")));
    }
    Ok(Reading { image, format, origins, warnings })
}

impl From<rom_image::WriteError> for Problem {
    fn from(error: rom_image::WriteError) -> Self {
        Self::new(Code::UnsuitableFormat, error.to_string())
    }
}
