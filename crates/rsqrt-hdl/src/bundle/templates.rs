//! Fills in the templates: the files that differ between units only in some names and numbers.

use rom_image::ByteOrder;
use rsqrt_core::Unit;

use super::readme::{self, Proof};
use super::rom_check::RomCheck;
use crate::device::Family;
use crate::header::formats;
use crate::netlist::Netlist;
use crate::options::{RomStyle, RtlOptions};

/// A template's text between these two marks is left out if the unit has no ROM. A mark may have a line to itself.
const ROM_MARKS: [&str; 2] = ["@IF_ROM@", "@END_IF@"];

pub(super) struct Templates {
    /// The text for each `@KEY@`. No text contains an `@`.
    values: Vec<(&'static str, String)>,
    has_rom: bool,
}

impl Templates {
    pub fn new(
        unit: &Unit,
        options: &RtlOptions,
        netlist: &Netlist<'_>,
        vectors: usize,
        proof: Option<Proof<'_>>,
    ) -> Self {
        let (design, memories, names) = (unit.design(), &netlist.memories, options.ports());
        let has_rom = !memories.is_empty();
        let widths = [design.input_format().width(), design.output_format().width()];
        let files = Vec::from_iter(
            memories
                .iter()
                .map(|memory| options.file_name(&memory.file_name))
                .filter(|_| options.rom() == RomStyle::File),
        );
        let words = match &files[..] {
            [] => "Each file holds the ROM's words".into(),
            files => format!("The unit loads `{}`", files.join("` and `")),
        };
        let images =
            files.iter().map(|file| format!("\n      - {file}: {{file_type: user, copyto: {file}}}"));
        let family = Family::of(options.family());
        let texts = [
            ("@DEVICE@", options.family().to_string()),
            ("@SCRIPT@", family.script.replace("@NAME@", options.module_name().as_str())),
            ("@SCRIPT_NOTE@", format!(" {}", family.script_note).trim_end().into()),
            ("@TIMESCALE@", options.timescale_line()),
            ("@STEM@", options.file_name("rsqrt")),
            ("@PREFIX@", options.file_name("")),
            ("@BYTE_ORDER@", if options.byte_order() == ByteOrder::Big { "big" } else { "little" }.into()),
            ("@NAME@", options.module_name().to_string()),
            ("@DESIGN@", design.to_string()),
            ("@OPTIONS@", options.to_string()),
            ("@FUNCTION@", design.function().formula().into()),
            ("@FORMATS@", formats(design)),
            ("@WORDS@", words),
            ("@IMAGES@", images.collect()),
            ("@VERILOG_PORTS@", verilog(top_ports(options, verilog_user, |bit| format!("raised[{bit}]")))),
            ("@VHDL_PORTS@", vhdl(top_ports(options, vhdl_user, |bit| format!("raised({bit})")))),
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
            ("@FLAG_BITS@", options.flag_list().len().max(1) as u32),
            ("@ASYNC_RESET@", options.reset().is_async().into()),
            ("@LATENCY@", netlist.latency),
            ("@INTERVAL@", netlist.interval),
            ("@VECTORS@", vectors as u32),
        ];
        let mut values = Vec::from(texts);
        values.extend(readme::texts(design, options, netlist, proof));
        values.extend(numbers.map(|(key, number)| (key, number.to_string())));
        values.extend(RomCheck::new(netlist).into_iter().flat_map(|check| rom_values(unit, &check)));
        Self { values, has_rom }
    }

    pub fn fill(&self, template: &str) -> String {
        let joined = |text: String, mark| text.replace(&format!("\n{mark}\n"), &format!("\n{mark}"));
        let template = ROM_MARKS.into_iter().fold(template.to_owned(), joined);
        let mut pieces = template.split(ROM_MARKS[0]);
        let mut text = String::from_iter(pieces.next());
        for piece in pieces {
            let (about_rom, rest) = piece.split_once(ROM_MARKS[1]).expect("the marks come in pairs");
            text.extend(self.has_rom.then_some(about_rom).into_iter().chain([rest]));
        }
        self.values.iter().fold(text, |text, (key, value)| text.replace(key, value))
    }
}

/// The keys that a template may use only between the [`ROM_MARKS`].
fn rom_values(unit: &Unit, check: &RomCheck<'_>) -> [(&'static str, String); 8] {
    let verilog_ports = check.ports("1'b1", |name, high, low| format!("{name}[{high}:{low}]"));
    let vhdl_ports = check.ports("'1'", |name, high, low| format!("{name}({high} downto {low})"));
    [
        ("@VERILOG_ROM_PORTS@", verilog(verilog_ports)),
        ("@VHDL_ROM_PORTS@", vhdl(vhdl_ports)),
        ("@ROM_DEPTH@", check.depth.to_string()),
        ("@ROM_WIDTH@", check.width.to_string()),
        ("@BANKS@", check.banks.to_string()),
        ("@ADDRESS_BITS@", check.address_bits.to_string()),
        ("@IMAGE_DEPTH@", unit.rom().depth().to_string()),
        ("@IMAGE_WIDTH@", unit.rom().width().to_string()),
    ]
}

/// Each port, and what a bench connects it to.
type Connections = Vec<(String, String)>;

fn verilog(ports: Connections) -> String {
    list(ports, |port, to| format!(".{port}({to})"))
}

fn vhdl(ports: Connections) -> String {
    list(ports, |port, to| format!("{port} => {to}"))
}

fn list(ports: Connections, connect: fn(&str, &str) -> String) -> String {
    Vec::from_iter(ports.iter().map(|(port, to)| connect(port, to))).join(",\n    ")
}

/// Connects the `port` that has `flag_bits` above a tag of `tag_bits`.
fn verilog_user(port: &str, _flag_bits: u32, tag_bits: u32) -> Connections {
    vec![(port.into(), if tag_bits > 0 { "{raised, out_tag}" } else { "raised" }.into())]
}

fn vhdl_user(port: &str, flag_bits: u32, tag_bits: u32) -> Connections {
    let flags = (format!("{port}({} downto {tag_bits})", tag_bits + flag_bits - 1), "raised".into());
    let tag = tag_bits.checked_sub(1).map(|top| (format!("{port}({top} downto 0)"), "out_tag".into()));
    [flags].into_iter().chain(tag).collect()
}

/// A bench collects the flags in the vector `raised`. `raised_bit` spells one of its bits.
fn top_ports(
    options: &RtlOptions,
    connect_user: fn(&str, u32, u32) -> Connections,
    raised_bit: fn(usize) -> String,
) -> Connections {
    let (names, reset) = (options.ports(), if options.reset().is_active_low() { "rst_n" } else { "rst" });
    let pairs = [
        (Some([names.clock, names.reset]), ["unit_clk", reset]),
        (Some(names.valid), ["in_valid", "out_valid"]),
        (names.ready, ["in_ready", "out_ready"]),
        (Some(names.data), ["x", "y"]),
        (names.last, ["in_last", "out_last"]),
        (names.tag, ["in_tag", "out_tag"]),
    ];
    let ports = pairs.into_iter().flat_map(|(ports, signals)| ports.into_iter().flatten().zip(signals));
    let ports = ports.chain(names.enable.zip(Some("ce"))).filter(|&(port, _)| Some(port) != names.user);
    let flags = names
        .flags
        .iter()
        .zip((0..names.flags.len()).rev())
        .map(|(&port, bit)| (port.into(), raised_bit(bit)));
    let flag_bits = options.flag_list().len() as u32;
    let user = names.user.into_iter().flat_map(|port| connect_user(port, flag_bits, options.tag_bits()));
    ports.map(|(port, to)| (port.into(), to.into())).chain(flags).chain(user).collect()
}
