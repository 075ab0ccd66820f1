//! The kinds of number that a datapath runs on. Its steps are written once, over the trait [`Number`].
//!
//! | [`Number`] | Is | Gives |
//! |---|---|---|
//! | [`Integer`] | one integer | the model |
//! | [`Lanes`] | many, in vector registers | batches and proofs |
//! | [`Wire`] | a record of how it was computed | [`Span`]s, the cost and the RTL |
//!
//! A digit recurrence is written over [`Word`] instead.

mod graph;
pub(crate) mod instructions;
mod integer;
mod lanes;
mod number;
mod operation;
mod ranges;
mod rows;
#[cfg(test)]
mod tests;
mod wide;
mod word;

pub(crate) use graph::{Graph, Step, Wire};
pub(crate) use integer::Integer;
pub(crate) use lanes::{ABREAST, Lanes, fits_lanes};
pub(crate) use number::Number;
pub use operation::Operation;
pub(crate) use ranges::Span;
pub use rows::TruncatedRows;
pub(crate) use wide::Wide;
pub use word::Word;
