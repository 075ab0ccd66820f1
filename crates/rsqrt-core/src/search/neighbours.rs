//! The steps of a walk within a family.

use super::family::Family;
use super::space::Space;
use crate::design::{Design, OddExponent, Parameter, Rounding};

/// The designs to try after `design`, above the `floors`. Plain cuts come first, as they beat it outright if
/// they pass. The `trades` turn one knob down and others up.
pub(super) fn neighbours(
    family: &Family,
    space: &Space,
    design: Design,
    floors: &[(Parameter, u16)],
    trades: bool,
) -> Vec<Design> {
    let cuts: Vec<_> =
        family.knobs().filter_map(|knob| Some((knob, family.turned(&design, knob, -1)?))).collect();
    let mut neighbours: Vec<_> = cuts.iter().map(|&(_, cut)| cut).chain(respellings(design, space)).collect();
    // The integer bit is the one knob that can store less by going up, as it lets more be trimmed.
    neighbours.extend(family.turned(&design, Parameter::IntegerBit, 1));
    for &(knob, cut) in cuts.iter().filter(|_| trades) {
        for steps in [1, 2] {
            let others = family.knobs().filter(|&other| other != knob);
            neighbours.extend(others.filter_map(|other| family.turned(&cut, other, steps)));
        }
        neighbours.extend([1, 2, 4].map(|steps| widened(family, cut, Some(knob), steps)));
    }
    neighbours.retain(|it| floors.iter().all(|&(knob, floor)| it.code(knob) >= floor.min(design.code(knob))));
    // The floors were found with one kind of words, and another may get below them.
    let respelt = cuts.iter().flat_map(|&(_, cut)| respellings(cut, space));
    neighbours.extend(respelt.filter(|it| it.odd_exponent() == design.odd_exponent()));
    neighbours
}

/// `design` with no adder to round, if it has no iteration. Tuning lifts its words by half an ULP instead,
/// where that is only a place or two of theirs.
pub(super) fn folded(design: Design, space: &Space) -> Option<Design> {
    let guard_bits = design.seed_bits().saturating_sub(design.core_bits() + 1).max(design.guard_bits());
    let changes = [
        (Parameter::Rounding, Rounding::Truncate as u16),
        (Parameter::IntegerBit, 1),
        (Parameter::GuardBits, guard_bits as u16),
    ];
    let may_fold = design.iterations() == 0 && design.rounding() == Rounding::Nearest;
    may_fold.then(|| space.changed(design, &changes))
}

/// `design` with knobs turned up: all of them, or else all those that add no storage and are
/// not the one just `cut`.
pub(super) fn widened(family: &Family, design: Design, cut: Option<Parameter>, steps: usize) -> Design {
    use Parameter::{CurveBits, IntegerBit, SlopeBits, WordBits};
    let knobs = family.knobs().filter(|&knob| {
        cut.is_none_or(|cut| knob != cut && ![WordBits, SlopeBits, CurveBits, IntegerBit].contains(&knob))
    });
    let knobs: Vec<_> = knobs.collect();
    let turns = knobs.iter().cycle().take(steps * knobs.len());
    turns.fold(design, |design, &knob| family.turned(&design, knob, 1).unwrap_or(design))
}

/// `design` with its words chosen or ordered in each other way that the space allows.
fn respellings(design: Design, space: &Space) -> impl Iterator<Item = Design> {
    let is_scale = |code: u16| code == OddExponent::Scale as u16;
    [Parameter::Sampling, Parameter::WordRounding, Parameter::OddExponent].into_iter().flat_map(
        move |parameter| {
            let own = design.code(parameter);
            let others = space.allowed(parameter).iter().copied().filter(move |&code| code != own);
            let same_depth = others.filter(move |&code| {
                parameter != Parameter::OddExponent || !(is_scale(code) || is_scale(own))
            });
            same_depth.filter_map(move |code| design.with(parameter, code))
        },
    )
}
