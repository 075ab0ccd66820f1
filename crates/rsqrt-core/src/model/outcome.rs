//! The result for one input, with its error.

use crate::function::Verdict;

/// What a unit makes of one input.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The bit pattern of the result.
    pub output: u64,
    /// None unless the input is finite, not zero and within any `input_range`, and has a true value.
    pub error: Option<ResultError>,
}

/// How far one result is from its true value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResultError {
    /// The error as [`Unit::ulp_error`](crate::Unit::ulp_error) gives it.
    pub ulp: f64,
    /// The result less the true value, as a share of the true value. Unlike `ulp`, it counts saturation, overflow and flushing.
    pub relative: f64,
    /// Whether the result is off by less than 1 ULP. This verdict and the next are exact.
    pub faithful: bool,
    /// Whether the result is off by at most half an ULP, and [even at a tie](crate::Design::ties_to_even).
    pub correctly_rounded: bool,
}

impl ResultError {
    #[inline(always)]
    pub(crate) fn new(relative: f64, Verdict { ulp, faithful, correctly_rounded }: Verdict) -> Self {
        Self { ulp, relative, faithful, correctly_rounded }
    }
}
