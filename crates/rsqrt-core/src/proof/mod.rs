//! What the error is: measured over a unit's inputs, with exact counts.

mod inputs;
mod kernel;
mod report;
mod scan;
mod shortcut;
mod tally;
#[cfg(test)]
pub(crate) mod tests;
mod walk;

pub use inputs::{InputRange, Inputs};
pub(crate) use inputs::{can_try_all, in_tasks, splitmix64};
pub(crate) use kernel::{GROUP, summarise};
pub use report::{Accuracy, Target};
pub(crate) use report::{measure, worst_case_ulp};
pub(crate) use scan::suits_blocks;
pub(crate) use tally::Verdict;
pub(crate) use walk::{DOUBT, LEAST_PARABOLA_BITS, parabola, true_value};
