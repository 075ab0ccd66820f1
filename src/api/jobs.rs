//! The routes that submit, list, watch, cancel and delete jobs.

use std::time::Duration;

use axum::extract::State;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::capacity::{Weight, max_polls};
use super::openapi::{Operation, examples, schemas};
use super::proxy::Prefix;
use super::respond;
use super::route::{Route, Segment};
use super::service::App;
use super::upload::Upload;
use crate::jobs::listing::{JobFilter, KIND, NAME, STATE, next_cursor};
use crate::jobs::view::{JobList, JobView};
use crate::jobs::{self, Kind, MAX_SEARCH_BYTES, MAX_SWEEP_BYTES};
use crate::problem::{Code, Problem, Result, quote};
use crate::request::{self, ParameterSet, Params, Setting};
use crate::store::State::{Cancelled, Queued, Running};

const KEY: &str = "Idempotency-Key";
const MAX_KEY_LENGTH: usize = 255;
const DEFAULT_LIMIT: u32 = 100;
/// The memory for one ordinary job or row on a page, in its stored, parsed and written forms together.
const ENTRY_BYTES: usize = 8 << 10;
/// A job's body takes up to this many times its length, as text and in its parsed forms.
const BODY_COPIES: usize = 12;

const WAIT: Setting = Setting::new(
    "wait",
    request::Kind::Integer(0, 3600),
    "Answer when the job is done, or after this many seconds if that is sooner.",
);
pub const LIMIT: Setting =
    Setting::new("limit", request::Kind::Integer(1, 1000), "The most entries on a page. By default 100.");
pub const CURSOR: Setting =
    Setting::new("cursor", request::Kind::Text("^[0-9]{1,18}$"), "The value of next on the page before.");

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(Method::POST, "/v1/sweeps", ParameterSet::NOTHING, sweep, || {
            submission("startSweep", "Measure every design in a grid or a list", Kind::Sweep)
                .body(respond::JSON, schemas::reference("SweepRequest"), examples::request(Kind::Sweep))
                .fails(&[Code::GridTooLarge])
        }),
        Route::new(Method::POST, "/v1/searches", ParameterSet::NOTHING, search, || {
            submission("startSearch", "Find the cheapest designs that meet a target", Kind::Search)
                .body(respond::JSON, schemas::reference("SearchRequest"), examples::request(Kind::Search))
                .fails(&[Code::TargetNotReached])
        }),
        Route::new(
            Method::GET,
            "/v1/jobs",
            ParameterSet::only(&[NAME, STATE, KIND, LIMIT, CURSOR]),
            list,
            || {
                let example = JobList { jobs: vec![examples::job(Kind::Sweep, Running)], next: None };
                Operation::new("listJobs", "Jobs", "The jobs, newest first").json(200, "One page.", &example)
            },
        ),
        Route::new(Method::GET, "/v1/jobs/{id}", ParameterSet::only(&[WAIT]), get, || {
            operation("getJob", "A job's state and progress").json(
                200,
                "The job.",
                &examples::job(Kind::Sweep, Running),
            )
        }),
        Route::new(Method::DELETE, "/v1/jobs/{id}", ParameterSet::NOTHING, delete, || {
            operation("deleteJob", "Remove a job and its results, stopping it if need be")
                .empty(204, "It is gone.")
        }),
        Route::new(Method::POST, "/v1/jobs/{id}/cancel", ParameterSet::NOTHING, cancel, || {
            operation("cancelJob", "Stop a job, and keep the results so far")
                .json(200, "The cancelled job.", &examples::job(Kind::Sweep, Cancelled))
                .fails(&[Code::JobFinished])
        }),
    ]
}

/// An operation on one job.
pub fn operation(id: &str, summary: &str) -> Operation {
    let schema = schemas::formatted("uuid");
    Operation::new(id, "Jobs", summary).segment("id", "The job's id.", schema, examples::JOB_ID)
}

fn submission(id: &str, summary: &str, kind: Kind) -> Operation {
    let key = schemas::pattern("^[!-~]([ -~]*[!-~])?$").max_length(Some(MAX_KEY_LENGTH));
    Operation::new(id, "Jobs", summary)
        .request_header(KEY, "A retry with the same key and body returns the same job.", key)
        .json(202, "The job, which is on disk.", &examples::job(kind, Queued))
        .header(202, "Location", "The job's path.")
        .fails(Operation::PARAMETER_CODES)
        .fails(&[Code::IdempotencyConflict, Code::QueueFull])
}

type JobHead = (State<App>, Params, Prefix, HeaderMap);

async fn sweep(head: JobHead, body: Upload<MAX_SWEEP_BYTES>) -> Result<Response> {
    submit(Kind::Sweep, head, body).await
}

async fn search(head: JobHead, body: Upload<MAX_SEARCH_BYTES>) -> Result<Response> {
    submit(Kind::Search, head, body).await
}

async fn submit<const MAX_BYTES: usize>(
    kind: Kind,
    (State(app), _, Prefix(prefix), headers): JobHead,
    body: Upload<MAX_BYTES>,
) -> Result<Response> {
    let key = idempotency_key(&headers)?;
    let memory = |length| length * BODY_COPIES;
    let body = body.receive(memory).await?;
    let needed = memory(body.length());
    let (body, _reservation) = body.load(needed, 0).await?;
    let threads = app.capacity.threads;
    let new = app
        .capacity
        .run(Weight::Heavy, move |cancel| jobs::prepare(kind, &body, key, threads, cancel))
        .await?;
    let job = app.jobs.submit(new).await?;
    let location = [(header::LOCATION, format!("{prefix}/v1/jobs/{}", job.id))];
    Ok((StatusCode::ACCEPTED, location, respond::json(&JobView::new(job)?)).into_response())
}

fn idempotency_key(headers: &HeaderMap) -> Result<Option<String>> {
    let mut values = headers.get_all(KEY).iter();
    let Some(value) = values.next() else { return Ok(None) };
    if values.next().is_some() {
        return Err(Problem::repeated(KEY));
    }
    let key = String::from_utf8_lossy(value.as_bytes());
    if (1..=MAX_KEY_LENGTH).contains(&key.len()) && key.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return Ok(Some(key.into_owned()));
    }
    Err(Problem::invalid(KEY, quote(&key), format!("1 to {MAX_KEY_LENGTH} printable ASCII characters")))
}

/// The `cursor` and `limit` of a page.
pub fn page(params: &Params) -> Result<(Option<i64>, u32)> {
    let cursor = params.text(&CURSOR).map(|text| {
        let cursor = text.parse().ok().filter(|&cursor: &i64| cursor >= 0);
        cursor
            .ok_or_else(|| Problem::invalid(CURSOR.name, quote(text), "the value of next on an earlier page"))
    });
    Ok((cursor.transpose()?, params.integer(&LIMIT).map_or(DEFAULT_LIMIT, |limit| limit as u32)))
}

/// The memory for a page. The first `DEFAULT_LIMIT` entries take too little to count.
pub fn page_memory(limit: u32) -> usize {
    limit.saturating_sub(DEFAULT_LIMIT) as usize * ENTRY_BYTES
}

async fn list(State(app): State<App>, params: Params) -> Result<Response> {
    let (cursor, limit) = page(&params)?;
    let reservation = app.capacity.reserve(page_memory(limit)).await?;
    let mut jobs = app.jobs.list(&JobFilter::of(&params)?, cursor.unwrap_or(i64::MAX), limit + 1).await?;
    let next = next_cursor(&mut jobs, limit);
    let write = move |_: &_| {
        let jobs = jobs.into_iter().map(JobView::new).collect::<Result<_>>()?;
        Ok(respond::held_json(&JobList { jobs, next }, reservation))
    };
    app.capacity.run(Weight::Quick, write).await
}

async fn get(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let (max_wait, mut job) =
        (Duration::from_secs(params.integer(&WAIT).unwrap_or(0)), app.jobs.get(&id).await?);
    if !job.state.is_final() && !max_wait.is_zero() {
        let Ok(_poll) = app.polls.try_acquire() else {
            let refusal =
                Problem::busy(format_args!("{} requests are waiting for jobs already", max_polls()));
            // Close the connection. If the client kept it open, it would use a connection just as a long poll does.
            return Ok(([(header::CONNECTION, "close")], refusal.about(WAIT.name)).into_response());
        };
        job = app.jobs.wait(&id, max_wait).await?;
    }
    Ok(respond::json(&JobView::new(job)?))
}

async fn cancel(State(app): State<App>, Segment(id): Segment, _: Params) -> Result<Response> {
    Ok(respond::json(&JobView::new(app.jobs.cancel(&id).await?)?))
}

async fn delete(State(app): State<App>, Segment(id): Segment, _: Params) -> Result<StatusCode> {
    app.jobs.delete(&id).await.map(|()| StatusCode::NO_CONTENT)
}
