//! Fills in the files that are the same for every unit but for some names and numbers.

use rsqrt_core::Unit;

use crate::header::formats;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::{Options, RomStyle};

/// The text for each `@KEY@`. None of it has an `@`.
pub(super) struct Templates(Vec<(&'static str, String)>);

impl Templates {
    pub fn new(unit: &Unit, options: &Options, logic: &Logic, vectors: usize) -> Self {
        let memories = Memory::all(unit);
        let (x_width, y_width) =
            (unit.design().input_format().width(), unit.design().output_format().width());
        let width = unit.rom().width();
        // The benches give every bank one address, and see the words side by side, the first lowest.
        let rom_ports = |connect: fn(&str, &str) -> String, slice: fn(u32, u32) -> String| {
            let mut ports = Vec::from_iter(logic.pipelined.then(|| connect("clk", "clk")));
            for (number, memory) in (0..).zip(&memories) {
                ports.push(connect(&memory.name("address"), "address"));
                ports.push(connect(&memory.name("word"), &slice((number + 1) * width - 1, number * width)));
            }
            ports.join(",\n    ")
        };
        let words = match options.rom {
            RomStyle::Inline => "It holds the ROM's words".into(),
            RomStyle::File => {
                let files = memories.iter().map(|memory| format!("`{}`", memory.file_name()));
                format!("It loads {}", Vec::from_iter(files).join(" and "))
            }
        };
        Self(vec![
            ("@NAME@", options.module_name.to_string()),
            ("@DESIGN@", unit.design().to_string()),
            ("@FORMATS@", formats(unit.design())),
            ("@WORDS@", words),
            ("@X_WIDTH@", x_width.to_string()),
            ("@Y_WIDTH@", y_width.to_string()),
            ("@WIDTH@", x_width.max(y_width).to_string()),
            ("@LATENCY@", logic.latency().to_string()),
            ("@VECTORS@", vectors.to_string()),
            ("@ROM_DEPTH@", unit.rom().depth().to_string()),
            ("@ROM_WIDTH@", width.to_string()),
            ("@BANKS@", memories.len().to_string()),
            ("@ADDRESS_BITS@", memories[0].address_bits().to_string()),
            (
                "@VERILOG_ROM_PORTS@",
                rom_ports(|port, to| format!(".{port}({to})"), |high, low| format!("words[{high}:{low}]")),
            ),
            (
                "@VHDL_ROM_PORTS@",
                rom_ports(
                    |port, to| format!("{port} => {to}"),
                    |high, low| format!("words({high} downto {low})"),
                ),
            ),
        ])
    }

    pub fn fill(&self, template: &str) -> String {
        self.0.iter().fold(template.to_owned(), |text, (key, value)| text.replace(key, value))
    }
}
