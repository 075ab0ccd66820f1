//! Looking for an input that misses the requirement, in the cells that the bound doesn't prove.
//!
//! Each function gives the bit pattern of such an input. After a cancel, it gives any input at once.

use std::ops::Range;
use std::sync::LazyLock;

use pulp::Arch;
use rayon::prelude::*;

use crate::arithmetic::instructions::vectorised;
use crate::bound::{OctaveBound, deciding};
use crate::cancel::Cancel;
use crate::function::{InputInterval, Reduced};
use crate::model::{
    BLOCK_MARGIN, Block, BlockPath, ErrorInterval, GROUP, LANE_BITS, LANES, Model, SAFETY, Sieve, Stage,
    true_value,
};
use crate::proof::{ErrorStats, Runs, plain_stats, suits_blocks};
use crate::requirement::Requirement;

/// A quick look goes into this many cells, those with the worst bounds. A bad design nearly always misses there.
const QUICK_CELLS: usize = 8;
/// A quick look tries this many evenly spaced places in each cell. A place is a [`GROUP`] of consecutive inputs in a
/// core that rounds, and otherwise a block of [`LANES`] steps.
const QUICK_SAMPLES: u64 = 8;
/// Before a proof tries every group of a core, it tries one in this many. That finds most misses much sooner.
const SPARSE_STRIDE: usize = 16;
/// A proof by [`Runs`] takes 2 to this power steps at a time, so that it stops soon after a miss.
const PIECE_BITS: u32 = 14;
/// A [`Sieve`] is quicker than [`Runs`] unless a run has about 2 to this power steps or more.
const LONG_RUN_BITS: i32 = 5;

#[derive(Clone, Copy)]
pub(super) struct MissFinder<'a> {
    pub model: &'a Model,
    pub requirement: Requirement,
    pub cancel: &'a Cancel,
}

impl MissFinder<'_> {
    /// Looks in `cells` of [1,4), where the core rounds. Unless it `is_proof`, it takes only a quick look.
    pub fn in_core(self, cells: &[usize], is_proof: bool) -> Option<u64> {
        let position = self.position_in_core(cells, is_proof)?;
        Some(self.model.formats.pattern_of(self.model.layout.input(position)))
    }

    fn position_in_core(self, cells: &[usize], is_proof: bool) -> Option<u64> {
        let bits = self.model.layout.cell_bits();
        let positions = |&cell: &usize| (cell as u64) << bits..(cell as u64 + 1) << bits;
        if !suits_blocks(self.model) || 1 << bits < GROUP {
            return cells
                .iter()
                .flat_map(positions)
                .find(|&it| self.cancel.check().is_err() || self.misses_at(it));
        }
        let path = BlockPath::new(self.model, Arch::new());
        let scan = |cell: &usize, stride: usize| {
            let Range { start, end } = positions(cell);
            let mut groups =
                (start..end - GROUP as u64).step_by(stride.max(GROUP)).chain([end - GROUP as u64]);
            groups.find_map(|group| self.position_in_group(path, group))
        };
        let quick =
            cells.iter().take(QUICK_CELLS).find_map(|cell| scan(cell, (1 << bits) / QUICK_SAMPLES as usize));
        if quick.is_some() || !is_proof {
            return quick;
        }
        let sparse = cells.iter().find_map(|cell| scan(cell, SPARSE_STRIDE * GROUP));
        // The other threads of a search are often waiting for this proof, so they help with it.
        sparse.or_else(|| cells.par_iter().find_map_first(|cell| scan(cell, GROUP)))
    }

    /// Vector registers find the blocks that may have a miss, and only those are checked exactly.
    fn position_in_group(self, path: BlockPath<'_>, group: u64) -> Option<u64> {
        if self.cancel.check().is_err() {
            return Some(group);
        }
        let layout = &self.model.layout;
        let least = layout.input(if layout.function.is_falling() { group + GROUP as u64 - 1 } else { group });
        let limit = self.requirement.limit_ulp(1.0 / layout.relative(least, 1.0));
        let blocks = path.measure(group, limit).into_iter().zip((group..).step_by(LANES));
        let suspects = blocks.filter(|(block, _)| block.max_error >= limit - BLOCK_MARGIN);
        suspects.flat_map(|(_, start)| start..start + LANES as u64).find(|&position| self.misses_at(position))
    }

    /// Most results pass by so much that floats show it. Only the others need the exact verdict.
    fn misses_at(self, position: u64) -> bool {
        let (layout, input) = (&self.model.layout, self.model.layout.input(position));
        let truth = true_value(layout.function, input, layout.fraction_bits);
        let most_error = (self.model.result(input) as f64 - truth).abs() + truth * SAFETY;
        most_error >= self.requirement.limit_ulp(truth) && self.core_misses(input)
    }

    /// Whether the core's own result for `input` misses.
    pub fn core_misses(self, input: Reduced) -> bool {
        let verdict = self.model.verdict(input);
        !self.requirement.is_met(verdict, self.model.layout.relative(input, verdict.ulp))
    }

    /// Looks among the inputs of `octaves` that fall in `cells` of [1,4), for any formats. Unless it `is_proof`, it
    /// takes only a quick look.
    pub fn in_octaves(self, octaves: &[InputInterval], cells: &[usize], is_proof: bool) -> Option<u64> {
        let octaves = &deciding(octaves, self.model.layout.rounding, self.requirement);
        let quick = self.by_runs(octaves, &cells[..cells.len().min(QUICK_CELLS)], true);
        quick.or_else(|| is_proof.then(|| self.by_runs(octaves, cells, false))?)
    }

    fn by_runs(self, octaves: &[InputInterval], cells: &[usize], is_quick: bool) -> Option<u64> {
        let Self { model, requirement, cancel } = self;
        let (layout, path) = (&model.layout, LazyLock::new(|| BlockPath::new(model, Arch::new())));
        let in_cell = |&cell: &usize| {
            let ((index, odd), y) = (layout.index_and_parity(cell), model.y_error(cell));
            // The bound often proves the cell in all but a few octaves.
            let is_unproven = |it: &&InputInterval| {
                let bound = || OctaveBound::new(layout, &it.octave).bound_ulp(layout, y);
                it.octave.is_odd() == odd && !requirement.is_proven_by(bound(), || bound() / it.least_value())
            };
            let parts = octaves.iter().filter(is_unproven).filter_map(|it| it.cell(index, layout.index_bits));
            parts.flat_map(|part| pieces(model, part, is_quick)).find_map(|piece| match cancel.check() {
                Ok(()) => self.in_piece(*path, piece, y),
                Err(_) => Some(piece.first + piece.octave.offset),
            })
        };
        // The other threads of a search are often waiting for a proof, so they help with it.
        let is_long = !is_quick
            && !cells.is_empty()
            && layout.fraction_bits.min(model.formats.input_bits()) > PIECE_BITS;
        if is_long { cells.par_iter().find_map_first(in_cell) } else { cells.iter().find_map(in_cell) }
    }

    /// Looks at every input of `piece`, over which the error of y is within `y`.
    fn in_piece(self, path: BlockPath<'_>, piece: InputInterval, y: ErrorInterval) -> Option<u64> {
        let (model, octave) = (self.model, piece.octave);
        let (step_bits, p) = (model.ignored_bits(&octave), model.layout.fraction_bits);
        let exactly = |part: InputInterval| {
            let mut runs = Runs::new(model, octave);
            runs.add(path, part, y);
            self.worst_if_missed(&runs.finish(part.last, 0))
        };
        let (first, last) = (piece.first >> step_bits, piece.last >> step_bits);
        if (octave.bits - step_bits) as i32 - octave.places >= LONG_RUN_BITS
            || last - first < LANES as u64 / 2
        {
            return exactly(piece);
        }
        let sieve = Sieve {
            arch: path.plan.arch,
            layout: model.layout,
            octave,
            requirement: self.requirement,
            step_bits,
        };
        let mut block = Block::new(path);
        (first..=last).step_by(LANES).find_map(|start| {
            let (loading, most) = (&mut block, last - start);
            vectorised!(
                sieve.arch,
                loading.load(|lane| octave.reduced((start + most.min(lane as u64)) << step_bits, p))
            );
            block.run(Stage::Seed);
            block.iterate();
            let passes = sieve.passes(start, &block.values.y);
            let passes = &passes[..=most.min(LANES as u64 - 1) as usize];
            let [from, to] = [passes.iter().position(|&it| !it)?, passes.iter().rposition(|&it| !it)? + 1];
            let [from, to] = [from, to].map(|lane| (u128::from(start) + lane as u128) << step_bits);
            exactly(piece.within(from..to)?)
        })
    }

    /// Looks at every input of `octaves`, for a unit that has no core and so no bound.
    pub fn without_bound(self, octaves: &[InputInterval]) -> Option<u64> {
        octaves.iter().find_map(|&inputs| self.worst_if_missed(&plain_stats(self.model, inputs, 0)))
    }

    fn worst_if_missed(self, stats: &ErrorStats) -> Option<u64> {
        (!self.requirement.is_met(stats.verdict(), stats.unfaithful_error)).then_some(stats.worst)
    }
}

/// Cuts `part` into pieces. A quick look takes only a few short pieces, and always the last.
fn pieces(model: &Model, part: InputInterval, is_quick: bool) -> impl Iterator<Item = InputInterval> + use<> {
    let bits = model.ignored_bits(&part.octave) + if is_quick { LANE_BITS } else { PIECE_BITS };
    let (first, last) = (u128::from(part.first) >> bits, u128::from(part.last) >> bits);
    let stride = if is_quick { ((last - first) as u64 / QUICK_SAMPLES).max(1) } else { 1 };
    let numbers = (first..last).step_by(stride as usize).chain([last]);
    numbers.filter_map(move |number| part.within(number << bits..(number + 1) << bits))
}
