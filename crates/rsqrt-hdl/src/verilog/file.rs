//! The start of each Verilog module: its name, its parameters and its ports.

use crate::netlist::{Memory, Module, Netlist, Port};
use crate::options::{RomStyle, RtlOptions};

/// What every module in one file needs to know.
pub(super) struct File<'a> {
    pub netlist: &'a Netlist<'a>,
    pub options: &'a RtlOptions,
}

impl File<'_> {
    pub fn heading(&self, suffix: &str, module: &Module) -> String {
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

    /// A parameter list, with the text of `each` for every file that the ROM loads. Empty if no file is loaded.
    pub fn parameters(&self, each: impl Fn(&Memory<'_>) -> String) -> String {
        match self.options.rom() {
            RomStyle::File if !self.netlist.memories.is_empty() => {
                format!(" #({})", Vec::from_iter(self.netlist.memories.iter().map(each)).join(", "))
            }
            _ => String::new(),
        }
    }

    pub fn opening(&self, suffix: &str, ports: &[String]) -> String {
        let parameters = self.parameters(|memory| {
            format!("parameter {} = \"{}\"", memory.parameter(), self.options.file_name(&memory.file_name))
        });
        format!(
            "module {}{suffix}{parameters} (\n  {}\n);\n",
            self.options.module_name(),
            ports.join(",\n  ")
        )
    }
}
