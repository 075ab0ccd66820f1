//! Released items that something more general has replaced. They keep working, and nothing else uses them.

#![allow(deprecated)]

use crate::design::{Design, DesignError, Grid};
use crate::format::{NumberFormat, ValueError};
use crate::proof::{Accuracy, Requirement};
use crate::search::{Goal, Minimize, Search, SearchState};

/// One of four floating-point formats.
#[deprecated(note = "use `NumberFormat`, which has every format")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// IEEE 754 binary16.
    F16,
    /// bfloat16: the top half of a binary32.
    Bf16,
    /// IEEE 754 binary32.
    F32,
    /// IEEE 754 binary64.
    F64,
}

/// Text that is not a value of a [`Format`].
#[deprecated(note = "use `ValueError`")]
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LiteralError {
    /// Not a number in any accepted notation.
    #[error("{}", ValueError::NotANumber)]
    NotANumber,
    /// Not hexadecimal digits.
    #[error("{}", ValueError::NotABitPattern)]
    NotABitPattern,
    /// A bit pattern with a one above the format's width.
    #[error("{}", ValueError::TooWide(.0.general()))]
    TooWide(Format),
    /// More than [`Format::MAX_LITERAL_LENGTH`] bytes.
    #[error("{}", ValueError::TooLong)]
    TooLong,
}

impl Format {
    /// See [`NumberFormat::MAX_LITERAL_LENGTH`].
    pub const MAX_LITERAL_LENGTH: usize = NumberFormat::MAX_LITERAL_LENGTH;

    const fn general(self) -> NumberFormat {
        [NumberFormat::F16, NumberFormat::BF16, NumberFormat::F32, NumberFormat::F64][self as usize]
    }

    /// The name in a query string.
    pub fn name(self) -> &'static str {
        self.general().name()
    }

    /// The number of stored fraction bits.
    pub const fn fraction_bits(self) -> u32 {
        self.general().fraction_bits() as u32
    }

    /// The number of exponent bits.
    pub const fn exponent_bits(self) -> u32 {
        self.width() - 1 - self.fraction_bits()
    }

    /// The width of a value in bits.
    pub const fn width(self) -> u32 {
        self.general().width()
    }

    /// See [`NumberFormat::to_f64`].
    pub fn to_f64(self, bits: u64) -> f64 {
        self.general().to_f64(bits)
    }

    /// See [`NumberFormat::parse`].
    pub fn parse(self, text: &str) -> Result<u64, LiteralError> {
        self.general().parse(text).map_err(|error| self.literal_error(error))
    }

    /// See [`NumberFormat::parse_bits`].
    pub fn parse_bits(self, text: &str) -> Result<u64, LiteralError> {
        self.general().parse_bits(text).map_err(|error| self.literal_error(error))
    }

    fn literal_error(self, error: ValueError) -> LiteralError {
        match error {
            ValueError::NotANumber | ValueError::OutOfRange(_) => LiteralError::NotANumber,
            ValueError::NotABitPattern => LiteralError::NotABitPattern,
            ValueError::TooWide(_) => LiteralError::TooWide(self),
            ValueError::TooLong => LiteralError::TooLong,
        }
    }
}

impl From<Format> for NumberFormat {
    fn from(format: Format) -> Self {
        format.general()
    }
}

impl Design {
    /// The format of both the inputs and the results.
    ///
    /// # Panics
    /// If no one [`Format`] is that of both. Any answer would lead to wrong bits.
    #[deprecated(note = "use `input_format` and `output_format`")]
    pub fn format(&self) -> Format {
        let mut formats = [Format::F16, Format::Bf16, Format::F32, Format::F64].into_iter();
        let found =
            formats.find(|format| [self.input_format(), self.output_format()] == [format.general(); 2]);
        found.unwrap_or_else(|| panic!("{self} has no one Format; use input_format and output_format"))
    }
}

/// An accuracy to reach.
#[deprecated(note = "use `Requirement`")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// Every error below 1 ULP.
    Faithful,
    /// Every result the nearest value of the format.
    Correct,
    /// No error above this many ULP.
    MaxUlp(f64),
}

impl From<Target> for Requirement {
    fn from(target: Target) -> Self {
        match target {
            Target::Faithful => Self::Faithful,
            Target::Correct => Self::Correct,
            Target::MaxUlp(limit) => Self::MaxUlp(limit),
        }
    }
}

impl Accuracy {
    /// Whether this report proves `target` for its range.
    #[deprecated(note = "use `meets`")]
    pub fn proves(&self, target: Target) -> bool {
        self.meets(target.into())
    }
}

/// The cost that a front is ordered by.
#[deprecated(note = "use `Minimize`")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    /// Least `storage_bits` first.
    #[default]
    StorageBits,
    /// Least `multiplier_bits` first.
    MultiplierBits,
}

impl Search {
    /// A search for the front of `storage_bits` against `multiplier_bits`.
    #[deprecated(note = "use `for_goal`")]
    pub fn new(space: Grid, target: Target) -> Result<Self, DesignError> {
        Self::for_goal(space, Goal::new(target.into()), None)
    }
}

impl SearchState {
    /// The Pareto front so far, best first.
    #[deprecated(note = "use `Search::front`")]
    pub fn front(&self, objective: Objective) -> Vec<Design> {
        self.designs([Minimize::StorageBits, Minimize::MultiplierBits][objective as usize])
    }
}
