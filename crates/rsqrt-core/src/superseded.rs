//! Deprecated public items that more general ones have replaced. They keep working for existing callers, and nothing
//! else in the crate uses them.

#![allow(deprecated)]

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use crate::candidate::{Goal, Minimize};
use crate::design::{Design, DesignError, Parameter, ParameterKind, ParameterValue};
use crate::format::{NumberFormat, ValueError};
use crate::proof::Accuracy;
use crate::query::Grid;
use crate::requirement::Requirement;
use crate::search::{Search, SearchState};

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
    /// The text is not a number in any accepted notation.
    #[error("{}", ValueError::NotANumber)]
    NotANumber,
    /// The text is not made of hexadecimal digits.
    #[error("{}", ValueError::NotABitPattern)]
    NotABitPattern,
    /// The bit pattern has a one above the format's width.
    #[error("{}", ValueError::TooWide(.0.general()))]
    TooWide(Format),
    /// The text is longer than [`Format::MAX_LITERAL_LENGTH`] bytes.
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
    /// Panics unless the inputs and the results have the same [`Format`]. In other cases, any answer would lead to
    /// wrong bits.
    #[deprecated(note = "use `input_format` and `output_format`")]
    pub fn format(&self) -> Format {
        let mut formats = [Format::F16, Format::Bf16, Format::F32, Format::F64].into_iter();
        let found =
            formats.find(|format| [self.input_format(), self.output_format()] == [format.general(); 2]);
        found.unwrap_or_else(|| panic!("{self} has no one Format; use input_format and output_format"))
    }
}

/// The values that a parameter can take, ignoring the rules that tie it to other parameters.
#[deprecated(note = "use `ParameterKind`, which has every kind")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// One of these names.
    Choice(&'static [&'static str]),
    /// A whole number between the two bounds, inclusive.
    Integer(u8, u8),
    /// A power of two from 1 to 2^n, for the given n.
    PowerOfTwo(u8),
    /// `true` or `false`.
    Flag,
}

/// The value of a parameter.
#[deprecated(note = "use `ParameterValue`, which has every kind of value")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// A value of a [`Domain::Choice`], or the text of a value that has no `Domain`.
    Name(&'static str),
    /// A value of a [`Domain::Integer`] or a [`Domain::PowerOfTwo`].
    Integer(u64),
    /// A value of a [`Domain::Flag`].
    Flag(bool),
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Choice(names) => ParameterKind::Choice(names).fmt(f),
            Self::Integer(least, most) => ParameterKind::Integer(least, most).fmt(f),
            Self::PowerOfTwo(most) => ParameterKind::PowerOfTwo(most).fmt(f),
            Self::Flag => ParameterKind::Flag.fmt(f),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Flag(flag) => flag.fmt(f),
        }
    }
}

impl Value {
    fn of(value: ParameterValue) -> Self {
        match value {
            ParameterValue::Name(name) => Self::Name(name),
            ParameterValue::Integer(integer) => Self::Integer(integer),
            ParameterValue::Flag(flag) => Self::Flag(flag),
            other => Self::Name(interned(other.to_string())),
        }
    }
}

/// Keeps each different `text` once, for as long as the program runs.
fn interned(text: String) -> &'static str {
    static TEXTS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = texts.get(text.as_str()).copied().unwrap_or_else(|| text.leak());
    texts.insert(kept);
    kept
}

impl Parameter {
    /// The values that the parameter can take. For a [format](Self::is_format), only the standard names are listed. For
    /// a kind that [`Domain`] cannot describe, the list is empty.
    #[deprecated(note = "use `kind`")]
    pub fn domain(self) -> Domain {
        match self.kind() {
            ParameterKind::Choice(names) => Domain::Choice(names),
            ParameterKind::Integer(least, most) => Domain::Integer(least, most),
            ParameterKind::PowerOfTwo(most) => Domain::PowerOfTwo(most),
            ParameterKind::Flag => Domain::Flag,
            ParameterKind::Format => Domain::Choice(NumberFormat::STANDARD_NAMES),
            _ => Domain::Choice(&[]),
        }
    }

    /// The default value of the parameter, if the default depends on no other parameter.
    #[deprecated(note = "use `usual_value`")]
    pub fn default_value(self) -> Option<Value> {
        self.usual_value().map(Value::of)
    }
}

impl Design {
    /// The [`entries`](Self::entries). `method` is among them only if the query has it.
    #[deprecated(note = "use `entries`")]
    pub fn values(&self) -> impl Iterator<Item = (Parameter, Value)> + use<> {
        let has_method = self.is_written_with(Parameter::Method);
        let entries =
            self.entries().filter(move |&(parameter, _)| has_method || parameter != Parameter::Method);
        entries.map(|(parameter, value)| (parameter, Value::of(value)))
    }

    /// The value of `parameter`, if it applies to this design.
    #[deprecated(note = "use `get`")]
    pub fn value(&self, parameter: Parameter) -> Option<Value> {
        self.get(parameter).map(Value::of)
    }
}

/// An accuracy to reach.
#[deprecated(note = "use `Requirement`")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// Every error is below 1 ULP.
    Faithful,
    /// Every result is the nearest value of the format.
    Correct,
    /// No error is above this many ULP.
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

/// The cost by which a Pareto front is ordered.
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
    /// A search for the Pareto front of `storage_bits` against `multiplier_bits`.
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
