//! Designs with the same structure, searched from the shallowest table down.

use super::candidate::{build_head, build_quickly, price};
use super::explore::Explorer;
use super::family::Family;
use super::front::{Found, Price};
use super::screen::{Effort, HEAD_CELLS, Screen};
use super::space::Space;
use crate::bound::cell_bound;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{
    Design, Draft, Interpolation, MAX_INDEX_BITS, OddExponent, Parameter, Rounding, Table, WordRounding,
};
use crate::proof::{Inputs, Target, worst_case_ulp};
use crate::tune::model_of;

/// Tables beyond 2 to this power words an octave are tried only if the space has no others.
const USUAL_INDEX_BITS: u32 = 14;
/// A line ends when this many doublings of the table in a row each save under 1% of multiplier bits.
const IDLE_DOUBLINGS: u32 = 2;

/// One choice of table, interpolation, octaves, iterations and rounding, at each depth.
#[derive(Clone, Debug)]
pub(super) struct Line {
    /// Shallowest first. Never empty.
    families: Vec<Family>,
}

impl Line {
    /// The lines of a space, fewest iterations first: their fronts rule out most of the others.
    pub fn all(space: &Space) -> Vec<Self> {
        use Parameter as P;
        let first_of = |parameter, liked: &[u16]| Vec::from_iter(space.first_of(parameter, liked));
        // Truncation and a swap of the octaves save nothing; explorers try the latter anyway.
        let plain = first_of(P::Rounding, &[Rounding::Nearest as u16, Rounding::Truncate as u16]);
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
        structures.into_iter().filter_map(|structure| Self::new(space, structure)).collect()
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
    pub fn effort(&self, target: Target, fewest: u32) -> f64 {
        let design = &self.families[self.families.len() - 1].widest;
        let needed_bits = f64::from(design.core_bits() + 1) - target.limit_ulp().log2();
        let structure = match (design.table(), design.interpolation()) {
            (Table::Auxiliary, _) => 0.1,
            (_, Interpolation::Quadratic) => 1.7,
            _ if design.offset_bits() > 0 => 1.0,
            // A table that is read as it is must be deep, if it will do at all.
            _ if f64::from((design.index_bits() + 2) << design.iterations()) >= needed_bits => 2.5,
            _ => 0.02,
        };
        let reach = match design.iterations().checked_sub(fewest) {
            Some(0) => 1.0,
            Some(1) => 0.06,
            _ => 0.005,
        };
        structure * reach
    }

    /// What this line adds to `known`.
    pub fn search(
        &self,
        space: &Space,
        target: Target,
        known: &Found,
        cancel: &Cancel,
    ) -> Result<Found, Cancelled> {
        let mut found = known.clone();
        let mut screen = Screen::new(target, space.inputs);
        let (mut least_multipliers, mut idle) = (u64::MAX, 0);
        for family in &self.families {
            if idle == IDLE_DOUBLINGS || found.front.covers(floor_price(&family.widest)) {
                break;
            }
            match Explorer::new(space, family, &mut screen, &mut found.front, cancel).run()? {
                Some(multipliers) => {
                    idle =
                        if multipliers * 100 < least_multipliers.saturating_mul(99) { 0 } else { idle + 1 };
                    least_multipliers = least_multipliers.min(multipliers);
                }
                None if found.is_unreached() => note_miss(family.widest, space, &mut found),
                None => {}
            }
        }
        Self::reprice(found, space, &mut screen, known, cancel)
    }

    /// Gives each new design the price of its real unit, whose words may be the midpoint ones. Those are
    /// no worse over all inputs, but may be within a range.
    fn reprice(
        found: Found,
        space: &Space,
        screen: &mut Screen,
        known: &Found,
        cancel: &Cancel,
    ) -> Result<Found, Cancelled> {
        let mut repriced = Found { nearest: found.nearest, ..Found::default() };
        for (_, design) in
            found.front.members().iter().filter(|member| !known.front.members().contains(member))
        {
            cancel.check()?;
            let model = model_of(*design);
            if space.inputs == Inputs::default() || screen.passes(&model, Effort::Proof) {
                let (price, design) = price(&model, space);
                repriced.front.insert(price, design);
            }
        }
        Ok(repriced)
    }
}

/// Ranks a miss by its head's bound where measuring each would take too long.
fn note_miss(design: Design, space: &Space, found: &mut Found) {
    let ulp = if space.is_quick_to_prove() {
        worst_case_ulp(&build_quickly(design), &space.inputs)
    } else {
        let (head, octave) = (build_head(design), 1 << design.index_bits());
        let outlook = space.inputs.outlook(&head);
        let cells = (0..octave.min(HEAD_CELLS)).flat_map(|cell| [cell, octave + cell]);
        cells.map(|cell| cell_bound(&head, outlook.as_ref(), cell)).fold(0.0, f64::max)
    };
    found.note_miss(ulp, design);
}

/// No design with this structure and depth costs less: a bit a word, a full-width operand in each
/// iteration, two full-width products in each but the first, and three for an exact step in the core.
fn floor_price(design: &Design) -> Price {
    let width = u64::from(design.core_bits().min(design.formats().input_bits()) + 1);
    let full_products = 2 * u64::from(design.iterations().saturating_sub(1))
        + if design.rounding() == Rounding::Correct && design.rounds_in_core() { 3 } else { 0 };
    Price {
        storage: design.rom_depth() as u64,
        multipliers: (full_products * width + u64::from(design.iterations())) * width,
    }
}
