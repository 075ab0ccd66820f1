//! What is particular to 1/sqrt(x), apart from the bound on its error.

mod exact;
mod exponent;
mod steps;

pub(crate) use exact::{inverse_root, relative_error, taylor_parabola};
pub(crate) use exponent::{Reduced, Reduction, reduce, reduce_finite};
pub(crate) use steps::{Operand, correct, iterate, odd_scale, tangent_operand};
