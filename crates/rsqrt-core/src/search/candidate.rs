//! Building and pricing one design of a search.

use super::front::Price;
use super::screen::HEAD_CELLS;
use super::space::Space;
use crate::circuit::{cost, storage_bits};
use crate::design::{Design, Parameter};
use crate::model::Model;
use crate::table::{Rom, runs_above, sampled_word};
use crate::tune::tuned;

/// The unit of `design`, short of the two exhaustive runs that choose between tuned and midpoint
/// words. The real unit is this one or a more accurate one.
pub(super) fn build_quickly(design: Design) -> Model {
    let sampled = Model::sampled(design);
    tuned(&sampled, usize::MAX).unwrap_or(sampled)
}

/// The same with only the words that [`Effort::Head`](super::screen::Effort::Head) reads.
pub(super) fn build_head(design: Design) -> Model {
    let length = 1 << design.index_bits();
    if length <= HEAD_CELLS {
        return build_quickly(design);
    }
    let word = |address| if address % length <= HEAD_CELLS { sampled_word(&design, address) } else { 0 };
    let rom = Rom::new(&design, (0..design.rom_depth()).map(word).collect(), vec![0; design.octaves().len()]);
    let sampled = Model::new(design, rom);
    tuned(&sampled, HEAD_CELLS).unwrap_or(sampled)
}

/// The design of `model` with the allowed `trim_bits` that stores least, and its price. Trimming
/// changes no result, so it is never searched.
pub(super) fn price(model: &Model, space: &Space) -> (Price, Design) {
    let design = &model.design;
    let trims = space.allowed(Parameter::TrimBits).iter().copied();
    let storages = trims.filter(|&trim| u32::from(trim) < design.value_bits()).map(|trim| {
        let width = design.full_word_bits() - u32::from(trim);
        let runs = if trim == 0 { 0 } else { runs_above(model.rom.full_words(), width).count() };
        (storage_bits(design, width, runs), trim)
    });
    let (storage, trim) = storages.min().expect("the unit's own trim is allowed");
    let trimmed = design.with(Parameter::TrimBits, trim).expect("the trim is shorter than the word");
    (Price { storage, multipliers: cost(model).multiplier_bits }, trimmed)
}
