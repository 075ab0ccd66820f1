//! A digit recurrence: each step finds one bit of the result, and keeps the exact remainder. It has no table and no
//! multiplier. `docs/recurrence.md` describes it.
//!
//! | file | job |
//! |---|---|
//! | `step` | the invariant and the step, which the model and the hardware share |
//! | `plan`, `parameters` | the operand and the rounding of a design; its defaults and its rules |
//! | `results`, `bound` | the model, and the largest error that the invariant allows |
//! | `search` | the designs that the method offers a search |

mod bound;
mod parameters;
mod plan;
mod results;
mod search;
mod step;

use std::sync::Arc;

pub(super) use parameters::DigitRecurrence;
pub use plan::{IntegerScale, RecurrencePlan};
pub use step::Recurrence;

use super::interface::Method;
use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Goal, Minimize, Pricing, Space};
use crate::design::{Design, DesignError};
use crate::function::Function;
use crate::model::Model;
use crate::rom::Rom;

impl Method for DigitRecurrence {
    fn build(&self, design: Design, _: &Cancel) -> Result<Model, Cancelled> {
        Ok(results::model(design))
    }

    fn model(&self, design: Design, _: Rom) -> Model {
        results::model(design)
    }

    fn candidates(&self, space: Space, pricing: &Pricing) -> Result<Arc<dyn Candidates>, DesignError> {
        Ok(Arc::new(search::Recurrences::new(space, pricing)?))
    }

    /// It would win every search that counts only tables or multipliers. And released requests for 1/sqrt expect a table.
    fn joins_unasked(&self, function: Function, goal: &Goal) -> bool {
        let is_by_size = matches!(goal.minimize, Minimize::Area | Minimize::Resources);
        goal.allows_serial() || (function != Function::Rsqrt && is_by_size)
    }
}
