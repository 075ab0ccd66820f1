//! The parameters of this method, their defaults and their rules.

use std::fmt;

use super::word::value_bits;
use crate::design::{
    Design, DesignError, Interpolation, MAX_INDEX_BITS, OddExponent, Parameter, RomShape, Rules, Sampling,
    Table,
};
use crate::function::Function;

/// A tuned table has at most 2 to this power words, as each word takes a search of its own.
pub(super) const MAX_TUNED_INDEX_BITS: u32 = 16;
/// The most fraction bits of any coefficient, so that every product fits 128 bits.
pub(super) const MAX_FRACTION_BITS: u32 = 60;

pub(crate) struct Newton;

impl Parameter {
    /// Whether the parameter exists only with `interpolation=quadratic`.
    pub fn is_quadratic_only(self) -> bool {
        matches!(self, Self::SlopeBits | Self::CurveBits | Self::CurveOperandBits)
    }
}

impl Design {
    /// The fraction bits of a parabola's c1 and c2. Over a cell of width h = 2^-d, the function falls by less than h/2,
    /// and its square term is less than h²/2. So c1 starts after d+1 zeros, and c2 after 2d+1.
    pub fn coefficient_points(&self) -> (u32, u32) {
        (self.index_bits() + 1 + self.slope_bits(), 2 * self.index_bits() + 1 + self.curve_bits())
    }

    /// The tables in ROM order. Each is `true` if it serves [2,4).
    pub(crate) fn octaves(&self) -> &'static [bool] {
        match self.odd_exponent() {
            OddExponent::Scale => &[false],
            OddExponent::Table => &[false, true],
            OddExponent::TableFirst => &[true, false],
        }
    }
}

impl Rules for Newton {
    fn name(&self) -> &'static str {
        "newton"
    }

    fn parameters(&self) -> &'static [Parameter] {
        use Parameter::*;
        &[
            CoreBits,
            Table,
            AddressBits,
            WordBits,
            IntegerBit,
            Sampling,
            WordRounding,
            InterpolationFactor,
            Interpolation,
            SlopeBits,
            CurveBits,
            CurveOperandBits,
            TrimBits,
            OddExponent,
            SeedBits,
            Iterations,
            GuardBits,
            Rounding,
        ]
    }

    fn computes(&self, function: Function) -> bool {
        function == Function::Rsqrt
    }

    fn check_formats(&self, design: &Design) -> Result<(), DesignError> {
        let (input, output) = (design.input_format(), design.output_format());
        let Some(exponent_bits) = output.exponent_bits() else { return Ok(()) };
        let least = design.formats().least_exponent_bits();
        design.require(
            exponent_bits >= least,
            Parameter::OutputFormat,
            format_args!(
                "method=newton needs {least} exponent bits to hold each result for {input} as a normal number; \
                 e{least}m{} would do, and method=polynomial takes any float",
                output.fraction_bits()
            ),
        )
    }

    fn is_implied(&self) -> bool {
        true
    }

    fn uses(&self, design: &Design, parameter: Parameter) -> bool {
        !parameter.is_quadratic_only() || design.interpolation() == Interpolation::Quadratic
    }

    fn why_unused(&self, design: &Design, parameter: Parameter) -> String {
        match parameter.is_quadratic_only() {
            true => format!("applies only to interpolation=quadratic, not {}", design.interpolation().name()),
            false => "does not apply to method=newton; leave it out".into(),
        }
    }

    fn default_code(&self, design: &Design, parameter: Parameter) -> Option<u32> {
        // By default each coefficient has the same last place as the word's value.
        let after_zeros = |zeros: u32| design.word_bits().saturating_sub(zeros).max(2);
        match parameter {
            Parameter::SlopeBits => Some(after_zeros(design.index_bits() + 1)),
            Parameter::CurveBits => Some(after_zeros(2 * design.index_bits() + 1)),
            Parameter::CurveOperandBits => Some(design.offset_bits()),
            Parameter::SeedBits => Some(design.word_bits()),
            _ => None,
        }
    }

    /// Two widths of a preset give way if the user overrides the width that limits them.
    fn inherited_code(&self, design: &Design, parameter: Parameter, code: u16) -> u16 {
        match parameter {
            Parameter::SeedBits => code.max(design.word_bits() as u16),
            Parameter::CurveOperandBits => code.min(design.offset_bits() as u16),
            _ => code,
        }
    }

    fn check(&self, design: &Design) -> Result<(), DesignError> {
        design.check_table_rules()?;
        if design.interpolation() == Interpolation::Quadratic {
            design.check_quadratic_rules()
        } else {
            Ok(())
        }
    }

    fn rom_shape(&self, design: &Design) -> RomShape {
        let value_bits = value_bits(design);
        RomShape {
            tables: design.octaves().len(),
            ignored_address_bits: 0,
            value_bits,
            word_bits: value_bits + design.slope_bits() + design.curve_bits(),
            reads_two_words: design.interpolation() == Interpolation::Linear && design.offset_bits() > 0,
        }
    }

    fn describe_rom(&self, design: &Design) -> Vec<String> {
        let tables = match design.odd_exponent() {
            OddExponent::Scale => "x in [1,2)",
            OddExponent::Table => "x in [1,2), then as many for [2,4)",
            OddExponent::TableFirst => "x in [2,4), then as many for [1,2)",
        };
        let (depth, width, length) = (design.rom_depth(), design.rom_width(), 1 << design.index_bits());
        [vec![format!("ROM: {depth} words of {width} bits: {length} for {tables}.")], describe_word(design)]
            .concat()
    }
}

fn describe_word(design: &Design) -> Vec<String> {
    let (full, point) = (design.full_word_bits(), design.word_bits());
    if design.interpolation() != Interpolation::Quadratic {
        let function = match design.table() {
            Table::Main => "x^(-1/2)",
            Table::Auxiliary => "m^(-3/2) (over sqrt(2) in [2,4)), where m is the significand of x,",
        };
        return vec![format!("A whole word has {full} bits, and is {function} times 2^{point}.")];
    }
    let ((slope_point, curve_point), slope, curve) =
        (design.coefficient_points(), design.slope_bits(), design.curve_bits());
    vec![
        format!("A whole word has {full} bits, for c0 - t*(c1 - t*c2) with t from 0 to 1 across its inputs:"),
        format!("  c0 = bits {}..{} / 2^{point}", full - 1, slope + curve),
        format!("  c1 = bits {}..{curve} / 2^{slope_point}", slope + curve - 1),
        format!("  c2 = bits {}..0 / 2^{curve_point}", curve - 1),
    ]
}

impl Design {
    fn check_table_rules(&self) -> Result<(), DesignError> {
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
        )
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
}
