//! ROM files, headers and the bundle. Simulators check the RTL itself, in `tests/tools/rtl`.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use rom_image::{ByteOrder, Format, Reader};
use rsqrt_core::{Design, OddExponent, Preset, Rounding, Table, Unit};
use rsqrt_hdl::{Bank, Output, Reports, RtlCost, RtlOptions, bank_file, rom_file};

const REPORTS: Reports<'_> =
    Reports { design_json: "{\"a\": 1}", accuracy_json: "{\"b\": 2}", worst_input: 0x4049_0FDB };

fn unit(query: &str) -> Unit {
    Unit::new(query.parse().unwrap())
}

fn file(output: Output<'_>, unit: &Unit, options: &str) -> Vec<u8> {
    output.to_bytes(unit, &options.parse().unwrap()).unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

fn unzip(archive: Vec<u8>) -> BTreeMap<String, Vec<u8>> {
    let mut zip = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let indices = 0..zip.len();
    let read = |index| {
        let (mut file, mut contents) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut contents).unwrap();
        assert_eq!(file.last_modified().unwrap().year(), 1980);
        (file.enclosed_name().unwrap().display().to_string(), contents)
    };
    indices.map(read).collect()
}

#[test]
fn a_rom_file_reads_back_as_the_stored_words_in_every_format() {
    let unit = unit("preset=mlt-b");
    for &format in Format::ALL {
        let file = rom_file(&unit, format, ByteOrder::Big).unwrap();
        let mut options = Reader::default();
        (options.from, options.width, options.byte_order) = (Some(format), Some(20), ByteOrder::Big);
        let image = options.read(&file).unwrap().image;
        assert_eq!((image.words()[1], image.words()[1023]), (0xFF002, 0xA8822), "{format}");
        assert!(image.words().iter().copied().eq(unit.rom().stored_words()), "{format}");
    }
}

#[test]
fn comments_give_the_design_the_trim_runs_and_the_end_words() {
    let unit = unit("preset=mlt-b");
    let file = rom_file(&unit, Format::Mif, ByteOrder::Little).unwrap();
    let design = format!("-- Design: {}\n", unit.design());
    // ⌊2^23/√2⌋ follows the last word.
    for line in [&design, "--   110 from address 314\n", "follows address 1023 is 0x5A8279.\n"] {
        assert!(text(&file).contains(line), "{line}");
    }
}

#[test]
fn comments_give_the_fields_of_a_quadratic_word() {
    let unit = unit(
        "address_bits=23&interpolation_factor=65536&interpolation=quadratic&iterations=0&word_bits=26\
         &slope_bits=17&curve_bits=9",
    );
    let file = rom_file(&unit, Format::Coe, ByteOrder::Little).unwrap();
    for line in ["c0 = bits 51..26 / 2^26\n", "c1 = bits 25..9 / 2^25\n", "c2 = bits 8..0 / 2^24\n"] {
        assert!(text(&file).contains(line), "{line}");
    }
}

#[test]
fn the_banks_interleave_to_the_rom() {
    let unit = unit("preset=alt-2k");
    let [even, odd] = Bank::ALL.map(|bank| bank_file(&unit, bank));
    let lines = text(&even).lines().zip(text(&odd).lines()).flat_map(|(even, odd)| [even, odd]);
    assert!(lines.eq(text(&rom_file(&unit, Format::Mem, ByteOrder::Little).unwrap()).lines()));
}

/// By the table in docs/rtl.md.
fn documented_latency(design: &Design) -> u32 {
    let (auxiliary, scaled) =
        (design.table() == Table::Auxiliary, design.odd_exponent() == OddExponent::Scale);
    let interpolation = 3 * u32::from(design.reads_two_words()) + 4 * u32::from(design.curve_bits() > 0);
    let rounds_alone = (auxiliary || interpolation == 0) && !scaled && design.iterations() == 0;
    let parts = [(auxiliary, 1), (scaled, 2), (rounds_alone, 1), (design.rounding() == Rounding::Correct, 4)];
    3 + interpolation
        + 5 * design.iterations()
        + parts.map(|(has, clocks)| u32::from(has) * clocks).iter().sum::<u32>()
}

#[test]
fn the_header_states_the_latency_of_every_preset() {
    for unit in Preset::ALL.iter().map(|preset| Unit::new(preset.design())) {
        for (options, clocks) in [("", documented_latency(unit.design())), ("pipeline=none", 0)] {
            assert_eq!(RtlCost::new(&unit, &options.parse().unwrap()).latency, clocks);
            for output in [Output::Verilog, Output::Vhdl] {
                assert!(text(&file(output, &unit, options)).contains(&format!(" Latency: {clocks} clocks")));
            }
        }
    }
}

#[test]
fn the_stages_that_wait_for_the_core_are_one_block() {
    for (output, block) in [(Output::Verilog, "always"), (Output::Vhdl, "rising_edge")] {
        let text = String::from_utf8(file(output, &unit("preset=mlt-b"), "")).unwrap();
        let (_, rest) = text.split_once("Stages 3 to 17. Wait for the core.").unwrap();
        assert_eq!(rest.split_once("Stage 18. Pack.").unwrap().0.matches(block).count(), 1);
    }
}

#[test]
fn a_bundle_is_the_same_each_time_and_holds_the_files_that_are_served_alone() {
    let (unit, options) = (unit("preset=mlt-b"), "rom=file&pipeline=fast&module_name=root");
    let archive = file(Output::Bundle(REPORTS), &unit, options);
    assert!(archive == file(Output::Bundle(REPORTS), &unit, options));
    let files = unzip(archive);
    for (name, output) in
        [("v", Output::Verilog), ("vhd", Output::Vhdl), ("h", Output::C), ("py", Output::Python)]
    {
        assert!(files[&format!("rsqrt.{name}")] == file(output, &unit, options), "{name}");
    }
    assert_eq!(
        [text(&files["design.json"]), text(&files["accuracy.json"])],
        [REPORTS.design_json, REPORTS.accuracy_json]
    );
    for &format in Format::ALL {
        assert_eq!(files[format.file_name()], rom_file(&unit, format, ByteOrder::Little).unwrap());
    }
    for bank in Bank::ALL {
        assert_eq!(files[bank.file_name()], bank_file(&unit, bank));
    }
}

#[test]
fn the_vectors_have_special_values_trim_edges_and_the_worst_input() {
    let files = unzip(file(Output::Bundle(REPORTS), &unit("preset=mlt-b"), ""));
    let run = 0x3F80_0000 + (314 << 13);
    let lines = [
        "80000000 FF800000",
        "7F800000 00000000",
        "BF800000 7FC00000",
        "00000002 64800000",
        "40490FDB 3F106EBA",
    ];
    for start in
        lines.map(String::from).into_iter().chain([run - 1, run].map(|input| format!("{input:08X} ")))
    {
        assert!(text(&files["vectors.mem"]).lines().any(|line| line.starts_with(&start)), "{start}");
    }
}

#[test]
fn a_bundle_leaves_out_a_format_that_cannot_hold_the_rom() {
    let unit = unit("address_bits=17&word_bits=2&iterations=0");
    assert!(rom_file(&unit, Format::LatticeMem, ByteOrder::Little).is_err());
    let files = unzip(file(Output::Bundle(REPORTS), &unit, ""));
    assert!(files.contains_key("rom.mem") && !files.contains_key("rom.lattice.mem"));
}

#[test]
fn writing_stops_with_the_error_of_its_destination_wherever_that_falls() {
    let (unit, options) =
        (unit("address_bits=15&interpolation_factor=2&word_bits=60&iterations=1"), RtlOptions::default());
    let rom = Output::Rom(Format::Mif, ByteOrder::Little);
    for output in [
        rom,
        Output::Bank(Bank::Odd),
        Output::Verilog,
        Output::Vhdl,
        Output::C,
        Output::Python,
        Output::Bundle(REPORTS),
    ] {
        let mut whole = Cursor::new(Vec::new());
        output.write_to(&mut whole, &unit, &options).unwrap();
        let length = whole.get_ref().len();
        for room in [0, length / 3, length - 1] {
            let mut space = vec![0; room];
            let error = output.write_to(&mut Cursor::new(&mut space[..]), &unit, &options).unwrap_err();
            assert_eq!(error.kind(), std::io::ErrorKind::WriteZero, "{output:?} in {room} bytes");
        }
    }
}
