//! A small netlist of modules and memories. Each signal has one operation and an explicit width, so the languages'
//! different rules for widths and signs never apply.

mod bits;
mod builder;
mod hierarchy;
mod memory;
mod module;
mod op;
mod per_wire;
mod repeat;
mod run;
mod section;

pub(crate) use bits::{Bit, Bits, Shape};
pub(crate) use builder::{Builder, ProductStyle};
pub(crate) use hierarchy::Netlist;
pub(crate) use memory::{CHECKSUM_MISMATCH, CHECKSUM_MODULUS, Memory};
pub(crate) use module::{Module, Port, Region, Signal};
pub(crate) use op::{Op, Term, Test};
pub(crate) use per_wire::PerWire;
pub(crate) use repeat::{Folding, Loop};
pub(crate) use run::Run;
pub(crate) use section::Section;
