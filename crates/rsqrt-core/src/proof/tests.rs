//! The fast paths against the plain one, which the crate's public tests hold to big integers.

mod models;

use std::ops::Range;

use pulp::Arch;

pub(crate) use self::models::{f32_models, model_of, models, paired_models, with_precision};
use super::block_scan::scan;
use super::{ErrorStats, Inputs, RunScan, measure, plain_stats, splitmix64, worst_case_ulp};
use crate::bound::{ResultBound, bound_relative, bound_ulp};
use crate::cancel::Cancel;
use crate::format::NumberFormat;
use crate::method::Method;
use crate::method::newton::Newton;
use crate::model::{Block, BlockPath, GROUP, Model, Stage};

/// Both ends of both octaves, and a range that differs from model to model.
pub(crate) fn sample_ranges(model: &Model, number: u64) -> impl Iterator<Item = Range<u64>> {
    let (length, count) = (2 * GROUP as u64, (1 << model.layout.fraction_bits) / GROUP as u64);
    let starts = [0, count - 1, count / 2, (count - 1) / 2, splitmix64(number, 0) % count];
    starts.into_iter().map(move |start| start * length..(start + 1) * length)
}

/// Every instruction set that this processor has, and the portable code.
pub(crate) fn instruction_sets() -> impl Iterator<Item = Arch> {
    #[cfg(target_arch = "x86_64")]
    let narrower = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = None;
    [Arch::new(), Arch::Scalar].into_iter().chain(narrower)
}

/// The means may differ by `gap`.
fn assert_scan_is_plain(model: &Model, positions: Range<u64>, gap: f64) {
    let scan = |arch| scan(BlockPath::new(model, arch), positions.clone(), &Cancel::default()).unwrap();
    let (fast, name) = (scan(Arch::new()), format!("p={} {}", model.layout.fraction_bits, model.design));
    instruction_sets().for_each(|arch| assert_eq!(fast, scan(arch), "{arch:?} in {name}"));
    let plain = ErrorStats::of_core(model, positions.map(|position| model.layout.input(position)));
    // Of the signed extremes, a scan settles only the one with the greater magnitude.
    let exact = |it: ErrorStats| {
        let counts = (it.inputs, it.not_faithful, it.not_correctly_rounded, it.monotonic);
        (counts, it.worst, it.max_ulp(), it.plain_relative_error(), it.unfaithful_error)
    };
    assert_eq!(exact(fast), exact(plain), "{name}");
    assert!((fast.seed_residuals.0 - plain.seed_residuals.0).abs() < 1e-13, "{name}");
    assert!((fast.seed_residuals.1 - plain.seed_residuals.1).abs() < 1e-13, "{name}");
    assert!((fast.error_sum.in_ulp() - plain.error_sum.in_ulp()).abs() < gap * plain.inputs as f64, "{name}");
}

#[test]
fn vector_portable_and_plain_statistics_agree() {
    let (mut in_vectors, mut by_hand) = ([0; 2], 0);
    for (model, number) in f32_models().zip(0..) {
        let path = BlockPath::new(&model, Arch::new());
        in_vectors
            [usize::from([Stage::Seed, Stage::Iteration].iter().all(|&stage| path.plan.fits(stage)))] += 1;
        for positions in sample_ranges(&model, number) {
            by_hand += u32::from(path.measure_by_hand(positions.start).is_some());
            assert_scan_is_plain(&model, positions, 1e-7);
        }
    }
    assert!(in_vectors.iter().all(|&count| count > 200), "both ways must be tried: {in_vectors:?}");
    assert!(by_hand > 400, "and so must the hand-tuned kernel: {by_hand}");
}

/// Polynomials of sqrt and 1/x with `p` fraction bits: accurate ones, and ones that miss by a little or by much.
fn of_other_functions(p: u32, more: &'static str) -> impl Iterator<Item = Model> {
    let shapes = [
        "address_bits=4&rounding=truncate",
        "address_bits=3&products=truncated&rounding=correct",
        "address_bits=5&fit=1.5ulp&rounding=nearest",
        "address_bits=2&degree=1",
        "address_bits=3&fit=9bits&rounding=correct",
    ];
    let queries = ["sqrt", "reciprocal"].into_iter().flat_map(move |function| {
        shapes.map(|shape| format!("function={function}&format=e4m{p}&method=polynomial&{shape}{more}"))
    });
    queries.map(|query| model_of(query.parse().unwrap()))
}

#[test]
fn blocks_serve_a_rising_function_and_a_core_of_one_octave() {
    for model in [12, 16, 23].into_iter().flat_map(|p| of_other_functions(p, "&subnormals=flush")) {
        let (count, length) = (model.layout.input_count(), 2 * GROUP as u64);
        for start in [0, (count / 2).min(count - length), count - length] {
            assert_scan_is_plain(&model, start..start + length, 1e-7);
        }
    }
}

#[test]
fn dense_blocks_find_what_computing_every_step_does() {
    let cancel = Cancel::default();
    for model in
        of_other_functions(14, "&output_format=e3m14").chain(of_other_functions(13, "&output_format=e2m17"))
    {
        assert!(model.formats.reach().has_subnormals, "{}", model.design);
        let patterns = model.formats.patterns();
        let each = model.formats.intervals(patterns.clone()).into_iter();
        let plain =
            ErrorStats::of_parts(&Vec::from_iter(each.map(|it| plain_stats(&model, it, *patterns.end()))));
        let fast = RunScan::new(&model, &cancel).unwrap().all(patterns, &cancel).unwrap();
        assert_eq!(ErrorStats { error_sum: plain.error_sum, ..fast }, plain, "{}", model.design);
        let gap = (fast.error_sum.in_ulp() - plain.error_sum.in_ulp()).abs();
        assert!(gap < 1e-8 * plain.inputs as f64, "{gap} in {}", model.design);
    }
}

#[test]
fn the_hand_tuned_kernel_and_the_plain_path_agree_on_every_input() {
    for name in ["mlt-64", "mlt-a", "mlt-b", "alt-2k"] {
        let model = model_of(format!("preset={name}").parse().unwrap());
        assert_scan_is_plain(&model, 0..2 << 23, 1e-8);
    }
}

#[test]
fn a_block_of_scattered_inputs_equals_the_plain_path_for_any_precision() {
    for (model, p) in
        models(NumberFormat::BF16, 800).zip((2..=52).cycle()).filter(|(m, p)| m.design.address_bits() < *p)
    {
        let model = Newton.model(with_precision(&model, p), model.rom);
        let input = |lane: usize| model.layout.input(splitmix64(2, lane as u64) % (2 << p));
        for mut block in instruction_sets().map(|arch| Block::new(BlockPath::new(&model, arch))) {
            block.load(input);
            block.run(Stage::Seed);
            block.finish();
            assert_eq!(
                block.values.y,
                std::array::from_fn(|lane| model.result(input(lane))),
                "p={p} {}",
                model.design
            );
        }
    }
}

#[test]
fn the_exact_step_rounds_correctly_for_any_precision() {
    let model = model_of("address_bits=1&word_bits=8&iterations=5&rounding=correct".parse().unwrap());
    for p in 2..=52 {
        let model = Newton.model(with_precision(&model, p), model.rom.clone());
        let inputs = (0..2000).map(|number| model.layout.input(splitmix64(1, number) % (2 << p)));
        assert_eq!(ErrorStats::of_core(&model, inputs).not_correctly_rounded, 0, "p={p}");
    }
}

fn assert_relative_bound_holds(model: &Model, found: f64) {
    let inputs = Inputs::default();
    let intervals = model.formats.distinct_intervals(inputs.patterns(&model.design));
    let bound = || {
        bound_relative(model, inputs.result_bound(model).as_ref(), &intervals, &Cancel::default()).unwrap()
    };
    assert!(!model.design.normalize() || bound() >= found, "{} against {found} in {}", bound(), model.design);
}

#[test]
fn the_bound_holds_for_any_words() {
    for model in models(NumberFormat::F16, 1500)
        .chain(models(NumberFormat::BF16, 1500))
        .chain(models(NumberFormat::F32, 6))
    {
        let found = measure(&model, &Inputs::default(), &Cancel::default()).unwrap();
        assert!(bound_ulp(&model, None, &Cancel::default()).unwrap() >= found.max_ulp, "{}", model.design);
        assert_relative_bound_holds(&model, found.unfaithful_errors[0]);
    }
}

#[test]
fn a_scan_by_runs_finds_what_computing_every_step_does() {
    let cancel = Cancel::default();
    for model in paired_models() {
        let (scan, patterns) =
            (RunScan::new(&model, &cancel).unwrap(), Inputs::default().patterns(&model.design));
        let end = *patterns.end();
        let plain = model
            .formats
            .intervals(patterns.clone())
            .into_iter()
            .map(|interval| plain_stats(&model, interval, end));
        let plain = plain.fold(ErrorStats::EMPTY, ErrorStats::merge);
        assert_eq!(scan.all(patterns, &cancel), Ok(plain), "{}", model.design);
        assert_eq!(
            worst_case_ulp(&model, &Inputs::default(), &Cancel::default()).unwrap(),
            plain.max_ulp(),
            "{}",
            model.design
        );
        let bound = super::bound(&model, &Inputs::default(), &cancel).unwrap();
        assert!(bound >= plain.max_ulp(), "{bound} against {plain:?} in {}", model.design);
        assert_relative_bound_holds(&model, plain.unfaithful_error);
    }
}

#[test]
fn a_scan_by_runs_finds_what_a_scan_by_blocks_does() {
    let (cancel, two_octaves) = (Cancel::default(), Inputs::default().within("[4,16)".parse().unwrap()));
    for model in models(NumberFormat::F16, 300).chain(f32_models().take(8)) {
        let [scanned, by_runs] =
            [Inputs::default(), two_octaves].map(|inputs| measure(&model, &inputs, &cancel).unwrap());
        let exact =
            |it: &crate::Accuracy| (it.inputs, it.not_faithful, it.not_correctly_rounded, it.monotonic);
        assert_eq!(exact(&scanned), exact(&by_runs), "{}", model.design);
        assert!(
            (scanned.max_ulp / by_runs.max_ulp - 1.0).abs() < 1e-14
                && (scanned.mean_ulp - by_runs.mean_ulp).abs() < 1e-7 * scanned.mean_ulp.max(1.0)
        );
        assert!(
            (scanned.accurate_bits.unwrap_or(99.0) - by_runs.accurate_bits.unwrap_or(99.0)).abs() < 1e-12,
            "{}",
            model.design
        );
    }
}

/// A search skips a cell by its own bound, which another cell's could hide in the whole.
#[test]
fn each_cells_bound_holds_for_its_own_inputs() {
    for model in paired_models() {
        let (patterns, index_bits) = (Inputs::default().patterns(&model.design), model.layout.index_bits);
        let (results, intervals) =
            (ResultBound::new(&model, patterns.clone()), model.formats.intervals(patterns));
        for cell in (0..model.layout.cell_count()).step_by(model.layout.cell_count() / 8 + 1) {
            let (bound, index) = (results.bound_ulp(&model, cell), cell as u64 % (1 << index_bits));
            let own = intervals.iter().filter(|it| usize::from(it.octave.is_odd()) == cell >> index_bits);
            for part in own.filter_map(|it| it.cell(index, index_bits)) {
                assert!(plain_stats(&model, part, 0).max_ulp() <= bound, "{part:?} in {}", model.design);
            }
        }
    }
}
