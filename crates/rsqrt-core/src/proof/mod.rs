//! What the error is: measured over a unit's inputs, with exact counts.
//!
//! Where the core rounds, its inputs are scanned in vector registers (`scan`, `kernel`, `walk`, `tally`).
//! Any other pairing of formats is surveyed by runs of equal results (`survey`, `runs`, `ledger`).

mod inputs;
mod kernel;
mod ledger;
mod measure;
mod report;
mod requirement;
mod runs;
mod samples;
mod saturation;
mod scan;
mod shortcut;
mod survey;
mod tally;
#[cfg(test)]
pub(crate) mod tests;
mod walk;

pub use inputs::{InputRange, Inputs};
pub(crate) use inputs::{MAX_EXHAUSTIVE_BITS, in_tasks, splitmix64};
pub(crate) use kernel::{GROUP, summarise};
pub(crate) use ledger::Ledger;
pub(crate) use measure::{bound, measure, worst_case_ulp};
pub use report::Accuracy;
pub use requirement::Requirement;
pub(crate) use runs::{Runs, plain_ledger, step_bits};
pub(crate) use samples::{one_by_one, sample};
pub use saturation::Saturation;
pub(crate) use scan::suits_blocks;
pub(crate) use survey::Survey;
pub(crate) use tally::{relative, verdict};
pub(crate) use walk::{DOUBT, LEAST_PARABOLA_BITS, parabola, true_value};
