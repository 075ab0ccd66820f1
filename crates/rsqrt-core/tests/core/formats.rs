//! The names of formats, their values as text, ranges, and the rules of a pairing.

use num_bigint::BigInt;
use proptest::prelude::*;
use rsqrt_core::{Cancel, Design, Inputs, NumberFormat, Parameter, RangeError, ValueError, ValueRange};

use crate::designs::seeded;
use crate::{design, unit};

fn format(name: &str) -> NumberFormat {
    name.parse().unwrap()
}

const CORE: &str = "address_bits=2&word_bits=8&iterations=1";

#[test]
fn a_format_has_one_name_and_its_width() {
    for (spelling, name, width) in [
        ("e8m23", "f32", 32),
        ("E5M10", "f16", 16),
        ("tf32", "e8m10", 19),
        (" u32 ", "u32.0", 32),
        ("s4.10", "s4.10", 14),
        ("u-6.14", "u-6.14", 8),
        ("s128.-64", "s128.-64", 64),
        ("u-64.128", "u-64.128", 64),
    ] {
        let parsed = design(&format!("format={spelling}&output_format=f64&{CORE}")).input_format();
        assert_eq!((parsed, parsed.name(), parsed.width()), (format(spelling), name, width));
    }
}

#[test]
fn a_bad_format_or_pairing_is_told_what_would_work() {
    for (query, parameter, advice) in [
        ("format=q16.16", "format", "s16.16 if the 16 counts the sign, s17.16 if it does not, or u16.16"),
        ("format=Q15", "format", "s1.15 if it does not"),
        ("format=uq1.15", "format", "written u1.15"),
        ("format=u33.32", "format", "I+F from 2 to 64"),
        ("format=u-65.70", "format", "neither below -64"),
        ("format=e12m3", "format", "E from 2 to 11"),
        ("output_format=int8", "output_format", "uI.F such as u16.16"),
        ("iterations=1&output_format=f16", "output_format", "e8m10 would do"),
        ("method=newton&format=u32&output_format=f16", "output_format", "e6m10 would do"),
        ("preset=mlt-b&format=e3m8", "output_format", "e4m8 would do"),
        ("format=u-20.30&output_format=e3m8", "output_format", "every result overflows"),
        ("format=u8.8&subnormals=flush", "subnormals", "only to a float input"),
        ("on_zero=zero", "on_zero", "only to a fixed-point output"),
        ("format=u8.8&output_format=f32&normalize=false", "normalize", "needs method=direct"),
        ("format=f32&method=direct", "normalize", "at most 20 bits"),
        ("format=u8.8&normalize=false&iterations=0", "iterations", "leave it out"),
        ("format=u8.8&normalize=false&core_bits=8", "core_bits", "leave it out"),
        ("format=u16&address_bits=6&word_bits=8&iterations=1", "address_bits", "a finer output_format"),
        ("format=u16.16&normalize=false", "address_bits", "must be 1 to 20"),
        ("format=s4.4&normalize=false&address_bits=8", "address_bits", "must be 1 to 7"),
        ("format=u4.4&address_bits=9&word_bits=8&iterations=0", "address_bits", "1 to 8 for core_bits=8"),
    ] {
        let error = query.parse::<Design>().unwrap_err();
        assert!(error.parameter() == parameter && error.to_string().contains(advice), "{query}: {error}");
    }
    design(&format!("format=e3m8&subnormals=flush&{CORE}"));
}

#[test]
fn core_bits_follow_from_the_largest_result() {
    for (formats, bits) in [
        ("format=e7m16", 16),
        ("format=u16.16", 26),
        ("format=u8.8", 14),
        ("format=u8.7", 12),
        ("format=s4.10&output_format=u5.3", 9),
        ("format=f16&output_format=f32", 25),
        ("format=f32&output_format=s16.16", 32),
        ("format=f32&output_format=f64", 52),
        ("format=u16.-8&output_format=u4.0", 2),
    ] {
        assert_eq!(design(&format!("{formats}&{CORE}")).core_bits(), bits, "{formats}");
    }
}

#[test]
fn a_query_leaves_out_what_is_about_formats_at_its_default() {
    let spelt_out =
        design("preset=mlt-b&output_format=e8m23&core_bits=23&subnormals=keep&on_zero=max&normalize=true");
    assert_eq!(spelt_out, design("preset=mlt-b"));
    // The entries also have `function` and `method`.
    assert_eq!(spelt_out.entries().count(), 2 + spelt_out.to_string().split('&').count());

    let fixed = design(&format!("format=u16.16&core_bits=26&on_zero=zero&{CORE}"));
    assert!(fixed.to_string().starts_with("format=u16.16&on_zero=zero&table=main&"));
    assert!(
        fixed
            .entries()
            .any(|(parameter, value)| parameter == Parameter::CoreBits && value.to_string() == "26")
    );
    assert_eq!(
        design("preset=mlt-b&format=u12&output_format=u1.15&normalize=false").to_string(),
        "format=u12.0&output_format=u1.15&normalize=false&address_bits=11&sampling=left&word_rounding=truncate&trim_bits=3"
    );
}

#[test]
fn a_value_that_a_format_cannot_hold_is_refused_with_its_range() {
    for (name, text, expected) in [
        ("s4.10", "-8", Ok(0x2000)),
        ("s4.10", "7.9995", Ok(0x1FFF)),
        ("s4.10", "7.9996", Err("s4.10 holds only -8 to 7.9990234375")),
        ("s4.10", "-8.001", Err("s4.10 holds only -8 to 7.9990234375")),
        ("u8.0", "-0.4", Ok(0)),
        ("u8.0", "-1", Err("u8.0 holds only 0 to 255")),
        ("u8.0", "inf", Err("u8.0 holds only 0 to 255")),
        ("u8.0", "1e999", Err("u8.0 holds only 0 to 255")),
        ("u8.0", "0x100", Err("the bit pattern is wider than the 8 bits of u8.0")),
        ("u2.0", "0x3", Ok(3)),
        ("u64.0", "18446744073709551615", Ok(u64::MAX)),
        ("u64.0", "18446744073709551615.5", Err("u64.0 holds only 0 to just below 1.8446744073709552e19")),
        ("s64.0", "-9223372036854775808", Ok(1 << 63)),
        ("e4m3", "247", Ok(0x77)),
        ("e4m3", "248", Err("e4m3 holds only -240 to 240")),
        ("e4m3", "-inf", Ok(0xF8)),
        ("e11m4", "0x1p-1026", Ok(1)),
        ("e11m4", "1.4e-309", Ok(1)),
    ] {
        let found = format(name).parse(text).map_err(|error| error.to_string());
        assert_eq!(found, expected.map_err(String::from), "{text} in {name}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_decimal_is_rounded_once_to_fixed_point(width in 2i32..=64, point in -20i32..=60, signed: bool, dice: u64, quarters in 0u8..4, hair in -1i8..=1) {
        let format = format(&format!("{}{}.{point}", if signed { 's' } else { 'u' }, width - point));
        let below = i128::from(dice >> (64 - width)) - if signed { 1 << (width - 1) } else { 0 };
        // In units of 10^-100.
        let value = ((BigInt::from(4 * below + i128::from(quarters)) * BigInt::from(10).pow(100)) << 20u8 >> (point + 22)) + hair;
        let goes_up = (quarters, hair, below % 2 != 0) > (2, 0, false);
        let nearest = below + i128::from(goes_up);
        let expected = if nearest == 1 << (width - i32::from(signed)) { Err(ValueError::OutOfRange(format)) } else { Ok(nearest.rem_euclid(1 << width) as u64) };
        prop_assert_eq!(format.parse(&format!("{value}e-100")), expected);
    }

    #[test]
    fn a_decimal_rounds_to_f32_as_the_standard_library_has_it(bits in 0u32..0x7F7F_FFFF, digits in 5usize..60) {
        let tie = (f64::from(f32::from_bits(bits)) + f64::from(f32::from_bits(bits + 1))) / 2.0;
        let text = format!("{tie:.digits$e}");
        prop_assert_eq!(NumberFormat::F32.parse(&text), Ok(text.parse::<f32>().unwrap().to_bits().into()));
    }
}

#[test]
fn a_range_holds_the_inputs_that_are_exactly_within_it() {
    for (formats, range, inputs) in [
        ("format=u8.8", "[0.25,16)", 4096 - 64),
        ("format=u8.8", " ( 0.25 , 16 ] ", 4096 - 64),
        ("format=u8.8", "[0,inf)", 65535),
        ("format=u8.8", "[0.1,0.11]", 3),
        ("format=u8.8", "[1,4)", 768),
        ("format=u8.8", "[256,300)", 0),
        ("format=u64&output_format=u1.7", "[9007199254740993,9007199254740995]", 3),
        ("format=f16", "[0.25,16)", 6 << 10),
        ("format=f16", "(0,inf)", 0x7BFF),
        ("format=f16&subnormals=flush", "(0,1)", 14 << 10),
    ] {
        let (unit, within) =
            (unit(&format!("{formats}&{CORE}")), Inputs::default().within(range.parse().unwrap()));
        assert_eq!(unit.measure(&within, &Cancel::default()).unwrap().inputs, inputs, "{range} of {formats}");
        assert_eq!(within.is_empty_for(unit.design()), inputs == 0);
    }
    for text in ["1,4", "[1;4)", "[-1,4)", "[1,4,5)", "[0x10,0x20)", "[nan,1)", "[", "[,)"] {
        assert_eq!(text.parse::<ValueRange>(), Err(RangeError::Malformed), "{text}");
    }
    assert_eq!("[4,3.9)".parse::<ValueRange>(), Err(RangeError::Backwards));
}

#[test]
#[should_panic(expected = "use input_format and output_format")]
#[allow(deprecated)]
fn the_superseded_accessor_refuses_to_name_a_wrong_format() {
    design(&format!("output_format=bf16&{CORE}")).format();
}
