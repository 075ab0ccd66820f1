//! Checking other people's words against a design.

use proptest::prelude::*;
use rsqrt_core::{Check, Mismatch, Unit, UnusableWords};

use crate::designs::{SMALL_FORMATS, designs, seeded};
use crate::{design, reference, unit};

fn check(asked: &str, made_by: &str) -> Check {
    let theirs = unit(made_by);
    unit(asked).check(&theirs.rom().stored_words().collect::<Vec<_>>(), theirs.rom().width())
}

fn codes(check: &Check) -> Vec<&str> {
    check.diagnosis.iter().flat_map(|diagnosis| &diagnosis.causes).map(|cause| cause.code).collect()
}

#[test]
fn a_mismatch_is_traced_to_the_parameters_that_made_the_file() {
    let plain = "address_bits=8&word_bits=23&iterations=2";
    for (asked, change, expected) in [
        (plain, "word_rounding=truncate", &["word_rounding"][..]),
        (
            plain,
            "integer_bit=true&sampling=left&word_rounding=truncate",
            &["integer_bit", "sampling", "word_rounding"],
        ),
        (plain, "odd_exponent=table", &["odd_exponent"]),
        (plain, "table=auxiliary", &["table"]),
        ("preset=mlt-b", "trim_bits=0", &["trim_bits"]),
        ("preset=f16-faithful", "trim_bits=0", &["trim_bits"]),
        ("preset=f16-faithful", "odd_exponent=table_first", &["swapped_octaves"]),
        ("preset=mlt-b", "word_bits=21", &["word_bits"]),
        ("preset=mlt-2k", "address_bits=10", &["address_bits"]),
        ("preset=riscv-vfrsqrt7", "odd_exponent=table", &["swapped_octaves"]),
        (
            "format=f16&address_bits=9&interpolation_factor=64&word_bits=12&iterations=0",
            "sampling=tuned",
            &["sampling"],
        ),
    ] {
        let made_by = format!("{asked}&{change}");
        let check = check(asked, &made_by);
        assert!(!check.matches());
        assert_eq!(codes(&check), expected, "{made_by}");
        assert_eq!(check.diagnosis.unwrap().design, design(&made_by));
    }
}

#[test]
fn swapped_bytes_are_recognised() {
    let unit = unit("preset=mlt-b");
    let swapped: Vec<u128> =
        unit.rom().stored_words().map(|word| (word & 0xFF) << 16 | word & 0xFF00 | word >> 16).collect();
    let check = unit.check(&swapped, 24);
    assert_eq!(codes(&check), ["swapped_bytes"]);
}

#[test]
fn a_word_too_wide_for_any_reading_has_no_unit() {
    let unit = unit("preset=mlt-64");
    let mut words = unit.rom().full_words().to_vec();
    words[5] = 0x80;
    assert_eq!(
        unit.check(&words, 8).unit.unwrap_err(),
        UnusableWords::Width { address: 5, word: 0x80, width: 6 }
    );
}

#[test]
fn untrimmed_words_are_proven_whole() {
    let proven = check("preset=mlt-b", "preset=mlt-b&trim_bits=0").unit.unwrap();
    assert_eq!(proven.rom().full_words(), unit("preset=mlt-b").rom().full_words());
}

#[test]
fn a_short_file_misses_its_last_words_and_has_no_unit() {
    let unit = unit("preset=mlt-64");
    let check = unit.check(&unit.rom().full_words()[..63], 6);
    assert_eq!(check.mismatches, [Mismatch { address: 63, expected: Some(0x2D), found: None }]);
    assert_eq!(check.unit.unwrap_err(), UnusableWords::Depth { expected: 64, found: 63 });
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_changed_word_is_found_at_its_address_and_used(design in designs(SMALL_FORMATS), dice in any::<(usize, u32)>()) {
        let unit = Unit::new(design);
        let mut words: Vec<_> = unit.rom().stored_words().collect();
        prop_assert!(unit.check(&words, design.rom_width()).matches());

        let address = dice.0 % words.len();
        let expected = Some(words[address]);
        words[address] ^= 1 << (dice.1 % design.rom_width());
        let check = unit.check(&words, design.rom_width());
        prop_assert_eq!(check.mismatches, [Mismatch { address, expected, found: Some(words[address]) }]);
        let changed = check.unit.unwrap();
        prop_assert_eq!(changed.rom().stored_words().collect::<Vec<_>>(), words);
        for input in (0..0x7000).step_by(101) {
            prop_assert_eq!(changed.evaluate(input), reference::evaluate(&changed, input));
        }
    }
}

#[test]
fn the_words_of_another_direct_table_are_diagnosed_and_measured() {
    let query = "format=u12.0&output_format=u1.15&normalize=false&address_bits=8";
    let theirs = unit(&format!("{query}&sampling=left&on_zero=zero"));
    let check = unit(query).check(theirs.rom().full_words(), 16);
    let diagnosis = check.diagnosis.unwrap();
    assert_eq!(Vec::from_iter(diagnosis.causes.iter().map(|cause| cause.code)), ["on_zero", "sampling"]);
    assert_eq!((&diagnosis.design, check.unit.unwrap().accuracy()), (theirs.design(), theirs.accuracy()));
}

#[test]
fn a_negative_word_cannot_stand_in_a_direct_table() {
    let check = unit("format=u2.0&output_format=s2.6&normalize=false").check(&[0x7F, 0x40, 0xAD, 0x25], 8);
    assert_eq!(
        check.unit.unwrap_err().to_string(),
        "the word 0xAD at address 2 is negative in the output's format"
    );
}
