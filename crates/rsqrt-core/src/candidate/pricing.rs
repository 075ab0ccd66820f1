//! What a design costs in the terms of a goal, and whether that could be of use.

use std::sync::Arc;

use super::front::{Front, Price};
use super::goal::{Goal, Hardware, Minimize};
use super::resources::{Rates, Resources};
use crate::cancel::{Cancel, Cancelled};
use crate::circuit::{cost, storage_bits};
use crate::design::{Design, Parameter};
use crate::model::Model;
use crate::rom::{Rom, runs_above};
use crate::unit::Unit;

#[derive(Clone, Debug)]
pub(crate) struct Pricing {
    pub goal: Goal,
    /// It is present if the goal needs a netlist.
    pub hardware: Option<Arc<dyn Hardware>>,
}

impl Pricing {
    /// A key that sorts the most wanted designs first. A whole front has the same members whichever cost comes first.
    pub fn rank(&self, Price { excess, moved, size, products }: Price) -> (u32, u32, u64, u64) {
        if self.goal.best_only && self.goal.minimize.is_of_products() {
            (excess, moved, products, size)
        } else {
            (excess, moved, size, products)
        }
    }

    /// See [`Hardware::most_dsp_blocks`].
    pub fn most_dsp_blocks(&self) -> Option<u32> {
        self.hardware.as_ref()?.most_dsp_blocks()
    }

    pub fn is_for_resources(&self) -> bool {
        self.goal.minimize == Minimize::Resources
    }

    /// The rates of the goal's size, if that is area or resources.
    pub fn rates(&self) -> Rates {
        self.hardware.as_ref().filter(|_| self.is_for_resources()).map(|it| it.rates()).unwrap_or_default()
    }

    /// Whether any product may go into logic, if that takes fewer resources.
    pub fn chooses_products(&self) -> bool {
        self.is_for_resources() && self.hardware.as_ref().is_some_and(|it| it.may_choose_products())
    }

    /// Whether a design that fits the DSP blocks beats any that needs logic too. Only area and resources count that logic.
    pub fn prefers_a_fit(&self) -> bool {
        !matches!(self.goal.minimize, Minimize::Area | Minimize::Resources)
            && self.most_dsp_blocks().is_some_and(|most| most > 0)
    }

    /// Whether a design at this price would add nothing to `front`.
    pub fn rules_out(&self, front: &Front, price: Price) -> bool {
        match self.goal.best_only {
            true => front.members().iter().any(|&(member, _)| self.rank(member) <= self.rank(price)),
            false => front.covers(price),
        }
    }

    /// The price of `model` with the best of these `trim_bits`, and its design with that trim. Trimming changes no
    /// result, so it needs no check of accuracy. Of two trims with one price, the one that stores less is best.
    pub fn best_trim(
        &self,
        model: &Model,
        trims: &[u16],
        cancel: &Cancel,
    ) -> Result<(Price, Design), Cancelled> {
        let design = &model.design;
        let trimmed =
            trims.iter().filter_map(|&trim| design.with(Parameter::TrimBits, trim)).map(|trimmed| {
                let (width, words) = (trimmed.rom_width(), model.rom.full_words());
                let runs = if trimmed.trim_bits() == 0 { 0 } else { runs_above(words, width).count() };
                (storage_bits(design, width, runs), trimmed)
            });
        let mut trimmed = Vec::from_iter(trimmed);
        trimmed.sort_by_key(|&(storage, _)| storage);
        trimmed.truncate(if self.goal.minimize.is_of_hardware() { usize::MAX } else { 1 });
        let prices = trimmed
            .into_iter()
            .map(|(storage, design)| Ok((self.price(model, design, storage, cancel)?, design)));
        let best = prices.collect::<Result<Vec<_>, _>>()?.into_iter().min_by_key(|&(price, _)| price);
        best.map_or_else(|| self.best_trim(model, &[design.trim_bits() as u16], cancel), Ok)
    }

    /// The price of the words of `model` when they are trimmed as in `design`, and then take `storage` bits.
    fn price(
        &self,
        model: &Model,
        design: Design,
        storage: u64,
        cancel: &Cancel,
    ) -> Result<Price, Cancelled> {
        let Goal { minimize, best_only, .. } = self.goal;
        let unit = std::cell::LazyCell::new(|| {
            let rom = Rom::new(&design, model.rom.full_words().to_vec(), model.rom.end_words().to_vec());
            Unit::of(model.with_rom(design, rom))
        });
        let may_retime = self.goal.allows_serial() || model.digits().is_some();
        let retimed =
            self.hardware.as_ref().filter(|_| may_retime).map(|it| it.retimed_for(&unit, &self.goal, cancel));
        let retimed = retimed.transpose()?.flatten();
        let hardware =
            || retimed.as_deref().or(self.hardware.as_deref()).expect("a search that needs it has it");
        // DSP blocks take a netlist of their own. A search for only the least area does without them, as they would
        // only break a tie.
        let needs_blocks = minimize.is_of_hardware() && (minimize.is_of_products() || !best_only);
        let (resources, latency) = if self.goal.counts_resources() {
            hardware().resources_and_latency(&unit, &self.goal, cancel)?
        } else if needs_blocks || self.goal.has_limits() {
            unit.prepare_circuit(cancel)?;
            let (dsp_blocks, latency) = hardware().blocks_and_latency(&unit);
            (Resources { dsp_blocks, ..Resources::default() }, latency)
        } else {
            (Resources::default(), 0)
        };
        let (size, products) = match minimize {
            Minimize::Resources => (resources.size, resources.dsp_blocks.into()),
            Minimize::Area | Minimize::DspBlocks => {
                (hardware().measure_area(&unit, cancel)?.into(), resources.dsp_blocks.into())
            }
            Minimize::StorageBits | Minimize::MultiplierBits => {
                (storage, cost(model, cancel)?.multiplier_bits)
            }
        };
        let moved = if self.prefers_a_fit() { hardware().blocks_moved_to_logic(&unit) } else { 0 };
        let interval = self.goal.max_interval.map_or(1, |_| hardware().interval(&unit));
        let excess = self.goal.excess(&resources, latency) + self.goal.excess_interval(interval);
        Ok(Price { excess, moved, size, products })
    }
}
