//! Prints a netlist as a function in C or in Python, with a statement for each signal.

pub(crate) mod c;
mod dialect;
mod expression;
mod function;
pub(crate) mod python;
