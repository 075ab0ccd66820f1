//! Naming the formula of words that are mistyped, laid out otherwise, or come with no design.

use proptest::prelude::*;
use rsqrt_core::{Diagnosis, Identity, Mismatch, Unit};

use crate::designs::seeded;
use crate::{design, unit};

/// 2^`bits`/sqrt(`x`/`one`), by integers: truncated, or else rounded.
fn root(x: u128, one: u128, bits: u32, is_rounded: bool) -> u128 {
    (((one << (2 * bits + 2)) / x).isqrt() + u128::from(is_rounded)) >> 1
}

/// The midpoints of 32 cells, of [1,2) times `scale`, in 16 bits.
fn octave(scale: u128) -> Vec<u128> {
    (0..32).map(|at| root(scale * (65 + 2 * at), 64, 16, true)).collect()
}

/// The left ends of 32 cells and the right end of the last, with an integer bit.
fn with_end(scale: u128) -> Vec<u128> {
    (32..=64).map(|x| root(scale * x, 32, 15, true)).collect()
}

fn codes(found: &Diagnosis) -> Vec<&str> {
    found.causes.iter().map(|cause| cause.code).collect()
}

fn diagnosed(query: &str, words: &[u128]) -> Diagnosis {
    unit(query).check(words, 16).diagnosis.unwrap()
}

const ASKED: &str = "address_bits=5&word_bits=16&iterations=1";
const LINEAR: &str =
    "address_bits=8&interpolation_factor=8&word_bits=15&integer_bit=true&sampling=left&iterations=0";

#[test]
fn a_few_wrong_words_are_listed_beside_the_formula_and_more_hide_it() {
    let right = Vec::from_iter((32..64).map(|x| root(x, 32, 16, false).min(0xFFFF)));
    let mut words = right.clone();
    (words[0], words[9], words[31]) = (7, 0x1_2345, words[31] - 1);
    let found = diagnosed(ASKED, &words);
    assert_eq!(codes(&found), ["sampling", "word_rounding", "wrong_words"]);
    assert_eq!(found.design, design(&format!("{ASKED}&sampling=left&word_rounding=truncate")));
    let wrong = [0, 9, 31].map(|address| Mismatch {
        address,
        expected: Some(right[address]),
        found: Some(words[address]),
    });
    assert_eq!((found.mismatch_count, &found.mismatches[..]), (3, &wrong[..]));
    // With no design, a word that is 1 LSB off keeps to the table's curve, and is not called wrong.
    let Some(Identity::Formula(near)) = Identity::of(&words, 16) else { panic!("no formula is near") };
    assert_eq!((near.max_lsb, &near.mismatches[..]), (1, &wrong[..2]));
    let mended = [&words[..31], &right[31..]].concat();
    assert_eq!(Diagnosis::identify(&mended, 16).unwrap().mismatches, wrong[..2]);
    (words[1], words[2]) = (1, 2);
    assert_eq!(unit(ASKED).check(&words, 16).diagnosis, None);
}

#[test]
fn a_designs_own_words_need_no_other_formula_if_one_is_wrong_or_the_last_are_missing() {
    let mut words = octave(1);
    assert_eq!(unit(ASKED).check(&words[..24], 16).diagnosis, None);
    words[3] += 1;
    assert_eq!(unit(ASKED).check(&words, 16).diagnosis, None);
}

#[test]
fn interleaved_octaves_are_named() {
    let words = Vec::from_iter(octave(2).into_iter().zip(octave(1)).flat_map(|(odd, even)| [odd, even]));
    assert_eq!(
        codes(&diagnosed(&format!("{ASKED}&odd_exponent=table_first"), &words)),
        ["interleaved_octaves"]
    );
    assert_eq!(
        codes(&diagnosed(&format!("{ASKED}&odd_exponent=table"), &words)),
        ["swapped_octaves", "interleaved_octaves"]
    );
    assert_eq!(codes(&Diagnosis::identify(&words, 16).unwrap()), ["formula", "interleaved_octaves"]);
}

#[test]
fn a_stored_end_word_is_named_and_judged() {
    let mut words = with_end(1);
    let found = diagnosed(LINEAR, &words);
    assert_eq!((codes(&found), found.design), (vec!["end_word"], design(LINEAR)));
    assert!(
        found.causes[0].message.contains("word 32 is the end word")
            && found.causes[0].message.contains("right")
    );
    assert_eq!(Unit::new(Diagnosis::identify(&words, 16).unwrap().design).rom().end_words(), &words[32..]);
    for both in [[&words[..32], &with_end(2)].concat(), [&words[..], &with_end(2)].concat()] {
        assert_eq!(codes(&diagnosed(&format!("{LINEAR}&odd_exponent=table"), &both)), ["end_word"]);
    }
    words[32] += 1;
    let found = diagnosed(LINEAR, &words);
    assert!(codes(&found) == ["end_word", "wrong_words"] && found.causes[0].message.contains("it is wrong"));

    let tuned = "format=f16&address_bits=9&interpolation_factor=64&word_bits=12&iterations=0&sampling=tuned";
    let rom = unit(tuned).rom().clone();
    assert_eq!(codes(&diagnosed(tuned, &[rom.full_words(), rom.end_words()].concat())), ["end_word"]);
}

#[test]
fn a_part_of_a_direct_table_is_named_with_its_addresses() {
    let words = Vec::from_iter((4..16).map(|x| root(x, 4, 12, false)));
    let direct = "format=u2.2&output_format=u4.12&normalize=false";
    for (found, expected) in [
        (Diagnosis::identify(&words, 16).unwrap(), "formula"),
        (diagnosed(ASKED, &words), "formula"),
        (diagnosed(direct, &words), "word_rounding"),
    ] {
        assert_eq!(codes(&found), [expected, "part_of_table"]);
        assert_eq!(found.design, design(&format!("{direct}&word_rounding=truncate")));
        assert!(found.causes[1].message.contains("words 4 to 15"));
    }
    let without_top = Vec::from_iter((0..384).map(|at| root(257 + 2 * at, 256, 11, true) - 1024));
    let found = Diagnosis::identify(&without_top, 10).unwrap();
    assert!(
        found.design.trim_bits() == 1 && found.causes[1].message.contains("words 128 to 511"),
        "{found:?}"
    );
}

#[test]
fn a_table_of_integer_inputs_is_named_whatever_its_word_for_zero() {
    for (zero, bits, width, query) in [(0, 15, 16, "u1.15&on_zero=zero"), (u32::MAX.into(), 16, 32, "u16.16")]
    {
        let words = Vec::from_iter([zero].into_iter().chain((1..64).map(|x| root(x, 1, bits, true))));
        let found = Diagnosis::identify(&words, width).unwrap();
        assert_eq!(
            (found.design, found.mismatch_count),
            (design(&format!("format=u6.0&normalize=false&output_format={query}")), 0)
        );
    }
}

#[test]
fn a_tuned_preset_is_known_by_its_words() {
    let rom = unit("preset=f16-faithful").rom().clone();
    let found = Diagnosis::identify(&Vec::from_iter(rom.stored_words()), rom.width()).unwrap();
    assert_eq!((codes(&found), found.design), (vec!["preset"], design("preset=f16-faithful")));
}

#[test]
fn words_of_another_function_or_too_few_to_tell_get_no_name() {
    let reciprocals = Vec::from_iter((64..128).map(|x| (1 << 18) / x));
    for (words, width) in [
        (reciprocals, 13),
        (Vec::from_iter((192..200).rev()), 8),
        (vec![0; 16], 8),
        (vec![u32::MAX.into(); 256], 32),
        (vec![u128::MAX; 4], 128),
        (vec![5], 3),
        (vec![], 1),
    ] {
        assert_eq!(Diagnosis::identify(&words, width), None, "{words:?}");
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_design_that_is_named_generates_the_words(
        (index, bits, trim) in (4..9_u32, 10..40_u32, 0..3_u32),
        (is_direct, is_left, is_rounded) in any::<(bool, bool, bool)>(),
        wrong in any::<usize>(),
    ) {
        let first = if is_direct { 0 } else { 1 << index };
        let word = |at: u128| match 4 * (first + at) + if is_left { 0 } else if is_direct { 1 } else { 2 } {
            0 => u128::MAX,
            x => root(x, 4 * first.max(1), bits, is_rounded),
        };
        let width = bits - trim;
        let right = Vec::from_iter((0..1 << index).map(|at| word(at).min((1 << bits) - 1) % (1 << width)));
        let mut words = right.clone();
        words[wrong % right.len()] ^= 0x24;
        let found = Diagnosis::identify(&words, width).unwrap();
        prop_assert_eq!(Vec::from_iter(Unit::new(found.design).rom().stored_words()), right);
        prop_assert_eq!(found.mismatches[0].address, wrong % words.len());
    }
}
