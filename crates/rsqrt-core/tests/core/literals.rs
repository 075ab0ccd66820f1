//! Numbers as text, against the `half` crate, the standard library and exact decimals.

use half::{bf16, f16};
use proptest::prelude::*;
use rsqrt_core::{NumberFormat, ValueError};

use crate::designs::seeded;

#[test]
fn every_16_bit_pattern_has_its_value_and_reads_back() {
    for bits in 0..=u16::MAX {
        for (format, value) in [
            (NumberFormat::F16, f16::from_bits(bits).to_f64()),
            (NumberFormat::BF16, bf16::from_bits(bits).to_f64()),
        ] {
            if value.is_nan() {
                assert!(format.to_f64(bits.into()).is_nan());
            } else {
                assert_eq!(format.to_f64(bits.into()).to_bits(), value.to_bits());
                assert_eq!(format.parse(&format!("{value:e}")), Ok(bits.into()));
            }
        }
    }
}

#[test]
fn a_decimal_a_hair_from_a_tie_is_rounded_once() {
    for (format, largest) in [(NumberFormat::F16, 0x7BFF), (NumberFormat::BF16, 0x7F7F)] {
        for below in (0..largest).step_by(37) {
            let tie = format!("{:.160}", (format.to_f64(below) + format.to_f64(below + 1)) / 2.0);
            let last = tie.rfind(|digit| !"0.".contains(digit)).unwrap();
            let under = format!(
                "{}{}{}",
                &tie[..last],
                (tie.as_bytes()[last] - 1) as char,
                tie[last + 1..].replace('0', "9")
            );
            assert_eq!(format.parse(&under), Ok(below), "{under}");
            assert_eq!(format.parse(&tie), Ok(below + below % 2), "{tie}");
            assert_eq!(format.parse(&format!("{tie}1")), Ok(below + 1), "{tie}1");
        }
    }
    assert_eq!(
        ["65519.99999999999999999", "65520"].map(|text| NumberFormat::F16.parse(text)),
        [Ok(0x7BFF), Ok(0x7C00)]
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_hex_float_rounds_as_the_processor_does(fraction in 0u64..1 << 52, cut in 0u32..52, exponent in -160i32..140) {
        let fraction = fraction >> cut << cut;
        let value = f64::from_bits(((exponent + 1023) as u64) << 52 | fraction);
        let text = format!("-0X1.{fraction:013x}P{exponent:+}");
        prop_assert_eq!(NumberFormat::F64.parse(&text), Ok((-value).to_bits()));
        prop_assert_eq!(NumberFormat::F32.parse(&text), Ok((-value as f32).to_bits().into()));
    }

    #[test]
    fn any_text_is_read_or_refused(pieces in proptest::collection::vec(proptest::sample::select(&["0x", "-", "+", ".", "e", "p", "_", "é", "0", "9", "f", "99999999999"][..]), 0..8)) {
        let text = pieces.concat();
        for format in [NumberFormat::F16, NumberFormat::F64] {
            prop_assert!(format.parse(&text).ok().is_none_or(|bits| u128::from(bits) >> format.width() == 0));
        }
    }
}

#[test]
fn special_values_and_extremes_read_in_any_case() {
    for (text, bits) in [
        ("+Inf", 0x7FF0 << 48),
        ("-INFINITY", 0xFFF0 << 48),
        ("NaN", 0x7FF8 << 48),
        ("+snan", 0x7FF0 << 48 | 1),
        ("-0", 1 << 63),
        ("0x1p-1074", 1),
        ("0x1p-1075", 0),
        ("0x1.00000000000000000000000000000000000001p-1075", 1),
        ("0x.fffffffffffffp-1022", (1 << 52) - 1),
        ("0x1p2000000000", 0x7FF0 << 48),
        ("0x0000_0000_0000_0000_002a", 42),
    ] {
        assert_eq!(NumberFormat::F64.parse(text), Ok(bits), "{text}");
    }
}

#[test]
fn what_is_not_a_value_is_refused_with_the_reason() {
    assert_eq!(NumberFormat::F16.parse("0x12345"), Err(ValueError::TooWide(NumberFormat::F16)));
    assert_eq!(NumberFormat::F32.parse("-0x40490FDB"), Err(ValueError::NotABitPattern));
    assert_eq!(NumberFormat::F32.parse(&"1".repeat(1201)), Err(ValueError::TooLong));
    for text in ["", "pi", "--1", "1,5", "0xp1", "0x1.8p", "1e"] {
        assert_eq!(NumberFormat::F32.parse(text), Err(ValueError::NotANumber), "{text}");
    }
}
