//! Range reduction between two number formats: from a bit pattern to an octave and a mantissa, or to a result that
//! takes no arithmetic.

use super::definition::Function;
use super::octave::Octave;
use super::special::{SpecialInput, SpecialResult};
use super::window::InputWindow;
use crate::format::{Magnitude, NumberFormat};

/// A function with the formats of its inputs and results.
///
/// Proofs and searches go through *magnitudes*: the bit patterns of positive inputs. Where the
/// [sign passes](Self::passes_sign), a magnitude stands for its negative input too. Two's complement has one more negative
/// value than positive ones. So a magnitude of an input or a result may then be one above the largest positive value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formats {
    pub function: Function,
    pub input: NumberFormat,
    pub output: NumberFormat,
    /// Whether a subnormal input counts as zero, and a true value below the least normal result gives zero.
    pub flushes: bool,
    /// The fixed-point result that stands in for NaN, and for the infinity that zero gives.
    pub for_zero: u64,
    /// Whether the errors of an octave with normal results recur in the other such octaves. They do if the input is
    /// normalised and the result is a float.
    pub repeats: bool,
    /// Whether the arithmetic takes the integer of a fixed-point input, with no normaliser.
    pub takes_integers: bool,
    /// With an `input_range`: its first and its last magnitude.
    pub served: Option<(u64, u64)>,
}

/// What range reduction makes of an input.
pub(crate) enum Reduction {
    /// The input is zero, infinite or NaN, or is negative and has no value. This is the bit pattern of its result.
    Special(u64),
    /// The true value is beyond a float's range, so the result overflows or is flushed. This is the result's magnitude.
    Limited(u64),
    /// The input's magnitude has this mantissa in this octave.
    Finite(Octave, u64),
}

impl Formats {
    /// Whether a negative input gives the negative of what its magnitude gives.
    #[inline]
    pub fn passes_sign(&self) -> bool {
        self.function.is_odd() && self.input.is_signed() && self.output.is_signed()
    }

    /// Whether a true value that is halfway between two results rounds to the even one. Released 1/sqrt units with
    /// fixed-point results may give either. Their only tie is at half an ULP.
    #[inline]
    pub fn ties_to_even(&self) -> bool {
        self.function != Function::Rsqrt || self.output.is_float()
    }

    /// The largest magnitude of a finite value of `format`, which is the input's or the output's.
    #[inline]
    pub fn largest_magnitude(&self, format: NumberFormat) -> u64 {
        format.largest() + u64::from(self.passes_sign() && !format.is_float())
    }

    /// Whether the result of this input gets a minus sign.
    #[inline]
    pub fn negates(&self, bits: u64) -> bool {
        self.passes_sign() && bits & self.input.sign() != 0
    }

    /// The magnitude of an input if the sign passes, and otherwise its whole bit pattern.
    #[inline]
    pub fn without_sign(&self, bits: u64) -> u64 {
        (if self.negates(bits) { self.input.negated(bits) } else { bits }) & self.input.mask()
    }

    /// The bit pattern of the result of an input, given the result's `magnitude`.
    #[inline]
    pub fn with_sign(&self, bits: u64, magnitude: u64) -> u64 {
        match self.negates(bits) {
            true => self.output.negated(magnitude),
            false if self.passes_sign() && !self.output.is_float() => magnitude.min(self.output.largest()),
            false => magnitude,
        }
    }

    /// The magnitude of the `result` of an input.
    #[inline]
    pub fn result_magnitude(&self, bits: u64, result: u64) -> u64 {
        if self.negates(bits) { self.output.negated(result) } else { result }
    }

    pub fn window(&self) -> Option<InputWindow> {
        self.served.map(|(first, last)| InputWindow::new(self.input, first..=last, self.takes_integers))
    }

    /// Whether a bit pattern is outside an `input_range`.
    #[inline]
    pub fn is_outside(&self, bits: u64) -> bool {
        self.served.is_some_and(|(first, last)| !(first..=last).contains(&self.without_sign(bits)))
    }

    /// The mantissa of an input and the exponent of its last place, or else what makes the input special.
    #[inline]
    pub fn classify(&self, bits: u64) -> Result<(u64, i32), SpecialInput> {
        let input = self.input;
        match input.unpack(bits) {
            Magnitude::Zero => Err(SpecialInput::Zero),
            Magnitude::Finite { mantissa, .. }
                if self.flushes_inputs() && mantissa < input.least_normal() =>
            {
                Err(SpecialInput::Zero)
            }
            Magnitude::Nan => Err(SpecialInput::Nan),
            _ if bits & input.sign() != 0 && !self.passes_sign() => Err(SpecialInput::Negative),
            Magnitude::Infinite => Err(SpecialInput::Infinity),
            Magnitude::Finite { mantissa, last_place } => Ok((mantissa, last_place)),
        }
    }

    #[inline]
    pub fn flushes_inputs(&self) -> bool {
        self.flushes && self.input.is_float()
    }

    /// Whether the result of a special input has that input's sign.
    #[inline]
    pub fn keeps_sign(&self, special: SpecialInput) -> bool {
        self.output.is_float() && matches!(special, SpecialInput::Zero | SpecialInput::Infinity)
    }

    /// The bit pattern of the result of an input. `compute` gives the result in ULP for an octave and a mantissa.
    #[inline]
    pub fn result(&self, bits: u64, compute: impl FnOnce(&Octave, u64) -> u64) -> u64 {
        match self.reduce(bits) {
            Reduction::Special(result) => result,
            Reduction::Limited(magnitude) => self.with_sign(bits, magnitude),
            Reduction::Finite(octave, m) => self.with_sign(bits, octave.base + compute(&octave, m)),
        }
    }

    #[inline]
    pub fn reduce(&self, bits: u64) -> Reduction {
        match self.read(bits) {
            Ok((octave, m)) => {
                self.limited(&octave, m).map_or(Reduction::Finite(octave, m), Reduction::Limited)
            }
            Err(special) => {
                let is_negative = self.keeps_sign(special) && bits & self.input.sign() != 0;
                Reduction::Special(u64::from(is_negative) * self.output.sign() + self.special_result(special))
            }
        }
    }

    /// The octave and the mantissa of the number that the hardware takes an input for. The octave has the limits of that
    /// input's own sign.
    #[inline]
    pub fn read(&self, bits: u64) -> Result<(Octave, u64), SpecialInput> {
        let most =
            if self.negates(bits) { self.largest_magnitude(self.output) } else { self.output.largest() };
        let (mantissa, last_place, offset) = if self.is_outside(bits) {
            self.read_outside(bits)
        } else {
            let (mantissa, last_place) = self.classify(bits)?;
            (mantissa, last_place, self.without_sign(bits) - mantissa)
        };
        Ok((self.octave(mantissa.ilog2(), last_place, offset, most), mantissa))
    }

    #[cold]
    fn read_outside(&self, bits: u64) -> (u64, i32, u64) {
        let window = self.window().expect("there is an input_range");
        let (mantissa, exponent) = window.read(self.input, self.without_sign(bits));
        (mantissa, exponent - window.top as i32, 0)
    }

    /// The octave and the mantissa of a finite `magnitude`.
    #[inline]
    pub fn locate(&self, magnitude: u64) -> (Octave, u64) {
        let Magnitude::Finite { mantissa, last_place } = self.input.unpack(magnitude) else {
            unreachable!("the input is finite, and not zero")
        };
        let most = self.largest_magnitude(self.output);
        (self.octave(mantissa.ilog2(), last_place, magnitude - mantissa, most), mantissa)
    }

    /// The octave whose mantissas have `bits` fraction bits, the last of which has the weight 2^`last_place`. A
    /// fixed-point result saturates at `most`.
    #[inline]
    pub(super) fn octave(&self, bits: u32, last_place: i32, offset: u64, most: u64) -> Octave {
        let octave = Octave::new(self.function, self.output, bits, last_place, most);
        Octave { offset, truth: octave.truth.with_ties_to_even(self.ties_to_even()), ..octave }
    }

    /// The magnitude of the result, if it overflows or is flushed whatever y is.
    #[inline]
    fn limited(&self, octave: &Octave, m: u64) -> Option<u64> {
        let scale = self.function.result_scale(octave.exponent);
        match self.output.is_float() {
            true if scale > self.output.bias() + 1 => Some(self.output.infinity()),
            true if self.flushes && octave.is_subnormal() => {
                Some(if octave.is_tiny(m) { 0 } else { self.output.least_normal() })
            }
            _ => None,
        }
    }

    /// The bit pattern of the result for a special input, without any sign that it takes from that input.
    #[inline]
    pub fn special_result(&self, input: SpecialInput) -> u64 {
        match (self.function.special_result(input), self.output.is_float()) {
            (SpecialResult::Zero, _) => 0,
            (SpecialResult::Infinity, true) => self.output.infinity(),
            (SpecialResult::Nan, true) => self.output.quiet_nan(),
            (SpecialResult::Infinity, false) if input == SpecialInput::Infinity => self.output.largest(),
            (_, false) => self.for_zero,
        }
    }
}
