//! A job's results: a page of JSON, or the whole as CSV.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::{Method, header};
use axum::response::{IntoResponse, Response};
use futures_util::stream;
use serde::Serialize;
use utoipa::ToSchema;

use super::capacity::Weight;
use super::job_rows::{JobRows, parse};
use super::jobs::{CURSOR, LIMIT, operation, page, page_memory};
use super::openapi::examples;
use super::respond;
use super::route::{Route, Segment};
use super::service::App;
use crate::jobs::Findings;
use crate::jobs::listing::PARTIAL;
use crate::jobs::view::findings;
use crate::problem::{Code, Problem, Result};
use crate::report::columns::Measured;
use crate::report::csv;
use crate::report::row::Row;
use crate::request::{ParameterSet, Params};
use crate::selection::{PARETO, SORT, WHERE};

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(
            Method::GET,
            "/v1/jobs/{id}/results",
            ParameterSet::only(&[WHERE, SORT, PARETO, LIMIT, CURSOR, PARTIAL]),
            json,
            || {
                let results = vec![examples::row()];
                operation("getResults", "A page of a job's results")
                .explain("Without sort, a sweep's rows are in the order of its grid or list. A search's are its Pareto front, best first.")
                .json(200, "One page.", &Results { results, total: 6, next: Some("1".into()), reachable: None, nearest: None, obstacle: None })
                .fails(&[Code::JobNotSucceeded])
            },
        ),
        Route::new(
            Method::GET,
            "/v1/jobs/{id}/results.csv",
            ParameterSet::only(&[WHERE, SORT, PARETO, PARTIAL]),
            whole_csv,
            || {
                let row = examples::row();
                let example = csv::piece(&Measured::of(&row).columns(), [Ok(row)], true).unwrap_or_default();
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
    /// The number of rows on all the pages together.
    total: usize,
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

async fn json(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let (cursor, limit) = page(&params)?;
    let selected = JobRows::select(&app, &id, &params, page_memory(limit)).await?;
    let ((rows, next), total) =
        (selected.page(cursor.unwrap_or(0), limit as usize).await?, selected.count().await?);
    let write = move |_: &_| {
        let (results, next) = (rows.iter().map(parse).collect::<Result<_>>()?, next.map(|it| it.to_string()));
        let Findings { reachable, nearest, obstacle, .. } = findings(&selected.job)?;
        Ok(respond::held_json(
            &Results { results, total, next, reachable, nearest, obstacle },
            selected.reservation,
        ))
    };
    app.capacity.run(Weight::Quick, write).await
}

/// Streams the CSV. An error on the way breaks the connection, so a client can tell that its file is incomplete.
async fn whole_csv(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let selected = Arc::new(JobRows::select(&app, &id, &params, 0).await?);
    let disposition = respond::job_file("attachment", selected.job.name.as_deref(), "csv");
    let pieces = stream::try_unfold(Some(0), move |from| {
        let (app, selected) = (app.clone(), selected.clone());
        async move {
            let Some(from) = from else { return Ok::<_, Problem>(None) };
            let (rows, next) = selected.next_piece(from).await?;
            let write =
                move |_: &_| csv::piece(&selected.measured.columns(), rows.iter().map(parse), from == 0);
            Ok(Some((app.capacity.run(Weight::Quick, write).await?, next)))
        }
    });
    let answer = respond::with_type(respond::CSV, Body::from_stream(pieces));
    Ok(([(header::CONTENT_DISPOSITION, disposition)], answer).into_response())
}
