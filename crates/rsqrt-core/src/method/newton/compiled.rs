//! The steps and the bound of this method, as the [model](crate::model) takes them.

use super::bound::{SeedErrorBound, after_iterations, local_y_error, ranges_by_stage};
use super::datapath::Datapath;
use super::fast_proof;
use crate::arithmetic::{Number, Span, Wire};
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::fixed::pow2;
use crate::function::{Operand, Reduced};
use crate::model::{Cells, Core, ErrorInterval, GroupErrors, Layout, Model, Steps, VectorPlan, YRange};
use crate::rom::Rom;

/// How often the offsets of a cell may be halved, to show that an auxiliary product stays below 1.
const MOST_HALVINGS: u32 = 6;

pub(super) fn model(design: Design, rom: Rom) -> Model {
    Model::with_core(design, Datapath::new(&design), rom)
}

impl Core for Datapath {
    #[inline(always)]
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn seed_error(&self, rom: &Rom, cell: usize) -> ErrorInterval {
        let bound = SeedErrorBound::of_cell(self, rom, cell);
        bound.over_cell(bound.own_word)
    }

    fn seed_errors(&self, rom: &Rom, cell: usize) -> [ErrorInterval; 2] {
        let bound = SeedErrorBound::of_cell(self, rom, cell);
        [bound.at_addresses(bound.own_word), bound.over_cell(bound.own_word)]
    }

    fn y_error(&self, seed: ErrorInterval) -> ErrorInterval {
        after_iterations(seed, &self.layout)
    }

    fn local_y_error(&self, rom: &Rom, first: Reduced, last: Reduced) -> Option<ErrorInterval> {
        local_y_error(self, rom, first, last)
    }

    fn measure_by_hand(&self, rom: &Rom, plan: VectorPlan, position: u64) -> Option<GroupErrors> {
        fast_proof::measure(self, rom, plan, position)
    }

    fn most_range_halvings(&self) -> u32 {
        if self.auxiliary { MOST_HALVINGS.min(self.offset_bits) } else { 0 }
    }
}

impl Steps for Datapath {
    #[inline(always)]
    fn address<N: Number>(&self, x: Operand<N>) -> N {
        self.word_address(x)
    }

    #[inline(always)]
    fn seed<N: Number>(&self, field: impl Fn(usize) -> N, x: Operand<N>) -> N {
        self.seed_from(self.lookup.word(field), x)
    }

    #[inline(always)]
    fn iterate<N: Number>(&self, x: Operand<N>, y: N) -> N {
        self.iteration(x, y)
    }

    /// Words that rise along a chord give a negative difference.
    #[inline(always)]
    fn suits_vectors(&self, field: impl Fn(usize) -> u64) -> bool {
        let word = self.lookup.word(field);
        word.value >= word.next
    }

    /// An even exponent has no use for the scaled seed.
    #[inline(always)]
    fn for_parity(self, odd: bool) -> Self {
        Self { scale: self.scale.filter(|_| odd), ..self }
    }

    /// Interval arithmetic can't see that y is close to the true value, so the ranges come from the bound.
    fn record_iterations<'a>(
        &self,
        (rom, cells): (&Rom, &Cells),
        x: Operand<Wire<'a>>,
        seed: Wire<'a>,
        cancel: &Cancel,
    ) -> Result<(Wire<'a>, YRange), Cancelled> {
        let (stages, w) = (ranges_by_stage(self, rom, cells, cancel)?, self.layout.working_bits);
        let fixed = |value: f64| (value * pow2(w as i32)).floor() as i128;
        let y = stages.windows(2).fold(seed, |y, pair| {
            // From y = 1 - d, the residual is at most 2d, so y rises by less than d. From 1 or more it can't rise.
            let most = fixed(pair[1].y.1).min(y.span().max.max((1 << w) - 1));
            let (least_residual, most_residual) = pair[0].residual;
            self.record_iteration(x, y, fixed(least_residual)..=fixed(most_residual))
                .narrow(Span::new(0, most))
        });
        let last = stages[stages.len() - 1];
        Ok((y, YRange { least: last.y.0, error: last.error }))
    }
}
