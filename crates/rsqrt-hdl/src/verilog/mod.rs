//! Prints the unit as Verilog-2005.

mod expression;
mod keep;
mod rom;

use std::io::{self, Write};

use rsqrt_core::Unit;

use self::expression::{declared, expression, pieces, value};
use self::keep::{KEEP, needs_keep};
use crate::header::rtl_header;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::netlist::{Module, Section};
use crate::{Options, Output, RomStyle};

/// `rsqrt.v`: the top module, its core and its ROM, in Verilog-2005.
pub fn verilog(unit: &Unit, options: &Options) -> String {
    Output::Verilog.text(unit, options)
}

pub(crate) fn print(out: &mut dyn Write, unit: &Unit, options: &Options, logic: &Logic) -> io::Result<()> {
    let file = File { unit, options, logic };
    let header = rtl_header(unit, options, logic, "//");
    // One file can't have the name of each module in it. And with no delays it needs no timescale,
    // which would leak into the files after it. That is all that lint is told to allow.
    let lint = |state| {
        ["DECLFILENAME", "TIMESCALEMOD"].map(|rule| format!("/* verilator lint_{state} {rule} */\n")).concat()
    };
    writeln!(out, "{header}\n`default_nettype none\n{}\n{}", lint("off"), file.top())?;
    logic.core.iter().try_for_each(|core| writeln!(out, "{}", file.core(core)))?;
    file.rom(out)?;
    writeln!(out, "\n{}`default_nettype wire", lint("on"))
}

struct File<'a> {
    unit: &'a Unit,
    options: &'a Options,
    logic: &'a Logic,
}

impl File<'_> {
    fn top(&self) -> String {
        let design = self.unit.design();
        let ports = [
            "input  wire clk".into(),
            "input  wire rst".into(),
            "input  wire in_valid".into(),
            format!("input  wire [{}:0] x", design.input_format().width() - 1),
            "output wire out_valid".into(),
            format!("output wire [{}:0] y", design.output_format().width() - 1),
        ];
        let valid = match self.logic.latency() {
            0 => "  assign out_valid = in_valid;\n  wire unused_clock = &{1'b0, clk, rst};\n".into(),
            clocks => format!(
                "  reg [{last}:0] valid;\n  \
                 always @(posedge clk) valid <= rst ? {clocks}'h0 : {{valid[{}:0], in_valid}};\n  \
                 assign out_valid = valid[{last}];\n",
                clocks - 2,
                last = clocks - 1,
            ),
        };
        self.opening("", &ports) + &valid + &self.body(&self.logic.top, "y")
    }

    fn core(&self, core: &Module) -> String {
        let p = self.unit.design().core_bits();
        let mut ports = self.clock_port();
        ports.extend([
            format!("input  wire [{}:0] fraction", p - 1),
            "input  wire odd".into(),
            format!("output wire [{}:0] significand", core.output.width() - 1),
        ]);
        self.opening("_core", &ports) + self.body(core, "significand").trim_start_matches('\n')
    }

    fn clock_port(&self) -> Vec<String> {
        Vec::from_iter(self.logic.pipelined.then(|| "input  wire clk".into()))
    }

    /// Something for each file that the ROM loads, as a list of parameters.
    fn parameters(&self, each: impl Fn(&Memory<'_>) -> String) -> String {
        match self.options.rom {
            RomStyle::Inline => String::new(),
            RomStyle::File => {
                format!(" #({})", Vec::from_iter(Memory::all(self.unit).iter().map(each)).join(", "))
            }
        }
    }

    fn opening(&self, suffix: &str, ports: &[String]) -> String {
        let parameters = self
            .parameters(|memory| format!("parameter {} = \"{}\"", memory.parameter(), memory.file_name()));
        format!("module {}{suffix}{parameters} (\n  {}\n);\n", self.options.module_name, ports.join(",\n  "),)
    }

    fn body(&self, module: &Module, output: &str) -> String {
        let mut text = String::new();
        for Section { comment, wires, has_instance, registers } in module.sections(self.logic.pipelined) {
            text += &format!("\n  // {comment}\n");
            for wire in wires {
                text += &format!("  wire {} = {};\n", declared(wire), expression(module, wire, "    "));
            }
            if has_instance {
                text += &self.instance(module);
            }
            for register in &registers {
                let attribute = if needs_keep(module, register) { KEEP } else { "" };
                text += &format!("{attribute}  reg {};\n", declared(register));
            }
            let updates = registers.iter().map(|register| {
                format!("{} <= {};\n", register.name, expression(module, register, "      "))
            });
            text += &match &Vec::from_iter(updates)[..] {
                [] => String::new(),
                [only] => format!("  always @(posedge clk) {only}"),
                updates => format!("  always @(posedge clk) begin\n    {}  end\n", updates.join("    ")),
            };
        }
        text += &format!("\n  assign {output} = {};\n", value(module, &module.output));
        if module.unused.width() > 0 {
            let lines = Vec::from_iter(pieces(module, &module.unused).chunks(4).map(|line| line.join(", ")));
            text += "\n  // Bits that are truncated or known, named for lint. This makes no logic.\n";
            text += &format!("  wire unused = &{{1'b0,\n    {}}};\n", lines.join(",\n    "));
        }
        text + "endmodule\n"
    }

    fn instance(&self, module: &Module) -> String {
        let instance = &module.instance;
        let wires: String =
            module.inner_outputs().map(|signal| format!("  wire {};\n", declared(signal))).collect();
        let parameters = self.parameters(|memory| format!(".{0}({0})", memory.parameter()));
        let mut ports = Vec::from_iter(self.logic.pipelined.then(|| ".clk(clk)".to_owned()));
        ports.extend(instance.inputs.iter().map(|(port, bits)| format!(".{port}({})", value(module, bits))));
        ports.extend(module.inner_outputs().map(|signal| format!(".{0}({0})", signal.name)));
        let (name, part) = (&self.options.module_name, instance.part);
        format!("{wires}  {name}_{part}{parameters} u_{part} (\n    {}\n  );\n", ports.join(",\n    "))
    }
}
