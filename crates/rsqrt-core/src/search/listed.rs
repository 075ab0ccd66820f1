//! Designs that a search always tries, whatever the methods' own steps find: exact tables, and presets.

use rayon::prelude::*;

use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Effort, Found, Price, Pricing, Space, Task, USUAL_INDEX_BITS};
use crate::design::{Design, Parameter};
use crate::method::{self, Method};
use crate::query::Preset;

/// An exact table with at most this many index bits is quick to price, and so goes before the methods.
const QUICK_INDEX_BITS: u32 = 8;
/// A ROM takes at least one LUT, or its worth in block RAM, for this many bits.
const MOST_BITS_PER_LUT: u64 = 128;

/// A few designs of one method, which are one step.
#[derive(Debug)]
pub(super) struct Listed {
    space: Space,
    designs: Vec<Design>,
    goes_first: bool,
}

impl Listed {
    /// The steps for the designs that `space` holds.
    pub fn steps_of(method: &dyn Method, space: &Space, pricing: &Pricing) -> impl Iterator<Item = Self> {
        let (quick, mut others): (Vec<_>, Vec<_>) =
            method.exact_tables(space).into_iter().partition(|table| table.index_bits() <= QUICK_INDEX_BITS);
        // The presets are tuned for DSP blocks and block RAM, which no other cost counts.
        others.extend(
            Preset::ALL
                .iter()
                .filter(|_| pricing.is_for_resources())
                .filter_map(|it| adapted(it.design(), space)),
        );
        [(quick, true), (others, false)].into_iter().filter_map(|(mut designs, goes_first)| {
            designs.retain(|design| space.holds(design));
            (!designs.is_empty()).then(|| Self { space: space.clone(), designs, goes_first })
        })
    }

    fn try_design(&self, design: Design, task: Task<'_>, known: &Found) -> Result<Found, Cancelled> {
        let (mut found, mut check) = (Found::default(), task.new_check());
        let bits =
            design.rom_depth() as u64 * u64::from(design.full_word_bits().saturating_sub(self.most_trim()));
        let size = if task.is_for_hardware() { bits / MOST_BITS_PER_LUT } else { bits };
        let is_needless = design.index_bits() > USUAL_INDEX_BITS && known.is_met();
        if is_needless
            || task.pricing.rules_out(&known.front, Price { excess: 0, moved: 0, size, products: 0 })
        {
            return Ok(found);
        }
        let model = method::of(&design).build(design, task.cancel)?;
        if check.passes(&model, Effort::Quick) {
            let (price, design) = task.price(&model)?;
            if !task.pricing.rules_out(&known.front, price) && check.passes(&model, Effort::Proof) {
                found.front.insert(price, design);
            }
        }
        Ok(found)
    }

    fn most_trim(&self) -> u32 {
        self.space.allowed(Parameter::TrimBits).last().map_or(0, |&trim| trim.into())
    }
}

/// A `preset` for the formats of `space`, with the space's function, `subnormals` and `input_range`.
fn adapted(preset: Design, space: &Space) -> Option<Design> {
    let formats = |design: &Design| (design.input_format(), design.output_format());
    let own = space.example.draft();
    let common = [Parameter::Function, Parameter::Subnormals, Parameter::InputRange]
        .into_iter()
        .filter_map(|it| Some((it, own.codes(it)?)));
    let draft = common.fold(preset.draft(), |draft, (parameter, codes)| draft.with_codes(parameter, codes));
    draft.resolve(preset.rules()).ok().filter(|design| formats(design) == formats(&space.example))
}

impl Candidates for Listed {
    fn steps(&self) -> u64 {
        1
    }

    fn step(
        &self,
        _: u64,
        pricing: &Pricing,
        known: &Found,
        cancel: &Cancel,
    ) -> Result<Vec<Found>, Cancelled> {
        let task = Task { space: &self.space, pricing, cancel };
        self.designs.par_iter().with_max_len(1).map(|&design| self.try_design(design, task, known)).collect()
    }

    /// It takes nothing away from what the method's own steps promise.
    fn tries_every_design(&self) -> bool {
        true
    }

    fn deepest_designs(&self) -> Vec<Design> {
        self.designs.clone()
    }

    fn units_at_once(&self) -> usize {
        self.designs.len()
    }

    fn goes_first(&self) -> bool {
        self.goes_first
    }

    fn relative_time(&self) -> f64 {
        0.05
    }
}
