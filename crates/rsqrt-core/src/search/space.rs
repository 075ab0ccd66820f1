//! The values that a search may give each parameter.

use crate::design::{Design, DesignError, Draft, Grid, Interpolation, MAX_INDEX_BITS, Parameter};
use crate::proof::Inputs;

#[derive(Clone, Debug)]
pub(super) struct Space {
    /// Some design with the formats and the `core_bits` that all of them have.
    pub example: Design,
    /// Those that must meet the target.
    pub inputs: Inputs,
    /// The codes of each parameter, ascending. Never empty.
    allowed: [Vec<u16>; Parameter::COUNT],
    /// The first value of each parameter that was narrowed.
    narrowed: Draft,
}

impl Space {
    pub fn new(grid: &Grid) -> Result<Self, DesignError> {
        use Parameter as P;
        let counts = pinned().map(|parameter| (parameter.name(), grid.axes[parameter as usize].len()));
        for (name, count) in [("preset", grid.presets.len())].into_iter().chain(counts) {
            if count > 1 {
                return Err(DesignError::impossible(
                    name,
                    format_args!("a list of {count}"),
                    "a search takes one",
                ));
            }
        }
        let preset = grid.presets.first().map(|preset| preset.design().draft()).unwrap_or_default();
        let given = |parameter: P| {
            grid.axes[parameter as usize]
                .first()
                .copied()
                .or(preset.get(parameter).filter(|_| parameter == P::Format))
        };
        let formats = pinned_by(given);
        let least = formats.with(P::AddressBits, 1);
        let is_direct = formats.get(P::Normalize) == Some(0);
        let example = if is_direct { least } else { least.with(P::WordBits, 2).with(P::Iterations, 0) }
            .resolve(None)?;

        let mut narrowed = Draft::default();
        let mut allowed = grid.axes.clone();
        for (&parameter, codes) in P::ALL.iter().zip(&mut allowed) {
            // These follow from other widths, so pinning them would tie down the ones being searched.
            let stays_free = parameter == P::SeedBits || parameter.is_quadratic_only();
            if pinned().any(|pinned| pinned == parameter) {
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
        // Longer addresses are never valid, and would make a small space look large.
        let longest = if is_direct { MAX_INDEX_BITS } else { example.core_bits() };
        for parameter in [P::AddressBits, P::InterpolationFactor, P::CurveOperandBits] {
            if narrowed.get(parameter).is_none() {
                allowed[parameter as usize].retain(|&code| u32::from(code) <= longest);
            }
        }
        Ok(Self { example, inputs: Inputs::default(), allowed, narrowed })
    }

    /// A draft with what all its designs have in common.
    pub fn formats(&self) -> Draft {
        pinned_by(|parameter| self.narrowed.get(parameter))
    }

    /// Whether its designs have so few inputs that trying them all takes no time.
    pub fn is_quick_to_prove(&self) -> bool {
        let example = &self.example;
        example.normalize() && example.core_bits().min(example.formats().input_bits()) <= 10
    }

    pub fn allowed(&self, parameter: Parameter) -> &[u16] {
        &self.allowed[parameter as usize]
    }

    pub fn allows(&self, parameter: Parameter, code: u16) -> bool {
        self.allowed(parameter).contains(&code)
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
        let longest = self.example.core_bits().max(1) as u16;
        let address = code(Parameter::AddressBits).unwrap_or((offset.unwrap_or(2) + 1).min(longest));
        let mut draft = self.narrowed.with(Parameter::AddressBits, address);
        if self.example.normalize() {
            let word = code(Parameter::WordBits).or(code(Parameter::SeedBits)).unwrap_or(16);
            draft = draft
                .with(Parameter::WordBits, word)
                .with(Parameter::InterpolationFactor, offset.unwrap_or(address - 1));
            draft = draft.with(Parameter::Iterations, self.allowed(Parameter::Iterations)[0]);
        }
        let unexplained =
            |design: Design| DesignError::impossible("design", design, "no design near it is valid");
        draft.resolve(None).map_or_else(|error| error, unexplained)
    }
}

/// The parameters of which a search takes one value.
fn pinned() -> impl Iterator<Item = Parameter> {
    Parameter::ALL
        .iter()
        .copied()
        .filter(|&parameter| parameter == Parameter::Format || parameter.is_about_formats())
}

fn pinned_by(code: impl Fn(Parameter) -> Option<u16>) -> Draft {
    pinned().fold(Draft::default(), |draft, parameter| {
        code(parameter).map_or(draft, |code| draft.with(parameter, code))
    })
}
