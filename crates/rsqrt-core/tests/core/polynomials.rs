//! What only a polynomial has: its sums, its fitted words, and the rules of its widths.

use num_bigint::BigInt;
use proptest::prelude::*;
use rsqrt_core::{Design, Function, Requirement, Unit};

use crate::designs::{polynomials, seeded};
use crate::results::{self, Input};
use crate::{design, reference, unit};

const F16: &str = "format=f16&address_bits=3&rounding=truncate&degree=2&products=truncated";

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_trace_has_the_sums_of_the_reference(design in polynomials(64), dice in any::<u64>()) {
        let (unit, input) = (Unit::new(design), 1 + dice % design.input_format().largest());
        let Some(trace) = unit.trace(input) else {
            prop_assert!(!matches!(results::input(&design, input), Input::Finite(_)));
            return Ok(());
        };
        let sums = Vec::from_iter(trace.sums.iter().map(|&sum| BigInt::from(sum)));
        prop_assert_eq!(sums, reference::sums(&unit, trace.fraction, trace.exponent % 2 != 0 && design.function() != Function::Reciprocal));
    }
}

#[test]
fn default_widths_meet_the_fit_in_every_kind_of_format() {
    let formats = [
        "bf16",
        "f16",
        "u8.8",
        "s4.10&output_format=u5.3",
        "f16&output_format=u4.8",
        "u12.0&output_format=bf16",
    ];
    for (format, fit) in formats.into_iter().flat_map(|it| ["faithful", "3ulp", "6bits"].map(|fit| (it, fit)))
    {
        for products in ["whole", "truncated"] {
            let query = format!("format={format}&address_bits=3&fit={fit}&products={products}");
            assert!(unit(&query).accuracy().meets(Requirement::parse(fit).unwrap()), "{query}");
        }
    }
}

/// The reference finds each result's side of both midpoints in exact integers.
#[test]
fn words_alone_can_round_correctly() {
    let unit = unit(
        "format=f16&address_bits=3&rounding=truncate&fit=correct&products=truncated&sum_bits=17-17-13-11\
         &coefficient_bits=17-16-13-11&offset_bits=7-6-2",
    );
    for (fraction, odd) in (0..1024).flat_map(|fraction| [(fraction, false), (fraction, true)]) {
        let r = reference::datapath(&unit, fraction, odd).1;
        assert!(reference::distance(10, fraction, odd, &r, 11) < reference::two_to(188), "{fraction}, {odd}");
    }
}

#[test]
fn a_cell_with_no_fit_keeps_least_squares_words_and_the_proof_reports_the_miss() {
    let report = unit(&format!("{F16}&sum_bits=11-9-8&offset_bits=6-2")).accuracy();
    assert!(report.not_faithful > 0 && report.max_ulp < 5.0, "{report:?}");
}

#[test]
fn a_core_with_too_many_inputs_is_proven_by_its_bound() {
    let report = unit("format=e8m30&address_bits=6&rounding=truncate&products=truncated").accuracy();
    assert!(!report.exhaustive && report.meets(Requirement::Faithful), "{report:?}");
}

/// The words are part of the design. These checksums of them must never change.
#[test]
fn a_pinned_query_keeps_its_words() {
    let pinned: [(&str, u128); 12] = [
        (&format!("{F16}&sum_bits=13-11-9&offset_bits=7-4"), 754_115_989),
        (&format!("{F16}&sum_bits=11-9-8&offset_bits=6-2"), 152_065_360),
        ("format=u8.8&address_bits=2&fit=2.5ulp", 400_058_512),
        ("format=u1.12&input_range=[1,2)&address_bits=4&fit=correct&rounding=truncate", 589_084_028),
        ("format=e8m30&address_bits=5&products=truncated", 367_322_770),
        (
            "address_bits=4&rounding=truncate&products=truncated&sum_bits=28-27-26-25-19\
             &coefficient_bits=28-25-23-21-19&offset_bits=19-18-14-8",
            282_437_451,
        ),
        ("function=sqrt&format=f16&address_bits=3&products=truncated", 865_731_060),
        ("function=sqrt&format=u8.8&address_bits=4&fit=correct&rounding=truncate", 685_114_894),
        ("function=sqrt&format=e8m30&address_bits=5", 312_466_781),
        ("function=reciprocal&format=f16&address_bits=3&products=truncated", 248_669_662),
        ("function=reciprocal&format=s6.8&address_bits=4&rounding=correct", 929_257_105),
        ("function=reciprocal&format=e8m30&address_bits=5", 882_273_544),
    ];
    let checksum = |query: &str| {
        unit(query)
            .rom()
            .full_words()
            .iter()
            .fold(0, |sum, word| (sum * 1_000_003 + word % 999_999_937) % 999_999_937)
    };
    assert_eq!(pinned.map(|(query, _)| checksum(query)), pinned.map(|(_, sum)| sum));
}

#[test]
fn a_parameter_that_only_a_polynomial_has_chooses_the_method() {
    for given in ["degree=2", "fit=faithful", "products=whole", "sum_bits=15-15-15", "offset_bits=7-7"] {
        let query = design(&format!("format=f16&address_bits=3&{given}")).to_string();
        assert!(query.contains("method=polynomial") && query.contains(given), "{query}");
    }
}

#[test]
fn parameters_of_two_methods_are_refused_before_a_missing_one() {
    let error = "format=f16&address_bits=3&degree=1&guard_bits=2".parse::<Design>().unwrap_err().to_string();
    assert!(error.starts_with("degree is 1, but does not apply to method=newton"), "{error}");
}

#[test]
fn a_bad_width_is_named() {
    for (given, start, mention) in [
        ("sum_bits=13-11", "sum_bits", "takes 3"),
        ("sum_bits=13-11-7", "sum_bits", "the 7 of sum 2 must be at least 8"),
        ("sum_bits=13-11-9&coefficient_bits=13-12-9", "coefficient_bits", "the 12 of c1"),
        ("offset_bits=7-8", "offset_bits", "the 8 of product 1 must be 1 to 7"),
        ("sum_bits=56-56-56", "coefficient_bits", "128 bits"),
        ("sum_bits=13-x-9", "sum_bits", "13-x-9"),
        ("iterations=1", "iterations", "method=polynomial"),
    ] {
        let error = format!("{F16}&method=polynomial&{given}").parse::<Design>().unwrap_err().to_string();
        assert!(error.starts_with(start) && error.contains(mention), "{given}: {error}");
    }
}
