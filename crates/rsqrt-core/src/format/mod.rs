//! The number formats: taking a value apart, putting one together, and reading one from text.

mod float;
mod literal;

pub use float::Format;
pub(crate) use float::Magnitude;
pub use literal::LiteralError;
