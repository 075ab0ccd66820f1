//! The arithmetic of the unit, bit for bit, from a reduced input to the result's significand.
//!
//! Each step is written once, over any [`Number`](crate::arithmetic::Number). Those that hold only for
//! 1/sqrt(x) are in [`function`](crate::function).

mod layout;
mod steps;

pub(crate) use layout::Datapath;
