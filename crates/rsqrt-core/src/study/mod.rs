//! Views of the error that prove nothing: across the inputs, and from one iteration to the next.

mod convergence;
mod errors;
mod profile;
#[cfg(test)]
mod tests;

pub(crate) use convergence::convergence;
pub use convergence::{Convergence, ConvergenceTest, IterationError};
pub use profile::ProfileBin;
pub(crate) use profile::profile;
