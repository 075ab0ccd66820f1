//! Finding the cheapest designs that provably meet a target.
//!
//! A small space is tried whole (`every`). A large one is split into lines of designs with the same
//! structure (`line`), each depth of a line being a family of designs that differ only in widths
//! (`family`), and each family whose `corner` is cheap enough is searched locally (`explore`).

mod corner;
mod direct;
mod every;
mod explore;
mod family;
mod front;
mod goal;
mod group;
mod line;
mod neighbours;
mod octaves;
mod precision;
mod pricing;
mod screen;
mod sketch;
mod space;
mod state;
mod task;
#[cfg(test)]
mod tests;
mod verify;

use std::sync::Arc;

pub use goal::{Goal, Hardware, Minimize};
pub use state::{BadCheckpoint, SearchState};

use self::line::Line;
use self::pricing::Pricing;
use self::space::Space;
use self::task::Task;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, DesignError, Grid, Parameter};
use crate::format::ValueRange;
use crate::proof::Inputs;

/// A search for the Pareto front of a [`Goal`].
///
/// It runs in steps, so that a caller can show progress, and save and resume its state.
///
/// ```
/// use rsqrt_core::{Axis, Cancel, Goal, Grid, Requirement, Search, SearchState, Unit};
///
/// let one = |value: &str| Axis::List(vec![value.to_owned()]);
/// let space = Grid::new([("format", one("bf16")), ("iterations", one("0"))])?;
/// let search = Search::for_goal(space, Goal::new(Requirement::Faithful), None)?;
/// let mut state = SearchState::default();
/// while state.steps_done() < search.steps() {
///     search.advance(&mut state, &Cancel::default())?;
/// }
/// let smallest = search.front(&state)[0];
/// assert!(Unit::new(smallest).accuracy().meets(Requirement::Faithful));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    grid: Grid,
    pricing: Pricing,
    /// The normalised designs, and then the direct tables. Never empty.
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
struct Part {
    space: Space,
    /// A group for each step. None if every design is tried.
    lines: Option<Vec<Vec<Line>>>,
}

impl Part {
    fn new(space: Space, pricing: &Pricing) -> Result<Self, DesignError> {
        let lines = space.example.normalize().then(|| Line::groups(&space, pricing));
        let is_empty = lines.as_ref().map_or_else(|| every::designs(&space).next().is_none(), Vec::is_empty);
        if is_empty || space.narrows_in_vain() {
            return Err(space.why_empty());
        }
        Ok(Self { lines: lines.filter(|_| !every::is_affordable(&space, pricing)), space })
    }

    fn steps(&self) -> u64 {
        self.lines.as_ref().map_or_else(|| every::steps(&self.space), |groups| groups.len() as u64)
    }
}

impl Search {
    /// Searches the values that `space` gives, and every value of the parameters that it leaves out. Only the
    /// formats, `subnormals` and `on_zero` keep their defaults, and between floats `core_bits`. A preset pins
    /// all but `core_bits`, `seed_bits` and the quadratic widths.
    ///
    /// Fails if `space` has several presets, several values of one of those, or no valid design; or if the
    /// goal is about area, blocks or latency, and there is no `hardware`.
    pub fn for_goal(
        space: Grid,
        goal: Goal,
        hardware: Option<Arc<dyn Hardware>>,
    ) -> Result<Self, DesignError> {
        if hardware.is_none() && (goal.minimize.is_of_hardware() || goal.has_limits()) {
            return Err(DesignError::impossible("hardware", "missing", "the goal is about a netlist"));
        }
        Self::over(space, Pricing { goal, hardware }, Inputs::default())
    }

    fn over(grid: Grid, pricing: Pricing, inputs: Inputs) -> Result<Self, DesignError> {
        let asked = &grid.axes[Parameter::Normalize as usize];
        let may_be = |normalize: bool| asked.is_empty() || asked.contains(&normalize.into());
        let space = |normalize| Space::new(&grid, normalize, pricing.goal.requirement, inputs);
        let mut parts = vec![Part::new(space(may_be(true))?, &pricing)?];
        // Direct tables join in unless the formats or another parameter rule them out.
        let direct = (may_be(true) && may_be(false) && grid.presets.is_empty()).then(|| space(false).ok());
        parts.extend(direct.flatten().and_then(|space| Part::new(space, &pricing).ok()));
        Ok(Self { grid, pricing, parts })
    }

    /// The same search, where only the inputs in `range` must meet the target. None if there are none.
    pub fn within(self, range: ValueRange) -> Option<Self> {
        let inputs = Inputs::default().within(range);
        let has_inputs = !inputs.is_empty_for(&self.parts[0].space.example);
        has_inputs.then(|| Self::over(self.grid, self.pricing, inputs).ok())?
    }

    /// Whether the space is small enough to try whole, so that the front is the true one.
    pub fn tries_every_design(&self) -> bool {
        let skips_some =
            self.parts.get(1).is_some_and(|direct| every::designs(&direct.space).any(every::is_deep));
        !skips_some && self.parts.iter().all(|part| part.lines.is_none())
    }

    /// The number of steps.
    pub fn steps(&self) -> u64 {
        self.parts.iter().map(Part::steps).sum()
    }

    /// Designs whose tables are as deep as any that it may build, one or more for each structure.
    pub fn deepest_designs(&self) -> Vec<Design> {
        let of_part = |part: &Part| match &part.lines {
            Some(lines) => Vec::from_iter(lines.iter().flatten().map(|line| *line.deepest())),
            None => every::designs(&part.space).collect(),
        };
        self.parts.iter().flat_map(of_part).collect()
    }

    /// The front so far, best first, or only its first design if the goal says so. Each is proven to meet the
    /// requirement, and keeps the limits.
    pub fn front(&self, state: &SearchState) -> Vec<Design> {
        let Goal { minimize, best_only, .. } = self.pricing.goal;
        state.designs(minimize).into_iter().take(if best_only { 1 } else { usize::MAX }).collect()
    }

    /// About how much of the search's time is behind it, from 0 to 1. Steps are far from equal: a few
    /// early ones take most of it. None while there is no telling, before any design meets the target.
    pub fn share_done(&self, state: &SearchState) -> Option<f64> {
        let Part { space, lines } = &self.parts[0];
        let Some(lines) = lines else { return Some(state.steps_done as f64 / self.steps() as f64) };
        let fewest = state.found.front.members().iter().map(|(_, design)| design.iterations()).min()?;
        let effort = |groups: &[Vec<Line>]| -> f64 {
            groups.iter().flatten().map(|line| line.effort(space.needed_bits, fewest)).sum()
        };
        let done = lines.len().min(state.steps_done as usize);
        Some(effort(&lines[..done]) / effort(lines))
    }

    /// Does the next step, if there is one, on the current rayon pool. A cancelled step leaves
    /// `state` as it was.
    pub fn advance(&self, state: &mut SearchState, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut number = state.steps_done;
        let is_next = |part: &&Part| number.checked_sub(part.steps()).map(|later| number = later).is_none();
        let Some(Part { space, lines }) = self.parts.iter().find(is_next) else { return Ok(()) };
        let task = Task { space, pricing: &self.pricing, cancel };
        let found = match lines {
            Some(groups) => vec![group::search(&groups[number as usize], task, &state.found)?],
            None => {
                every::step(number, task, &state.found, self.parts.len() == 1 || space.example.normalize())?
            }
        };
        // A screen that was cancelled gives false misses.
        cancel.check()?;
        found.into_iter().for_each(|found| state.found.merge(found));
        state.steps_done += 1;
        Ok(())
    }
}
