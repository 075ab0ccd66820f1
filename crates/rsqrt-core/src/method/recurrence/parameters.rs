//! The parameters of this method, their defaults and their rules.

use super::plan::{RecurrencePlan, steps_to_round_correctly};
use crate::design::{Design, DesignError, Parameter, ParameterValue, RomShape, Rounding, Rules};

/// A proof tries every input if that takes about a second: this many in vector registers, or that many in plain integers.
const MOST_IN_VECTORS: u64 = 1 << 26;
const MOST_IN_INTEGERS: u64 = 1 << 22;

pub(crate) struct DigitRecurrence;

impl Rules for DigitRecurrence {
    fn name(&self) -> &'static str {
        "recurrence"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[Parameter::Rounding, Parameter::Steps]
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn default_code(&self, design: &Design, _: Parameter) -> Option<u32> {
        Some(steps_to_round_correctly(design))
    }

    /// It rounds correctly unless it is given too few steps for that.
    fn implied_code(
        &self,
        design: &Design,
        given: &dyn Fn(Parameter) -> Option<ParameterValue>,
        parameter: Parameter,
    ) -> Option<u16> {
        let has_too_few = || matches!(given(Parameter::Steps), Some(ParameterValue::Integer(steps)) if steps < steps_to_round_correctly(design).into());
        (parameter == Parameter::Rounding && !has_too_few()).then_some(Rounding::Correct as u16)
    }

    fn check(&self, design: &Design) -> Result<(), DesignError> {
        let least = steps_to_round_correctly(design);
        design.require(
            design.rounding() != Rounding::Correct || design.steps() >= least,
            Parameter::Steps,
            format_args!("rounding=correct takes at least {least} with these formats"),
        )
    }

    fn rom_shape(&self, _: &Design) -> RomShape {
        RomShape::default()
    }

    fn describe_rom(&self, _: &Design) -> Vec<String> {
        Vec::new()
    }

    fn most_inputs_to_try(&self, design: &Design) -> Option<u64> {
        Some(if RecurrencePlan::new(design).fits_vectors() { MOST_IN_VECTORS } else { MOST_IN_INTEGERS })
    }
}
