//! The values that a search may give each parameter.

use crate::choice::FromCode;
use crate::design::{Design, DesignError, Draft, Grid, Interpolation, Parameter};
use crate::format::Format;

#[derive(Clone, Debug)]
pub(super) struct Space {
    pub format: Format,
    /// The codes of each parameter, ascending. Never empty.
    allowed: [Vec<u8>; Parameter::COUNT],
    /// The first value of each parameter that was narrowed.
    narrowed: Draft,
}

impl Space {
    pub fn new(grid: &Grid) -> Result<Self, DesignError> {
        let formats = &grid.axes[Parameter::Format as usize];
        for (name, count) in [("preset", grid.presets.len()), ("format", formats.len())] {
            if count > 1 {
                return Err(DesignError::impossible(
                    name,
                    format_args!("a list of {count}"),
                    "a search takes one",
                ));
            }
        }
        let preset = grid.presets.first().map(|preset| preset.design().draft()).unwrap_or_default();
        let mut narrowed = Draft::default();
        let mut allowed = grid.axes.clone();
        for (&parameter, codes) in Parameter::ALL.iter().zip(&mut allowed) {
            // These follow from other widths, so pinning them would tie down the ones being searched.
            let stays_free = parameter == Parameter::SeedBits || parameter.is_quadratic_only();
            if codes.is_empty() && !stays_free {
                codes.extend(
                    preset.get(parameter).or((parameter == Parameter::Format).then_some(Format::F32 as u8)),
                );
            }
            codes.sort_unstable();
            match codes.first() {
                Some(&code) => narrowed = narrowed.with(parameter, code),
                None => codes.extend(parameter.domain().codes()),
            }
        }
        let format = Format::from_code(allowed[Parameter::Format as usize][0]);
        // Longer addresses are never valid, and would make a small space look large.
        for parameter in [Parameter::AddressBits, Parameter::InterpolationFactor, Parameter::CurveOperandBits]
        {
            if narrowed.get(parameter).is_none() {
                allowed[parameter as usize].retain(|&code| u32::from(code) <= format.fraction_bits());
            }
        }
        Ok(Self { format, allowed, narrowed })
    }

    pub fn allowed(&self, parameter: Parameter) -> &[u8] {
        &self.allowed[parameter as usize]
    }

    pub fn allows(&self, parameter: Parameter, code: u8) -> bool {
        self.allowed(parameter).contains(&code)
    }

    /// The first of `liked` that is allowed.
    pub fn first_of(&self, parameter: Parameter, liked: &[u8]) -> Option<u8> {
        liked.iter().copied().find(|&code| self.allows(parameter, code))
    }

    /// Whether it narrows a quadratic width, but rules out every design that has one.
    pub fn narrows_in_vain(&self) -> bool {
        let is_idle =
            |parameter: &Parameter| parameter.is_quadratic_only() && self.narrowed.get(*parameter).is_some();
        !self.allows(Parameter::Interpolation, Interpolation::Quadratic as u8)
            && Parameter::ALL.iter().any(is_idle)
    }

    /// For a space without a valid design: the rule that its narrowed parameters break.
    pub fn why_empty(&self) -> DesignError {
        let code = |parameter| self.narrowed.get(parameter);
        let offset = code(Parameter::InterpolationFactor);
        let address = code(Parameter::AddressBits)
            .unwrap_or((offset.unwrap_or(2) + 1).min(self.format.fraction_bits() as u8));
        let word = code(Parameter::WordBits).or(code(Parameter::SeedBits)).unwrap_or(16);
        let mut draft = self.narrowed.with(Parameter::AddressBits, address).with(Parameter::WordBits, word);
        draft = draft.with(Parameter::InterpolationFactor, offset.unwrap_or(address - 1));
        draft = draft.with(Parameter::Iterations, self.allowed(Parameter::Iterations)[0]);
        let unexplained =
            |design: Design| DesignError::impossible("design", design, "no design near it is valid");
        draft.resolve(None).map_or_else(|error| error, unexplained)
    }
}
