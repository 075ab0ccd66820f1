//! Figures from the paper, the RISC-V specification and a separate model of the datapath.

use rsqrt_core::{Cancel, ConvergenceTest, InputRange, Inputs};

use crate::unit;

const PI: u64 = 0x4049_0FDB;

#[test]
fn the_presets_have_their_known_words_sizes_and_errors() {
    for (preset, shape, storage, words, pi, max_ulp) in [
        ("mlt-64", (64, 6), 384, [0x3F, 0x3F, 0x2D], 0x3F10_6EBA, "0.5754"),
        ("mlt-2k", (2048, 23), 47104, [0x7F_FFFF, 0x7F_F800, 0x5A_854D], 0x3F10_6EBA, "0.5778"),
        ("mlt-a", (1024, 20), 20532, [0xF_FFFF, 0xF_F002, 0xA_8822], 0x3F10_6EBA, "0.8522"),
        ("mlt-b", (1024, 20), 20532, [0xF_FFFF, 0xF_F002, 0xA_8822], 0x3F10_6EBA, "0.5778"),
        ("alt-4k", (4096, 25), 102_400, [0x1FF_E801, 0x1FF_B808, 0xB5_0931], 0x3F10_6EBA, "0.5773"),
        ("alt-2k", (2048, 25), 51225, [0x1FF_E801, 0x1FF_8817, 0xB5_11AE], 0x3F10_6EBA, "0.5774"),
        ("riscv-vfrsqrt7", (128, 7), 897, [0x34, 0x33, 0x35], 0x3F10_0000, "88898.2757"),
    ] {
        let unit = unit(&format!("preset={preset}"));
        let stored: Vec<_> = unit.rom().stored_words().collect();
        assert_eq!((unit.rom().depth(), unit.rom().width()), shape, "{preset}");
        assert_eq!(unit.cost().storage_bits, storage, "{preset}");
        assert_eq!([stored[0], stored[1], stored[shape.0 - 1]], words, "{preset}");
        assert_eq!(unit.evaluate(PI), pi, "{preset}");
        assert_eq!(format!("{:.4}", unit.accuracy().max_ulp), max_ulp, "{preset}");
    }
}

#[test]
fn the_papers_trim_addresses_come_out_of_the_tables() {
    for (address_bits, second, third) in [(11, 627, 1593), (12, 1254, 3186)] {
        let unit = unit(&format!("preset=mlt-2k&trim_bits=3&address_bits={address_bits}"));
        let runs: Vec<_> = unit.rom().trim_runs().iter().map(|run| (run.from, run.bits)).collect();
        assert_eq!(runs, [(0, 0b111), (second, 0b110), (third, 0b101)]);
    }
}

#[test]
fn pi_passes_through_its_known_iterates() {
    let trace = unit("preset=mlt-b").trace(PI).unwrap();
    assert_eq!((trace.seed, trace.iterates), (0x907_46C0, vec![0x906_EBA0, 0x906_EBA6]));
}

#[test]
fn one_iteration_on_mlt_b_is_faithful_only_with_midpoint_words() {
    let left = unit("preset=mlt-b&iterations=1").accuracy();
    assert_eq!((format!("{:.4}", left.max_ulp), left.not_faithful), ("1.9581".into(), 274_132));
    let midpoint = unit("preset=mlt-b&iterations=1&sampling=midpoint").accuracy();
    assert_eq!((format!("{:.4}", midpoint.max_ulp), midpoint.not_faithful), ("0.8510".into(), 0));
}

#[test]
fn two_iterations_are_not_enough_for_six_bits() {
    assert_eq!(format!("{:.2}", unit("preset=mlt-64&iterations=2").accuracy().max_ulp), "165.54");
}

#[test]
fn the_riscv_preset_gives_the_specifications_examples() {
    let unit = unit("preset=riscv-vfrsqrt7");
    assert_eq!([0x0071_8ABC, 0x7F76_5432].map(|input| unit.evaluate(input)), [0x5F08_0000, 0x1F82_0000]);
}

/// The separate model took 40,000 samples, so its means are good to about ±0.008 (three sigma).
#[test]
fn mean_iterations_are_those_of_the_separate_model() {
    for (interpolation, tolerance, preset, means) in [
        ("hold", -23, "mlt-a", [1.000, 1.119, 1.521, 1.760, 1.880, 1.939]),
        ("hold", -23, "mlt-b", [1.119, 1.521, 1.760, 1.880, 1.939, 1.979]),
        ("hold", -23, "alt-4k", [1.120, 1.559, 1.781, 1.891, 1.946, 2.099]),
        ("hold", -24, "mlt-a", [1.016, 1.319, 1.661, 1.832, 1.916, 1.957]),
        ("hold", -24, "mlt-b", [1.319, 1.661, 1.832, 1.916, 1.957, 2.020]),
        ("hold", -24, "alt-4k", [1.320, 1.661, 1.832, 1.916, 1.958, 2.201]),
        ("linear", -23, "mlt-a", [1.0; 6]),
        ("linear", -23, "mlt-b", [1.0, 1.0, 1.0, 1.0, 1.0, 1.005]),
        ("linear", -23, "alt-4k", [1.0; 6]),
    ] {
        for (mean, factor) in means.into_iter().zip([2, 4, 8, 16, 32, 64]) {
            let query =
                format!("preset={preset}&interpolation={interpolation}&interpolation_factor={factor}");
            let (inputs, test) =
                (Inputs::sampled(InputRange::Even, 200_000, 1), ConvergenceTest::new(tolerance, 4).unwrap());
            let found = unit(&query).convergence(&inputs, test, &Cancel::default()).unwrap();
            assert!((found.mean_iterations.unwrap() - mean).abs() < 0.008, "{query}: {found:?}");
            assert_eq!(found.diverged_fraction, 0.0);
        }
    }
}

#[test]
fn fixed_point_designs_have_the_separate_models_results() {
    for (query, shape, max_ulp, results) in [
        (
            "format=s4.10&output_format=u5.3&core_bits=5&address_bits=5&word_bits=8&guard_bits=4",
            (64, 8),
            "0.7246",
            [(0x1, 0xFF), (0x3, 0x94), (0x400, 0x8), (0x1FFF, 0x3), (0x2000, 0xFF)],
        ),
        (
            "format=u8.8&core_bits=7&address_bits=7&interpolation_factor=8&word_bits=13&seed_bits=15&guard_bits=7",
            (32, 13),
            "0.9842",
            [(0x0, 0xFFFF), (0x1, 0x1000), (0x3, 0x93D), (0x200, 0xB5), (0xFFFF, 0x10)],
        ),
    ] {
        let unit = unit(&format!("{query}&iterations=0&odd_exponent=table&sampling=left"));
        assert_eq!((unit.rom().depth(), unit.rom().width()), shape);
        assert_eq!(format!("{:.4}", unit.accuracy().max_ulp), max_ulp);
        assert_eq!(results.map(|(input, _)| (input, unit.evaluate(input))), results);
    }
}
