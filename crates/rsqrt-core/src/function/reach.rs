//! How far the results reach in the output format: their size, and whether they saturate, overflow or underflow.

use std::ops::RangeInclusive;

use super::formats::Formats;
use super::octave::Octave;
use super::true_value::Mantissas;

/// What a float output's limits mean for the hardware. Every field is false for a fixed-point output.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResultReach {
    /// Whether some finite input can give infinity.
    pub overflows: bool,
    /// Whether some exponent gives infinity, whatever y is.
    pub overflows_by_exponent: bool,
    /// Whether some exponent gives true values below the least normal number.
    pub underflows: bool,
    /// Whether the results of those exponents are subnormal. Otherwise they are flushed.
    pub has_subnormals: bool,
}

impl Formats {
    /// The least and the greatest [scale](super::Function::result_scale) of the hardware's results.
    pub fn hardware_scales(&self) -> (i32, i32) {
        let [a, b] =
            <[i32; 2]>::from(self.hardware_exponents().into_inner()).map(|it| self.function.result_scale(it));
        (a.min(b), a.max(b))
    }

    pub fn reach(&self) -> ResultReach {
        if !self.output.is_float() {
            return ResultReach::default();
        }
        // y is clamped to [1/2, 1], so an octave's results have the exponents scale - 1 and scale.
        let ((least, most), bias) = (self.hardware_scales(), self.output.bias());
        let underflows = least - 1 < 1 - bias;
        ResultReach {
            overflows: most > bias,
            overflows_by_exponent: most - 1 > bias,
            underflows,
            has_subnormals: underflows && !self.flushes,
        }
    }

    /// The fewest exponent bits with which a float output holds every result as a normal number.
    pub fn least_exponent_bits(&self) -> u32 {
        let (least, most) = self.hardware_scales();
        most.max(2 - least).max(1).ilog2() + 2
    }

    /// The most fraction bits of y that the hardware keeps in a result, and the largest result in ULP.
    pub fn finest_result(&self) -> (i32, u64) {
        let point = self.output.fraction_bits();
        match self.output.is_float() {
            true => (point + 1, 2 << point),
            false => (point + self.hardware_scales().1, self.largest_magnitude(self.output)),
        }
    }

    /// Among a range of finite magnitudes, the octave and the mantissa of the one whose true value is largest.
    pub fn with_largest_value(&self, patterns: RangeInclusive<u64>) -> (Octave, u64) {
        self.locate(if self.function.is_falling() { *patterns.start() } else { *patterns.end() })
    }

    /// The bit length of the largest result among a range of finite magnitudes, or of a float's significand.
    pub fn result_bits(&self, patterns: RangeInclusive<u64>) -> u32 {
        let octave = self.with_largest_value(patterns).0;
        if self.output.is_float() {
            return octave.places.max(0) as u32;
        }
        let reaches_one = self.function.is_falling() && !octave.is_odd();
        (octave.places + i32::from(reaches_one)).clamp(0, self.output.magnitude_bits() as i32) as u32
    }

    /// If some true values are above the largest result of a fixed-point output: about the x at which they reach it.
    pub fn saturation_limit(&self) -> Option<f64> {
        let (octave, m) = self.with_largest_value(self.patterns());
        let saturates = !self.output.is_float() && self.saturated_mantissas(&octave).contains(&m.into());
        saturates.then(|| self.function.inverse(self.output.to_f64(self.output.largest())))
    }

    /// The magnitudes of the positive inputs that saturate, or of the negative ones.
    pub fn saturating(&self, are_negative: bool) -> RangeInclusive<u64> {
        let intervals = self.intervals(self.patterns());
        let mut parts = intervals.iter().filter(|_| self.passes_sign() || !are_negative).filter_map(|it| {
            it.within(if are_negative {
                it.octave.saturated_mantissas()
            } else {
                self.saturated_mantissas(&it.octave)
            })
        });
        let Some(first) = parts.next() else { return RangeInclusive::new(1, 0) };
        let last = parts.next_back().unwrap_or(first);
        first.first + first.octave.offset..=last.last + last.octave.offset
    }

    /// The mantissas of an `octave` that saturate with either sign. A positive input does that first, if there is one.
    pub fn saturated_mantissas(&self, octave: &Octave) -> Mantissas {
        let has_positive = octave.whole().first + octave.offset <= self.input.largest();
        let most = if has_positive { octave.most.min(self.output.largest()) } else { octave.most };
        Octave { most, ..*octave }.saturated_mantissas()
    }
}
