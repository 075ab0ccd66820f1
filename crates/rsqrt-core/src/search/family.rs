//! Designs of one structure and depth, which differ only in their widths.

use super::space::Space;
use crate::design::{Design, Draft, Interpolation, MAX_FRACTION_BITS, Parameter, Rounding, Sampling, Table};
use crate::proof::Requirement;

/// The widths, each of which makes a unit more accurate and dearer as it grows.
const KNOBS: [Parameter; 9] = [
    Parameter::CoreBits,
    Parameter::WordBits,
    Parameter::SlopeBits,
    Parameter::CurveBits,
    Parameter::AddressBits,
    Parameter::SeedBits,
    Parameter::CurveOperandBits,
    Parameter::GuardBits,
    Parameter::IntegerBit,
];
/// The bits beyond what the depth and the target can use, in a family's widest design.
const SPARE_BITS: u32 = 7;

#[derive(Clone, Debug)]
pub(super) struct Family {
    /// Every knob as high as is of any use.
    pub widest: Design,
    /// The values of each knob that applies, ascending.
    knobs: Vec<(Parameter, Vec<u16>)>,
}

impl Family {
    /// The family with 2^`index_bits` words an octave, if the space has one. In `structure`,
    /// `hold` stands for any table that is read as it is.
    ///
    /// A unit that truncates its seed needs no adder to round, if its words are half an ULP high. Tuning folds
    /// that half in only where there are no guard bits.
    pub fn new(space: &Space, structure: Draft, index_bits: u32) -> Option<Self> {
        use Parameter as P;
        let is = |parameter, code: u16| structure.get(parameter) == Some(code);
        let quadratic = is(P::Interpolation, Interpolation::Quadratic as u16);
        let flat = is(P::Interpolation, Interpolation::Hold as u16);
        let auxiliary = is(P::Table, Table::Auxiliary as u16);
        let is_folded = is(P::Rounding, Rounding::Truncate as u16)
            && is(P::Iterations, 0)
            && space.allows(P::Rounding, Rounding::Nearest as u16);
        let cores = space.core_bits(structure, is_folded);
        let p = u32::from(*cores.last()?);

        // Each degree of approximation gives another `index_bits` of seed; each iteration doubles it.
        let degree = if quadratic { 2 } else { u32::from(!flat || auxiliary) };
        let reachable = (degree + 1) * (index_bits + 2);
        // A seed alone can round a short format correctly, but may need twice its bits for that.
        let is_exact = is_folded && space.requirement == Requirement::Correct && space.is_quick_to_prove();
        let needed = (if is_exact { 2 * p } else { p + 3 }) >> structure.get(P::Iterations)?;
        let useful = (reachable.min(needed) + SPARE_BITS).min(MAX_FRACTION_BITS);
        let up_to = |mut codes: Vec<u16>, most: u32| {
            codes.truncate(codes.partition_point(|&code| u32::from(code) <= most).max(1));
            codes
        };
        let allowed = |parameter, least: u32| {
            Vec::from_iter(space.allowed(parameter).iter().copied().filter(|&code| u32::from(code) >= least))
        };

        let mut addresses =
            allowed(P::AddressBits, index_bits + if quadratic { 2 } else { u32::from(!flat) });
        addresses.retain(|&n| {
            space.allows(P::InterpolationFactor, n - index_bits as u16)
                && u32::from(n) <= p - u32::from(auxiliary)
        });
        let operands = space.allowed(P::CurveOperandBits);
        let least_address = if quadratic { index_bits + u32::from(operands[0]) } else { 0 };
        addresses.retain(|&n| u32::from(n) >= least_address);
        let addresses = up_to(addresses, if flat { 0 } else { useful });
        let offset_bits = addresses.last()? - index_bits as u16;

        let least_word =
            u32::from(space.allowed(P::TrimBits)[0]) + 1 - u32::from(*space.allowed(P::IntegerBit).last()?);
        let most_seed = u32::from(*space.allowed(P::SeedBits).last()?);
        let words = up_to(allowed(P::WordBits, least_word), useful.min(most_seed));
        let mut seeds = allowed(P::SeedBits, u32::from(*words.first()?));
        let fitting_seed = *seeds.iter().find(|&seed| Some(seed) >= words.last())?;
        seeds = up_to(seeds, useful.max(fitting_seed.into()));

        let mut knobs = Vec::new();
        for knob in KNOBS.into_iter().filter(|knob| quadratic || !knob.is_quadratic_only()) {
            knobs.push((
                knob,
                match knob {
                    P::CoreBits => cores.clone(),
                    P::GuardBits if is_folded => up_to(allowed(knob, 0), 0),
                    P::AddressBits => addresses.clone(),
                    P::WordBits => words.clone(),
                    P::SeedBits => seeds.clone(),
                    P::SlopeBits => up_to(allowed(knob, 0), useful.saturating_sub(index_bits + 2)),
                    P::CurveBits => up_to(allowed(knob, 0), useful.saturating_sub(2 * index_bits + 3)),
                    P::CurveOperandBits => up_to(allowed(knob, 0), offset_bits.into()),
                    _ => allowed(knob, 0),
                },
            ));
        }

        let mut draft = knobs
            .iter()
            .try_fold(structure, |draft, (knob, codes)| Some(draft.with(*knob, *codes.last()?)))?;
        if flat && offset_bits == 0 && space.allows(P::Interpolation, Interpolation::Linear as u16) {
            draft = draft.with(P::Interpolation, Interpolation::Linear as u16);
        }
        draft = draft.with(P::InterpolationFactor, offset_bits);
        let samplings = [Sampling::Tuned, Sampling::Midpoint, Sampling::Left].map(|sampling| sampling as u16);
        let mut designs = samplings.into_iter().filter(|&code| space.allows(P::Sampling, code));
        let widest = designs.find_map(|code| draft.with(P::Sampling, code).resolve(None).ok())?;
        space.allows(P::Interpolation, widest.code(P::Interpolation)).then_some(Self { widest, knobs })
    }

    pub fn knobs(&self) -> impl Iterator<Item = Parameter> {
        self.knobs.iter().filter(|(_, codes)| codes.len() > 1).map(|&(knob, _)| knob)
    }

    pub fn values(&self, knob: Parameter) -> &[u16] {
        self.knobs.iter().find(|(known, _)| *known == knob).map_or(&[], |(_, codes)| codes)
    }

    /// `design` with `knob` that many values up or down, if there is such a design.
    pub fn turned(&self, design: &Design, knob: Parameter, steps: isize) -> Option<Design> {
        let values = self.values(knob);
        let position = values.iter().position(|&code| code == design.code(knob))?;
        self.set(design, knob, *values.get(position.checked_add_signed(steps)?)?)
    }

    /// `design` with `knob` at `code`, dragging along whatever must not be above or below it.
    pub fn set(&self, design: &Design, knob: Parameter, code: u16) -> Option<Design> {
        use Parameter as P;
        let mut draft = design.draft().with(knob, code);
        let index_bits = design.index_bits() as u16;
        let at_least = |other, least: u16| {
            self.values(other).iter().copied().find(|&code| code >= least.max(design.code(other)))
        };
        let at_most = |other, most: u16| {
            self.values(other).iter().copied().rfind(|&code| code <= most.min(design.code(other)))
        };
        match knob {
            P::CoreBits => {
                let address = at_most(P::AddressBits, code - u16::from(design.table() == Table::Auxiliary))?;
                draft = self.set(design, P::AddressBits, address)?.draft().with(knob, code);
            }
            P::WordBits => draft = draft.with(P::SeedBits, at_least(P::SeedBits, code)?),
            P::SeedBits => draft = draft.with(P::WordBits, at_most(P::WordBits, code)?),
            P::CurveOperandBits => {
                draft = draft.with(P::AddressBits, at_least(P::AddressBits, code + index_bits)?)
            }
            P::AddressBits if design.interpolation() == Interpolation::Quadratic => {
                draft = draft.with(P::CurveOperandBits, at_most(P::CurveOperandBits, code - index_bits)?);
            }
            _ => {}
        }
        draft.with(P::InterpolationFactor, draft.get(P::AddressBits)? - index_bits).resolve(None).ok()
    }
}
