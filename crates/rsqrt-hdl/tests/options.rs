//! Parsing the options, and the names that a module may have.

use std::collections::BTreeSet;

use rsqrt_core::Unit;
use rsqrt_hdl::{Dsp, Interface, ModuleName, Output, Pipeline, RomStyle, RtlOptions};

fn refusal(name: &str) -> String {
    name.parse::<ModuleName>().expect_err(name).to_string()
}

#[test]
fn the_default_is_a_pipelined_rsqrt_that_holds_its_words() {
    let query = "module_name=rsqrt&pipeline=full&rom=inline&interface=valid&tag_bits=0&flags=false&dsp=18x18";
    assert_eq!(RtlOptions::default().to_string(), query);
    assert_eq!("".parse(), Ok(RtlOptions::default()));
}

#[test]
fn options_read_back_from_their_own_text() {
    let options: RtlOptions =
        "latency=9&dsp=27X18&flags=1&tag_bits=3&interface=axis&rom=case".parse().unwrap();
    assert_eq!((options.latency(), options.dsp(), options.flags()), (Some(9), Dsp::Signed27x18, true));
    assert_eq!(
        (options.tag_bits(), options.interface(), options.rom()),
        (3, Interface::Axis, RomStyle::Case)
    );
    assert_eq!(options.to_string().parse(), Ok(options));
    let query =
        "device=UltraScale&rom_style=block&interface=axis&reset=async_n&tuser_flags=1&timescale=10 ns/1ps";
    let options: RtlOptions = query.parse().unwrap();
    assert_eq!((options.dsp(), options.flags()), (Dsp::Signed27x18, true));
    assert_eq!(options.to_string().parse::<RtlOptions>().unwrap().to_string(), options.to_string());
}

#[test]
fn an_option_that_cannot_apply_is_refused_with_the_reason() {
    for (query, option, reason) in [
        ("pipeline=shared&interface=valid", "interface", "needs ready or axis"),
        ("pipeline=shared&interface=enable", "interface", "needs ready or axis"),
        ("pipeline=shared&latency=40", "latency", "follows from the products"),
        ("pipeline=none&latency=1", "latency", "no registers"),
        ("pipeline=none&interface=enable", "interface", "no register for ce"),
        ("pipeline=none&interface=axis", "interface", "a register between each input and output"),
        ("flags=true&module_name=Invalid", "module_name", "one of the module's ports"),
        ("latency=0", "latency", "from 1 to 256"),
        ("tag_bits=1025", "tag_bits", "from 0 to 1024"),
        ("flags=yes", "flags", "true or false"),
        ("dsp=18x18&dsp=18x18", "dsp", "only once"),
        (
            "stages=3",
            "option",
            "range, device, rom_style, reset, tuser_flags, timescale, inexact, steps_per_clock or normalizer",
        ),
        ("device=xilinx7&dsp=18x18", "dsp", "device=xilinx7 has dsp=25x18"),
        ("device=asic&rom_style=block", "rom_style", "no block RAM"),
        ("pipeline=none&rom_style=block", "rom_style", "needs a clock"),
        ("latency=1&rom_style=block", "rom_style", "none to spare"),
        ("interface=axis&reset=async", "reset", "sync_n or async_n"),
        ("tuser_flags=true", "tuser_flags", "only interface=axis"),
        ("reset=async_n&module_name=rst_n", "module_name", ""),
        ("timescale=1ps/1ns", "timescale", "such as 1ns/1ps"),
        ("timescale=1ns/1ps\nmodule", "timescale", "such as 1ns/1ps"),
    ] {
        let error = query.parse::<RtlOptions>().unwrap_err();
        assert!(error.option() == option && error.to_string().contains(reason), "{query}: {error}");
    }
    assert!("module_name=invalid".parse::<RtlOptions>().is_ok(), "it has no such port");
}

#[test]
fn every_listed_value_parses_in_any_letter_case() {
    assert_eq!(Pipeline::NAMES, ["full", "none", "fast", "shared"]);
    assert_eq!(RomStyle::NAMES, ["inline", "file", "case"]);
    assert_eq!(["full", " None"].map(str::parse), [Ok(Pipeline::Full), Ok(Pipeline::None)]);
    assert_eq!(["INLINE", "file"].map(str::parse), [Ok(RomStyle::Inline), Ok(RomStyle::File)]);
}

#[test]
fn an_error_names_the_option_the_value_and_what_is_allowed() {
    let error = "half".parse::<Pipeline>().unwrap_err();
    assert_eq!(
        (error.option(), error.to_string().as_str()),
        ("pipeline", r#"pipeline is "half"; it must be full, none, fast or shared"#)
    );
    assert_eq!(
        "".parse::<RomStyle>().unwrap_err().to_string(),
        r#"rom is ""; it must be inline, file or case"#
    );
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

/// Those of the top module in both languages, after its own name.
fn within_the_top(unit: &Unit, options: &RtlOptions) -> BTreeSet<String> {
    let name = options.module_name();
    let [verilog, vhdl] = [Output::Verilog, Output::Vhdl]
        .map(|it| String::from_utf8(it.to_bytes(unit, options).unwrap()).unwrap());
    let module =
        verilog.split_once(&format!("\nmodule {name} ")).unwrap().1.split("endmodule").next().unwrap();
    let architecture = vhdl.split_once(&format!("architecture rtl of {name} is")).unwrap().1;
    &identifiers(module) | &identifiers(architecture)
}

const ON_A_DEVICE: &str = "device=xilinx7&rom_style=block&pipeline=fast&reset=async_n";

#[test]
fn whatever_a_module_is_called_nothing_in_it_has_the_same_name() {
    let designs = [
        "preset=alt-2k&address_bits=6&rounding=correct&odd_exponent=table_first",
        "format=u2.8&address_bits=4&word_bits=8&trim_bits=4&iterations=1",
        "format=u6&output_format=u1.7&normalize=false&trim_bits=3",
        "format=e3m2&output_format=f16&method=direct",
    ];
    let mut tried = BTreeSet::new();
    for unit in designs.map(|design| Unit::new(design.parse().unwrap())) {
        for query in
            ["rom=file", "interface=axis&pipeline=fast&tag_bits=1", "pipeline=shared&flags=true", ON_A_DEVICE]
        {
            for name in within_the_top(&unit, &query.parse().unwrap()) {
                let Ok(options) = format!("{query}&module_name={}", name.to_uppercase()).parse() else {
                    continue;
                };
                // One name stands for all that differ from it only in their numbers.
                if tried.insert(name.replace(|c: char| c.is_ascii_digit(), "")) {
                    assert!(!within_the_top(&unit, &options).contains(&name), "{name} with {query}");
                }
            }
        }
    }
    assert!(
        ["saturates", "advance", "partial", "word_top_words"].iter().all(|name| tried.contains(*name)),
        "{tried:?}"
    );
    assert!(refusal("u").contains("clash"), "its core would be u_core, which is a label");
}
