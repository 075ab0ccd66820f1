//! The recurrences that a search tries. A further step only costs more, so each rounding takes the fewest that pass.

use super::results::model;
use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Effort, Found, Pricing, Space, Task};
use crate::design::{Design, DesignError, Parameter};
use crate::proof::miss_in_ulp;

#[derive(Debug)]
pub(super) struct Recurrences {
    space: Space,
    /// The fewest steps come first, and of equal steps the best rounding. Never empty.
    designs: Vec<Design>,
}

impl Recurrences {
    pub fn new(space: Space, pricing: &Pricing) -> Result<Self, DesignError> {
        if pricing.hardware.as_ref().is_some_and(|hardware| hardware.loads_rom()) {
            let rule = "it has no ROM for rom=file to load; leave rom out, or use method=polynomial";
            return Err(DesignError::impossible(
                Parameter::Method.name(),
                space.example.rules().name(),
                rule,
            ));
        }
        let mut designs = Vec::new();
        // More steps than correct rounding takes could save its adder, but would cost clocks and registers.
        let allowed = space.allowed(Parameter::Steps);
        let needed = allowed.partition_point(|&steps| u32::from(steps) < space.example.steps());
        for &steps in allowed.iter().take(needed + 1) {
            let draft = space.common().with(Parameter::Steps, steps);
            let drafts = space
                .allowed(Parameter::Rounding)
                .iter()
                .rev()
                .map(|&it| draft.with(Parameter::Rounding, it));
            designs.extend(drafts.filter_map(|draft| draft.resolve(space.example.rules()).ok()));
        }
        if designs.is_empty() || space.narrows_another_method() {
            return Err(space.why_empty(space.narrowed));
        }
        Ok(Self { space, designs })
    }
}

impl Candidates for Recurrences {
    fn steps(&self) -> u64 {
        1
    }

    fn step(&self, _: u64, pricing: &Pricing, _: &Found, cancel: &Cancel) -> Result<Vec<Found>, Cancelled> {
        let task = Task { space: &self.space, pricing, cancel };
        let (mut found, mut check, mut passed) = (Found::default(), task.new_check(), Vec::new());
        for &design in &self.designs {
            let model = model(design);
            if !passed.contains(&design.rounding()) && check.passes(&model, Effort::Proof) {
                passed.push(design.rounding());
                found.front.insert(task.price(&model)?.0, design);
            }
            cancel.check()?;
        }
        let most_steps = self.designs[self.designs.len() - 1].steps();
        let nearest = self.designs.iter().find(|design| design.steps() == most_steps);
        if let Some(&design) = nearest.filter(|_| passed.is_empty()) {
            found.note_miss(miss_in_ulp(&model(design), &self.space.inputs, cancel)?, design);
        }
        Ok(vec![found])
    }

    fn tries_every_design(&self) -> bool {
        true
    }

    fn deepest_designs(&self) -> Vec<Design> {
        self.designs[..1].to_vec()
    }

    fn units_at_once(&self) -> usize {
        1
    }

    /// Its few designs take no time, and often beat all others.
    fn goes_first(&self) -> bool {
        true
    }

    fn relative_time(&self) -> f64 {
        0.01
    }
}
