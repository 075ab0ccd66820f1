//! Units that are built for only an `input_range`.

use proptest::prelude::*;
use rsqrt_core::{Cancel, Design, Inputs, Requirement, Sampling, Unit};

use crate::designs::{pairings, polynomials, seeded};
use crate::results::{self, Input};
use crate::unit;

/// `design` for only the patterns from `first` to `last`. None unless both are positive numbers, and the output has
/// exponents for what the hardware takes other inputs for.
fn narrowed(design: &Design, first: u64, last: u64) -> Option<Design> {
    let spelt = |pattern| match results::input(design, pattern) {
        Input::Finite((mantissa, place)) => Some(format!("0x{mantissa:x}p{place}")),
        _ => None,
    };
    // The default of `core_bits` follows the range.
    let core = if design.to_string().contains("core_bits") {
        String::new()
    } else {
        format!("&core_bits={}", design.core_bits())
    };
    let narrowed =
        format!("{design}{core}&input_range=[{},{}]", spelt(first)?, spelt(last)?).parse::<Design>();
    narrowed.inspect_err(|error| assert!(error.to_string().starts_with("output_format"), "{error}")).ok()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn an_input_in_the_range_has_the_result_of_the_reference(design in prop_oneof![pairings(64), polynomials(64)], dice in any::<[u64; 4]>()) {
        prop_assume!(design.sampling() != Sampling::Tuned);
        let pattern = |at: usize| 1 + ((dice[at] % design.input_format().largest()) >> (dice[at + 1] % 128).saturating_sub(64));
        let (first, last) = (pattern(0).min(pattern(2)), pattern(0).max(pattern(2)));
        let Some(unit) = narrowed(&design, first, last).map(Unit::new) else { return Ok(()) };
        prop_assert_eq!(&crate::design(&unit.design().to_string()), unit.design());
        for input in [first, last, first + dice[1] % (last - first + 1)] {
            prop_assert_eq!(unit.evaluate(input), results::evaluate(&unit, input), "{:#X}", input);
        }
    }
}

#[test]
fn a_polynomial_has_words_for_only_the_cells_in_the_range_and_its_proof_covers_only_those() {
    for (range, depth, inputs) in [("[1,4)", 32, 12288), ("[1,2)", 16, 4096), ("[2.5,3)", 4, 2048)] {
        let unit = unit(&format!("format=u2.12&input_range={range}&address_bits=4&degree=2"));
        let report = unit.measure(&Inputs::default(), &Cancel::default()).unwrap();
        assert_eq!((unit.design().rom_depth(), report.inputs), (depth, inputs), "{range}");
        assert!(report.meets(Requirement::Faithful), "{range}");
    }
}

#[test]
fn a_range_that_holds_no_input_is_refused() {
    let error = "format=u2.12&input_range=[4,5)&address_bits=4&degree=2".parse::<Design>().unwrap_err();
    assert!(error.to_string().starts_with("input_range"), "{error}");
}
