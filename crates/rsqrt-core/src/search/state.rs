//! The state of a search, and its checkpoint as text.

use std::fmt;
use std::str::FromStr;

use crate::candidate::{Found, Minimize, Price};
use crate::design::Design;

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

    /// The designs of the front, with the best by the cost `first` at the start. Empty if they break the limits.
    pub(crate) fn designs(&self, first: Minimize) -> Vec<Design> {
        let kept = self.found.front.members().iter().filter(|(price, _)| price.excess == 0);
        let designs = kept.map(|&(_, design)| design);
        if first.is_of_products() { designs.rev().collect() } else { designs.collect() }
    }

    /// While the front is empty: the design that is accurate enough and least over the goal's limits, or else
    /// the most accurate one seen.
    pub fn nearest(&self) -> Option<Design> {
        match self.found.front.members().first() {
            Some(&(price, design)) => (price.excess > 0).then_some(design),
            None => self.found.nearest.map(|(_, design)| design),
        }
    }

    fn read_line(&mut self, line: &str) -> Option<()> {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["steps", steps] => self.steps_done = steps.parse().ok()?,
            ["front", size, products, design, ref limits @ ..] if limits.len() < 3 => {
                let number = |at: usize| limits.get(at).map_or(Some(0), |text| text.parse().ok());
                let price = Price {
                    excess: number(0)?,
                    moved: number(1)?,
                    size: size.parse().ok()?,
                    products: products.parse().ok()?,
                };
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
            writeln!(f, "front {} {} {design} {} {}", price.size, price.products, price.excess, price.moved)?;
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
