//! A small netlist, with one operation a signal and every width explicit, so that Verilog's and
//! VHDL's different rules for widths and signs never come into play.
//!
//! A module is built with no notion of time. Then passes put its signals in stages (`stage`), add the
//! registers between those (`register`), and drop the bits that nothing reads (`prune`).

mod bits;
mod builder;
mod module;
mod op;
mod prune;
mod register;
mod rename;
mod section;
mod stage;

pub(crate) use bits::{Bit, Bits, Shape};
pub(crate) use builder::Builder;
pub(crate) use module::{Module, Run, Signal};
pub(crate) use op::{Op, Relation, Term, Test};
pub(crate) use section::Section;
