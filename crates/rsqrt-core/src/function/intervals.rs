//! The inputs that take arithmetic, as ranges of magnitudes and as intervals of octaves.

use std::ops::RangeInclusive;

use super::formats::Formats;
use super::octave::InputInterval;
use super::reduced::Reduced;
use crate::format::ValueRange;

/// The octaves in which every input saturates are alike, and the one nearest to the unsaturated octaves is the hardest.
/// That one may lack some inputs, so two of each parity are kept.
const SATURATED_OCTAVES: usize = 4;
/// No result has a [scale](super::Function::result_scale) this far from zero.
const BEYOND_SCALES: i32 = 1 << 12;

impl Formats {
    /// The same formats, for a unit that is built only for the inputs in `range`.
    pub fn serving(self, range: ValueRange) -> Self {
        Self { served: Some(range.narrow(self.input, self.finite_patterns()).into_inner()), ..self }
    }

    /// The magnitudes of the finite inputs that don't count as zero, within any `input_range`.
    pub fn finite_patterns(&self) -> RangeInclusive<u64> {
        let least = if self.flushes_inputs() { self.input.least_normal() } else { 1 };
        let (first, last) = self.served.unwrap_or((least, self.largest_magnitude(self.input)));
        first..=last
    }

    /// The [finite magnitudes](Self::finite_patterns) whose results the unit computes. The others overflow or are
    /// flushed, which their exponents decide.
    pub fn patterns(&self) -> RangeInclusive<u64> {
        if !self.output.is_float() {
            return self.finite_patterns();
        }
        let least = if self.flushes { 2 - self.output.bias() } else { -BEYOND_SCALES };
        let exponents = self.function.exponents_of(least..=self.output.bias() + 1);
        ValueRange::powers(exponents.start.into(), exponents.end.into())
            .narrow(self.input, self.finite_patterns())
    }

    /// The bit pattern of a reduced input, for a float input whose whole fraction the core sees.
    #[inline]
    pub fn pattern_of(&self, input: Reduced) -> u64 {
        self.input.pack(self.input.least_normal() + input.fraction, input.odd.into())
    }

    /// Cuts a range of finite magnitudes into one interval for each octave, in ascending order.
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

    /// The [`intervals`](Self::intervals), without those whose errors all occur in another one. The interval with the largest
    /// true values is first.
    ///
    /// Where errors [repeat](Self::repeats), they depend only on the reduced input. So the whole octave with the longest
    /// mantissas stands for every octave of its parity whose mantissas are no longer.
    pub fn distinct_intervals(&self, patterns: RangeInclusive<u64>) -> Vec<InputInterval> {
        let mut intervals = self.intervals(patterns);
        for odd in [false, true].into_iter().filter(|_| self.repeats) {
            let is_alike = |it: &InputInterval| it.octave.is_odd() == odd && !it.octave.is_subnormal();
            let whole = intervals.iter().rev().filter(|it| is_alike(it) && it.is_whole());
            if let Some(widest) = whole.map(|it| it.octave).max_by_key(|octave| octave.bits) {
                intervals.retain(|it| {
                    !is_alike(it) || it.octave.bits > widest.bits || it.octave.exponent == widest.exponent
                });
            }
        }
        if !self.function.is_falling() {
            intervals.reverse();
        }
        intervals
    }

    /// Of some [distinct `intervals`](Self::distinct_intervals), those that can be the hardest for y. A saturated octave is left
    /// out if a less saturated one has all its reduced inputs.
    pub fn without_easy_saturated(mut intervals: Vec<InputInterval>) -> Vec<InputInterval> {
        let easy = intervals.partition_point(|it| it.octave.is_saturated()).saturating_sub(SATURATED_OCTAVES);
        let kept = intervals.split_off(easy);
        let shortest = kept.iter().take(SATURATED_OCTAVES).map(|it| it.octave.bits).min();
        intervals.into_iter().filter(|it| Some(it.octave.bits) > shortest).chain(kept).collect()
    }

    /// The exponents of the first and the last of some finite magnitudes.
    pub fn exponents_of(&self, patterns: RangeInclusive<u64>) -> RangeInclusive<i32> {
        let exponent = |&pattern: &u64| self.locate(pattern).0.exponent;
        exponent(patterns.start())..=exponent(patterns.end())
    }

    /// See [`Design::hardware_exponents`](crate::Design::hardware_exponents).
    pub fn hardware_exponents(&self) -> RangeInclusive<i32> {
        let of_all = || self.exponents_of(self.finite_patterns());
        self.window().map_or_else(of_all, |window| window.exponents(self.input))
    }

    /// The most fraction bits that a normalised input has.
    pub fn input_bits(&self) -> u32 {
        let of_all = || self.locate(self.largest_magnitude(self.input)).0.bits;
        self.window().map_or_else(of_all, |window| window.top)
    }

    /// The cells of the core that have inputs of an `input_range`, where an octave has 2^`index_bits` cells. Returns the first
    /// of them and their number. They are consecutive, and go on from the core's last cell to its first.
    pub fn served_cells(&self, index_bits: u32) -> (usize, usize) {
        let all = (self.function.core_octaves() as i64) << index_bits;
        let Some(ends) = self.served else { return (0, all as usize) };
        let [first, last] = <[u64; 2]>::from(ends).map(|pattern| {
            let (octave, m) = self.locate(pattern);
            (i64::from(octave.exponent) << index_bits) + octave.reduced(m, index_bits).fraction as i64
        });
        (first.rem_euclid(all) as usize, (last - first + 1).min(all) as usize)
    }
}
