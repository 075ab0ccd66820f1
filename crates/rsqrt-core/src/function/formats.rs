//! Range reduction between two number formats: from a bit pattern to an octave and a mantissa, or to the
//! result of a special input.

use std::ops::RangeInclusive;

use super::definition::Function;
use super::octave::{InputInterval, Octave};
use super::reduced::Reduced;
use super::special::{SpecialInput, SpecialResult};
use crate::format::{Magnitude, NumberFormat};

/// A function with the formats of its inputs and results.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formats {
    pub function: Function,
    pub input: NumberFormat,
    pub output: NumberFormat,
    /// Whether a subnormal input counts as zero.
    pub flushes: bool,
    /// The fixed-point result that stands in for infinity and NaN.
    pub for_zero: u64,
}

/// What range reduction makes of an input.
pub(crate) enum Reduction {
    /// The input is zero, infinite, negative or NaN. This is the bit pattern of its result.
    Special(u64),
    /// The input has this mantissa in this octave.
    Finite(Octave, u64),
}

impl Formats {
    #[inline]
    pub fn reduce(&self, bits: u64) -> Reduction {
        let Self { function, input, output, flushes, .. } = *self;
        let magnitude = match input.unpack(bits) {
            Magnitude::Finite { mantissa, .. } if flushes && mantissa < input.least_normal() => {
                Magnitude::Zero
            }
            magnitude => magnitude,
        };
        let is_negative = bits & input.sign() != 0;
        let special = match magnitude {
            Magnitude::Zero => SpecialInput::Zero,
            Magnitude::Nan => SpecialInput::Nan,
            _ if is_negative => SpecialInput::Negative,
            Magnitude::Infinite => SpecialInput::Infinity,
            Magnitude::Finite { mantissa, last_place } => {
                let offset = (bits & input.mask()) - mantissa;
                return Reduction::Finite(
                    Octave::new(function, output, mantissa.ilog2(), last_place, offset),
                    mantissa,
                );
            }
        };
        let keeps_sign = is_negative && special == SpecialInput::Zero && output.is_float();
        Reduction::Special(u64::from(keeps_sign) * output.sign() + self.special_result(special))
    }

    /// The bit pattern of the result for a special input, without the sign of a negative zero.
    #[inline]
    pub fn special_result(&self, input: SpecialInput) -> u64 {
        match self.function.special_result(input) {
            SpecialResult::Zero => 0,
            _ if !self.output.is_float() => self.for_zero,
            SpecialResult::Infinity => self.output.infinity(),
            SpecialResult::Nan => self.output.quiet_nan(),
        }
    }

    /// The bit patterns of the positive finite inputs.
    pub fn patterns(&self) -> RangeInclusive<u64> {
        (if self.flushes { self.input.least_normal() } else { 1 })..=self.input.largest()
    }

    /// The octave and the mantissa of one of the [`patterns`](Self::patterns).
    pub fn locate(&self, pattern: u64) -> (Octave, u64) {
        let Reduction::Finite(octave, mantissa) = self.reduce(pattern) else {
            unreachable!("the input is positive and finite")
        };
        (octave, mantissa)
    }

    /// The bit pattern of a reduced input, for a float input whose whole fraction the core sees.
    #[inline]
    pub fn pattern_of(&self, input: Reduced) -> u64 {
        self.input.pack(self.input.least_normal() + input.fraction, input.odd.into())
    }

    /// Cuts a range of positive finite `patterns` into one interval for each octave, in ascending order.
    pub fn intervals(&self, patterns: RangeInclusive<u64>) -> Vec<InputInterval> {
        let end = *patterns.end();
        let starting_at = |pattern: u64| {
            let (octave, first) = self.locate(pattern);
            InputInterval { octave, first, last: octave.whole().last.min(end - octave.offset) }
        };
        let after = |inputs: &InputInterval| {
            let last = inputs.last + inputs.octave.offset;
            (last < end).then(|| starting_at(last + 1))
        };
        std::iter::successors((!patterns.is_empty()).then(|| starting_at(*patterns.start())), after).collect()
    }

    /// The [`intervals`](Self::intervals), without those whose errors all occur in another one.
    ///
    /// With a float output, the error depends only on the reduced input. So the whole octave with the longest
    /// mantissas stands for every octave of its parity whose mantissas are no longer.
    pub fn distinct_intervals(&self, patterns: RangeInclusive<u64>) -> Vec<InputInterval> {
        let mut intervals = self.intervals(patterns);
        for odd in [false, true].into_iter().filter(|_| self.output.is_float()) {
            let whole = intervals.iter().rev().filter(|it| it.octave.is_odd() == odd && it.is_whole());
            if let Some(widest) = whole.map(|it| it.octave).max_by_key(|octave| octave.bits) {
                intervals.retain(|InputInterval { octave, .. }| {
                    octave.is_odd() != odd || octave.bits > widest.bits || octave.exponent == widest.exponent
                });
            }
        }
        intervals
    }

    /// The exponents of the least and the greatest positive finite input.
    pub fn exponents(&self) -> RangeInclusive<i32> {
        let exponent = |&pattern: &u64| self.locate(pattern).0.exponent;
        exponent(self.patterns().start())..=exponent(self.patterns().end())
    }

    /// The most fraction bits that a normalised input has.
    pub fn input_bits(&self) -> u32 {
        self.locate(self.input.largest()).0.bits
    }

    /// Among a range of positive finite `patterns`, the one whose true value is largest.
    pub fn pattern_of_largest(&self, patterns: RangeInclusive<u64>) -> u64 {
        if self.function.is_falling() { *patterns.start() } else { *patterns.end() }
    }

    /// The bit length of the largest result among a range of positive finite `patterns`, or of a float's significand.
    pub fn result_bits(&self, patterns: RangeInclusive<u64>) -> u32 {
        let octave = self.locate(self.pattern_of_largest(patterns)).0;
        match self.output.is_float() {
            true => octave.places as u32,
            false => (octave.places + i32::from(!octave.is_odd()))
                .clamp(0, self.output.magnitude_bits() as i32) as u32,
        }
    }

    /// If some true values are above the largest result of a fixed-point output: about the x at which they reach it.
    pub fn saturation_limit(&self) -> Option<f64> {
        let (octave, m) = self.locate(self.pattern_of_largest(self.patterns()));
        let saturates = !self.output.is_float() && octave.saturated_mantissas().contains(&m.into());
        saturates.then(|| self.function.inverse(self.output.to_f64(self.output.largest())))
    }

    /// The fewest exponent bits with which a float output has only normal results.
    pub fn least_exponent_bits(&self) -> u32 {
        // y is clamped to [1/2, 1], so an octave's results have the exponents scale - 1 and scale.
        let scales = <[i32; 2]>::from(self.exponents().into_inner()).map(|it| self.function.result_scale(it));
        let bias = scales.into_iter().map(|scale| scale.max(2 - scale)).fold(1, i32::max);
        bias.ilog2() + 2
    }
}
