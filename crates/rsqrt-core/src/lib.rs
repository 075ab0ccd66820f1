//! Look-up tables, a bit-exact model and accuracy proofs for hardware that computes 1/sqrt(x), sqrt(x) or 1/x.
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
mod candidate;
mod check;
mod choice;
mod circuit;
mod design;
mod fixed;
mod format;
mod function;
mod method;
mod model;
mod proof;
mod query;
mod requirement;
mod rom;
mod search;
mod study;
mod superseded;
mod unit;

#[doc(hidden)]
pub use arithmetic::Word;
pub use arithmetic::{Operation, TruncatedRows};
pub use cancel::{Cancel, Cancelled};
#[doc(hidden)]
pub use candidate::Rates;
pub use candidate::{Goal, Hardware, Minimize, Resources};
pub use check::{Cause, Check, Diagnosis, Formula, Identity, Mismatch, UnusableWords};
pub use circuit::{Cost, Multiplier, Node};
pub use design::{
    Design, DesignError, DesignErrorKind, Interpolation, OddExponent, OnZero, Parameter, ParameterKind,
    ParameterValue, Products, Rounding, Sampling, Subnormals, Table, WidthList, WordRounding, nearest_name,
};
pub use format::{FormatError, NumberFormat, RangeError, ValueError, ValueRange};
pub use function::{Exceptions, Function, InputWindow, ResultReach, SpecialInput};
pub use method::Footprint;
#[doc(hidden)]
pub use method::{IntegerScale, Recurrence, RecurrencePlan};
pub use model::{DigitTrace, Outcome, ResultError, Trace};
pub use proof::{Accuracy, InputRange, Inputs, Saturation};
pub use query::{Axis, Grid, Preset};
pub use requirement::Requirement;
pub use rom::{Rom, TrimRun};
pub use search::{BadCheckpoint, Search, SearchState};
pub use study::{Convergence, ConvergenceTest, IterationError, ProfileBin};
#[allow(deprecated)]
pub use superseded::{Domain, Format, LiteralError, Objective, Target, Value};
pub use unit::Unit;
