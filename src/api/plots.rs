//! Plots of a design's accuracy and of a job's results, and the drawing of a unit.

use axum::extract::State;
use axum::http::{Method, header};
use axum::response::{IntoResponse, Response};

use super::capacity::Weight;
use super::job_rows::{JobRows, parse};
use super::jobs::operation;
use super::openapi::Operation;
use super::proxy::Prefix;
use super::route::{Route, Segment};
use super::service::App;
use super::{respond, units};
use crate::jobs::listing::PARTIAL;
use crate::plot::settings::{self, WIDTH, X, Y, width};
use crate::plot::{self, ShownRows};
use crate::problem::{Code, Result};
use crate::report::caution;
use crate::request::coverage::Coverage;
use crate::request::{ParameterSet, Params, routes};
use crate::selection::{PARETO, SORT, WHERE};
use crate::store;

/// The Content-Security-Policy of a plot that is opened as a page. It allows only the plot's inline style sheet.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
/// An upper bound on the memory for one piece of rows, the selected points and the SVG.
const RESULTS_MEMORY: usize = 8 << 20;

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(Method::GET, "/v1/accuracy.svg", settings::OF_ACCURACY, accuracy, || {
            answers_svg(Operation::new("plotAccuracy", "Designs", "A plot of a design's error across its inputs"))
                .explain("The least and greatest error of the seed and of the result. It covers the inputs that the accuracy report does.")
                .header(200, "Content-Location", "Its URL with every parameter resolved, and no target.")
                .warns()
        }),
        Route::new(Method::GET, "/v1/unit.svg", routes::DESIGN, drawing, || {
            answers_svg(Operation::new("drawUnit", "Designs", "A drawing of a design's unit"))
                .explain("The ROM and the multipliers of its RTL, with their widths, their stages and what feeds them.")
                .header(200, "Content-Location", "Its URL with every parameter resolved, and no target.")
                .warns()
        }),
        Route::new(
            Method::GET,
            "/v1/jobs/{id}/results.svg",
            ParameterSet::only(&[X, Y, WIDTH, WHERE, SORT, PARETO, PARTIAL]),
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

async fn accuracy(State(app): State<App>, Prefix(prefix): Prefix, mut params: Params) -> Result<Response> {
    let design = app.design(&mut params).await?;
    let coverage = Coverage::of(&params, &design)?;
    let (options, unit) = (params.rtl_options()?, app.unit(design, 0).await?);
    let pinned =
        [(header::CONTENT_LOCATION, format!("{prefix}/v1/accuracy.svg?{}", params.pinned(&unit, &options)))];
    let (name, warnings) = (options.file_name("accuracy.svg"), caution::all(&unit, &params));
    let svg = app
        .capacity
        .run(Weight::Heavy, move |cancel| plot::accuracy(&unit, &coverage, width(&params), cancel));
    let answer = (pinned, picture(&name, svg.await?)).into_response();
    Ok(respond::with_warnings(answer, respond::WARNING, warnings))
}

async fn drawing(State(app): State<App>, Prefix(prefix): Prefix, mut params: Params) -> Result<Response> {
    let (design, options) = (app.design(&mut params).await?, params.rtl_options()?);
    let unit = app.unit(design, 0).await?;
    let (name, warnings) = (options.file_name("unit.svg"), caution::all(&unit, &params));
    let draw = move |cancel: &_| {
        let svg = plot::drawing(&unit, &options, cancel)?;
        Ok((svg, params.pinned(&unit, &options.simplified_for(&unit))))
    };
    let (svg, pinned) = app.capacity.run(units::weight(&design), draw).await?;
    let pinned = [(header::CONTENT_LOCATION, format!("{prefix}/v1/unit.svg?{pinned}"))];
    let answer = (pinned, picture(&name, svg)).into_response();
    Ok(respond::with_warnings(answer, respond::WARNING, warnings))
}

async fn results(State(app): State<App>, Segment(id): Segment, params: Params) -> Result<Response> {
    let selected = JobRows::select(&app, &id, &params, RESULTS_MEMORY).await?;
    let request = serde_json::from_str(&selected.job.request).unwrap_or_default();
    let mut shown = ShownRows::new(settings::subject(&request, &params)?, selected.caption.clone());
    let mut next = Some(0);
    while let Some(from) = next {
        let rows;
        (rows, next) = selected.next_piece(from).await?;
        let add = move |_: &_| {
            for row in &rows {
                shown.add(parse(row)?);
            }
            Ok(shown)
        };
        shown = app.capacity.run(Weight::Quick, add).await?;
    }
    let is_partial = selected.job.state != store::State::Succeeded;
    let svg = app.capacity.run(Weight::Quick, move |_| plot::results(&shown, is_partial, width(&params)));
    Ok(svg_answer(respond::job_file("inline", selected.job.name.as_deref(), "svg"), svg.await?))
}

/// An SVG answer that a browser shows inline, and that `curl -OJ` saves as `name`.
fn picture(name: &str, svg: String) -> Response {
    svg_answer(format!("inline; filename=\"{name}\""), svg)
}

fn svg_answer(disposition: String, svg: String) -> Response {
    let headers =
        [(header::CONTENT_DISPOSITION, disposition), (header::CONTENT_SECURITY_POLICY, POLICY.into())];
    (headers, respond::with_type(respond::SVG, svg)).into_response()
}
