//! What 1/sqrt(x) makes of an exponent, a sign and the special values.

use std::ops::RangeInclusive;

use super::octave::{Octave, Stretch};
use super::reduced::Reduced;
use crate::format::{Magnitude, NumberFormat};

/// All that stands between bit patterns and the datapath.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formats {
    pub input: NumberFormat,
    pub output: NumberFormat,
    /// Whether a subnormal input counts as zero.
    pub flushes: bool,
    /// What a fixed-point output is for an input that has no result.
    pub for_zero: u64,
}

/// What there is to do for an input.
pub(crate) enum Reduction {
    /// Zero, infinite, negative or NaN: the result is this bit pattern.
    Special(u64),
    /// It has this mantissa in this octave.
    Finite(Octave, u64),
}

impl Formats {
    #[inline]
    pub fn reduce(&self, bits: u64) -> Reduction {
        let Self { input, output, flushes, for_zero } = *self;
        let magnitude = match input.unpack(bits) {
            Magnitude::Finite { mantissa, .. } if flushes && mantissa < input.least_normal() => {
                Magnitude::Zero
            }
            magnitude => magnitude,
        };
        Reduction::Special(match (magnitude, bits & input.sign() != 0) {
            (Magnitude::Finite { mantissa, last_place }, false) => {
                let octave =
                    Octave::new(output, mantissa.ilog2(), last_place, (bits & input.mask()) - mantissa);
                return Reduction::Finite(octave, mantissa);
            }
            (Magnitude::Infinite, false) => 0,
            _ if !output.is_float() => for_zero,
            (Magnitude::Zero, is_negative) => u64::from(is_negative) * output.sign() + output.infinity(),
            _ => output.quiet_nan(),
        })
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

    /// The bit pattern of a float in [1,4), whose fraction the core sees whole.
    pub fn pattern_of(&self, input: Reduced) -> u64 {
        self.input.pack(self.input.least_normal() + input.fraction, input.odd.into())
    }

    /// Some of the [`patterns`](Self::patterns), an octave at a time, in ascending order.
    pub fn stretches(&self, patterns: RangeInclusive<u64>) -> Vec<Stretch> {
        let end = *patterns.end();
        let starting_at = |pattern: u64| {
            let (octave, first) = self.locate(pattern);
            Stretch { octave, first, last: octave.whole().last.min(end - octave.offset) }
        };
        let after = |stretch: &Stretch| {
            let last = stretch.last + stretch.octave.offset;
            (last < end).then(|| starting_at(last + 1))
        };
        std::iter::successors((!patterns.is_empty()).then(|| starting_at(*patterns.start())), after).collect()
    }

    /// The same without those that have no error of their own. With a float output, an input has the
    /// error of one in any wider octave of its parity.
    pub fn telling_stretches(&self, patterns: RangeInclusive<u64>) -> Vec<Stretch> {
        let mut stretches = self.stretches(patterns);
        for odd in [false, true].into_iter().filter(|_| self.output.is_float()) {
            let whole = stretches.iter().rev().filter(|it| it.octave.is_odd() == odd && it.is_whole());
            if let Some(widest) = whole.map(|it| it.octave).max_by_key(|octave| octave.bits) {
                stretches.retain(|Stretch { octave, .. }| {
                    octave.is_odd() != odd || octave.bits > widest.bits || octave.exponent == widest.exponent
                });
            }
        }
        stretches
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

    /// The bit length of the largest result's significand.
    pub fn result_bits(&self) -> u32 {
        self.result_bits_from(*self.patterns().start())
    }

    /// The same among the inputs from this one of the [`patterns`](Self::patterns) up.
    pub fn result_bits_from(&self, pattern: u64) -> u32 {
        let octave = self.locate(pattern).0;
        match self.output.is_float() {
            true => octave.places as u32,
            false => (octave.places + i32::from(!octave.is_odd()))
                .clamp(0, self.output.magnitude_bits() as i32) as u32,
        }
    }

    /// The fewest exponent bits with which a float output has only normal results.
    pub fn least_exponent_bits(&self) -> u32 {
        let (least, most) = self.exponents().into_inner();
        // The clamp allows results from 2^(−h−1) to 2^−h.
        let bias = (-(least >> 1)).max((most >> 1) + 2).max(1);
        bias.ilog2() + 2
    }
}
