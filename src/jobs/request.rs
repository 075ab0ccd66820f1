//! From the request for a job to its work.

use rsqrt_core::Cancel;
use utoipa::ToSchema;

use super::search::SearchWork;
use super::sweep::SweepWork;
use super::work::Work;
use crate::problem::{Code, Problem, Result};
use crate::report::compact;
use crate::request::json;
use crate::store::{Job, NewJob};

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
    let kind =
        kind.ok_or_else(|| Problem::new(Code::Internal, format!("this version can't run a {}", job.kind)))?;
    kind.load(&job.request, checkpoint, cancel)
}

/// Checks the body of a new job. For a large grid that takes a second or so.
pub fn prepare(kind: Kind, body: &[u8], idempotency_key: Option<String>, cancel: &Cancel) -> Result<NewJob> {
    let text = json::decode(body)?;
    let status = match kind {
        Kind::Sweep => kind.load(&text, None, cancel)?.status(),
        Kind::Search => SearchWork::checked(&text)?.status(),
    };
    let request = canonical(&text)?;
    Ok(NewJob { kind: kind.name(), request, idempotency_key, total: status.total, findings: status.findings })
}

/// The one spelling of a request, whatever its spacing and the order of its fields.
pub fn canonical(request: &str) -> Result<String> {
    let mut value: serde_json::Value =
        serde_json::from_str(request).map_err(|error| Problem::new(Code::InvalidBody, error))?;
    value.sort_all_objects();
    Ok(compact(&value))
}
