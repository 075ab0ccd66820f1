//! Every input of any pairing of formats, an octave at a time.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

use pulp::Arch;
use rayon::prelude::*;

use super::ledger::Ledger;
use super::runs::{Runs, plain_ledger, step_bits};
use crate::bound::{ErrorInterval, Reach, envelope};
use crate::cancel::{Cancel, Cancelled};
use crate::function::Stretch;
use crate::model::{BlockPath, Model};

/// The table's cells are bounded in at most 2 to this power groups an octave.
const GROUP_BITS: u32 = 9;
/// One thread takes 2 to this power steps at a time, between looks at the cancel flag.
const TASK_BITS: u32 = 17;

/// A model, with what is known of its y.
pub(crate) struct Survey<'a> {
    path: BlockPath<'a>,
    group_bits: u32,
    /// For each group of cells in [1,4): the intervals of the seed and of y. None for a direct table.
    groups: Vec<[ErrorInterval; 2]>,
}

impl<'a> Survey<'a> {
    pub fn new(model: &'a Model, cancel: &Cancel) -> Result<Self, Cancelled> {
        let datapath = &model.datapath;
        let group_bits = datapath.index_bits.min(GROUP_BITS);
        let (count, size) = (
            usize::from(model.design.normalize()) * (2 << group_bits),
            1 << (datapath.index_bits - group_bits),
        );
        let groups = (0..count).into_par_iter().map(|group| {
            cancel.check()?;
            let seeds = (group * size..(group + 1) * size).map(|cell| envelope(model, cell));
            let both = seeds.map(|seed| [seed, seed.iterated(datapath)]);
            Ok(both.reduce(|a, b| [a[0].hull(b[0]), a[1].hull(b[1])]).expect("a group has cells"))
        });
        Ok(Self {
            path: BlockPath::new(model, Arch::new()),
            group_bits,
            groups: groups.collect::<Result<_, _>>()?,
        })
    }

    /// Each group's part of `stretch`, with its intervals.
    fn parts(&self, stretch: Stretch) -> impl Iterator<Item = (Stretch, [ErrorInterval; 2])> {
        stretch.cells(self.group_bits).map(|part| {
            (
                part,
                self.groups
                    [part.octave.reduced(part.first, self.group_bits).position(self.group_bits) as usize],
            )
        })
    }

    /// The parts of `stretch` that one thread takes at a time.
    fn tasks(&self, stretch: Stretch) -> Vec<Stretch> {
        let task_bits = step_bits(self.path.model, &stretch.octave) + TASK_BITS;
        stretch.cells(stretch.octave.bits.saturating_sub(task_bits)).collect()
    }

    /// Encloses the relative error of the seed over `stretch`, against the input that the core sees.
    pub fn seed_errors(&self, stretch: Stretch) -> Option<(f64, f64)> {
        let seeds = (!self.groups.is_empty()).then(|| self.parts(stretch).map(|(_, [seed, _])| seed))?;
        seeds.reduce(ErrorInterval::hull).map(|seed| (seed.low, seed.high))
    }

    /// The same over all of [1,4).
    pub fn all_seed_errors(&self) -> Option<(f64, f64)> {
        self.groups
            .iter()
            .map(|&[seed, _]| seed)
            .reduce(ErrorInterval::hull)
            .map(|seed| (seed.low, seed.high))
    }

    /// Every input of `stretch`. Rises are looked for up to the bit pattern `end`.
    pub fn ledger(&self, stretch: Stretch, end: u64, cancel: &Cancel) -> Result<Ledger, Cancelled> {
        let (model, octave) = (self.path.model, stretch.octave);
        let ledgers = self.tasks(stretch).into_par_iter().map(|task| {
            cancel.check()?;
            if self.groups.is_empty() {
                return Ok(plain_ledger(model, task, end));
            }
            let mut runs = Runs::new(model, octave);
            self.parts(task).for_each(|(part, [_, y])| runs.cover(self.path, part, y));
            Ok(runs.finish(task.last, end))
        });
        Ok(ledgers.collect::<Result<Vec<_>, _>>()?.into_iter().fold(Ledger::EMPTY, Ledger::merge))
    }

    /// Every input among `patterns`.
    pub fn all(&self, patterns: RangeInclusive<u64>, cancel: &Cancel) -> Result<Ledger, Cancelled> {
        let (formats, end) = (self.path.model.formats, *patterns.end());
        let stretches = formats.stretches(patterns);
        // With a float output, an octave has the errors of the one two before it, if they are as wide.
        let repeats = |at: usize| {
            let (own, earlier) = (stretches[at], stretches[at.saturating_sub(2)]);
            let is_alike = own.is_whole() && earlier.is_whole() && own.octave.bits == earlier.octave.bits;
            formats.output.is_float() && at >= 2 && is_alike
        };
        let found = (0..stretches.len()).into_par_iter().with_max_len(1);
        let found =
            found.map(|at| (!repeats(at)).then(|| self.ledger(stretches[at], end, cancel)).transpose());
        let mut ledgers = Vec::new();
        for ledger in found.collect::<Result<Vec<_>, _>>()? {
            ledgers.push(ledger.unwrap_or_else(|| ledgers[ledgers.len() - 2]));
        }
        Ok(ledgers.into_iter().fold(Ledger::EMPTY, Ledger::merge))
    }

    /// The largest error among `patterns`. It leaves out the octaves, groups and runs that can't have it.
    pub fn max_ulp(&self, patterns: RangeInclusive<u64>, cancel: &Cancel) -> Result<f64, Cancelled> {
        let model = self.path.model;
        // Floats that are not negative are in the order of their bit patterns.
        let worst_bits = AtomicU64::new(0);
        let worst = || f64::from_bits(worst_bits.load(Ordering::Relaxed));
        let note = |ledger: Ledger| _ = worst_bits.fetch_max(ledger.max_ulp().to_bits(), Ordering::Relaxed);
        for stretch in model.formats.telling_stretches(patterns) {
            if self.groups.is_empty() {
                note(self.ledger(stretch, 0, cancel)?);
                continue;
            }
            let reach = Reach::new(&model.datapath, &stretch.octave);
            self.tasks(stretch).into_par_iter().try_for_each(|task| {
                for (part, [_, y]) in self.parts(task) {
                    if reach.bound_ulp(&model.datapath, y) > worst() {
                        let mut runs = Runs::new(model, part.octave).for_largest_error(worst());
                        runs.cover(self.path, part, y);
                        note(runs.finish(part.last, 0));
                    }
                }
                cancel.check()
            })?;
        }
        Ok(worst())
    }
}
