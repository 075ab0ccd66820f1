//! What `fit` asks of y at each input.
//!
//! The words of a design depend on this arithmetic, so it must keep giving the same answers.

use super::horner::Horner;
use crate::bound::deciding;
use crate::design::Rounding;
use crate::fixed::pow2;
use crate::function::{FLOAT_MARGIN, Formats, InputInterval, Octave};
use crate::model::Layout;
use crate::requirement::Requirement;

/// A true value in floating point is off by far less than this share of itself.
const VALUE_MARGIN: f64 = pow2(-44);
/// y is below 2. So where a result keeps fewer fraction bits of y than this, it is zero, whatever the words are.
const LEAST_PLACES: i32 = -2;

/// The values of y that one input allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Constraint {
    /// The input's fraction, as the core sees it.
    pub fraction: u64,
    pub least: i64,
    pub most: i64,
}

/// The accuracy that the words are fitted to, and the inputs that it holds for. It serves any depth and any widths.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub fit: Requirement,
    /// The octaves that stand for all inputs, those with the largest results first.
    pub octaves: Vec<InputInterval>,
    /// Those of them that a fit must try. Words that suit these suit the others too.
    deciding: Vec<InputInterval>,
    working_bits: u32,
    fraction_bits: u32,
    rounding: Rounding,
    is_to_float: bool,
}

impl Target {
    pub fn new(horner: &Horner, fit: Requirement) -> Self {
        let formats = &horner.formats;
        let mut octaves = Formats::without_easy_saturated(formats.distinct_intervals(formats.patterns()));
        octaves.retain(|it| it.octave.places >= LEAST_PLACES);
        let Layout { working_bits, fraction_bits, rounding, .. } = horner.layout;
        let deciding = deciding(&octaves, rounding, fit);
        Self {
            fit,
            octaves,
            deciding,
            working_bits,
            fraction_bits,
            rounding,
            is_to_float: formats.output.is_float(),
        }
    }

    /// The inputs of each deciding octave that fall in a `cell` of a design with this `layout`.
    pub fn parts(&self, layout: &Layout, cell: usize) -> impl Iterator<Item = InputInterval> {
        let ((index, odd), index_bits) = (layout.index_and_parity(cell), layout.index_bits);
        let own = self.deciding.iter().filter(move |it| it.octave.is_odd() == odd);
        own.filter_map(move |it| it.cell(index, index_bits))
    }

    /// Among the octaves of one parity, the one that asks most of y: it has the finest last place that doesn't saturate,
    /// and then the longest inputs.
    pub fn finest(&self, odd: bool) -> Option<Octave> {
        let own = self.octaves.iter().map(|it| it.octave).filter(|it| it.is_odd() == odd);
        own.max_by_key(|it| (!it.is_saturated(), it.places, it.bits))
    }

    /// The ULP that an exact step mends.
    fn mended(&self) -> i128 {
        (self.rounding == Rounding::Correct).into()
    }

    /// Whether floating point alone shows that `y` suits the input `m`.
    #[inline]
    pub fn surely_allows(&self, octave: &Octave, m: u64, y: u64) -> bool {
        let result = octave.round(y, self.working_bits, self.rounding != Rounding::Truncate);
        let value = octave.value(m);
        let limit = self.fit.limit_ulp(value);
        let error = (result as u64 as f64 - value).abs() + margin(value + limit);
        (octave.least.into()..=octave.most.into()).contains(&result)
            && limit >= 0.5
            && error < limit + self.mended() as f64
    }

    /// The least and the greatest result that the fit allows the input `m`. The least is the greater if there is none.
    fn results(&self, octave: &Octave, m: u64) -> (i128, i128) {
        let value = octave.value(m);
        let limit = self.fit.limit_ulp(value).min(pow2(65));
        let end = |inward: i128| {
            let end = value - inward as f64 * limit;
            let nearest = end.round() as i128;
            let passes = match (end - end.round()).abs() > margin(value + limit) {
                true => (end.round() - end) * inward as f64 > 0.0,
                false => u64::try_from(nearest)
                    .is_ok_and(|it| it <= octave.most && self.fit.accepts(octave, it, m)),
            };
            if passes { nearest } else { nearest + inward }
        };
        (end(1).max(octave.least.into()), end(-1).min(octave.most.into()))
    }

    /// What the input `m` allows. For a float result, y may not rely on the clamp, so that the hardware needs none.
    pub fn constraint(&self, octave: &Octave, m: u64) -> Constraint {
        let (least, most) = self.results(octave, m);
        let mended = if least <= most { self.mended() } else { 0 };
        // The least y that rounds to at least `result`.
        let y_from = |result: i128| {
            let halves = 2 * result - i128::from(self.rounding != Rounding::Truncate);
            match self.working_bits as i32 - octave.places - 1 {
                left @ 0.. => halves << left.min(58),
                left => -(-halves >> (-left).min(100)),
            }
        };
        let quarter = 1i128 << (self.working_bits - 2);
        let saturates = !self.is_to_float && least <= most && most == octave.most.into();
        let end = if saturates { 5 * quarter } else { y_from(most + mended + 1) };
        Constraint {
            fraction: octave.reduced(m, self.fraction_bits).fraction,
            least: y_from(least - mended).clamp(quarter, 5 * quarter) as i64,
            most: end.clamp(quarter, 5 * quarter) as i64 - 1,
        }
    }
}

/// In ULP: a true value of about this size, in floating point, is closer than this to the real one.
#[inline]
fn margin(value: f64) -> f64 {
    value * VALUE_MARGIN + FLOAT_MARGIN
}
