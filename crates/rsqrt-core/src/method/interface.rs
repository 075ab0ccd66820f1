//! What a method gives the rest of the crate.

use std::sync::Arc;

use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Goal, Pricing, Space};
use crate::design::{Design, DesignError, Rules};
use crate::function::Function;
use crate::model::Model;
use crate::rom::Rom;

/// A method has its [`Rules`] for parameters, and these. Its arithmetic and its bound are in the [`Model`] that it builds.
pub(crate) trait Method: Rules {
    /// Computes the words of `design`. It may take seconds, and must then look at `cancel` often. A released design
    /// must get the same words in every later release, on every platform.
    fn build(&self, design: Design, cancel: &Cancel) -> Result<Model, Cancelled>;

    /// The model of `design` with any words, such as those of a user's file.
    fn model(&self, design: Design, rom: Rom) -> Model;

    /// The designs of `space` that the method offers a search. Fails with the broken rule if there are none.
    fn candidates(&self, space: Space, pricing: &Pricing) -> Result<Arc<dyn Candidates>, DesignError>;

    /// Whether it joins a search that names no method.
    fn joins_unasked(&self, _function: Function, _goal: &Goal) -> bool {
        true
    }

    /// Designs with the formats of `space` that have a word for each normalised input, and no other arithmetic than
    /// rounding. A search always considers those that the space holds.
    fn exact_tables(&self, _space: &Space) -> Vec<Design> {
        Vec::new()
    }

    fn footprint(&self, design: &Design) -> Footprint {
        Footprint::of_table(design)
    }

    /// See [`Design::diagnosis_bytes`].
    fn diagnosis_bytes(&self, _design: &Design, _words: usize) -> usize {
        0
    }
}

/// The time and the memory that a unit takes to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// One copy of its words, which is about all that a finished unit holds.
    pub table_bytes: usize,
    /// About the most memory that building it takes, with the unit itself.
    pub build_bytes: usize,
    /// Whether building it takes far longer than one pass over its table.
    pub is_slow: bool,
}

impl Footprint {
    /// For a unit whose words are each computed once, in place.
    pub(crate) fn of_table(design: &Design) -> Self {
        let table_bytes = design.rom_depth() * size_of::<u128>();
        Self { table_bytes, build_bytes: table_bytes, is_slow: false }
    }

    /// About the most memory that building, measuring and pricing the unit take. Pricing copies the words twice.
    pub fn priced_bytes(self) -> usize {
        self.build_bytes + 2 * self.table_bytes
    }
}
