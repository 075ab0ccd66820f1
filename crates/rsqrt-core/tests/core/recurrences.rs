//! What only a recurrence has: its invariant, correct rounding at any width, and its steps for each target.

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use rsqrt_core::{Design, Function, Requirement, Rounding, Unit};

use crate::designs::{FUNCTIONS, recurrences, seeded};
use crate::functions::{assert_is_ieee, found};
use crate::reference::two_to;
use crate::{design, unit};

/// Random patterns of every length, and for each a power of two and a square with their neighbours.
fn inputs(design: &Design, dice: &[u64]) -> Vec<u64> {
    let all = u64::MAX >> (64 - design.input_format().width());
    let kinds = dice.iter().flat_map(|&bits| {
        let short = bits >> (bits % 64);
        [bits, short, 1 << (bits % 64), (short >> 32).pow(2)]
    });
    kinds.flat_map(|bits| [bits.wrapping_sub(1), bits, bits.wrapping_add(1)]).map(|bits| bits & all).collect()
}

/// Holds each step of one input to the table in `docs/recurrence.md`. Returns whether the input took any steps.
fn assert_keeps_invariant(unit: &Unit, pattern: u64) -> bool {
    let Some(trace) = unit.trace(pattern).and_then(|trace| trace.steps) else { return false };
    let (design, m, steps) = (unit.design(), BigInt::from(trace.operand), unit.design().steps());
    let remainders =
        Vec::from_iter(trace.remainders.iter().map(|it| BigInt::parse_bytes(it.as_bytes(), 16).unwrap()));
    assert_eq!(remainders.len(), steps as usize);
    let t = trace.point;
    let holds = |j: u32| {
        let (y, r) = (BigInt::from(trace.y >> (steps + 1 - j)), &remainders[j as usize - 1]);
        let (exact, least, most) = match design.function() {
            Function::Reciprocal => (two_to(t + j) - &m * &y, 1, m.clone()),
            Function::Rsqrt => (two_to(t + 2 * j) - &m * &y * &y, 1, &m * (2 * &y + 1)),
            _ => (((&m << (2 * j)) >> t) - &y * &y, 0, 2 * &y),
        };
        *r == exact && *r >= least.into() && *r <= most
    };
    assert!((1..=steps).all(holds), "{pattern:#X} in {design}: {trace:?}");
    true
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_step_keeps_the_invariant(design in recurrences(64), dice in vec(any::<u64>(), 4)) {
        let unit = Unit::new(design);
        let stepped = inputs(&design, &dice).into_iter().filter(|&pattern| assert_keeps_invariant(&unit, pattern));
        prop_assume!(stepped.count() > 0);
    }

    #[test]
    fn any_pair_of_formats_rounds_as_ieee_754_does(design in recurrences(64), dice in vec(any::<u64>(), 12)) {
        let correct = crate::design(design.to_string().split("&rounding").next().unwrap());
        let unit = Unit::new(correct);
        prop_assert!(correct.rounding() == Rounding::Correct && unit.bound_ulp() <= 0.5);
        inputs(&design, &dice).into_iter().for_each(|pattern| assert_is_ieee(&unit, pattern));
    }
}

#[test]
fn the_widest_remainders_keep_the_invariant_and_round_correctly() {
    let dice = Vec::from_iter((1..40u64).map(|number| number.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
    for function in FUNCTIONS {
        for formats in [
            "u0.64&output_format=u0.64",
            "u64.0&output_format=u0.64",
            "s64.0&output_format=f64",
            "f64&output_format=u1.63",
        ] {
            let unit = unit(&format!("method=recurrence&function={function}&format={formats}"));
            for pattern in
                inputs(unit.design(), &dice).into_iter().chain(dice.iter().map(|it| 1023 << 52 | it >> 11))
            {
                assert_keeps_invariant(&unit, pattern);
                assert_is_ieee(&unit, pattern);
            }
        }
    }
    let widest = unit("method=recurrence&format=u1.63&output_format=u0.64").trace(u64::MAX).unwrap();
    assert!(widest.steps.unwrap().remainders.iter().any(|digits| digits.len() > 128 / 4));
}

#[test]
fn every_f32_is_tried_and_a_double_takes_the_bound() {
    for function in FUNCTIONS {
        let [single, double] = ["f32", "f64"]
            .map(|it| unit(&format!("method=recurrence&function={function}&format={it}")).accuracy());
        assert!(
            single.exhaustive && single.inputs >= 1 << 24 && single.not_correctly_rounded == 0,
            "{single:?}"
        );
        assert!(!double.exhaustive && double.bound_ulp == Some(0.5) && double.meets(Requirement::Correct));
    }
}

#[test]
fn an_input_range_saves_steps_and_changes_no_result_within_it() {
    for function in FUNCTIONS {
        for formats in ["u6.8", "s6.8&output_format=s9.5", "f16", "u6.8&output_format=bf16"] {
            let query = format!("method=recurrence&function={function}&format={formats}");
            let (whole, ranged) = (unit(&query), unit(&format!("{query}&input_range=[0.5,3]")));
            let format = whole.design().input_format();
            let within = (0..1 << format.width()).filter(|&it| (0.5..=3.0).contains(&format.to_f64(it)));
            within
                .for_each(|pattern| assert_eq!(ranged.evaluate(pattern), whole.evaluate(pattern), "{query}"));
            assert_eq!(
                ranged.design().steps() < whole.design().steps(),
                !whole.design().output_format().is_float()
            );
        }
    }
}

#[test]
fn a_looser_target_takes_fewer_steps() {
    use Requirement::{Bits, Correct, Faithful, MaxUlp};
    for function in FUNCTIONS {
        let steps = [Correct, Faithful, MaxUlp(9.0), Bits(12)].map(|requirement| {
            let unit =
                found(&format!("method=recurrence&function={function}&format=f32"), requirement, false)
                    .unwrap();
            assert!(unit.accuracy().meets(requirement), "{}", unit.design());
            unit.design().steps()
        });
        assert_eq!(steps, [25, 24, 21, 13], "{function}");
    }
}

#[test]
fn too_few_steps_round_to_nearest_and_cannot_be_correct() {
    assert_eq!(design("steps=25").to_string(), "format=f32&method=recurrence&rounding=correct&steps=25");
    assert_eq!(design("steps=24").rounding(), Rounding::Nearest);
    let error = "steps=24&rounding=correct".parse::<Design>().unwrap_err();
    assert!(error.parameter() == "steps" && error.to_string().contains("at least 25"), "{error}");
}

/// The bound is a little above the largest error of these designs.
#[test]
fn a_search_tries_every_input_where_the_bound_proves_too_little() {
    for (query, requirement, steps) in [
        ("format=f16&output_format=u6.8&function=reciprocal&rounding=nearest", Requirement::Faithful, 13),
        ("format=f32", Requirement::MaxUlp(11.0), 20),
    ] {
        let unit = found(&format!("method=recurrence&{query}"), requirement, false).unwrap();
        let accuracy = unit.accuracy();
        assert!(
            unit.design().steps() == steps && accuracy.exhaustive && accuracy.meets(requirement),
            "{}",
            unit.design()
        );
    }
}
