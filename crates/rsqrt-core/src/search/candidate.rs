//! Building and pricing one design of a search.

use super::front::Price;
use super::space::Space;
use crate::accuracy::screen::HEAD_CELLS;
use crate::cost::storage_bits;
use crate::design::{Design, Parameter, Sampling};
use crate::table::{Rom, runs_above, sampled_word, tune};
use crate::unit::Unit;

/// The unit of `design`, short of the two exhaustive runs that choose between tuned and midpoint
/// words. The real unit is this one or a more accurate one.
pub(super) fn build_quickly(design: Design) -> Unit {
    tuned_if_asked(Unit::with_rom(design, Rom::sampled(&design)), usize::MAX)
}

/// The same with only the words that [`Effort::Head`](crate::accuracy::screen::Effort::Head) reads.
pub(super) fn build_head(design: Design) -> Unit {
    let length = 1 << design.index_bits();
    if length <= HEAD_CELLS {
        return build_quickly(design);
    }
    let word = |address| if address % length <= HEAD_CELLS { sampled_word(&design, address) } else { 0 };
    let rom = Rom::new(&design, (0..design.rom_depth()).map(word).collect(), vec![0; design.octaves().len()]);
    tuned_if_asked(Unit::with_rom(design, rom), HEAD_CELLS)
}

fn tuned_if_asked(sampled: Unit, cells: usize) -> Unit {
    if sampled.design().sampling() == Sampling::Tuned { tune::tune(&sampled, cells) } else { sampled }
}

/// The design of `unit` with the allowed `trim_bits` that stores least, and its price. Trimming
/// changes no result, so it is never searched.
pub(super) fn price(unit: &Unit, space: &Space) -> (Price, Design) {
    let design = unit.design();
    let trims = space.allowed(Parameter::TrimBits).iter().copied();
    let storages = trims.filter(|&trim| u32::from(trim) < design.value_bits()).map(|trim| {
        let width = design.full_word_bits() - u32::from(trim);
        let runs = if trim == 0 { 0 } else { runs_above(unit.rom().full_words(), width).count() };
        (storage_bits(design, width, runs), trim)
    });
    let (storage, trim) = storages.min().expect("the unit's own trim is allowed");
    let trimmed = design.with(Parameter::TrimBits, trim).expect("the trim is shorter than the word");
    (Price { storage, multipliers: unit.cost().multiplier_bits }, trimmed)
}
