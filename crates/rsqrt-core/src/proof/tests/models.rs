//! Seeded models for the tests within the crate.

use crate::design::{Design, Draft, Parameter, Rules};
use crate::format::NumberFormat;
use crate::method::newton::Newton;
use crate::method::{self, Method};
use crate::model::Model;
use crate::proof::splitmix64;
use crate::query::Preset;
use crate::rom::Rom;

pub(crate) fn model_of(design: Design) -> Model {
    method::of(&design).build(design, &crate::Cancel::default()).unwrap()
}

/// Seeded models of `format` with every other parameter at random; one in three has random words.
pub(crate) fn models(format: NumberFormat, count: usize) -> impl Iterator<Item = Model> {
    let designs = (0..).filter_map(move |seed| {
        let mut draft = Draft::default();
        for (&parameter, index) in Newton.parameters().iter().filter(|it| !it.is_about_formats()).zip(1..) {
            let codes = parameter.kind().codes();
            let last = match parameter {
                Parameter::AddressBits | Parameter::InterpolationFactor => format.fraction_bits() as u16,
                Parameter::Iterations => 3,
                _ => (codes.end - 1).min(34),
            };
            let code = codes.start + (splitmix64(seed, index) % u64::from(last - codes.start + 1)) as u16;
            if !parameter.is_quadratic_only() || draft.get(Parameter::Interpolation) == Some(2) {
                draft = draft.with(parameter, code);
            }
        }
        let design = draft.with(Parameter::Format, format.code()).resolve(&Newton).ok()?;
        let slow_to_tune = format == NumberFormat::F32 && design.sampling() == crate::Sampling::Tuned;
        let rare_enough = design.interpolation() == crate::Interpolation::Quadratic || seed % 16 == 0;
        (design.index_bits() <= 10 && !slow_to_tune && rare_enough).then_some(design)
    });
    designs.take(count).zip(0..).map(|(design, number): (Design, u64)| {
        let model = model_of(design);
        if number % 3 != 0 {
            return model;
        }
        let noise = |at: u64| u128::from(splitmix64(number, at)) << 64 | u128::from(splitmix64(!number, at));
        let words: Vec<_> =
            (0..model.rom.depth() as u64).map(|at| noise(at) >> (128 - design.full_word_bits())).collect();
        Newton.model(design, Rom::new(&design, words, model.rom.end_words().to_vec()))
    })
}

/// The tables and steps of seeded models, random words included, between other formats.
pub(crate) fn paired_models() -> impl Iterator<Item = Model> {
    let pairings = [
        "format=u16.16&output_format=u8.6",
        "format=u8.8&output_format=u8.8",
        "format=s40.24&output_format=u4.4",
        "format=u20.0&output_format=e7m6",
        "format=f32&output_format=s3.9",
        "format=f32&output_format=bf16",
        "format=e4m7&output_format=u30.30",
    ];
    models(NumberFormat::F16, 700).zip(pairings.into_iter().cycle()).zip((10..=15).cycle()).map(
        |((model, formats), p)| {
            let query = model.design.to_string().replace("format=f16", &format!("{formats}&core_bits={p}"));
            Newton.model(query.parse().unwrap(), model.rom)
        },
    )
}

pub(crate) fn f32_models() -> impl Iterator<Item = Model> {
    let presets = Preset::ALL.iter().map(Preset::design);
    let presets = presets.filter(|design| {
        design.input_format() == NumberFormat::F32 && design.sampling() != crate::Sampling::Tuned
    });
    with_other_precisions(presets.map(model_of).chain(models(NumberFormat::F32, 400)).chain(good_models(200)))
}

/// Seeded models that are accurate or nearly so, which is where the hand-tuned kernel holds or just fails.
fn good_models(count: u64) -> impl Iterator<Item = Model> {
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
        model_of(query.parse().unwrap())
    })
}

/// The same table and steps for each other p that blocks serve in turn, where the address allows.
fn with_other_precisions(models: impl Iterator<Item = Model>) -> impl Iterator<Item = Model> {
    models.zip((11..=26).cycle()).flat_map(|(model, p)| {
        let other = (model.design.address_bits() < p).then(|| with_precision(&model, p));
        other.map(|design| Newton.model(design, model.rom.clone())).into_iter().chain([model])
    })
}

pub(crate) fn with_precision(model: &Model, p: u32) -> Design {
    let format = format!("format={}", model.formats.input);
    model.design.to_string().replace(&format, &format!("format=e11m{p}")).parse().unwrap()
}
