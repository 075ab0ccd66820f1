//! Deprecated items from earlier releases. They keep working, and nothing else in the crate uses them.

#![allow(deprecated)]

use rsqrt_core::Unit;

use crate::bundle::Reports;
use crate::logic;
use crate::options::{ModuleName, Pipeline, RomStyle, RtlOptions};
use crate::output::Output;

/// Three of the options of the RTL.
#[deprecated(note = "use `RtlOptions`, which has every option")]
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// The name of the top module, and the start of the other modules' names.
    pub module_name: ModuleName,
    /// Where the registers are.
    pub pipeline: Pipeline,
    /// Where the ROM's words come from.
    pub rom: RomStyle,
}

impl From<&Options> for RtlOptions {
    fn from(options: &Options) -> Self {
        Self::basic(options.module_name.clone(), options.pipeline, options.rom)
    }
}

/// `rsqrt.v`.
#[deprecated(note = "use `Output::Verilog`")]
pub fn verilog(unit: &Unit, options: &Options) -> String {
    String::from_utf8(Output::Verilog.expect_bytes(unit, &options.into())).expect("RTL is ASCII")
}

/// `rsqrt.vhd`.
#[deprecated(note = "use `Output::Vhdl`")]
pub fn vhdl(unit: &Unit, options: &Options) -> String {
    String::from_utf8(Output::Vhdl.expect_bytes(unit, &options.into())).expect("RTL is ASCII")
}

/// `bundle.zip`.
#[deprecated(note = "use `Output::Bundle`")]
pub fn bundle(unit: &Unit, options: &Options, reports: &Reports<'_>) -> Vec<u8> {
    Output::Bundle(*reports).expect_bytes(unit, &options.into())
}

/// The clocks from `x` to `y` in the top module: 0 for [`Pipeline::None`].
#[deprecated(note = "use `RtlCost`")]
pub fn latency(unit: &Unit, options: &Options) -> u32 {
    logic::netlist(unit, &options.into()).latency
}
