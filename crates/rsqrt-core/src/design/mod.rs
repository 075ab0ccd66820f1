//! The parameters of a unit, parsed once into a [`Design`] that cannot be invalid.

mod choices;
mod domain;
mod draft;
mod error;
mod grid;
mod parameter;
mod preset;
mod rules;
mod scope;
mod widths;

use std::fmt;
use std::str::FromStr;

pub use choices::{Interpolation, OddExponent, OnZero, Rounding, Sampling, Subnormals, Table, WordRounding};
pub use domain::{Domain, Value};
pub(crate) use draft::Draft;
pub use error::{DesignError, DesignErrorKind, nearest_name};
pub use grid::{Axis, Grid};
pub use parameter::{Design, Parameter};
pub use preset::Preset;
pub(crate) use rules::{MAX_FRACTION_BITS, MAX_INDEX_BITS};

impl Design {
    /// Builds a design from names and values. `preset` gives starting values, wherever it stands.
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, DesignError> {
        let (draft, preset) = Draft::parse(pairs)?;
        draft.resolve(preset)
    }

    /// Every parameter that applies to this design, with its value.
    ///
    /// A design from and to one standard float, with `core_bits` and `subnormals` at their defaults, has
    /// only `format` of those about formats. So its values still hold together if `format` is changed.
    pub fn values(&self) -> impl Iterator<Item = (Parameter, Value)> + use<> {
        let (design, is_standard) = (*self, self.is_standard());
        let listed =
            self.parameters().filter(move |parameter| !(is_standard && parameter.is_about_formats()));
        listed.map(move |parameter| (parameter, parameter.value(design.code(parameter))))
    }

    /// The value of `parameter`, if it applies to this design.
    pub fn value(&self, parameter: Parameter) -> Option<Value> {
        self.has(parameter).then(|| parameter.value(self.code(parameter)))
    }

    /// A draft that gives every parameter of this design.
    pub(crate) fn draft(&self) -> Draft {
        self.parameters()
            .fold(Draft::default(), |draft, parameter| draft.with(parameter, self.code(parameter)))
    }

    /// The same design with one parameter changed, if that is valid.
    pub(crate) fn with(&self, parameter: Parameter, code: u16) -> Option<Self> {
        self.draft().with(parameter, code).resolve(None).ok()
    }

    fn parameters(&self) -> impl Iterator<Item = Parameter> + use<> {
        let design = *self;
        Parameter::ALL.iter().copied().filter(move |&parameter| design.has(parameter))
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
        let written = Parameter::ALL.iter().filter(|&&parameter| self.is_written_with(parameter));
        for (position, &parameter) in written.enumerate() {
            let value = parameter.value(self.code(parameter));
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
