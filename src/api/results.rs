//! A job's results: a page of JSON, or the whole as CSV.

use axum::body::Body;
use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use futures_util::stream;
use serde::Serialize;
use utoipa::ToSchema;

use super::capacity::Weight;
use super::jobs::{CURSOR, LIMIT, findings, operation, page, reserve_page};
use super::openapi::examples;
use super::respond;
use super::route::{Route, Segment};
use super::service::App;
use crate::jobs::Findings;
use crate::problem::{Code, Problem, Result};
use crate::report::csv;
use crate::report::row::Row;
use crate::request::{Kind, ParameterSet, Params, Setting};
use crate::store::{self, Job, StoredRow};

/// The rows in each piece of a CSV. No transaction stays open between pieces.
const PIECE: u32 = 500;

pub const PARTIAL: Setting =
    Setting::new("partial", Kind::Flag, "Give the rows so far of a job that has not succeeded.");

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(
            Method::GET,
            "/v1/jobs/{id}/results",
            ParameterSet::only(&[LIMIT, CURSOR, PARTIAL]),
            json,
            || {
                let results = vec![examples::row()];
                operation("getResults", "A page of a job's results")
                .explain("A sweep's rows are in the order of its grid. A search's are its Pareto front, best first.")
                .json(200, "One page.", &Results { results, next: Some("1".into()), reachable: None, nearest: None, obstacle: None })
                .fails(&[Code::JobNotSucceeded])
            },
        ),
        Route::new(
            Method::GET,
            "/v1/jobs/{id}/results.csv",
            ParameterSet::only(&[PARTIAL]),
            whole_csv,
            || {
                let example = csv::piece([Ok(examples::row())], true).unwrap_or_default();
                operation("getResultsCsv", "All of a job's results as CSV")
                    .csv(200, "A header, and a line for each row.", &String::from_utf8_lossy(&example))
                    .header(200, "Content-Disposition", "The file's name.")
                    .fails(&[Code::JobNotSucceeded])
            },
        ),
    ]
}

#[derive(Serialize, ToSchema)]
struct Results {
    results: Vec<Row>,
    /// The `cursor` of the next page; null on the last.
    #[schema(required)]
    next: Option<String>,
    /// Of a search that has succeeded: whether it found a design that meets the target.
    #[serde(skip_serializing_if = "Option::is_none")]
    reachable: Option<bool>,
    /// If `reachable` is false: the design that came nearest.
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<Row>,
    /// With `nearest`: what stood in the way.
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<String>,
}

/// Fetches the job. Fails unless it has succeeded, or `partial` is set.
pub async fn readable(app: &App, id: &str, params: &Params) -> Result<Job> {
    let job = app.jobs.get(id).await?;
    if job.state == store::State::Succeeded || params.flag(&PARTIAL) {
        return Ok(job);
    }
    let wait = if job.state.is_final() { "" } else { "wait for it, or " };
    let detail =
        format!("the job's state is {}; {wait}pass partial=true for the rows so far", job.state.name());
    Err(Problem::new(Code::JobNotSucceeded, detail))
}

async fn json(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let (cursor, limit) = page(&params)?;
    let job = readable(&app, &id, &params).await?;
    let reservation = reserve_page(&app, limit).await?;
    let mut rows = app.jobs.rows(&job, cursor.unwrap_or(0), limit + 1).await?;
    let next =
        rows.split_off(rows.len().min(limit as usize)).first().map(|(position, _)| position.to_string());
    let write = move |_: &_| {
        let (results, Findings { reachable, nearest, obstacle, .. }) =
            (rows.iter().map(parse).collect::<Result<_>>()?, findings(&job)?);
        Ok(respond::held_json(&Results { results, next, reachable, nearest, obstacle }, reservation))
    };
    app.capacity.run(Weight::Quick, write).await
}

/// Reads one piece of a job's rows, from position `from` on. Also returns where the next piece starts, if there may be
/// one.
pub async fn next_rows(app: &App, job: &Job, from: i64) -> Result<(Vec<StoredRow>, Option<i64>)> {
    let rows = app.jobs.rows(job, from, PIECE).await?;
    let next = rows.get(PIECE as usize - 1).map(|(position, _)| position + 1);
    Ok((rows, next))
}

/// Streams the CSV. An error on the way breaks the connection, so a client can tell that its file is incomplete.
async fn whole_csv(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let job = readable(&app, &id, &params).await?;
    let pieces = stream::try_unfold(Some(0), move |from| {
        let (app, job) = (app.clone(), job.clone());
        async move {
            let Some(from) = from else { return Ok::<_, Problem>(None) };
            let (rows, next) = next_rows(&app, &job, from).await?;
            let write = move |_: &_| csv::piece(rows.iter().map(parse), from == 0);
            Ok(Some((app.capacity.run(Weight::Quick, write).await?, next)))
        }
    });
    Ok(respond::download("results.csv", respond::CSV, Body::from_stream(pieces)))
}

pub fn parse((position, row): &StoredRow) -> Result<Row> {
    Row::read(row)
        .map_err(|problem| problem.with_advice(format_args!("cursor={} gives those after it", position + 1)))
}
