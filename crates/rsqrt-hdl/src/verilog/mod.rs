//! Prints the unit as Verilog-2005.

mod body;
mod expression;
mod rom;

use std::io::{self, Write};

use rsqrt_core::Unit;

use crate::header::rtl_header;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::netlist::{Module, Port};
use crate::{RomStyle, RtlOptions};

pub(crate) fn print(out: &mut dyn Write, unit: &Unit, options: &RtlOptions, logic: &Logic) -> io::Result<()> {
    let file = File { unit, options, logic };
    let (header, latency) = (rtl_header(unit, options, logic, "//"), logic.latency);
    // One file can't have the name of each module in it. And with no delays it needs no timescale,
    // which would leak into the files after it. That is all that lint is told to allow.
    let lint = |state| {
        ["DECLFILENAME", "TIMESCALEMOD"].map(|rule| format!("/* verilator lint_{state} {rule} */\n")).concat()
    };
    writeln!(out, "{header}\n`define {} {latency}\n", options.module_name().latency_constant())?;
    writeln!(out, "`default_nettype none\n{}", lint("off"))?;
    let constant = format!("  localparam integer LATENCY = {latency};\n");
    writeln!(out, "{}{constant}{}", file.heading("", &logic.top), file.body(&logic.top, &["LATENCY[0]"]))?;
    if let Some(core) = &logic.core {
        writeln!(out, "{}{}", file.heading("_core", core), file.body(core, &[]).trim_start_matches('\n'))?;
    }
    file.rom(out)?;
    writeln!(out, "\n{}`default_nettype wire", lint("on"))
}

struct File<'a> {
    unit: &'a Unit,
    options: &'a RtlOptions,
    logic: &'a Logic,
}

impl File<'_> {
    fn heading(&self, suffix: &str, module: &Module) -> String {
        let declare = |direction: &str, Port { name, wires, scalar }: &Port| match scalar {
            true => format!("{direction} wire {name}"),
            false => format!("{direction} wire [{}:0] {name}", wires.width() - 1),
        };
        let inputs = module.inputs().map(|port| declare("input ", &port));
        self.opening(
            suffix,
            &Vec::from_iter(inputs.chain(module.outputs.iter().map(|port| declare("output", port)))),
        )
    }

    /// Something for each file that the ROM loads, as a list of parameters.
    fn parameters(&self, each: impl Fn(&Memory<'_>) -> String) -> String {
        match self.options.rom() {
            RomStyle::File => {
                format!(" #({})", Vec::from_iter(Memory::all(self.unit).iter().map(each)).join(", "))
            }
            _ => String::new(),
        }
    }

    fn opening(&self, suffix: &str, ports: &[String]) -> String {
        let parameters = self.parameters(|memory| {
            format!("parameter {} = \"{}\"", memory.parameter(), memory.file_name(self.options))
        });
        format!(
            "module {}{suffix}{parameters} (\n  {}\n);\n",
            self.options.module_name(),
            ports.join(",\n  ")
        )
    }
}
