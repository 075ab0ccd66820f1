//! The bit-exact model: a design with its words, run on one input or on a block of inputs.
//!
//! A method that normalises its input writes its arithmetic once, as [`Steps`]. This module compiles those steps
//! for plain integers, for vector registers, and for the graph that becomes hardware. A method that takes its
//! input as it is gives [`RawSteps`] instead, and a digit recurrence gives [`DigitSteps`].

mod block;
mod cells;
mod compiled;
mod interval;
mod lanes;
mod layout;
mod meter;
mod outcome;
mod rounding;
mod scalar;
mod sieve;
mod steps;
mod trace;

pub(crate) use block::{Block, BlockPath};
pub(crate) use cells::Cells;
pub(crate) use compiled::CompiledCore;
pub(crate) use interval::{ErrorInterval, SAFETY};
pub(crate) use lanes::{BlockValues, LANE_BITS, LANES, Stage, VectorPlan};
pub(crate) use layout::Layout;
pub(crate) use meter::{BLOCK_MARGIN, BlockErrors, GROUP, GroupErrors, LEAST_PARABOLA_BITS, Meter};
pub(crate) use meter::{block_parabola, measure_group, true_value};
pub use outcome::{Outcome, ResultError};
pub(crate) use rounding::YRange;
pub(crate) use scalar::{Datapath, Model};
pub(crate) use sieve::Sieve;
pub(crate) use steps::{Core, DigitSteps, RawSteps, Steps};
pub use trace::{DigitTrace, Trace};
