//! Random valid designs for property tests.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rsqrt_core::{Design, Format};

pub const SMALL_FORMATS: &[Format] = &[Format::F16, Format::Bf16];
pub const FORMATS: &[Format] = &[Format::F16, Format::Bf16, Format::F32, Format::F64];

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A number in `least..=most`, half of the time at one end.
fn within(least: u32, most: u32, dice: u32) -> u32 {
    match dice % 4 {
        0 => least,
        1 => most,
        _ => least + dice / 4 % (most - least + 1),
    }
}

/// Any valid design with at most 2^6 words an octave. Only the small formats and `f64` are tuned,
/// as tuning `f32` takes two exhaustive runs.
pub fn designs(formats: &'static [Format]) -> impl Strategy<Value = Design> {
    (select(formats), any::<[u32; 18]>()).prop_map(|(format, dice)| {
        let pick = |at: usize, names: &[&'static str]| names[dice[at] as usize % names.len()];
        let table = pick(0, &["main", "main", "auxiliary"]);
        let p = format.fraction_bits() - u32::from(table == "auxiliary");
        let index = within(1, 6, dice[1]);
        let offset = within(0, p - index, dice[2]);
        let (word, integer) = (within(2, if dice[17] % 2 == 0 { 60 } else { 16 }, dice[3]), dice[4] % 2);
        let samplings = &["left", "midpoint", "tuned"][usize::from(table == "auxiliary")..3 - usize::from(format == Format::F32)];
        let kinds = &["linear", "hold", "quadratic"][..2 + usize::from(table == "main" && offset >= 2)];
        let mut query = format!(
            "format={}&table={table}&address_bits={}&interpolation_factor={}&word_bits={word}&integer_bit={integer}&sampling={}\
             &word_rounding={}&interpolation={}&trim_bits={}&odd_exponent={}&seed_bits={}&iterations={}&guard_bits={}&rounding={}",
            format.name(),
            index + offset,
            1u64 << offset,
            pick(5, samplings),
            pick(6, &["truncate", "nearest"]),
            pick(7, kinds),
            within(0, (word + integer - 1).min(8), dice[8]),
            pick(9, &["scale", "table", "table_first"]),
            within(word, 60, dice[10]),
            within(0, if dice[17] % 3 == 0 { 8 } else { 3 }, dice[11]),
            within(0, 8, dice[12]),
            pick(13, &["truncate", "nearest", "correct"]),
        );
        if pick(7, kinds) == "quadratic" {
            let slope = within(1, 59 - index, dice[14]);
            let curve = within(1, (59 - 2 * index).min(128 - word - integer - slope), dice[15]);
            query += &format!("&slope_bits={slope}&curve_bits={curve}&curve_operand_bits={}", within(1, offset, dice[16]));
        }
        crate::design(&query)
    })
}
