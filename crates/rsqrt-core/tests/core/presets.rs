//! The presets that the search found do what they say, and released designs keep their bits.

use rsqrt_core::{Preset, Requirement, Unit};

use crate::unit;

#[test]
fn a_preset_is_proven_to_have_the_accuracy_and_the_rom_that_its_purpose_states() {
    let mut proven = 0;
    for preset in Preset::ALL {
        let target = match preset.purpose().split(' ').next().unwrap() {
            "Faithful" => Requirement::Faithful,
            "Correctly" => Requirement::Correct,
            _ => continue,
        };
        let unit = Unit::new(preset.design());
        assert!(unit.accuracy().meets(target), "{}", preset.name());
        assert!(preset.purpose().contains(&format!(" {}x{} ROM", unit.rom().depth(), unit.rom().width())));
        proven += 1;
    }
    assert_eq!(proven, 10);
}

#[test]
fn the_smallest_presets_keep_within_their_budgets() {
    let min_rom = unit("preset=f32-min-rom");
    let run_values = min_rom.rom().trim_runs().len() as u64 * u64::from(min_rom.design().trim_bits());
    assert!(min_rom.design().iterations() == 1 && min_rom.cost().storage_bits + run_values <= 320);
    assert!(unit("preset=f32-min-logic").cost().rom_bits <= 2 * 7040);
}

/// FNV-1a over the words, and the results of inputs spread over the whole format.
fn fingerprint(unit: &Unit) -> u64 {
    let width = unit.design().input_format().width();
    let results =
        (0..4096u64).map(|n| unit.evaluate(n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (65 - width)).into());
    let values = unit.rom().full_words().iter().chain(unit.rom().end_words()).copied().chain(results);
    let bytes = values.flat_map(u128::to_le_bytes);
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

/// Tuned and quadratic words have no closed form for another test to check, and users have them
/// in silicon. These are the released ones; a change here breaks a promise.
#[test]
fn released_designs_keep_their_bits() {
    let released: &[(&str, u64)] = &[
        ("preset=f32-min-rom", 0x3A49_F466_B1F2_C77C),
        ("preset=f32-min-logic", 0xF51D_7AFD_0957_F51A),
        ("preset=f32-faithful", 0xF49F_1FE8_0635_F415),
        ("preset=f32-correct", 0x8A2F_94CE_2D33_B760),
        ("preset=f16-faithful", 0x9DED_359B_1DD5_67C2),
        ("preset=f16-correct", 0x9C47_58D0_0FCF_622D),
        ("preset=bf16-faithful", 0x6FCE_5F61_FECE_BA25),
        ("preset=bf16-correct", 0x5A6C_4018_8DCA_3CA7),
        ("preset=f64-faithful", 0x2576_6BE9_A2C2_06E0),
        ("preset=f64-correct", 0xAF20_C783_BD00_658E),
        ("preset=f32-min-logic&sampling=midpoint", 0x3317_D529_ACCB_F1E8),
        ("preset=f32-min-rom&sampling=left&word_rounding=truncate", 0x6E3E_1C0B_46D0_1241),
        ("preset=mlt-64&sampling=tuned&word_bits=10&iterations=1", 0xFDA6_0C57_AFF1_F7ED),
        ("preset=alt-2k&sampling=tuned&address_bits=6&iterations=0&rounding=truncate", 0xC358_0B43_48A2_C194),
        (
            "format=f64&table=auxiliary&address_bits=8&word_bits=18&sampling=tuned&iterations=2",
            0x8E74_BECB_8D94_6DBB,
        ),
        ("preset=f16-faithful&format=u8.8", 0x4D84_25EC_1D70_1396),
        ("preset=f32-min-logic&format=u16.16", 0x5478_E080_E7B1_3711),
        ("preset=f32-faithful&format=s4.20&output_format=u8.12", 0x8045_D617_4503_9BAA),
        (
            "preset=alt-2k&sampling=tuned&format=u20&output_format=f16&address_bits=6&iterations=0",
            0x8189_EF93_C9CD_3084,
        ),
        (
            "preset=mlt-64&sampling=tuned&format=f32&output_format=u8.8&word_bits=10&iterations=1",
            0x0768_B182_9D3A_B54A,
        ),
    ];
    let found: Vec<_> = released.iter().map(|&(query, _)| (query, fingerprint(&unit(query)))).collect();
    assert!(found == released, "{found:#X?}");
}
