//! Designs with the same structure, searched from the shallowest table down.

use super::corner::Corner;
use super::family::Family;
use super::front::{Found, Front};
use super::pricing::Pricing;
use super::sketch::{HEAD_CELLS, sketch};
use super::space::{Space, USUAL_INDEX_BITS};
use super::task::Task;
use crate::bound::cell_bound;
use crate::cancel::Cancelled;
use crate::design::{
    Design, Draft, Interpolation, MAX_INDEX_BITS, OddExponent, Parameter, Rounding, Table, WordRounding,
};
use crate::proof::worst_case_ulp;

/// A line ends when this many doublings of the table in a row each save under 1%.
const IDLE_DOUBLINGS: u32 = 2;

/// One choice of table, interpolation, octaves, iterations and rounding, at each depth.
#[derive(Clone, Debug)]
pub(super) struct Line {
    /// Shallowest first. Never empty.
    families: Vec<Family>,
}

impl Line {
    /// The lines of a space in groups, fewest products first: their fronts rule out most of the others.
    pub fn groups(space: &Space, pricing: &Pricing) -> Vec<Vec<Self>> {
        use Parameter as P;
        let first_of = |parameter, liked: &[u16]| Vec::from_iter(space.first_of(parameter, liked));
        let (is_for_hardware, nearest, truncate) =
            (pricing.goal.minimize.is_of_hardware(), Rounding::Nearest as u16, Rounding::Truncate as u16);
        // A swap of the octaves saves nothing, and explorers try it anyway.
        let plain = first_of(P::Rounding, &[nearest, truncate]);
        let two_tables =
            first_of(P::OddExponent, &[OddExponent::Table as u16, OddExponent::TableFirst as u16]);
        let choices = [
            (P::TrimBits, vec![space.allowed(P::TrimBits)[0]]),
            (
                P::WordRounding,
                first_of(P::WordRounding, &[WordRounding::Nearest as u16, WordRounding::Truncate as u16]),
            ),
            (P::Iterations, space.allowed(P::Iterations).to_vec()),
            (P::Table, space.allowed(P::Table).to_vec()),
            (
                P::Interpolation,
                [Interpolation::Linear, Interpolation::Quadratic, Interpolation::Hold]
                    .map(|kind| kind as u16)
                    .to_vec(),
            ),
            (P::Rounding, [plain, first_of(P::Rounding, &[Rounding::Correct as u16])].concat()),
            (P::OddExponent, [first_of(P::OddExponent, &[OddExponent::Scale as u16]), two_tables].concat()),
        ];
        let structures = choices.iter().fold(vec![space.formats()], |drafts, (parameter, codes)| {
            drafts.iter().flat_map(|draft| codes.iter().map(|&code| draft.with(*parameter, code))).collect()
        });
        let mut lines = Vec::new();
        for structure in structures {
            // Truncation saves an adder, and only a seed can make up for it.
            let may_fold =
                structure.get(P::Iterations) == Some(0) && structure.get(P::Rounding) == Some(nearest);
            if is_for_hardware && may_fold && space.allows(P::Rounding, truncate) {
                lines.extend(Self::new(space, structure.with(P::Rounding, truncate)));
            }
            lines.extend(Self::new(space, structure));
        }
        let products = |line: &Self| {
            let design = line.deepest();
            let (corrects, scales) =
                (design.rounding() == Rounding::Correct, design.odd_exponent() == OddExponent::Scale);
            (design.iterations(), corrects, scales, design.table() == Table::Auxiliary)
        };
        lines.sort_by_key(products);
        lines.chunk_by(|a, b| products(a) == products(b)).map(<[Self]>::to_vec).collect()
    }

    /// Its design with the most words.
    pub fn deepest(&self) -> &Design {
        &self.families[self.families.len() - 1].widest
    }

    fn new(space: &Space, structure: Draft) -> Option<Self> {
        let at = |index_bits| Family::new(space, structure, index_bits);
        let mut families: Vec<_> = (1..=USUAL_INDEX_BITS).filter_map(at).collect();
        if families.is_empty() {
            families.extend((USUAL_INDEX_BITS + 1..=MAX_INDEX_BITS).filter_map(at).take(1));
        }
        (!families.is_empty()).then_some(Self { families })
    }

    /// Roughly how long it takes beside other lines, if the front's designs have at least `fewest`
    /// iterations. With fewer it fails at a glance, and with more the front rules out most of it.
    /// The weights are from timing the searches of docs/benchmarks.md.
    pub fn effort(&self, needed_bits: u32, fewest: u32) -> f64 {
        let design = self.deepest();
        let structure = match (design.table(), design.interpolation()) {
            (Table::Auxiliary, _) => 0.1,
            (_, Interpolation::Quadratic) => 1.7,
            _ if design.offset_bits() > 0 => 1.0,
            // A table that is read as it is must be deep, if it will do at all.
            _ if (design.index_bits() + 2) << design.iterations() >= needed_bits => 2.5,
            _ => 0.02,
        };
        let reach = match design.iterations().checked_sub(fewest) {
            Some(0) => 1.0,
            Some(1) => 0.15,
            Some(2) => 0.1,
            _ => 0.005,
        };
        // The first group's front rules out much of the others.
        let extras = [design.rounding() == Rounding::Correct, design.odd_exponent() == OddExponent::Scale];
        structure * reach * if extras.contains(&true) { 0.2 } else { 1.0 }
    }

    /// Those of its families that might add to the `known` front.
    pub fn corners(&self, task: Task<'_>, known: &Front) -> Result<Vec<Corner<'_>>, Cancelled> {
        let (Task { space, pricing, .. }, is_for_hardware) = (task, task.is_for_hardware());
        // Each iteration adds products and clocks, and a second spare one saves next to no table.
        let fewest = known.members().iter().map(|(_, design)| design.iterations()).min();
        let is_spare = fewest.is_some_and(|fewest| self.deepest().iterations() > fewest + 1);
        if is_spare && (is_for_hardware || known.members()[0].0.excess > 0) {
            return Ok(Vec::new());
        }
        let (mut screen, mut hoped, mut corners) = (task.screen(), known.clone(), Vec::<Corner<'_>>::new());
        let [mut size, mut products] = [Saving::NONE; 2];
        for family in &self.families {
            if pricing.rules_out(known, pricing.floor(&family.widest, space)) {
                break;
            }
            let before = corners.last().map_or(&[][..], |corner| &corner.floors);
            let Some(corner) = Corner::find(family, task, &mut screen, before)? else { continue };
            hoped.insert(corner.price, corner.design);
            let area_rises = size.has_ended(corner.price.size) && is_for_hardware;
            let is_idle = products.has_ended(corner.cost.multiplier_bits) && (area_rises || !is_for_hardware);
            let is_last = is_idle || (area_rises && pricing.rules_out(&hoped, corner.deeper()));
            // A table that only just does has floors that go by luck. It is worth a walk if the next one is.
            if let [first] = &mut corners[..]
                && is_for_hardware
            {
                first.price.size = first.price.size.min(corner.price.size + corner.price.size / 16);
            }
            corners.push(corner);
            if is_last {
                break;
            }
        }
        Ok(corners)
    }

    /// The most accurate of its widest designs.
    pub fn nearest(&self, task: Task<'_>) -> Result<Found, Cancelled> {
        let mut found = Found::default();
        for family in &self.families {
            found.note_miss(worst_error(family.widest, task)?, family.widest);
        }
        Ok(found)
    }
}

/// How a cost falls as a table doubles.
#[derive(Clone, Copy)]
struct Saving {
    least: u64,
    idle: u32,
}

impl Saving {
    const NONE: Self = Self { least: u64::MAX, idle: 0 };

    /// Takes in the next cost. One that has risen by a quarter will not fall again.
    fn has_ended(&mut self, cost: u64) -> bool {
        self.idle = if cost * 100 < self.least.saturating_mul(99) { 0 } else { self.idle + 1 };
        self.least = self.least.min(cost);
        self.idle >= IDLE_DOUBLINGS || cost * 4 > self.least * 5
    }
}

/// In ULP. It is the bound on a few cells where measuring each design would take too long.
fn worst_error(design: Design, Task { space, cancel, .. }: Task<'_>) -> Result<f64, Cancelled> {
    cancel.check()?;
    if space.is_quick_to_prove() {
        return worst_case_ulp(&sketch(design, space, usize::MAX, &[], None, cancel)?, &space.inputs, cancel);
    }
    let head = sketch(design, space, HEAD_CELLS, &[], None, cancel)?;
    let (outlook, cells) = (space.inputs.outlook(&head), 0..2 * head.index_count());
    Ok(cells.map(|number| cell_bound(&head, outlook.as_ref(), head.counted_cell(number))).fold(0.0, f64::max))
}
