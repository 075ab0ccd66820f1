//! Look-up tables, a bit-exact model and accuracy proofs for 1/sqrt(x) hardware.
//!
//! A [`Design`] is a set of parameters. A [`Unit`] is that design with its table: it gives the ROM's
//! words, evaluates inputs as the hardware does, and measures its own accuracy and cost.
//!
//! ```
//! use rsqrt_core::{Design, Target, Unit};
//!
//! let design: Design = "preset=mlt-b&sampling=midpoint&iterations=1".parse()?;
//! let unit = Unit::new(design);
//! assert_eq!((unit.rom().depth(), unit.rom().width()), (1024, 20));
//! assert_eq!(unit.evaluate(4.0f32.to_bits().into()), 0.5f32.to_bits().into());
//!
//! // All 2^24 significands, which stand for every f32.
//! assert!(unit.accuracy().proves(Target::Faithful));
//! # Ok::<(), rsqrt_core::DesignError>(())
//! ```
//!
//! There is no I/O and nothing async. Long work runs on the current rayon pool.

#![forbid(unsafe_code)]

mod accuracy;
mod batch;
mod cancel;
mod check;
mod circuit;
mod cost;
mod datapath;
mod design;
mod exact;
mod format;
mod literal;
mod search;
mod table;
mod unit;

pub use accuracy::{
    Accuracy, Convergence, ConvergenceTest, InputRange, Inputs, IterationError, ProfileBin, Target,
};
pub use cancel::{Cancel, Cancelled};
pub use check::{Cause, Check, Diagnosis, Mismatch, UnusableWords};
pub use circuit::Multiplier;
// What is hidden is for rsqrt-hdl, and not promised to stay as they are.
#[doc(hidden)]
pub use circuit::{Circuit, IterationSpans, Span};
pub use cost::Cost;
#[doc(hidden)]
pub use datapath::Parabola;
pub use design::{
    Axis, Design, DesignError, DesignErrorKind, Domain, Format, Grid, Interpolation, OddExponent, Parameter,
    Preset, Rounding, Sampling, Table, Value, WordRounding, nearest_name,
};
pub use literal::LiteralError;
pub use search::{BadCheckpoint, Objective, Search, SearchState};
pub use table::{Rom, TrimRun};
pub use unit::{Trace, Unit};
