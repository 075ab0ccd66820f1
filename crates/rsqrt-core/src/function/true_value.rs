//! The true value in ULP, and exact verdicts on a result, for inputs of any width and results of any size.

use std::ops::Range;

use super::definition::Function;

/// An error in floating point is far more exact than this many ULP. An error that is closer than this to a limit
/// is compared with the limit in integers.
pub(crate) const FLOAT_MARGIN: f64 = 1e-9;

/// Consecutive integer mantissas.
pub(crate) type Mantissas = Range<u128>;

/// The other mantissas, for a range that starts at 0 or has no end.
#[inline]
pub(crate) fn complement(range: Mantissas) -> Mantissas {
    if range.start == 0 { range.end..u128::MAX } else { 0..range.start }
}

/// The size of one result's error, with exact verdicts on it.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub ulp: f64,
    pub faithful: bool,
    pub correctly_rounded: bool,
}

impl Verdict {
    /// Floating point can put `ulp` on the wrong side of 1/2 or 1. This moves it to the side that the verdicts say.
    pub fn new(ulp: f64, faithful: bool, correctly_rounded: bool) -> Self {
        let ulp = match (faithful, correctly_rounded) {
            (_, true) => ulp.clamp(0.0, 0.5),
            (true, false) => ulp.clamp(0.5f64.next_up(), 1f64.next_down()),
            (false, false) => ulp.max(1.0),
        };
        Self { ulp, faithful, correctly_rounded }
    }

    /// The verdict that floating point gives.
    #[inline]
    pub fn of_ulp(ulp: f64) -> Self {
        Self { ulp, faithful: ulp < 1.0, correctly_rounded: ulp < 0.5 }
    }

    /// Whether an error of `ulp` is so close to 1/2 or 1 that only integers can give the verdict.
    #[inline]
    pub fn is_close_call(ulp: f64) -> bool {
        [0.5, 1.0].iter().any(|limit| (ulp - limit).abs() <= FLOAT_MARGIN)
    }
}

/// The true value T, in ULP, of each input that is an integer mantissa m times one power of two.
///
/// A level to compare T with is given in halves of an ULP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrueValue {
    pub function: Function,
    /// The [scale](Function::scale).
    pub k: i32,
    /// Whether only the even result is correct at a tie. Otherwise both are.
    ties_to_even: bool,
}

impl TrueValue {
    /// For results with `result_places` fraction bits, and mantissas with `input_places`.
    #[inline]
    pub fn new(function: Function, result_places: i32, input_places: i32) -> Self {
        Self { function, k: function.scale(result_places, input_places), ties_to_even: false }
    }

    /// The same for the core's y, where the mantissas are reduced inputs.
    #[inline]
    pub fn of_core(function: Function, y_places: i32, input_places: i32) -> Self {
        Self::new(function, y_places - function.result_scale(0), input_places)
    }

    #[inline]
    pub fn with_ties_to_even(self, ties_to_even: bool) -> Self {
        Self { ties_to_even, ..self }
    }

    /// T times 2^`bits`, rounded down; or `most` times 2^`bits`, if that is less.
    pub fn floor(self, m: u128, bits: u32, most: u64) -> u128 {
        self.function
            .floor_of_value(self.k + self.function.scale(bits as i32, 0), m)
            .min(u128::from(most) << bits)
    }

    /// T rounded to nearest, or `most` if that is less. A tie goes up, unless ties go to even.
    pub fn nearest(self, m: u128, most: u64) -> u64 {
        let halves = self.floor(m, 1, most);
        let goes_down = self.ties_to_even && halves % 4 == 1 && self.is_at(halves as i128, m);
        ((halves + u128::from(!goes_down)) >> 1) as u64
    }

    /// T in floating point.
    #[inline]
    pub fn value(self, m: u64) -> f64 {
        self.function.scaled_value(self.k, m)
    }

    /// `result` - T, good to about 15 digits however small it is; and T.
    #[inline(always)]
    pub fn error(self, result: u64, m: u64) -> (f64, f64) {
        self.function.scaled_error(self.k, result, m)
    }

    /// The mantissas whose T is above the level.
    #[inline]
    pub fn above(self, halves: i128) -> Mantissas {
        self.function.mantissas_above(self.k, halves, false)
    }

    #[inline]
    pub fn at_least(self, halves: i128) -> Mantissas {
        self.function.mantissas_above(self.k, halves, true)
    }

    #[inline]
    pub fn at_most(self, halves: i128) -> Mantissas {
        complement(self.above(halves))
    }

    /// Whether T is exactly the level.
    pub fn is_at(self, halves: i128, m: u128) -> bool {
        self.at_least(halves).contains(&m) && self.at_most(halves).contains(&m)
    }

    /// The mantissas for which `r` is below the correctly rounded result.
    #[inline]
    pub fn rounding_above(self, r: u128) -> Mantissas {
        self.function.mantissas_above(self.k, 2 * r as i128 + 1, self.leaves_at_tie(r))
    }

    /// The mantissas for which `r` is above the correctly rounded result.
    #[inline]
    pub fn rounding_below(self, r: u128) -> Mantissas {
        complement(self.function.mantissas_above(self.k, 2 * r as i128 - 1, !self.leaves_at_tie(r)))
    }

    #[inline]
    fn leaves_at_tie(self, r: u128) -> bool {
        self.ties_to_even && r % 2 == 1
    }

    /// The exact rounding step from `r`: the mantissas for which it adds 1, and those for which it takes 1.
    #[inline]
    pub fn exact_step(self, r: u128) -> [Mantissas; 2] {
        [self.rounding_above(r), self.rounding_below(r)]
    }

    /// The mantissas for which `result` is not faithful: those where it is too small, and those where it is too large.
    pub fn unfaithful(self, result: u64) -> [Mantissas; 2] {
        [self.at_least(2 * i128::from(result) + 2), self.at_most(2 * i128::from(result) - 2)]
    }

    /// The exact verdict on a `result` whose error is about `ulp`.
    pub fn verdict(self, result: u64, m: u64, ulp: f64) -> Verdict {
        let passes = |misses: [Mantissas; 2]| !misses.iter().any(|range| range.contains(&m.into()));
        Verdict::new(ulp, passes(self.unfaithful(result)), passes(self.exact_step(result.into())))
    }
}
