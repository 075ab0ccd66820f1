//! The fast paths against the plain one, which the crate's public tests hold to big integers.

mod models;

use std::ops::Range;

use pulp::Arch;

use self::models::with_precision;
pub(crate) use self::models::{f32_models, models, paired_models};
use super::kernel::{GROUP, try_shortcut};
use super::runs::plain_ledger;
use super::scan::scan;
use super::shortcut::{NEAR_MIDPOINTS, P};
use super::survey::Survey;
use super::tally::{SUM_SCALE, Tally};
use super::{DOUBT, Inputs, Ledger, measure, splitmix64, worst_case_ulp};
use crate::bound::{Outlook, bound_relative, bound_ulp, envelope};
use crate::cancel::Cancel;
use crate::format::NumberFormat;
use crate::function::{Reduced, relative_error};
use crate::model::{Block, BlockPath, Model, Stage};
use crate::tune::model_of;

/// Both ends of both octaves, and a stretch that differs from model to model.
pub(crate) fn stretches(model: &Model, number: u64) -> impl Iterator<Item = Range<u64>> {
    let (length, count) = (2 * GROUP as u64, (1 << model.datapath.fraction_bits) / GROUP as u64);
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
    let (fast, name) = (scan(Arch::new()), format!("p={} {}", model.datapath.fraction_bits, model.design));
    instruction_sets().for_each(|arch| assert_eq!(fast, scan(arch), "{arch:?} in {name}"));
    let plain = Tally::of(model, positions.map(|position| model.input(position)));
    assert_eq!(
        Tally { error_sum: plain.error_sum, seed_residuals: plain.seed_residuals, ..fast },
        plain,
        "{name}"
    );
    assert!((fast.seed_residuals.0 - plain.seed_residuals.0).abs() < 1e-13, "{name}");
    assert!((fast.seed_residuals.1 - plain.seed_residuals.1).abs() < 1e-13, "{name}");
    let allowed = gap * SUM_SCALE * plain.inputs as f64;
    assert!((fast.error_sum.abs_diff(plain.error_sum) as f64) < allowed, "{name}");
}

#[test]
fn vector_portable_and_plain_tallies_agree() {
    let (mut in_vectors, mut through_shortcut) = ([0; 2], 0);
    for (model, number) in f32_models().zip(0..) {
        let path = BlockPath::new(&model, Arch::new());
        in_vectors[usize::from([Stage::Seed, Stage::Iteration].iter().all(|&stage| path.fits(stage)))] += 1;
        for positions in stretches(&model, number) {
            through_shortcut += u32::from(try_shortcut(path, positions.start).is_some());
            assert_scan_is_plain(&model, positions, 1e-7);
        }
    }
    assert!(in_vectors.iter().all(|&count| count > 200), "both ways must be tried: {in_vectors:?}");
    assert!(through_shortcut > 400, "and so must the shortcut: {through_shortcut}");
}

#[test]
fn the_shortcut_and_the_plain_path_agree_on_every_input() {
    for name in ["mlt-64", "mlt-a", "mlt-b", "alt-2k"] {
        let model = model_of(format!("preset={name}").parse().unwrap());
        assert_scan_is_plain(&model, 0..2 << P, 1e-8);
    }
}

#[test]
fn a_block_of_scattered_inputs_equals_the_plain_path_for_any_precision() {
    for (model, p) in
        models(NumberFormat::BF16, 800).zip((2..=52).cycle()).filter(|(m, p)| m.design.address_bits() < *p)
    {
        let model = Model::new(with_precision(&model, p), model.rom);
        let input = |lane: usize| model.input(splitmix64(2, lane as u64) % (2 << p));
        for mut block in instruction_sets().map(|arch| Block::new(BlockPath::new(&model, arch))) {
            block.load(input);
            block.run(Stage::Seed);
            block.finish();
            assert_eq!(
                block.y,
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
        let model = Model::new(with_precision(&model, p), model.rom.clone());
        let inputs = (0..2000).map(|number| model.input(splitmix64(1, number) % (2 << p)));
        assert_eq!(Tally::of(&model, inputs).not_correctly_rounded, 0, "p={p}");
    }
}

/// Double precision gives each true value to within a sixteenth of the doubt.
#[test]
fn the_inputs_near_a_midpoint_are_all_listed() {
    let distance =
        |&position: &u64| (f64::from(2 << P) / Reduced::at(position, P).value(P).sqrt()).fract() - 0.5;
    let near: Vec<u64> = (0..2 << P).filter(|position| distance(position).abs() < DOUBT).collect();
    assert_eq!(near, NEAR_MIDPOINTS);
}

fn assert_relative_bound_holds(model: &Model, found: f64) {
    let inputs = Inputs::default();
    let stretches = model.formats.telling_stretches(inputs.patterns(&model.design));
    let bound =
        || bound_relative(model, inputs.outlook(model).as_ref(), &stretches, &Cancel::default()).unwrap();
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
fn each_envelope_holds_the_seeds_of_its_cell() {
    for model in [NumberFormat::F16, NumberFormat::F32, NumberFormat::F64]
        .into_iter()
        .flat_map(|format| models(format, 500))
    {
        let cell_bits = model.datapath.cell_bits();
        for cell in [0, 1, model.datapath.cell_count() / 2, model.datapath.cell_count() - 1] {
            let envelope = envelope(&model, cell);
            for sample in 0..200 {
                let input =
                    model.input((cell as u64) << cell_bits | splitmix64(7, sample) & ((1 << cell_bits) - 1));
                let error = relative_error(model.seed_residual(input, model.seed(input)));
                assert!(envelope.low <= error && error <= envelope.high, "{input:?} in {}", model.design);
            }
        }
    }
}

#[test]
fn a_survey_leaps_and_takes_blocks_as_the_plain_path_steps() {
    let cancel = Cancel::default();
    for model in paired_models() {
        let (survey, patterns) =
            (Survey::new(&model, &cancel).unwrap(), Inputs::default().patterns(&model.design));
        let end = *patterns.end();
        let plain = model
            .formats
            .stretches(patterns.clone())
            .into_iter()
            .map(|stretch| plain_ledger(&model, stretch, end));
        let plain = plain.fold(Ledger::EMPTY, Ledger::merge);
        assert_eq!(survey.all(patterns, &cancel), Ok(plain), "{}", model.design);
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
fn a_survey_finds_what_the_scan_of_a_core_does() {
    let (cancel, two_octaves) = (Cancel::default(), Inputs::default().within("[4,16)".parse().unwrap()));
    for model in models(NumberFormat::F16, 300).chain(f32_models().take(8)) {
        let [scanned, surveyed] =
            [Inputs::default(), two_octaves].map(|inputs| measure(&model, &inputs, &cancel).unwrap());
        let exact =
            |it: &crate::Accuracy| (it.inputs, it.not_faithful, it.not_correctly_rounded, it.monotonic);
        assert_eq!(exact(&scanned), exact(&surveyed), "{}", model.design);
        assert!(
            (scanned.max_ulp / surveyed.max_ulp - 1.0).abs() < 1e-14
                && (scanned.mean_ulp - surveyed.mean_ulp).abs() < 1e-7 * scanned.mean_ulp.max(1.0)
        );
        assert!(
            (scanned.accurate_bits.unwrap_or(99.0) - surveyed.accurate_bits.unwrap_or(99.0)).abs() < 1e-12,
            "{}",
            model.design
        );
    }
}

/// A search skips a cell by its own bound, which another cell's could hide in the whole.
#[test]
fn each_cells_bound_holds_for_its_own_inputs() {
    for model in paired_models() {
        let (patterns, index_bits) = (Inputs::default().patterns(&model.design), model.datapath.index_bits);
        let (outlook, stretches) =
            (Outlook::new(&model, patterns.clone()), model.formats.stretches(patterns));
        for cell in (0..model.datapath.cell_count()).step_by(model.datapath.cell_count() / 8 + 1) {
            let (bound, index) = (outlook.bound_ulp(&model, cell), cell as u64 % (1 << index_bits));
            let own = stretches.iter().filter(|it| usize::from(it.octave.is_odd()) == cell >> index_bits);
            for part in own.filter_map(|it| it.cell(index, index_bits)) {
                assert!(plain_ledger(&model, part, 0).max_ulp() <= bound, "{part:?} in {}", model.design);
            }
        }
    }
}
