//! Correct units of every function against IEEE 754's own definition of rounding, which knows no octave and no y.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use proptest::prelude::*;
use rsqrt_core::{Axis, Cancel, Design, Goal, Grid, Requirement, Search, SearchState, Subnormals, Unit};

use crate::designs::{FUNCTIONS, format, seeded};
use crate::results::{self, Input};
use crate::{design, unit};

/// The correctly rounded magnitude for a finite x, and whether it overflows, underflows and is inexact.
fn rounded(design: &Design, x: results::Value, is_negative: bool) -> (u64, [bool; 3]) {
    let (output, point) = (design.output_format(), i64::from(design.output_format().fraction_bits()));
    // Twice the true value in units of 2^`ulp`, rounded down, and whether that is exact.
    let halves = |ulp: i64| {
        let (above, below) = results::squared(design, (&x.0.into(), x.1), ulp - 1);
        let root = (&above / &below).sqrt();
        let is_exact = &root * &root * below == above;
        (root, is_exact)
    };
    let to_even = |ulp: i64| {
        let (halves, is_exact) = halves(ulp);
        let goes_up = halves.bit(0) && (!is_exact || halves.bit(1));
        ((&halves >> 1u8) + u8::from(goes_up), halves.bit(0) || !is_exact)
    };
    let Some(exponent_bits) = output.exponent_bits() else {
        let ((r, is_inexact), most) =
            (to_even(-point), BigInt::from(output.largest()) + u8::from(is_negative));
        return (r.clone().min(most.clone()).to_u64().unwrap(), [false, false, is_inexact || r > most]);
    };
    let least = 2 - (1 << (exponent_bits - 1));
    let exponent = halves(-2000).0.bits() as i64 - 2002;
    if exponent < least && design.subnormals() == Subnormals::Flush {
        return (0, [false, true, true]);
    }
    let (r, is_inexact) = to_even(exponent.max(least) - point);
    let (pattern, infinity) =
        ((BigInt::from(exponent.max(least) - least) << point) + r, output.largest() + 1);
    match pattern.to_u64().filter(|&it| it < infinity) {
        Some(pattern) => (pattern, [false, exponent < least && is_inexact, is_inexact]),
        None => (infinity, [true, false, true]),
    }
}

pub fn assert_is_ieee(unit: &Unit, pattern: u64) {
    let (design, is_negative) = (unit.design(), results::has_sign_bit(unit.design(), pattern));
    let (class, raised, input) =
        (results::class(design, pattern), unit.exceptions(pattern), design.input_format());
    let (expected, flags) = match class {
        Input::Finite(x) => {
            let (magnitude, flags) = rounded(design, x, is_negative);
            (
                if is_negative { results::negative(design.output_format(), magnitude) } else { magnitude },
                flags,
            )
        }
        _ => (results::special_result(design, pattern).unwrap(), [false; 3]),
    };
    let is_quiet = input.to_f64(pattern).is_nan() && pattern >> (input.fraction_bits() - 1) & 1 == 1;
    let of_input = [
        matches!(class, Input::NegativeOrNan) && !is_quiet,
        matches!(class, Input::Zero) && design.function().is_falling(),
    ];
    assert_eq!(
        (
            unit.evaluate(pattern),
            [raised.overflow, raised.underflow, raised.inexact],
            [raised.invalid, raised.divide_by_zero]
        ),
        (expected, flags, of_input),
        "{pattern:#X} in {design}"
    );
}

/// The best design that a search finds, if the formats allow any.
pub fn found(query: &str, requirement: Requirement, monotonic: bool) -> Option<Unit> {
    let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    let grid = Grid::new(pairs.map(|(name, value)| (name, Axis::List(vec![value.into()])))).unwrap();
    let mut goal = Goal::new(requirement);
    (goal.best_only, goal.monotonic) = (true, monotonic);
    let (search, mut state) = (Search::for_goal(grid, goal, None).ok()?, SearchState::default());
    while state.steps_done() < search.steps() {
        search.advance(&mut state, &Cancel::default()).unwrap();
    }
    Some(Unit::new(*search.front(&state).first().unwrap_or_else(|| panic!("nothing was found for {query}"))))
}

proptest! {
    #![proptest_config(seeded(375))]

    #[test]
    fn a_search_finds_a_unit_that_rounds_as_ieee_754_does(dice in any::<[[u32; 4]; 3]>()) {
        let [from, to, [function, method, flush, same]] = dice;
        let input = format(11, true, from);
        let output = if same.is_multiple_of(4) { input } else { format(16, true, to) };
        let (function, method) = (FUNCTIONS[function as usize % 3], ["polynomial", "direct", "recurrence"][method as usize % 3]);
        let flush = if input.is_float() && flush.is_multiple_of(3) { "&subnormals=flush" } else { "" };
        let query = format!("function={function}&format={input}&output_format={output}&method={method}{flush}");
        let unit = found(&query, Requirement::Correct, false).filter(|unit| results::needs_even(unit.design()));
        prop_assume!(unit.is_some());
        (0..1 << input.width()).for_each(|pattern| assert_is_ieee(unit.as_ref().unwrap(), pattern));
    }
}

/// Long inputs have ties with short results, and a narrow exponent gives subnormal results and overflow.
#[test]
fn wide_pairs_round_as_ieee_754_does_at_squares_and_at_powers_of_two() {
    for formats in [
        "format=f32",
        "format=f32&output_format=f16",
        "format=f64&output_format=bf16&subnormals=flush",
        "format=f32&output_format=s6.10",
        "format=s24.8&output_format=e4m9",
        "format=u32.32&output_format=u20.4",
    ] {
        let methods = ["polynomial", "recurrence"];
        for (function, method) in
            ["sqrt", "reciprocal"].into_iter().flat_map(|it| methods.map(|method| (it, method)))
        {
            let unit = found(
                &format!("function={function}&{formats}&method={method}&rounding=correct"),
                Requirement::Correct,
                false,
            )
            .unwrap();
            let input = unit.design().input_format();
            for (odd, exponent) in
                (1..4000u64).step_by(2).zip((-160..160).cycle()).chain((-160..160).map(|it| (1, it)))
            {
                let Ok(square) = input.parse(&format!("0x{:x}p{exponent}", odd * odd)) else { continue };
                let near = [square.saturating_sub(1), square, (square + 1).min(input.largest())];
                let negative = input.is_signed().then(|| results::negative(input, square));
                near.into_iter().chain(negative).for_each(|pattern| assert_is_ieee(&unit, pattern));
            }
        }
    }
}

#[test]
fn a_monotonic_unit_follows_the_direction_of_its_function() {
    for (function, rises) in [("sqrt", true), ("reciprocal", false)] {
        for format in ["f16", "u6.8"] {
            let unit =
                found(&format!("function={function}&format={format}"), Requirement::Faithful, true).unwrap();
            let results = (1..=unit.design().input_format().largest()).map(|pattern| unit.evaluate(pattern));
            assert!(results.is_sorted_by(|a, b| a == b || (a < b) == rises), "{}", unit.design());
            assert!(unit.accuracy().monotonic);
        }
    }
}

#[test]
fn newton_raphson_refuses_the_other_functions_and_names_the_methods_that_serve() {
    for given in ["method=newton&address_bits=4", "preset=mlt-b", "address_bits=4&word_bits=8&iterations=1"] {
        let error = format!("function=sqrt&{given}").parse::<Design>().unwrap_err();
        assert_eq!(error.parameter(), "function");
        assert!(
            error.to_string().contains("only 1/sqrt(x)") && error.to_string().contains("method=polynomial")
        );
    }
    assert!(design("function=reciprocal&address_bits=4").to_string().contains("method=polynomial"));
    assert_eq!(design("function=rsqrt&preset=mlt-b").to_string(), design("preset=mlt-b").to_string());
}

#[test]
fn a_range_of_the_reciprocal_applies_to_the_magnitude() {
    let unit = unit("function=reciprocal&format=s3.9&input_range=[1,4]&address_bits=3");
    let format = unit.design().input_format();
    for (x, y) in [("2", "0.5"), ("-2", "-0.5"), ("-1", "-1"), ("-4", "-0.25")] {
        let x = format.parse(x).unwrap();
        assert_eq!((unit.evaluate(x), unit.ulp_error(x)), (format.parse(y).unwrap(), Some(0.0)));
    }
    assert_eq!(unit.ulp_error(format.parse("-0.5").unwrap()), None);
}
