//! Deciding quickly whether a unit meets a target, for a search that asks of thousands.
//!
//! Inputs that failed earlier units are tried first. Then the cells whose bound proves the target
//! are left out, and the rest are scanned, worst bound first and sparsely at first, until a miss.

use std::ops::Range;

use pulp::Arch;

use super::octaves::{miss_in_cells, miss_in_words};
use crate::bound::cell_bound;
use crate::function::Verdict;
use crate::model::{BlockPath, LANES, Model};
use crate::proof::{DOUBT, GROUP, Inputs, Target, suits_blocks, summarise, verdict};

/// The hard inputs that are remembered.
const HARD_INPUTS: usize = 48;
/// The cells that a glance looks into, and the groups of inputs that it takes from each.
const GLANCED_CELLS: usize = 8;
const GLANCED_GROUPS: usize = 8;

/// The first cells of each octave, where the function is steepest and bends most.
pub(super) const HEAD_CELLS: usize = 8;

/// How sure a pass has to be. A miss is always certain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// A glance at the first [`HEAD_CELLS`] of each octave.
    Head,
    /// A sample of the likeliest places to miss.
    Glance,
    Proof,
}

impl Effort {
    /// Whether it looks at the cell with this index within its octave.
    fn reads(self, index: usize) -> bool {
        self != Self::Head || index < HEAD_CELLS
    }
}

/// For the units of one search, which all have the same formats and `core_bits`.
pub(super) struct Screen {
    target: Target,
    inputs: Inputs,
    /// Most recently useful first: positions in [1,4) if the inputs are all the core's, and
    /// otherwise bit patterns.
    hard: Vec<u64>,
}

impl Screen {
    pub fn new(target: Target, inputs: Inputs) -> Self {
        Self { target, inputs, hard: Vec::new() }
    }

    /// Whether `model` passes the inputs that others missed, as far as `effort` reads its words.
    pub fn passes_hard_inputs(&mut self, model: &Model, effort: Effort) -> bool {
        let (by_core, index_bits) = (self.inputs.are_all_of_core(model), model.datapath.index_bits);
        let misses = |&input: &u64| {
            if by_core {
                let index = model.input(input).fraction >> model.datapath.cell_bits();
                return effort.reads(index as usize) && !self.core_passes(model, input);
            }
            let (octave, m) = model.formats.locate(input);
            effort.reads(octave.reduced(m, index_bits).fraction as usize)
                && !self.accepts(octave.verdict(model.result_in(&octave, m), m))
        };
        let missed = self.hard.iter().position(misses);
        missed.inspect(|&at| self.hard[..=at].rotate_right(1)).is_none()
    }

    /// With [`Effort::Proof`], the same as whether its accuracy proves the target.
    pub fn passes(&mut self, model: &Model, effort: Effort) -> bool {
        if !self.passes_hard_inputs(model, effort) {
            return false;
        }
        let stretches = (!self.inputs.are_all_of_core(model))
            .then(|| model.formats.telling_stretches(self.inputs.patterns(&model.design)));
        if let Some(stretches) = stretches.as_ref().filter(|_| !model.design.normalize()) {
            return self.remember(miss_in_words(model, self.target, stretches));
        }
        let outlook = self.inputs.outlook(model);
        let bounds = (0..model.datapath.cell_count())
            .filter(|cell| effort.reads(cell & ((1 << model.datapath.index_bits) - 1)))
            .map(|cell| (cell_bound(model, outlook.as_ref(), cell), cell));
        let mut unproven = bounds.filter(|&(bound, _)| !self.target.allows(bound));
        if !self.inputs.can_try_all(&model.design) {
            return unproven.next().is_none();
        }
        let mut unproven: Vec<_> = unproven.collect();
        unproven.sort_by(|a, b| b.0.total_cmp(&a.0));
        let cells = unproven.iter().map(|&(_, cell)| cell);
        self.remember(match stretches {
            None => self.miss_in_core(model, cells, effort),
            Some(stretches) => {
                let glanced =
                    miss_in_cells(model, self.target, &stretches, cells.clone().take(GLANCED_CELLS), true);
                let cells = cells.filter(|_| effort == Effort::Proof);
                glanced.or_else(|| miss_in_cells(model, self.target, &stretches, cells, false))
            }
        })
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
            return cells.flatten().find(|&position| !self.core_passes(model, position));
        }
        let path = BlockPath::new(model, Arch::new());
        let scan = |cell: Range<u64>, stride: usize| {
            let last = cell.end - GROUP as u64;
            let mut groups = (cell.start..last).step_by(stride.max(GROUP)).chain([last]);
            groups.find_map(|group| self.miss_in_group(&path, group))
        };
        let glanced =
            cells.clone().take(GLANCED_CELLS).find_map(|cell| scan(cell, (1 << bits) / GLANCED_GROUPS));
        let strides: &[usize] = if effort == Effort::Proof { &[16 * GROUP, GROUP] } else { &[] };
        glanced
            .or_else(|| strides.iter().find_map(|&stride| cells.clone().find_map(|cell| scan(cell, stride))))
    }

    fn miss_in_group(&self, path: &BlockPath<'_>, group: u64) -> Option<u64> {
        let limit = self.target.limit_ulp();
        let blocks = summarise(*path, group, limit).into_iter().zip((group..).step_by(LANES));
        let suspects = blocks.filter(|(block, _)| block.max_error >= limit - DOUBT);
        suspects
            .flat_map(|(_, start)| start..start + LANES as u64)
            .find(|&position| !self.core_passes(path.model, position))
    }

    fn core_passes(&self, model: &Model, position: u64) -> bool {
        let input = model.input(position);
        self.accepts(verdict(model, input, model.result(input)))
    }

    fn accepts(&self, Verdict { ulp, faithful, correctly_rounded }: Verdict) -> bool {
        self.target.is_met(ulp, faithful, correctly_rounded)
    }
}
