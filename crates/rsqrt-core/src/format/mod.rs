//! The number formats: their names, taking a value apart, putting one together, and reading text.

mod binary;
mod fields;
mod literal;
mod number;
mod range;

pub(crate) use fields::Magnitude;
pub use literal::ValueError;
pub use number::{FormatError, NumberFormat};
pub use range::{RangeError, ValueRange};
