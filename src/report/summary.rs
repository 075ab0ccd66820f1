//! How good a unit is on a user's own inputs.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::hex::Hex;
use super::real::Real;

/// The errors of a batch. The errors in ULP are measured against the inputs in the input format, and are null if every
/// input is special. The relative errors are measured against the values that were sent.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Summary {
    /// The number of inputs.
    pub count: u64,
    /// How many were zero, infinite, NaN, flushed, negative with no result, or outside any `input_range`.
    pub special: u64,
    /// How many have a true value above the largest result. Their errors in ULP are measured from that largest.
    pub saturated: u64,
    /// How many were not zero until they were rounded to the input format. They count as special too.
    pub rounded_to_zero: u64,
    #[schema(required)]
    pub max_ulp: Option<f64>,
    #[schema(required)]
    pub mean_ulp: Option<f64>,
    /// The first input with the largest error in ULP.
    #[schema(required, value_type = Option<Hex>)]
    pub worst_input: Option<String>,
    /// The number of results that are off by 1 ULP or more.
    pub not_faithful: u64,
    /// The number of results that are off by more than half an ULP.
    pub not_correctly_rounded: u64,
    /// The number of values that were positive and finite as they were sent, and for 1/x any negative ones too. The relative
    /// errors cover all of these, even one that saturates or rounds to zero.
    pub positive_values: u64,
    #[serde(flatten)]
    pub errors: RelativeErrors,
    /// -log2 of `max_relative_error`.
    #[schema(required)]
    pub relative_bits: Option<Real>,
    /// The first value with the largest relative error.
    #[schema(required)]
    pub worst_value: Option<f64>,
    pub input_rounding: RelativeErrors,
}

/// Statistics of result / true value - 1. Each is null if no value is positive and finite. Under `input_rounding`
/// they are those of an exact unit with the same input format, and so show what rounding the inputs alone costs.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct RelativeErrors {
    /// The largest magnitude.
    #[schema(required)]
    pub max_relative_error: Option<Real>,
    /// The mean magnitude.
    #[schema(required)]
    pub mean_relative_error: Option<Real>,
    /// The 99th percentile of the magnitudes, within 0.4%.
    #[schema(required)]
    pub p99_relative_error: Option<Real>,
    /// The mean with the signs. It is positive if the results tend to be too large.
    #[schema(required)]
    pub bias: Option<Real>,
}
