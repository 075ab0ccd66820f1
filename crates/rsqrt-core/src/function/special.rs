//! The inputs that take no arithmetic, and the results that they can have.

/// An input that takes no arithmetic.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpecialInput {
    /// Zero. A float result takes the sign of a negative zero.
    Zero,
    /// Positive infinity, or either infinity where the sign passes through.
    Infinity,
    /// A negative number, or negative infinity, where the sign does not pass through.
    Negative,
    /// Not a number.
    Nan,
}

/// The result for a [`SpecialInput`] in IEEE 754. A fixed-point output has stand-ins for infinity and NaN.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SpecialResult {
    Zero,
    Infinity,
    Nan,
}
