//! Any pairing of formats against the big-integer reference.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use proptest::collection::vec;
use proptest::prelude::*;
use rsqrt_core::{
    Accuracy, Cancel, Design, Function, InputRange, Inputs, NumberFormat, Requirement, Sampling, Unit,
};

use crate::designs::{direct_tables, pairings, polynomials, recurrences, seeded};
use crate::results::{self, Input, POINT};

/// Both ends of the format, and random patterns of every length.
fn inputs(format: NumberFormat, dice: &[u64]) -> Vec<u64> {
    let all = u64::MAX >> (64 - format.width());
    let edges = [0, 1, 2, 3, format.largest(), format.largest().wrapping_add(1) & all, all / 2 + 1, all];
    let random = dice.iter().flat_map(|&bits| {
        let short = (bits & all) >> ((bits >> 58) % u64::from(format.width()));
        [bits & all, short, short.checked_next_power_of_two().unwrap_or(0) & all]
    });
    edges.into_iter().chain(random).collect()
}

/// Holds `report` to a loop over the magnitudes `patterns`, which are in ascending order. Where the sign passes, each is
/// judged with both signs, and counts once with the larger error.
fn assert_is_brute_force(unit: &Unit, report: &Accuracy, patterns: impl Iterator<Item = u64>) {
    let (design, ulp) = (unit.design(), BigInt::from(1) << POINT);
    let float = |value: &BigInt| value.to_f64().unwrap() / ulp.to_f64().unwrap();
    let (mut counts, mut sum, mut worst, mut relative) = ([0u64; 4], BigInt::ZERO, BigInt::ZERO, None::<f64>);
    let (mut outputs, mut at_worst_input, mut plain) = (Vec::new(), None, 0f64);
    for magnitude in patterns {
        let Input::Finite(x) = results::input(design, magnitude) else { continue };
        let negative =
            results::passes_sign(design).then(|| results::negative(design.input_format(), magnitude));
        let (mut verdicts, mut larger, mut last_output) = ([true, false, false, false], BigInt::ZERO, 0);
        for pattern in [magnitude].into_iter().chain(negative) {
            let (output, is_negative) = (unit.evaluate(pattern), results::has_sign_bit(design, pattern));
            let (truth, saturates) = results::truth(design, x, is_negative);
            let r = results::in_ulp(design, pattern, x, output);
            let error = ((BigInt::from(r) << POINT) - &truth).abs();
            let is_odd_tie = &error * 2u8 == ulp && results::needs_even(design) && r % 2 == 1;
            let own = [true, saturates, error >= ulp, &error * 2u8 > ulp || is_odd_tie];
            verdicts = std::array::from_fn(|kind| verdicts[kind] | own[kind]);
            let value = results::truth_f64(design, x);
            plain = plain.max(if saturates || r == 0 {
                1.0 - r as f64 / value.max(f64::MIN_POSITIVE)
            } else {
                float(&error) / value
            });
            if error >= ulp {
                let value = if saturates { float(&truth) } else { value };
                relative = Some(relative.unwrap_or(0.0).max(float(&error) / value));
            }
            at_worst_input = at_worst_input.or((pattern == report.worst_input).then(|| float(&error)));
            larger = larger.max(error);
            last_output =
                if is_negative { results::negative(design.output_format(), output) } else { output };
        }
        counts.iter_mut().zip(verdicts).for_each(|(count, holds)| *count += u64::from(holds));
        sum += &larger;
        worst = worst.max(larger);
        outputs.push(last_output);
    }
    if design.function() != Function::Sqrt {
        outputs.reverse();
    }
    let is_near = |found: f64, exact: f64, share: f64| (found - exact).abs() <= share * exact.max(1.0);
    let found = [report.inputs, report.saturated, report.not_faithful, report.not_correctly_rounded];
    assert_eq!(found, counts, "{design}");
    assert!(report.exhaustive && report.monotonic == outputs.is_sorted(), "{design}");
    assert!(is_near(report.max_ulp, float(&worst), 1e-14), "{design}: {report:?}");
    assert!(is_near(at_worst_input.unwrap(), float(&worst), 1e-14), "{design}: {report:?}");
    assert!(is_near(report.mean_ulp, float(&sum) / counts[0] as f64, 1e-7), "{design}: {report:?}");
    assert!(((-report.relative_bits).exp2() - plain).abs() <= 1e-9 * plain + 1e-15, "{design}: {report:?}");
    assert_eq!(report.accurate_bits.is_some(), relative.is_some(), "{design}");
    assert!(
        relative.is_none_or(|error| (report.accurate_bits.unwrap() + error.log2()).abs() < 1e-9),
        "{design}"
    );
}

/// The inputs that a report covers.
fn covered(design: &Design) -> std::ops::RangeInclusive<u64> {
    let (format, output) = (design.input_format(), design.output_format());
    if !format.is_float() {
        return 0..=format.largest() + u64::from(results::passes_sign(design));
    }
    let octaves = if design.function() == Function::Reciprocal { 1 } else { 2 };
    let core =
        format.parse("1").unwrap()..=format.parse("1").unwrap() + (octaves << format.fraction_bits()) - 1;
    let is_subnormal = |pattern: u64| match results::input(design, pattern) {
        Input::Finite(x) => results::is_subnormal(design, x),
        _ => false,
    };
    let is_computed = |pattern: &u64| matches!(results::input(design, *pattern), Input::Finite(_));
    let stands_for_all = output.is_float()
        && design.normalize()
        && is_computed(core.start())
        && is_computed(core.end())
        && !is_subnormal(1)
        && !is_subnormal(format.largest());
    if stands_for_all { core } else { 0..=format.largest() }
}

/// The exact value of a positive finite input, as a hex float.
fn spelt(design: &Design, pattern: u64) -> Option<String> {
    let Input::Finite((mantissa, last_place)) = results::input(design, pattern) else { return None };
    Some(format!("0x{mantissa:x}p{last_place}"))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn results_and_errors_are_the_references(design in prop_oneof![4 => pairings(64), 1 => direct_tables(64), 2 => polynomials(64), 2 => recurrences(64)], dice in vec(any::<u64>(), 12)) {
        let unit = Unit::new(design);
        prop_assert_eq!(crate::design(&design.to_string()), design);
        for pattern in inputs(design.input_format(), &dice) {
            let output = results::evaluate(&unit, pattern);
            prop_assert_eq!(unit.evaluate(pattern), output, "{:#X}", pattern);
            let Input::Finite(x) = results::input(&design, pattern) else {
                let is_limited = matches!(results::input(&design, pattern), Input::Limited(_));
                prop_assert_eq!((unit.ulp_error(pattern), unit.trace(pattern)), (is_limited.then_some(0.0), None));
                continue;
            };
            let r = results::in_ulp(&design, pattern, x, output);
            let error = ((BigInt::from(r) << POINT) - results::truth(&design, x, results::has_sign_bit(&design, pattern)).0).abs().to_f64().unwrap() / 2f64.powi(POINT as i32);
            prop_assert!((unit.ulp_error(pattern).unwrap() - error).abs() <= 1e-14 * error + 1e-40, "{:#X}", pattern);
            // A direct table's word is the magnitude for a negative input, which saturates one place later.
            let most = if design.normalize() || design.output_format().is_float() { u64::MAX } else { design.output_format().largest() };
            prop_assert_eq!(unit.trace(pattern).unwrap().significand.min(most), r.min(most));
        }
    }

    #[test]
    fn a_packed_batch_equals_one_input_at_a_time(design in prop_oneof![4 => pairings(64), 1 => direct_tables(64), 2 => polynomials(64), 2 => recurrences(64)], dice in vec(any::<u64>(), 0..200)) {
        let (unit, inputs) = (Unit::new(design), inputs(design.input_format(), &dice));
        let pack = |values: Vec<u64>, format: NumberFormat| -> Vec<u8> {
            let size = [1, 2, 4, 8].into_iter().find(|size| 8 * size >= format.width() as usize).unwrap();
            values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(size)).collect()
        };
        let outcomes = unit.outcomes(&inputs).into_iter().map(|it| (it.output, it.error.map(|error| error.ulp)));
        prop_assert!(outcomes.eq(inputs.iter().map(|&input| (unit.evaluate(input), unit.ulp_error(input)))));
        let expected = pack(inputs.iter().map(|&input| unit.evaluate(input)).collect(), design.output_format());
        let (mut packed, mut results) = (pack(inputs, design.input_format()), vec![0xAA; expected.len()]);
        unit.evaluate_into(&packed, &mut results);
        prop_assert_eq!(&results, &expected);
        if packed.len() == expected.len() {
            unit.evaluate_packed(&mut packed);
            prop_assert_eq!(packed, expected);
        }
    }

    #[test]
    fn the_bound_is_never_below_the_maximum(design in prop_oneof![2 => pairings(22), 1 => polynomials(22), 2 => recurrences(22)]) {
        let unit = Unit::new(design);
        let report = unit.accuracy();
        prop_assert!(unit.bound_ulp() >= report.max_ulp, "{} against {:?}", unit.bound_ulp(), report);
    }

    #[test]
    fn the_bound_is_never_below_a_sample(design in prop_oneof![2 => pairings(64), 1 => polynomials(64), 2 => recurrences(64)]) {
        let unit = Unit::new(design);
        let report = unit.measure(&Inputs::sampled(InputRange::Both, 500, 3), &Cancel::default()).unwrap();
        prop_assert!(!report.exhaustive && unit.bound_ulp() >= report.max_ulp, "{} against {:?}", unit.bound_ulp(), report);
        prop_assert_eq!(report.bound_ulp.is_some(), design.core_bits() > 26 || design.is_recurrence());
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_proof_equals_brute_force(design in prop_oneof![5 => pairings(16), 1 => direct_tables(16), 2 => polynomials(16), 2 => recurrences(16)]) {
        let unit = Unit::new(design);
        let (report, saturation) = (unit.accuracy(), Inputs::default().saturation(&design));
        assert_is_brute_force(&unit, &report, covered(&design));
        prop_assert_eq!((saturation.inputs, saturation.saturated), (report.inputs, report.saturated));
    }

    #[test]
    fn a_proof_of_a_range_equals_brute_force(design in prop_oneof![5 => pairings(64), 1 => direct_tables(64), 2 => polynomials(64), 2 => recurrences(64)], dice in any::<u64>(), length in 1u64..3000, brackets in 0usize..4) {
        let (unit, largest) = (Unit::new(design), design.input_format().largest());
        let around = inputs(design.input_format(), &[dice])[8 + dice as usize % 3].min(largest);
        let (first, last) = (around.saturating_sub(length).max(1), around.saturating_add(length).min(largest));
        let Some((from, to)) = spelt(&design, first).zip(spelt(&design, last)).filter(|_| last - first > 1) else { return Ok(()) };
        let range = format!("{}{from},{to}{}", ["[", "("][brackets % 2], ["]", ")"][brackets / 2]);
        let report = unit.measure(&Inputs::default().within(range.parse().unwrap()), &Cancel::default()).unwrap();
        assert_is_brute_force(&unit, &report, first + brackets as u64 % 2..=last - brackets as u64 / 2);
    }

    #[test]
    fn direct_words_are_the_references(design in direct_tables(64)) {
        let unit = Unit::new(design);
        for (address, &word) in unit.rom().full_words().iter().enumerate().filter(|(at, _)| *at < 4 || at % 37 == 0) {
            prop_assert_eq!(word, results::direct_word(&design, address as u64).into(), "word {}", address);
        }
    }

    #[test]
    fn tuned_words_are_never_worse_than_midpoint_ones(design in prop_oneof![pairings(16), direct_tables(16)]) {
        let error = |sampling: Sampling| {
            let query = design.to_string().replace(&format!("sampling={}", design.sampling().name()), &format!("sampling={}", sampling.name()));
            crate::unit(&query).accuracy().max_ulp
        };
        prop_assert!(error(Sampling::Tuned) <= error(Sampling::Midpoint));
    }
}

/// Here most inputs are leapt over.
#[test]
fn a_proof_of_an_accurate_design_with_few_results_equals_brute_force() {
    for more in
        ["core_bits=14", "core_bits=19&rounding=truncate", "core_bits=16&rounding=correct&output_format=u2.9"]
    {
        let unit = crate::unit(&format!("format=u10.9&address_bits=6&word_bits=9&iterations=1&{more}"));
        assert_is_brute_force(&unit, &unit.accuracy(), 0..1 << 19);
    }
}

#[test]
fn a_wide_core_is_proven_by_its_bound_and_a_narrow_input_by_trying_it_all() {
    let wide = crate::unit("format=u32.32&address_bits=8&word_bits=10&iterations=3").accuracy();
    assert!(
        !wide.exhaustive && wide.inputs > Inputs::DEFAULT_SAMPLES && wide.meets(Requirement::Faithful),
        "{wide:?}"
    );
    let narrow =
        crate::unit("format=u8.8&output_format=f64&address_bits=8&word_bits=10&iterations=3").accuracy();
    assert!(narrow.exhaustive && narrow.inputs == 65535 && narrow.bound_ulp >= Some(narrow.max_ulp));
}

#[test]
fn tuning_favours_the_edges_of_cells_where_the_largest_results_are() {
    let query = "format=u16.16&address_bits=7&word_bits=25&integer_bit=true&odd_exponent=table&iterations=0&sampling=";
    let [midpoint, tuned] =
        ["midpoint", "tuned"].map(|sampling| crate::unit(&format!("{query}{sampling}")).accuracy().max_ulp);
    assert!(tuned * 8.0 < midpoint, "{tuned} against {midpoint}");
}

#[test]
fn a_profile_spans_the_inputs_and_reaches_the_reports_maximum() {
    for (query, from, to) in [
        ("format=u12.8&address_bits=5&word_bits=8&iterations=1", 1.0 / 256.0, 4096.0),
        ("format=s4.10&output_format=u5.3&normalize=false&address_bits=9", 1.0 / 1024.0, 8.0),
        ("format=f16&output_format=u8.8&address_bits=5&word_bits=8&iterations=1", 2f64.powi(-24), 65536.0),
    ] {
        let unit = crate::unit(query);
        let bins = unit.error_profile(&Cancel::default()).unwrap();
        assert!(
            bins[0].from == from && bins[bins.len() - 1].to == to && bins.is_sorted_by(|a, b| a.to == b.from)
        );
        assert_eq!(
            bins.iter().fold(0.0, |most, bin| bin.result.1.max(-bin.result.0).max(most)),
            unit.accuracy().max_ulp
        );
    }
}

#[test]
fn the_largest_error_is_on_the_side_of_a_half_that_the_exact_count_says() {
    let unit = crate::unit(
        "format=u64&output_format=f32&address_bits=10&word_bits=12&iterations=2&rounding=correct",
    );
    let inputs = Inputs::default().within("[0x1p63,0x1.1p63)".parse().unwrap());
    let report = unit.measure(&inputs, &Cancel::default()).unwrap();
    assert_eq!((report.not_correctly_rounded, report.max_ulp), (0, 0.5));
    assert_eq!(unit.ulp_error(report.worst_input), Some(0.5));
}

#[test]
fn a_direct_table_with_a_float_has_the_rounded_result_of_every_input() {
    for formats in [
        "format=e4m3&output_format=f32&trim_bits=3",
        "format=e5m2&output_format=f64&subnormals=flush",
        "format=e3m6&output_format=e4m2&word_rounding=truncate",
        "format=e4m4&output_format=u2.62&on_zero=zero",
        "format=e6m3&output_format=s6.3&subnormals=flush",
        "format=s4.4&output_format=bf16",
        "format=u-2.9&output_format=f16&word_rounding=truncate",
    ] {
        let unit = crate::unit(&format!("{formats}&method=direct"));
        let (design, report) = (unit.design(), unit.accuracy());
        for pattern in 0..1 << design.input_format().width() {
            assert_eq!(
                unit.evaluate(pattern),
                results::evaluate(&unit, pattern),
                "{pattern:#X} of {formats}"
            );
        }
        assert_is_brute_force(&unit, &report, 0..=design.input_format().largest());
        assert_eq!(report.meets(Requirement::Correct), !formats.contains("truncate"), "{formats}");
    }
}

#[test]
fn a_fraction_of_a_bit_has_its_own_limit() {
    for hundredths in 900..1000 {
        let requirement = Requirement::parse(&format!("{}bits", f64::from(hundredths) / 100.0)).unwrap();
        assert_eq!(Requirement::parse(&requirement.to_string()), Some(requirement));
        // The limit to the hundredth power is 2 to the minus `hundredths`.
        let power: BigInt = BigInt::from((requirement.relative_limit() * 2f64.powi(64)) as u64).pow(100);
        let exact: BigInt = BigInt::from(1) << (6400 - hundredths);
        assert!((power - &exact).abs() < exact >> 44, "{requirement}");
    }
    for text in ["0.5bits", "9.125bits", "64.01bits", "9.-5bits", "9.+5bits"] {
        assert_eq!(Requirement::parse(text), None, "{text}");
    }
}
