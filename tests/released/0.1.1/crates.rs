//! A program that uses what the crates of 0.1.1 added. It must go on compiling unedited.
#![allow(deprecated)]

use std::error::Error;
use std::io::Cursor;
use std::sync::Arc;

use rom_image::{ByteOrder, Format, Image, ReadOptions, Reader, WriteOptions};
use rsqrt_core::{
    Axis, Cancel, Design, Diagnosis, FormatError, Goal, Grid, Hardware, Inputs, Minimize, Node, NumberFormat,
    OnZero, Operation, Parameter, Preset, RangeError, Requirement, Search, SearchState, Subnormals, Unit,
    UnusableWords, Value, ValueError, ValueRange,
};
use rsqrt_hdl::{
    Bank, Dsp, Interface, Output, Part, PartKind, Pipeline, Reports, RomStyle, RtlCost, RtlOptions,
};

type Outcome = Result<(), Box<dyn Error>>;

const FIXED: &str = "format=u8.8&output_format=u3.9&address_bits=5&word_bits=9&iterations=1";

#[test]
fn number_formats_and_ranges_are_read() -> Outcome {
    const FLOATS: [NumberFormat; 4] =
        [NumberFormat::F16, NumberFormat::BF16, NumberFormat::F32, NumberFormat::F64];
    const SIZES: (u32, usize, Option<u32>, i32) =
        (FLOATS[0].width(), FLOATS[0].packed_bytes(), FLOATS[0].exponent_bits(), FLOATS[0].fraction_bits());
    const KIND: (bool, bool, u32, u64) =
        (FLOATS[0].is_float(), FLOATS[0].is_signed(), FLOATS[0].magnitude_bits(), FLOATS[0].largest());
    assert_eq!((SIZES, KIND), ((16, 2, Some(5), 10), (true, true, 15, 0x7BFF)));
    assert_eq!(FLOATS.map(NumberFormat::name), ["f16", "bf16", "f32", "f64"]);

    let format: NumberFormat = "s4.10".parse()?;
    assert_eq!((format.parse("-0.5")?, format.parse_bits("3e00")?), (0x3E00, 0x3E00));
    assert_eq!((format.to_f64(0x3E00), format.to_string()), (-0.5, "s4.10".into()));
    assert!(format.holds(0xFE00) && !format.holds(0x4000));
    let long = "1".repeat(NumberFormat::MAX_LITERAL_LENGTH + 1);
    let errors = ["two", "0x4000", "8", &long].map(|text| format.parse(text).unwrap_err());
    use ValueError::*;
    assert_eq!(errors, [NotANumber, TooWide(format), OutOfRange(format), TooLong]);
    assert_eq!(format.parse_bits("-1"), Err(NotABitPattern));
    let error: FormatError = "half".parse::<NumberFormat>().unwrap_err();
    assert!(error.to_string().contains(NumberFormat::SYNTAX));

    let long = "1".repeat(ValueRange::MAX_LENGTH + 1);
    let errors = ["1..2", "[2,1)", &long].map(|text| text.parse::<ValueRange>().unwrap_err());
    assert_eq!(errors, [RangeError::Malformed, RangeError::Backwards, RangeError::TooLong]);
    Ok(())
}

#[test]
fn a_design_has_two_formats() -> Outcome {
    let design: Design = FIXED.parse()?;
    assert_eq!([design.input_format(), design.output_format()], ["u8.8".parse()?, "u3.9".parse()?]);
    assert_eq!((design.core_bits(), design.exponents(), design.rounded_bits(19)), (13, -8..=7, 12));
    assert!(design.normalize() && !design.rounds_in_core());
    assert!(design.saturates_below().is_some_and(|limit| (0.0156..0.0157).contains(&limit)));
    assert_eq!((design.on_zero(), OnZero::Zero.name()), (OnZero::Max, "zero"));
    assert_eq!(design.value(Parameter::OutputFormat), Some(Value::Name("u3.9")));
    assert_eq!(design.value(Parameter::Subnormals), None);

    let design: Design = Preset::find("f32-min-rom")?.design();
    assert_eq!((design.subnormals(), Subnormals::Flush.name()), (Subnormals::Keep, "flush"));
    let parabola: Design =
        "address_bits=20&interpolation_factor=16384&interpolation=quadratic&word_bits=26&iterations=0"
            .parse()?;
    assert_eq!(parabola.coefficient_points(), (26, 26));

    use Parameter as P;
    let added = [P::OutputFormat, P::Normalize, P::Subnormals, P::OnZero, P::CoreBits];
    assert!(added.iter().all(|parameter| parameter.is_about_formats()));
    assert_eq!(added.map(P::is_format), [true, false, false, false, false]);
    assert_eq!(added.map(P::applies_to_direct_tables), [true, true, true, true, false]);
    Ok(())
}

#[test]
fn a_unit_is_measured_over_a_range() -> Outcome {
    let (unit, cancel) = (Unit::new(FIXED.parse()?), Cancel::default());
    let mut results = [0; 2];
    unit.evaluate_into(&0x0400u16.to_le_bytes(), &mut results);
    assert_eq!((u16::from_le_bytes(results), unit.trace(0x0400).unwrap().exponent), (0x0100, 2));

    let range: ValueRange = "(0,4]".parse()?;
    let inputs = Inputs::default().within(range);
    assert!(inputs.can_try_all(unit.design()) && !inputs.is_empty_for(unit.design()));
    cancel.set_paused(false);
    let found = unit.measure(&inputs, &cancel)?;
    assert_eq!((found.inputs, found.saturated, found.bound_bits), (1024, 4, None::<f64>));
    assert!(found.accurate_bits.is_none_or(|bits: f64| bits > 8.0));
    let requirements =
        [Requirement::Faithful, Requirement::Correct, Requirement::MaxUlp(9.0), Requirement::Bits(8)];
    let expected = [found.not_faithful == 0, found.not_correctly_rounded == 0, true, true];
    assert_eq!(requirements.map(|requirement| found.meets(requirement)), expected);
    assert!(unit.error_profile_within(range, &cancel)?.iter().all(|bin| bin.from <= 4.0));

    let circuit: Vec<Node> = unit.circuit();
    let Node { operation, bits, signed, name, note, .. } = &circuit[0];
    assert!(matches!(operation, Operation::Input(_)) && !signed && !bits.is_empty());
    assert!(name.is_ascii() && note.is_ascii());
    use Operation::*;
    let operations = [
        Input(1u32),
        Constant(1i128),
        Word(0usize, false, 0u32..1),
        Add(0, 1),
        Subtract(0, 1),
        Multiply(0, 1),
        Shift(0, -1i32),
        Low(0, 1u32),
        Clamp(0, Some(0i128), None),
        IsNegative(0),
        Choose(0, 1, 2),
    ];
    assert!(operations.contains(&Multiply(0, 1)));
    assert!(circuit.iter().any(|node| matches!(node.operation, Multiply(..))));
    Ok(())
}

#[test]
fn words_are_identified() -> Outcome {
    let unit = Unit::new("address_bits=6&word_bits=14&iterations=0".parse()?);
    let mut words = unit.rom().full_words().to_vec();
    words[9] ^= 0x400;
    let Diagnosis { design, mismatch_count, mismatches, .. } = Diagnosis::identify(&words, 14).unwrap();
    assert_eq!((Unit::new(design).rom(), mismatch_count, mismatches[0].address), (unit.rom(), 1usize, 9));

    let direct = Unit::new("format=u2.0&output_format=s2.2&normalize=false".parse()?);
    let error = direct.check(&[8, 4, 3, 2], 4).unit.unwrap_err();
    assert!(matches!(error, UnusableWords::Negative { address: 0, word: 8, .. }));
    Ok(())
}

/// A user's own costs. A later version may add to the trait only what has a default.
#[derive(Debug)]
struct RomOnly;

impl Hardware for RomOnly {
    fn area(&self, unit: &Unit) -> u32 {
        unit.cost().rom_bits as u32
    }

    fn blocks_and_latency(&self, _: &Unit) -> (u32, u32) {
        (0, 1)
    }
}

#[test]
fn a_search_has_a_goal_and_a_range() -> Outcome {
    let objectives = [Minimize::StorageBits, Minimize::MultiplierBits, Minimize::Area, Minimize::DspBlocks];
    assert_eq!(Minimize::default(), objectives[0]);
    let mut goal = Goal::new(Requirement::Faithful);
    (goal.minimize, goal.best_only) = (Minimize::Area, true);
    (goal.max_dsp_blocks, goal.max_latency) = (Some(2u32), Some(20u32));
    let range: ValueRange = "[1,4)".parse()?;
    for hardware in [Arc::new(RomOnly) as Arc<dyn Hardware>, Arc::new(RtlOptions::default())] {
        let space = Grid::new([("format", Axis::List(vec!["u3.3".to_owned()]))])?;
        let search = Search::for_goal(space, goal, Some(hardware))?.within(range).unwrap();
        assert!(!search.deepest_designs().is_empty());
        let mut state = SearchState::default();
        while state.steps_done() < search.steps() {
            search.advance(&mut state, &Cancel::default())?;
        }
        assert!(search.share_done(&state).is_some_and(|share: f64| share > 0.5));
        let [best]: [Design; 1] = search.front(&state).try_into().unwrap();
        let found = Unit::new(best).measure(&Inputs::default().within(range), &Cancel::default())?;
        assert!(found.meets(goal.requirement));
    }
    Ok(())
}

#[test]
fn a_reader_has_more_options_and_formats() -> Outcome {
    let read_only = [Format::Source, Format::Mti, Format::Logisim, Format::Shx];
    assert!(read_only.iter().all(|format| Format::READ_ONLY.contains(format)));
    let mut reader = Reader::default();
    (reader.from, reader.width, reader.byte_order) = (Some(Format::Mem), Some(8u32), ByteOrder::Little);
    (reader.width_hint, reader.depth_hint) = (Some(8u32), Some(3usize));
    (reader.fill, reader.offset, reader.name) = (Some(0xAAu128), 16u64, None::<&str>);
    let (copy, file) = (reader, b"@10 F1\n@12 BB\n");
    let image: Image = copy.read(file)?.image;
    assert_eq!(image.words(), [0xF1, 0xAA, 0xBB]);
    assert!(reader.read_within(file, &|_: usize| false).is_err());
    assert!(rom_image::read_within(b"F1\n", &ReadOptions::default(), &|_| true).is_ok());
    assert_eq!(Reader::default().read(file).unwrap_err().option(), Some("offset"));

    let mut written = Vec::new();
    rom_image::write_to(&mut written, &image, Format::Mem, &WriteOptions::default())?;
    assert_eq!(written, b"F1\nAA\nBB\n");
    assert!(Format::LatticeMem.check_depth(1 << 17).is_err());
    Ok(())
}

#[test]
fn rtl_has_options_costs_and_an_outline() -> Outcome {
    let unit = Unit::new(FIXED.parse()?);
    let options = RtlOptions::from_pairs([("interface", "axis"), ("tag_bits", "3"), ("latency", "6")])?;
    assert_eq!(options.to_string().parse::<RtlOptions>()?, options);
    let choices = (options.pipeline(), options.rom(), options.interface(), options.dsp());
    assert_eq!(choices, (Pipeline::Full, RomStyle::Inline, Interface::Axis, Dsp::Any18x18));
    assert_eq!((options.tag_bits(), options.flags(), options.latency()), (3u32, false, Some(6u32)));
    assert_eq!((options.module_name().as_str(), RtlOptions::MAX_TAG_BITS), ("rsqrt", 1024));
    assert!(format!("latency={}", RtlOptions::MAX_LATENCY).parse::<RtlOptions>().is_ok());
    let interfaces = [Interface::Valid, Interface::Enable, Interface::Ready, Interface::Axis];
    assert_eq!(interfaces.map(Interface::name), Interface::NAMES[..4]);
    let blocks = [Dsp::Any18x18, Dsp::Any27x27, Dsp::Any16x16, Dsp::Signed25x18, Dsp::Signed27x18];
    assert_eq!(blocks.map(Dsp::name), Dsp::NAMES[..5]);
    assert_eq!(
        [Pipeline::Fast.name(), Pipeline::Shared.name(), RomStyle::Case.name()],
        ["fast", "shared", "case"]
    );

    let RtlCost { latency, interval, dsp_blocks, area, .. } = RtlCost::new(&unit, &options);
    assert!((latency, interval) == (6u32, 1u32) && dsp_blocks > 0u32 && area > 0u32);
    let parts: Vec<Part> = rsqrt_hdl::outline(&unit, &options);
    let Part { kind, stages, sources, .. } = &parts[parts.len() - 1];
    assert!(parts[0].kind == PartKind::Input && *kind == PartKind::Output);
    assert!(stages.is_empty() && !sources.is_empty());
    assert!(
        parts.iter().any(|part| matches!(part.kind, PartKind::Rom { banks: 1, depth: 32, width: 9, .. }))
    );
    let is_product = |part: &Part| match &part.kind {
        PartKind::Multiplier { name, widths: [a, b], dsp_blocks, .. } => {
            !name.is_empty() && a * b >= *dsp_blocks
        }
        _ => false,
    };
    assert!(parts.iter().any(is_product));

    let reports = Reports { design_json: "{}", accuracy_json: "{}", worst_input: 1 };
    let outputs = [
        Output::Rom(Format::Bin, ByteOrder::Big),
        Output::Bank(Bank::Even),
        Output::Verilog,
        Output::Vhdl,
        Output::C,
        Output::Python,
        Output::Bundle(reports),
    ];
    for output in outputs {
        let mut file = Cursor::new(Vec::new());
        output.write_to(&mut file, &unit, &options)?;
        assert!(!file.get_ref().is_empty());
        assert_eq!(output.to_bytes(&unit, &options)?, file.into_inner());
    }
    Ok(())
}
