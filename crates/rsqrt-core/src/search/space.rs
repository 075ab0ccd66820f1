//! The values that a search may give each parameter.

use super::precision::{needed_bits, suitable_core_bits};
use crate::choice::FromCode;
use crate::design::{
    Design, DesignError, Draft, Grid, Interpolation, MAX_INDEX_BITS, Parameter, Rounding, Table,
};
use crate::proof::{Inputs, Requirement};

/// Tables beyond 2 to this power words an octave are tried only if they are asked for.
pub(super) const USUAL_INDEX_BITS: u32 = 14;
const LEAST_CORE_BITS: u32 = 3;

/// Direct tables, or normalised designs.
#[derive(Clone, Debug)]
pub(super) struct Space {
    /// Some design with the formats that all of them have, and with the default `core_bits` unless those are pinned.
    pub example: Design,
    pub requirement: Requirement,
    /// Those that must meet it.
    pub inputs: Inputs,
    /// The bits that the largest result must have right.
    pub needed_bits: u32,
    /// The codes of each parameter, ascending. Never empty, for one that applies.
    allowed: [Vec<u16>; Parameter::COUNT],
    /// The first value of each parameter that was narrowed.
    narrowed: Draft,
}

impl Space {
    /// The part of `grid` with this value of `normalize`. `inputs` must have one of its format.
    pub fn new(
        grid: &Grid,
        normalize: bool,
        requirement: Requirement,
        inputs: Inputs,
    ) -> Result<Self, DesignError> {
        use Parameter as P;
        let (example, preset) = (example(grid, normalize)?, grid.presets.first());
        let preset = preset.map(|preset| preset.design().draft()).unwrap_or_default();
        let mut narrowed = Draft::default();
        let mut allowed = grid.axes.clone();
        for (&parameter, codes) in P::ALL.iter().zip(&mut allowed) {
            // These follow from other widths, so pinning them would tie down the ones being searched.
            let stays_free = [P::SeedBits, P::CoreBits].contains(&parameter) || parameter.is_quadratic_only();
            if is_pinned(parameter, &example) {
                *codes = Vec::from_iter(example.has(parameter).then(|| example.code(parameter)));
            } else if codes.is_empty() && !stays_free && example.has(parameter) {
                codes.extend(preset.get(parameter));
            }
            codes.sort_unstable();
            match codes.first() {
                Some(&code) => narrowed = narrowed.with(parameter, code),
                None => codes.extend(parameter.domain().codes()),
            }
        }
        let needed_bits = needed_bits(&example, &inputs, requirement);
        let mut space = Self { example, requirement, inputs, needed_bits, allowed, narrowed };
        // Longer ones are never of use, and would make a small space look large.
        space.keep_up_to(P::CoreBits, space.wanted_core_bits(Rounding::Nearest));
        let longest = if normalize { space.most_core_bits() } else { MAX_INDEX_BITS };
        for parameter in [P::AddressBits, P::InterpolationFactor, P::CurveOperandBits] {
            space.keep_up_to(parameter, longest);
        }
        Ok(space)
    }

    /// Unless `parameter` was narrowed.
    fn keep_up_to(&mut self, parameter: Parameter, most: u32) {
        if self.narrowed.get(parameter).is_none() {
            self.allowed[parameter as usize].retain(|&code| u32::from(code) <= most);
        }
    }

    pub fn chooses_core_bits(&self) -> bool {
        self.allowed(Parameter::CoreBits).len() > 1
    }

    fn most_core_bits(&self) -> u32 {
        self.allowed(Parameter::CoreBits).last().map_or(0, |&code| code.into())
    }

    /// They leave room for an auxiliary table or a parabola, for any address that was asked for, and for an
    /// index above any offset.
    fn wanted_core_bits(&self, rounding: Rounding) -> u32 {
        let offset = 1 + self.needed_bits.min(USUAL_INDEX_BITS).div_ceil(2);
        let rooms = [
            (Parameter::AddressBits, 1),
            (Parameter::InterpolationFactor, offset),
            (Parameter::CurveOperandBits, offset),
        ];
        let asked = rooms
            .map(|(parameter, room)| self.narrowed.get(parameter).map_or(0, |code| u32::from(code) + room));
        let least = asked.into_iter().fold(LEAST_CORE_BITS, u32::max);
        suitable_core_bits(&self.example, self.needed_bits, self.requirement, rounding).max(least)
    }

    /// The `core_bits` that are worth trying in a `structure`, ascending. Without an iteration there is one.
    pub fn core_bits(&self, structure: Draft, is_folded: bool) -> Vec<u16> {
        let allowed = self.allowed(Parameter::CoreBits);
        if structure.get(Parameter::Iterations) != Some(0) {
            return allowed.to_vec();
        }
        let rounding = match structure.get(Parameter::Rounding).map(Rounding::from_code) {
            Some(Rounding::Correct) => Rounding::Correct,
            _ if is_folded => Rounding::Truncate,
            _ => Rounding::Nearest,
        };
        let enough = allowed.iter().find(|&&code| u32::from(code) >= self.wanted_core_bits(rounding));
        Vec::from_iter(enough.or(allowed.last()).copied())
    }

    /// A draft with what all its designs have in common.
    pub fn formats(&self) -> Draft {
        let pinned = Parameter::ALL.iter().filter(|&&parameter| is_pinned(parameter, &self.example));
        pinned.fold(Draft::default(), |draft, &parameter| {
            self.narrowed.get(parameter).map_or(draft, |code| draft.with(parameter, code))
        })
    }

    /// Whether its designs have so few inputs that trying them all takes no time.
    pub fn is_quick_to_prove(&self) -> bool {
        let example = &self.example;
        example.normalize() && self.most_core_bits().min(example.formats().input_bits()) <= 10
    }

    pub fn allowed(&self, parameter: Parameter) -> &[u16] {
        &self.allowed[parameter as usize]
    }

    pub fn allows(&self, parameter: Parameter, code: u16) -> bool {
        self.allowed(parameter).contains(&code)
    }

    /// `design` with each of the `changes` that is allowed, and valid.
    pub fn changed(&self, design: Design, changes: &[(Parameter, u16)]) -> Design {
        let allowed = changes.iter().filter(|&&(parameter, code)| self.allows(parameter, code));
        allowed.fold(design, |design, &(parameter, code)| design.with(parameter, code).unwrap_or(design))
    }

    /// The first of `liked` that is allowed.
    pub fn first_of(&self, parameter: Parameter, liked: &[u16]) -> Option<u16> {
        liked.iter().copied().find(|&code| self.allows(parameter, code))
    }

    /// Whether it narrows a parameter, but rules out every design that has it.
    pub fn narrows_in_vain(&self) -> bool {
        let may_be_quadratic = self.example.normalize()
            && self.allows(Parameter::Interpolation, Interpolation::Quadratic as u16);
        let applies = |parameter: Parameter| {
            self.example.has(parameter) || (parameter.is_quadratic_only() && may_be_quadratic)
        };
        Parameter::ALL.iter().any(|&parameter| self.narrowed.get(parameter).is_some() && !applies(parameter))
    }

    /// For a space without a valid design: the rule that its narrowed parameters break.
    pub fn why_empty(&self) -> DesignError {
        let code = |parameter| self.narrowed.get(parameter);
        let offset = code(Parameter::InterpolationFactor);
        let longest = self.most_core_bits().max(1) as u16;
        let room = longest - u16::from(code(Parameter::Table) == Some(Table::Auxiliary as u16));
        let address = code(Parameter::AddressBits).unwrap_or((offset.unwrap_or(2) + 1).min(room.max(1)));
        let mut draft = self.narrowed.with(Parameter::AddressBits, address);
        if self.example.normalize() {
            let word = code(Parameter::WordBits).or(code(Parameter::SeedBits)).unwrap_or(16);
            draft = draft
                .with(Parameter::WordBits, word)
                .with(Parameter::InterpolationFactor, offset.unwrap_or(address - 1));
            draft = draft
                .with(Parameter::CoreBits, longest)
                .with(Parameter::Iterations, self.allowed(Parameter::Iterations)[0]);
        }
        let unexplained =
            |design: Design| DesignError::impossible("design", design, "no design near it is valid");
        draft.resolve(None).map_or_else(|error| error, unexplained)
    }
}

/// Whether all the designs with the formats of `example` have one value of `parameter`.
fn is_pinned(parameter: Parameter, example: &Design) -> bool {
    match parameter {
        Parameter::CoreBits => example.input_format().is_float() && example.output_format().is_float(),
        _ => parameter == Parameter::Format || parameter.is_about_formats(),
    }
}

/// Some design with the formats of `grid`. Fails if that has several.
fn example(grid: &Grid, normalize: bool) -> Result<Design, DesignError> {
    use Parameter as P;
    let one = |name, count| match count {
        0 | 1 => Ok(()),
        _ => Err(DesignError::impossible(name, format_args!("a list of {count}"), "a search takes one")),
    };
    one("preset", grid.presets.len())?;
    let mut draft = Draft::default().with(P::Normalize, normalize.into()).with(P::AddressBits, 1);
    if let Some(preset) = grid.presets.first() {
        draft = draft.with(P::Format, preset.design().code(P::Format));
    }
    for parameter in [P::Format, P::OutputFormat, P::Subnormals, P::OnZero] {
        let codes = &grid.axes[parameter as usize];
        one(parameter.name(), codes.len())?;
        draft = codes.first().map_or(draft, |&code| draft.with(parameter, code));
    }
    let draft = if normalize { draft.with(P::WordBits, 2).with(P::Iterations, 0) } else { draft };
    let (example, cores) = (draft.resolve(None)?, &grid.axes[P::CoreBits as usize]);
    match cores.first().filter(|_| is_pinned(P::CoreBits, &example)) {
        Some(&code) => one(P::CoreBits.name(), cores.len()).and(draft.with(P::CoreBits, code).resolve(None)),
        None => Ok(example),
    }
}
