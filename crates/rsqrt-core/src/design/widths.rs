//! The sizes that follow from a design's parameters.

use std::ops::RangeInclusive;

use super::choices::{Interpolation, OddExponent};
use super::parameter::Design;
use crate::format::NumberFormat;

impl Design {
    /// Whether both formats are floats with p fraction bits. Then the core sees all of the input and rounds
    /// the result itself, and its circuit ends with the significand instead of y.
    pub fn rounds_in_core(&self) -> bool {
        let has_p_bits =
            |format: NumberFormat| format.is_float() && format.fraction_bits() == self.core_bits() as i32;
        has_p_bits(self.input_format()) && has_p_bits(self.output_format())
    }

    /// The exponents of the least and the greatest positive finite input.
    pub fn exponents(&self) -> RangeInclusive<i32> {
        self.formats().exponents()
    }

    /// If the least inputs have true values above the output's largest: about where those inputs end.
    pub fn saturates_below(&self) -> Option<f64> {
        let output = self.output_format();
        let (bits, fraction_bits) = (output.magnitude_bits() as i32, output.fraction_bits());
        // The square of the largest value is over half of the square of 2^I, unless it has only one bit.
        let least_held = 2 * (fraction_bits - bits) + if bits == 1 { 2 } else { 1 };
        let largest = (2f64.powi(bits) - 1.0) * 2f64.powi(-fraction_bits);
        (!output.is_float() && *self.exponents().start() < least_held).then(|| 1.0 / (largest * largest))
    }

    /// Where the core doesn't round: the width of y rounded to the result's last place, for a y of
    /// `y_bits` bits. A wider result is beyond the output's largest.
    pub fn rounded_bits(&self, y_bits: u32) -> u32 {
        let octave = self.formats().locate(*self.formats().patterns().start()).0;
        let reach = y_bits as i32 + octave.places - self.working_bits() as i32 + 1;
        reach.clamp(1, octave.most.ilog2() as i32 + 1) as u32
    }

    /// w: the fraction bits that the iteration keeps.
    pub fn working_bits(&self) -> u32 {
        self.core_bits() + 1 + self.guard_bits()
    }

    /// The width of the function's value in a word, the integer bit included. In a direct table, of a result.
    pub fn value_bits(&self) -> u32 {
        if self.normalize() {
            self.word_bits() + u32::from(self.integer_bit())
        } else {
            self.output_format().width()
        }
    }

    /// The width of a word before trimming: the value, then a parabola's other coefficients.
    pub fn full_word_bits(&self) -> u32 {
        self.value_bits() + self.slope_bits() + self.curve_bits()
    }

    /// The fraction bits of a parabola's c1 and c2. Over cells of width h = 2^−d the function falls by
    /// less than h/2 and bends by less than h²/2, so they start after d+1 and 2d+1 zeros.
    pub fn coefficient_points(&self) -> (u32, u32) {
        (self.index_bits() + 1 + self.slope_bits(), 2 * self.index_bits() + 1 + self.curve_bits())
    }

    /// The width of a word in the ROM.
    pub fn rom_width(&self) -> u32 {
        self.full_word_bits() - self.trim_bits()
    }

    /// The number of words in the ROM.
    pub fn rom_depth(&self) -> usize {
        self.octaves().len() << self.index_bits()
    }

    /// Whether a look-up reads two neighbouring words, so that each table has an end word.
    pub fn reads_two_words(&self) -> bool {
        self.interpolation() == Interpolation::Linear && self.offset_bits() > 0
    }

    /// The tables in ROM order: `true` for the one that serves [2,4).
    pub(crate) fn octaves(&self) -> &'static [bool] {
        match self.odd_exponent() {
            OddExponent::Scale => &[false],
            OddExponent::Table => &[false, true],
            OddExponent::TableFirst => &[true, false],
        }
    }
}
