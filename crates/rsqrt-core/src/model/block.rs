//! A core run on a block of inputs at once, one stage at a time.

use bytemuck::cast;
use pulp::Arch;

use super::lanes::{BlockValues, LANE_BITS, LANES, Stage, VectorPlan};
use super::meter::{GroupErrors, Meter, measure_group};
use super::scalar::Model;
use crate::arithmetic::Lanes;
use crate::arithmetic::instructions::{Kernel, Vector, vectorised};
use crate::fixed::{EMPTY_INTERVAL, hull, lsb};
use crate::function::{Operand, Reduced};

/// A model that has a core, with the plan for running its blocks.
#[derive(Clone, Copy)]
pub(crate) struct BlockPath<'a> {
    pub model: &'a Model,
    pub plan: VectorPlan,
}

impl<'a> BlockPath<'a> {
    pub fn new(model: &'a Model, arch: Arch) -> Self {
        Self { model, plan: model.core().vector_plan(arch) }
    }

    /// Measures the core's own results for the group of inputs at `position`. It counts the errors above `limit`.
    pub fn measure(self, position: u64, limit: f64) -> GroupErrors {
        let Self { model, plan } = self;
        let in_registers = model.core().measure_in_registers(&model.rom, plan, position, limit);
        in_registers
            .or_else(|| StageByStage { path: self, position, limit }.run_on(plan.arch))
            .expect("it can't fail")
    }

    /// Measures the group with the method's hand-tuned kernel, if it has one that suits. The limit is 1/2 ULP.
    pub fn measure_by_hand(self, position: u64) -> Option<GroupErrors> {
        self.model.core().measure_by_hand(&self.model.rom, self.plan, position)
    }
}

/// The working memory for one block after another.
pub(crate) struct Block<'a> {
    pub values: BlockValues,
    pub path: BlockPath<'a>,
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub fn new(path: BlockPath<'a>) -> Self {
        Self { values: BlockValues::ZERO, path }
    }

    /// Takes the input of each lane from `input`.
    #[inline(always)]
    pub fn load(&mut self, input: impl Fn(usize) -> Reduced) {
        let p = self.path.model.layout.fraction_bits;
        for lane in 0..LANES {
            let x = Operand::of(input(lane), p);
            (self.values.mantissas[lane], self.values.odds[lane]) = (x.mantissa.0 as u64, x.odd.0 as u64);
        }
    }

    #[inline(always)]
    pub fn input(&self, lane: usize) -> Reduced {
        self.values.input(lane, self.path.model.layout.fraction_bits)
    }

    /// Loads the consecutive inputs from `first` on, and computes their seeds. `first` is a multiple of [`LANES`].
    pub fn start(&mut self, first: Reduced) {
        let (BlockPath { model, plan }, block) = (self.path, &mut *self);
        vectorised!(
            plan.arch,
            block.load(|lane| Reduced { fraction: first.fraction + lane as u64, ..first })
        );
        if model.layout.seed_ignores_bits >= LANE_BITS {
            self.values.y.fill(model.seed(first))
        } else {
            self.run(Stage::Seed)
        }
    }

    /// The least and the greatest residual of the seeds, after [`start`](Self::start).
    pub fn seed_residuals(&self) -> (f64, f64) {
        let (layout, BlockValues { y, mantissas, odds, .. }) = (&self.path.model.layout, &self.values);
        if layout.seed_ignores_bits >= LANE_BITS {
            let [first, last] = [0, LANES - 1].map(|lane| layout.residual(self.input(lane), y[0]));
            return hull((first, first), (last, last));
        }
        let (y_weight, x_weight) = (lsb(layout.working_bits), lsb(layout.fraction_bits - odds[0] as u32));
        let residuals = y.iter().zip(mantissas).map(|(&y, &m)| {
            layout.function.rough_residual(y as i64 as f64 * y_weight, m as i64 as f64 * x_weight)
        });
        residuals.fold(EMPTY_INTERVAL, |all, one| hull(all, (one, one)))
    }

    /// Turns the seeds into y.
    pub fn iterate(&mut self) {
        (0..self.path.model.layout.iterations).for_each(|_| self.run(Stage::Iteration));
    }

    /// Turns the seeds into the core's own results.
    pub fn finish(&mut self) {
        self.iterate();
        self.run(Stage::Rounding);
    }

    pub fn run(&mut self, stage: Stage) {
        let BlockPath { model, plan } = self.path;
        model.core().run_stage(&model.rom, plan, &mut self.values, stage);
    }
}

/// Measures a group of any design. Each block first goes through the stages, and only its errors are then found in
/// vector registers.
struct StageByStage<'a> {
    path: BlockPath<'a>,
    position: u64,
    limit: f64,
}

impl Kernel for StageByStage<'_> {
    type Output = Option<GroupErrors>;

    #[inline(always)]
    fn run<V: Vector, const N: usize>(self, v: V) -> Self::Output {
        let layout = &self.path.model.layout;
        let mut block = Block::new(self.path);
        measure_group(
            v,
            layout,
            self.position,
            #[inline(always)]
            |meter: &Meter<V, N>| {
                // Each input's seed and result lie beside those of the other blocks.
                let (mut seeds, mut results) = ([[0; N]; LANES], [[0; N]; LANES]);
                for (at, first) in meter.firsts.into_iter().enumerate() {
                    block.start(first);
                    seeds.iter_mut().zip(&block.values.y).for_each(|(seeds, &y)| seeds[at] = y);
                    block.finish();
                    results.iter_mut().zip(&block.values.y).for_each(|(results, &y)| results[at] = y);
                }
                Some(meter.run::<true>(false, 0.0, self.limit, |mantissas| {
                    let first = cast::<_, [u64; N]>(mantissas.1[0])[0] as usize % LANES;
                    let of = |values: &[[u64; N]; LANES]| Lanes::of(v, |at| values[first + at]);
                    [meter.in_ulp(of(&seeds), layout.guard_bits), meter.in_ulp(of(&results), 0)]
                }))
            },
        )
    }
}
