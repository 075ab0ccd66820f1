//! Checks the request for a job, and turns it into `Work`.

use rsqrt_core::Cancel;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use super::search::SearchWork;
use super::sweep::SweepWork;
use super::work::Work;
use crate::problem::{Code, Problem, Result};
use crate::report::{compact, hex_digits};
use crate::request::job_name;
use crate::request::json::{self, Json};
use crate::store::{Job, NewJob, Slice};

/// The largest body of a search. It is also the longest request that a job shows whole.
pub const MAX_SEARCH_BYTES: usize = 64 << 10;
/// The largest body of a sweep.
pub const MAX_SWEEP_BYTES: usize = 2 << 20;
/// The places of the lists that make a sweep long.
const LONG_LISTS: [&str; 2] = ["/designs", "/inputs/values"];

/// What a job does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ToSchema)]
#[schema(as = JobKind, rename_all = "snake_case")]
pub enum Kind {
    Sweep,
    Search,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::Sweep, Self::Search];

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
    let kind = Kind::ALL.into_iter().find(|kind| kind.name() == job.kind);
    let kind = kind.ok_or_else(|| Problem::internal(format!("this version can't run a {}", job.kind)))?;
    kind.load(job.long_request.as_ref().unwrap_or(&job.request), checkpoint, cancel)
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
    let (Slice { total, findings, .. }, whole) = (work.status(), canonical(&text)?);
    let (request, long_request) = match whole.len() > MAX_SEARCH_BYTES {
        true => (abridged(&whole)?, Some(whole)),
        false => (whole, None),
    };
    let name = job_name::read(&Json::parse(&text)?.object("")?)?;
    let job = NewJob { kind: kind.name(), name, request, long_request, idempotency_key, total, findings };
    Ok(Submission { job, memory: work.memory(threads) })
}

/// A canonical `request` with a count and a digest in place of each long list. Every answer about a job repeats its
/// request, so that must be short. The digest still tells one request from another.
fn abridged(request: &str) -> Result<String> {
    let mut request: Value = serde_json::from_str(request).map_err(Problem::internal)?;
    for place in LONG_LISTS {
        if let Some(list) = request.pointer_mut(place) {
            let digest = hex_digits(&Sha256::digest(compact(list)));
            *list = json!({"count": list.as_array().map(Vec::len), "sha256": digest});
        }
    }
    Ok(compact(&request))
}

/// The canonical JSON of a request: no spaces, and its fields sorted.
pub fn canonical(request: &str) -> Result<String> {
    let mut value: Value =
        serde_json::from_str(request).map_err(|error| Problem::new(Code::InvalidBody, error.to_string()))?;
    value.sort_all_objects();
    Ok(compact(&value))
}
