//! The parameters of a unit, parsed once into a [`Design`] that cannot be invalid.

mod choices;
mod draft;
mod error;
mod grid;
mod parameter;
mod preset;
mod rules;

use std::fmt;
use std::str::FromStr;

pub(crate) use choices::FromCode;
pub use choices::{Format, Interpolation, OddExponent, Rounding, Sampling, Table, WordRounding};
pub(crate) use draft::Draft;
pub use error::{DesignError, DesignErrorKind, nearest_name};
pub use grid::{Axis, Grid};
pub use parameter::{Domain, Parameter, Value};
pub use preset::Preset;
pub(crate) use rules::{MAX_FRACTION_BITS, MAX_INDEX_BITS};

/// A complete and valid set of parameters.
///
/// It parses from a query string, and displays as one with every parameter resolved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Design {
    /// By parameter. Those that do not apply to the design are zero.
    codes: [u8; Parameter::COUNT],
}

impl Design {
    /// Builds a design from names and values. `preset` gives starting values, wherever it stands.
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, DesignError> {
        let (draft, preset) = Draft::parse(pairs)?;
        draft.resolve(preset)
    }

    /// Every parameter that applies to this design, with its value.
    pub fn values(&self) -> impl Iterator<Item = (Parameter, Value)> + use<> {
        let design = *self;
        self.parameters().map(move |parameter| (parameter, parameter.domain().value(design.code(parameter))))
    }

    /// k: the low address bits, which give the offset between two stored words.
    pub fn offset_bits(&self) -> u32 {
        self.code(Parameter::InterpolationFactor).into()
    }

    /// n − k: the high address bits, which pick a stored word within an octave.
    pub fn index_bits(&self) -> u32 {
        self.address_bits().saturating_sub(self.offset_bits())
    }

    /// w: the fraction bits that the iteration keeps.
    pub fn working_bits(&self) -> u32 {
        self.format().fraction_bits() + 1 + self.guard_bits()
    }

    /// The width of the function's value in a word, the integer bit included.
    pub fn value_bits(&self) -> u32 {
        self.word_bits() + u32::from(self.integer_bit())
    }

    /// The width of a word before trimming: the value, then a parabola's other coefficients.
    pub fn full_word_bits(&self) -> u32 {
        self.value_bits() + self.slope_bits() + self.curve_bits()
    }

    /// The width of a word in the ROM.
    pub fn rom_width(&self) -> u32 {
        self.full_word_bits() - self.trim_bits()
    }

    /// The number of words in the ROM.
    pub fn rom_depth(&self) -> usize {
        self.octaves().len() << self.index_bits()
    }

    /// Whether a look-up reads two neighbouring words, so that each table has an end word.
    pub fn reads_two_words(&self) -> bool {
        self.interpolation() == Interpolation::Linear && self.offset_bits() > 0
    }

    /// The tables in ROM order: `true` for the one that serves [2,4).
    pub(crate) fn octaves(&self) -> &'static [bool] {
        match self.odd_exponent() {
            OddExponent::Scale => &[false],
            OddExponent::Table => &[false, true],
            OddExponent::TableFirst => &[true, false],
        }
    }

    #[inline]
    pub(crate) fn code(&self, parameter: Parameter) -> u8 {
        self.codes[parameter as usize]
    }

    /// A draft that gives every parameter of this design.
    pub(crate) fn draft(&self) -> Draft {
        self.parameters()
            .fold(Draft::default(), |draft, parameter| draft.with(parameter, self.code(parameter)))
    }

    /// The same design with one parameter changed, if that is valid.
    pub(crate) fn with(&self, parameter: Parameter, code: u8) -> Option<Self> {
        self.draft().with(parameter, code).resolve(None).ok()
    }

    fn parameters(&self) -> impl Iterator<Item = Parameter> + use<> {
        let quadratic = self.interpolation() == Interpolation::Quadratic;
        Parameter::ALL.iter().copied().filter(move |parameter| quadratic || !parameter.is_quadratic_only())
    }
}

impl FromStr for Design {
    type Err = DesignError;

    fn from_str(query: &str) -> Result<Self, DesignError> {
        Self::from_pairs(draft::split_query(query))
    }
}

impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (parameter, value)) in self.values().enumerate() {
            write!(f, "{}{}={value}", if position == 0 { "" } else { "&" }, parameter.name())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
