//! The rules that tie parameters to each other.

use std::fmt;

use super::choices::{Interpolation, Sampling, Table};
use super::error::DesignError;
use super::parameter::{Design, Parameter};

/// At most 2 to this power stored words an octave.
pub(crate) const MAX_INDEX_BITS: u32 = 20;
/// The same for tuned words, each of which takes a search of its own.
pub(crate) const MAX_TUNED_INDEX_BITS: u32 = 16;
/// The most fraction bits of any coefficient, so that every product fits 128 bits.
pub(crate) const MAX_FRACTION_BITS: u32 = 60;

impl Design {
    pub(super) fn check_formats(&self) -> Result<(), DesignError> {
        let (input, output) = (self.input_format(), self.output_format());
        self.require(
            self.normalize() || !(input.is_float() || output.is_float()),
            Parameter::Normalize,
            format_args!("a direct table is from fixed point to fixed point, such as u12.0 to u1.15, not {input} to {output}"),
        )?;
        let Some(exponent_bits) = output.exponent_bits() else { return Ok(()) };
        let least = self.formats().least_exponent_bits();
        self.require(
            exponent_bits >= least,
            Parameter::OutputFormat,
            format_args!(
                "a float needs {least} exponent bits to hold each result for {input} as a normal number; e{least}m{} would do",
                output.fraction_bits()
            ),
        )
    }

    pub(super) fn check_rules(&self) -> Result<(), DesignError> {
        if self.normalize() { self.check_normalised_rules() } else { self.check_direct_rules() }
    }

    fn check_direct_rules(&self) -> Result<(), DesignError> {
        let format = self.input_format();
        let most = format.magnitude_bits().min(MAX_INDEX_BITS);
        self.require(
            self.address_bits() <= most,
            Parameter::AddressBits,
            format_args!("must be 1 to {most} for a direct table of format={format}"),
        )?;
        self.check_trim()
    }

    fn check_trim(&self) -> Result<(), DesignError> {
        let value = self.value_bits();
        self.require(
            self.trim_bits() < value,
            Parameter::TrimBits,
            format_args!("must be 0 to {} for a word of {value} bits", value - 1),
        )
    }

    fn check_normalised_rules(&self) -> Result<(), DesignError> {
        use Parameter as P;
        let (p, n) = (self.core_bits(), self.address_bits());
        let limit = fmt::from_fn(|f| match self.is_standard() {
            true => write!(f, "format={}", self.input_format()),
            false => write!(f, "core_bits={p}"),
        });
        let auxiliary = self.table() == Table::Auxiliary;
        let most = p - u32::from(auxiliary);
        let table = self.table().name();
        let advice = fmt::from_fn(|f| match self.is_standard() || self.is_written_with(P::CoreBits) {
            true => Ok(()),
            false => write!(
                f,
                "; results in {} need no more, so give a finer output_format, or more core_bits",
                self.output_format()
            ),
        });
        self.require(
            n <= most,
            P::AddressBits,
            format_args!("must be 1 to {most} for {limit} and table={table}{advice}"),
        )?;
        self.require(
            self.offset_bits() < n,
            P::InterpolationFactor,
            format_args!("must be a power of two from 1 to {} with address_bits={n}", 1u64 << (n - 1)),
        )?;
        let index = self.index_bits();
        self.require(
            index <= MAX_INDEX_BITS,
            P::AddressBits,
            format_args!(
                "must be at most {} with interpolation_factor={}: the limit is 2^{MAX_INDEX_BITS} stored words an octave",
                MAX_INDEX_BITS + self.offset_bits(),
                self.interpolation_factor()
            ),
        )?;
        self.require(
            self.sampling() != Sampling::Tuned || index <= MAX_TUNED_INDEX_BITS,
            P::Sampling,
            format_args!("that allows at most 2^{MAX_TUNED_INDEX_BITS} stored words an octave, not 2^{index}; use midpoint"),
        )?;
        self.require(
            !auxiliary || self.sampling() != Sampling::Left,
            P::Sampling,
            format_args!("must be midpoint or tuned with table=auxiliary"),
        )?;
        self.check_trim()?;
        let word = self.word_bits();
        self.require(
            self.seed_bits() >= word,
            P::SeedBits,
            format_args!("must be {word} to 60 with word_bits={word}"),
        )?;
        if self.interpolation() == Interpolation::Quadratic {
            self.check_quadratic_rules()?;
        }
        Ok(())
    }

    fn check_quadratic_rules(&self) -> Result<(), DesignError> {
        use Parameter as P;
        let (index, offset) = (self.index_bits(), self.offset_bits());
        self.require(
            self.table() == Table::Main,
            P::Table,
            format_args!("must be main with interpolation=quadratic"),
        )?;
        self.require(
            offset >= 2,
            P::InterpolationFactor,
            format_args!("must be at least 4 with interpolation=quadratic"),
        )?;
        for (parameter, leading) in [(P::SlopeBits, index + 1), (P::CurveBits, 2 * index + 1)] {
            let most = MAX_FRACTION_BITS - leading;
            let fits = u32::from(self.code(parameter)) <= most;
            self.require(
                fits,
                parameter,
                format_args!("must be 1 to {most} with 2^{index} stored words an octave"),
            )?;
        }
        self.require(
            self.curve_operand_bits() <= offset,
            P::CurveOperandBits,
            format_args!("must be 1 to {offset} with interpolation_factor={}", self.interpolation_factor()),
        )?;
        self.require(
            self.full_word_bits() <= u128::BITS,
            P::CurveBits,
            format_args!("the three coefficients may have 128 bits in all, not {}", self.full_word_bits()),
        )
    }

    fn require(
        &self,
        holds: bool,
        parameter: Parameter,
        rule: fmt::Arguments<'_>,
    ) -> Result<(), DesignError> {
        if holds {
            return Ok(());
        }
        Err(DesignError::impossible(parameter.name(), parameter.value(self.code(parameter)), rule))
    }
}
