//! A proven upper bound on the error of every result, found without trying every input.
//!
//! An `f64` unit has too many inputs to try, so its proof is this bound. Other proofs and the search use the bound
//! to skip the cells that surely pass.
//!
//! The bound is found for one cell of the table at a time, in three steps:
//!
//! 1. The method bounds the relative error of its seed over the cell ([`Core::seed_error`]).
//! 2. The method carries that interval through its iterations, to y ([`Core::y_error`]).
//! 3. This module adds what the formats cause: input bits that the core doesn't see, the rounding of y to the
//!    result's last place, any exact step, and the clamp. `core` does that where the core rounds. For any other
//!    formats, `octave` does it for one octave, and `result` for all of them.
//!
//! The bound of the unit is the largest bound of any cell. Each step encloses every input of the cell, and is widened by
//! far more than floating point can lose. `docs/maintainers/proofs.md` has the derivation. A digit recurrence has no cells, and
//! `digits` bounds it an octave at a time.
//!
//! The *exact step* is the last correction by one ULP that `rounding=correct` adds. *The core rounds* if the input and the
//! output are both floats with the core's p fraction bits.
//!
//! *Tuning* moves each ROM word to make this bound least. So any change to the bound, even in its last bit, could
//! change the ROM of a released design.
//!
//! [`Core::seed_error`]: crate::model::Core::seed_error
//! [`Core::y_error`]: crate::model::Core::y_error

mod core;
mod deciding;
mod digits;
mod octave;
mod relative;
mod result;
mod unit;

pub(crate) use self::core::core_error_sides;
pub(crate) use self::deciding::deciding;
pub(crate) use self::digits::digit_bounds;
pub(crate) use self::octave::OctaveBound;
pub(crate) use self::relative::RelativeBound;
pub(crate) use self::result::ResultBound;
pub(crate) use self::unit::{bound_relative, bound_ulp, cell_bound};
