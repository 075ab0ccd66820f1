//! How a unit with an `input_range` reads its input.

use std::ops::RangeInclusive;

use crate::format::NumberFormat;

/// The part of an input that a unit with an `input_range` reads. The unit takes every bit pattern for a finite
/// number, so it needs no logic for special values. An input in the range is taken for itself.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputWindow {
    /// The highest place of the mantissa's leading one. Any higher bits of a fixed-point input are ignored.
    pub top: u32,
    /// The most places that the mantissa is shifted by. Its top bit is then taken as 1.
    pub most_shift: u32,
    /// A float's exponent field is taken as the one that has the same low `field_bits`, counting up from this field.
    pub least_field: u32,
    /// The low bits of a float's exponent field that are read.
    pub field_bits: u32,
}

impl InputWindow {
    /// The smallest window for some positive finite `patterns` of `format`. A normaliser shifts as far as its stages
    /// can. A unit that `takes_integers` has none, and its window ends at the octave of the least input.
    pub(super) fn new(format: NumberFormat, patterns: RangeInclusive<u64>, takes_integers: bool) -> Self {
        let (first, last) = patterns.into_inner();
        let bits_for = |count: u32| count.next_power_of_two().ilog2();
        let top = if format.is_float() { format.fraction_bits() as u32 } else { last.ilog2() };
        let needed_shift = top.saturating_sub(first.ilog2());
        let most_shift = if takes_integers { needed_shift } else { (1 << bits_for(needed_shift + 1)) - 1 };
        let Some(exponent_bits) = format.exponent_bits() else {
            return Self { top, most_shift, least_field: 0, field_bits: 0 };
        };
        let [least, most] = [first, last].map(|pattern| (pattern >> top) as u32);
        let field_bits = bits_for(most - least + 1);
        // A window that starts at a multiple of its size needs no subtraction.
        let least_field = match least >> field_bits == most >> field_bits {
            true => least >> field_bits << field_bits,
            false => least.min((1 << exponent_bits) - (1 << field_bits)),
        };
        Self { top, most_shift, least_field, field_bits }
    }

    /// The number that a bit pattern is taken for: a mantissa with its leading one at `top`, and its exponent.
    pub(super) fn read(self, format: NumberFormat, bits: u64) -> (u64, i32) {
        let low = bits & u64::MAX >> (63 - self.top);
        if !format.is_float() {
            return self.normalised(low, self.top as i32 - format.fraction_bits());
        }
        let above = ((bits >> self.top) as u32).wrapping_sub(self.least_field) & ((1 << self.field_bits) - 1);
        match self.least_field + above {
            0 if self.most_shift > 0 => self.normalised(low & !(1 << self.top), 1 - format.bias()),
            field => (low | 1 << self.top, field as i32 - format.bias()),
        }
    }

    fn normalised(self, mantissa: u64, exponent: i32) -> (u64, i32) {
        let zeros = mantissa.checked_ilog2().map_or(u32::MAX, |leading| self.top - leading);
        let shift = zeros.min(self.most_shift);
        (mantissa << shift | 1 << self.top, exponent - shift as i32)
    }

    /// The exponents of the numbers that bit patterns are taken for.
    pub(super) fn exponents(self, format: NumberFormat) -> RangeInclusive<i32> {
        let last_field = u64::from(self.least_field + (1 << self.field_bits) - 1);
        let ends = match format.is_float() {
            true => [u64::from(self.least_field) << self.top, last_field << self.top | 1 << (self.top - 1)],
            false => [0, u64::MAX],
        };
        self.read(format, ends[0]).1..=self.read(format, ends[1]).1
    }
}
