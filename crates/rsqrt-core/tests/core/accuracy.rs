//! Reports against big-integer counts, and the bound against reports.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use proptest::prelude::*;
use rsqrt_core::{Cancel, Cancelled, ConvergenceTest, InputRange, Inputs, NumberFormat, Requirement, Unit};

use crate::designs::{SMALL_FORMATS, designs, seeded};
use crate::reference::{datapath, distance, two_to};
use crate::unit;

fn all_inputs(p: u32) -> impl Iterator<Item = (u64, bool)> {
    [false, true].into_iter().flat_map(move |odd| (0..1 << p).map(move |f| (f, odd)))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_report_has_the_references_counts(design in designs(SMALL_FORMATS)) {
        let (unit, p) = (Unit::new(design), design.core_bits());
        let results: Vec<BigInt> = all_inputs(p).map(|(f, odd)| datapath(&unit, f, odd).1).collect();
        let errors: Vec<BigInt> = all_inputs(p).zip(&results).map(|((f, odd), r)| distance(p, f, odd, r, p + 1)).collect();
        let (ulp, worst) = (two_to(199 - p), errors.iter().max().unwrap());
        let in_ulp = |error: &BigInt| error.to_f64().unwrap() / ulp.to_f64().unwrap();

        let report = unit.accuracy();
        prop_assert!(report.exhaustive && report.inputs == 2 << p && report.bound_ulp.is_none());
        prop_assert_eq!(report.not_faithful as usize, errors.iter().filter(|&error| *error >= ulp).count());
        prop_assert_eq!(report.not_correctly_rounded as usize, errors.iter().filter(|&error| error * 2u8 > ulp).count());
        prop_assert_eq!(report.monotonic, results.is_sorted_by(|a, b| a >= b));
        prop_assert!((report.max_ulp / in_ulp(worst) - 1.0).abs() < 1e-14);
        prop_assert!((report.mean_ulp - in_ulp(&errors.iter().sum()) / report.inputs as f64).abs() < 1e-9);
        let position = errors.iter().position(|error| error == worst).unwrap() as u64;
        prop_assert_eq!(report.worst_input, design.input_format().parse("1").unwrap() + position);

        let relative = |(error, (f, odd)): (&BigInt, (u64, bool))| {
            in_ulp(error) / f64::from(2 << p) * ((1.0 + f as f64 / f64::from(1 << p)) * if odd { 2.0 } else { 1.0 }).sqrt()
        };
        let worst_relative = errors.iter().zip(all_inputs(p)).map(relative).fold(0.0, f64::max);
        prop_assert!((report.relative_bits + worst_relative.log2()).abs() < 1e-9);

        let seed_error = |(f, odd)| {
            let seed = datapath(&unit, f, odd).0[0].to_f64().unwrap() / 2f64.powi(design.working_bits() as i32);
            (seed * ((1.0 + f as f64 / f64::from(1 << p)) * if odd { 2.0 } else { 1.0 }).sqrt() - 1.0).abs()
        };
        prop_assert!((report.seed_accuracy_bits + all_inputs(p).map(seed_error).fold(0.0, f64::max).log2()).abs() < 1e-6);
    }

    #[test]
    fn convergence_has_the_references_histogram(design in designs(&[NumberFormat::BF16]), tolerance in 3u32..14) {
        let iterated = unit(&design.to_string().replace(&format!("iterations={}", design.iterations()), "iterations=4"));
        let mut histogram = vec![0; 4];
        for (f, odd) in all_inputs(7) {
            let ys = datapath(&iterated, f, odd).0;
            if let Some(at) = ys[1..].iter().position(|y| distance(7, f, odd, y, design.working_bits()) <= two_to(200 - tolerance)) {
                histogram[at] += 1;
            }
        }
        let test = ConvergenceTest::new(-(tolerance as i32), 4).unwrap();
        let found = iterated.convergence(&Inputs::default(), test, &Cancel::default()).unwrap();
        prop_assert_eq!(found.diverged_fraction, 1.0 - histogram.iter().sum::<u64>() as f64 / 256.0);
        prop_assert_eq!(found.histogram, histogram);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_bound_is_never_below_the_exhaustive_maximum(design in designs(SMALL_FORMATS)) {
        let unit = Unit::new(design);
        prop_assert!(unit.bound_ulp() >= unit.accuracy().max_ulp);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_bound_is_never_below_an_f64_sample(design in designs(&[NumberFormat::F64])) {
        let report = Unit::new(design).measure(&Inputs::sampled(InputRange::Both, 2000, 5), &Cancel::default()).unwrap();
        prop_assert!(report.bound_ulp.unwrap() >= report.max_ulp);
    }
}

#[test]
fn the_bound_proves_a_sensible_f64_design_faithful_but_samples_prove_nothing() {
    let report = unit("format=f64&address_bits=8&word_bits=10&iterations=3").accuracy();
    assert!(!report.exhaustive && report.meets(Requirement::Faithful));
    assert_eq!(report.inputs, Inputs::DEFAULT_SAMPLES + 4 * 256);
    assert!(report.bound_ulp.unwrap() - report.max_ulp < 0.01, "{report:?}");

    let sampled = unit("preset=mlt-b")
        .measure(&Inputs::sampled(InputRange::Both, 1000, 1), &Cancel::default())
        .unwrap();
    assert!(sampled.not_faithful == 0 && !sampled.meets(Requirement::Faithful));
}

#[test]
fn the_thread_count_changes_nothing() {
    for query in ["preset=alt-2k", "format=f64&address_bits=13&word_bits=14&sampling=tuned&iterations=2"] {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                let (unit, inputs) = (unit(query), Inputs::sampled(InputRange::Odd, 100_000, 2));
                let convergence =
                    unit.convergence(&inputs, ConvergenceTest::new(-23, 3).unwrap(), &Cancel::default());
                (unit.accuracy(), convergence, unit.cost())
            })
        });
        assert_eq!(one, three);
    }
}

#[test]
fn a_profile_covers_the_range_and_reaches_the_reports_extremes() {
    for query in ["preset=mlt-a", "format=bf16&address_bits=3&word_bits=5&iterations=1"] {
        let (unit, cancel) = (unit(query), Cancel::default());
        let (bins, report) = (unit.error_profile(&cancel).unwrap(), unit.accuracy());
        assert!(
            bins[0].from == 1.0 && bins[bins.len() - 1].to == 4.0 && bins.is_sorted_by(|a, b| a.to == b.from)
        );
        let reach = |side: fn(&rsqrt_core::ProfileBin) -> (f64, f64)| {
            bins.iter().map(side).fold(0.0, |most, (low, high)| high.max(-low).max(most))
        };
        assert!((reach(|bin| bin.result) - report.max_ulp).abs() < 1e-7);
        assert!((reach(|bin| bin.seed).log2() + report.seed_accuracy_bits).abs() < 1e-7);
    }
}

#[test]
fn a_cancelled_measurement_gives_no_report() {
    let cancel = Cancel::default();
    cancel.cancel();
    assert_eq!(unit("preset=mlt-b").measure(&Inputs::default(), &cancel), Err(Cancelled));
}
