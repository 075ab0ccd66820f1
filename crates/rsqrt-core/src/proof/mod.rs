//! The proof of accuracy: the real errors of a unit over its inputs, with exact counts.
//!
//! There are two ways to try every input, and both add up [`ErrorStats`]:
//!
//! - Where the core rounds, the reduced inputs stand for all. `block_scan` runs them in vector registers.
//! - For other formats, many neighbouring inputs often have one result. `run_scan` goes through the octaves, `runs`
//!   finds where the result changes, and each run of equal results is judged as a whole. `dense` speeds that up for
//!   floats with subnormal results.
//!
//! Where the inputs are too many, `samples` tries some, and the [bound](crate::bound) covers the others.

mod block_scan;
mod dense;
mod inputs;
mod measure;
mod report;
mod run_scan;
mod runs;
mod samples;
mod saturation;
mod stats;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use block_scan::suits_blocks;
pub use inputs::{InputRange, Inputs};
pub(crate) use inputs::{MAX_EXHAUSTIVE_BITS, in_tasks, splitmix64};
pub(crate) use measure::{bound, measure, miss_in_ulp, worst_case_ulp};
pub use report::Accuracy;
pub(crate) use run_scan::RunScan;
pub(crate) use runs::{Runs, plain_stats};
pub(crate) use samples::{one_by_one, sample};
pub use saturation::Saturation;
pub(crate) use stats::ErrorStats;
