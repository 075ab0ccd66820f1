//! The local search over the widths of one architecture at one depth.
//!
//! 1. From the floor, it raises every width together until a design passes.
//! 2. It tries the [neighbours](super::neighbours) of each best design so far, until none is better.
//! 3. Those steps judge and price partial models. The best designs are now built whole and proven.
//! 4. If one of them fails, it goes back to step 2, with larger partial models that include the cell of the miss.

use std::collections::HashSet;

use super::floor::Floor;
use super::neighbours::{WIDENINGS, folded, neighbours, widened};
use super::partial::{
    FEWEST_CELLS, FIRST_LOOK_CELLS, is_filled_for_pricing, partial_model, quick_check, ready_for_pricing,
};
use super::verify::proven_model;
use crate::cancel::Cancelled;
use crate::candidate::{Effort, Front, Price, Task};
use crate::design::Design;
use crate::model::Model;

/// The budget of one depth in a search by area: the larger partial models that it may build, over all its rounds. Once
/// the budget is spent, later rounds only prove the designs that have already passed.
const MODELS_FOR_AREA: usize = 200;
/// The same budget in a search by storage bits. It is smaller, as far more depths come near such a front.
const MODELS_FOR_STORAGE: usize = 100;
/// The most times that the search goes through steps 2 to 4.
const MOST_ROUNDS: usize = 10;

/// The cells of an octave in the first round's partial models.
const CELLS: usize = 32;
/// Areas differ by little, so a search by area takes this many instead. It does that only where the core rounds, as
/// tuning is slow otherwise.
const CELLS_FOR_AREA: usize = 128;
/// In a deep table, the first round's partial models have at least one in this many of the cells.
const LEAST_SHARE_OF_CELLS: usize = 64;
/// Each round doubles the cells, up to this many.
const MOST_CELLS: usize = 512;
/// Before a design is built whole, one cell in this many is built and proven. Most failures show there.
const SHARE_BEFORE_PROOF: usize = 8;

// Each of these lowers a price by one part in that many, before the price is compared with a front.
/// The smallest partial model has stand-ins for most of its words, so its price may be about 4% too high.
const SMALLEST_MODEL_DISCOUNT: u64 = 24;
/// A larger partial model's price may be about 3% too high.
const LARGER_MODEL_DISCOUNT: u64 = 32;
/// The most that trading one width against others can be hoped to save: in area, in storage, and in multiplier bits.
const TRADE_GAIN_IN_AREA: u64 = 8;
const TRADE_GAIN_IN_STORAGE: u64 = 4;
const TRADE_GAIN_IN_MULTIPLIERS: u64 = 16;

pub(super) struct LocalSearch<'a> {
    task: Task<'a>,
    floor: Floor<'a>,
    /// The front of the whole search. Only proven designs enter it.
    proven: Front,
    /// The cells of an octave in a partial model.
    cells: usize,
    /// The indices of the cells in which whole designs have missed. Every partial model includes them.
    failed_indices: Vec<usize>,
    /// The designs whose partial models have passed.
    passed: Vec<(Price, Design)>,
    /// The best of `passed`. Their neighbours are tried next.
    local: Front,
    seen: HashSet<Design>,
    /// The designs whose neighbours have all been tried.
    exhausted: HashSet<Design>,
    /// The designs whose "partial" model had every cell, and was proven.
    already_proven: HashSet<Design>,
    models_built: usize,
}

impl<'a> LocalSearch<'a> {
    pub fn new(task: Task<'a>, floor: Floor<'a>, proven: Front) -> Self {
        let cells =
            if task.is_for_hardware() && floor.design.rounds_in_core() { CELLS_FOR_AREA } else { CELLS };
        let cells = cells.max((1 << floor.design.index_bits()) / LEAST_SHARE_OF_CELLS);
        let (failed_indices, passed, local, seen, exhausted, already_proven) = Default::default();
        Self {
            task,
            floor,
            proven,
            cells,
            failed_indices,
            passed,
            local,
            seen,
            exhausted,
            already_proven,
            models_built: 0,
        }
    }

    /// Returns the front of the whole search, with the best designs of this depth added.
    pub fn run(mut self) -> Result<Front, Cancelled> {
        let (ranges, mut start) = (self.floor.ranges, Some(self.floor.design));
        let (mut verified, mut failed) = (HashSet::new(), Vec::new());
        for _ in 0..MOST_ROUNDS {
            while let Some(design) = start.filter(|_| self.passed.is_empty()) {
                self.consider(design)?;
                start = Some(widened(ranges, design, None, 1)).filter(|&wider| wider != design);
            }
            self.descend()?;
            failed.clear();
            for (price, design) in self.local.members().to_vec() {
                let is_wanted =
                    !self.task.pricing.rules_out(&self.proven, price.discounted(LARGER_MODEL_DISCOUNT));
                if is_wanted && verified.insert(design) && !self.prove(design)? {
                    failed.push(design);
                }
            }
            if failed.is_empty() {
                break;
            }
            self.passed.retain(|(_, design)| !failed.contains(design));
            (self.cells, self.local) = ((2 * self.cells).min(MOST_CELLS), Front::default());
            self.passed.clone().into_iter().for_each(|(price, design)| self.add_to_local(price, design));
        }
        // If the last round failed too, a design that is a little too wide is better than none.
        for design in failed.iter().flat_map(|&it| WIDENINGS.map(|steps| widened(ranges, it, None, steps))) {
            if self.prove(design)? {
                break;
            }
        }
        Ok(self.proven)
    }

    /// Whether the whole of `design` passes. If so, it joins the front with its real price.
    fn prove(&mut self, design: Design) -> Result<bool, Cancelled> {
        let (cells, is_proven) =
            ((1 << design.index_bits()) / SHARE_BEFORE_PROOF, self.already_proven.contains(&design));
        let part = (cells > FEWEST_CELLS && !is_proven)
            .then(|| partial_model(design, self.task, cells, &self.failed_indices, None));
        let (part, check) = (part.transpose()?, &mut self.floor.check);
        let is_hopeful = part.is_none_or(|part| check.passes(&part, Effort::Proof));
        let Some(model) =
            (if is_hopeful { proven_model(design, is_proven, self.task, check)? } else { None })
        else {
            self.failed_indices.extend(check.hard_indices(design).next());
            return Ok(false);
        };
        let (price, trimmed) = self.task.price(&model)?;
        self.proven.insert(price, trimmed);
        Ok(true)
    }

    /// Step 2.
    fn descend(&mut self) -> Result<(), Cancelled> {
        let (Task { space, pricing, .. }, is_for_hardware) = (self.task, self.task.is_for_hardware());
        let most_models = if is_for_hardware { MODELS_FOR_AREA } else { MODELS_FOR_STORAGE };
        'starts: while let Some(&start @ (price, design)) =
            self.local.members().iter().find(|(_, it)| !self.exhausted.contains(it))
        {
            // There are many trades, so they are tried only if they could bring the design to the front.
            let hoped = match is_for_hardware {
                true => price.discounted(TRADE_GAIN_IN_AREA),
                false => Price {
                    products: price.products - price.products / TRADE_GAIN_IN_MULTIPLIERS,
                    ..price.discounted(TRADE_GAIN_IN_STORAGE)
                },
            };
            let with_trades = !pricing.rules_out(&self.proven, hoped);
            let near = neighbours(self.floor.ranges, space, design, &self.floor.least_widths, with_trades);
            for neighbour in near.into_iter().chain(folded(design, space).filter(|_| is_for_hardware)) {
                if self.models_built >= most_models {
                    return Ok(());
                }
                self.consider(neighbour)?;
                // Once a neighbour beats the design, that neighbour's own neighbours are the better bet.
                if !self.local.members().contains(&start) {
                    continue 'starts;
                }
            }
            self.exhausted.insert(design);
        }
        Ok(())
    }

    /// Judges and prices `design` by partial models, the smallest first, and notes it if it passes.
    fn consider(&mut self, design: Design) -> Result<(), Cancelled> {
        if !self.seen.insert(design) {
            return Ok(());
        }
        let (pricing, length, mut smallest) = (self.task.pricing, 1 << design.index_bits(), None);
        if length > FIRST_LOOK_CELLS {
            let Some(model) = self.checked_model(design, FEWEST_CELLS, None)? else { return Ok(()) };
            let model = smallest.insert(model);
            // Many trades are accurate enough but plainly dearer, and need no larger model.
            let has_stand_ins = is_filled_for_pricing(&design, self.task);
            let hoped =
                |price: Price| if has_stand_ins { price.discounted(SMALLEST_MODEL_DISCOUNT) } else { price };
            if !self.passed.is_empty() && pricing.rules_out(&self.local, hoped(self.price(model)?)) {
                return Ok(());
            }
        }
        self.models_built += 1;
        let Some(model) = self.checked_model(design, self.cells.min(length), smallest)? else {
            return Ok(());
        };
        let price = self.price(&model)?;
        // A design that may be the answer must pass at every input of its partial model.
        let is_best = !pricing.rules_out(&self.local, price) && !pricing.rules_out(&self.proven, price);
        if !is_best || self.floor.check.passes(&model, Effort::Proof) {
            self.already_proven.extend((is_best && model.cells.sample.is_none()).then_some(design));
            self.passed.push((price, design));
            self.add_to_local(price, design);
        }
        Ok(())
    }

    /// A partial model that is ready for pricing, if it passes a quick check.
    fn checked_model(
        &mut self,
        design: Design,
        cells: usize,
        earlier: Option<Model>,
    ) -> Result<Option<Model>, Cancelled> {
        let model =
            quick_check(design, self.task, &mut self.floor.check, cells, &self.failed_indices, earlier)?;
        Ok(model.map(|model| ready_for_pricing(model, self.task)))
    }

    fn price(&self, model: &Model) -> Result<Price, Cancelled> {
        Ok(self.task.pricing.best_trim(model, &self.floor.trims, self.task.cancel)?.0)
    }

    fn add_to_local(&mut self, price: Price, design: Design) {
        if !self.task.pricing.rules_out(&self.local, price) {
            if self.task.pricing.goal.best_only {
                self.local = Front::default();
            }
            self.local.insert(price, design);
        }
    }
}
