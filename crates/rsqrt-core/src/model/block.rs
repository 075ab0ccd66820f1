//! The datapath on a block of inputs at once, a stage at a time.
//!
//! A stage runs in vector registers if its ranges fit them, and otherwise in plain integers.

use pulp::Arch;

use super::plain::Model;
use crate::arithmetic::instructions::{Kernel, Vector, vectorised};
use crate::arithmetic::{ABREAST, Graph, Integer, Lanes, Number, Span, fits_lanes};
use crate::datapath::Datapath;
use crate::fixed::{larger, lsb, smaller};
use crate::function::{Operand, Reduced};
use crate::table::Cell;

/// log2 of [`LANES`].
pub(crate) const LANE_BITS: u32 = 8;
/// The inputs in a block: enough to hide the cost of a call, few enough to stay in L1.
pub(crate) const LANES: usize = 1 << LANE_BITS;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    Seed,
    Iteration,
    Rounding,
}

/// A model, and how its blocks are run.
#[derive(Clone, Copy)]
pub(crate) struct BlockPath<'a> {
    pub model: &'a Model,
    pub arch: Arch,
    /// By stage.
    fits: [bool; 3],
}

impl<'a> BlockPath<'a> {
    pub fn new(model: &'a Model, arch: Arch) -> Self {
        let (datapath, graph) = (&model.datapath, Graph::default());
        let (x, seed) = datapath.record_seed(&graph);
        let ends = [seed.at, datapath.iterate(x, seed).at, datapath.round(x, seed).at];
        let (mut fits, mut spans) = ([true; 3], Vec::new());
        for (at, step) in graph.steps.take().iter().enumerate() {
            let span = Span::of(&step.operation, &spans);
            spans.push(match step.name {
                // Rising words are left to the plain path.
                "difference" => Span { min: 0, ..span },
                // Either later stage may be given an iterate instead.
                "y0" => span.hull(Span::field(datapath.working_bits + 1)),
                _ => span,
            });
            fits[ends.partition_point(|&end| end < at)] &= fits_lanes(&step.operation, &spans);
        }
        Self { model, arch, fits }
    }

    /// Whether vectors can run `stage`. For the seed, that is where no word is below the next.
    pub fn fits(&self, stage: Stage) -> bool {
        self.fits[stage as usize]
    }
}

/// The working memory for one block after another.
#[repr(C, align(64))]
pub(crate) struct Block<'a> {
    mantissas: [u64; LANES],
    odds: [u64; LANES],
    /// Seeds, then iterates, then significands.
    pub y: [u64; LANES],
    cells: Cell<[u64; LANES]>,
    pub path: BlockPath<'a>,
}

impl<'a> Block<'a> {
    pub fn new(path: BlockPath<'a>) -> Self {
        let zeros = [0; LANES];
        Self { mantissas: zeros, odds: zeros, y: zeros, cells: Cell::default().map(|_: u64| zeros), path }
    }

    #[inline(always)]
    pub fn load(&mut self, input: impl Fn(usize) -> Reduced) {
        let p = self.path.model.datapath.fraction_bits;
        for lane in 0..LANES {
            let x = Operand::of(input(lane), p);
            (self.mantissas[lane], self.odds[lane]) = (x.mantissa.0 as u64, x.odd.0 as u64);
        }
    }

    #[inline(always)]
    pub fn input(&self, lane: usize) -> Reduced {
        let p = self.path.model.datapath.fraction_bits;
        Reduced { odd: self.odds[lane] != 0, fraction: self.mantissas[lane] - (1 << p) }
    }

    /// Moves to the inputs from `first` on, and computes their seeds.
    pub fn start(&mut self, first: Reduced) {
        let (BlockPath { model, arch, .. }, block) = (self.path, &mut *self);
        vectorised!(arch, block.load(|lane| Reduced { fraction: first.fraction + lane as u64, ..first }));
        if model.datapath.shared_bits() >= LANE_BITS {
            self.y.fill(model.seed(first))
        } else {
            self.run(Stage::Seed)
        }
    }

    /// The least and the greatest seed²·x − 1, after [`start`](Self::start).
    pub fn seed_residuals(&self) -> (f64, f64) {
        let model = self.path.model;
        if model.datapath.shared_bits() >= LANE_BITS {
            return [0, LANES - 1].map(|lane| model.seed_residual(self.input(lane), self.y[0])).into();
        }
        let weight =
            lsb(2 * model.datapath.working_bits + model.datapath.fraction_bits - self.odds[0] as u32);
        let float = |value: u64| value as i64 as f64;
        let residuals =
            self.y.iter().zip(self.mantissas).map(|(&y, m)| float(y) * float(y) * float(m) * weight - 1.0);
        residuals.fold((f64::MAX, f64::MIN), |(least, most), one| (smaller(least, one), larger(most, one)))
    }

    /// Turns seeds into the last iterates.
    pub fn iterate(&mut self) {
        (0..self.path.model.datapath.iterations).for_each(|_| self.run(Stage::Iteration));
    }

    /// Turns seeds into the core's own results.
    pub fn finish(&mut self) {
        self.iterate();
        self.run(Stage::Rounding);
    }

    pub fn run(&mut self, stage: Stage) {
        let (model, mut fits) = (self.path.model, self.path.fits(stage));
        if stage == Stage::Seed {
            for lane in 0..LANES {
                let (cell, all) = (model.cell(self.input(lane)), &mut self.cells);
                (all.value[lane], all.next[lane]) = (cell.value, cell.next);
                (all.slope[lane], all.curve[lane]) = (cell.slope, cell.curve);
                fits &= cell.value >= cell.next;
            }
        }
        if fits {
            let arch = self.path.arch;
            return InVectors(self, stage).run_on(arch);
        }
        let datapath = model.datapath;
        for lane in 0..LANES {
            self.y[lane] = self.compute(&datapath, stage, |values| Integer::of(values[lane])).0 as u64;
        }
    }

    /// `stage` for the lanes that `load` takes from each array.
    #[inline(always)]
    fn compute<N: Number>(&self, datapath: &Datapath, stage: Stage, load: impl Fn(&[u64; LANES]) -> N) -> N {
        let x = Operand { mantissa: load(&self.mantissas), odd: load(&self.odds) };
        let Cell { value, next, slope, curve } = &self.cells;
        match stage {
            Stage::Seed => datapath.seed(Cell { value, next, slope, curve }.map(load), x),
            Stage::Iteration => datapath.iterate(x, load(&self.y)),
            Stage::Rounding => datapath.round(x, load(&self.y)),
        }
    }
}

struct InVectors<'a, 'b>(&'a mut Block<'b>, Stage);

impl Kernel for InVectors<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector, const N: usize>(self, v: V) {
        let Self(block, stage) = self;
        let datapath = block.path.model.datapath;
        for first in (0..LANES / N).step_by(ABREAST) {
            let load = |values: &[u64; LANES]| Lanes::of(v, |at| values.as_chunks::<N>().0[first + at]);
            let Lanes(_, results) = block.compute(&datapath, stage, load);
            for (y, result) in block.y.as_chunks_mut::<N>().0[first..].iter_mut().zip(results) {
                *y = bytemuck::cast(result);
            }
        }
    }
}
