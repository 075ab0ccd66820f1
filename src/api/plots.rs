//! Plots of a design's accuracy and of a job's results.

use axum::extract::State;
use axum::http::{Method, header};
use axum::response::{IntoResponse, Response};

use super::capacity::Weight;
use super::jobs::operation;
use super::openapi::Operation;
use super::proxy::Prefix;
use super::results::{PARTIAL, next_rows, parse, readable};
use super::route::Segment;
use super::{App, Route, respond};
use crate::plot::{self, Quantity, Selection, Subject};
use crate::problem::{Code, Result};
use crate::report::coverage::{Coverage, RANGE};
use crate::report::need::design_and;
use crate::request::{Kind, Params, Setting, Takes};
use crate::store;

/// For a plot that is opened as a page: it has a style sheet of its own, and nothing else.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
/// More bytes than a piece of rows, the points that are kept and their document take.
const RESULTS_MEMORY: usize = 8 << 20;

const WIDTH: Setting =
    Setting::new("width", Kind::Integer(320, 2000), "The plot's width in pixels. By default 800.");
const X: Setting = Setting::new(
    "x",
    Kind::Choice(Quantity::names),
    "The horizontal axis. By default interpolation_factor or another swept number, or else storage_bits or area.",
);
const Y: Setting = Setting::new(
    "y",
    Kind::Choice(Quantity::names),
    "The vertical axis. By default mean_iterations or max_ulp for a sweep, and multiplier_bits or dsp_blocks for a search.",
);

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(Method::GET, "/v1/accuracy.svg", design_and(&[WIDTH, RANGE]), accuracy, || {
            answers_svg(Operation::new("plotAccuracy", "Designs", "A plot of a design's error across its inputs"))
                .explain("The least and greatest error of the seed and of the result. It covers the inputs that the accuracy report does.")
                .header(200, "Content-Location", "Its URL with every parameter resolved, and no target.")
        }),
        Route::new(
            Method::GET,
            "/v1/jobs/{id}/results.svg",
            Takes::only(&[X, Y, WIDTH, PARTIAL]),
            results,
            || {
                answers_svg(operation("plotResults", "A plot of a job's results"))
                .explain("Of more than 1,000 rows it shows a sample of 1,000, and the Pareto front of them all.")
                .fails(&[Code::JobNotSucceeded])
            },
        ),
    ]
}

fn answers_svg(operation: Operation) -> Operation {
    let example = r#"<svg width="800" xmlns="http://www.w3.org/2000/svg">…</svg>"#;
    operation.svg(200, "The plot.", example).header(200, "Content-Disposition", "The file's name.")
}

async fn accuracy(State(app): State<App>, Prefix(prefix): Prefix, params: Params) -> Result<Response> {
    let design = app.design(&params).await?;
    let coverage = Coverage::of(&params, &design)?;
    let pinned = [(header::CONTENT_LOCATION, format!("{prefix}/v1/accuracy.svg?{}", params.pinned(&design)))];
    let unit = app.unit(design, 0).await?;
    let svg = app
        .capacity
        .run(Weight::Heavy, move |cancel| plot::envelope(&unit, &coverage, width(&params), cancel));
    Ok((pinned, picture("accuracy.svg", svg.await?)).into_response())
}

async fn results(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let job = readable(&app, &id, &params).await?;
    let axis = |setting| params.text(setting).and_then(Quantity::from_name);
    let request = serde_json::from_str(&job.request).unwrap_or_default();
    let mut selection = Selection::new(Subject::new(&request, axis(&X), axis(&Y))?);
    let _memory = app.capacity.reserve(RESULTS_MEMORY).await?;
    let mut next = Some(0);
    while let Some(from) = next {
        let rows;
        (rows, next) = next_rows(&app, &job, from).await?;
        let add = move |_: &_| {
            for row in &rows {
                selection.add(parse(row)?);
            }
            Ok(selection)
        };
        selection = app.capacity.run(Weight::Quick, add).await?;
    }
    let is_partial = job.state != store::State::Succeeded;
    let svg = app.capacity.run(Weight::Quick, move |_| plot::results(&selection, is_partial, width(&params)));
    Ok(picture("results.svg", svg.await?))
}

fn width(params: &Params) -> u32 {
    params.integer(&WIDTH).unwrap_or(800) as u32
}

/// A browser shows it, and `curl -OJ` saves it as `name`.
fn picture(name: &str, svg: String) -> Response {
    let headers = [
        (header::CONTENT_DISPOSITION, format!("inline; filename=\"{name}\"")),
        (header::CONTENT_SECURITY_POLICY, POLICY.into()),
    ];
    (headers, respond::with_type(respond::SVG, svg)).into_response()
}
