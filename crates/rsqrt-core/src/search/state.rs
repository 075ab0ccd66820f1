//! Where a search stands, and that as text.

use std::fmt;
use std::str::FromStr;

use super::front::{Found, Price};
use crate::design::Design;

/// The cost that a front is ordered by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    /// Least `storage_bits` first.
    #[default]
    StorageBits,
    /// Least `multiplier_bits` first.
    MultiplierBits,
}

/// The progress of a [`Search`](super::Search). It displays as a checkpoint that parses back.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SearchState {
    pub(super) steps_done: u64,
    pub(super) found: Found,
}

/// Text that no [`SearchState`] displays as.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {0} of the search's checkpoint is damaged")]
pub struct BadCheckpoint(usize);

impl SearchState {
    /// The number of steps that are done.
    pub fn steps_done(&self) -> u64 {
        self.steps_done
    }

    /// The Pareto front so far, best first. Each design is proven to meet the target.
    pub fn front(&self, objective: Objective) -> Vec<Design> {
        let designs = self.found.front.members().iter().map(|&(_, design)| design);
        match objective {
            Objective::StorageBits => designs.collect(),
            Objective::MultiplierBits => designs.rev().collect(),
        }
    }

    /// While the front is empty: the most accurate design seen.
    pub fn nearest(&self) -> Option<Design> {
        self.found.nearest.filter(|_| self.found.is_unreached()).map(|(_, design)| design)
    }

    fn read_line(&mut self, line: &str) -> Option<()> {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["steps", steps] => self.steps_done = steps.parse().ok()?,
            ["front", storage, multipliers, design] => {
                let price = Price { storage: storage.parse().ok()?, multipliers: multipliers.parse().ok()? };
                self.found.front.insert(price, design.parse().ok()?);
            }
            ["nearest", ulp, design] => self.found.note_miss(ulp.parse().ok()?, design.parse().ok()?),
            _ => return None,
        }
        Some(())
    }
}

impl fmt::Display for SearchState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "steps {}", self.steps_done)?;
        for (price, design) in self.found.front.members() {
            writeln!(f, "front {} {} {design}", price.storage, price.multipliers)?;
        }
        self.found.nearest.map_or(Ok(()), |(ulp, design)| writeln!(f, "nearest {ulp} {design}"))
    }
}

impl FromStr for SearchState {
    type Err = BadCheckpoint;

    fn from_str(text: &str) -> Result<Self, BadCheckpoint> {
        let mut state = Self::default();
        for (number, line) in (1..).zip(text.lines()) {
            state.read_line(line).ok_or(BadCheckpoint(number))?;
        }
        Ok(state)
    }
}
