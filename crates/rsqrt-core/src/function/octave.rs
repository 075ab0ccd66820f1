//! The inputs that share an exponent, and the way from the datapath's y to their results.

use super::reduced::{Reduced, result_exponent};
use super::truth::Truth;
use crate::format::NumberFormat;

/// An error this close to ½ or 1 ULP is settled in integers.
pub(crate) const DOUBT: f64 = 1e-9;

/// The inputs m × 2^(`exponent` − `bits`), for each integer mantissa m from 2^`bits` to below twice that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Octave {
    pub exponent: i32,
    pub bits: u32,
    /// An input's bit pattern less its mantissa.
    pub offset: u64,
    /// q: the result r counts units of 2^−q in the datapath's y, which is in (½,1].
    pub places: i32,
    pub truth: Truth,
    /// The limits of r.
    pub least: u64,
    pub most: u64,
    /// A result's bit pattern less r.
    pub base: u64,
}

/// Some of an octave's inputs, by their mantissas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub octave: Octave,
    pub first: u64,
    pub last: u64,
}

/// The error of one result, with exact verdicts.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub ulp: f64,
    pub faithful: bool,
    pub correctly_rounded: bool,
}

impl Verdict {
    /// Rounding can put `ulp` on the wrong side of a limit that it is next to. The verdicts put it back.
    pub fn new(ulp: f64, faithful: bool, correctly_rounded: bool) -> Self {
        let ulp = match (faithful, correctly_rounded) {
            (_, true) => ulp.clamp(0.0, 0.5),
            (true, false) => ulp.clamp(0.5f64.next_up(), 1f64.next_down()),
            (false, false) => ulp.max(1.0),
        };
        Self { ulp, faithful, correctly_rounded }
    }
}

impl Octave {
    #[inline]
    pub(super) fn new(output: NumberFormat, bits: u32, last_place: i32, offset: u64) -> Self {
        let (exponent, point) = (last_place + bits as i32, output.fraction_bits());
        let (places, least, most, base) = if output.is_float() {
            // The rules keep the field in range, but they look at octaves to do so.
            let base = output.pack(0, result_exponent(exponent).max(1 - output.bias()));
            (point + 1, 1 << point, 2 << point, base)
        } else {
            (point - (exponent >> 1), 0, output.largest(), 0)
        };
        let truth = Truth { k: 2 * places + bits as i32 - (exponent & 1) };
        Self { exponent, bits, offset, places, truth, least, most, base }
    }

    #[inline]
    pub fn is_odd(&self) -> bool {
        self.exponent & 1 == 1
    }

    pub fn whole(self) -> Stretch {
        Stretch { octave: self, first: 1 << self.bits, last: u64::MAX >> (63 - self.bits) }
    }

    /// The top `p` fraction bits of `m`, cut short or padded with zeros.
    #[inline]
    pub fn reduced(&self, m: u64, p: u32) -> Reduced {
        Reduced { odd: self.is_odd(), fraction: (m << (63 - self.bits) << 1) >> (64 - p) }
    }

    /// Rounds `y`, which has `w` fraction bits, once: to `nearest` with ties up, or else down. It stops
    /// at one above the largest result, from where not even the exact step leads below that.
    #[inline]
    pub fn round(&self, y: u64, w: u32, nearest: bool) -> u128 {
        let halves = match self.places + 1 - w as i32 {
            left @ ..0 => y.checked_shr(left.unsigned_abs()).unwrap_or(0).into(),
            left @ ..=64 => u128::from(y) << left,
            _ => u128::from(y.min(1)) << 65,
        };
        ((halves + u128::from(nearest)) >> 1).min(u128::from(self.most) + 1)
    }

    /// The exact step from `r`: it goes up below the first of these mantissas, and down from the second.
    #[inline]
    pub fn corrections(&self, r: u128) -> (u128, u128) {
        (self.truth.first_not_above(2 * r as i128 + 1), self.truth.first_below(2 * r as i128 - 1))
    }

    pub fn correct(&self, r: u128, m: u64) -> u128 {
        let (level_from, down_from) = self.corrections(r);
        r + u128::from(u128::from(m) < level_from) - u128::from(u128::from(m) >= down_from)
    }

    #[inline]
    pub fn clamp(&self, r: u128) -> u64 {
        r.clamp(self.least.into(), self.most.into()) as u64
    }

    /// Whether every true value is above the largest result, whatever the mantissa.
    pub fn is_saturated(&self) -> bool {
        self.places > (u64::BITS - self.most.leading_zeros()) as i32
    }

    /// The least mantissa whose true value is not above the largest result.
    pub fn unsaturated_from(&self) -> u128 {
        self.truth.first_not_above(2 * i128::from(self.most))
    }

    /// `result` less the true value, in ULP. A true value above the largest result counts as that.
    pub fn error(&self, result: u64, m: u64) -> f64 {
        match self.is_above_most(m) {
            true => (i128::from(result) - i128::from(self.most)) as f64,
            false => self.truth.error(result, m).0,
        }
    }

    /// The true value in ULP, or the largest result if that is less.
    pub fn value(&self, m: u64) -> f64 {
        self.truth.value(m).min(self.most as f64)
    }

    fn is_above_most(&self, m: u64) -> bool {
        self.truth.value(m) > self.most as f64 * (1.0 - DOUBT) && u128::from(m) < self.unsaturated_from()
    }

    pub fn verdict(&self, result: u64, m: u64) -> Verdict {
        let ulp = self.error(result, m).abs();
        if [0.5, 1.0].iter().all(|limit| (ulp - limit).abs() > DOUBT) || self.is_above_most(m) {
            return Verdict { ulp, faithful: ulp < 1.0, correctly_rounded: ulp < 0.5 };
        }
        let [faithful, correctly_rounded] =
            self.within_limits(result).map(|(from, to)| (from..to).contains(&m.into()));
        Verdict::new(ulp, faithful, correctly_rounded)
    }

    /// From which mantissa, and to below which, `result` is faithful; then the same for correctly rounded.
    fn within_limits(&self, result: u64) -> [(u128, u128); 2] {
        let halves = 2 * i128::from(result);
        [
            (self.truth.first_below(halves + 2), self.truth.first_not_above(halves - 2)),
            self.corrections(result.into()),
        ]
    }
}

impl Stretch {
    pub fn is_whole(&self) -> bool {
        self.count() == 1 << self.octave.bits
    }

    pub fn count(&self) -> u64 {
        self.last - self.first + 1
    }

    /// What it has of cell `index`, among 2^`index_bits` equal cells of its octave.
    pub fn cell(&self, index: u64, index_bits: u32) -> Option<Self> {
        let start = |index: u64| {
            (u128::from((1 << index_bits) + index) << self.octave.bits).div_ceil(1 << index_bits)
        };
        self.within(start(index), start(index + 1))
    }

    /// What it has of the mantissas `from` one to below another.
    #[inline]
    pub fn within(&self, from: u128, to: u128) -> Option<Self> {
        let (first, end) = (from.max(self.first.into()), to.min(u128::from(self.last) + 1));
        (first < end).then(|| Self { first: first as u64, last: (end - 1) as u64, ..*self })
    }

    /// The cells that it touches, among 2^`index_bits`.
    pub fn cells(&self, index_bits: u32) -> impl Iterator<Item = Self> + use<> {
        let (stretch, bits) = (*self, index_bits.min(self.octave.bits));
        let index = |m: u64| (m >> (self.octave.bits - bits)) - (1 << bits);
        (index(self.first)..=index(self.last)).filter_map(move |index| stretch.cell(index, bits))
    }
}
