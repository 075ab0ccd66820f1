//! Deciding quickly whether a unit meets a target, for a search that asks of thousands.
//!
//! Inputs that failed earlier units are tried first. Then the cells whose bound proves the target
//! are left out, and the rest are scanned, worst bound first and sparsely at first, until a miss.

use std::cell::LazyCell;
use std::ops::Range;

use pulp::Arch;
use rayon::prelude::*;

use super::octaves::{miss_in_cells, miss_in_words};
use crate::bound::{RelativeBound, cell_bound};
use crate::cancel::Cancel;
use crate::design::Design;
use crate::function::Reduced;
use crate::model::{BlockPath, LANES, Model};
use crate::proof::{DOUBT, GROUP, Inputs, Requirement, relative, suits_blocks, summarise, verdict};

/// The hard inputs that are remembered.
const HARD_INPUTS: usize = 48;
/// The cells that a glance looks into, and the groups of inputs that it takes from each.
const GLANCED_CELLS: usize = 8;
const GLANCED_GROUPS: usize = 8;

/// How sure a pass has to be. A miss is always certain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A sample of the likeliest places to miss.
    Glance,
    Proof,
}

/// For the units of one search, which all have the same formats. Of a sketch it judges only the cells that count.
#[derive(Clone)]
pub(super) struct Screen {
    requirement: Requirement,
    inputs: Inputs,
    /// Once this is cancelled, a unit may miss that would have passed.
    cancel: Cancel,
    /// Bit patterns, most recently useful first.
    hard: Vec<u64>,
}

impl Screen {
    pub fn new(requirement: Requirement, inputs: Inputs, cancel: &Cancel) -> Self {
        Self { requirement, inputs, cancel: cancel.clone(), hard: Vec::new() }
    }

    /// Where the inputs that others missed are in the table of `design`, the latest first.
    pub fn hard_indices(&self, design: Design) -> impl Iterator<Item = usize> {
        let inputs = self.hard.iter().map(move |&input| design.formats().locate(input));
        inputs.map(move |(octave, m)| octave.reduced(m, design.index_bits()).fraction as usize)
    }

    /// Whether `model` passes the inputs that others missed.
    pub fn passes_hard_inputs(&mut self, model: &Model) -> bool {
        let by_core = self.inputs.are_all_of_core(model);
        let misses = |&input: &u64| {
            let (octave, m) = model.formats.locate(input);
            let index = octave.reduced(m, model.datapath.index_bits).fraction as usize;
            if model.sketched.as_ref().is_some_and(|indices| indices.binary_search(&index).is_err()) {
                return false;
            }
            if by_core {
                return !self.core_passes(model, octave.reduced(m, model.datapath.fraction_bits));
            }
            !self.requirement.accepts(&octave, model.result_in(&octave, m), m)
        };
        let missed = self.hard.iter().position(misses);
        missed.inspect(|&at| self.hard[..=at].rotate_right(1)).is_none()
    }

    /// With [`Effort::Proof`], the same as whether its accuracy meets the requirement.
    pub fn passes(&mut self, model: &Model, effort: Effort) -> bool {
        if !self.passes_hard_inputs(model) {
            return false;
        }
        let (requirement, inputs) = (self.requirement, self.inputs);
        let stretches = LazyCell::new(|| model.formats.telling_stretches(inputs.patterns(&model.design)));
        if !model.design.normalize() {
            return self.remember(miss_in_words(model, requirement, &stretches));
        }
        let (outlook, relative) =
            (inputs.outlook(model), LazyCell::new(|| RelativeBound::new(model, &stretches)));
        let cells = (0..2 * model.index_count()).map(|number| model.counted_cell(number));
        let bounds = cells.map(|cell| (cell_bound(model, outlook.as_ref(), cell), cell));
        let mut unproven =
            bounds.filter(|&(bound, cell)| !requirement.allows(bound, || relative.of_cell(model, cell)));
        if !inputs.can_try_all(&model.design) {
            return unproven.next().is_none();
        }
        let mut unproven: Vec<_> = unproven.collect();
        unproven.sort_by(|a, b| b.0.total_cmp(&a.0));
        let cells = unproven.iter().map(|&(_, cell)| cell);
        self.remember(if inputs.are_all_of_core(model) {
            self.miss_in_core(model, cells, effort).map(|at| model.formats.pattern_of(model.input(at)))
        } else {
            let miss = |count, glance| {
                miss_in_cells(model, requirement, &stretches, cells.clone().take(count), glance, &self.cancel)
            };
            miss(GLANCED_CELLS, true)
                .or_else(|| miss(if effort == Effort::Proof { usize::MAX } else { 0 }, false))
        })
    }

    fn is_cancelled(&self) -> bool {
        self.cancel.check().is_err()
    }

    /// Whether there is no `miss`.
    fn remember(&mut self, miss: Option<u64>) -> bool {
        if let Some(input) = miss {
            self.hard.truncate(HARD_INPUTS - 1);
            self.hard.insert(0, input);
        }
        miss.is_none()
    }

    fn miss_in_core(
        &self,
        model: &Model,
        cells: impl Iterator<Item = usize> + Clone,
        effort: Effort,
    ) -> Option<u64> {
        let bits = model.datapath.cell_bits();
        let cells = cells.map(|cell| (cell as u64) << bits..(cell as u64 + 1) << bits);
        if !suits_blocks(model) || 1 << bits < GROUP {
            let misses =
                |&position: &u64| self.is_cancelled() || !self.core_passes(model, model.input(position));
            return cells.flatten().find(misses);
        }
        let path = BlockPath::new(model, Arch::new());
        let scan = |cell: Range<u64>, stride: usize| {
            let last = cell.end - GROUP as u64;
            let mut groups = (cell.start..last).step_by(stride.max(GROUP)).chain([last]);
            groups.find_map(|group| self.miss_in_group(&path, group))
        };
        let glanced =
            cells.clone().take(GLANCED_CELLS).find_map(|cell| scan(cell, (1 << bits) / GLANCED_GROUPS));
        if glanced.is_some() || effort == Effort::Glance {
            return glanced;
        }
        // Other threads are often idle, waiting for this family.
        let cells = Vec::from_iter(cells);
        let sparsely = cells.iter().find_map(|cell| scan(cell.clone(), 16 * GROUP));
        sparsely.or_else(|| cells.into_par_iter().find_map_first(|cell| scan(cell, GROUP)))
    }

    fn miss_in_group(&self, path: &BlockPath<'_>, group: u64) -> Option<u64> {
        if self.is_cancelled() {
            return Some(group);
        }
        let (model, last) = (path.model, path.model.input(group + GROUP as u64 - 1));
        let limit = self.requirement.limit_ulp(1.0 / relative(model, last, 1.0));
        let blocks = summarise(*path, group, limit).into_iter().zip((group..).step_by(LANES));
        let suspects = blocks.filter(|(block, _)| block.max_error >= limit - DOUBT);
        suspects
            .flat_map(|(_, start)| start..start + LANES as u64)
            .find(|&position| !self.core_passes(model, model.input(position)))
    }

    fn core_passes(&self, model: &Model, input: Reduced) -> bool {
        let verdict = verdict(model, input, model.result(input));
        self.requirement.is_met(verdict, relative(model, input, verdict.ulp))
    }
}
