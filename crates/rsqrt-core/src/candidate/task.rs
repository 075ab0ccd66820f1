//! The interface between a search and a method.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::accuracy::AccuracyCheck;
use super::front::{Found, Price};
use super::pricing::Pricing;
use super::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Parameter};
use crate::model::Model;

/// The designs that one method offers a search. They come in steps, so that the search can be saved and resumed.
pub(crate) trait Candidates: Debug + Send + Sync + RefUnwindSafe {
    fn steps(&self) -> u64;

    /// Does the step with this `number`, given what the earlier steps have found. Each design that it adds to a
    /// front must be proven to meet the requirement. The answer must not depend on the number of threads.
    fn step(
        &self,
        number: u64,
        pricing: &Pricing,
        known: &Found,
        cancel: &Cancel,
    ) -> Result<Vec<Found>, Cancelled>;

    /// Whether the steps try every design of the space.
    fn tries_every_design(&self) -> bool;

    /// Designs whose tables are as deep as any that a step builds.
    fn deepest_designs(&self) -> Vec<Design>;

    /// How many whole units a step may hold at once, if it has several threads.
    fn units_at_once(&self) -> usize;

    /// Whether its designs usually beat those of the other methods, which can then skip much of their work.
    fn goes_first(&self) -> bool {
        false
    }

    /// About how long all its steps take, where a search of a large space takes 1.
    fn relative_time(&self) -> f64 {
        1.0
    }

    /// About how much of that time is behind it after `steps_done`, when the search has `found` this. None while there
    /// is no telling.
    fn share_done(&self, steps_done: u64, _found: &Found) -> Option<f64> {
        Some(steps_done as f64 / self.steps() as f64)
    }
}

/// What all parts of one step share.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub space: &'a Space,
    pub pricing: &'a Pricing,
    pub cancel: &'a Cancel,
}

impl Task<'_> {
    /// Whether prices are in area and DSP blocks, which take a netlist. Otherwise they are in bits.
    pub fn is_for_hardware(self) -> bool {
        self.pricing.goal.minimize.is_of_hardware()
    }

    pub fn new_check(self) -> AccuracyCheck {
        AccuracyCheck::new(self.space.requirement, self.space.inputs, self.cancel)
            .ordered(self.pricing.goal.monotonic)
    }

    /// The price of `model` with the best `trim_bits` that the space allows, and its design with that trim.
    pub fn price(self, model: &Model) -> Result<(Price, Design), Cancelled> {
        self.pricing.best_trim(model, self.space.allowed(Parameter::TrimBits), self.cancel)
    }
}
