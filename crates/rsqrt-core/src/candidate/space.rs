//! The values that a search may give each parameter of one method.

use crate::design::{Design, DesignError, Draft, Parameter, Rules};
use crate::proof::{Inputs, MAX_EXHAUSTIVE_BITS};
use crate::requirement::Requirement;

/// A table of more than 2 to this power words is seldom the smallest unit, and is slow to build. So each method tries
/// one only as a last resort.
pub(crate) const USUAL_INDEX_BITS: u32 = 14;
/// A core with no more fraction bits than this has at most 2,048 inputs, so its proof takes microseconds.
const QUICK_PROOF_BITS: u32 = 10;

/// The designs of one method that the user allows, and what they must achieve.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    /// Some design with the method and the formats of the space. Its `core_bits` are the default, unless they are fixed
    /// or the method refuses the default.
    pub example: Design,
    pub requirement: Requirement,
    /// The inputs that must meet the requirement.
    pub inputs: Inputs,
    /// How many bits of the largest result must be right.
    pub needed_bits: u32,
    /// Whether the method joins a search that another method leads.
    pub is_fallback: bool,
    /// The first value of each parameter that the user or a preset has narrowed, or that the formats fix.
    pub narrowed: Draft,
    /// The allowed values of each parameter, as ascending codes. The list is of no use for a parameter whose value takes
    /// several codes, and is never empty for any other.
    allowed: [Vec<u16>; Parameter::COUNT],
}

impl Space {
    /// `axes` has the values that the user gave each parameter. `inputs` must have an input of the space's format.
    pub fn new(
        method: &'static dyn Rules,
        axes: &[Vec<Vec<u16>>; Parameter::COUNT],
        preset: Option<Design>,
        requirement: Requirement,
        inputs: Inputs,
        is_fallback: bool,
    ) -> Result<Self, DesignError> {
        let (example, preset) =
            (example(method, axes, preset)?, preset.map(|it| it.draft()).unwrap_or_default());
        let (mut narrowed, mut allowed) = (Draft::default(), [const { Vec::new() }; Parameter::COUNT]);
        for &parameter in Parameter::ALL.iter().filter(|&&it| it != Parameter::Method) {
            let mut values = axes[parameter as usize].clone();
            if is_fixed(parameter, &example) {
                values = Vec::from_iter(example.draft().codes(parameter).map(Vec::from));
            } else if values.is_empty() && !parameter.is_derived() && example.has(parameter) {
                // A derived width stays free. A preset's value for it would tie down the widths that are searched.
                values.extend(preset.codes(parameter).map(Vec::from));
            } else if !is_fallback
                && parameter.placeholder(method).is_some_and(|it| values.contains(&vec![it]))
            {
                // A client may send a design back with its placeholders. Without `method`, they ask for another method.
                values.clear();
            }
            values.sort_unstable();
            let codes = &mut allowed[parameter as usize];
            match values.first() {
                Some(first) => {
                    narrowed = narrowed.with_codes(parameter, first);
                    codes.extend(values.iter().map(|value| value[0]));
                }
                None if method.parameters().contains(&parameter) => {
                    codes.extend(parameter.stored_kind().codes())
                }
                None => codes.push(parameter.stored_kind().codes().start),
            }
        }
        let needed_bits = needed_bits(&example, &inputs, requirement);
        Ok(Self { example, requirement, inputs, needed_bits, is_fallback, narrowed, allowed })
    }

    /// Drops the values of `parameter` above `most`, unless the user has chosen its values.
    pub fn keep_up_to(&mut self, parameter: Parameter, most: u32) {
        if self.narrowed.get(parameter).is_none() {
            self.allowed[parameter as usize].retain(|&code| u32::from(code) <= most);
        }
    }

    pub fn most_core_bits(&self) -> u32 {
        self.allowed(Parameter::CoreBits).last().map_or(0, |&code| code.into())
    }

    /// A draft with the parameters that all designs of the space share.
    pub fn common(&self) -> Draft {
        let fixed = Parameter::ALL.iter().filter(|&&parameter| is_fixed(parameter, &self.example));
        fixed.fold(Draft::default(), |draft, &parameter| {
            self.narrowed.codes(parameter).map_or(draft, |codes| draft.with_codes(parameter, codes))
        })
    }

    /// Whether its designs have a core with so few inputs that trying them all takes no time.
    pub fn is_quick_to_prove(&self) -> bool {
        let input_bits = self.example.formats().input_bits();
        self.example.has(Parameter::CoreBits) && self.most_core_bits().min(input_bits) <= QUICK_PROOF_BITS
    }

    /// Whether no core that may be accurate enough has few enough inputs for a proof to try them all.
    pub fn has_too_many_inputs(&self) -> bool {
        let may_be_narrower = self.needed_bits < MAX_EXHAUSTIVE_BITS
            && self.allowed(Parameter::CoreBits).iter().any(|&bits| u32::from(bits) <= MAX_EXHAUSTIVE_BITS);
        !may_be_narrower && !self.inputs.can_try_all(&self.example)
    }

    pub fn allowed(&self, parameter: Parameter) -> &[u16] {
        &self.allowed[parameter as usize]
    }

    pub fn allows(&self, parameter: Parameter, code: u16) -> bool {
        self.allowed(parameter).contains(&code)
    }

    /// Whether `design` is of this method, and has only allowed values.
    pub fn holds(&self, design: &Design) -> bool {
        let is_allowed = |&parameter: &Parameter| match parameter.is_common() {
            true => design.get(parameter) == self.example.get(parameter),
            false => !design.has(parameter) || self.allows(parameter, design.code(parameter)),
        };
        let lacks = |&parameter: &Parameter| self.narrowed.get(parameter).is_some() && !design.has(parameter);
        Parameter::ALL.iter().all(is_allowed) && !Parameter::ALL.iter().any(lacks)
    }

    /// `design` with each of the `changes` that is allowed and gives a valid design.
    pub fn changed(&self, design: Design, changes: &[(Parameter, u16)]) -> Design {
        let allowed = changes.iter().filter(|&&(parameter, code)| self.allows(parameter, code));
        allowed.fold(design, |design, &(parameter, code)| design.with(parameter, code).unwrap_or(design))
    }

    /// The first of the `preferred` codes that is allowed.
    pub fn first_of(&self, parameter: Parameter, preferred: &[u16]) -> Option<u16> {
        preferred.iter().copied().find(|&code| self.allows(parameter, code))
    }

    /// Whether the user has narrowed a parameter that the method doesn't have.
    pub fn narrows_another_method(&self) -> bool {
        let is_own = |it: &Parameter| it.is_common() || self.example.rules().parameters().contains(it);
        Parameter::ALL.iter().any(|it| self.narrowed.get(*it).is_some() && !is_own(it))
    }

    /// For a space without a valid design: the rule that is broken by a typical `draft` of it.
    pub fn why_empty(&self, draft: Draft) -> DesignError {
        let unexplained =
            |design: Design| DesignError::impossible("design", design, "no design near it is valid");
        draft.resolve(self.example.rules()).map_or_else(|error| error, unexplained)
    }
}

/// Whether a search gives `parameter` only one value. That is so for the formats, and for `core_bits` between floats.
fn is_fixed(parameter: Parameter, example: &Design) -> bool {
    match parameter {
        Parameter::CoreBits => example.input_format().is_float() && example.output_format().is_float(),
        _ => parameter.is_common(),
    }
}

/// Some design of `method` with the fixed parameters of `axes`. Fails if one of those, or a parameter whose values
/// can't be listed, has several values.
fn example(
    method: &'static dyn Rules,
    axes: &[Vec<Vec<u16>>; Parameter::COUNT],
    preset: Option<Design>,
) -> Result<Design, DesignError> {
    use Parameter as P;
    let given = |draft: Draft, parameter: &Parameter| match &axes[*parameter as usize][..] {
        [] => Ok(draft),
        [codes] => Ok(draft.with_codes(*parameter, codes)),
        several => Err(DesignError::several(parameter.name(), several.len())),
    };
    let required = method.parameters().iter().filter(|&&it| it.is_required() || it == P::Degree);
    let draft =
        preset.iter().fold(Draft::default(), |draft, preset| draft.with(P::Format, preset.code(P::Format)));
    method.parameters().iter().filter(|it| it.stored_kind().code_count() > 1).try_fold(draft, given)?;
    let draft = [P::Function, P::Format, P::OutputFormat, P::Subnormals, P::OnZero, P::InputRange]
        .iter()
        .try_fold(draft, given)?;
    // The formats may leave a required parameter only its default.
    let least = required.fold(draft, |draft, &it| draft.with(it, it.stored_kind().codes().start));
    let draft = if least.resolve(method).is_err() && draft.resolve(method).is_ok() { draft } else { least };
    // A method may refuse the default `core_bits` and still have designs with others.
    let with_core = |code| draft.with(P::CoreBits, code).resolve(method);
    let example = draft.resolve(method).or_else(|error| match axes[P::CoreBits as usize].iter().min() {
        Some(codes) => with_core(codes[0]),
        None => with_core(P::CoreBits.stored_kind().codes().start).map_err(|_| error),
    })?;
    if is_fixed(P::CoreBits, &example) { given(draft, &P::CoreBits)?.resolve(method) } else { Ok(example) }
}

/// How many bits of the largest result among `inputs` must be right, for the formats of `design`.
fn needed_bits(design: &Design, inputs: &Inputs, requirement: Requirement) -> u32 {
    let result_bits = design.formats().result_bits(inputs.patterns(design));
    match requirement.bits() {
        Some(bits) => result_bits.min(bits.ceil() as u32),
        None => result_bits.saturating_sub((requirement.limit_ulp(0.0) as u64).max(1).ilog2()),
    }
}
