//! The function that a unit computes, and the range reduction around its core.
//!
//! All that is special to one function is in one file, such as [`rsqrt`]. The other files here hold for any
//! function. Together they split a positive input into an exponent and a reduced input in [1,4), and turn the
//! core's answer, y in (1/2, 1], into a result in the output format.

mod definition;
mod formats;
mod octave;
mod reduced;
mod rsqrt;
mod special;
mod true_value;
mod window;

pub use definition::Function;
pub(crate) use formats::{Formats, Reduction};
pub(crate) use octave::{InputInterval, Octave};
pub(crate) use reduced::{Operand, Reduced};
pub(crate) use rsqrt::{floor_of_inverse_root, inverse_root};
pub use special::SpecialInput;
pub(crate) use true_value::{FLOAT_MARGIN, Mantissas, TrueValue, Verdict, complement};
pub use window::InputWindow;
