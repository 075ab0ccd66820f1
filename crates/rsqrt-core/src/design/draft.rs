//! Parameters as they were given, and how they become a design.

use super::codes::Codes;
use super::error::DesignError;
use super::parameter::{DefaultValue, Parameter};
use super::rules::{ByName, Design, Rules};
use crate::function::Formats;

/// The codes of the parameters that have been given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draft(Codes);

impl Default for Draft {
    fn default() -> Self {
        Self(Codes::NONE)
    }
}

impl Draft {
    pub fn codes(&self, parameter: Parameter) -> Option<&[u16]> {
        self.0.is_set(parameter).then(|| self.0.of(parameter))
    }

    /// The code of a parameter that has only one.
    pub fn get(&self, parameter: Parameter) -> Option<u16> {
        self.codes(parameter).map(|codes| codes[0])
    }

    #[must_use]
    pub fn with_codes(mut self, parameter: Parameter, codes: &[u16]) -> Self {
        self.0.set(parameter, codes);
        self
    }

    #[must_use]
    pub fn with(self, parameter: Parameter, code: u16) -> Self {
        self.with_codes(parameter, &[code])
    }

    /// The design of `method` that has these parameters, and defaults for the others.
    pub fn resolve(&self, method: &'static dyn Rules) -> Result<Design, DesignError> {
        let design = self.filled(method, &Self::default())?;
        method.check(&design).map(|()| design)
    }

    /// Takes each parameter from this draft, or else from `preset`, or else from the defaults. The caller must
    /// still have the method [check](Rules::check) the design.
    pub fn filled(&self, method: &'static dyn Rules, preset: &Self) -> Result<Design, DesignError> {
        let mut design = Design { codes: Codes::NONE, method: ByName(method) };
        for &parameter in Parameter::ALL.iter().filter(|&&it| it != Parameter::Method) {
            // If the formats can't work together, the user should hear of that before any other fault.
            if parameter == Parameter::CoreBits {
                design.check_formats()?;
            }
            if !design.needs(parameter) {
                self.codes(parameter).map_or(Ok(()), |codes| design.check_unused(parameter, codes))?;
                continue;
            }
            let code = match (self.codes(parameter), preset.codes(parameter)) {
                (None, Some(&[code])) => Some(method.inherited_code(&design, parameter, code)),
                (Some(codes), _) | (None, Some(codes)) => {
                    design.codes.set(parameter, codes);
                    continue;
                }
                (None, None) if matches!(parameter.default(), DefaultValue::Text(_)) => {
                    design.codes.set(parameter, &parameter.usual_codes().expect("a text is a default"));
                    continue;
                }
                (None, None) if parameter.is_optional() => continue,
                (None, None) if parameter.stored_kind().code_count() > 1 => {
                    design.codes.set(parameter, &method.default_value(&design, parameter).codes());
                    continue;
                }
                (None, None) => {
                    let given =
                        |other: Parameter| self.codes(other).map(|codes| other.stored_kind().decode(codes));
                    method.implied_code(&design, &given, parameter).or_else(|| design.default_code(parameter))
                }
            };
            let Some(code) = code else {
                // A parameter of another method is the likelier slip, so the user hears of that first.
                let foreign =
                    Parameter::ALL.iter().filter(|it| !it.is_common() && !method.parameters().contains(it));
                for &other in foreign.filter(|&&it| it as usize > parameter as usize) {
                    self.codes(other).map_or(Ok(()), |codes| design.check_unused(other, codes))?;
                }
                return Err(DesignError::missing(
                    parameter.name(),
                    parameter.stored_kind(),
                    design.function(),
                ));
            };
            design.codes.set(parameter, &[code]);
        }
        Ok(design)
    }
}

impl Design {
    /// A draft that gives every parameter of this design but `method`.
    pub(crate) fn draft(&self) -> Draft {
        Draft(self.codes)
    }

    /// Whether `parameter` applies to a design that has been filled up to it.
    fn needs(&self, parameter: Parameter) -> bool {
        match parameter {
            Parameter::Subnormals => {
                self.input_format().is_float()
                    || Formats { served: None, ..self.formats() }.reach().underflows
            }
            Parameter::OnZero => !self.output_format().is_float() && self.function().is_falling(),
            _ if parameter.is_common() => true,
            _ => self.rules().parameters().contains(&parameter) && self.rules().uses(self, parameter),
        }
    }

    /// The same design with one parameter changed, if that is valid.
    pub(crate) fn with(&self, parameter: Parameter, code: u16) -> Option<Self> {
        self.draft().with(parameter, code).resolve(self.rules()).ok()
    }

    /// The code of `parameter` when nobody gives it. The answer depends only on earlier parameters.
    pub(super) fn default_code(&self, parameter: Parameter) -> Option<u16> {
        match (parameter, parameter.default()) {
            (Parameter::Normalize, _) => Some(self.rules().normalises().into()),
            (Parameter::OutputFormat, _) => Some(self.code(Parameter::Format)),
            (Parameter::CoreBits, _) => Some(self.needed_core_bits() as u16),
            (_, DefaultValue::Code(code)) => Some(code),
            _ => self.rules().default_code(self, parameter).map(|code| code as u16),
        }
    }

    /// A float's own fraction bits, and one more for the rounding of subnormal results. Otherwise one bit more than the
    /// largest result has.
    fn needed_core_bits(&self) -> u32 {
        let formats = self.formats();
        match self.input_format() {
            format if format.is_float() && format == self.output_format() => {
                format.fraction_bits() as u32 + u32::from(formats.reach().has_subnormals)
            }
            _ => formats.result_bits(formats.patterns()) + 1,
        }
        .clamp(2, 52)
    }

    fn check_formats(&self) -> Result<(), DesignError> {
        let (input, output, method) = (self.input_format(), self.output_format(), self.rules());
        if self.normalize() != method.normalises() {
            return Err(DesignError::against_normalize(method.name(), method.normalises()));
        }
        self.require(
            method.computes(self.function()),
            Parameter::Function,
            format_args!(
                "method={}, which its presets and its own parameters also select, computes only 1/sqrt(x); use a target \
                 without them, or method=polynomial, direct or recurrence",
                method.name()
            ),
        )?;
        let has_inputs = !self.formats().finite_patterns().is_empty();
        self.require(has_inputs, Parameter::InputRange, format_args!("it holds no input of {input}"))?;
        self.require(
            !self.formats().patterns().is_empty(),
            Parameter::OutputFormat,
            format_args!(
                "every result overflows {output} or is flushed to zero; it needs more exponent bits"
            ),
        )?;
        method.check_formats(self)
    }

    /// Refuses `codes` for a parameter that this design doesn't have, unless they ask for nothing.
    fn check_unused(&self, parameter: Parameter, codes: &[u16]) -> Result<(), DesignError> {
        let rule = match parameter {
            // It does no harm to say that nothing is flushed, or that zero gives the largest value.
            Parameter::Subnormals | Parameter::OnZero if codes == [0] => return Ok(()),
            // A function with no pole gives zero anyway.
            Parameter::OnZero if !self.output_format().is_float() => return Ok(()),
            _ if parameter.placeholder(self.rules()).is_some_and(|code| codes == [code]) => return Ok(()),
            Parameter::Subnormals => format!(
                "applies only to a float input or to subnormal results, and {} gives neither",
                self.input_format()
            ),
            Parameter::OnZero => {
                format!("applies only to a fixed-point output, not {}", self.output_format())
            }
            _ => self.rules().why_unused(self, parameter),
        };
        Err(DesignError::impossible(parameter.name(), parameter.stored_kind().decode(codes), rule))
    }
}

impl Parameter {
    /// The code that designs of `method` report for this parameter although they don't have it. See
    /// [`Design::entries`].
    pub(crate) fn placeholder(self, method: &dyn Rules) -> Option<u16> {
        let is_lacking = self.is_expected_by_clients() && !method.parameters().contains(&self);
        (is_lacking && !method.is_implied()).then(|| self.stored_kind().codes().start)
    }
}
