//! A job as clients see it.

use std::time::{Duration, UNIX_EPOCH};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::request::Kind;
use super::work::Findings;
use crate::problem::{Problem, Result};
use crate::store::{Failure, Job, State};

/// A sweep or a search.
#[derive(Serialize, ToSchema)]
#[schema(as = Job)]
pub struct JobView {
    id: String,
    /// Null unless the request gave one.
    #[schema(required)]
    name: Option<String>,
    #[schema(value_type = Kind)]
    kind: String,
    state: State,
    /// Whether the state is final.
    done: bool,
    progress: Progress,
    #[schema(format = DateTime)]
    created_at: String,
    #[schema(format = DateTime, required)]
    started_at: Option<String>,
    #[schema(format = DateTime, required)]
    finished_at: Option<String>,
    /// Null unless the job has failed.
    #[schema(required)]
    error: Option<Failure>,
    /// The version that computed the rows. After any plus sign comes a fingerprint of its source.
    build: String,
    /// The body that was submitted. Beyond 64 KiB, `designs` and `inputs.values` are given by `count` and `sha256`.
    request: Request,
    #[serde(flatten)]
    findings: Findings,
}

/// The OpenAPI document gives its fields.
#[derive(Serialize, Deserialize, ToSchema)]
#[schema(as = JobRequest, value_type = Object)]
struct Request(serde_json::Value);

/// How far a job is: in designs for a sweep, and in steps for a search.
#[derive(Serialize, ToSchema)]
struct Progress {
    completed: u64,
    total: u64,
    /// An estimate from the recent pace; null unless the job is under way and there is some telling.
    #[schema(required)]
    seconds_left: Option<f64>,
}

#[derive(Serialize, ToSchema)]
pub struct JobList {
    pub jobs: Vec<JobView>,
    /// The `cursor` of the next page; null on the last.
    #[schema(required)]
    pub next: Option<String>,
}

impl JobView {
    pub fn new(job: Job) -> Result<Self> {
        Ok(Self {
            findings: findings(&job)?,
            request: stored(&job.request)?,
            id: job.id,
            name: job.name,
            build: job.version,
            kind: job.kind,
            state: job.state,
            done: job.state.is_final(),
            progress: Progress { completed: job.completed, total: job.total, seconds_left: job.seconds_left },
            created_at: time(job.created_at),
            started_at: job.started_at.map(time),
            finished_at: job.finished_at.map(time),
            error: job.error,
        })
    }
}

/// A stored time, in RFC 3339.
pub fn time(milliseconds: u64) -> String {
    humantime::format_rfc3339_millis(UNIX_EPOCH + Duration::from_millis(milliseconds)).to_string()
}

pub fn findings(job: &Job) -> Result<Findings> {
    stored(&job.findings)
}

fn stored<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| Problem::internal(format!("a stored job is damaged: {error}")))
}
