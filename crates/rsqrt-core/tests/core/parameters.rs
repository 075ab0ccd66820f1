//! Parsing designs and grids, and what a mistake is told.

use proptest::collection::vec;
use proptest::prelude::*;
use rsqrt_core::{Axis, Design, Grid, NumberFormat, Parameter, ParameterKind, Preset, Unit};

use crate::design;
use crate::designs::seeded;

#[test]
fn a_parameter_overrides_its_preset_wherever_it_stands() {
    let design = design("word_bits=25&preset=MLT-B&sampling=Midpoint");
    assert_eq!(
        design.to_string(),
        "format=f32&table=main&address_bits=11&word_bits=25&integer_bit=false&sampling=midpoint&word_rounding=truncate\
         &interpolation_factor=2&interpolation=linear&trim_bits=3&odd_exponent=scale&seed_bits=25&iterations=2&guard_bits=4&rounding=nearest"
    );
}

#[test]
fn a_presets_seed_and_operand_widths_give_way_to_an_override() {
    assert_eq!(
        [12, 18].map(|bits| design(&format!("preset=f32-faithful&word_bits={bits}")).seed_bits()),
        [15, 18]
    );
    assert_eq!(design("preset=f32-min-rom&interpolation_factor=128").curve_operand_bits(), 7);
}

#[test]
fn a_slip_gets_the_name_that_was_meant_and_a_stranger_gets_the_list() {
    let advice = |name: &str| format!("{name}=1").parse::<Design>().unwrap_err().to_string();
    for (slip, meant) in [
        ("iters", "iterations"),
        ("addr_bits", "address_bits"),
        ("Word-Bits", "word_bits"),
        ("factor", "interpolation_factor"),
        ("trim", "trim_bits"),
        ("round", "rounding"),
        ("perset", "preset"),
        ("fmt", "format"),
    ] {
        assert!(advice(slip).ends_with(&format!("did you mean {meant}?")), "{}", advice(slip));
    }
    for stranger in
        ["clock", "epsilon", "precision", "tolerance", "width", "depth", "frequency", "error", "n", "bits"]
    {
        assert!(advice(stranger).contains("allowed here: format, output_format,"), "{}", advice(stranger));
    }
}

#[test]
fn an_error_names_the_parameter_the_value_and_what_is_allowed() {
    for (query, message) in [
        ("adress_bits=3", "unknown parameter \"adress_bits\"; did you mean address_bits?"),
        ("preset=mlt-b&iterations=1&iterations=1", "iterations is given more than once; give it once"),
        (
            "address_bits=3&iterations=1",
            "word_bits is missing: give a whole number from 2 to 60, or start from a preset",
        ),
        ("table=none", "table is \"none\", but must be one of main, auxiliary"),
        ("guard_bits=-1", "guard_bits is \"-1\", but must be a whole number from 0 to 8"),
        (
            "interpolation_factor=3",
            "interpolation_factor is \"3\", but must be a power of two (1, 2, 4 and so on, up to 2^51)",
        ),
        (
            "preset=mlt-b&format=f16",
            "address_bits is 11, but must be 1 to 10 for format=f16 and table=main (the value comes from preset=mlt-b; override it too)",
        ),
        (
            "preset=mlt-64&interpolation_factor=64",
            "interpolation_factor is 64, but must be a power of two from 1 to 32 with address_bits=6",
        ),
        (
            "preset=mlt-b&address_bits=22",
            "address_bits is 22, but must be at most 21 with interpolation_factor=2: the limit is 2^20 stored words an octave",
        ),
        (
            "preset=mlt-b&table=auxiliary&sampling=left",
            "sampling is left, but must be midpoint or tuned with table=auxiliary",
        ),
        ("preset=mlt-64&trim_bits=6", "trim_bits is 6, but must be 0 to 5 for a word of 6 bits"),
        ("preset=mlt-b&seed_bits=22", "seed_bits is 22, but must be 23 to 60 with word_bits=23"),
        (
            "preset=mlt-b&slope_bits=9",
            "slope_bits is 9, but applies only to interpolation=quadratic, not linear",
        ),
        (
            "preset=mlt-b&interpolation=quadratic&interpolation_factor=2",
            "interpolation_factor is 2, but must be at least 4 with interpolation=quadratic",
        ),
    ] {
        assert_eq!(query.parse::<Design>().unwrap_err().to_string(), message);
    }
}

#[test]
fn method_and_normalize_say_the_same_and_a_query_keeps_its_released_text() {
    let formats = "format=u4.2&output_format=u2.6";
    for spelling in ["method=direct", "normalize=false", "method=Direct&normalize=false"] {
        let direct = design(&format!("{formats}&{spelling}"));
        let rest = "address_bits=6&sampling=midpoint&word_rounding=nearest&trim_bits=0";
        assert_eq!(direct.to_string(), format!("{formats}&normalize=false&{rest}"));
        assert_eq!(direct.get(Parameter::Method).unwrap().to_string(), "direct");
    }
    let newton = design("preset=mlt-b&method=newton");
    assert!(newton == design("preset=mlt-b") && !newton.to_string().contains("method"));
    assert_eq!(newton.get(Parameter::Method).unwrap().to_string(), "newton");

    for (query, message) in [
        (
            "method=direct&normalize=true",
            "normalize is true, but method=direct has normalize=false; leave one of them out",
        ),
        (
            "method=newton&normalize=false",
            "normalize is false, but method=newton has normalize=true; leave one of them out",
        ),
        ("method=cordic", "method is \"cordic\", but must be one of newton, direct, polynomial, recurrence"),
    ] {
        assert_eq!(format!("{formats}&{query}").parse::<Design>().unwrap_err().to_string(), message);
    }
}

#[test]
fn presets_have_distinct_names_and_designs() {
    for (at, preset) in Preset::ALL.iter().enumerate() {
        assert_eq!(design(&format!("preset={}", preset.name())), preset.design());
        assert!(Preset::ALL[..at].iter().all(|other| other.design() != preset.design()), "{}", preset.name());
    }
}

#[test]
fn a_grid_numbers_its_combinations_in_the_order_of_the_parameters() {
    let list = |values: &[&str]| Axis::List(values.iter().map(|&value| value.into()).collect());
    let axes = [
        ("interpolation_factor", Axis::Range(16, 64)),
        ("preset", list(&["mlt-64"])),
        ("address_bits", list(&["7", "6"])),
    ];
    let grid = Grid::new(axes).unwrap();
    let found = (0..grid.combinations())
        .map(|at| grid.design(at).ok().map(|d| (d.address_bits(), d.interpolation_factor())));
    assert_eq!(
        found.collect::<Vec<_>>(),
        [Some((7, 16)), Some((7, 32)), Some((7, 64)), Some((6, 16)), Some((6, 32)), None]
    );

    for axis in [Axis::Range(3, 2), Axis::Range(0, 9), list(&[]), list(&["1", "01"])] {
        assert_eq!(Grid::new([("iterations", axis)]).unwrap_err().parameter(), "iterations");
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_combination_is_a_working_design_or_a_named_error(changes in vec((0..Parameter::ALL.len(), any::<u8>()), 0..8)) {
        let mut query = String::from("preset=mlt-64");
        for (at, dice) in changes {
            let value = match Parameter::ALL[at].kind() {
                ParameterKind::Choice(names) => names[usize::from(dice) % names.len()].to_owned(),
                ParameterKind::PowerOfTwo(most) => (1u64 << (dice % (most + 1))).to_string(),
                ParameterKind::Integer(_, most) => (dice % (most + 2)).to_string(),
                ParameterKind::Flag => (dice % 2).to_string(),
                _ => NumberFormat::STANDARD_NAMES[usize::from(dice) % 4].to_owned(),
            };
            query += &format!("&{}={value}", Parameter::ALL[at].name());
        }
        match query.parse::<Design>() {
            Ok(design) if design.index_bits() > 8 || design.sampling() == rsqrt_core::Sampling::Tuned => {}
            Ok(design) => {
                let of_zero = if query.contains("function=sqrt") { "0" } else { "inf" };
                prop_assert_eq!(Unit::new(design).evaluate(0), design.output_format().parse(of_zero).unwrap());
            }
            Err(error) => prop_assert!(error.to_string().starts_with(error.parameter())),
        }
    }
}
