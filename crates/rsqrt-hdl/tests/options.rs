//! Parsing the options, and the names that a module may have.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};

use rsqrt_core::Unit;
use rsqrt_hdl::{ModuleName, Options, Pipeline, Reports, RomStyle};

fn refusal(name: &str) -> String {
    name.parse::<ModuleName>().expect_err(name).to_string()
}

#[test]
fn the_default_is_a_pipelined_rsqrt_that_holds_its_words() {
    let Options { module_name, pipeline, rom } = Options::default();
    assert_eq!([module_name.as_str(), pipeline.name(), rom.name()], ["rsqrt", "full", "inline"]);
    assert_eq!("rsqrt".parse(), Ok(module_name));
}

#[test]
fn every_listed_value_parses_in_any_letter_case() {
    assert_eq!((Pipeline::NAMES, RomStyle::NAMES), (&["full", "none"][..], &["inline", "file"][..]));
    assert_eq!(["full", " None"].map(str::parse), [Ok(Pipeline::Full), Ok(Pipeline::None)]);
    assert_eq!(["INLINE", "file"].map(str::parse), [Ok(RomStyle::Inline), Ok(RomStyle::File)]);
}

#[test]
fn an_error_names_the_option_the_value_and_what_is_allowed() {
    let error = "half".parse::<Pipeline>().unwrap_err();
    assert_eq!(
        (error.option(), error.to_string().as_str()),
        ("pipeline", r#"pipeline is "half"; it must be full or none"#)
    );
    assert_eq!("".parse::<RomStyle>().unwrap_err().to_string(), r#"rom is ""; it must be inline or file"#);
    assert!(refusal(&"é".repeat(10_000)).chars().count() < 250);
}

#[test]
fn ordinary_identifiers_name_a_module_as_they_are_written() {
    for name in ["InvSqrt", "rsqrt_f32", "rsqrt2", "q", "fp_rsqrt_unit", &"n".repeat(64)] {
        assert_eq!(name.parse::<ModuleName>().unwrap().to_string(), name);
    }
}

#[test]
fn a_name_that_some_language_would_not_lex_is_refused() {
    for name in
        ["", "2x", "_a", "a_", "a__b", "a$", "a b", "a-b", "a\n", "größe", "a;endmodule", &"n".repeat(65)]
    {
        assert!(refusal(name).contains("1 to 64 ASCII letters, digits and single underscores"), "{name:?}");
    }
}

#[test]
fn a_keyword_of_any_of_the_languages_is_refused_in_any_letter_case() {
    for name in ["module", "Wire", "always_ff", "tri0", "LOGIC", "entity", "Downto", "context", "vunit"] {
        assert!(refusal(name).contains("keyword"), "{name}");
    }
}

/// The identifiers of some HDL, leaving out comments, strings, numbers and system tasks.
fn identifiers(source: &str) -> BTreeSet<String> {
    let lines = source
        .lines()
        .map(|line| ["//", "--", "/*"].iter().fold(line, |code, start| code.split(start).next().unwrap()));
    let code = lines.flat_map(|line| line.split('"').step_by(2));
    let tokens =
        code.flat_map(|code| code.split(|c: char| !(c.is_ascii_alphanumeric() || "_'$`".contains(c))));
    let names = tokens.filter(|token| token.starts_with(|c: char| c.is_ascii_alphabetic()));
    names.map(|name| name.split('\'').next().unwrap().to_owned()).collect()
}

#[test]
fn no_identifier_in_the_generated_files_can_name_the_module() {
    let designs = [
        "preset=alt-2k&address_bits=6&rounding=correct&odd_exponent=table_first",
        "format=f64&address_bits=16&interpolation_factor=2&word_bits=8&trim_bits=7&iterations=2",
        "format=f16&address_bits=3&word_bits=2&iterations=1&interpolation=quadratic&interpolation_factor=4\
         &slope_bits=1&curve_bits=8&integer_bit=true",
        "address_bits=14&word_bits=4&iterations=0",
    ];
    let mut found = BTreeSet::new();
    for unit in designs.map(|design| Unit::new(design.parse().unwrap())) {
        for (pipeline, rom) in [(Pipeline::Full, RomStyle::Inline), (Pipeline::None, RomStyle::File)] {
            let options = Options { pipeline, rom, ..Options::default() };
            let reports = Reports { design_json: "", accuracy_json: "", worst_input: 0 };
            let mut zip =
                zip::ZipArchive::new(Cursor::new(rsqrt_hdl::bundle(&unit, &options, &reports))).unwrap();
            for file in ["rsqrt.v", "rsqrt.vhd", "rsqrt_tb.v", "rsqrt_tb.vhd"] {
                let mut source = String::new();
                zip.by_name(file).unwrap().read_to_string(&mut source).unwrap();
                found.extend(identifiers(&source));
            }
        }
    }
    assert!(["clk", "square2", "unsigned", "ROM_FILE"].iter().all(|name| found.contains(*name)));
    found.retain(|name| !name.starts_with("rsqrt") && name.to_uppercase().parse::<ModuleName>().is_ok());
    assert!(found.is_empty(), "src/words/taken.txt lacks {found:?}");
    assert!(refusal("u").contains("clash"), "its core would be u_core, which is a label");
}

#[test]
fn a_signal_gives_way_to_a_module_of_its_name() {
    let unit = Unit::new("format=u2.8&address_bits=4&word_bits=8&iterations=1".parse().unwrap());
    let named = |name: &str| {
        identifiers(&rsqrt_hdl::verilog(
            &unit,
            &Options { module_name: name.parse().unwrap(), ..Options::default() },
        ))
    };
    assert!(named("rsqrt").contains("saturates"));
    assert!(!named("Saturates").contains("saturates") && named("Saturates").contains("saturates_wire"));
}
