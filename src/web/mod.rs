//! The workbench at `/`: static files, embedded in the binary, that call the public API.
//!
//! What is under `/assets` belongs to the page, and may change with any version.

mod paper;

use axum::Router;
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;

use crate::plot;

/// No inline script or style, and nothing from another origin.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! assets {
    ($($name:literal,)+) => { &[$(($name, include_str!(concat!("assets/", $name)))),+] };
}

const ASSETS: &[(&str, &str)] = assets![
    "api.js",
    "base.css",
    "catalog.js",
    "curl.js",
    "design/form.js",
    "design/step.js",
    "design/style.css",
    "design/view.js",
    "dom.js",
    "download.js",
    "field.js",
    "format.js",
    "icon.svg",
    "jobs/detail.js",
    "jobs/forms.js",
    "jobs/grid.js",
    "jobs/list.js",
    "jobs/paper.js",
    "jobs/results.js",
    "jobs/style.css",
    "jobs/summary.js",
    "jobs/table.js",
    "jobs/view.js",
    "link.js",
    "main.js",
    "need/advice.js",
    "need/form.js",
    "need/front.js",
    "need/search.js",
    "need/style.css",
    "need/view.js",
    "parts.css",
    "plot.js",
    "rom/findings.js",
    "rom/style.css",
    "rom/view.js",
    "target.js",
    "task.js",
    "token.js",
    "unit/files.js",
    "unit/options.js",
    "unit/report.js",
    "unit/style.css",
    "unit/trial.js",
    "unit/view.js",
];

pub fn pages<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let composed = Router::new()
        .route("/", get(async || file("index.html", include_str!("index.html"))))
        .route("/assets/plot.css", get(async || file("plot.css", plot::style_sheet())))
        .route("/assets/paper.json", get(async || file("paper.json", paper::bodies())));
    ASSETS.iter().fold(composed, |router, &(name, text)| {
        router.route(&format!("/assets/{name}"), get(async move || file(name, text)))
    })
}

fn file<B: IntoResponse>(name: &str, body: B) -> impl IntoResponse + use<B> {
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        // A browser must not mix the files of two versions.
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, body)
}
