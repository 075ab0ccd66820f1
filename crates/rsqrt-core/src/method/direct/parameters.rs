//! The parameters of a direct table, and their rules.

use crate::design::{Design, DesignError, MAX_INDEX_BITS, Parameter, RomShape, Rules};
use crate::function::Function;

pub(crate) struct Direct;

impl Parameter {
    /// Whether a direct table has this parameter.
    pub fn applies_to_direct_tables(self) -> bool {
        self.is_common() || Direct.parameters().contains(&self)
    }
}

impl Rules for Direct {
    fn name(&self) -> &'static str {
        "direct"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[Parameter::AddressBits, Parameter::Sampling, Parameter::WordRounding, Parameter::TrimBits]
    }

    fn normalises(&self) -> bool {
        false
    }

    fn is_implied(&self) -> bool {
        true
    }

    /// Released versions refuse `normalize=false` alone with a float, and their sweeps have no row for it.
    fn must_be_named(&self, design: &Design) -> bool {
        has_float(design)
    }

    fn why_unused(&self, _: &Design, _: Parameter) -> String {
        "does not apply with normalize=false, where the word is the result; leave it out".into()
    }

    /// By default the whole input is the address.
    fn default_code(&self, design: &Design, parameter: Parameter) -> Option<u32> {
        (parameter == Parameter::AddressBits).then(|| design.input_format().magnitude_bits())
    }

    fn check_formats(&self, design: &Design) -> Result<(), DesignError> {
        let (input, output) = (design.input_format(), design.output_format());
        design.require(
            !has_float(design) || input.magnitude_bits() <= MAX_INDEX_BITS,
            Parameter::Normalize,
            format_args!(
                "a direct table from {input} to {output} has a word for every input, so the input may have at most \
                 {MAX_INDEX_BITS} bits besides its sign"
            ),
        )?;
        design.require(
            !has_float(design) || design.input_range().is_none(),
            Parameter::InputRange,
            format_args!("a direct table from {input} to {output} has a word for every input; leave it out"),
        )
    }

    fn check(&self, design: &Design) -> Result<(), DesignError> {
        let format = design.input_format();
        let most = format.magnitude_bits().min(MAX_INDEX_BITS);
        design.require(
            !has_float(design) || design.address_bits() == most,
            Parameter::AddressBits,
            format_args!("must be {most}, as a direct table with a float format has a word for every input"),
        )?;
        design.require(
            design.address_bits() <= most,
            Parameter::AddressBits,
            format_args!("must be 1 to {most} for a direct table of format={format}"),
        )?;
        design.check_trim()
    }

    fn rom_shape(&self, design: &Design) -> RomShape {
        let bits = design.output_format().width();
        RomShape { tables: 1, value_bits: bits, word_bits: bits, ..RomShape::default() }
    }

    fn describe_rom(&self, design: &Design) -> Vec<String> {
        let (input, output) = (design.input_format(), design.output_format());
        let (depth, width, top) = (design.rom_depth(), design.rom_width(), input.magnitude_bits() - 1);
        let (x, of_sign) = (design.variable(), if design.passes_sign() { " without its sign" } else { "" });
        // The ROM files of a design keep their bytes from release to release, and those of 1/sqrt spell it as a power.
        let value =
            if design.function() == Function::Rsqrt { "x^(-1/2)" } else { design.function().formula() };
        vec![
            format!(
                "ROM: {depth} words of {width} bits, addressed by bits {top}..{} of {x} in {input}.",
                low_bits(design)
            ),
            format!("A whole word has {} bits, and is {value} in {output}{of_sign}.", output.width()),
        ]
    }

    fn describe_special_results(&self, design: &Design) -> Option<&'static str> {
        (!has_float(design)).then_some(match design.passes_sign() {
            true => "The top bits of |x| are the address of |y|, and y has the sign of x. Zero reads word 0.",
            false => "The top bits of x are the address of its result. Zero and a negative x read word 0.",
        })
    }
}

/// Whether either format is a float. Special inputs then need words of their own, so no two inputs share a word.
pub(super) fn has_float(design: &Design) -> bool {
    design.input_format().is_float() || design.output_format().is_float()
}

/// The bits of an input below the address. Inputs that differ only in these bits share a word.
pub(super) fn low_bits(design: &Design) -> u32 {
    design.input_format().magnitude_bits() - design.address_bits()
}
