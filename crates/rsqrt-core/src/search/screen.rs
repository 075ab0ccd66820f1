//! Deciding quickly whether a unit meets a target, for a search that asks of thousands.
//!
//! Inputs that failed earlier units are tried first. Then the cells whose bound proves the target
//! are left out, and the rest are scanned, worst bound first and sparsely at first, until a miss.

use std::ops::Range;

use pulp::Arch;

use crate::bound::envelope;
use crate::function::Reduced;
use crate::model::{BlockPath, LANES, Model};
use crate::proof::{DOUBT, GROUP, Target, Verdict, can_try_all, suits_blocks, summarise};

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

pub(super) struct Screen {
    target: Target,
    /// Most recently useful first.
    hard: Vec<Reduced>,
}

impl Screen {
    pub fn new(target: Target) -> Self {
        Self { target, hard: Vec::new() }
    }

    /// Whether `model` passes the inputs that others missed, as far as `effort` reads its words.
    pub fn passes_hard_inputs(&mut self, model: &Model, effort: Effort) -> bool {
        let is_read = |input: Reduced| effort.reads((input.fraction >> model.datapath.cell_bits()) as usize);
        let missed = self.hard.iter().position(|&input| is_read(input) && !self.accepts(model, input));
        missed.inspect(|&at| self.hard[..=at].rotate_right(1)).is_none()
    }

    /// With [`Effort::Proof`], the same as whether its accuracy proves the target.
    pub fn passes(&mut self, model: &Model, effort: Effort) -> bool {
        if !self.passes_hard_inputs(model, effort) {
            return false;
        }
        let bounds = (0..model.datapath.cell_count())
            .filter(|cell| effort.reads(cell & ((1 << model.datapath.index_bits) - 1)))
            .map(|cell| (envelope(model, cell).bound_ulp(&model.datapath), cell));
        let mut unproven = bounds.filter(|&(bound, _)| !self.target.allows(bound));
        if !can_try_all(model) {
            return unproven.next().is_none();
        }
        let mut unproven: Vec<_> = unproven.collect();
        unproven.sort_by(|a, b| b.0.total_cmp(&a.0));
        let bits = model.datapath.cell_bits();
        let cells = unproven.iter().map(|&(_, cell)| (cell as u64) << bits..(cell as u64 + 1) << bits);

        let miss = if suits_blocks(model) && 1 << bits >= GROUP {
            let path = BlockPath::new(model, Arch::new());
            let scan = |cell: Range<u64>, stride: usize| {
                let last = cell.end - GROUP as u64;
                let mut groups = (cell.start..last).step_by(stride.max(GROUP)).chain([last]);
                groups.find_map(|group| self.miss_in_group(&path, group))
            };
            let glanced =
                cells.clone().take(GLANCED_CELLS).find_map(|cell| scan(cell, (1 << bits) / GLANCED_GROUPS));
            let strides: &[usize] = if effort == Effort::Proof { &[16 * GROUP, GROUP] } else { &[] };
            glanced.or_else(|| {
                strides.iter().find_map(|&stride| cells.clone().find_map(|cell| scan(cell, stride)))
            })
        } else {
            let mut inputs = cells.flatten().map(|position| model.input(position));
            inputs.find(|&input| !self.accepts(model, input))
        };
        if let Some(input) = miss {
            self.hard.truncate(HARD_INPUTS - 1);
            self.hard.insert(0, input);
        }
        miss.is_none()
    }

    fn miss_in_group(&self, path: &BlockPath<'_>, group: u64) -> Option<Reduced> {
        let limit = self.target.limit_ulp();
        let blocks = summarise(*path, group, limit).into_iter().zip((group..).step_by(LANES));
        let suspects = blocks.filter(|(block, _)| block.max_error >= limit - DOUBT);
        suspects
            .flat_map(|(_, start)| (start..start + LANES as u64).map(|position| path.model.input(position)))
            .find(|&input| !self.accepts(path.model, input))
    }

    fn accepts(&self, model: &Model, input: Reduced) -> bool {
        let verdict = Verdict::of(model, input, model.result(input));
        match self.target {
            Target::Faithful => verdict.faithful,
            Target::Correct => verdict.correctly_rounded,
            Target::MaxUlp(limit) => verdict.ulp <= limit,
        }
    }
}
