//! The direct tables that a search tries. There are few, so it tries all, except for deep ones that the user has not
//! asked for once another design meets the goal. Most are rejected from a few words, without being built.

use super::parameters::{has_float, low_bits};
use super::steps;
use super::words::word;
use crate::cancel::Cancelled;
use crate::candidate::{AccuracyCheck, Combinations, EveryDesign, Found, Space, Task, USUAL_INDEX_BITS};
use crate::design::{Design, DesignError, MAX_INDEX_BITS, Parameter};
use crate::function::SpecialInput;
use crate::model::Model;

/// The words that are tried at the start of each octave. The function is steepest there, so a miss is likeliest.
const WORDS_PER_OCTAVE: usize = 4;

pub(super) fn candidates(mut space: Space) -> Result<EveryDesign, DesignError> {
    space.keep_up_to(Parameter::AddressBits, MAX_INDEX_BITS);
    let sets = vec![Combinations::new(&space, |_| true)];
    let mut all = EveryDesign { space, sets, build, may_skip_some: false };
    if all.designs().next().is_none() || all.space.narrows_another_method() {
        let shallowest = all.space.allowed(Parameter::AddressBits)[0];
        return Err(all.space.why_empty(all.space.narrowed.with(Parameter::AddressBits, shallowest)));
    }
    all.may_skip_some = all.space.is_fallback && all.designs().any(is_deep);
    Ok(all)
}

fn is_deep(design: Design) -> bool {
    design.index_bits() > USUAL_INDEX_BITS
}

fn build(
    design: Design,
    task: Task<'_>,
    _: &mut AccuracyCheck,
    found: &Found,
) -> Result<Option<Model>, Cancelled> {
    // Unless the user asks for direct tables, a deep one is a last resort.
    let is_needless = is_deep(design) && found.is_met() && task.space.is_fallback;
    // Where each word has one input, every sampling gives the same words.
    let is_repeat =
        has_float(&design) && design.code(Parameter::Sampling) != task.space.allowed(Parameter::Sampling)[0];
    // Until some design passes, even one that misses is of use, as it may be the nearest.
    let may_be_nearest = found.is_unreached() && !(is_deep(design) && found.nearest.is_some());
    let is_of_use = !is_needless
        && !is_repeat
        && keeps_zero(&design)
        && (may_be_nearest || has_float(&design) || may_pass(&design, task.space));
    is_of_use.then(|| steps::build(design, task.cancel)).transpose()
}

/// Whether zero and negative inputs get the result that `on_zero` promises. They read word 0, which may have been
/// sampled for the positive inputs that share it.
fn keeps_zero(design: &Design) -> bool {
    design.input_range().is_some()
        || design.formats().with_sign(0, word(design, 0)) == design.special_result(SpecialInput::Zero)
}

/// Whether the first few words of each octave meet the requirement, at the first and the last of their inputs.
fn may_pass(design: &Design, space: &Space) -> bool {
    let low_bits = low_bits(design);
    design.formats().intervals(space.inputs.patterns(design)).iter().all(|inputs| {
        let mut addresses = (inputs.first >> low_bits..=inputs.last >> low_bits).take(WORDS_PER_OCTAVE);
        addresses.all(|address| {
            let (word, octave) = (word(design, address as usize), inputs.octave);
            let ends = [(address << low_bits).max(inputs.first), address << low_bits | ((1 << low_bits) - 1)];
            ends.into_iter().all(|m| space.requirement.accepts(&octave, word, m.min(inputs.last)))
        })
    })
}
