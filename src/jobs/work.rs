//! The interface between the runner and a sweep or a search.

use rsqrt_core::Cancel;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::impossible::Impossible;
use crate::problem::Result;
use crate::report::row::Row;
use crate::store::Slice;

/// Work that is done a slice at a time, and can go on from any slice's checkpoint.
pub trait Work: Send {
    /// Where the work stands, as a slice with no rows.
    fn status(&self) -> Slice;

    /// Roughly the share of the work's time that is done, from 0 to 1, if there is an estimate.
    fn share_done(&self) -> Option<f64>;

    /// The most bytes that a slice holds, on so many `threads`.
    fn memory(&self, threads: usize) -> usize;

    /// Computes the next slice, on the current rayon pool. It may be called again after a slice was cancelled.
    fn advance(&mut self, cancel: &Cancel) -> Result<Slice>;
}

/// What is known of a job as a whole.
#[derive(Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Findings {
    /// Of a sweep: the combinations that are not designs, and so have no row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub impossible: Option<Impossible>,
    /// Of a search: whether it tries every design, so that its front is the true one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tries_every_design: Option<bool>,
    /// Of a search that has succeeded: whether it found a design that meets the target.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reachable: Option<bool>,
    /// If `reachable` is false: the design that is accurate enough and least over the limits, or else the most
    /// accurate one that the search saw.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest: Option<Row>,
    /// With `nearest`: what stood in the way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub obstacle: Option<String>,
    /// What the verdicts on a search's rows leave out, and why a queued job is held back.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}
