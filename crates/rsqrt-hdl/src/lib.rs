//! Verilog, VHDL, ROM files and test benches that match a [`Unit`](rsqrt_core::Unit) bit for bit.
//!
//! ```
//! use rsqrt_core::Unit;
//! use rsqrt_hdl::Options;
//!
//! let unit = Unit::new("preset=mlt-b".parse()?);
//! let options = Options { module_name: "inv_root".parse()?, ..Options::default() };
//! assert!(rsqrt_hdl::verilog(&unit, &options).contains("module inv_root_core"));
//! assert!(rsqrt_hdl::vhdl(&unit, &options).contains("entity inv_root is"));
//! assert_eq!(rsqrt_hdl::latency(&unit, &options), 18);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With [`RomStyle::File`], the RTL loads `rom.mem` ([`rom_file`]). A design that reads two words
//! at once loads `rom.even.mem` and `rom.odd.mem` instead ([`Bank`], [`bank_file`]), so that block
//! RAM holds each word once. Whoever serves the RTL should serve those too.
//!
//! `logic` turns the unit's [circuit](rsqrt_core::Unit::circuit) into a `netlist`, and `verilog` and `vhdl`
//! only print that.

#![forbid(unsafe_code)]

mod bundle;
mod header;
mod logic;
mod memory;
mod module_name;
mod netlist;
mod options;
mod output;
mod rom_file;
mod rom_notes;
mod verilog;
mod vhdl;

pub use bundle::{Reports, bundle};
pub use logic::latency;
pub use memory::Bank;
pub use module_name::ModuleName;
pub use options::{OptionError, Options, Pipeline, RomStyle};
pub use output::Output;
pub use rom_file::{bank_file, rom_file};
pub use verilog::verilog;
pub use vhdl::vhdl;
