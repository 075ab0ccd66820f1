//! Checks the request for a job, and turns it into `Work`.

use rsqrt_core::Cancel;
use utoipa::ToSchema;

use super::search::SearchWork;
use super::sweep::SweepWork;
use super::work::Work;
use crate::problem::{Code, Problem, Result};
use crate::report::compact;
use crate::request::json;
use crate::store::{Job, NewJob, Slice};

/// The largest body of a sweep or search.
pub const MAX_REQUEST_BYTES: usize = 64 << 10;

/// What a job does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ToSchema)]
#[schema(as = JobKind, rename_all = "snake_case")]
pub enum Kind {
    Sweep,
    Search,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sweep => "sweep",
            Self::Search => "search",
        }
    }

    /// Checks a request and sets up its work. For a large grid that takes a second or so.
    pub fn load(self, request: &str, checkpoint: Option<&str>, cancel: &Cancel) -> Result<Box<dyn Work>> {
        Ok(match self {
            Self::Sweep => Box::new(SweepWork::new(request, checkpoint, cancel)?),
            Self::Search => Box::new(SearchWork::new(request, checkpoint)?),
        })
    }
}

/// The work of a stored job, from a checkpoint or from its start.
pub fn resume(job: &Job, checkpoint: Option<&str>, cancel: &Cancel) -> Result<Box<dyn Work>> {
    let kind = [Kind::Sweep, Kind::Search].into_iter().find(|kind| kind.name() == job.kind);
    let kind = kind.ok_or_else(|| Problem::internal(format!("this version can't run a {}", job.kind)))?;
    kind.load(&job.request, checkpoint, cancel)
}

/// A job that has been checked, and is yet to be stored.
pub struct Submission {
    pub job: NewJob,
    /// The most bytes that one of its slices holds.
    pub memory: usize,
}

/// Checks the body of a new job, which is to compute on `threads`. For a large grid that takes a second or so.
pub fn prepare(
    kind: Kind,
    body: &[u8],
    idempotency_key: Option<String>,
    threads: usize,
    cancel: &Cancel,
) -> Result<Submission> {
    let text = json::decode(body)?;
    let work = match kind {
        Kind::Sweep => kind.load(&text, None, cancel)?,
        Kind::Search => Box::new(SearchWork::checked(&text)?),
    };
    let (Slice { total, findings, .. }, request) = (work.status(), canonical(&text)?);
    let job = NewJob { kind: kind.name(), request, idempotency_key, total, findings };
    Ok(Submission { job, memory: work.memory(threads) })
}

/// The canonical JSON of a request: no spaces, and its fields sorted.
pub fn canonical(request: &str) -> Result<String> {
    let mut value: serde_json::Value =
        serde_json::from_str(request).map_err(|error| Problem::new(Code::InvalidBody, error.to_string()))?;
    value.sort_all_objects();
    Ok(compact(&value))
}
