//! Errors and warnings.

use std::fmt;

use crate::image::ImageError;
use crate::message;
use crate::message::Message;
use crate::text::TextError;

pub(super) type Result<T> = std::result::Result<T, ReadError>;

/// Why a file can't be read. Its text names the line, what was found, and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: Option<usize>,
    message: Message,
    option: Option<&'static str>,
}

impl ReadError {
    /// The line at fault, counted from 1, unless the fault is in no one line.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Its text, with the options that it advises as data.
    pub fn message(&self) -> Message {
        with_line(self.line, self.message.clone())
    }

    /// The field of a [`Reader`](crate::Reader) that settles it, if the file leaves something open.
    pub fn option(&self) -> Option<&'static str> {
        self.option
    }

    pub(super) fn settled_by(self, option: &'static str) -> Self {
        Self { option: Some(option), ..self }
    }

    pub(super) fn new(message: impl Into<Message>) -> Self {
        Self::at(None, message)
    }

    pub(super) fn with_advice(self, advice: impl Into<Message>) -> Self {
        Self { message: message!(..self.message, "; ", ..advice), ..self }
    }

    pub(super) fn at(line: impl Into<Option<usize>>, message: impl Into<Message>) -> Self {
        Self { line: line.into(), message: message.into(), option: None }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for ReadError {}

impl From<TextError> for ReadError {
    fn from(error: TextError) -> Self {
        Self::new(message!("{error}; for raw bytes, pass ", from = "bin"))
    }
}

impl From<ImageError> for ReadError {
    fn from(error: ImageError) -> Self {
        Self::new(error.to_string())
    }
}

/// Something inferred or forgiven in a file that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The first line it concerns, counted from 1, unless it concerns the whole file.
    pub line: Option<usize>,
    /// What was found and how it was taken.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_line(self.line, self.message.as_str().into()).fmt(f)
    }
}

fn with_line(line: Option<usize>, message: Message) -> Message {
    match line {
        Some(line) => message!("line {line}: ", ..message),
        None => message,
    }
}

/// Collects warnings. Slips have fixed texts and repeats are only counted, which bounds the list.
#[derive(Default)]
pub(super) struct Warnings {
    notes: Vec<(Option<usize>, Message)>,
    slips: Vec<Slip>,
}

struct Slip {
    what: &'static str,
    first_line: usize,
    count: usize,
}

impl Warnings {
    /// Records an inference. Call it once for a file, never once for a word.
    pub fn note(&mut self, line: Option<usize>, message: impl Into<Message>) {
        self.notes.push((line, message.into()));
    }

    /// Records a departure from the format that has only one meaning.
    pub fn slip(&mut self, line: usize, what: &'static str) {
        match self.slips.iter_mut().find(|slip| slip.what == what) {
            Some(slip) => slip.count += 1,
            None => self.slips.push(Slip { what, first_line: line, count: 1 }),
        }
    }

    /// Each warning, with the first line that it concerns.
    pub fn into_vec(self) -> Vec<(Option<usize>, Message)> {
        let slips = self.slips.iter().map(|slip| {
            let times = match slip.count {
                1 => String::new(),
                count => format!(" ({count} times in all)"),
            };
            (
                Some(slip.first_line),
                message!(..slip.what, "{times}; vendor tools may not read this the same way"),
            )
        });
        self.notes.into_iter().chain(slips).collect()
    }
}

/// The most characters of the file that a message repeats in one place.
pub(super) const LONGEST_QUOTE: usize = 48;

/// A piece of the file, fit for a message: short, and in printable ASCII.
pub(super) fn quote(text: &str) -> String {
    let mut out = String::from("`");
    for c in text.chars().take(LONGEST_QUOTE) {
        match c {
            ' '..='~' => out.push(c),
            _ => out.extend(c.escape_default()),
        }
    }
    if text.chars().nth(LONGEST_QUOTE).is_some() {
        out += "...";
    }
    out + "`"
}

/// An address in both of the radixes that files use.
pub(super) fn show_address(address: u128) -> String {
    match address {
        0..10 => address.to_string(),
        _ => format!("{address} ({address:#X})"),
    }
}
