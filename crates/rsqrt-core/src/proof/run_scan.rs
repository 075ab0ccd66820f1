//! The proof for any pair of formats: every input, an octave at a time, by its [runs](super::runs).

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

use pulp::Arch;
use rayon::prelude::*;

use super::runs::Runs;
use super::stats::ErrorStats;
use crate::bound::OctaveBound;
use crate::cancel::{Cancel, Cancelled};
use crate::function::InputInterval;
use crate::model::{BlockPath, ErrorInterval, Model};

/// An octave is split into at most 2 to this power regions. The cells of a region share one bound.
const REGION_BITS: u32 = 9;
/// One thread takes 2 to this power steps at a time, and then looks at the cancel flag.
const TASK_BITS: u32 = 17;

pub(crate) struct RunScan<'a> {
    model: &'a Model,
    /// None for a unit without a core. Each of its steps is computed.
    core: Option<BoundedCore<'a>>,
}

struct BoundedCore<'a> {
    path: BlockPath<'a>,
    region_bits: u32,
    /// For each region of the reduced inputs, the bounds on the errors of the seed and of y.
    regions: Vec<[ErrorInterval; 2]>,
}

impl<'a> BoundedCore<'a> {
    fn new(model: &'a Model, cancel: &Cancel) -> Result<Self, Cancelled> {
        let (core, region_bits) = (model.core(), model.layout.index_bits.min(REGION_BITS));
        let size = 1 << (model.layout.index_bits - region_bits);
        let regions = (0..model.cells.octaves << region_bits).into_par_iter().map(|region| {
            cancel.check()?;
            let seeds = (region * size..(region + 1) * size).map(|cell| core.seed_error(&model.rom, cell));
            let both = seeds.map(|seed| [seed, core.y_error(seed)]);
            Ok(both.reduce(|a, b| [a[0].hull(b[0]), a[1].hull(b[1])]).expect("a region has cells"))
        });
        Ok(Self {
            path: BlockPath::new(model, Arch::new()),
            region_bits,
            regions: regions.collect::<Result<_, _>>()?,
        })
    }

    /// Cuts `inputs` at the edges of the regions, and gives each part with its region's bounds.
    fn parts(&self, inputs: InputInterval) -> impl Iterator<Item = (InputInterval, [ErrorInterval; 2])> {
        let bits = self.region_bits;
        let region = move |part: InputInterval| part.octave.reduced(part.first, bits).position(bits) as usize;
        inputs.cells(bits).map(move |part| (part, self.regions[region(part)]))
    }
}

impl<'a> RunScan<'a> {
    pub fn new(model: &'a Model, cancel: &Cancel) -> Result<Self, Cancelled> {
        Ok(Self { model, core: model.has_core().then(|| BoundedCore::new(model, cancel)).transpose()? })
    }

    /// Cuts `inputs` into the parts that one thread takes at a time.
    fn tasks(&self, inputs: InputInterval) -> Vec<InputInterval> {
        let task_bits = self.model.ignored_bits(&inputs.octave) + TASK_BITS;
        inputs.cells(inputs.octave.bits.saturating_sub(task_bits)).collect()
    }

    /// The bound on the relative error of the seed over `inputs`, against the x that the core sees. None if there is
    /// no core.
    pub fn seed_errors(&self, inputs: InputInterval) -> Option<(f64, f64)> {
        hull_of_seeds(self.core.as_ref()?.parts(inputs).map(|(_, bounds)| bounds))
    }

    /// The bound on the relative error of the seed over the served cells. None if there is no core.
    pub fn all_seed_errors(&self) -> Option<(f64, f64)> {
        let (regions, is_served) = (&self.core.as_ref()?.regions, self.model.served_cells());
        let size = self.model.layout.cell_count() / regions.len();
        let served =
            (0..regions.len()).filter(|region| (region * size..(region + 1) * size).any(|it| is_served(&it)));
        hull_of_seeds(served.map(|region| regions[region]))
    }

    /// The statistics of `inputs`. `end` is as in [`Runs::finish`].
    pub fn stats(&self, inputs: InputInterval, end: u64, cancel: &Cancel) -> Result<ErrorStats, Cancelled> {
        let parts = self.tasks(inputs).into_par_iter().map(|task| {
            cancel.check()?;
            let mut runs = Runs::new(self.model, inputs.octave);
            match &self.core {
                Some(core) => core.parts(task).for_each(|(part, [_, y])| runs.add(core.path, part, y)),
                None => runs.add_without_core(task),
            }
            Ok(runs.finish(task.last, end))
        });
        Ok(ErrorStats::of_parts(&parts.collect::<Result<Vec<_>, _>>()?))
    }

    /// The statistics of every input among `patterns`.
    pub fn all(&self, patterns: RangeInclusive<u64>, cancel: &Cancel) -> Result<ErrorStats, Cancelled> {
        let (formats, end) = (self.model.formats, *patterns.end());
        let octaves = formats.intervals(patterns);
        // Where errors repeat, a whole octave has the errors of the last one with its parity, if its mantissas are as long
        // and neither has subnormal results.
        let period = formats.function.core_octaves();
        let repeats = |at: usize| {
            let (own, earlier) = (octaves[at], octaves[at.saturating_sub(period)]);
            let is_plain = |it: InputInterval| it.is_whole() && !it.octave.is_subnormal();
            formats.repeats
                && at >= period
                && is_plain(own)
                && is_plain(earlier)
                && own.octave.bits == earlier.octave.bits
        };
        let found = (0..octaves.len()).into_par_iter().with_max_len(1);
        let found = found.map(|at| (!repeats(at)).then(|| self.stats(octaves[at], end, cancel)).transpose());
        let mut all = Vec::new();
        for stats in found.collect::<Result<Vec<_>, _>>()? {
            all.push(stats.unwrap_or_else(|| all[all.len() - period]));
        }
        Ok(ErrorStats::of_parts(&all))
    }

    /// The largest error among `patterns`. It skips the octaves, regions and runs that can't have that error.
    pub fn max_ulp(&self, patterns: RangeInclusive<u64>, cancel: &Cancel) -> Result<f64, Cancelled> {
        let model = self.model;
        // Floats that are not negative are in the order of their bit patterns.
        let worst_bits = AtomicU64::new(0);
        let worst = || f64::from_bits(worst_bits.load(Ordering::Relaxed));
        let note = |stats: ErrorStats| _ = worst_bits.fetch_max(stats.max_ulp().to_bits(), Ordering::Relaxed);
        for inputs in model.formats.distinct_intervals(patterns) {
            let Some(core) = &self.core else {
                note(self.stats(inputs, 0, cancel)?);
                continue;
            };
            let bound = OctaveBound::new(&model.layout, &inputs.octave);
            self.tasks(inputs).into_par_iter().try_for_each(|task| {
                for (part, [_, y]) in core.parts(task) {
                    if bound.bound_ulp(&model.layout, y) > worst() {
                        let mut runs = Runs::new(model, part.octave).for_largest_error(worst());
                        runs.add(core.path, part, y);
                        note(runs.finish(part.last, 0));
                    }
                }
                cancel.check()
            })?;
        }
        Ok(worst())
    }
}

fn hull_of_seeds(bounds: impl Iterator<Item = [ErrorInterval; 2]>) -> Option<(f64, f64)> {
    bounds.map(|[seed, _]| seed).reduce(ErrorInterval::hull).map(|seed| (seed.low, seed.high))
}
