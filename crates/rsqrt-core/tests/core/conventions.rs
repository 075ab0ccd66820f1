//! Tables from other people's scripts: their formulas are named, and only a real typo is called wrong.

use proptest::prelude::*;
use rsqrt_core::{Identity, Mismatch, Unit};

use crate::designs::{SMALL_FORMATS, designs, seeded};
use crate::unit;

fn table(length: usize, word: impl Fn(f64) -> f64) -> Vec<u128> {
    (0..length).map(|at| word(at as f64) as u128).collect()
}

fn bits(words: &[u128]) -> u32 {
    words.iter().max().unwrap().max(&1).ilog2() + 1
}

/// What is said of `words`, the most LSB by which the formula is off, and the words that are called wrong.
fn verdict(words: &[u128], width: u32) -> Option<(String, u128, Vec<Mismatch>)> {
    Some(match Identity::of(words, width)? {
        Identity::Design(found) => (
            String::from_iter(found.causes.into_iter().map(|cause| cause.message + "; ")),
            0,
            found.mismatches,
        ),
        Identity::Formula(found) => (found.message, found.max_lsb, found.mismatches),
        other => panic!("{other:?}"),
    })
}

fn typo(address: usize, expected: u128, found: u128) -> Vec<Mismatch> {
    vec![Mismatch { address, expected: Some(expected), found: Some(found) }]
}

#[test]
fn usual_conventions_are_named_exactly() {
    let both = |i: f64| if i < 16.0 { 1.0 / (1.0 + i / 16.0) } else { 1.0 / (i / 16.0).sqrt() };
    let cases = [
        (
            table(24, |i| (32768.0 / (1.0 + (i + 0.5) / 8.0).sqrt()).round()),
            "at x = 1 + (i + 1/2)/8 for word i of the file, rounded to 15 fraction bits; the file holds words 8 to 31",
        ),
        (
            table(32, |i| (32768.0 / (1.0 + 3.0 * (i + 0.5) / 32.0).sqrt()).round()),
            "round(2^15 / sqrt(x)) at x = 1 + 3*(i + 1/2)/32",
        ),
        (
            table(32, |i| (4095.0 * (1.0 + i / 32.0).powf(-1.5)).floor()),
            "floor((2^12 - 1) / x^(3/2)) at x = 1 + i/32",
        ),
        (
            table(64, |i| (1024.0 / (i / 64.0 + 1e-5).sqrt()).round().min(65535.0)),
            "min(65535, round(2^10 / sqrt(x + 1e-5))) at x = i/64",
        ),
        (
            table(64, |i| (65535.0 / (1.0 + i / 63.0).sqrt()).ceil()),
            "ceil((2^16 - 1) / sqrt(x)) at x = 1 + i/63",
        ),
        (
            table(32, |i| (65536.0 * both(i)).round().min(65535.0)),
            "min(65535, round(2^16 / x)) at x = 1 + i/16; word 16 + i is min(65535, round(2^16 / sqrt(x)))",
        ),
    ];
    for (words, formula) in cases {
        let (message, max_lsb, wrong) = verdict(&words, bits(&words)).unwrap();
        assert!(message.contains(formula) && max_lsb == 0 && wrong.is_empty(), "{formula}: {message}");
    }
}

#[test]
fn a_table_that_is_only_near_a_formula_is_measured_against_it() {
    let mut words = table(64, |i| (65536.0 / (1.0 + (i + 0.5) / 64.0).sqrt()).round());
    words[40] += 1;
    let (message, max_lsb, wrong) = verdict(&words, 16).unwrap();
    assert!(message.contains("within 1 LSB") && message.contains("differs at word 40"), "{message}");
    assert_eq!((max_lsb, wrong), (1, vec![]));

    let mut words = table(100, |i| (50000.0 / (1.0 + 0.021 * i).sqrt()).floor());
    let right = std::mem::replace(&mut words[17], 24919);
    let (message, max_lsb, wrong) = verdict(&words, 16).unwrap();
    assert!(message.contains("fitted") && max_lsb <= 1, "{message}");
    assert!(wrong.len() == 1 && wrong[0].address == 17 && wrong[0].expected.unwrap().abs_diff(right) <= 1);
}

#[test]
fn a_mistyped_first_word_gets_the_correction_that_one_slip_explains() {
    let normalised = table(32, |i| (32768.0 / (1.0 + i / 32.0).sqrt()).round());
    let two_octaves = table(48, |i| (32768.0 / (1.0 + i / 16.0).sqrt()).round());
    let thirds = table(32, |i| (32768.0 / (1.0 + 3.0 * i / 32.0).sqrt()).round());
    for mut words in [normalised, two_octaves, thirds] {
        for (typed, right, width) in
            [(32678, 32768, 15), (32678, 32768, 16), (32677, 32767, 15), (0x0800, 0x8000, 16)]
        {
            words[0] = typed;
            assert_eq!(verdict(&words, width).unwrap().2, typo(0, right, typed), "{words:?}");
        }
    }
}

#[test]
fn a_typo_in_the_word_for_zero_is_found_and_a_marker_there_is_not_one() {
    let left = table(64, |i| (32768.0 / i.sqrt()).round().min(65535.0));
    let middle = table(64, |i| (32768.0 / (i + 0.5).sqrt()).round());
    for (right, typed) in [(&left, 0xFF0F), (&middle, 0xA505), (&middle, 4641)] {
        let words = [&[typed], &right[1..]].concat();
        assert_eq!(verdict(&words, bits(&words)).unwrap().2, typo(0, right[0], typed));
    }
    for (right, marker) in [(&left, 0), (&left, 0x7FFF), (&left, 0x8000), (&middle, 0xFFFF), (&middle, 0)] {
        assert_eq!(verdict(&[&[marker], &right[1..]].concat(), 16).unwrap().2, [], "{marker}");
    }
}

#[test]
fn zeros_at_unused_addresses_are_not_wrong_words() {
    let from_one = table(64, |i| if i < 4.0 { 0.0 } else { (32768.0 / (i / 4.0).sqrt()).round() });
    let padded =
        table(64, |i| if i < 63.0 { (32768.0 / (1.0 + 3.0 * i / 63.0).sqrt()).round() } else { 0.0 });
    for words in [from_one, padded] {
        assert_eq!(verdict(&words, 16).map_or(vec![], |(.., wrong)| wrong), []);
    }
}

#[test]
fn a_first_word_near_the_curve_is_not_taken_for_a_mistyped_limit() {
    // Each word is sampled at the x that suits a Newton-Raphson step, so the first is off any power of x.
    let sample = |x: f64| (x + (x * (x + 1.0)).sqrt() + x + 1.0) / 3.0;
    let mut words = table(16, |i| (4095.0 * sample(1.0 + i).powf(-1.5)).floor());
    assert_eq!(verdict(&words, 12).unwrap().2, []);
    words[15] |= 0x400;
    let wrong = verdict(&words, 12).map_or(vec![], |(.., wrong)| wrong);
    assert!(wrong.iter().all(|word| word.address == 15), "{wrong:?}");

    // Word 1 happens to be all ones.
    let words = table(32, |i| (4096.0 / ((1.0 + i).powf(1.5) + (2.0 + i).powf(1.5))).ceil());
    assert_eq!((words[1], verdict(&words, 12).unwrap().2), (511, vec![]));
}

#[test]
fn the_steep_end_of_a_fitted_curve_is_wrong_only_if_it_is_far_off() {
    let mut averages = table(24, |i| (1024.0 * ((1.0 + i).powf(-1.5) + (2.0 + i).powf(-1.5))).floor());
    let inverse_mean = |x: f64| 2.0 / (x.sqrt() + (x + 0.1875).sqrt());
    let saturated = table(16, |i| (262144.0 * inverse_mean(0.5 + 0.1875 * i)).floor().min(262143.0));
    for words in [&averages, &saturated] {
        assert_eq!(verdict(words, bits(words)).unwrap().2, [], "{words:?}");
    }
    averages[0] -= 1000;
    let wrong = verdict(&averages, 11).unwrap().2;
    assert!(wrong.len() == 1 && wrong[0].address == 0, "{wrong:?}");
}

#[test]
fn a_falling_table_is_not_blamed_for_the_curve_of_its_swapped_bytes() {
    let words = table(8, |i| (1024.0 / (1.0 + i + 1e-5).sqrt()).floor().min(511.0));
    assert_eq!(verdict(&words, 9).map_or(vec![], |(.., wrong)| wrong), []);
}

#[test]
fn the_last_word_of_a_saturated_run_is_not_wrong() {
    let words =
        table(32, |i| if i < 16.0 { 1023.0 } else { (921.6 / (1.0 + (i - 15.5) / 8.0).sqrt()).round() });
    assert_eq!(verdict(&words, 10).map_or(vec![], |(.., wrong)| wrong), []);
}

#[test]
fn the_joint_of_two_unrelated_tables_is_not_a_wrong_word() {
    let f = |x: f64| (x + 0.001953125).sqrt();
    let cube = table(16, |i| (471859.2 / f((i + 1.0) / 16.0).powi(3)).ceil().min(524287.0));
    let root = table(16, |i| (2.0 * 524416.0 / (f(1.0 + i / 16.0) + f(1.0 + (i + 1.0) / 16.0))).floor());
    assert_eq!([cube[15], root[0]], [470481, 515979]);
    assert_eq!(verdict(&[cube, root].concat(), 19).map_or(vec![], |(.., wrong)| wrong), []);
}

#[test]
fn presets_that_share_their_words_are_all_named() {
    let rom = unit("preset=mlt-b").rom().clone();
    let (message, ..) = verdict(&Vec::from_iter(rom.stored_words()), rom.width()).unwrap();
    assert!(message.contains("preset=mlt-a and of preset=mlt-b"), "{message}");
}

#[test]
fn tables_of_sqrt_and_of_the_reciprocal_are_named_with_their_typos() {
    let cases = [
        (
            table(64, |i| (1024.0 / (1.0 + (i + 0.5) / 64.0)).round()),
            "round(2^10 / x) at x = 1 + (i + 1/2)/64",
        ),
        (table(256, |i| (65536.0 / i).floor().min(65535.0)), "min(65535, floor(2^"),
        (table(64, |i| (32768.0 * (1.0 + i / 64.0).sqrt()).round()), "round(2^15 * sqrt(x)) at x = 1 + i/64"),
        (
            table(128, |i| (4096.0 * (1.0 + 3.0 * i / 128.0).sqrt()).floor()),
            "floor(2^12 * sqrt(x)) at x = 1 + 3*i/128",
        ),
        (table(256, |i| (256.0 * (i / 256.0).sqrt()).floor()), "floor(2^8 * sqrt(x)) at x = i/256"),
        (table(300, |i| (256.0 * (i / 256.0).sqrt()).round().min(255.0)), "min(255, round(2^8 * sqrt(x)))"),
    ];
    for (mut words, formula) in cases {
        let (message, max_lsb, wrong) = verdict(&words, bits(&words)).unwrap();
        assert!(message.contains(formula) && max_lsb == 0 && wrong.is_empty(), "{formula}: {message}");
        for at in [2, words.len() / 2] {
            let right = words[at];
            words[at] ^= 0x40;
            assert_eq!(verdict(&words, bits(&words)).unwrap().2, typo(at, right, right ^ 0x40), "{formula}");
            words[at] = right;
        }
    }
}

#[test]
fn the_direct_tables_of_sqrt_and_of_the_reciprocal_are_named() {
    for (function, formula) in [("sqrt", "* sqrt(x)"), ("reciprocal", "/ x")] {
        let unit = unit(&format!("function={function}&format=u4.4&output_format=u4.8&method=direct"));
        let (message, max_lsb, wrong) = verdict(unit.rom().full_words(), 12).unwrap();
        assert!(message.contains(formula) && max_lsb == 0 && wrong.is_empty(), "{message}");
    }
}

#[test]
fn other_functions_get_no_formula() {
    let functions: [fn(f64) -> f64; 6] = [
        |x| 1.0 / (x * x),
        |x| x.cbrt() / 2.0,
        |x| (x - 1.0).cos(),
        |x| (1.0 - x).exp(),
        |x| 1.0 - x / 5.0,
        |x| x.log2(),
    ];
    for (function, bits) in
        functions.into_iter().flat_map(|function| [10, 16, 24].map(|bits| (function, bits)))
    {
        let words = table(64, |i| (function(1.0 + (i + 0.5) / 64.0) * 2f64.powi(bits)).round());
        assert_eq!(verdict(&words, bits as u32), None, "{words:?}");
    }
}

/// One way to tabulate a power of x. Many of its choices are unknown to `check`.
#[derive(Clone, Copy, Debug)]
struct Script {
    length: usize,
    interval: (f64, f64),
    has_end_point: bool,
    power: f64,
    sampling: usize,
    epsilon: f64,
    bits: i32,
    scale: usize,
    rounding: usize,
    limit: usize,
}

impl Script {
    fn words(&self) -> Vec<u128> {
        let (Self { interval: (from, to), power, epsilon, .. }, full) = (*self, 2f64.powi(self.bits));
        let step = (to - from) / (self.length - usize::from(self.has_end_point)) as f64;
        let f = |x: f64| (x + epsilon).powf(-power);
        let value = |i: f64| {
            let (left, right) = (from + i * step, from + (i + 1.0) * step);
            match self.sampling {
                0 => f(left),
                1 => f(left + step / 2.0),
                2 => f(right),
                3 => (f(left) + f(right)) / 2.0,
                4 => 2.0 / (1.0 / f(left) + 1.0 / f(right)),
                5 => (0..16).map(|part| f(left + (f64::from(part) + 0.5) * step / 16.0)).sum::<f64>() / 16.0,
                6 => f((left * right).sqrt()),
                _ => f64::from(f(left) as f32),
            }
        };
        let scale =
            [full, full - 1.0, full / 2.0, full * 0.9, full * (1.0 + 1.0 / 4096.0), 10000.0][self.scale];
        let round = [f64::round, f64::floor, f64::ceil, f64::round_ties_even][self.rounding];
        let limit = [4.0 * full - 1.0, 2.0 * full - 1.0, full - 1.0, 64.0 * full - 1.0][self.limit];
        let limit = if self.scale == 5 { 65535.0 } else { limit };
        table(self.length, |i| {
            if value(i).is_infinite() && self.limit == 0 { 0.0 } else { round(scale * value(i)).min(limit) }
        })
    }
}

fn scripts() -> impl Strategy<Value = Script> {
    use prop::sample::select;
    let intervals = vec![
        (1.0, 2.0),
        (1.0, 4.0),
        (0.5, 1.0),
        (0.25, 1.0),
        (0.0, 1.0),
        (0.0, 4.0),
        (0.0, 64.0),
        (1.0, 3.0),
    ];
    let axis = (
        select(vec![8, 16, 24, 32, 33, 48, 64, 96, 100, 128, 256]),
        select(intervals),
        prop::bool::weighted(0.2),
    );
    let function = (
        select(vec![0.5, 0.5, 0.5, 1.5]),
        0..8usize,
        select(vec![0.0, 0.0, 0.0, 1e-5, 1e-6, 3e-4, 0.001953125]),
    );
    (axis, function, (6..25, 0..6usize, 0..4usize, 0..4usize)).prop_map(
        |((length, interval, has_end_point), (power, sampling, epsilon), (bits, scale, rounding, limit))| {
            Script { length, interval, has_end_point, power, sampling, epsilon, bits, scale, rounding, limit }
        },
    )
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn no_word_of_a_flawless_table_is_called_wrong(first in scripts(), second in prop::option::weighted(0.2, scripts()), padding in 0..2u32, unused in prop::sample::select(vec![(0, 0), (0, 0), (0, 0), (0, 1), (2, 0), (4, 3)])) {
        let mut words = first.words();
        if second.is_none() {
            words[..unused.0].fill(0);
            words.extend(vec![0; unused.1]);
        }
        words.extend(second.iter().flat_map(|second| Script { length: first.length, bits: first.bits, ..*second }.words()));
        if let Some((message, _, wrong)) = verdict(&words, bits(&words) + padding) {
            prop_assert!(wrong.is_empty(), "{}: {:?}", message, words);
        }
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn no_word_of_a_designs_own_table_is_called_wrong(design in designs(SMALL_FORMATS)) {
        let rom = Unit::new(design).rom().clone();
        if let Some((message, _, wrong)) = verdict(&Vec::from_iter(rom.stored_words()), rom.width()) {
            prop_assert!(wrong.is_empty(), "{}: {}", design, message);
        }
    }

    #[test]
    fn a_typo_in_a_table_of_a_known_convention_is_corrected(script in scripts(), place in any::<usize>(), flipped_bit in 4..9u32) {
        let interval = if script.interval.0 == 0.0 || script.interval.1 == 3.0 { (1.0, 4.0) } else { script.interval };
        let script = Script {
            length: script.length.max(24), interval, sampling: script.sampling % 3, epsilon: 0.0,
            bits: script.bits.max(12), scale: script.scale % 3, limit: 3, ..script
        };
        let mut words = script.words();
        let at = place % words.len();
        let right = words[at];
        words[at] ^= 1 << flipped_bit;
        let (message, max_lsb, wrong) = verdict(&words, bits(&words)).unwrap();
        prop_assert!(max_lsb == 0 && wrong.len() == 1 && wrong[0].address == at, "{}", message);
        // Two formulas may differ only in the word that is lost.
        prop_assert!(wrong[0].expected.unwrap().abs_diff(right) <= 1, "{}", message);
    }
}
