//! Netlists with no memory and with three, built by hand, through every pass and printer.
//!
//! Both compute y = base(x) + scale(x mod 4) · slope(x / 4), with words that make y the result of one small unit.

use std::io::{self, Cursor, Read, Write};

use rsqrt_core::{Cancel, Unit};

use super::timing::{core_controls, has_fixed_stages, timed};
use super::top::with_ports;
use crate::bundle::{self, Reports};
use crate::cells::Cells;
use crate::device::Device;
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Memory, Netlist, Port, Shape};
use crate::options::{Interface, RtlOptions};
use crate::outline::{PartKind, parts};
use crate::{area, resources, software};

const NAMES: [&str; 3] = ["scale", "slope", "base"];
/// The last memory is large enough for block RAM.
const WIDTHS: [u32; 3] = [3, 5, 40];
const TIMINGS: [&str; 8] = [
    "pipeline=none",
    "pipeline=none&interface=ready",
    "pipeline=full",
    "pipeline=full&interface=axis",
    "pipeline=fast&interface=enable",
    "pipeline=shared",
    "latency=1",
    "latency=5",
];

struct Example {
    unit: Unit,
    tables: [Vec<u128>; 3],
    has_memories: bool,
}

impl Example {
    fn new(has_memories: bool) -> Self {
        let unit = Unit::new("format=u6.0&output_format=u1.7&normalize=false".parse().unwrap());
        let (scale, slope) = (vec![7, 2, 5, 3], Vec::from_iter((0..16).map(|at| (at * 11 + 3) % 32)));
        let base = |x: usize| u128::from(unit.evaluate(x as u64)).wrapping_sub(scale[x % 4] * slope[x / 4]);
        let base = (0..64).map(base).collect();
        Self { unit, tables: [scale, slope, base], has_memories }
    }

    /// With fixed stages and an interface that can stall, the datapath is a core module, so that both forms are tested.
    fn untimed(&self, options: &RtlOptions) -> Netlist<'_> {
        let memory =
            |at: usize| Memory::new(NAMES[at], &format!("{}.mem", NAMES[at]), WIDTHS[at], &self.tables[at]);
        let memories = Vec::from_iter((0..3).filter(|_| self.has_memories).map(memory));
        let datapath = |net: &mut Builder, x: &Bits| {
            let addresses = [x.field(0..2), x.field(2..6), x.clone()];
            let words = if self.has_memories {
                net.read_memories(&memories, &addresses)
            } else {
                let bytes = |at: usize| self.tables[at].iter().map(|&word| word as u8).collect();
                (0..3)
                    .map(|at| net.table(NAMES[at], 0..WIDTHS[at].min(8), &addresses[at], bytes(at)))
                    .collect()
            };
            let operand = |word: &Bits| (word.clone(), word.shape());
            let product = net.product("product", [operand(&words[0]), operand(&words[1])]);
            net.sum("result", Shape::unsigned(8), [Plus(words[2].clone()), Plus(product)])
        };
        if !has_fixed_stages(options) || options.interface() == Interface::Valid {
            return Netlist::untimed(
                with_ports(options, 6, |net, x| (datapath(net, x), Vec::new())),
                None,
                memories,
            );
        }
        let mut core = Builder::default();
        for name in core_controls(options) {
            core.scalar_input(name);
        }
        let fraction = core.input("fraction", 6);
        let significand = datapath(&mut core, &fraction);
        let top = with_ports(options, 6, |net, x| {
            let fraction = net.port("fraction", x);
            net.instance("core", vec![Port::vector("fraction", &fraction)]);
            (net.instance_output("significand", 8), Vec::new())
        });
        Netlist::untimed(top, Some(core.finish(vec![Port::vector("significand", &significand)])), memories)
    }

    fn timed(&self, options: &RtlOptions) -> Netlist<'_> {
        timed(self.untimed(options), options)
    }

    fn outline(&self, options: &RtlOptions) -> Vec<(PartKind, Vec<usize>)> {
        let products = [("product".to_owned(), [3, 5])].into_iter();
        let parts = parts(&self.untimed(options), &self.timed(options), products, &Device::new(options));
        parts.into_iter().map(|part| (part.kind, part.sources)).collect()
    }

    /// The C and the Python.
    fn models(&self) -> [String; 2] {
        let options = RtlOptions::default();
        [software::c::print, software::python::print]
            .map(|print| printed(|out| print(out, self.untimed(&options), options.module_name(), &[])))
    }

    /// The name and the text of each file.
    fn bundle(&self, options: &RtlOptions) -> Vec<(String, String)> {
        let reports = Reports { design_json: "{}", accuracy_json: "{}", worst_input: 0 };
        let mut out = Cursor::new(Vec::new());
        bundle::write(&mut out, &self.unit, &self.timed(options), options, &reports, None).unwrap();
        let mut zip = zip::ZipArchive::new(out).unwrap();
        let count = zip.len();
        let file = |at| {
            let (mut file, mut bytes) = (zip.by_index(at).unwrap(), Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            (file.name().unwrap().to_string(), String::from_utf8_lossy(&bytes).into_owned())
        };
        (0..count).map(file).collect()
    }
}

fn printed(print: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    print(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn options(query: &str) -> RtlOptions {
    query.parse().unwrap()
}

fn multiplier() -> PartKind {
    PartKind::Multiplier { name: "product".into(), widths: [3, 5], dsp_blocks: 1 }
}

#[test]
fn a_circuit_that_reads_no_word_gets_no_memory() {
    let unit = Example::new(false).unit;
    let circuit = unit.circuit();
    assert_eq!(super::table::memories(&unit, &circuit).len(), 1);
    assert_eq!(super::table::memories(&unit, &circuit[..1]).len(), 0);
}

#[test]
fn any_number_of_memories_can_be_scheduled() {
    for example in [false, true].map(Example::new) {
        for query in TIMINGS {
            let options = options(query);
            let netlist = example.timed(&options);
            assert_eq!(netlist.latency == 0, query.starts_with("pipeline=none"), "{query}");
            assert_eq!(netlist.latency, options.latency().unwrap_or(netlist.latency), "{query}");
            assert_eq!(netlist.interval > 1, query == "pipeline=shared", "{query}");
            let resources = resources::estimate(&netlist, &options, &Cancel::default()).unwrap();
            assert_eq!(resources.dsp_blocks, 1, "{query}");
            let is_clocked = example.has_memories && netlist.latency > 1;
            assert_eq!(netlist.rom_controls().next(), is_clocked.then_some("clk"), "{query}");
            let stages = &netlist.top.instance.stages;
            assert!(
                netlist.top.instance_outputs().all(|word| (word.stage..word.ready()) == *stages),
                "{query}"
            );
        }
    }
}

#[test]
fn memories_have_the_area_of_the_same_tables_in_logic() {
    let options = RtlOptions::default();
    let luts =
        |example: Example| area::luts(&Cells::of(&example.untimed(&options)), &Cancel::default()).unwrap();
    let [tables, memories] = [false, true].map(Example::new).map(luts);
    assert!(tables > 0);
    assert_eq!(tables, memories);
}

#[test]
fn the_outline_has_a_part_for_each_shape_of_memory() {
    let options = options("pipeline=fast");
    let without = [(PartKind::Input, vec![]), (multiplier(), vec![0]), (PartKind::Output, vec![0, 1])];
    assert_eq!(Example::new(false).outline(&options), without);
    let rom = |depth, width| (PartKind::Rom { banks: 1, depth, width }, vec![0]);
    let with = [
        (PartKind::Input, vec![]),
        rom(4, 3),
        rom(16, 5),
        rom(64, 40),
        (multiplier(), vec![1, 2]),
        (PartKind::Output, vec![3, 4]),
    ];
    assert_eq!(Example::new(true).outline(&options), with);
}

#[test]
fn with_no_memory_no_file_mentions_a_rom() {
    let example = Example::new(false);
    for query in TIMINGS {
        let options = options(&format!("{query}&rom=file&module_name=root"));
        let files = example.bundle(&options);
        assert!(files.iter().all(|(name, _)| !name.contains("rom")), "{query}");
        // The bundle prints its software models from the unit, which does have a ROM.
        for (name, text) in files.iter().filter(|(name, _)| !name.ends_with(".h") && !name.ends_with(".py")) {
            for word in ["ROM", "_rom", "rom_", "rom.", "#(", "generic", "NETLIST", "@IF", "@END", "@WORDS"] {
                assert!(!text.contains(word), "{query}: {name} has {word}");
            }
        }
    }
    for model in example.models() {
        assert!(model.contains("rsqrt_bits(") && !model.contains("ROM"), "{model}");
    }
}

#[test]
fn each_of_three_memories_is_printed_in_its_own_shape() {
    let example = Example::new(true);
    let files = example.bundle(&options("rom=file"));
    let text = |name: &str| &files.iter().find(|file| file.0 == name).unwrap().1;
    let expected = [
        ("rsqrt.v", "reg [2:0] scale_words [0:3];"),
        ("rsqrt.v", "reg [4:0] slope_words [0:15];"),
        ("rsqrt.v", "reg [39:0] base_words [0:63];"),
        (
            "rsqrt.v",
            "rsqrt_rom #(.SCALE_FILE(SCALE_FILE), .SLOPE_FILE(SLOPE_FILE), .BASE_FILE(BASE_FILE)) u_rom",
        ),
        ("rsqrt.v", "// It loads base.mem, or the path in BASE_FILE."),
        ("rsqrt.vhd", "type word_array is array (0 to 3) of std_logic_vector(2 downto 0);"),
        ("rsqrt.vhd", "type base_array is array (0 to 63) of std_logic_vector(39 downto 0);"),
        ("rsqrt.vhd", "constant slope_words : slope_array := load(SLOPE_FILE, "),
        ("rsqrt.vhd", "u_rom : entity"),
        ("rsqrt.vhd", "function digit_value"),
        ("rsqrt_tb.v", "ROM_DEPTH = 64, ROM_WIDTH = 48, BANKS = 1, ADDRESS_BITS = 6;"),
        ("rsqrt_tb.v", ".slope_address(address[3:0]),\n    .slope_word(words[7:3])"),
        ("rsqrt_tb.vhd", "base_address => address,\n    base_word => words(47 downto 8)"),
        ("scale.mem", "7\n2\n5\n3\n"),
    ];
    for (name, line) in expected {
        assert_eq!(text(name).matches(line).count(), 1, "{name}: {line}");
    }
    assert_eq!(text("rom_vectors.mem").lines().count(), 64);
    let [c, python] = example.models();
    for array in ["uint8_t rsqrt_scale_word_table[4]", "uint64_t rsqrt_base_word_table[64]"] {
        assert!(c.contains(array), "{c}");
    }
    assert!(python.contains("slope_word = rsqrt_slope_word_table[slope_address]"), "{python}");
}
