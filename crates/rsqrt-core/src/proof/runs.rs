//! Finding the runs of inputs that have one result.
//!
//! Inputs with the same exponent and the same top fraction bits, a *step*, share y. Where results are few
//! and y is known closely, most steps can't be near a change of result, and are leapt over.

use super::ledger::Ledger;
use crate::bound::{ErrorInterval, local_interval};
use crate::design::Rounding;
use crate::fixed::{lsb, pow2};
use crate::function::{Octave, Stretch};
use crate::model::{Block, BlockPath, LANE_BITS, LANES, Model, Stage};

/// Leaping pays if it computes less than this share of the steps, as it does so one at a time.
const LEAPING_SHARE: f64 = 0.2;
/// With fewer steps than this, a block would be mostly idle.
const LEAST_BLOCK: u64 = 48;
/// Halving pays if a result has this many steps, and as many around its end are in doubt.
const MANY_STEPS: f64 = 64.0;
/// Far more than the roundings behind a leap.
const MARGIN: f64 = pow2(-40);

/// The runs of consecutive parts of one octave, on their way into a ledger.
pub(crate) struct Runs<'a> {
    model: &'a Model,
    octave: Octave,
    unsaturated_from: u128,
    /// The first mantissa of the latest run, and its y rounded.
    open: Option<(u64, u128)>,
    latest_result: u64,
    ledger: Ledger,
    /// Set if only the largest error is wanted, and only if that is above this many ULP.
    floor: Option<f64>,
}

/// A step has 2 to this power inputs of `octave`. In a direct table it is a word's.
pub(crate) fn step_bits(model: &Model, octave: &Octave) -> u32 {
    let datapath = &model.datapath;
    match (model.design.normalize(), datapath.iterations) {
        (false, _) => model.direct_low_bits(),
        (true, 0) => octave.bits.saturating_sub(datapath.fraction_bits - datapath.shared_bits()),
        (true, _) => octave.bits.saturating_sub(datapath.fraction_bits),
    }
}

/// The ledger of `stretch`, a step at a time. It looks for rises up to the bit pattern `end`.
pub(crate) fn plain_ledger(model: &Model, stretch: Stretch, end: u64) -> Ledger {
    let mut runs = Runs::new(model, stretch.octave);
    runs.cover_plainly(stretch);
    runs.finish(stretch.last, end)
}

impl<'a> Runs<'a> {
    pub fn new(model: &'a Model, octave: Octave) -> Self {
        let unsaturated_from = octave.unsaturated_from();
        Self {
            model,
            octave,
            unsaturated_from,
            open: None,
            latest_result: u64::MAX,
            ledger: Ledger::EMPTY,
            floor: None,
        }
    }

    /// Leaves out the runs that can't have the largest error above `floor` ULP. That is many times quicker, and
    /// makes every other figure of the ledger meaningless.
    pub fn for_largest_error(self, floor: f64) -> Self {
        Self { floor: Some(floor), ..self }
    }

    /// Takes in the next `part`, over which y is within the interval.
    pub fn cover(&mut self, path: BlockPath<'_>, part: Stretch, y: ErrorInterval) {
        let (octave, bits) = (self.octave, step_bits(self.model, &self.octave));
        let steps = (part.last >> bits) - (part.first >> bits) + 1;
        // An octave has 2^(q−1) results, and an error of one ULP leaves every step in doubt.
        let [per_step, in_doubt] =
            [lsb(octave.bits - bits), y.high - y.low].map(|share| share * pow2(octave.places));
        if per_step + in_doubt < LEAPING_SHARE && in_doubt < MANY_STEPS * per_step {
            return self.leap(part, y);
        }
        let r = self.model.rounded_in(&octave, part.first);
        let (after, until) = self.sure_steps(r, y);
        if after <= part.first >> bits && part.last >> bits <= until {
            self.reach(part.first, r);
        } else if steps < LEAST_BLOCK {
            self.cover_plainly(part);
        } else if MANY_STEPS * per_step < 1.0 && steps > LANES as u64 {
            let middle = u128::from(((part.first >> bits) + steps / 2) << bits);
            for half in [part.within(0, middle), part.within(middle, u128::MAX)].into_iter().flatten() {
                let [first, last] =
                    [half.first, half.last].map(|m| octave.reduced(m, self.model.datapath.fraction_bits));
                let closer =
                    local_interval(self.model, first, last).filter(|it| it.high - it.low < y.high - y.low);
                self.cover(path, half, closer.unwrap_or(y));
            }
        } else {
            self.cover_by_blocks(path, part);
        }
    }

    fn cover_by_blocks(&mut self, path: BlockPath<'_>, part: Stretch) {
        let (model, octave, bits) = (self.model, self.octave, step_bits(self.model, &self.octave));
        let (p, mut block) = (model.datapath.fraction_bits, Block::new(path));
        let (first, last) = (part.first >> bits, part.last >> bits);
        for start in (first & !(LANES as u64 - 1)..=last).step_by(LANES) {
            if octave.bits - bits == p && p >= LANE_BITS {
                block.start(octave.reduced(start << bits, p));
            } else {
                block.load(|lane| octave.reduced((start + lane as u64) << bits, p));
                block.run(Stage::Seed);
            }
            block.iterate();
            for step in start.max(first)..=last.min(start + LANES as u64 - 1) {
                let rounded = model.round_in(&octave, block.y[(step - start) as usize]);
                self.reach((step << bits).max(part.first), rounded);
            }
        }
    }

    /// Takes in the next `part`, a step at a time.
    fn cover_plainly(&mut self, part: Stretch) {
        let bits = step_bits(self.model, &self.octave);
        for step in part.first >> bits..=part.last >> bits {
            let m = (step << bits).max(part.first);
            self.reach(m, self.model.rounded_in(&self.octave, m));
        }
    }

    fn leap(&mut self, part: Stretch, y: ErrorInterval) {
        let bits = step_bits(self.model, &self.octave);
        let (mut step, mut latest, mut after, mut until) = (part.first >> bits, None, 0, 0);
        loop {
            let m = (step << bits).max(part.first);
            let r = self.model.rounded_in(&self.octave, m);
            self.reach(m, r);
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

    /// With y in this interval, it rounds to `r` for the steps after the first of these, up to the second.
    fn sure_steps(&self, r: u128, y: ErrorInterval) -> (u64, u64) {
        let (octave, bits) = (&self.octave, step_bits(self.model, &self.octave));
        let least = r as f64 - if self.model.datapath.rounding == Rounding::Truncate { 0.0 } else { 0.5 };
        // The step at which (1 + error)/sqrt(x) is `level` ULP.
        let step_at = |error: f64, level: f64| {
            let root = (1.0 + error) * pow2(octave.places) / level;
            let steps_in_one = pow2((octave.bits - bits) as i32 - i32::from(octave.is_odd()));
            if level > 0.0 { root * root * steps_in_one } else { f64::INFINITY }
        };
        let after = if r > octave.most.into() { 0.0 } else { step_at(y.high, least + 1.0) };
        ((after * (1.0 + MARGIN)) as u64, (step_at(y.low, least) * (1.0 - MARGIN)) as u64)
    }

    /// From mantissa `m` on, y rounds to `r`.
    #[inline]
    fn reach(&mut self, m: u64, r: u128) {
        if self.open.is_none_or(|(_, open)| open != r) {
            self.close(m - 1);
            self.open = Some((m, r));
        }
    }

    fn close(&mut self, last: u64) {
        let Some((first, r)) = self.open else { return };
        let run = Stretch { octave: self.octave, first, last };
        if !self.model.corrects() {
            return self.add(Some(run), r);
        }
        let (level_from, down_from) = self.octave.corrections(r);
        self.add(run.within(0, level_from), r + 1);
        self.add(run.within(level_from, down_from), r);
        self.add(run.within(down_from, u128::MAX), r.saturating_sub(1));
    }

    #[inline]
    fn add(&mut self, run: Option<Stretch>, r: u128) {
        let (Some(run), result) = (run, self.octave.clamp(r)) else { return };
        self.ledger.monotonic &= result <= self.latest_result;
        self.latest_result = result;
        if !self.floor.is_some_and(|floor| self.ledger.is_outdone(run, result, floor)) {
            self.ledger.add(run, result, self.unsaturated_from);
        }
    }

    /// The ledger of all up to mantissa `last`. It looks for a rise to the next input, up to the pattern `end`.
    pub fn finish(mut self, last: u64, end: u64) -> Ledger {
        self.close(last);
        let pattern = last + self.octave.offset;
        if pattern < end && self.ledger.monotonic {
            // Positive results are in the order of their bit patterns.
            self.ledger.monotonic = self.model.evaluate(pattern + 1) <= self.octave.base + self.latest_result;
        }
        self.ledger
    }
}
