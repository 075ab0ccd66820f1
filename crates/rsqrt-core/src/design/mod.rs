//! A [`Design`]: formats, a function, a method and its parameters. A design cannot be invalid.
//!
//! This module knows a method only through the trait [`Rules`]. Text becomes a design in [`query`](crate::query).

mod choices;
mod codes;
mod draft;
mod error;
mod kind;
mod parameter;
mod rules;
mod shape;
mod spelling;
mod text;
mod width_list;

pub use choices::{
    Interpolation, OddExponent, OnZero, Products, Rounding, Sampling, Subnormals, Table, WordRounding,
};
pub(crate) use draft::Draft;
pub use error::{DesignError, DesignErrorKind};
pub use kind::{ParameterKind, ParameterValue};
pub use parameter::Parameter;
pub use rules::Design;
pub(crate) use rules::{MAX_INDEX_BITS, RomShape, Rules};
pub use spelling::nearest_name;
pub use width_list::WidthList;
