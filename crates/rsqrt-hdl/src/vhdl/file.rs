//! The start of each VHDL entity: its name, its generics and its ports.

use crate::netlist::{Memory, Netlist};
use crate::options::{RomStyle, RtlOptions};

/// What every module in one file needs to know.
pub(super) struct File<'a> {
    pub netlist: &'a Netlist<'a>,
    pub options: &'a RtlOptions,
}

impl File<'_> {
    /// The text of `each` for every file that the ROM loads, or `None` if no file is loaded.
    pub fn generics(&self, each: impl Fn(&Memory<'_>) -> String) -> Option<Vec<String>> {
        let memories = &self.netlist.memories;
        (self.options.rom() == RomStyle::File && !memories.is_empty())
            .then(|| memories.iter().map(each).collect())
    }

    /// An entity, and its architecture up to the declarations.
    pub fn opening(&self, suffix: &str, ports: &[String]) -> String {
        let name = format!("{}{suffix}", self.options.module_name());
        let generics = self.generics(|memory| {
            format!("{} : string := \"{}\"", memory.parameter(), self.options.file_name(&memory.file_name))
        });
        let generics = generics.map(|list| format!("  generic ({});\n", list.join("; "))).unwrap_or_default();
        format!(
            "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n\n\
             entity {name} is\n{generics}  port (\n    {}\n  );\nend entity;\n\n\
             architecture rtl of {name} is\n",
            ports.join(";\n    ")
        )
    }
}
