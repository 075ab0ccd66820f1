//! Defines the number formats: their names, their bit fields, and how values and ranges are read from text.

mod binary;
mod fields;
mod literal;
mod number;
mod range;

pub(crate) use fields::Magnitude;
pub use literal::ValueError;
pub use number::{FormatError, NumberFormat};
pub use range::{RangeError, ValueRange};
