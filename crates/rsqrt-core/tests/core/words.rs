//! Tuned words and parabolas.

use proptest::prelude::*;
use rsqrt_core::{NumberFormat, Sampling, Unit};

use crate::designs::{designs, seeded};
use crate::unit;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn tuned_words_are_never_worse_than_midpoint_ones(design in designs(&[NumberFormat::F16, NumberFormat::BF16, NumberFormat::F64])) {
        let with = |sampling: &str| unit(&design.to_string().replace(design.sampling().name(), sampling));
        let error = |unit: Unit| if design.input_format() == NumberFormat::F64 { unit.bound_ulp() } else { unit.accuracy().max_ulp };
        prop_assert_eq!(with("tuned").design().sampling(), Sampling::Tuned);
        prop_assert!(error(with("tuned")) <= error(with("midpoint")));
    }
}

/// A chord lies wholly above the curve, so lowering it by half its sag halves the seed's error.
#[test]
fn tuning_gains_the_bit_that_a_chord_wastes() {
    let query = "address_bits=23&interpolation_factor=524288&word_bits=24&iterations=1&sampling=";
    let [midpoint, tuned] =
        ["midpoint", "tuned"].map(|sampling| unit(&format!("{query}{sampling}")).accuracy());
    let gain = tuned.seed_accuracy_bits - midpoint.seed_accuracy_bits;
    assert!(gain > 0.9 && tuned.max_ulp < midpoint.max_ulp / 2.0, "{midpoint:?} {tuned:?}");
}

/// No parabola over a cell of width h does better than h³·|f‴|/192 with f‴ taken somewhere in it.
#[test]
fn a_parabola_has_the_minimax_error() {
    for index_bits in [3, 5, 8] {
        let factor = 1u64 << (52 - index_bits);
        let query =
            "format=f64&address_bits=52&word_bits=46&integer_bit=true&interpolation=quadratic&iterations=0";
        let unit = unit(&format!("{query}&interpolation_factor={factor}"));
        let first_cell = (0..256).map(|at| unit.ulp_error(1f64.to_bits() + at * (factor / 256)).unwrap());
        let h = 0.5f64.powi(index_bits);
        let minimax = 1.875 * (1.0 + h / 2.0).powf(-3.5) * h.powi(3) / 192.0 * 2f64.powi(53);
        let ratio = first_cell.fold(0.0, f64::max) / minimax;
        assert!((0.99..1.01).contains(&ratio), "{ratio} at 2^{index_bits} words");
    }
}
