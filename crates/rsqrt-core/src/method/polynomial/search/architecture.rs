//! The search for the widths of one architecture.

use std::collections::HashMap;

use super::estimate::{Estimator, Knob};
use super::screen::{Sample, Screen, Words};
use super::variant::Variant;
use crate::cancel::Cancelled;
use crate::candidate::{AccuracyCheck, Effort, Front, Price, Task};
use crate::design::{Design, Parameter};
use crate::method::polynomial::build::model;
use crate::method::polynomial::horner::Horner;
use crate::method::polynomial::parameters::Polynomial;
use crate::method::polynomial::widths::Widths;
use crate::model::Model;
use crate::proof::Inputs;

/// The cells that the rough price rests on.
const ROUGH_CELLS: usize = 6;
/// After this many whole fits have missed, no width is traded for another.
const TRADING_ROUNDS: u32 = 4;
/// After this many, the widths only grow.
const NARROWING_ROUNDS: u32 = 8;
/// After this many, the architecture is given up.
const MOST_ROUNDS: u32 = 32;
/// The hardest cells are one part in this many.
const HARDEST_PART: usize = 8;
/// The most trades of one width for another that are screened, times 2 to the degree.
const TRADES: usize = 1600;
/// A wider width that removes less than this share of the error is taken last, even if it costs almost nothing.
const LEAST_USEFUL_GAIN: f64 = 1.0 / 24.0;
/// The most steps by which one width is narrowed to save a DSP block.
const MOST_STEPS_FOR_A_BLOCK: usize = 8;

pub(super) struct Architecture<'a> {
    /// A design with all its parameters but the widths.
    pub example: Design,
    estimator: Estimator<'a>,
    screen: Screen<'a>,
    task: Task<'a>,
    check: AccuracyCheck,
    /// The narrowest widths so far.
    widths: Widths,
    /// Whether widths have passed the screen of every cell.
    verdicts: HashMap<Widths, bool>,
}

impl<'a> Architecture<'a> {
    pub fn new(variant: &'a Variant, design: Design, sample: &'a Sample, task: Task<'a>) -> Self {
        let (horner, widest) = (Horner::new(&design), variant.widest(&design));
        Self {
            example: design,
            estimator: Estimator { horner, widest, variant, pricing: task.pricing },
            screen: Screen::new(&horner, sample),
            task,
            check: task.new_check(),
            widths: widest,
            verdicts: HashMap::new(),
        }
    }

    fn design(&self, widths: Widths) -> Design {
        widths
            .write(self.example.draft())
            .resolve(&Polynomial)
            .expect("the search keeps the rules of the widths")
    }

    fn model(&self, widths: Widths, words: Words) -> Model {
        model(self.design(widths), self.estimator.horner.with(widths), words)
    }

    /// The price and the design of `model`. In logic, trimmed bits cost about what stored ones do.
    fn price(&self, model: &Model) -> Result<(Price, Design), Cancelled> {
        let trims = self.task.space.allowed(Parameter::TrimBits);
        self.task.pricing.best_trim(
            model,
            if self.task.is_for_hardware() { &trims[..1] } else { trims },
            self.task.cancel,
        )
    }

    /// Whether `widths` fit the sample in the first `cells`. Where the inputs are too many to try, the bound judges.
    fn fits(&mut self, widths: Widths, cells: usize) -> Result<bool, Cancelled> {
        if widths.word_bits() > u128::BITS {
            return Ok(false);
        }
        let horner = self.estimator.horner.with(widths);
        if !Inputs::default().can_try_all(&self.example) {
            self.task.cancel.check()?;
            let model = self.model(widths, self.screen.least_squares(&horner));
            return Ok(self.check.passes(&model, Effort::Quick));
        }
        let Some(words) = self.screen.fit(&horner, cells, self.task.cancel)? else { return Ok(false) };
        let needs_order = self.task.pricing.goal.monotonic && cells == usize::MAX;
        Ok(!needs_order || self.check.passes_order(&self.model(widths, words), Effort::Quick))
    }

    fn passes(&mut self, widths: Widths) -> Result<bool, Cancelled> {
        if let Some(&known) = self.verdicts.get(&widths) {
            return Ok(known);
        }
        let passes = self.fits(widths, usize::MAX)?;
        self.verdicts.insert(widths, passes);
        Ok(passes)
    }

    /// The narrowest widths of the estimator's path that fit the first `cells`.
    fn bisect(&mut self, cells: usize) -> Result<Option<Widths>, Cancelled> {
        // This spares most architectures their path.
        let widest = self.estimator.widest;
        if widest.word_bits() <= u128::BITS && !self.fits(widest, cells.min(ROUGH_CELLS))? {
            return Ok(None);
        }
        let path = self.estimator.path();
        let (mut passing, mut missing) = (0, path.len());
        while passing < missing {
            let middle = (passing + missing) / 2;
            (passing, missing) =
                if self.fits(path[middle], cells)? { (middle + 1, missing) } else { (passing, middle) };
        }
        Ok(passing.checked_sub(1).map(|last| path[last]))
    }

    /// The price of widths that fit a few cells, with least-squares words. None if no widths fit.
    pub fn rough_price(&mut self) -> Result<Option<Price>, Cancelled> {
        let Some(widths) = self.bisect(ROUGH_CELLS)? else { return Ok(None) };
        self.widths = widths;
        let words = self.screen.least_squares(&self.estimator.horner.with(widths));
        Ok(Some(self.price(&self.model(widths, words))?.0))
    }

    /// Whether fewer DSP blocks are worth more area.
    fn counts_blocks(&self) -> bool {
        let (pricing, goal) = (self.task.pricing, self.task.pricing.goal);
        let is_asked = self.task.is_for_hardware() && (goal.minimize.is_of_products() || !goal.best_only);
        let is_limited =
            pricing.prefers_a_fit() || (goal.max_dsp_blocks.is_some() && pricing.most_dsp_blocks().is_none());
        (is_asked || is_limited) && pricing.most_dsp_blocks() != Some(0)
    }

    /// What the local search may make of a rough `price`, whose size it lowers by one part in `discount` at best.
    pub fn hoped(&self, price: Price, discount: u64) -> Price {
        let price = price.discounted(discount);
        if !self.counts_blocks() {
            let products = if self.task.is_for_hardware() {
                price.products
            } else {
                price.products - price.products / discount
            };
            return Price { products, ..price };
        }
        let blocks = self.estimator.dsp_blocks(&self.widths);
        let fewer =
            self.estimator.knobs().into_iter().filter_map(|knob| self.with_fewer_blocks(self.widths, knob));
        self.with_blocks_saved(
            price,
            blocks - fewer.map(|it| self.estimator.dsp_blocks(&it)).min().unwrap_or(blocks),
        )
    }

    /// The best that a deeper table can do for a `price`: each product fits one DSP block, or has far fewer bits.
    pub fn hoped_if_deeper(&self, price: Price) -> Price {
        if !self.task.is_for_hardware() {
            return Price { products: price.products / 2, ..price };
        }
        let spare = self.estimator.dsp_blocks(&self.widths).saturating_sub(self.widths.degree as u32);
        self.with_blocks_saved(price, if self.counts_blocks() { spare } else { 0 })
    }

    fn with_blocks_saved(&self, price: Price, saved: u32) -> Price {
        let [excess, moved] = [price.excess, price.moved].map(|it| it.saturating_sub(saved));
        let saved = if self.task.is_for_hardware() { saved.into() } else { 0 };
        Price { excess, moved, products: price.products.saturating_sub(saved), ..price }
    }

    /// Adds the best designs of the architecture to the `known` front.
    pub fn finish(mut self, known: &Front) -> Result<Front, Cancelled> {
        let (mut front, mut start, mut most_blocks) = (known.clone(), self.bisect(usize::MAX)?, u32::MAX);
        while let Some(widths) = start {
            let Some(widths) = self.prove(widths, most_blocks, &mut front)? else { break };
            start = if self.counts_blocks() { self.shed_a_block(widths)? } else { None };
            most_blocks = start.map_or(0, |it| self.estimator.dsp_blocks(&it));
        }
        Ok(front)
    }

    /// From `widths` that pass the screen, finds narrow ones that pass the proof, and adds their design to `front`. If the
    /// front already beats the widths that pass the screen, they are returned without a proof.
    fn prove(
        &mut self,
        mut widths: Widths,
        most_blocks: u32,
        front: &mut Front,
    ) -> Result<Option<Widths>, Cancelled> {
        let (Task { pricing, cancel, .. }, knobs) = (self.task, self.estimator.knobs());
        for round in 0..MOST_ROUNDS {
            let Some(wide_enough) = self.widen(widths, &knobs, most_blocks)? else { return Ok(None) };
            let trades = (TRADES >> widths.degree) / if pricing.goal.best_only { 1 } else { 4 };
            widths = match round {
                ..TRADING_ROUNDS => self.narrow(wide_enough, &knobs, most_blocks, trades)?,
                TRADING_ROUNDS..NARROWING_ROUNDS => self.narrow(wide_enough, &knobs, most_blocks, 0)?,
                _ => wide_enough,
            };
            let Some(words) = self.screen.fit(&self.estimator.horner.with(widths), usize::MAX, cancel)?
            else {
                self.verdicts.insert(widths, false);
                continue;
            };
            if pricing.rules_out(front, self.price(&self.model(widths, words))?.0) {
                return Ok(Some(widths));
            }
            if self.admit(widths, front)? {
                let has_only_grown = round >= NARROWING_ROUNDS;
                return Ok(Some(if has_only_grown { self.polish(widths, &knobs, front)? } else { widths }));
            }
            // The sample has grown, so an earlier pass may no longer hold.
            self.verdicts.retain(|_, passes| !*passes);
            self.verdicts.insert(widths, false);
        }
        Ok(None)
    }

    /// Whether every cell has a fit and the design passes the proof. If so, it joins the `front`.
    fn admit(&mut self, widths: Widths, front: &mut Front) -> Result<bool, Cancelled> {
        let Some(words) = self.screen.fit_whole(&self.design(widths), 1, self.task.cancel)? else {
            return Ok(false);
        };
        let model = self.model(widths, words);
        let passes = self.check.passes(&model, Effort::Proof);
        if passes {
            let (price, design) = self.price(&model)?;
            front.insert(price, design);
        }
        Ok(passes)
    }

    /// Narrows `proven` widths while the hardest cells fit all their inputs. Returns the narrowest that are then proven.
    fn polish(&mut self, proven: Widths, knobs: &[Knob], front: &mut Front) -> Result<Widths, Cancelled> {
        let (mut path, mut knobs) = (vec![proven], knobs.to_vec());
        while let Some(&(knob, next)) = self.estimator.neighbours(path[path.len() - 1], &knobs, false).first()
        {
            if self.passes(next)?
                && self.screen.fit_whole(&self.design(next), HARDEST_PART, self.task.cancel)?.is_some()
            {
                path.push(next);
            } else {
                knobs.retain(|&other| other != knob);
            }
        }
        for &widths in path[1..].iter().rev() {
            if self.admit(widths, front)? {
                return Ok(widths);
            }
        }
        Ok(proven)
    }

    /// Takes the best bargains upward until the widths pass.
    fn widen(
        &mut self,
        mut widths: Widths,
        knobs: &[Knob],
        most_blocks: u32,
    ) -> Result<Option<Widths>, Cancelled> {
        while !self.passes(widths)? {
            let Some(wider) = self.wider(widths, knobs, most_blocks) else { return Ok(None) };
            widths = wider;
        }
        Ok(Some(widths))
    }

    fn wider(&self, widths: Widths, knobs: &[Knob], most_blocks: u32) -> Option<Widths> {
        let estimator = &self.estimator;
        let wider = estimator.neighbours(widths, knobs, true).into_iter().map(|(_, next)| next);
        let mut allowed =
            wider.filter(|next| next.word_bits() <= u128::BITS && estimator.dsp_blocks(next) <= most_blocks);
        let useful = estimator.error(&widths) * (1.0 - LEAST_USEFUL_GAIN);
        allowed.clone().find(|next| estimator.error(next) <= useful).or_else(|| allowed.next())
    }

    /// The local search: narrows one width while that passes, and then tries to trade one width for another.
    fn narrow(
        &mut self,
        mut widths: Widths,
        knobs: &[Knob],
        most_blocks: u32,
        mut trades_left: usize,
    ) -> Result<Widths, Cancelled> {
        'improving: loop {
            let narrower = self.estimator.neighbours(widths, knobs, false);
            for &(_, next) in &narrower {
                if self.passes(next)? {
                    widths = next;
                    continue 'improving;
                }
            }
            for next in self.trades(widths, &narrower, knobs, most_blocks) {
                if trades_left == 0 {
                    break;
                }
                trades_left -= 1;
                if self.passes(next)? {
                    widths = next;
                    continue 'improving;
                }
            }
            return Ok(widths);
        }
    }

    /// The widths that are cheaper than `widths`, and are one of the `narrower` with one or two other steps upward. Those
    /// with the least error come first.
    fn trades(
        &self,
        widths: Widths,
        narrower: &[(Knob, Widths)],
        knobs: &[Knob],
        most_blocks: u32,
    ) -> Vec<Widths> {
        let (estimator, cost) = (&self.estimator, self.estimator.cost(&widths));
        let mut trades = Vec::new();
        for &(lowered, lower) in narrower {
            let others = Vec::from_iter(knobs.iter().copied().filter(|&knob| knob != lowered));
            for (at, &first) in others.iter().enumerate() {
                let Some(once) = estimator.moved(lower, first, true) else { continue };
                let twice = others[at..].iter().filter_map(|&second| estimator.moved(once, second, true));
                trades.extend([once].into_iter().chain(twice).filter(|next| {
                    estimator.cost(next) < cost
                        && estimator.dsp_blocks(next) <= most_blocks
                        && !self.verdicts.contains_key(next)
                }));
            }
        }
        let mut trades = Vec::from_iter(trades.into_iter().map(|next| (estimator.error(&next), next)));
        trades.sort_by(|a, b| a.0.total_cmp(&b.0));
        trades.into_iter().map(|(_, next)| next).collect()
    }

    /// `widths` with one of them narrowed until a DSP block is saved.
    fn with_fewer_blocks(&self, widths: Widths, knob: Knob) -> Option<Widths> {
        let (estimator, blocks) = (&self.estimator, self.estimator.dsp_blocks(&widths));
        let narrower = std::iter::successors(Some(widths), |&it| estimator.moved(it, knob, false));
        narrower.take(MOST_STEPS_FOR_A_BLOCK + 1).find(|it| estimator.dsp_blocks(it) < blocks)
    }

    /// Widths that pass with fewer DSP blocks: one operand is narrowed, and all other widths grow as far as they can.
    fn shed_a_block(&mut self, widths: Widths) -> Result<Option<Widths>, Cancelled> {
        let knobs = self.estimator.knobs();
        for fewer in Vec::from_iter(knobs.iter().filter_map(|&knob| self.with_fewer_blocks(widths, knob))) {
            let blocks = self.estimator.dsp_blocks(&fewer);
            let path =
                Vec::from_iter(std::iter::successors(Some(fewer), |&it| self.wider(it, &knobs, blocks)));
            // Rounding every width up can't make up for an operand that is too short, so the widest go first.
            if self.passes(path[path.len() - 1])? {
                return self.widen(fewer, &knobs, blocks);
            }
        }
        Ok(None)
    }
}
