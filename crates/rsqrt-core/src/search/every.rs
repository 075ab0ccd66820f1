//! Trying every design of a small space.

use rayon::prelude::*;

use super::candidate::price;
use super::front::Found;
use super::screen::{Effort, Screen};
use super::space::Space;
use super::state::SearchState;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Interpolation, Parameter};
use crate::model::Model;
use crate::proof::{Target, worst_case_ulp};
use crate::tune::model_of;

/// The batches in a step, which run side by side.
const BATCHES_PER_STEP: u64 = 4;

/// The most combinations that are tried whole, and how many make a batch.
fn limits(space: &Space) -> (u64, u64) {
    if space.is_quick_to_prove() { (50_000, 256) } else { (2_000, 8) }
}

pub(super) fn is_affordable(space: &Space) -> bool {
    combinations(space) <= limits(space).0
}

pub(super) fn steps(space: &Space) -> u64 {
    combinations(space).div_ceil(BATCHES_PER_STEP * limits(space).1)
}

pub(super) fn step(
    space: &Space,
    target: Target,
    state: &SearchState,
    cancel: &Cancel,
) -> Result<Vec<Found>, Cancelled> {
    let size = limits(space).1;
    let batches = (0..BATCHES_PER_STEP).into_par_iter().map(|batch| {
        let start = (state.steps_done * BATCHES_PER_STEP + batch) * size;
        let (mut found, mut screen) = (state.found.clone(), Screen::new(target, space.inputs));
        for design in (start..start + size).filter_map(|number| design(space, number)) {
            cancel.check()?;
            try_model(&model_of(design), space, &mut screen, &mut found);
        }
        Ok(found)
    });
    batches.collect()
}

fn try_model(model: &Model, space: &Space, screen: &mut Screen, found: &mut Found) {
    if screen.passes_hard_inputs(model, Effort::Proof) {
        let (price, design) = price(model, space);
        if !found.front.covers(price) && screen.passes(model, Effort::Proof) {
            found.front.insert(price, design);
        }
    }
    let may_be_nearer =
        |(ulp, _)| Screen::new(Target::MaxUlp(ulp), space.inputs).passes(model, Effort::Glance);
    if found.is_unreached() && found.nearest.is_none_or(may_be_nearer) {
        found.note_miss(worst_case_ulp(model, &space.inputs), price(model, space).1);
    }
}

/// The parameters that vary with this interpolation, and their values.
fn axes(space: &Space, interpolation: u16) -> impl Iterator<Item = (Parameter, &[u16])> {
    let quadratic = interpolation == Interpolation::Quadratic as u16;
    let varies = move |parameter: &Parameter| match parameter {
        Parameter::Interpolation | Parameter::TrimBits => false,
        &other => space.example.has(other) || (quadratic && other.is_quadratic_only()),
    };
    Parameter::ALL.iter().copied().filter(varies).map(|parameter| (parameter, space.allowed(parameter)))
}

fn combinations_with(space: &Space, interpolation: u16) -> u64 {
    axes(space, interpolation).fold(1, |product, (_, codes)| product.saturating_mul(codes.len() as u64))
}

/// A direct table has none, and takes one turn.
fn interpolations(space: &Space) -> &[u16] {
    if space.example.normalize() { space.allowed(Parameter::Interpolation) } else { &[0] }
}

pub(super) fn has_design(space: &Space) -> bool {
    (0..combinations(space)).any(|number| design(space, number).is_some())
}

fn combinations(space: &Space) -> u64 {
    interpolations(space)
        .iter()
        .fold(0, |sum, &interpolation| sum.saturating_add(combinations_with(space, interpolation)))
}

/// The design of a combination, if there is such a combination and it is valid.
fn design(space: &Space, mut number: u64) -> Option<Design> {
    for &interpolation in interpolations(space) {
        if let Some(later) = number.checked_sub(combinations_with(space, interpolation)) {
            number = later;
            continue;
        }
        let mut draft = space.formats();
        if space.example.normalize() {
            draft = draft.with(Parameter::Interpolation, interpolation);
        }
        for (parameter, codes) in axes(space, interpolation) {
            draft = draft.with(parameter, codes[(number % codes.len() as u64) as usize]);
            number /= codes.len() as u64;
        }
        return draft.with(Parameter::TrimBits, space.allowed(Parameter::TrimBits)[0]).resolve(None).ok();
    }
    None
}
