//! This method's part of the [bound](crate::bound): the error of the seed over a cell, and what the iterations make
//! of it. `docs/maintainers/proofs.md` has the derivation.
//!
//! The bound is written by hand, apart from the steps, and `margins` lists each truncation of the steps again. It could
//! be derived from the steps instead. But tuned words are those that minimise *this* bound, to its last bit, and a
//! released design must keep its words. So nothing here may change its result. For the same reason it uses only the
//! operations that IEEE 754 rounds exactly, which give the same bits on every platform. Tests hold it to the steps.

mod iteration;
mod local;
mod margins;
mod ranges;
mod seed;

pub(super) use iteration::after_iterations;
pub(super) use local::local_y_error;
pub(super) use ranges::ranges_by_stage;
pub(super) use seed::SeedErrorBound;
