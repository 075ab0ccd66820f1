//! What is particular to 1/sqrt(x), apart from the bound on its error.

mod exact;
mod exponent;
mod octave;
mod reduced;
mod steps;
mod truth;

pub(crate) use exact::{inverse_root, relative_error, taylor_parabola};
pub(crate) use exponent::{Formats, Reduction};
pub(crate) use octave::{DOUBT as EXACT_DOUBT, Octave, Stretch, Verdict};
pub(crate) use reduced::{Reduced, result_exponent};
pub(crate) use steps::{Operand, correct, iterate, odd_scale, tangent_operand};
pub(crate) use truth::Truth;
