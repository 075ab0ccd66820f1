//! The function that a unit computes, and the range reduction around its core.
//!
//! All that is special to one function is in one file: [`rsqrt`], [`sqrt`] or [`reciprocal`]. The other files here hold for
//! any function. Together they split the magnitude of an input into an exponent and a reduced input in [1,4), and turn the
//! core's answer, y in [1/2, 1], into a result in the output format. 1/x needs only the reduced inputs of [1,2).

mod definition;
mod exact_step;
mod exceptions;
mod formats;
mod intervals;
mod octave;
mod reach;
mod reciprocal;
mod reduced;
mod rsqrt;
mod special;
mod sqrt;
mod true_value;
mod window;

pub use definition::Function;
pub(crate) use definition::vectorised_for;
pub(crate) use exact_step::MidpointTests;
pub use exceptions::Exceptions;
pub(crate) use formats::{Formats, Reduction};
pub(crate) use octave::{InputInterval, Octave};
pub use reach::ResultReach;
pub(crate) use reduced::{Operand, Reduced};
pub(crate) use rsqrt::inverse_root;
pub use special::SpecialInput;
pub(crate) use true_value::{FLOAT_MARGIN, Mantissas, TrueValue, Verdict, complement};
pub use window::InputWindow;
