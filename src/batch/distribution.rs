//! The distribution of some relative errors, in memory that does not grow with their number.

use crate::report::Real;
use crate::report::summary::RelativeErrors;

/// A bin holds the magnitudes that share their exponent and this many fraction bits. So the middle of a bin is within
/// 2^-8, or 0.4%, of each of them.
const BIN_BITS: u32 = 7;
const BINS_PER_OCTAVE: usize = 1 << BIN_BITS;
/// The fraction bits of a double that don't pick its bin.
const IGNORED_BITS: u32 = f64::MANTISSA_DIGITS - 1 - BIN_BITS;
const PERCENTILE: f64 = 0.99;

#[derive(Default)]
pub struct Distribution {
    count: u64,
    sum: f64,
    sum_of_magnitudes: f64,
    largest: f64,
    /// The bins of each exponent field. They leave out the errors that are zero.
    octaves: Vec<Option<Box<[u32; BINS_PER_OCTAVE]>>>,
}

impl Distribution {
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn largest(&self) -> f64 {
        self.largest
    }

    #[inline(always)]
    pub fn add(&mut self, error: f64) {
        self.count += 1;
        if error == 0.0 {
            return;
        }
        let (magnitude, bin) = (error.abs(), (error.abs().to_bits() >> IGNORED_BITS) as usize);
        self.sum += error;
        self.sum_of_magnitudes += magnitude;
        self.largest = if magnitude > self.largest { magnitude } else { self.largest };
        let (field, place) = (bin / BINS_PER_OCTAVE, bin % BINS_PER_OCTAVE);
        match self.octaves.get_mut(field) {
            Some(Some(bins)) => bins[place] += 1,
            _ => self.octave(field)[place] += 1,
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.sum_of_magnitudes += other.sum_of_magnitudes;
        self.largest = self.largest.max(other.largest);
        for (field, bins) in other.used_octaves() {
            self.octave(field).iter_mut().zip(bins).for_each(|(own, more)| *own += more);
        }
    }

    pub fn report(&self) -> RelativeErrors {
        let figure = |value| (self.count > 0).then_some(Real(value));
        RelativeErrors {
            max_relative_error: figure(self.largest),
            mean_relative_error: figure(self.sum_of_magnitudes / self.count as f64),
            p99_relative_error: figure(self.percentile()),
            bias: figure(self.sum / self.count as f64),
        }
    }

    /// The bins of an exponent field, which are made if need be.
    #[cold]
    fn octave(&mut self, field: usize) -> &mut [u32; BINS_PER_OCTAVE] {
        if field >= self.octaves.len() {
            self.octaves.resize(field + 1, None);
        }
        self.octaves[field].get_or_insert_with(|| Box::new([0; _]))
    }

    fn used_octaves(&self) -> impl DoubleEndedIterator<Item = (usize, &[u32; BINS_PER_OCTAVE])> {
        self.octaves.iter().enumerate().filter_map(|(field, bins)| Some((field, &**bins.as_ref()?)))
    }

    /// The percentile lies between the two nearest ranks, in proportion. That is NumPy's default definition.
    fn percentile(&self) -> f64 {
        let place = self.count.saturating_sub(1) as f64 * PERCENTILE;
        let [low, high] = [place.floor(), place.ceil()].map(|rank| self.magnitude_at(rank as u64));
        if low == high { low } else { low + (high - low) * place.fract() }
    }

    /// About the magnitude that has `rank` others below it.
    fn magnitude_at(&self, rank: u64) -> f64 {
        let mut at_or_above = 0;
        for (field, bins) in self.used_octaves().rev() {
            for (place, &count) in bins.iter().enumerate().rev() {
                at_or_above += u64::from(count);
                if at_or_above >= self.count - rank {
                    let middle = (2 * (field * BINS_PER_OCTAVE + place) as u64 + 1) << (IGNORED_BITS - 1);
                    // The middle of the bin of infinity is a NaN, which `min` passes over.
                    return f64::from_bits(middle).min(self.largest);
                }
            }
        }
        0.0
    }
}
