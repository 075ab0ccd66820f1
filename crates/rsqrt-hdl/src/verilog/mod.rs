//! Prints the unit as Verilog-2005.

mod body;
mod expression;
mod file;
mod rom;

use std::io::{self, Write};

use self::file::File;
use crate::comment::comment;
use crate::netlist::Netlist;
use crate::options::RtlOptions;

pub(crate) fn print(
    out: &mut dyn Write,
    netlist: &Netlist<'_>,
    options: &RtlOptions,
    header: &[String],
) -> io::Result<()> {
    let file = File { netlist, options };
    let (header, latency) = (comment(header, "//"), netlist.latency);
    // One file can't have the name of each module in it. And with no delays it needs no timescale,
    // which would leak into the files after it. That is all that lint is told to allow.
    let lint = |state| {
        ["DECLFILENAME", "TIMESCALEMOD"].map(|rule| format!("/* verilator lint_{state} {rule} */\n")).concat()
    };
    writeln!(out, "{header}\n`define {} {latency}\n", options.module_name().latency_constant())?;
    writeln!(out, "`default_nettype none\n{}", lint("off"))?;
    let constant = format!("  localparam integer LATENCY = {latency};\n");
    writeln!(
        out,
        "{}{constant}{}",
        file.heading("", &netlist.top),
        file.body(&netlist.top, &["LATENCY[0]"])
    )?;
    if let Some(core) = &netlist.core {
        writeln!(out, "{}{}", file.heading("_core", core), file.body(core, &[]).trim_start_matches('\n'))?;
    }
    if !netlist.memories.is_empty() {
        file.rom(out)?;
        writeln!(out)?;
    }
    writeln!(out, "{}`default_nettype wire", lint("on"))
}
