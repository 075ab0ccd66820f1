//! Measures the error for plots and reports: across the inputs, and from one iteration to the next. These measurements
//! are not proofs.

mod convergence;
mod errors;
mod profile;
#[cfg(test)]
mod tests;

pub(crate) use convergence::convergence;
pub use convergence::{Convergence, ConvergenceTest, IterationError};
pub use profile::ProfileBin;
pub(crate) use profile::profile;
