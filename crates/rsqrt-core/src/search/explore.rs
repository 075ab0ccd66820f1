//! The search within one family.
//!
//! Each knob's floor is the least value that passes with all the others wide open. No design below
//! any floor can pass, so the price of the corner where all floors meet can rule the family out.
//! If it doesn't, the search starts just above that corner, and from each best design so far tries
//! every trade of one knob down for others up.

use std::collections::HashSet;

use super::candidate::{build_head, build_quickly, price};
use super::family::{Family, respellings};
use super::front::{Front, Price};
use super::screen::{Effort, HEAD_CELLS, Screen};
use super::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Parameter, Sampling, WordRounding};

/// A family's walk ends when it has built this many words, or else this many whole tables.
const WORD_BUDGET: usize = 1 << 16;
const TABLE_BUDGET: usize = 16;

pub(super) struct Explorer<'a> {
    space: &'a Space,
    family: &'a Family,
    screen: &'a mut Screen,
    /// The front of the whole search. Only proven designs enter it.
    proven: &'a mut Front,
    cancel: &'a Cancel,
    /// The family's own front, which guides the walk. Where `proven` covers a design, it only has
    /// to pass a glance.
    local: Front,
    floors: Vec<(Parameter, u16)>,
    seen: HashSet<Design>,
    tables_built: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(
        space: &'a Space,
        family: &'a Family,
        screen: &'a mut Screen,
        proven: &'a mut Front,
        cancel: &'a Cancel,
    ) -> Self {
        Self {
            space,
            family,
            screen,
            proven,
            cancel,
            local: Front::default(),
            floors: Vec::new(),
            seen: HashSet::new(),
            tables_built: 0,
        }
    }

    /// Adds the family's best designs to the front. Returns about the fewest multiplier bits that
    /// it can do with, or none if even its widest design misses the target.
    pub fn run(mut self) -> Result<Option<u64>, Cancelled> {
        let family = self.family;
        let Some(widest) = self.passing_widest()? else { return Ok(None) };
        let mut corner = widest;
        for knob in family.knobs() {
            let floor = self.floor(&widest, knob)?;
            self.floors.push((knob, floor));
            corner = family.set(&corner, knob, floor).unwrap_or(corner);
        }
        let least = price(&build_quickly(corner), self.space).0;
        if !self.proven.covers(least) {
            let mut start = corner;
            while self.local.members().is_empty() && !self.seen.contains(&start) {
                self.consider(start)?;
                start = self.widened(start, None, 1);
            }
            self.walk()?;
        }
        Ok(Some(least.multipliers))
    }

    fn glance(&mut self, design: Design) -> Result<bool, Cancelled> {
        self.cancel.check()?;
        Ok(self.screen.passes(&build_head(design), Effort::Head))
    }

    /// With a word for every input, truncated `left` words alone are safe from double rounding.
    fn passing_widest(&mut self) -> Result<Option<Design>, Cancelled> {
        let widest = self.family.widest;
        let exact = [
            (Parameter::Sampling, Sampling::Left as u16),
            (Parameter::WordRounding, WordRounding::Truncate as u16),
        ];
        let allowed = exact.into_iter().filter(|&(parameter, code)| self.space.allows(parameter, code));
        let exact =
            allowed.fold(widest, |design, (parameter, code)| design.with(parameter, code).unwrap_or(design));
        if widest.index_bits() == widest.core_bits() && self.glance(exact)? {
            return Ok(Some(exact));
        }
        Ok(self.glance(widest)?.then_some(widest))
    }

    /// Bisects for the least value of `knob` that passes.
    fn floor(&mut self, widest: &Design, knob: Parameter) -> Result<u16, Cancelled> {
        let values = self.family.values(knob);
        let (mut low, mut high) = (0, values.len() - 1);
        while low < high {
            let middle = (low + high) / 2;
            match self.family.set(widest, knob, values[middle]) {
                Some(design) if self.glance(design)? => high = middle,
                _ => low = middle + 1,
            }
        }
        Ok(values[high])
    }

    fn is_spent(&self) -> bool {
        self.tables_built >= TABLE_BUDGET.max(WORD_BUDGET / self.family.widest.rom_depth())
    }

    fn walk(&mut self) -> Result<(), Cancelled> {
        let mut expanded = HashSet::new();
        while let Some(&(price, design)) =
            self.local.members().iter().find(|(_, design)| !expanded.contains(design))
        {
            expanded.insert(design);
            for neighbour in self.neighbours(design, price) {
                // Once a design is beaten, its successor's neighbours are the better bet.
                if self.is_spent() || self.local.members().iter().all(|&(_, member)| member != design) {
                    break;
                }
                self.consider(neighbour)?;
            }
        }
        Ok(())
    }

    /// Plain cuts come first, as they beat the design outright if they pass.
    fn neighbours(&self, design: Design, price: Price) -> Vec<Design> {
        let family = self.family;
        let cuts: Vec<_> =
            family.knobs().filter_map(|knob| Some((knob, family.turned(&design, knob, -1)?))).collect();
        let mut neighbours: Vec<_> =
            cuts.iter().map(|&(_, cut)| cut).chain(respellings(design, self.space)).collect();
        // The integer bit is the one knob that can store less by going up, as it lets more be trimmed.
        neighbours.extend(family.turned(&design, Parameter::IntegerBit, 1));
        // Trades gain a few percent, so they are not worth trying on a design far behind the front.
        let hoped = Price {
            storage: price.storage - price.storage / 4,
            multipliers: price.multipliers - price.multipliers / 16,
        };
        for &(knob, cut) in cuts.iter().filter(|_| !self.proven.covers(hoped)) {
            for steps in [1, 2] {
                neighbours.extend(
                    family
                        .knobs()
                        .filter(|&other| other != knob)
                        .filter_map(|other| family.turned(&cut, other, steps)),
                );
            }
            neighbours.extend([1, 2, 4].map(|steps| self.widened(cut, Some(knob), steps)));
        }
        neighbours.retain(|design| self.floors.iter().all(|&(knob, floor)| design.code(knob) >= floor));
        // The floors were found with one kind of words, and another may get below them.
        neighbours.extend(cuts.iter().flat_map(|&(_, cut)| respellings(cut, self.space)));
        neighbours
    }

    /// `design` with knobs turned up: all of them, or else all those that add no storage and are
    /// not the one just `cut`.
    fn widened(&self, design: Design, cut: Option<Parameter>, steps: usize) -> Design {
        use Parameter::{CurveBits, IntegerBit, SlopeBits, WordBits};
        let knobs = self.family.knobs().filter(|&knob| {
            cut.is_none_or(|cut| knob != cut && ![WordBits, SlopeBits, CurveBits, IntegerBit].contains(&knob))
        });
        let knobs: Vec<_> = knobs.collect();
        knobs
            .iter()
            .cycle()
            .take(steps * knobs.len())
            .fold(design, |design, &knob| self.family.turned(&design, knob, 1).unwrap_or(design))
    }

    fn consider(&mut self, design: Design) -> Result<(), Cancelled> {
        self.cancel.check()?;
        if !self.seen.insert(design) {
            return Ok(());
        }
        if design.rom_depth() > 2 * HEAD_CELLS && !self.glance(design)? {
            return Ok(());
        }
        self.tables_built += 1;
        let model = build_quickly(design);
        if !self.screen.passes_hard_inputs(&model, Effort::Glance) {
            return Ok(());
        }
        let (price, trimmed) = price(&model, self.space);
        let effort = if self.proven.covers(price) { Effort::Glance } else { Effort::Proof };
        if !self.local.covers(price) && self.screen.passes(&model, effort) {
            self.local.insert(price, design);
            self.proven.insert(price, trimmed);
        }
        Ok(())
    }
}
