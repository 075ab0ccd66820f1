//! The widths and sizes that follow from a design's parameters, and its description in words.

use std::ops::RangeInclusive;

use super::choices::OnZero;
use super::error::DesignError;
use super::parameter::Parameter;
use super::rules::{Design, RomShape};
use crate::format::{NumberFormat, ValueRange};
use crate::function::{Formats, InputWindow, ResultReach, SpecialInput};

impl Design {
    /// Whether both formats are floats with p = `core_bits` fraction bits, and no result is subnormal. Then the core sees
    /// all of the input and rounds the result itself, so its circuit ends with the result's significand instead of y.
    pub fn rounds_in_core(&self) -> bool {
        let has_p_bits =
            |format: NumberFormat| format.is_float() && format.fraction_bits() == self.core_bits() as i32;
        has_p_bits(self.input_format())
            && has_p_bits(self.output_format())
            && !self.result_reach().has_subnormals
    }

    /// The exponents of the least and the greatest finite input, within any `input_range`. They leave out the inputs whose
    /// results overflow or are flushed.
    pub fn exponents(&self) -> RangeInclusive<i32> {
        self.formats().exponents_of(self.formats().patterns())
    }

    /// The core's own inputs, if their errors are those of all the inputs: [1,4), or for 1/x [1,2). That is so from a float
    /// to a float with no `input_range`, unless a result is subnormal.
    pub fn stand_in_range(&self) -> Option<ValueRange> {
        let formats = self.formats();
        let repeats = formats.input.is_float() && formats.repeats && formats.served.is_none();
        let values = ValueRange::powers(0, formats.function.core_octaves() as i64);
        let are_computed =
            || values.narrow(formats.input, formats.patterns()) == self.magnitudes_within(Some(values));
        (repeats && !formats.reach().has_subnormals && are_computed()).then_some(values)
    }

    /// The bit patterns of the finite inputs in `range`, or of all, that are above zero and within any `input_range`. Unlike
    /// [`Inputs::patterns`](crate::Inputs::patterns), it has those whose results overflow or are flushed.
    #[doc(hidden)]
    pub fn magnitudes_within(&self, range: Option<ValueRange>) -> RangeInclusive<u64> {
        let all = self.formats().finite_patterns();
        range.map_or(all.clone(), |range| range.narrow(self.input_format(), all))
    }

    /// The magnitudes of the positive inputs that saturate, or of the negative ones.
    #[doc(hidden)]
    pub fn saturating_magnitudes(&self, are_negative: bool) -> RangeInclusive<u64> {
        self.formats().saturating(are_negative)
    }

    /// Whether a negative input gives the negative of what its magnitude gives. That takes 1/x, and two signed formats.
    pub fn passes_sign(&self) -> bool {
        self.formats().passes_sign()
    }

    /// Whether correct rounding takes a tie to the even result. In 1/sqrt with a fixed-point output, it may take either.
    pub fn ties_to_even(&self) -> bool {
        self.formats().ties_to_even()
    }

    /// Whether results can overflow or underflow.
    #[doc(hidden)]
    pub fn result_reach(&self) -> ResultReach {
        self.formats().reach()
    }

    /// The least and the greatest [scale](crate::Function::result_scale) of the hardware's results.
    #[doc(hidden)]
    pub fn result_scales(&self) -> (i32, i32) {
        self.formats().hardware_scales()
    }

    /// The most fraction bits of y that a result keeps, and the largest magnitude of a result in ULP.
    #[doc(hidden)]
    pub fn finest_result(&self) -> (i32, u64) {
        self.formats().finest_result()
    }

    /// The exponents that the hardware works with. They may reach beyond those of an `input_range`.
    #[doc(hidden)]
    pub fn hardware_exponents(&self) -> RangeInclusive<i32> {
        self.formats().hardware_exponents()
    }

    /// How a unit with an `input_range` reads its input.
    #[doc(hidden)]
    pub fn input_window(&self) -> Option<InputWindow> {
        self.formats().window()
    }

    /// Whether every positive finite input in `range` is within any `input_range`.
    pub fn serves(&self, range: ValueRange) -> bool {
        let formats = self.formats();
        let (asked, own) =
            (Formats { served: None, ..formats }.serving(range).finite_patterns(), formats.finite_patterns());
        asked.is_empty() || (own.contains(asked.start()) && own.contains(asked.end()))
    }

    /// If the least inputs have true values above the output's largest value: about where those inputs end.
    pub fn saturates_below(&self) -> Option<f64> {
        self.formats().saturation_limit().filter(|_| self.function().is_falling())
    }

    /// If some inputs saturate: roughly which, such as "x below about 2.50e-1".
    #[doc(hidden)]
    pub fn describe_saturating_inputs(&self) -> Option<String> {
        let side = if self.function().is_falling() { "below" } else { "above" };
        self.formats().saturation_limit().map(|limit| format!("{} {side} about {limit:.2e}", self.variable()))
    }

    /// What a range applies to, for a message: x, or |x| where the [sign passes](Self::passes_sign).
    #[doc(hidden)]
    pub fn variable(&self) -> &'static str {
        if self.passes_sign() { "|x|" } else { "x" }
    }

    /// For a core that doesn't round: the width of y after it is rounded to the result's last place, if y has
    /// `y_bits` bits. Any wider result saturates.
    pub fn rounded_bits(&self, y_bits: u32) -> u32 {
        let (places, most) = self.finest_result();
        let bits = y_bits as i32 + places - self.working_bits() as i32 + 1;
        bits.clamp(1, most.ilog2() as i32 + 1) as u32
    }

    /// Whether the design is a digit recurrence. It then has no ROM and no core.
    pub fn is_recurrence(&self) -> bool {
        self.has(Parameter::Steps)
    }

    /// w: the fraction bits of y.
    pub fn working_bits(&self) -> u32 {
        if self.is_recurrence() { self.steps() + 1 } else { self.core_bits() + 1 + self.guard_bits() }
    }

    /// k: the low address bits, which give the offset between two stored words.
    pub fn offset_bits(&self) -> u32 {
        self.code(Parameter::InterpolationFactor).into()
    }

    /// The high address bits, which pick a stored word within a table.
    pub fn index_bits(&self) -> u32 {
        self.address_bits().saturating_sub(self.offset_bits())
    }

    pub(crate) fn rom_shape(&self) -> RomShape {
        self.rules().rom_shape(self)
    }

    /// The width of the function's value in a word, with any integer bit. In a direct table, the width of a result.
    pub fn value_bits(&self) -> u32 {
        self.rom_shape().value_bits
    }

    /// The width of a word before it is trimmed: the value, and then any other coefficients.
    pub fn full_word_bits(&self) -> u32 {
        self.rom_shape().word_bits
    }

    /// The width of a word in the ROM.
    pub fn rom_width(&self) -> u32 {
        self.full_word_bits() - self.trim_bits()
    }

    /// The number of words in the ROM.
    pub fn rom_depth(&self) -> usize {
        let RomShape { tables, ignored_address_bits, .. } = self.rom_shape();
        tables << self.index_bits() >> ignored_address_bits
    }

    /// Whether a look-up reads two neighbouring words, so that each table has an end word.
    pub fn reads_two_words(&self) -> bool {
        self.rom_shape().reads_two_words
    }

    /// For the rules of a method that has `trim_bits`.
    pub(crate) fn check_trim(&self) -> Result<(), DesignError> {
        let value = self.value_bits();
        self.require(
            self.trim_bits() < value,
            Parameter::TrimBits,
            format_args!("must be 0 to {} for a word of {value} bits", value - 1),
        )
    }

    /// The bit pattern that the function and `on_zero` give a special input, without any sign that it takes from that input.
    #[doc(hidden)]
    pub fn special_result(&self, input: SpecialInput) -> u64 {
        self.formats().special_result(input)
    }

    /// The lines of a comment that say how the ROM is addressed, and what a word means.
    #[doc(hidden)]
    pub fn describe_rom(&self) -> Vec<String> {
        self.rules().describe_rom(self)
    }

    /// A sentence that says what the unit gives for zero, a negative input, infinity and NaN.
    #[doc(hidden)]
    pub fn describe_special_results(&self) -> String {
        if let Some(range) = self.input_range() {
            return match self.passes_sign() {
                true => format!(
                    "It is built only for |x| in {range}, and y has the sign of x. Any other x gives a meaningless y."
                ),
                false => format!(
                    "It is built only for x in {range}. Any other x, even zero, a negative x or a NaN, gives a meaningless y."
                ),
            };
        }
        let (input, output) = (self.input_format(), self.output_format());
        let for_zero = if self.on_zero() == OnZero::Max { "the largest value" } else { "0" };
        let of_function = || self.function().describe_special_results(input, output, for_zero);
        self.rules().describe_special_results(self).map_or_else(of_function, String::from)
    }
}
