//! The search within one family.
//!
//! A walk starts just above the corner, and goes from each best design so far to its neighbours. It judges
//! and prices sketches. Only the designs that it ends with are built whole and proven, and if one of those
//! fails, it goes on with larger sketches.

use std::collections::HashSet;

use super::corner::Corner;
use super::front::{Front, Price};
use super::neighbours::{folded, neighbours, widened};
use super::screen::Effort;
use super::sketch::{HEAD_CELLS, sketch};
use super::task::Task;
use super::verify::proven_model;
use crate::cancel::Cancelled;
use crate::design::{Design, Parameter};
use crate::model::Model;

/// A walk ends when it has built this many sketches beyond a head, for storage and for area. Far more families
/// are near a front of storage.
const SKETCH_BUDGET: [usize; 2] = [100, 200];
/// It also ends when its designs have failed whole this often.
const FAILURE_BUDGET: usize = 10;
/// Its first sketches have this many cells, or this share of the table. Areas differ by little, so they take
/// the second number where tuning is quick.
const SKETCH_CELLS: [usize; 2] = [32, 128];
const SKETCH_SHARE: usize = 64;
const MOST_SKETCH_CELLS: usize = 512;

pub(super) struct Explorer<'a> {
    task: Task<'a>,
    corner: Corner<'a>,
    /// The front of the whole search. Only proven designs enter it.
    proven: Front,
    /// The size of a sketch, and the indices at which whole designs have failed.
    cells: usize,
    stubborn: Vec<usize>,
    /// The designs whose sketches have passed, and their front, which guides the walk.
    passed: Vec<(Price, Design)>,
    local: Front,
    seen: HashSet<Design>,
    /// Those whose neighbours have all been seen.
    left: HashSet<Design>,
    /// Those that were sketched whole, and proven.
    sure: HashSet<Design>,
    sketches: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(task: Task<'a>, corner: Corner<'a>, proven: Front) -> Self {
        let cells = SKETCH_CELLS[usize::from(task.is_for_hardware() && corner.design.rounds_in_core())];
        let cells = cells.max((1 << corner.design.index_bits()) / SKETCH_SHARE);
        let (stubborn, passed, local, seen, left, sure) = Default::default();
        Self { task, corner, proven, cells, stubborn, passed, local, seen, left, sure, sketches: 0 }
    }

    /// The front, with the family's best designs.
    pub fn run(mut self) -> Result<Front, Cancelled> {
        let (family, mut start) = (self.corner.family, Some(self.corner.design));
        let (mut verified, mut failed) = (HashSet::new(), Vec::new());
        for _ in 0..FAILURE_BUDGET {
            while let Some(design) = start.filter(|_| self.passed.is_empty()) {
                self.consider(design)?;
                start = Some(widened(family, design, None, 1)).filter(|&wider| wider != design);
            }
            self.walk()?;
            failed.clear();
            for (price, design) in self.local.members().to_vec() {
                let is_wanted = self.task.pricing.is_near(&self.proven, price);
                if is_wanted && verified.insert(design) && !self.prove(design)? {
                    failed.push(design);
                }
            }
            if failed.is_empty() {
                break;
            }
            self.passed.retain(|(_, design)| !failed.contains(design));
            (self.cells, self.local) = ((2 * self.cells).min(MOST_SKETCH_CELLS), Front::default());
            self.passed.clone().into_iter().for_each(|(price, design)| self.note(price, design));
        }
        // Rather a little too wide than nothing.
        for design in failed.iter().flat_map(|&it| [1, 2, 4].map(|steps| widened(family, it, None, steps))) {
            if self.prove(design)? {
                break;
            }
        }
        Ok(self.proven)
    }

    /// Whether the whole of `design` passes. It then joins the front, with its real price.
    fn prove(&mut self, design: Design) -> Result<bool, Cancelled> {
        let (Task { space, cancel, .. }, part) = (self.task, (1 << design.index_bits()) / 8);
        let is_sure = self.sure.contains(&design);
        let part = (part > HEAD_CELLS && !is_sure)
            .then(|| sketch(design, space, part, &self.stubborn, None, cancel));
        let part = part.transpose()?;
        let screen = &mut self.corner.screen;
        let is_hopeful = part.is_none_or(|part| screen.passes(&part, Effort::Proof));
        let Some(model) =
            (if is_hopeful { proven_model(design, is_sure, space, screen, cancel)? } else { None })
        else {
            self.stubborn.extend(screen.hard_indices(design).next());
            return Ok(false);
        };
        let (price, trimmed) = self.task.price(&model, space.allowed(Parameter::TrimBits))?;
        self.proven.insert(price, trimmed);
        Ok(true)
    }

    fn glance(
        &mut self,
        design: Design,
        cells: usize,
        earlier: Option<Model>,
    ) -> Result<Option<Model>, Cancelled> {
        self.task.glance(&mut self.corner.screen, design, cells, &self.stubborn, earlier)
    }

    fn walk(&mut self) -> Result<(), Cancelled> {
        let Task { space, pricing, .. } = self.task;
        'starts: while let Some(&start @ (price, design)) =
            self.local.members().iter().find(|(_, it)| !self.left.contains(it))
        {
            // Trades gain a few percent, so they are not worth trying on a design far behind the front.
            let hoped = match self.task.is_for_hardware() {
                true => price.less(8),
                false => Price { products: price.products - price.products / 16, ..price.less(4) },
            };
            let trades = !pricing.rules_out(&self.proven, hoped);
            let steps = neighbours(self.corner.family, space, design, &self.corner.floors, trades);
            for neighbour in
                steps.into_iter().chain(folded(design, space).filter(|_| self.task.is_for_hardware()))
            {
                if self.sketches >= SKETCH_BUDGET[usize::from(self.task.is_for_hardware())] {
                    return Ok(());
                }
                self.consider(neighbour)?;
                // Once a design is beaten, its successor's neighbours are the better bet.
                if !self.local.members().contains(&start) {
                    continue 'starts;
                }
            }
            self.left.insert(design);
        }
        Ok(())
    }

    fn consider(&mut self, design: Design) -> Result<(), Cancelled> {
        if !self.seen.insert(design) {
            return Ok(());
        }
        let mut earlier = None;
        if 1 << design.index_bits() > 2 * HEAD_CELLS {
            let Some(head) = self.glance(design, HEAD_CELLS, None)? else { return Ok(()) };
            let head = earlier.insert(self.task.for_pricing(head));
            // Many a trade is accurate, and plainly dearer.
            let price = || self.task.price(head, &self.corner.trims);
            let doubt = if self.task.fills(&design) { 24 } else { u64::MAX };
            if !self.passed.is_empty() && self.task.pricing.rules_out(&self.local, price()?.0.less(doubt)) {
                return Ok(());
            }
        }
        self.sketches += 1;
        let Some(sketch) = self.glance(design, self.cells.min(1 << design.index_bits()), earlier)? else {
            return Ok(());
        };
        let (sketch, pricing) = (self.task.for_pricing(sketch), self.task.pricing);
        let price = self.task.price(&sketch, &self.corner.trims)?.0;
        // A design that may be the answer is held to every input of its sketch.
        let is_best = !pricing.rules_out(&self.local, price) && !pricing.rules_out(&self.proven, price);
        if !is_best || self.corner.screen.passes(&sketch, Effort::Proof) {
            self.sure.extend((is_best && sketch.sketched.is_none()).then_some(design));
            self.passed.push((price, design));
            self.note(price, design);
        }
        Ok(())
    }

    fn note(&mut self, price: Price, design: Design) {
        if !self.task.pricing.rules_out(&self.local, price) {
            if self.task.pricing.goal.best_only {
                self.local = Front::default();
            }
            self.local.insert(price, design);
        }
    }
}
