//! Prints a netlist as VHDL that has the same meaning under the 1993 and the 2008 standard.

mod entity;
mod expression;
mod file;
mod rom;
mod syntax;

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
    let (file, name) = (File { netlist, options }, options.module_name());
    writeln!(out, "{}", comment(header, "--"))?;
    if netlist.top.declared().any(|signal| netlist.top.may_lose_its_enable(signal)) {
        writeln!(
            out,
            "-- Before Yosys 0.71, give synth_xilinx -nosrl, or its shift registers may lose their enable.\n"
        )?;
    }
    let constant = format!("constant {} : natural := {};", name.latency_constant(), netlist.latency);
    writeln!(out, "package {name}_pkg is\n  {constant}\nend package;\n")?;
    if !netlist.memories.is_empty() {
        file.rom(out)?;
        writeln!(out)?;
    }
    netlist.core.iter().try_for_each(|core| writeln!(out, "{}", file.entity("_core", core)))?;
    write!(out, "{}", file.entity("", &netlist.top))
}
