//! Verilog, VHDL, ROM files, test benches and software models that match a [`Unit`](rsqrt_core::Unit) bit
//! for bit.
//!
//! ```
//! use rsqrt_core::Unit;
//! use rsqrt_hdl::{Output, RtlCost, RtlOptions};
//!
//! let unit = Unit::new("preset=f32-min-logic".parse()?);
//! let options: RtlOptions = "module_name=inv_root&interface=axis&latency=12".parse()?;
//! let verilog = String::from_utf8(Output::Verilog.to_bytes(&unit, &options)?)?;
//! assert!(verilog.contains("module inv_root ("));
//! assert_eq!(RtlCost::new(&unit, &options).dsp_blocks, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With [`RomStyle::File`], the RTL loads `rom.mem` ([`rom_file()`]). A design that reads two words at once loads
//! `rom.even.mem` and `rom.odd.mem` instead ([`Bank`], [`bank_file`]), so that block RAM holds each word once. A
//! program that serves the RTL should serve these files too.
//!
//! `logic` turns the unit's [circuit](rsqrt_core::Unit::circuit) into a `netlist`, and `passes` add the timing for a
//! `device`. `verilog`, `vhdl` and `software` only print the netlist.

#![forbid(unsafe_code)]

mod area;
mod bank;
mod buffer;
mod bundle;
mod cells;
mod comment;
mod cost;
mod device;
mod header;
mod logic;
mod netlist;
mod options;
mod outline;
mod output;
mod passes;
mod resources;
mod rom_file;
mod rom_notes;
mod software;
mod superseded;
mod timing_choice;
mod verilog;
mod vhdl;

pub use bank::Bank;
pub use bundle::{Proof, Reports};
pub use cost::RtlCost;
#[doc(hidden)]
pub use cost::{area_counts, resource_counts, unweighed_luts};
pub use options::{
    DeviceFamily, Dsp, Interface, ModuleName, Multipliers, Normalizer, OptionError, Pipeline, Reset,
    RomPlacement, RomStyle, RtlOptions,
};
pub use outline::{Part, PartKind, outline};
pub use output::Output;
pub use rom_file::{bank_file, rom_file};
#[allow(deprecated)]
pub use superseded::{Options, bundle, latency, verilog, vhdl};
