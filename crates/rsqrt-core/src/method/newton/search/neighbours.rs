//! The moves of the local search: the designs that are near a given one.

use super::widths::WidthRanges;
use crate::candidate::Space;
use crate::design::{Design, OddExponent, Parameter, Rounding};

/// By how many steps several widths are raised together. Doubling finds the right amount in few tries.
pub(super) const WIDENINGS: [usize; 3] = [1, 2, 4];
/// By how many steps one width is raised to make up for another. More would cost more than the other saves.
const RAISES: [isize; 2] = [1, 2];

/// The designs to try after `design`, in this order:
///
/// 1. One width is lowered by a step. If that passes, it beats `design` outright.
/// 2. The words are chosen or ordered in another way, or gain an integer bit.
/// 3. If `with_trades`: one width is lowered, and one or several others are raised.
/// 4. One width is lowered, and the words are chosen in another way.
///
/// Only the last kind may go below the `least_widths`. Those were found with one kind of words, and another kind may
/// need less.
pub(super) fn neighbours(
    ranges: &WidthRanges,
    space: &Space,
    design: Design,
    least_widths: &[(Parameter, u16)],
    with_trades: bool,
) -> Vec<Design> {
    let lowered =
        Vec::from_iter(ranges.free_widths().filter_map(|it| Some((it, ranges.moved(&design, it, -1)?))));
    let mut near = Vec::from_iter(lowered.iter().map(|&(_, it)| it).chain(with_other_words(design, space)));
    // An integer bit can make a ROM smaller, as it lets more bits be trimmed.
    near.extend(ranges.moved(&design, Parameter::IntegerBit, 1));
    for &(width, narrower) in lowered.iter().filter(|_| with_trades) {
        for steps in RAISES {
            let others = ranges.free_widths().filter(|&other| other != width);
            near.extend(others.filter_map(|other| ranges.moved(&narrower, other, steps)));
        }
        near.extend(WIDENINGS.map(|steps| widened(ranges, narrower, Some(width), steps)));
    }
    near.retain(|it| {
        least_widths.iter().all(|&(width, least)| it.code(width) >= least.min(design.code(width)))
    });
    let both = lowered.iter().flat_map(|&(_, narrower)| with_other_words(narrower, space));
    near.extend(both.filter(|it| it.odd_exponent() == design.odd_exponent()));
    near
}

/// `design` with its [rounding folded](super::widths::folds_rounding) into its words, if it has no iteration. Unlike a
/// folded architecture, it keeps its guard bits. That works where half an ULP is only a place or two of a word.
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

/// `design` with widths raised by `steps`. Usually that is every width. But to make up for a width that has just been
/// `lowered`, it is only the others that add nothing to the ROM.
pub(super) fn widened(
    ranges: &WidthRanges,
    design: Design,
    lowered: Option<Parameter>,
    steps: usize,
) -> Design {
    use Parameter::{CurveBits, IntegerBit, SlopeBits, WordBits};
    let is_raised = |width: &Parameter| {
        lowered.is_none_or(|lowered| {
            *width != lowered && ![WordBits, SlopeBits, CurveBits, IntegerBit].contains(width)
        })
    };
    let widths = Vec::from_iter(ranges.free_widths().filter(is_raised));
    let moves = widths.iter().cycle().take(steps * widths.len());
    moves.fold(design, |design, &width| ranges.moved(&design, width, 1).unwrap_or(design))
}

/// `design` with each other `sampling`, `word_rounding` or order of its two tables that the space allows.
fn with_other_words(design: Design, space: &Space) -> impl Iterator<Item = Design> {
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
