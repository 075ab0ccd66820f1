//! The errors and warnings of the readers, and how they quote a file.

use std::fmt;

use super::origins::Origins;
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
    /// The line of the error, counted from 1. It is `None` if the error is not on one particular line.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The text of the error, with the options that it suggests kept as data.
    pub fn message(&self) -> Message {
        with_line(self.line, self.message.clone())
    }

    /// The field of a [`Reader`](crate::Reader) that resolves the error, if the file is ambiguous or incomplete.
    pub fn option(&self) -> Option<&'static str> {
        self.option
    }

    pub(super) fn resolved_by(self, option: &'static str) -> Self {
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

/// Something that the reader inferred or tolerated in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The first line that the warning concerns, counted from 1. It is `None` if the warning concerns the whole file.
    pub line: Option<usize>,
    /// What was found, and how it was interpreted.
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

/// Collects warnings. Each kind of deviation has a fixed text and its repeats are only counted, so the list stays
/// short. It also collects the origins of the words, which are the other thing that a reader reports beside its image.
#[derive(Default)]
pub(super) struct Warnings {
    pub origins: Origins,
    notes: Vec<(Option<usize>, Message)>,
    deviations: Vec<Deviation>,
}

struct Deviation {
    what: &'static str,
    first_line: usize,
    count: usize,
}

impl Warnings {
    /// Records an inference. Call it once for a file, never once for a word.
    pub fn note(&mut self, line: Option<usize>, message: impl Into<Message>) {
        self.notes.push((line, message.into()));
    }

    /// Records a deviation from the format whose meaning is still clear.
    pub fn deviation(&mut self, line: usize, what: &'static str) {
        match self.deviations.iter_mut().find(|deviation| deviation.what == what) {
            Some(deviation) => deviation.count += 1,
            None => self.deviations.push(Deviation { what, first_line: line, count: 1 }),
        }
    }

    /// Each warning, with the first line that it concerns.
    pub fn into_vec(self) -> Vec<(Option<usize>, Message)> {
        let deviations = self.deviations.iter().map(|deviation| {
            let times = match deviation.count {
                1 => String::new(),
                count => format!(" ({count} times in all)"),
            };
            (
                Some(deviation.first_line),
                message!(..deviation.what, "{times}; vendor tools may not read this the same way"),
            )
        });
        self.notes.into_iter().chain(deviations).collect()
    }
}

/// The maximum number of characters that one quote takes from the file.
pub(super) const MAX_QUOTE_CHARS: usize = 48;

/// Quotes `text` for a message: shortened, and in printable ASCII.
pub(super) fn quote(text: &str) -> String {
    let mut out = String::from("`");
    for c in text.chars().take(MAX_QUOTE_CHARS) {
        match c {
            ' '..='~' => out.push(c),
            _ => out.extend(c.escape_default()),
        }
    }
    if text.chars().nth(MAX_QUOTE_CHARS).is_some() {
        out += "...";
    }
    out + "`"
}

/// Formats an address in decimal and, where that differs, in hexadecimal.
pub(super) fn show_address(address: u128) -> String {
    match address {
        0..10 => address.to_string(),
        _ => format!("{address} ({address:#X})"),
    }
}
