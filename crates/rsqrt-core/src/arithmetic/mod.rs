//! The arithmetics that the datapath is written over, and runs in.
//!
//! | [`Number`] | Is | Gives |
//! |---|---|---|
//! | [`Integer`] | one integer | the model |
//! | [`Lanes`] | many, in vector registers | batches and proofs |
//! | [`Wire`] | a record of how it was computed | [`Span`]s, the cost and the RTL |

mod graph;
pub(crate) mod instructions;
mod integer;
mod lanes;
mod number;
mod ranges;
#[cfg(test)]
mod tests;

pub use graph::Operation;
pub(crate) use graph::{Graph, Step, Wire};
pub(crate) use integer::Integer;
pub(crate) use lanes::{ABREAST, Lanes, fits_lanes};
pub(crate) use number::Number;
pub(crate) use ranges::Span;
