//! Fills in the files that are the same for every unit but for some names and numbers.

use rom_image::ByteOrder;
use rsqrt_core::Unit;

use crate::header::{coverage, formats};
use crate::logic::Logic;
use crate::memory::Memory;
use crate::options::FLAGS;
use crate::{Interface, RomStyle, RtlOptions};

/// The text for each `@KEY@`. None of it has an `@`.
pub(super) struct Templates(Vec<(&'static str, String)>);

impl Templates {
    pub fn new(unit: &Unit, options: &RtlOptions, logic: &Logic, vectors: usize) -> Self {
        let (design, memories, names) = (unit.design(), Memory::all(unit), options.ports());
        let widths = [design.input_format().width(), design.output_format().width()];
        let files = Vec::from_iter(
            memories
                .iter()
                .map(|memory| memory.file_name(options))
                .filter(|_| options.rom() == RomStyle::File),
        );
        let words = match &files[..] {
            [] => "It holds the ROM's words".into(),
            files => format!("It loads `{}`", files.join("` and `")),
        };
        let images =
            files.iter().map(|file| format!("\n      - {file}: {{file_type: user, copyto: {file}}}"));
        let verilog = |ports: Connections| list(ports, |port, to| format!(".{port}({to})"));
        let vhdl = |ports: Connections| list(ports, |port, to| format!("{port} => {to}"));
        let warnings = options.warnings(design).into_iter().map(|warning| format!("Warning: {warning}."));
        let notes = coverage(design, options).into_iter().chain(warnings).map(|note| format!("- {note}\n"));
        let notes = String::from_iter(notes);
        let texts = [
            ("@STEM@", options.file_name("rsqrt")),
            ("@PREFIX@", options.file_name("")),
            ("@NOTES@", if notes.is_empty() { notes } else { notes + "\n" }),
            ("@BYTE_ORDER@", if options.byte_order() == ByteOrder::Big { "big" } else { "little" }.into()),
            ("@NAME@", options.module_name().to_string()),
            ("@DESIGN@", design.to_string()),
            ("@OPTIONS@", options.to_string()),
            ("@FORMATS@", formats(design)),
            ("@WORDS@", words),
            ("@IMAGES@", images.collect()),
            ("@VERILOG_PORTS@", verilog(top_ports(options))),
            ("@VHDL_PORTS@", vhdl(top_ports(options))),
            (
                "@VERILOG_ROM_PORTS@",
                verilog(rom_ports(logic, &memories, "1'b1", |high, low| format!("words[{high}:{low}]"))),
            ),
            (
                "@VHDL_ROM_PORTS@",
                vhdl(rom_ports(logic, &memories, "'1'", |high, low| format!("words({high} downto {low})"))),
            ),
        ];
        let numbers = [
            ("@X_WIDTH@", widths[0]),
            ("@Y_WIDTH@", widths[1]),
            ("@X_PORT@", widths[0].next_multiple_of(names.data_step)),
            ("@Y_PORT@", widths[1].next_multiple_of(names.data_step)),
            ("@TAG_PORT@", options.tag_bits().max(1)),
            ("@HAS_ENABLE@", names.enable.is_some().into()),
            ("@HAS_READY@", names.ready.is_some().into()),
            ("@HAS_LAST@", names.last.is_some().into()),
            ("@HAS_TAG@", names.tag.is_some().into()),
            ("@HAS_FLAGS@", options.flags().into()),
            ("@LATENCY@", logic.latency),
            ("@INTERVAL@", logic.interval),
            ("@VECTORS@", vectors as u32),
            ("@ROM_DEPTH@", unit.rom().depth() as u32),
            ("@ROM_WIDTH@", unit.rom().width()),
            ("@BANKS@", memories.len() as u32),
            ("@ADDRESS_BITS@", memories[0].address_bits()),
        ];
        Self(texts.into_iter().chain(numbers.map(|(key, number)| (key, number.to_string()))).collect())
    }

    pub fn fill(&self, template: &str) -> String {
        self.0.iter().fold(template.to_owned(), |text, (key, value)| text.replace(key, value))
    }
}

/// Each port, and what a bench connects it to.
type Connections = Vec<(String, String)>;

fn list(ports: Connections, connect: fn(&str, &str) -> String) -> String {
    Vec::from_iter(ports.iter().map(|(port, to)| connect(port, to))).join(",\n    ")
}

fn top_ports(options: &RtlOptions) -> Connections {
    let (names, reset) =
        (options.ports(), if options.interface() == Interface::Axis { "rst_n" } else { "rst" });
    let pairs = [
        (Some([names.clock, names.reset]), ["unit_clk", reset]),
        (Some(names.valid), ["in_valid", "out_valid"]),
        (names.ready, ["in_ready", "out_ready"]),
        (Some(names.data), ["x", "y"]),
        (names.last, ["in_last", "out_last"]),
        (names.tag, ["in_tag", "out_tag"]),
        (options.flags().then_some(FLAGS), FLAGS),
    ];
    let ports = pairs.into_iter().flat_map(|(ports, signals)| ports.into_iter().flatten().zip(signals));
    ports.chain(names.enable.zip(Some("ce"))).map(|(port, to)| (port.into(), to.into())).collect()
}

/// The benches give every bank one address, and see the words side by side, the first lowest.
fn rom_ports(
    logic: &Logic,
    memories: &[Memory<'_>],
    high: &str,
    slice: fn(u32, u32) -> String,
) -> Connections {
    let mut ports =
        Vec::from_iter(logic.rom_controls().zip(["clk", high]).map(|(port, to)| (port.into(), to.into())));
    for (number, memory) in (0..).zip(memories) {
        let word = slice((number + 1) * memory.width() - 1, number * memory.width());
        ports.extend([(memory.name("address"), "address".into()), (memory.name("word"), word)]);
    }
    ports
}
