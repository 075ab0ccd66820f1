//! A program written against the crates of 0.1.0. It must go on compiling unedited: each closed
//! enum is matched whole, and each closed struct is built or taken apart with every field.
#![allow(deprecated)]

use std::error::Error;

use rom_image::{
    ByteOrder, Image, ImageError, ReadError, ReadOptions, Reading, TextError, Warning, WriteError,
    WriteOptions,
};
use rsqrt_core::{
    Accuracy, Axis, BadCheckpoint, Cancel, Cancelled, Cause, Check, Convergence, ConvergenceTest, Cost,
    Design, DesignError, DesignErrorKind, Diagnosis, Domain, Format, Grid, InputRange, Inputs, Interpolation,
    IterationError, LiteralError, Mismatch, Multiplier, Objective, OddExponent, Parameter, Preset,
    ProfileBin, Rom, Rounding, Sampling, Search, SearchState, Table, Target, Trace, TrimRun, Unit,
    UnusableWords, Value, WordRounding,
};
use rsqrt_hdl::{Bank, ModuleName, OptionError, Options, Pipeline, Reports, RomStyle};

type Outcome = Result<(), Box<dyn Error>>;

const SMALL: &str = "format=bf16&address_bits=2&word_bits=8&iterations=1";

/// Matches `$value` with no wildcard, and gives the position of its arm.
macro_rules! arm {
    ($value:expr, $($pattern:pat),+) => {{
        let value = $value;
        match value { $($pattern => {})+ }
        [$(matches!(value, $pattern)),+].iter().position(|&taken| taken).unwrap()
    }};
}

#[test]
fn a_design_has_its_choices_and_widths() -> Outcome {
    let design: Design = "preset=mlt-b".parse()?;
    let choices = [
        arm!(design.format(), Format::F16, Format::Bf16, Format::F32, Format::F64),
        arm!(design.table(), Table::Main, Table::Auxiliary),
        arm!(design.sampling(), Sampling::Left, Sampling::Midpoint, Sampling::Tuned),
        arm!(design.word_rounding(), WordRounding::Truncate, WordRounding::Nearest),
        arm!(design.interpolation(), Interpolation::Linear, Interpolation::Hold, Interpolation::Quadratic),
        arm!(design.odd_exponent(), OddExponent::Scale, OddExponent::Table, OddExponent::TableFirst),
        arm!(design.rounding(), Rounding::Truncate, Rounding::Nearest, Rounding::Correct),
    ];
    assert_eq!(choices, [2, 0, 0, 0, 0, 0, 1]);
    let names = [design.table().name(), design.sampling().name(), design.word_rounding().name()];
    assert_eq!(names, ["main", "left", "truncate"]);
    let names = [design.interpolation().name(), design.odd_exponent().name(), design.rounding().name()];
    assert_eq!(names, ["linear", "scale", "nearest"]);

    let design: Design = SMALL.parse()?;
    let given: [u32; 4] =
        [design.address_bits(), design.word_bits(), design.trim_bits(), design.iterations()];
    assert_eq!((given, design.seed_bits(), design.guard_bits()), ([2, 8, 0, 1], 8, 4));
    assert_eq!([design.slope_bits(), design.curve_bits(), design.curve_operand_bits()], [0; 3]);
    assert_eq!([design.offset_bits(), design.index_bits(), design.working_bits()], [0, 2, 12]);
    assert_eq!([design.value_bits(), design.full_word_bits(), design.rom_width()], [8; 3]);
    assert_eq!((design.interpolation_factor(), design.rom_depth()), (1u64, 4usize));
    assert!(!design.integer_bit() && !design.reads_two_words());
    assert_eq!(design.to_string().parse::<Design>()?, design);
    Ok(())
}

#[test]
fn parameters_presets_and_grids_describe_designs() -> Outcome {
    use Parameter::*;
    let parameters = [
        Format,
        Table,
        AddressBits,
        WordBits,
        IntegerBit,
        Sampling,
        WordRounding,
        InterpolationFactor,
        Interpolation,
        SlopeBits,
        CurveBits,
        CurveOperandBits,
        TrimBits,
        OddExponent,
        SeedBits,
        Iterations,
        GuardBits,
        Rounding,
    ];
    assert!(parameters.iter().all(|known| Parameter::ALL.contains(known) && !known.description().is_empty()));
    let guard = Parameter::from_name("guard_bits")?;
    assert_eq!((guard.name(), guard.is_required(), guard.is_quadratic_only()), ("guard_bits", false, false));
    let domain = |of: Parameter| {
        arm!(of.domain(), Domain::Choice(_), Domain::Integer(_, _), Domain::PowerOfTwo(_), Domain::Flag)
    };
    assert_eq!([Format, GuardBits, InterpolationFactor, IntegerBit].map(domain), [0, 1, 2, 3]);
    assert_eq!(guard.default_value(), Some(Value::Integer(4)));

    let preset: &Preset = Preset::ALL.iter().find(|preset| preset.name() == "mlt-b").unwrap();
    assert!(!preset.purpose().is_empty());
    let (parameter, value) = preset.design().values().next().unwrap();
    assert_eq!((parameter, value.to_string().as_str()), (Format, "f32"));
    assert_eq!(arm!(value, Value::Name(_), Value::Integer(_), Value::Flag(_)), 0);

    let axis = Axis::Range(1, 3);
    assert_eq!(arm!(&axis, Axis::List(_), Axis::Range(_, _)), 1);
    let grid = Grid::new([("preset", Axis::List(vec!["mlt-b".to_owned()])), ("iterations", axis)])?;
    assert_eq!(grid.combinations(), 3);
    assert_eq!(grid.design(2)?, Design::from_pairs([("preset", "mlt-b"), ("iterations", "3")])?);

    let error: DesignError = "adress_bits=4".parse::<Design>().unwrap_err();
    assert_eq!((error.kind(), error.parameter()), (DesignErrorKind::Unknown, "adress_bits"));
    assert_eq!(rsqrt_core::nearest_name("adress", ["word", "address"]), Some("address"));
    Ok(())
}

#[test]
fn a_unit_evaluates_and_has_a_rom_and_a_cost() -> Outcome {
    const WIDTHS: [u32; 3] = [Format::F32.width(), Format::F32.exponent_bits(), Format::F32.fraction_bits()];
    assert_eq!((WIDTHS, Format::F32.name(), Format::MAX_LITERAL_LENGTH), ([32, 8, 23], "f32", 1200));
    assert_eq!(Format::F16.parse_bits("10000"), Err(LiteralError::TooWide(Format::F16)));

    let unit = Unit::new("preset=f32-correct".parse()?);
    let (format, four) = (unit.design().format(), Format::F32.parse("4")?);
    assert_eq!((format.to_f64(unit.evaluate(four)), unit.ulp_error(four)), (0.5, Some(0.0)));
    let mut packed = 4f32.to_le_bytes();
    unit.evaluate_packed(&mut packed);
    assert_eq!(packed, 0.5f32.to_le_bytes());
    let Trace { fraction, odd, address, rom_address, words, seed, iterates, significand, .. } =
        unit.trace(four).unwrap();
    assert_eq!((fraction, odd, address, rom_address), (0, false, 0, 0));
    assert_eq!((significand, unit.significand(fraction, odd)), (1 << 24, 1 << 24));
    assert!(seed > 0u64 && iterates.len() == unit.design().iterations() as usize);
    assert_eq!(words[0], unit.rom().full_words()[0]);

    let unit = Unit::new(format!("{SMALL}&trim_bits=1").parse()?);
    let rom: &Rom = unit.rom();
    assert_eq!((rom.depth(), rom.width(), rom.stored_words().len()), (4, 7, 4));
    assert_eq!((rom.trim_runs(), rom.end_words()), (&[TrimRun { from: 0, bits: 1 }][..], &[][..]));
    let Cost { rom_bits, storage_bits, multipliers, multiplier_bits, .. } = unit.cost();
    let size =
        |Multiplier { widths: [a, b], name, .. }: &Multiplier| u64::from(a * b) * u64::from(!name.is_empty());
    assert!(
        rom_bits == 28 && storage_bits >= rom_bits && multiplier_bits == multipliers.iter().map(size).sum()
    );
    Ok(())
}

#[test]
fn a_unit_is_measured_and_checked() -> Outcome {
    let (unit, cancel) = (Unit::new(SMALL.parse()?), Cancel::default());
    let found: Accuracy = unit.measure(&Inputs::all(InputRange::Both), &cancel)?;
    assert_eq!(found, unit.accuracy());
    assert_eq!(arm!(found.range, InputRange::Even, InputRange::Odd, InputRange::Both), 2);
    assert!(found.exhaustive && found.inputs == 256 && found.bound_ulp.is_none());
    assert!(
        found.mean_ulp < found.max_ulp && found.max_ulp <= unit.bound_ulp() && found.seed_accuracy_bits > 3.0
    );
    assert_eq!(unit.ulp_error(found.worst_input), Some(found.max_ulp));
    assert!(found.not_faithful <= found.not_correctly_rounded && found.monotonic);
    let target = Target::MaxUlp(found.max_ulp);
    assert!(found.proves(target) && arm!(target, Target::Faithful, Target::Correct, Target::MaxUlp(_)) == 2);

    let samples = Inputs::sampled(InputRange::Even, Inputs::DEFAULT_SAMPLES >> 10, Inputs::DEFAULT_SEED);
    assert!(ConvergenceTest::TOLERANCES_LOG2.contains(&-7) && ConvergenceTest::MAX_ITERATIONS.contains(&3));
    let Convergence { mean_iterations, diverged_fraction, histogram, errors, .. } =
        unit.convergence(&samples, ConvergenceTest::new(-7, 3).unwrap(), &cancel)?;
    let IterationError { mean, max, .. } = errors[0];
    assert!(mean_iterations >= Some(1.0) && diverged_fraction == 0.0 && histogram.len() == 3 && mean < max);
    let ProfileBin { from, to, seed, result, .. } = unit.error_profile(&cancel)?[0];
    assert!(from == 1.0 && to > from && seed.0 <= seed.1 && result.0 <= result.1);
    cancel.cancel();
    assert_eq!((cancel.check(), unit.measure(&samples, &cancel)), (Err(Cancelled), Err(Cancelled)));

    let left = Unit::new(format!("{SMALL}&sampling=left").parse()?);
    let check: Check = unit.check(left.rom().full_words(), 8);
    assert!(!check.matches() && check.mismatch_count == 4 && check.mismatches.len() <= Check::MAX_MISMATCHES);
    assert_eq!(check.mismatches[0], Mismatch { address: 0, expected: Some(0xF1), found: Some(0xFF) });
    let Diagnosis { causes, design, .. } = check.diagnosis.unwrap();
    let Cause { code, message, .. } = &causes[0];
    assert!(*code == "sampling" && message.contains("left") && design == *left.design());
    assert_eq!(unit.check(&[1], 8).unit.err(), Some(UnusableWords::Depth { expected: 4, found: 1 }));
    Ok(())
}

#[test]
fn a_search_runs_in_steps_from_a_checkpoint() -> Outcome {
    let one = |value: &str| Axis::List(vec![value.to_owned()]);
    let search =
        Search::new(Grid::new([("format", one("bf16")), ("iterations", one("0"))])?, Target::Faithful)?;
    let mut state = SearchState::default();
    while state.steps_done() < search.steps() {
        state = state.to_string().parse()?;
        search.advance(&mut state, &Cancel::default())?;
    }
    let objective = Objective::default();
    assert_eq!(arm!(objective, Objective::StorageBits, Objective::MultiplierBits), 0);
    assert!(Unit::new(state.front(objective)[0]).accuracy().proves(Target::Faithful));
    assert!(state.nearest().is_none() && !search.tries_every_design());
    let error: BadCheckpoint = "nonsense".parse::<SearchState>().unwrap_err();
    assert!(error.to_string().contains("line 1"));
    Ok(())
}

#[test]
fn rom_images_are_written_and_read() -> Outcome {
    use rom_image::Format::{self, *};
    let formats = [Bin, Hex, Ihex, Mif, Mem, Memb, Coe, LatticeMem, Mi, Dec];
    assert!(formats.iter().all(|format| Format::ALL.contains(format) && !format.description().is_empty()));
    assert_eq!((Format::from_name(Mif.file_name()), Mif.name()), (Some(Mif), "mif"));
    assert_eq!(Bin.media_type(), "application/octet-stream");

    let (image, byte_order) = (Image::new(12, vec![0xABC, 0x123])?, ByteOrder::Big);
    assert_eq!((image.width(), image.depth(), image.words()), (12, 2, &[0xABC, 0x123][..]));
    assert_eq!(arm!(byte_order, ByteOrder::Little, ByteOrder::Big), 1);
    let written: Result<Vec<u8>, WriteError> =
        rom_image::write(&image, Bin, &WriteOptions { byte_order, comments: Vec::new() });
    assert_eq!(written, Ok(vec![0x0A, 0xBC, 0x01, 0x23]));
    let options =
        ReadOptions { from: Some(Bin), width: Some(12), width_hint: None, depth_hint: None, byte_order };
    assert_eq!(rom_image::read(&written?, &options)?, Reading { image, format: Bin, warnings: Vec::new() });
    let Warning { line, message } = rom_image::read(b"ABC\n", &ReadOptions::default())?.warnings.remove(0);
    assert!(line.is_none() && message.contains("12 bits"));

    let error: ReadError = rom_image::read(b"", &options).unwrap_err();
    assert_eq!(error.line(), None);
    assert_eq!(Image::new(rom_image::MAX_WIDTH + 1, vec![0]), Err(ImageError::Width(129)));
    assert_eq!((rom_image::MAX_DEPTH, rom_image::decode_text(b"\0\0\0")), (1 << 22, Err(TextError::Binary)));
    Ok(())
}

#[test]
fn rtl_and_its_files_are_made() -> Outcome {
    let unit = Unit::new("preset=mlt-b".parse()?);
    let module_name: ModuleName = "inv_root".parse()?;
    assert!(module_name.as_str().len() < ModuleName::MAX_LENGTH);
    let options = Options { module_name, pipeline: Pipeline::Full, rom: RomStyle::Inline };
    let (verilog, vhdl): (String, String) =
        (rsqrt_hdl::verilog(&unit, &options), rsqrt_hdl::vhdl(&unit, &options));
    assert!(verilog.contains("module inv_root ") && vhdl.contains("entity inv_root is"));
    assert_eq!(rsqrt_hdl::latency(&unit, &options), 18u32);
    assert_eq!(rsqrt_hdl::latency(&unit, &Options { pipeline: Pipeline::None, ..Options::default() }), 0);
    assert_eq!((RomStyle::File.name(), RomStyle::NAMES[0], Pipeline::NAMES[0]), ("file", "inline", "full"));
    let error: OptionError = "sideways".parse::<Pipeline>().unwrap_err();
    assert_eq!(error.option(), "pipeline");

    let [even, odd]: [Bank; 2] = Bank::ALL;
    assert_eq!((arm!(odd, Bank::Even, Bank::Odd), even.file_name()), (1, "rom.even.mem"));
    let whole: Vec<u8> = rsqrt_hdl::rom_file(&unit, rom_image::Format::Mem, ByteOrder::Little)?;
    assert_eq!(2 * rsqrt_hdl::bank_file(&unit, even).len(), whole.len());
    let reports = Reports { design_json: "{}", accuracy_json: "{}", worst_input: 0 };
    let bundle: Vec<u8> = rsqrt_hdl::bundle(&unit, &options, &reports);
    assert!(bundle.starts_with(b"PK"));
    Ok(())
}
