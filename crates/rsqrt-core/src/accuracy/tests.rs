//! The fast paths against the plain one, which the crate's public tests hold to big integers.

use pulp::Arch;

use super::block::{Block, DOUBT, P};
use super::convergence::{self, ConvergenceTest};
use super::inputs::splitmix64;
use super::scan::scan;
use super::screen::{Effort, Screen};
use super::tally::{SUM_SCALE, Tally};
use super::walk::GROUP;
use super::{Target, kernel, shortcut};
use crate::datapath::lanes::BlockPath;
use crate::design::{Design, Draft, Format, Parameter, Preset};
use crate::format::Reduced;
use crate::unit::Unit;

/// Seeded units of `format` with every other parameter at random; one in three has random words.
fn units(format: Format, count: usize) -> impl Iterator<Item = Unit> {
    let designs = (0..).filter_map(move |seed| {
        let mut draft = Draft::default();
        for (&parameter, index) in Parameter::ALL.iter().zip(0..) {
            let codes = parameter.domain().codes();
            let last = match parameter {
                Parameter::AddressBits | Parameter::InterpolationFactor => format.fraction_bits() as u8,
                Parameter::Iterations => 3,
                _ => (*codes.end()).min(34),
            };
            let code = codes.start() + (splitmix64(seed, index) % u64::from(last - codes.start() + 1)) as u8;
            if !parameter.is_quadratic_only() || draft.get(Parameter::Interpolation) == Some(2) {
                draft = draft.with(parameter, code);
            }
        }
        let design = draft.with(Parameter::Format, format as u8).resolve(None).ok()?;
        let slow_to_tune = format == Format::F32 && design.sampling() == crate::Sampling::Tuned;
        let rare_enough = design.interpolation() == crate::Interpolation::Quadratic || seed % 16 == 0;
        (design.index_bits() <= 10 && !slow_to_tune && rare_enough).then_some(design)
    });
    designs.take(count).zip(0..).map(|(design, number): (Design, u64)| {
        let unit = Unit::new(design);
        if number % 3 != 0 {
            return unit;
        }
        let noise = |at: u64| u128::from(splitmix64(number, at)) << 64 | u128::from(splitmix64(!number, at));
        let words: Vec<_> =
            (0..unit.rom().depth() as u64).map(|at| noise(at) >> (128 - design.rom_width())).collect();
        unit.with_words(&words).unwrap()
    })
}

fn f32_units() -> impl Iterator<Item = Unit> {
    let presets = Preset::ALL.iter().map(Preset::design);
    let presets = presets
        .filter(|design| design.format() == Format::F32 && design.sampling() != crate::Sampling::Tuned);
    presets.map(Unit::new).chain(units(Format::F32, 400)).chain(good_units(200))
}

/// Seeded units that are accurate or nearly so, which is where the shortcut holds or just fails.
fn good_units(count: u64) -> impl Iterator<Item = Unit> {
    (0..count).map(|seed| {
        let dice = |index: u64, sides: u64| splitmix64(seed, index) % sides;
        let pick = |index, names: &[&'static str]| names[dice(index, names.len() as u64) as usize];
        let (table, address, word) = match dice(0, 2) {
            0 => ("main", 9 + dice(1, 5), 11 + dice(2, 16)),
            _ => ("auxiliary", 5 + dice(1, 8), 13 + dice(2, 14)),
        };
        let query = format!(
            "table={table}&address_bits={address}&word_bits={word}&seed_bits={}&interpolation_factor={}\
             &interpolation={}&odd_exponent={}&iterations={}&guard_bits={}&rounding={}",
            word + dice(3, 3),
            1 << dice(4, 4),
            pick(5, &["linear", "linear", "hold"]),
            pick(6, &["scale", "table"]),
            1 + dice(7, 3),
            4 + dice(8, 3),
            pick(9, &["nearest", "nearest", "truncate"]),
        );
        Unit::new(query.parse().unwrap())
    })
}

/// Both ends of both octaves, and a stretch that differs from unit to unit.
fn stretches(number: u64) -> impl Iterator<Item = std::ops::Range<u64>> {
    let (length, groups) = (2 * GROUP as u64, (1 << P) / GROUP as u64);
    let starts = [0, groups - 1, groups / 2, groups / 2 - 1, splitmix64(number, 0) % groups];
    starts.into_iter().map(move |start| start * length..(start + 1) * length)
}

fn inputs(positions: std::ops::Range<u64>) -> impl Iterator<Item = Reduced> + Clone {
    positions.map(|position| Reduced::at(position, P))
}

/// Every instruction set that this processor has, and the portable code.
fn instruction_sets() -> impl Iterator<Item = Arch> {
    #[cfg(target_arch = "x86_64")]
    let narrower = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = None;
    [Arch::new(), Arch::Scalar].into_iter().chain(narrower)
}

#[test]
fn vector_portable_and_plain_tallies_agree() {
    let (mut through_kernel, mut through_shortcut) = (0, 0);
    for (unit, number) in f32_units().zip(0..) {
        let path = BlockPath::new(&unit, Arch::new());
        through_kernel += u32::from(kernel::summarise(&path, 0, 0.5).is_some());
        for positions in stretches(number) {
            through_shortcut +=
                u32::from(shortcut::suits(&path) && shortcut::outline(&path, positions.start).is_some());
            let fast = scan(path, positions.clone());
            for arch in instruction_sets() {
                let other = scan(BlockPath::new(&unit, arch), positions.clone());
                assert_eq!(fast, other, "{arch:?} in {}", unit.design());
            }

            let plain = Tally::of(&unit, inputs(positions));
            let exact_parts =
                Tally { error_sum: plain.error_sum, seed_residuals: plain.seed_residuals, ..fast };
            assert_eq!(exact_parts, plain, "{}", unit.design());
            let mean_gap = fast.error_sum.abs_diff(plain.error_sum) as f64 / SUM_SCALE / plain.inputs as f64;
            assert!(mean_gap < 1e-7, "{mean_gap} in {}", unit.design());
            assert!((fast.seed_residuals.0 - plain.seed_residuals.0).abs() < 1e-13);
            assert!((fast.seed_residuals.1 - plain.seed_residuals.1).abs() < 1e-13);
        }
    }
    assert!((300..580).contains(&through_kernel), "both fast paths must be tried: {through_kernel}");
    assert!(through_shortcut > 400, "and so must the shortcut: {through_shortcut}");
}

#[test]
fn the_shortcut_and_the_plain_path_agree_on_every_input() {
    let presets =
        ["mlt-a", "mlt-b", "alt-2k"].map(|name| Unit::new(format!("preset={name}").parse().unwrap()));
    for unit in presets {
        let (all, cancel) = (super::Inputs::default().of(Format::F32), &crate::Cancel::default());
        let (fast, plain) = (
            unit.tally_blocks(&all, Arch::new(), cancel).unwrap(),
            unit.tally_plainly(&all, cancel).unwrap(),
        );
        assert_eq!(Tally { error_sum: plain.error_sum, seed_residuals: plain.seed_residuals, ..fast }, plain);
        assert!(fast.error_sum.abs_diff(plain.error_sum) as f64 / SUM_SCALE / (plain.inputs as f64) < 1e-8);
        assert!((fast.seed_residuals.0 - plain.seed_residuals.0).abs() < 1e-13);
        assert!((fast.seed_residuals.1 - plain.seed_residuals.1).abs() < 1e-13);
    }
}

/// Double precision gives each true value to within a sixteenth of the doubt.
#[test]
fn the_inputs_near_a_midpoint_are_all_listed() {
    let distance =
        |&position: &u64| (f64::from(2 << P) / Reduced::at(position, P).value(P).sqrt()).fract() - 0.5;
    let near: Vec<u64> = (0..2 << P).filter(|position| distance(position).abs() < DOUBT).collect();
    assert_eq!(near, shortcut::NEAR_MIDPOINTS);
}

#[test]
fn block_errors_are_within_half_the_doubt_of_exact_ones() {
    for (unit, number) in f32_units().zip(0..).take(60) {
        let path = BlockPath::new(&unit, Arch::new());
        let mut block = Block::new(path);
        for start in stretches(number).map(|positions| positions.start) {
            block.start(start);
            block.finish_and_measure();
            let exact = inputs(start..start + 256).map(|input| unit.signed_ulp(input, unit.result(input)));
            assert!(exact.clone().zip(block.errors).all(|(exact, fast)| (exact - fast).abs() < DOUBT / 2.0));
            if let Some([summary, ..]) = kernel::summarise(&path, start, 0.5) {
                assert!((summary.max_error - exact.map(f64::abs).fold(0.0, f64::max)).abs() < DOUBT / 2.0);
            }
        }
    }
}

#[test]
fn convergence_by_blocks_counts_as_the_plain_path_does() {
    for (unit, number) in f32_units().zip(0..).take(100) {
        let test = ConvergenceTest::new([-23, -24, -8, -27, -50][number as usize % 5], 5).unwrap();
        for positions in stretches(number) {
            let by_blocks =
                |arch| convergence::by_blocks(BlockPath::new(&unit, arch), positions.clone(), test);
            let fast = by_blocks(Arch::new());
            instruction_sets().for_each(|arch| assert_eq!(fast, by_blocks(arch), "{arch:?}"));
            for (fast, plain) in fast.iter().zip(convergence::plainly(&unit, inputs(positions), test)) {
                assert_eq!(fast.converged, plain.converged, "{}", unit.design());
                assert!((fast.max_error - plain.max_error).abs() < 1e-14);
                assert!(fast.error_sum.abs_diff(plain.error_sum) as f64 / 2f64.powi(90) < 1e-10);
            }
        }
    }
}

#[test]
fn the_screen_agrees_with_the_exhaustive_report() {
    for unit in units(Format::F16, 300).chain(f32_units().take(10)) {
        let accuracy = unit.accuracy();
        let limits = [accuracy.max_ulp, accuracy.max_ulp.next_down()].map(Target::MaxUlp);
        for target in [Target::Faithful, Target::Correct].into_iter().chain(limits) {
            let passes = Screen::new(target).passes(&unit, Effort::Proof);
            assert_eq!(passes, accuracy.proves(target), "{target:?} in {}", unit.design());
        }
    }
}

#[test]
fn the_bound_holds_for_any_words() {
    for unit in units(Format::F16, 1500).chain(units(Format::Bf16, 1500)).chain(units(Format::F32, 6)) {
        assert!(unit.bound_ulp() >= unit.accuracy().max_ulp, "{}", unit.design());
    }
}

#[test]
fn each_envelope_holds_the_seeds_of_its_cell() {
    for unit in [Format::F16, Format::F32, Format::F64].into_iter().flat_map(|format| units(format, 500)) {
        let (cell_bits, p) = (unit.seeder.cell_bits(), unit.seeder.fraction_bits);
        for cell in [0, 1, unit.cell_count() / 2, unit.cell_count() - 1] {
            let envelope = unit.envelope(cell);
            for sample in 0..200 {
                let input = Reduced::at(
                    (cell as u64) << cell_bits | splitmix64(7, sample) & ((1 << cell_bits) - 1),
                    p,
                );
                let seed = crate::exact::Fixed::new(unit.seed(input), unit.newton.working_bits);
                let error = crate::exact::relative_error(seed.residual(unit.x(input)));
                assert!(envelope.low <= error && error <= envelope.high, "{input:?} in {}", unit.design());
            }
        }
    }
}
