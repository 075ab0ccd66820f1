//! Trying every design of a small space.

use rayon::prelude::*;

use super::direct;
use super::front::Found;
use super::pricing::Pricing;
use super::screen::{Effort, Screen};
use super::space::{Space, USUAL_INDEX_BITS};
use super::task::Task;
use crate::cancel::Cancelled;
use crate::design::{Design, Interpolation, Parameter};
use crate::model::Model;
use crate::proof::{Requirement, worst_case_ulp};
use crate::tune::{better, tuned};

/// The batches in a step, which run side by side.
const BATCHES_PER_STEP: u64 = 4;
const MOST_NETLISTS: u64 = 2_000;

/// The most combinations that are tried whole, and how many make a batch.
fn limits(space: &Space) -> (u64, u64) {
    if space.is_quick_to_prove() { (50_000, 256) } else { (2_000, 8) }
}

/// A price in hardware takes a netlist for each trim.
pub(super) fn is_affordable(space: &Space, pricing: &Pricing) -> bool {
    let netlists = match pricing.goal.minimize.is_of_hardware() {
        true => space.allowed(Parameter::TrimBits).len() as u64,
        false => u64::from(pricing.goal.has_limits()),
    };
    combinations(space) <= limits(space).0 && combinations(space) * netlists <= MOST_NETLISTS
}

pub(super) fn steps(space: &Space) -> u64 {
    combinations(space).div_ceil(BATCHES_PER_STEP * limits(space).1)
}

pub(super) fn is_deep(design: Design) -> bool {
    design.index_bits() > USUAL_INDEX_BITS
}

/// What the step with this number adds to `known`. Unless they `are_asked_for`, deep tables are a last resort.
pub(super) fn step(
    number: u64,
    task: Task<'_>,
    known: &Found,
    are_asked_for: bool,
) -> Result<Vec<Found>, Cancelled> {
    let Task { space, cancel, .. } = task;
    let size = limits(space).1;
    let batches = (0..BATCHES_PER_STEP).into_par_iter().map(|batch| {
        let start = (number * BATCHES_PER_STEP + batch) * size;
        let (mut found, mut screen) = (known.clone(), task.screen());
        for design in (start..start + size).filter_map(|number| design(space, number)) {
            cancel.check()?;
            let is_met = found.front.members().first().is_some_and(|(price, _)| price.excess == 0);
            // Until one passes, any may be the nearest.
            let may_be_nearest = found.is_unreached() && !(is_deep(design) && found.nearest.is_some());
            if (is_deep(design) && is_met && !are_asked_for)
                || !direct::keeps_special_results(&design)
                || !(design.normalize() || may_be_nearest || direct::may_pass(&design, space))
            {
                continue;
            }
            let sampled = Model::sampled(design, cancel)?;
            let tuned = tuned(&sampled, cancel)?;
            if found.is_unreached()
                || tuned.iter().chain([&sampled]).any(|it| screen.passes(it, Effort::Glance))
            {
                let model = better(tuned, sampled, cancel)?;
                try_model(&model, task, &mut screen, &mut found)?;
                note_miss(&model, task, &mut found)?;
            }
        }
        Ok(found)
    });
    batches.collect()
}

fn try_model(
    model: &Model,
    task @ Task { space, pricing, .. }: Task<'_>,
    screen: &mut Screen,
    found: &mut Found,
) -> Result<(), Cancelled> {
    if screen.passes(model, Effort::Glance) {
        let (price, design) = task.price(model, space.allowed(Parameter::TrimBits))?;
        if !pricing.rules_out(&found.front, price) && screen.passes(model, Effort::Proof) {
            found.front.insert(price, design);
        }
    }
    Ok(())
}

fn note_miss(model: &Model, task: Task<'_>, found: &mut Found) -> Result<(), Cancelled> {
    let Task { space, cancel, .. } = task;
    let may_be_nearer =
        |(ulp, _)| Screen::new(Requirement::MaxUlp(ulp), space.inputs, cancel).passes(model, Effort::Glance);
    if found.is_unreached() && found.nearest.is_none_or(may_be_nearer) {
        let ulp = worst_case_ulp(model, &space.inputs, cancel)?;
        if found.nearest.is_none_or(|(nearest, _)| ulp < nearest) {
            found.nearest = Some((ulp, task.price(model, space.allowed(Parameter::TrimBits))?.1));
        }
    }
    Ok(())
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

/// All of them, for a space that is small.
pub(super) fn designs(space: &Space) -> impl Iterator<Item = Design> {
    (0..combinations(space)).filter_map(|number| design(space, number))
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
