//! What a design costs in the terms of a goal, and whether that could be of use.

use std::sync::Arc;

use super::front::{Front, Price};
use super::goal::{Goal, Hardware};
use super::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::circuit::{cost, storage_bits};
use crate::design::{Design, Parameter, Rounding};
use crate::model::Model;
use crate::table::{Rom, runs_above};
use crate::unit::Unit;

/// Fewer LUTs than synthesis takes for each multiplier bit.
const LEAST_LUTS_PER_BIT: u64 = 2;

#[derive(Clone, Debug)]
pub(super) struct Pricing {
    pub goal: Goal,
    /// There is one if the goal needs it.
    pub hardware: Option<Arc<dyn Hardware>>,
}

impl Pricing {
    /// The order in which designs are wanted. A whole front is the same from either end.
    pub fn rank(&self, Price { excess, size, products }: Price) -> (u32, u64, u64) {
        if self.goal.best_only && self.goal.minimize.is_of_products() {
            (excess, products, size)
        } else {
            (excess, size, products)
        }
    }

    /// Whether a design at this price would add nothing to `front`.
    pub fn rules_out(&self, front: &Front, price: Price) -> bool {
        match self.goal.best_only {
            true => front.members().iter().any(|&(member, _)| self.rank(member) <= self.rank(price)),
            false => front.covers(price),
        }
    }

    /// Whether it might add something, if the price is a sketch's and so may be 3% too high.
    pub fn is_near(&self, front: &Front, price: Price) -> bool {
        !self.rules_out(front, price.less(32))
    }

    /// The design of `model` with the best of these `trim_bits`, and its price. Trimming changes no result,
    /// so it is never searched. Of two that cost the same, the one that stores less is best.
    pub fn best(&self, model: &Model, trims: &[u16], cancel: &Cancel) -> Result<(Price, Design), Cancelled> {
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
        best.map_or_else(|| self.best(model, &[design.trim_bits() as u16], cancel), Ok)
    }

    /// For the words of `model`, trimmed as in `design`.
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
            Unit::of(Model { sketched: model.sketched.clone(), ..Model::new(design, rom) })
        });
        let hardware = || self.hardware.as_deref().expect("a search that needs it has it");
        // Blocks seldom settle a tie in area, and take a netlist of their own.
        let needs_blocks = minimize.is_of_hardware() && (minimize.is_of_products() || !best_only);
        let (blocks, latency) = if needs_blocks || self.goal.has_limits() {
            unit.prepare_circuit(cancel)?;
            hardware().blocks_and_latency(&unit)
        } else {
            (0, 0)
        };
        let (size, products) = match minimize.is_of_hardware() {
            true => (hardware().measure_area(&unit, cancel)?.into(), blocks.into()),
            false => (storage, cost(model, cancel)?.multiplier_bits),
        };
        Ok(Price { excess: self.goal.excess(blocks, latency), size, products })
    }

    /// No design with the structure and depth of `design` that meets the goal costs less.
    ///
    /// The last iteration multiplies a seed of half the needed bits by itself and by a residual as long, and
    /// its square by the input. Each other one has two products of full width, and so has an exact step, though
    /// in the core half of those cancel.
    pub fn floor(&self, design: &Design, space: &Space) -> Price {
        let (needed, iterations) = (u64::from(space.needed_bits), u64::from(design.iterations()));
        // The largest results of fixed point come from short inputs.
        let seen = if space.chooses_core_bits() { needed * 2 / 3 } else { design.core_bits().into() };
        let input = 1 + seen.min(design.formats().input_bits().into());
        let last = iterations.min(1) * (needed / 2) * (needed + 2 * input);
        let whole_input = 1 + u64::from(design.formats().input_bits());
        let exact_step = match design.rounding() {
            Rounding::Correct if design.rounds_in_core() => whole_input * needed,
            Rounding::Correct => 2 * whole_input * needed,
            _ => 0,
        };
        let bits = last + 2 * iterations.saturating_sub(1) * input * needed + exact_step;
        match self.goal.minimize.is_of_hardware() {
            true => Price { excess: 0, size: LEAST_LUTS_PER_BIT * bits, products: u64::from(bits > 0) },
            false => Price { excess: 0, size: design.rom_depth() as u64, products: bits },
        }
    }
}
