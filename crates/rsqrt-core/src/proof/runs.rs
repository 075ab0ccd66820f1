//! Finding the *runs* of an octave: consecutive inputs that have one result.
//!
//! Inputs that differ only in [bits that the unit ignores](Model::ignored_bits) form a *step*, and have one y. The
//! plain way to find the runs is to compute y for every step. But where a run has many steps and the method bounds y
//! closely, the bound shows that most steps can't be near a change of result, and those steps are skipped.
//!
//! That assumes only what the method declares: the ignored bits, and the bound. y need not be monotonic.

use pulp::Arch;

use super::dense;
use super::stats::ErrorStats;
use crate::arithmetic::instructions::vectorised;
use crate::design::Rounding;
use crate::fixed::{lsb, pow2};
use crate::function::{InputInterval, Mantissas, Octave, complement};
use crate::model::{Block, BlockPath, ErrorInterval, LANE_BITS, LANES, Model, SAFETY, Stage};

/// Skipping computes its steps one at a time. It beats blocks only if it computes less than this share of the steps.
const MOST_COMPUTED_SHARE: f64 = 0.2;
/// With fewer steps than this, most lanes of a block would be idle.
const LEAST_STEPS_FOR_BLOCK: u64 = 48;
/// If a run has this many steps and the bound leaves as many undecided, it pays to ask for a closer bound.
const MANY_STEPS: f64 = 64.0;

/// Finds the runs in consecutive parts of one octave, and adds them to its statistics.
pub(crate) struct Runs<'a> {
    model: &'a Model,
    octave: Octave,
    saturated: Mantissas,
    /// The first mantissa of the run that has not yet ended, and its rounded y.
    open: Option<(u64, u128)>,
    latest_result: Option<u64>,
    stats: ErrorStats,
    /// Set if only the largest error is wanted, and only if that is above this many ULP.
    floor: Option<f64>,
}

/// The statistics of `inputs`, with every step computed. `end` is as in [`Runs::finish`].
pub(crate) fn plain_stats(model: &Model, inputs: InputInterval, end: u64) -> ErrorStats {
    let mut runs = Runs::new(model, inputs.octave);
    runs.add_each_step(inputs);
    runs.finish(inputs.last, end)
}

impl<'a> Runs<'a> {
    pub fn new(model: &'a Model, octave: Octave) -> Self {
        let saturated = octave.saturated_mantissas();
        Self {
            model,
            octave,
            saturated,
            open: None,
            latest_result: None,
            stats: ErrorStats::EMPTY,
            floor: None,
        }
    }

    /// Leaves out each run whose errors are below `floor` ULP, or below the largest so far. That is many times
    /// quicker, but the largest error is then the only statistic that means anything.
    pub fn for_largest_error(self, floor: f64) -> Self {
        Self { floor: Some(floor), ..self }
    }

    /// Adds the next `part` of the octave, over which the error of y is within `y`. It picks the quickest way.
    pub fn add(&mut self, path: BlockPath<'_>, part: InputInterval, y: ErrorInterval) {
        let (octave, bits) = (self.octave, self.step_bits());
        let steps = (part.last >> bits) - (part.first >> bits) + 1;
        // Both are in ULP: about how far one step moves the true value, and the width of the bound. So the first is
        // about the share of the steps that start a run, and the second the share that the bound leaves undecided.
        let [per_step, undecided] =
            [lsb(octave.bits - bits), y.high - y.low].map(|it| it * pow2(octave.places));
        if per_step + undecided < MOST_COMPUTED_SHARE && undecided < MANY_STEPS * per_step {
            return self.add_with_skips(part, y);
        }
        let r = self.model.rounded_in(&octave, part.first);
        let (after, until) = self.sure_steps(r, y);
        if after <= part.first >> bits && part.last >> bits <= until {
            self.note(part.first, r);
        } else if steps < LEAST_STEPS_FOR_BLOCK {
            self.add_each_step(part);
        } else if MANY_STEPS * per_step < 1.0 && steps > LANES as u64 {
            let middle = u128::from(((part.first >> bits) + steps / 2) << bits);
            for half in [part.within(0..middle), part.within(middle..u128::MAX)].into_iter().flatten() {
                let [first, last] =
                    [half.first, half.last].map(|m| octave.reduced(m, self.model.layout.fraction_bits));
                let local = self.model.core().local_y_error(&self.model.rom, first, last);
                self.add(path, half, local.filter(|it| it.high - it.low < y.high - y.low).unwrap_or(y));
            }
        } else {
            self.add_by_blocks(path, part);
        }
    }

    /// A step has 2 to this power inputs.
    fn step_bits(&self) -> u32 {
        self.model.ignored_bits(&self.octave)
    }

    fn add_by_blocks(&mut self, path: BlockPath<'_>, part: InputInterval) {
        let (model, octave, bits) = (self.model, self.octave, self.step_bits());
        let p = model.layout.fraction_bits;
        let mut block = Block::new(path);
        let (first, last) = (part.first >> bits, part.last >> bits);
        let is_dense = dense::suits(model, &octave);
        for start in (first & !(LANES as u64 - 1)..=last).step_by(LANES) {
            if octave.bits - bits == p && p >= LANE_BITS {
                block.start(octave.reduced(start << bits, p));
            } else {
                let loading = &mut block;
                vectorised!(
                    path.plan.arch,
                    loading.load(|lane| octave.reduced((start + lane as u64) << bits, p))
                );
                block.run(Stage::Seed);
            }
            block.iterate();
            if is_dense && first <= start && start + LANES as u64 - 1 <= last {
                let shift = octave.places + 1 - model.layout.working_bits as i32;
                let (left, right) = (shift.max(0).unsigned_abs(), shift.min(0).unsigned_abs());
                let (half, y) = (u64::from(model.layout.rounding != Rounding::Truncate), &mut block.values.y);
                vectorised!(
                    path.plan.arch,
                    y.iter_mut().for_each(|y| *y = ((*y >> right << left) + half) >> 1)
                );
                self.add_dense(path.plan.arch, start, &block.values.y);
                continue;
            }
            for step in start.max(first)..=last.min(start + LANES as u64 - 1) {
                let rounded = model.round_in(&octave, block.values.y[(step - start) as usize]);
                self.note((step << bits).max(part.first), rounded);
            }
        }
    }

    /// Adds the next `part` of the octave, for a unit without a core. A recurrence computes whole blocks at once.
    pub fn add_without_core(&mut self, part: InputInterval) {
        let (octave, arch, mut rest) = (self.octave, Arch::new(), Some(part));
        let is_dense = dense::suits(self.model, &octave);
        while let Some((digits, InputInterval { first, .. })) =
            self.model.digits().zip(rest.filter(|it| it.count() >= LANES as u64))
        {
            let (rounded, end) =
                (digits.rounded_block(arch, &octave, first), u128::from(first) + LANES as u128);
            if is_dense && (end <= self.saturated.start || self.saturated.end <= first.into()) {
                self.add_dense(arch, first, &rounded.map(|r| r as u64));
            } else {
                (0..LANES).for_each(|lane| self.note(first + lane as u64, rounded[lane]));
            }
            rest = part.within(end..u128::MAX);
        }
        rest.into_iter().for_each(|rest| self.add_each_step(rest));
    }

    fn add_dense(&mut self, arch: Arch, first: u64, rounded: &[u64; LANES]) {
        self.close(first - 1);
        self.open = None;
        let function = self.model.layout.function;
        let results = dense::add_block(&mut self.stats, (self.model, arch), (self.octave, first), rounded);
        let previous = self.latest_result.replace(results[LANES - 1]).unwrap_or(results[0]);
        let (earlier, later) = (&results[..LANES - 1], &results[1..]);
        let (larger, smaller) = if function.is_falling() { (earlier, later) } else { (later, earlier) };
        self.stats.monotonic &= function.are_in_order(previous, results[0])
            && vectorised!(arch, larger.iter().zip(smaller).fold(true, |all, (a, b)| all & (a >= b)));
    }

    fn add_each_step(&mut self, part: InputInterval) {
        let bits = self.step_bits();
        for step in part.first >> bits..=part.last >> bits {
            let m = (step << bits).max(part.first);
            self.note(m, self.model.rounded_in(&self.octave, m));
        }
    }

    fn add_with_skips(&mut self, part: InputInterval, y: ErrorInterval) {
        let bits = self.step_bits();
        let (mut step, mut latest, mut after, mut until) = (part.first >> bits, None, 0, 0);
        loop {
            let m = (step << bits).max(part.first);
            let r = self.model.rounded_in(&self.octave, m);
            self.note(m, r);
            if latest.replace(r) != Some(r) {
                (after, until) = self.sure_steps(r, y);
            }
            step = if step >= after { step.max(until) } else { step };
            if step >= part.last >> bits {
                return;
            }
            step += 1;
        }
    }

    /// The steps for which the bound proves that y rounds to `r`: those after the first number, up to the second.
    fn sure_steps(&self, r: u128, y: ErrorInterval) -> (u64, u64) {
        let (octave, function) = (&self.octave, self.model.layout.function);
        let least = r as f64 - if self.model.layout.rounding == Rounding::Truncate { 0.0 } else { 0.5 };
        let steps_in_one = pow2((octave.bits - self.step_bits()) as i32 - i32::from(octave.is_odd()));
        // The step at which a y with this relative `error` is `level` ULP.
        let step_at = |error: f64, level: f64| {
            function.core_inverse(level / ((1.0 + error) * pow2(octave.places))) * steps_in_one
        };
        // The step from which y is surely high enough, in the direction of larger values, and that up to which it is surely
        // low enough.
        let high_enough = if least > 0.0 { step_at(y.low, least) } else { step_at(0.0, 0.0) };
        let low_enough =
            if r > octave.most.into() { step_at(0.0, f64::INFINITY) } else { step_at(y.high, least + 1.0) };
        let (after, until) =
            if function.is_falling() { (low_enough, high_enough) } else { (high_enough, low_enough) };
        ((after * (1.0 + SAFETY)) as u64, (until * (1.0 - SAFETY)) as u64)
    }

    /// Notes that y rounds to `r` from the mantissa `m` on.
    #[inline]
    fn note(&mut self, m: u64, r: u128) {
        if self.open.is_none_or(|(_, open)| open != r) {
            self.close(m - 1);
            self.open = Some((m, r));
        }
    }

    /// Ends the open run at the mantissa `last`. An exact step splits it into up to three.
    fn close(&mut self, last: u64) {
        let Some((first, r)) = self.open else { return };
        let run = InputInterval { octave: self.octave, first, last };
        if !self.model.has_exact_step() {
            return self.add_run(run, r);
        }
        let [up, down] = self.octave.truth.exact_step(r);
        let kept = run.within(complement(up.clone())).and_then(|rest| rest.within(complement(down.clone())));
        let mut parts = [(run.within(up), r + 1), (kept, r), (run.within(down), r.saturating_sub(1))];
        if !self.model.layout.function.is_falling() {
            parts.reverse();
        }
        for (part, r) in parts {
            part.into_iter().for_each(|part| self.add_run(part, r));
        }
    }

    #[inline]
    fn add_run(&mut self, run: InputInterval, r: u128) {
        let (result, function) = (self.octave.clamp(r), self.model.layout.function);
        self.stats.monotonic &=
            self.latest_result.replace(result).is_none_or(|it| function.are_in_order(it, result));
        if !self.floor.is_some_and(|floor| self.stats.is_worse_than_run(run, result, floor)) {
            self.stats.add_run(run, result, self.saturated.clone());
        }
    }

    /// The statistics of all inputs up to the mantissa `last`. The test for monotonic results also looks at the next
    /// input, if its bit pattern is at most `end`.
    #[inline]
    pub fn finish(mut self, last: u64, end: u64) -> ErrorStats {
        self.close(last);
        let pattern = last + self.octave.offset;
        if let Some(result) = self.latest_result.filter(|_| pattern < end && self.stats.monotonic) {
            // Results are in the order of their magnitudes' bit patterns.
            let (octave, m) = self.model.formats.locate(pattern + 1);
            let next = octave.base + self.model.result_in(&octave, m);
            self.stats.monotonic = self.model.layout.function.are_in_order(self.octave.base + result, next);
        }
        self.stats
    }
}
