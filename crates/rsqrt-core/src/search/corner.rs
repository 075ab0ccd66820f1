//! The least that a family can cost.
//!
//! Each knob's floor is the least value that passes with all the others wide open. No design below any floor
//! can pass, so the price of the corner where all floors meet can rule the family out.

use super::family::Family;
use super::front::Price;
use super::screen::Screen;
use super::sketch::HEAD_CELLS;
use super::task::Task;
use crate::cancel::Cancelled;
use crate::circuit::{Cost, cost};
use crate::design::{Design, Parameter, Sampling, WordRounding};

const MOST_TRIMMED_WORDS: usize = 128;

pub(super) struct Corner<'a> {
    pub family: &'a Family,
    pub design: Design,
    pub price: Price,
    pub cost: Cost,
    pub floors: Vec<(Parameter, u16)>,
    /// Those that the family's sketches are priced with.
    pub trims: Vec<u16>,
    /// With the inputs that have proved hard so far.
    pub screen: Screen,
}

impl<'a> Corner<'a> {
    /// None if even the widest design misses the target. It starts from the floors of the family `before`.
    pub fn find(
        family: &'a Family,
        task: Task<'_>,
        screen: &mut Screen,
        before: &[(Parameter, u16)],
    ) -> Result<Option<Self>, Cancelled> {
        let mut passes =
            |design| task.glance(screen, design, HEAD_CELLS, &[], None).map(|head| head.is_some());
        let widest = match exact(family.widest, task) {
            Some(exact) if passes(exact)? => exact,
            _ if passes(family.widest)? => family.widest,
            _ => return Ok(None),
        };
        let (mut design, mut floors) = (widest, Vec::new());
        for knob in family.knobs() {
            let values = family.values(knob);
            // A floor is seldom far from that of the table before.
            let hint = before
                .iter()
                .find(|&&(it, _)| it == knob)
                .map(|&(_, code)| values.partition_point(|&it| it < code));
            let mut guesses =
                hint.into_iter().flat_map(|at| [at, at.wrapping_sub(1), at + 1, at.wrapping_sub(2)]);
            let (mut low, mut high) = (0, values.len() - 1);
            while low < high {
                let middle = guesses.find(|at| (low..high).contains(at)).unwrap_or((low + high) / 2);
                match family.set(&widest, knob, values[middle]) {
                    Some(narrower) if passes(narrower)? => high = middle,
                    _ => low = middle + 1,
                }
            }
            floors.push((knob, values[high]));
            design = family.set(&design, knob, values[high]).unwrap_or(design);
        }

        let (head, mut trims) = (task.head(design)?, task.space.allowed(Parameter::TrimBits).to_vec());
        // Each trim takes a netlist, so a walk keeps to the corner's best. Only in a short table of chords, where
        // trimmed bits need no banks, does that matter enough to try them all.
        let most = trims.iter().copied().rfind(|&trim| u32::from(trim) < design.value_bits());
        if !task.fills(&design) {
            trims = Vec::from_iter(most);
        } else if task.is_for_hardware()
            && !(design.reads_two_words() && design.rom_depth() <= MOST_TRIMMED_WORDS)
        {
            trims = trims.first().copied().into_iter().chain(most).collect();
        }
        let (price, trimmed) = task.price(&head, &trims)?;
        trims.retain(|&trim| !task.is_for_hardware() || u32::from(trim) == trimmed.trim_bits());
        Ok(Some(Self {
            family,
            design,
            price,
            cost: cost(&head, task.cancel)?,
            floors,
            trims,
            screen: screen.clone(),
        }))
    }

    /// The least price in hardware of a deeper table, once the area rises: at best, each product fits one block.
    pub fn deeper(&self) -> Price {
        let Price { excess, size, products } = self.price;
        let saved = products.saturating_sub(self.cost.multipliers.len() as u64);
        Price { excess: excess.saturating_sub(saved as u32), size, products: products - saved }
    }
}

/// With a word for every input, truncated `left` words alone are safe from double rounding.
fn exact(widest: Design, task: Task<'_>) -> Option<Design> {
    let changes = [
        (Parameter::Sampling, Sampling::Left as u16),
        (Parameter::WordRounding, WordRounding::Truncate as u16),
    ];
    let has_every_input = widest.index_bits() >= widest.core_bits().min(widest.formats().input_bits());
    has_every_input.then(|| task.space.changed(widest, &changes))
}
