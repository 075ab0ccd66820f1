//! An octave: the inputs that share an exponent. It knows how the core's y becomes their results.

use super::definition::Function;
use super::reduced::Reduced;
use super::true_value::{FLOAT_MARGIN, Mantissas, TrueValue, Verdict};
use crate::format::NumberFormat;

/// A result keeps at most this many fraction bits of y, or drops at most this many more. Long before that, every result
/// is saturated or zero. The limit keeps each true value within the range of an `f64`.
const MOST_PLACES: i32 = 700;

/// The inputs m * 2^(`exponent` - `bits`), for each integer mantissa m from 2^`bits` to below twice that.
///
/// A result is handled as an integer r, which counts ULP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Octave {
    pub exponent: i32,
    pub bits: u32,
    /// An input's magnitude is its mantissa plus this.
    pub offset: u64,
    /// The fraction bits of y that a result keeps: r is y * 2^`places`, rounded.
    pub places: i32,
    pub truth: TrueValue,
    /// r is clamped to these limits.
    pub least: u64,
    pub most: u64,
    /// A result's magnitude is r plus this.
    pub base: u64,
    /// Whether the results are floats with no leading one. They go up to the least normal number.
    pub(super) has_subnormal_results: bool,
}

/// Consecutive inputs of one octave, from the mantissa `first` to the mantissa `last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InputInterval {
    pub octave: Octave,
    pub first: u64,
    pub last: u64,
}

impl Octave {
    /// The octave whose mantissas have `bits` fraction bits, the last of which has the weight 2^`last_place`. A fixed-point
    /// result saturates at `largest`.
    #[inline]
    pub(super) fn new(
        function: Function,
        output: NumberFormat,
        bits: u32,
        last_place: i32,
        largest: u64,
    ) -> Self {
        let (exponent, point) = (last_place + bits as i32, output.fraction_bits());
        let scale = function.result_scale(exponent);
        let has_subnormal_results = output.is_float() && scale - 1 < 1 - output.bias();
        let (places, least, most, base) = match output.is_float() {
            true if has_subnormal_results => (point + scale - (1 - output.bias()), 0, 1 << point, 0),
            true => (point + 1, 1 << point, 2 << point, output.pack(0, scale - 1)),
            false => (point + scale, 0, largest, 0),
        };
        let (places, odd) = (places.clamp(-MOST_PLACES, MOST_PLACES), function.is_upper_octave(exponent));
        let truth = TrueValue::of_core(function, places, bits as i32 - i32::from(odd));
        Self { exponent, bits, offset: 0, places, truth, least, most, base, has_subnormal_results }
    }

    /// Whether its inputs are reduced to [2,4).
    #[inline]
    pub fn is_odd(&self) -> bool {
        self.truth.function.is_upper_octave(self.exponent)
    }

    #[inline]
    pub fn is_subnormal(&self) -> bool {
        self.has_subnormal_results
    }

    /// Whether the core's true value for the mantissa `m` is exactly 1.
    pub(super) fn is_at_one(&self, m: u64) -> bool {
        self.truth.function.is_falling() && m.is_power_of_two() && !self.is_odd()
    }

    /// In an octave with subnormal results: whether the true value of `m` is below the least normal number.
    pub(super) fn is_tiny(&self, m: u64) -> bool {
        !(self.is_at_one(m) && self.places == self.most.ilog2() as i32)
    }

    /// For a bound that covers `other` too: this octave, with mantissas that are as long as those of either.
    pub fn with_bits_of(self, other: &Self) -> Self {
        Self { bits: self.bits.max(other.bits), ..self }
    }

    pub fn whole(self) -> InputInterval {
        InputInterval { octave: self, first: 1 << self.bits, last: u64::MAX >> (63 - self.bits) }
    }

    /// The input `m` as a core with `p` fraction bits sees it: truncated, or padded with zeros.
    #[inline]
    pub fn reduced(&self, m: u64, p: u32) -> Reduced {
        Reduced { odd: self.is_odd(), fraction: ((m << (63 - self.bits) << 1) >> 1) >> (63 - p) }
    }

    /// Rounds `y`, which has `w` fraction bits, to r: to `nearest` with ties up, or else down.
    ///
    /// r stops at one above the largest result. From there, even the exact step leaves the result saturated.
    #[inline]
    pub fn round(&self, y: u64, w: u32, nearest: bool) -> u128 {
        let halves = match self.places + 1 - w as i32 {
            left @ ..0 => y.checked_shr(left.unsigned_abs()).unwrap_or(0).into(),
            left @ ..=64 => u128::from(y) << left,
            _ => u128::from(y.min(1)) << 65,
        };
        ((halves + u128::from(nearest)) >> 1).min(u128::from(self.most) + 1)
    }

    /// `r` after the exact rounding step.
    pub fn correct(&self, r: u128, m: u64) -> u128 {
        let [up, down] = self.truth.exact_step(r).map(|range| u128::from(range.contains(&m.into())));
        r + up - down
    }

    #[inline]
    pub fn clamp(&self, r: u128) -> u64 {
        r.clamp(self.least.into(), self.most.into()) as u64
    }

    /// Whether even y = 1/2 is above the largest result, so that every input saturates.
    pub fn is_saturated(&self) -> bool {
        self.places > (u64::BITS - self.most.leading_zeros()) as i32
    }

    /// The mantissas whose true value is above the largest result.
    pub fn saturated_mantissas(&self) -> Mantissas {
        self.truth.above(2 * i128::from(self.most))
    }

    fn saturates_at(&self, m: u64) -> bool {
        self.truth.value(m) > self.most as f64 * (1.0 - FLOAT_MARGIN)
            && self.saturated_mantissas().contains(&m.into())
    }

    /// `result` less the true value, in ULP. Where the true value exceeds the largest result, the error is
    /// measured against the largest result.
    pub fn error(&self, result: u64, m: u64) -> f64 {
        match self.saturates_at(m) {
            true => (i128::from(result) - i128::from(self.most)) as f64,
            false => self.truth.error(result, m).0,
        }
    }

    /// The true value in ULP, or the largest result if that is less.
    pub fn value(&self, m: u64) -> f64 {
        self.truth.value(m).min(self.most as f64)
    }

    pub fn verdict(&self, result: u64, m: u64) -> Verdict {
        let ulp = self.error(result, m).abs();
        match Verdict::is_close_call(ulp) && !self.saturates_at(m) {
            true => self.truth.verdict(result, m, ulp),
            false => Verdict::of_ulp(ulp),
        }
    }
}

impl InputInterval {
    pub fn is_whole(&self) -> bool {
        self.count() == 1 << self.octave.bits
    }

    pub fn count(&self) -> u64 {
        self.last - self.first + 1
    }

    /// The least true value of these inputs in ULP, or the largest result if that is less.
    pub fn least_value(&self) -> f64 {
        self.octave.value(if self.octave.truth.function.is_falling() { self.last } else { self.first })
    }

    /// The inputs among these `mantissas`, if there are any.
    #[inline]
    pub fn within(&self, mantissas: Mantissas) -> Option<Self> {
        let (first, end) =
            (mantissas.start.max(self.first.into()), mantissas.end.min(u128::from(self.last) + 1));
        (first < end).then(|| Self { first: first as u64, last: (end - 1) as u64, ..*self })
    }

    /// The inputs in cell `index`, where the octave is split into 2^`index_bits` equal cells.
    pub fn cell(&self, index: u64, index_bits: u32) -> Option<Self> {
        let start = |index: u64| {
            (u128::from((1 << index_bits) + index) << self.octave.bits).div_ceil(1 << index_bits)
        };
        self.within(start(index)..start(index + 1))
    }

    /// The interval cut at the edges of those cells.
    pub fn cells(&self, index_bits: u32) -> impl Iterator<Item = Self> + use<> {
        let (inputs, bits) = (*self, index_bits.min(self.octave.bits));
        let index = |m: u64| (m >> (self.octave.bits - bits)) - (1 << bits);
        (index(self.first)..=index(self.last)).filter_map(move |index| inputs.cell(index, bits))
    }
}
