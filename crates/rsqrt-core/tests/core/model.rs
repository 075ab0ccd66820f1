//! The model against the big-integer reference, over random designs.

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use rsqrt_core::{Interpolation, NumberFormat, OddExponent, Sampling, Unit};

use crate::designs::{FORMATS, designs, seeded};
use crate::reference;

/// Bit patterns of every class, from random bits.
fn inputs(format: NumberFormat, dice: &[u64]) -> Vec<u64> {
    let (p, sign) = (format.fraction_bits() as u32, 1u64 << (format.width() - 1));
    let (infinity, one) = (sign - (1 << p), (sign >> 1) - (1 << p));
    let edges = [
        0,
        1,
        (1 << p) - 1,
        1 << p,
        one,
        one + (1 << p) - 1,
        one + (1 << p),
        one + (2 << p) - 1,
        infinity - 1,
        infinity,
    ];
    let others = [infinity + 1, sign, sign | one, sign | infinity, sign | (sign - 1)];
    let random =
        dice.iter().flat_map(|&bits| [bits % infinity, (bits % (1 << p)) >> ((bits >> 58) % u64::from(p))]);
    edges.into_iter().chain(others).chain(random).collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn sampled_words_are_the_exact_roots(design in designs(FORMATS)) {
        prop_assume!(design.sampling() != Sampling::Tuned && design.interpolation() != Interpolation::Quadratic);
        let unit = Unit::new(design);
        let length = 1 << design.index_bits();
        for (table, words) in unit.rom().full_words().chunks(length).enumerate() {
            let odd = (table == 1) != (design.odd_exponent() == OddExponent::TableFirst);
            for index in [0, 1, length / 3, length - 1] {
                prop_assert_eq!(words[index], reference::word(&design, index as u64, odd));
            }
            let end = design.reads_two_words().then(|| reference::word(&design, length as u64, odd));
            prop_assert_eq!(unit.rom().end_words().get(table).copied(), end);
        }
    }

    #[test]
    fn results_and_traces_are_the_references(design in designs(FORMATS), dice in vec(any::<u64>(), 8)) {
        let unit = Unit::new(design);
        for input in inputs(design.input_format(), &dice) {
            prop_assert_eq!(unit.evaluate(input), reference::evaluate(&unit, input), "{:#X}", input);
            let value = design.input_format().to_f64(input);
            prop_assert_eq!(unit.trace(input).is_some(), value > 0.0 && value.is_finite());
            if let Some(trace) = unit.trace(input) {
                let (f, e) = reference::normalise(&design, input);
                let (ys, r) = reference::datapath(&unit, f, e % 2 != 0);
                let traced: Vec<BigInt> = [trace.seed].iter().chain(&trace.iterates).map(|&y| y.into()).collect();
                prop_assert_eq!((traced, BigInt::from(trace.significand)), (ys, r));
            }
        }
    }

    #[test]
    fn trimming_never_changes_a_result(design in designs(FORMATS), dice in vec(any::<u64>(), 8)) {
        let untrimmed = crate::unit(&design.to_string().replace(&format!("trim_bits={}", design.trim_bits()), "trim_bits=0"));
        let trimmed = Unit::new(design);
        prop_assert_eq!(trimmed.rom().width() + design.trim_bits(), untrimmed.rom().width());
        for input in inputs(design.input_format(), &dice) {
            prop_assert_eq!(reference::evaluate(&trimmed, input), untrimmed.evaluate(input));
        }
    }

    #[test]
    fn a_packed_batch_equals_one_input_at_a_time(design in designs(FORMATS), dice in vec(any::<u64>(), 0..300)) {
        let (unit, size) = (Unit::new(design), design.input_format().width() as usize / 8);
        let inputs = inputs(design.input_format(), &dice);
        let pack = |values: &mut dyn Iterator<Item = u64>| -> Vec<u8> { values.flat_map(|value| value.to_le_bytes().into_iter().take(size)).collect() };
        let outcomes = unit.outcomes(&inputs).into_iter().map(|it| (it.output, it.error.map(|error| error.ulp)));
        prop_assert!(outcomes.eq(inputs.iter().map(|&input| (unit.evaluate(input), unit.ulp_error(input)))));
        let mut packed = pack(&mut inputs.iter().copied());
        unit.evaluate_packed(&mut packed);
        prop_assert_eq!(packed, pack(&mut inputs.iter().map(|&input| unit.evaluate(input))));
    }

    #[test]
    fn every_design_has_a_cost_and_reads_back_from_its_query(design in designs(FORMATS)) {
        let cost = Unit::new(design).cost();
        prop_assert_eq!(cost.rom_bits, design.rom_depth() as u64 * u64::from(design.rom_width()));
        prop_assert!(cost.storage_bits >= cost.rom_bits);
        prop_assert_eq!(crate::design(&design.to_string()), design);
    }
}

/// r is correctly rounded if 1/sqrt(x) lies between the midpoints on either side of it.
fn assert_correctly_rounded(unit: &Unit, input: u64) {
    let p = unit.design().core_bits();
    let ((f, e), (r, result_exponent)) = (
        reference::normalise(unit.design(), input),
        reference::normalise(unit.design(), unit.evaluate(input)),
    );
    let (x, r) = (reference::two_to(p) + f, reference::two_to(p) + r);
    let one = reference::two_to((i64::from(3 * p + 2) - e - 2 * result_exponent) as u32);
    assert!((&r * 2u8 - 1u8).pow(2) * &x < one && one < (&r * 2u8 + 1u8).pow(2) * &x, "{input:#X}");
}

#[test]
fn correct_rounding_holds_for_every_16_bit_input() {
    for (format, infinity) in [("f16", 0x7C00), ("bf16", 0x7F80)] {
        let unit =
            crate::unit(&format!("format={format}&address_bits=6&word_bits=8&iterations=1&rounding=correct"));
        (1..infinity).for_each(|input| assert_correctly_rounded(&unit, input));
    }
}

/// 1/sqrt(x) for x = 4 − 2k·ulp, k odd, misses a midpoint by only about k²·2^−55 ULP.
#[test]
fn correct_rounding_holds_for_f64_inputs_next_to_a_midpoint() {
    let unit = crate::unit("format=f64&address_bits=8&word_bits=10&iterations=3&rounding=correct");
    for scale in [1.0, 4f64.powi(-511), 4f64.powi(511)] {
        (1..2000).for_each(|below| assert_correctly_rounded(&unit, f64::to_bits(scale) - below));
    }
}
