//! Look-up tables, a bit-exact model and accuracy proofs for 1/sqrt(x) hardware.
//!
//! A [`Design`] is a set of parameters. A [`Unit`] is that design with its table: it gives the ROM's
//! words, evaluates inputs as the hardware does, and measures its own accuracy and cost.
//!
//! ```
//! use rsqrt_core::{Design, Requirement, Unit};
//!
//! let design: Design = "preset=mlt-b&sampling=midpoint&iterations=1".parse()?;
//! let unit = Unit::new(design);
//! assert_eq!((unit.rom().depth(), unit.rom().width()), (1024, 20));
//! assert_eq!(unit.evaluate(4.0f32.to_bits().into()), 0.5f32.to_bits().into());
//!
//! // All 2^24 significands, which stand for every f32.
//! assert!(unit.accuracy().meets(Requirement::Faithful));
//! # Ok::<(), rsqrt_core::DesignError>(())
//! ```
//!
//! There is no I/O and nothing async. Long work runs on the current rayon pool.

#![forbid(unsafe_code)]

mod arithmetic;
mod batch;
mod bound;
mod cancel;
mod check;
mod choice;
mod circuit;
mod datapath;
mod design;
mod fixed;
mod format;
mod function;
mod model;
mod proof;
mod search;
mod study;
mod superseded;
mod table;
mod tune;
mod unit;

pub use arithmetic::Operation;
pub use cancel::{Cancel, Cancelled};
pub use check::{Cause, Diagnosis, Formula, Identity, Mismatch, UnusableWords};
pub use circuit::{Cost, Multiplier, Node};
pub use design::{
    Axis, Design, DesignError, DesignErrorKind, Domain, Grid, Interpolation, OddExponent, OnZero, Parameter,
    Preset, Rounding, Sampling, Subnormals, Table, Value, WordRounding, nearest_name,
};
pub use format::{FormatError, NumberFormat, RangeError, ValueError, ValueRange};
pub use model::Trace;
pub use proof::{Accuracy, InputRange, Inputs, Requirement, Saturation};
pub use search::{BadCheckpoint, Goal, Hardware, Minimize, Search, SearchState};
pub use study::{Convergence, ConvergenceTest, IterationError, ProfileBin};
#[allow(deprecated)]
pub use superseded::{Format, LiteralError, Objective, Target};
pub use table::{Rom, TrimRun};
pub use unit::{Check, Unit};
