//! Finding the cheapest designs that provably meet a requirement.
//!
//! The search asks each [method](crate::method) that the user allows for its [`Candidates`], and runs their steps
//! one after another. All steps add to one Pareto front, so the designs of an early step let a later step skip
//! whatever can't beat them. How a method proposes designs is in its own folder.

mod listed;
mod state;

use std::sync::Arc;

pub use state::{BadCheckpoint, SearchState};

use self::listed::Listed;
use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Goal, Hardware, Pricing, Space};
use crate::design::{Design, DesignError, Draft, Parameter};
use crate::format::ValueRange;
use crate::method::{METHODS, Method};
use crate::proof::Inputs;
use crate::query::{Grid, choose_method};
use crate::requirement::Requirement;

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
    /// Some design with the formats of the search.
    example: Design,
    /// The candidates of each method, in the order in which they are tried. Never empty.
    methods: Vec<Arc<dyn Candidates>>,
}

impl Search {
    /// Searches the values that `space` gives. The parameters that it leaves out are free, except that the
    /// function, the formats, `subnormals` and `on_zero` keep their defaults, and between floats `core_bits`. A preset pins
    /// all but `core_bits`, `seed_bits` and the quadratic widths.
    ///
    /// Every design that the search finds is proven. Unless it [tries every design](Self::tries_every_design), a cheaper
    /// one may exist.
    ///
    /// Fails if `space` has several presets, several values of a parameter that keeps its default, or no valid
    /// design. Also fails if the goal is about area, resources or latency, and there is no `hardware`.
    pub fn for_goal(
        mut space: Grid,
        goal: Goal,
        hardware: Option<Arc<dyn Hardware>>,
    ) -> Result<Self, DesignError> {
        if hardware.is_none()
            && (goal.minimize.is_of_hardware() || goal.has_limits() || goal.max_interval.is_some())
        {
            return Err(DesignError::impossible("hardware", "missing", "the goal is about a netlist"));
        }
        if hardware.as_ref().is_some_and(|it| it.needs_steps()) {
            keep_only_recurrence(&mut space)?;
        }
        Self::over(space, Pricing { goal, hardware }, Inputs::default())
    }

    fn over(grid: Grid, pricing: Pricing, inputs: Inputs) -> Result<Self, DesignError> {
        if grid.presets.len() > 1 {
            return Err(DesignError::several("preset", grid.presets.len()));
        }
        let (preset, (leader, others)) = (grid.presets.first().map(|it| it.design()), methods_of(&grid)?);
        let mut requirement = pricing.goal.requirement;
        // Where the inputs are too many to try, only correct rounding proves that the results are in order.
        if pricing.goal.monotonic
            && requirement.limit_ulp(0.0) > 0.5
            && Space::new(leader, &grid.axes, preset, requirement, inputs, false)?.has_too_many_inputs()
        {
            requirement = Requirement::Correct;
        }
        let space_of = |method: &'static dyn Method, is_fallback| {
            Space::new(method, &grid.axes, preset, requirement, inputs, is_fallback)
        };
        let space = space_of(leader, false)?;
        let (example, led) = (space.example, candidates_of(leader, space, &pricing));
        // Another method joins in unless a preset, the formats or a parameter rule it out.
        let is_named = !grid.axes[Parameter::Method as usize].is_empty();
        let joins = |it: &&dyn Method| {
            preset.is_none() && (is_named || it.joins_unasked(example.function(), &pricing.goal))
        };
        let joined = others.into_iter().filter(joins);
        let joined = joined.filter_map(|it| candidates_of(it, space_of(it, true).ok()?, &pricing).ok());
        let joined = Vec::from_iter(joined.flatten());
        // A recurrence serves formats that are too wide for the leader.
        let has_recurrence =
            || joined.iter().any(|it| it.deepest_designs().iter().any(Design::is_recurrence));
        let mut methods = led.or_else(|error| if has_recurrence() { Ok(Vec::new()) } else { Err(error) })?;
        methods.extend(joined);
        methods.sort_by_key(|method| !method.goes_first());
        Ok(Self { grid, pricing, example, methods })
    }

    /// The same search, where only the inputs in `range` must meet the target. None if there are no such inputs.
    pub fn within(self, range: ValueRange) -> Option<Self> {
        let inputs = Inputs::default().within(range);
        (!inputs.is_empty_for(&self.example)).then(|| Self::over(self.grid, self.pricing, inputs).ok())?
    }

    /// Whether the space is small enough to try whole, so that the front is the true one.
    pub fn tries_every_design(&self) -> bool {
        self.methods.iter().all(|method| method.tries_every_design())
    }

    /// The number of steps.
    pub fn steps(&self) -> u64 {
        self.methods.iter().map(|method| method.steps()).sum()
    }

    /// Designs whose tables are as deep as any that the search may build, one or more for each architecture.
    pub fn deepest_designs(&self) -> Vec<Design> {
        self.methods.iter().flat_map(|method| method.deepest_designs()).collect()
    }

    /// About the most memory that a step takes on a pool of this many `threads`, in bytes.
    pub fn memory(&self, threads: usize) -> usize {
        let of_method = |method: &Arc<dyn Candidates>| {
            let largest =
                method.deepest_designs().iter().map(|design| design.footprint().priced_bytes()).max();
            largest.unwrap_or(0) * if threads == 1 { 1 } else { method.units_at_once() }
        };
        self.methods.iter().map(of_method).max().unwrap_or(0)
    }

    /// The front so far, best first, or only its first design if the goal says so. Each design is proven to meet
    /// the requirement, and keeps the limits.
    pub fn front(&self, state: &SearchState) -> Vec<Design> {
        let Goal { minimize, best_only, .. } = self.pricing.goal;
        state.designs(minimize).into_iter().take(if best_only { 1 } else { usize::MAX }).collect()
    }

    /// About how much of the search's time is behind it, from 0 to 1. The steps are far from equal: a few
    /// early ones take most of the time. None while there is no telling, before any design meets the target.
    pub fn share_done(&self, state: &SearchState) -> Option<f64> {
        let (mut steps_left, mut done, mut total) = (state.steps_done, 0.0, 0.0);
        for method in &self.methods {
            let (steps, time) = (steps_left.min(method.steps()), method.relative_time());
            let share = if steps == method.steps() { 1.0 } else { method.share_done(steps, &state.found)? };
            (steps_left, done, total) = (steps_left - steps, done + share * time, total + time);
        }
        Some(done / total)
    }

    /// Does the next step, if there is one, on the current rayon pool. A cancelled step leaves
    /// `state` as it was.
    pub fn advance(&self, state: &mut SearchState, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut number = state.steps_done;
        for method in &self.methods {
            if let Some(later) = number.checked_sub(method.steps()) {
                number = later;
                continue;
            }
            let found = method.step(number, &self.pricing, &state.found, cancel)?;
            // A check of accuracy that was cancelled may have rejected good designs.
            cancel.check()?;
            found.into_iter().for_each(|found| state.found.merge(found));
            state.steps_done += 1;
            break;
        }
        Ok(())
    }
}

/// Leaves `grid` only the method that has steps. Fails if it names only other methods.
fn keep_only_recurrence(grid: &mut Grid) -> Result<(), DesignError> {
    let own =
        METHODS.iter().position(|it| it.parameters().contains(&Parameter::Steps)).expect("one has steps");
    let (own, axis) = (vec![own as u16], &mut grid.axes[Parameter::Method as usize]);
    if let Some(other) = axis.first().filter(|_| !axis.contains(&own)) {
        let rule = "steps_per_clock and normalizer apply only to method=recurrence";
        return Err(DesignError::impossible(
            Parameter::Method.name(),
            METHODS[usize::from(other[0])].name(),
            rule,
        ));
    }
    *axis = vec![own];
    Ok(())
}

/// The designs of `space` that `method` offers, and those that are [`Listed`].
fn candidates_of(
    method: &dyn Method,
    space: Space,
    pricing: &Pricing,
) -> Result<Vec<Arc<dyn Candidates>>, DesignError> {
    let listed = Vec::from_iter(Listed::steps_of(method, &space, pricing));
    let own = method.candidates(space, pricing)?;
    let listed = listed
        .into_iter()
        .filter(|_| !own.tries_every_design())
        .map(|it| Arc::new(it) as Arc<dyn Candidates>);
    Ok([own.clone()].into_iter().chain(listed).collect())
}

/// The methods that `grid` allows: the one that leads the search, and the others. The leader is the method that a
/// single design with these parameters would have. Only its errors are reported.
fn methods_of(grid: &Grid) -> Result<(&'static dyn Method, Vec<&'static dyn Method>), DesignError> {
    let axis = |parameter: Parameter| &grid.axes[parameter as usize];
    let allows = |parameter, code: u16| axis(parameter).is_empty() || axis(parameter).contains(&vec![code]);
    let named =
        METHODS.iter().zip(0..).filter(|&(_, code)| allows(Parameter::Method, code)).map(|(&it, _)| it);
    let mut allowed = Vec::from_iter(named.filter(|it| allows(Parameter::Normalize, it.normalises().into())));
    let Some(first) = allowed.first() else {
        let method = METHODS[usize::from(axis(Parameter::Method)[0][0])];
        return Err(DesignError::against_normalize(method.name(), method.normalises()));
    };
    let given = Parameter::ALL.iter().filter(|&&it| it != Parameter::Method);
    let given = given.fold(Draft::default(), |draft, &it| {
        axis(it).first().map_or(draft, |codes| draft.with_codes(it, codes))
    });
    let usual = choose_method(
        &given.with(Parameter::Normalize, first.normalises().into()),
        grid.presets.first().copied(),
    );
    let leader = allowed.remove(allowed.iter().position(|it| it.name() == usual.name()).unwrap_or(0));
    Ok((leader, allowed))
}
