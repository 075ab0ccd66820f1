//! Finding the cheapest designs that provably meet a target.
//!
//! A small space is tried whole (`every`). A large one is split into lines of designs with the same
//! structure (`line`), each depth of a line being a family of designs that differ only in widths
//! (`family`), and each family is searched locally (`explore`).

mod candidate;
mod every;
mod explore;
mod family;
mod front;
mod line;
mod octaves;
mod screen;
mod space;
mod state;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

pub use state::{BadCheckpoint, Objective, SearchState};

use self::line::Line;
use self::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{DesignError, Grid};
use crate::format::ValueRange;
use crate::proof::{Inputs, Target};

/// The lines in one step. They run side by side and see only the front of earlier steps, so the
/// number is fixed rather than the thread count: every machine finds the same designs.
const LINES_PER_STEP: usize = 4;

/// A search for the Pareto front of `storage_bits` against `multiplier_bits`.
///
/// It runs in steps, so that a caller can show progress, and save and resume its state.
///
/// ```
/// use rsqrt_core::{Axis, Cancel, Grid, Objective, Search, SearchState, Target, Unit};
///
/// let one = |value: &str| Axis::List(vec![value.to_owned()]);
/// let search = Search::new(Grid::new([("format", one("bf16")), ("iterations", one("0"))])?, Target::Faithful)?;
/// let mut state = SearchState::default();
/// while state.steps_done() < search.steps() {
///     search.advance(&mut state, &Cancel::default())?;
/// }
/// let smallest = state.front(Objective::StorageBits)[0];
/// assert!(Unit::new(smallest).accuracy().proves(Target::Faithful));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    space: Space,
    target: Target,
    /// None if every design is tried.
    lines: Option<Vec<Line>>,
}

impl Search {
    /// Searches the values that `space` gives, and every value of the parameters that it leaves
    /// out, except those from `format` to `core_bits`, which have their defaults. A preset pins all but
    /// `seed_bits` and the quadratic widths.
    ///
    /// Fails if `space` has several presets or several values of one of those, or no valid design.
    pub fn new(space: Grid, target: Target) -> Result<Self, DesignError> {
        let space = Space::new(&space)?;
        let is_direct = !space.example.normalize();
        let lines = if is_direct { Vec::new() } else { Line::all(&space) };
        let has_design = if is_direct { every::has_design(&space) } else { !lines.is_empty() };
        if !has_design || space.narrows_in_vain() {
            return Err(space.why_empty());
        }
        let lines = (!every::is_affordable(&space)).then_some(lines);
        Ok(Self { space, target, lines })
    }

    /// The same search, where only the inputs in `range` must meet the target. None if there are none.
    pub fn within(mut self, range: ValueRange) -> Option<Self> {
        self.space.inputs = Inputs::default().within(range);
        (!self.space.inputs.is_empty_for(&self.space.example)).then_some(self)
    }

    /// Whether the space is small enough to try whole, so that the front is the true one.
    pub fn tries_every_design(&self) -> bool {
        self.lines.is_none()
    }

    /// The number of steps.
    pub fn steps(&self) -> u64 {
        match &self.lines {
            Some(lines) => lines.len().div_ceil(LINES_PER_STEP) as u64,
            None => every::steps(&self.space),
        }
    }

    /// About how much of the search's time is behind it, from 0 to 1. Steps are far from equal: a few
    /// early ones take most of it. None while there is no telling, before any design meets the target.
    pub fn share_done(&self, state: &SearchState) -> Option<f64> {
        let Some(lines) = &self.lines else { return Some(state.steps_done as f64 / self.steps() as f64) };
        let fewest = state.found.front.members().iter().map(|(_, design)| design.iterations()).min()?;
        let effort = |lines: &[Line]| lines.iter().map(|line| line.effort(self.target, fewest)).sum::<f64>();
        let done = lines.len().min((state.steps_done as usize).saturating_mul(LINES_PER_STEP));
        Some(effort(&lines[..done]) / effort(lines))
    }

    /// Does the next step, if there is one, on the current rayon pool. A cancelled step leaves
    /// `state` as it was.
    pub fn advance(&self, state: &mut SearchState, cancel: &Cancel) -> Result<(), Cancelled> {
        if state.steps_done >= self.steps() {
            return Ok(());
        }
        let found = match &self.lines {
            Some(lines) => {
                let lines = lines.chunks(LINES_PER_STEP).nth(state.steps_done as usize).unwrap_or_default();
                let found = lines
                    .par_iter()
                    .with_max_len(1)
                    .map(|line| line.search(&self.space, self.target, &state.found, cancel));
                found.collect::<Result<Vec<_>, _>>()?
            }
            None => every::step(&self.space, self.target, state, cancel)?,
        };
        found.into_iter().for_each(|found| state.found.merge(found));
        state.steps_done += 1;
        Ok(())
    }
}
