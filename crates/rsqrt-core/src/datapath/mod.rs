//! The arithmetic of the unit, bit for bit.
//!
//! `seed` and `newton` are the plain path: one input at a time, in 128-bit integers, for any
//! design. `lanes` does the same to many inputs at once, where every operand fits 32 bits.

pub(crate) mod lanes;
mod newton;
mod seed;

pub(crate) use newton::Newton;
pub use seed::Parabola;
pub(crate) use seed::{Cell, Lookup, Seeder};
