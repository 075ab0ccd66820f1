//! Which parameters apply to a design, and which of those it is written with.

use super::choices::Interpolation;
use super::parameter::{Design, Fallback, Parameter};

impl Parameter {
    /// Whether a direct table has it.
    pub fn applies_to_direct_tables(self) -> bool {
        use Parameter as P;
        self.is_about_formats() && self != P::CoreBits
            || matches!(self, P::Format | P::AddressBits | P::Sampling | P::WordRounding | P::TrimBits)
    }

    /// Whether it is one of those from `output_format` to `core_bits`, which a query leaves out at their defaults.
    pub fn is_about_formats(self) -> bool {
        use Parameter as P;
        matches!(self, P::OutputFormat | P::Normalize | P::Subnormals | P::OnZero | P::CoreBits)
    }
}

impl Design {
    /// It goes by the parameters that are earlier in the list.
    pub(crate) fn has(&self, parameter: Parameter) -> bool {
        match parameter {
            Parameter::Subnormals => self.input_format().is_float(),
            Parameter::OnZero => !self.output_format().is_float(),
            _ if parameter.applies_to_direct_tables() => true,
            _ if parameter.is_quadratic_only() => self.interpolation() == Interpolation::Quadratic,
            _ => self.normalize(),
        }
    }

    /// For a parameter that it doesn't have.
    pub(super) fn why_not(&self, parameter: Parameter) -> String {
        match parameter {
            Parameter::Subnormals => format!("applies only to a float input, not {}", self.input_format()),
            Parameter::OnZero => {
                format!("applies only to a fixed-point output, not {}", self.output_format())
            }
            _ if self.normalize() => {
                format!("applies only to interpolation=quadratic, not {}", self.interpolation().name())
            }
            _ => "does not apply with normalize=false, where the word is the result; leave it out".into(),
        }
    }

    pub(super) fn is_written_with(&self, parameter: Parameter) -> bool {
        self.has(parameter)
            && !(parameter.is_about_formats() && self.default_of(parameter) == Some(self.code(parameter)))
    }

    /// Whether it is of one standard format, with no choice made about formats.
    pub(super) fn is_standard(&self) -> bool {
        let mut choices = Parameter::ALL.iter().filter(|parameter| parameter.is_about_formats());
        self.input_format().standard_name().is_some()
            && !choices.any(|&parameter| self.is_written_with(parameter))
    }

    /// It goes by the parameters that are earlier in the list.
    pub(super) fn default_of(&self, parameter: Parameter) -> Option<u16> {
        match parameter.fallback() {
            Fallback::Code(code) => Some(code),
            Fallback::Derived(derive) => Some(derive(self) as u16),
            Fallback::Required if self.normalize() => None,
            Fallback::Required => Some(self.input_format().magnitude_bits() as u16),
        }
    }
}
