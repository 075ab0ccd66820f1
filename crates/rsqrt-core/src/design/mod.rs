//! The parameters of a unit, parsed once into a [`Design`] that cannot be invalid.

mod choices;
mod draft;
mod error;
mod grid;
mod parameter;
mod preset;
mod rules;
mod widths;

use std::fmt;
use std::str::FromStr;

pub use choices::{Interpolation, OddExponent, Rounding, Sampling, Table, WordRounding};
pub(crate) use draft::Draft;
pub use error::{DesignError, DesignErrorKind, nearest_name};
pub use grid::{Axis, Grid};
pub use parameter::{Design, Domain, Parameter, Value};
pub use preset::Preset;
pub(crate) use rules::{MAX_FRACTION_BITS, MAX_INDEX_BITS};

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
