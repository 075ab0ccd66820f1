//! Which inputs a measurement tries.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use crate::bound::ResultBound;
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::format::ValueRange;
use crate::function::{InputInterval, Reduced};
use crate::model::Model;

/// Work is cut into this many tasks, so that threads share it evenly. A task has enough inputs to be worth a thread,
/// and few enough that the cancel flag is looked at often.
const TASKS: u64 = 64;
const LEAST_PER_TASK: u64 = 1 << 12;
const MOST_PER_TASK: u64 = 1 << 18;
/// With more fraction bits there are too many inputs to try, so the proof is the bound.
pub(crate) const MAX_EXHAUSTIVE_BITS: u32 = 26;
/// A proof takes several seconds to judge this many results one by one.
const MANY_RESULTS: u64 = 1 << 27;

pub(super) fn has_small_core(model: &Model) -> bool {
    model.layout.fraction_bits <= MAX_EXHAUSTIVE_BITS
}

/// An octave of inputs, or all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum InputRange {
    /// [1,2): even exponents.
    Even,
    /// [2,4): odd exponents.
    Odd,
    /// Every input, or those that [stand for all](Design::stand_in_range).
    #[default]
    Both,
}

impl InputRange {
    const ALL: [Self; 3] = [Self::Even, Self::Odd, Self::Both];

    fn values(self) -> ValueRange {
        ValueRange::powers((self == Self::Odd).into(), 1 + i64::from(self != Self::Even))
    }
}

/// The inputs of a measurement. The default is all, or samples if [they are too many](Self::can_try_all).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inputs {
    pub(super) range: InputRange,
    within: Option<ValueRange>,
    samples: Option<u64>,
    seed: u64,
}

impl Default for Inputs {
    fn default() -> Self {
        Self::all(InputRange::Both)
    }
}

impl Inputs {
    /// The samples taken where inputs are too many to try, unless a number is given.
    pub const DEFAULT_SAMPLES: u64 = 1 << 20;
    /// The seed of those samples.
    pub const DEFAULT_SEED: u64 = 1;

    /// Every input in `range`; if they are too many, [`DEFAULT_SAMPLES`](Self::DEFAULT_SAMPLES) of them.
    pub fn all(range: InputRange) -> Self {
        Self { range, within: None, samples: None, seed: Self::DEFAULT_SEED }
    }

    /// `samples` inputs (at least one), drawn with replacement. Each octave in `range` is as likely as
    /// any other, and so is each bit pattern within one. A seed gives the same inputs everywhere.
    pub fn sampled(range: InputRange, samples: u64, seed: u64) -> Self {
        Self { range, within: None, samples: Some(samples.max(1)), seed }
    }

    /// This many samples among the same inputs.
    pub(crate) fn with_samples(self, count: u64) -> Self {
        Self { samples: Some(count), ..self }
    }

    /// Narrows these inputs to those whose values are in `range`.
    #[must_use]
    pub fn within(self, range: ValueRange) -> Self {
        let octaves = InputRange::ALL.into_iter().find(|octaves| octaves.values() == range);
        Self { range: octaves.unwrap_or_default(), within: Some(range), ..self }
    }

    /// Whether a proof for `design` can try every one of these inputs. It can if the core or the input has at most
    /// 26 fraction bits, or if the inputs are no more than the default number of samples. A recurrence goes by the number of
    /// inputs alone.
    pub fn can_try_all(&self, design: &Design) -> bool {
        if let Some(most) = design.rules().most_inputs_to_try(design) {
            return self.count_distinct(design) <= most;
        }
        let are_few = || {
            let (first, last) = self.patterns(design).into_inner();
            last.saturating_sub(first) < Self::DEFAULT_SAMPLES
        };
        design.core_bits() <= MAX_EXHAUSTIVE_BITS
            || design.formats().input_bits() <= MAX_EXHAUSTIVE_BITS
            || are_few()
    }

    /// How many of these inputs have errors that no other input stands for.
    fn count_distinct(&self, design: &Design) -> u64 {
        let intervals = design.formats().distinct_intervals(self.patterns(design));
        intervals.iter().fold(0, |count, it| count.saturating_add(it.count()))
    }

    /// Whether a proof [tries all](Self::can_try_all) these inputs, and takes many seconds as so many of them have a result
    /// of their own.
    pub fn take_long_to_try(&self, design: &Design) -> bool {
        let results = |it: &InputInterval| {
            let bits = if it.octave.is_saturated() { 0 } else { it.octave.places };
            it.count().min(1 << bits.clamp(0, design.core_bits() as i32))
        };
        let intervals = || design.formats().distinct_intervals(self.patterns(design));
        self.can_try_all(design) && intervals().iter().map(results).sum::<u64>() > MANY_RESULTS
    }

    /// Whether `design` has no positive finite input among these, so that a report would say nothing.
    pub fn is_empty_for(&self, design: &Design) -> bool {
        self.patterns(design).is_empty()
    }

    /// The bit patterns of the positive finite inputs of `design` among these, without those whose results overflow or are
    /// flushed. Any `input_range` of the design narrows them too. With no range, they are just the core's own inputs if those
    /// [stand for all](Design::stand_in_range).
    ///
    /// Where the [sign passes](Design::passes_sign), each pattern stands for its negative too, and the most negative integer
    /// comes last.
    pub fn patterns(&self, design: &Design) -> RangeInclusive<u64> {
        let (formats, all) = (design.formats(), design.formats().patterns());
        if let Some(range) = self.within.or((self.range != InputRange::Both).then(|| self.range.values())) {
            return range.narrow(formats.input, all);
        }
        design.stand_in_range().map_or(all.clone(), |range| range.narrow(formats.input, all))
    }

    /// Whether these inputs are one or all of the core's octaves, and the core rounds their results.
    pub(super) fn suit_core(&self, model: &Model) -> bool {
        let are_whole = || {
            let positions = self.positions(model);
            let pattern = |position| model.formats.pattern_of(model.layout.input(position));
            positions.end <= model.layout.input_count()
                && self.patterns(&model.design) == (pattern(positions.start)..=pattern(positions.end - 1))
        };
        model.rounds_in_core
            && model.formats.served.is_none()
            && self.within.is_none_or(|range| range == self.range.values())
            && are_whole()
    }

    /// Whether these inputs are all of the core's, and the core rounds their results.
    pub(crate) fn are_all_of_core(&self, model: &Model) -> bool {
        self.suit_core(model) && self.range == InputRange::Both
    }

    /// What the bound needs for these inputs. None if it is the bound on the core's own results.
    pub(crate) fn result_bound(&self, model: &Model) -> Option<ResultBound> {
        (!self.suit_core(model)).then(|| ResultBound::new(model, self.patterns(&model.design)))
    }

    /// The number of samples and their seed, unless every input is tried.
    pub(super) fn samples(&self, can_try_all: bool) -> Option<(u64, u64)> {
        self.samples.or((!can_try_all).then_some(Self::DEFAULT_SAMPLES)).map(|count| (count, self.seed))
    }

    fn positions(&self, model: &Model) -> Range<u64> {
        let octave = 1 << model.layout.fraction_bits;
        match self.range {
            InputRange::Even => 0..octave,
            InputRange::Odd => octave..2 * octave,
            InputRange::Both => 0..model.layout.input_count(),
        }
    }

    /// These inputs as reduced inputs of the core. For 1/x, [2,4) is reduced to [1,2).
    pub(crate) fn of_core(&self, model: &Model) -> CoreInputs {
        CoreInputs {
            p: model.layout.fraction_bits,
            positions: if model.cells.octaves == 1 {
                0..model.layout.input_count()
            } else {
                self.positions(model)
            },
            samples: self.samples(has_small_core(model)).map(|(count, _)| count),
            seed: self.seed,
        }
    }
}

/// The reduced inputs that a measurement tries: all at some positions, or samples among them.
pub(crate) struct CoreInputs {
    p: u32,
    pub positions: Range<u64>,
    pub samples: Option<u64>,
    seed: u64,
}

impl CoreInputs {
    pub fn count(&self) -> u64 {
        self.samples.unwrap_or(self.positions.end - self.positions.start)
    }

    /// Input number `index`. A sample depends on its number alone, so threads can share the work.
    pub fn input(&self, index: u64) -> Reduced {
        let span = self.positions.end - self.positions.start;
        let offset = if self.samples.is_some() { splitmix64(self.seed, index) & (span - 1) } else { index };
        Reduced::at(self.positions.start + offset, self.p)
    }
}

/// Output number `index` of the SplitMix64 generator (Steele, Lea and Flood, 2014).
pub(crate) fn splitmix64(seed: u64, index: u64) -> u64 {
    let mut z = seed.wrapping_add((index + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

/// Splits `range`, which is not empty, into tasks for the current rayon pool and merges what they
/// find. The split is fixed and `merge` must be associative, so the thread count changes nothing.
pub(crate) fn in_tasks<T: Send>(
    range: Range<u64>,
    cancel: &Cancel,
    task: impl Fn(Range<u64>) -> T + Sync,
    merge: impl Fn(T, T) -> T + Sync,
) -> Result<T, Cancelled> {
    let size = ((range.end - range.start) / TASKS).clamp(LEAST_PER_TASK, MOST_PER_TASK);
    let tasks = (range.end - range.start).div_ceil(size);
    let found = (0..tasks).into_par_iter().map(|number| {
        cancel.check()?;
        let start = range.start + number * size;
        Ok(task(start..range.end.min(start + size)))
    });
    found.try_reduce_with(|a, b| Ok(merge(a, b))).expect("the range is not empty")
}
