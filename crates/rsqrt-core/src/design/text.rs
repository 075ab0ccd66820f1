//! A design's parameters as values, and as a query string.

use std::fmt;

use super::kind::{ParameterValue, escaped};
use super::parameter::Parameter;
use super::rules::Design;

impl Design {
    /// The value of `parameter`, if it applies to this design.
    pub fn get(&self, parameter: Parameter) -> Option<ParameterValue> {
        match parameter {
            Parameter::Method => Some(ParameterValue::Name(self.rules().name())),
            _ => self.has(parameter).then(|| parameter.stored_kind().decode(self.codes.of(parameter))),
        }
    }

    /// The parameters that describe this design, with their values. They parse back to the design.
    ///
    /// A design from and to one standard float, with `core_bits` and `subnormals` at their defaults and no
    /// subnormal results, lists only `format` of the parameters about formats. So its entries stay valid if `format` is changed.
    ///
    /// Clients expect each parameter that every Newton-Raphson design has. So a design of any method but `newton`
    /// and `direct` lists a placeholder for each of those that it lacks: the least number, `false`, or the first
    /// choice.
    pub fn entries(&self) -> impl Iterator<Item = (Parameter, ParameterValue)> + use<> {
        let (design, is_standard) = (*self, self.is_standard());
        let listed =
            Parameter::ALL.iter().filter(move |parameter| !(is_standard && parameter.is_about_formats()));
        listed.filter_map(move |&parameter| {
            let placeholder =
                || Some(parameter.stored_kind().decode(&[parameter.placeholder(design.rules())?]));
            Some((parameter, design.get(parameter).or_else(placeholder)?))
        })
    }

    /// Whether the design's query string has `parameter`.
    pub(crate) fn is_written_with(&self, parameter: Parameter) -> bool {
        match parameter {
            Parameter::Method => !self.rules().is_implied() || self.rules().must_be_named(self),
            Parameter::Function => self.default_code(parameter) != Some(self.code(parameter)),
            Parameter::Normalize => !self.normalize(),
            _ if parameter.is_about_formats() => {
                self.has(parameter) && self.default_code(parameter) != Some(self.code(parameter))
            }
            _ => self.has(parameter),
        }
    }

    /// Whether it is from and to one standard float, with no subnormal results, and with every other parameter about formats at
    /// its default.
    pub(crate) fn is_standard(&self) -> bool {
        let mut choices = Parameter::ALL.iter().filter(|parameter| parameter.is_about_formats());
        self.input_format().standard_name().is_some()
            && !self.result_reach().has_subnormals
            && !choices.any(|&parameter| self.is_written_with(parameter))
    }
}

impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = Parameter::ALL.iter().filter(|&&parameter| self.is_written_with(parameter));
        let pairs = written.filter_map(|&parameter| Some((parameter.name(), self.get(parameter)?)));
        for (position, (name, value)) in pairs.enumerate() {
            write!(f, "{}{name}=", if position == 0 { "" } else { "&" })?;
            match value {
                ParameterValue::Range(range) => f.write_str(&escaped(range.to_string()))?,
                value => write!(f, "{value}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
