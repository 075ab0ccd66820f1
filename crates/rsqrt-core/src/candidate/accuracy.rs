//! Deciding whether a unit meets the requirement, for a search that asks this of thousands of units.
//!
//! Most of those units miss, so the check is built to reject early:
//!
//! 1. It tries the *hard inputs*: those at which earlier units missed.
//! 2. It finds the bound of each cell, and skips the cells that the bound proves.
//! 3. It tries the inputs of the other cells, the cell with the worst bound first, and stops at the first miss.
//!
//! Where the inputs are too many to try, a unit passes only if the bound proves every cell.

use std::cell::LazyCell;

use super::misses::MissFinder;
use super::order::{is_monotonic, may_be_monotonic};
use crate::bound::{RelativeBound, cell_bound, digit_bounds};
use crate::cancel::Cancel;
use crate::design::{Design, Rounding};
use crate::function::InputInterval;
use crate::model::Model;
use crate::proof::{Inputs, measure};
use crate::requirement::Requirement;

/// How many hard inputs are remembered. Trying them all costs about as much as bounding a few cells.
const HARD_INPUTS: usize = 48;
/// The samples that a recurrence must pass before every input is tried.
const SAMPLES_BEFORE_PROOF: u64 = 1 << 10;

/// How sure a pass has to be. Either way, a miss at an input is certain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Only the likeliest places to miss are tried.
    Quick,
    Proof,
}

/// A check for the units of one search, which all have the same formats. Of a [partial](crate::model::Cells) model
/// it judges only the cells that have words.
#[derive(Clone)]
pub(crate) struct AccuracyCheck {
    requirement: Requirement,
    inputs: Inputs,
    /// Whether a unit must also be monotonic.
    needs_order: bool,
    /// After a cancel, the check may reject a unit that would pass.
    cancel: Cancel,
    /// The bit patterns of the hard inputs. The one that rejected a unit most recently is first.
    hard: Vec<u64>,
}

impl AccuracyCheck {
    pub fn new(requirement: Requirement, inputs: Inputs, cancel: &Cancel) -> Self {
        Self { requirement, inputs, needs_order: false, cancel: cancel.clone(), hard: Vec::new() }
    }

    /// The same check, which also rejects a unit that is not monotonic if it `needs_order`.
    pub fn ordered(self, needs_order: bool) -> Self {
        Self { needs_order, ..self }
    }

    /// Whether `model` is monotonic, or need not be. A partial model gets only a quick look.
    pub fn passes_order(&self, model: &Model, effort: Effort) -> bool {
        // Correctly rounded results are in the order of their true values.
        if !self.needs_order || self.requirement == Requirement::Correct {
            return true;
        }
        let is_proof = effort == Effort::Proof && model.cells.sample.is_none();
        let is_provable =
            self.inputs.can_try_all(&model.design) || model.layout.rounding == Rounding::Correct;
        is_provable
            && may_be_monotonic(model, &self.inputs)
            && (!is_proof || is_monotonic(model, &self.inputs, &self.cancel))
    }

    /// For each hard input, the index of its cell in the table of `design`.
    pub fn hard_indices(&self, design: Design) -> impl Iterator<Item = usize> {
        let inputs = self.hard.iter().map(move |&input| design.formats().locate(input));
        inputs.map(move |(octave, m)| octave.reduced(m, design.index_bits()).fraction as usize)
    }

    pub fn passes_hard_inputs(&mut self, model: &Model) -> bool {
        let finder = MissFinder { model, requirement: self.requirement, cancel: &self.cancel };
        let is_by_core = self.inputs.are_all_of_core(model);
        let misses = |&input: &u64| {
            let (octave, m) = model.formats.locate(input);
            model.cells.has_index(octave.reduced(m, model.layout.index_bits).fraction as usize)
                && match is_by_core {
                    true => finder.core_misses(octave.reduced(m, model.layout.fraction_bits)),
                    false => !self.requirement.accepts(&octave, model.result_in(&octave, m), m),
                }
        };
        let missed = self.hard.iter().position(misses);
        missed.inspect(|&at| self.hard[..=at].rotate_right(1)).is_none()
    }

    /// With [`Effort::Proof`], the answer is that of [`Accuracy::meets`](crate::Accuracy::meets) after a whole proof.
    pub fn passes(&mut self, model: &Model, effort: Effort) -> bool {
        self.is_accurate(model, effort) && self.passes_order(model, effort)
    }

    fn is_accurate(&mut self, model: &Model, effort: Effort) -> bool {
        if !self.passes_hard_inputs(model) {
            return false;
        }
        let Self { requirement, inputs, ref cancel, .. } = *self;
        let finder = MissFinder { model, requirement, cancel };
        let octaves = LazyCell::new(|| model.formats.distinct_intervals(inputs.patterns(&model.design)));
        if let Some(steps) = model.digits() {
            let (ulp, relative) = digit_bounds(steps, &octaves);
            let is_proven = requirement.is_proven_by(ulp, || relative);
            return is_proven || (inputs.can_try_all(&model.design) && self.passes_by_trial(model, &octaves));
        }
        if !model.has_core() {
            return self.has_no(finder.without_bound(&octaves));
        }
        let (results, relative) =
            (inputs.result_bound(model), LazyCell::new(|| RelativeBound::new(model, &octaves)));
        let bounds = model
            .cells
            .iter()
            .filter(model.served_cells())
            .map(|cell| (cell_bound(model, results.as_ref(), cell), cell));
        let mut unproven = bounds
            .filter(|&(bound, cell)| !requirement.is_proven_by(bound, || relative.of_cell(model, cell)));
        if !inputs.can_try_all(&model.design) {
            return unproven.next().is_none();
        }
        let mut unproven = Vec::from_iter(unproven);
        unproven.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (cells, is_proof) =
            (Vec::from_iter(unproven.into_iter().map(|(_, cell)| cell)), effort == Effort::Proof);
        self.has_no(match inputs.are_all_of_core(model) {
            true => finder.in_core(&cells, is_proof),
            false => finder.in_octaves(&octaves, &cells, is_proof),
        })
    }

    /// Whether a recurrence passes on every input. The ends of its `octaves` and some samples are tried first.
    fn passes_by_trial(&mut self, model: &Model, octaves: &[InputInterval]) -> bool {
        let Self { requirement, inputs, ref cancel, .. } = *self;
        let ends = octaves.iter().flat_map(|it| [(it.octave, it.first), (it.octave, it.last)]);
        let mut misses =
            ends.filter(|(octave, m)| !requirement.accepts(octave, model.result_in(octave, *m), *m));
        if let Some((octave, m)) = misses.next() {
            return self.has_no(Some(m + octave.offset));
        }
        let passes =
            |inputs| measure(model, &inputs, cancel).is_ok_and(|found| found.has_no_miss(requirement));
        passes(inputs.with_samples(SAMPLES_BEFORE_PROOF)) && passes(inputs)
    }

    /// Whether there is no `miss`. A miss becomes the first of the hard inputs.
    fn has_no(&mut self, miss: Option<u64>) -> bool {
        if let Some(input) = miss {
            self.hard.truncate(HARD_INPUTS - 1);
            self.hard.insert(0, input);
        }
        miss.is_none()
    }
}
