//! The workbench at `/`: static files, embedded in the binary, that call the public API.
//!
//! The files under `/assets` are private to the page, and may change with any version.

mod paper;
mod settings;

use axum::Router;
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;
use rust_embed::Embed;

use crate::plot;

/// No inline script or style, and nothing from another origin.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

#[derive(Embed)]
#[folder = "src/web/assets"]
struct Assets;

pub fn pages<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let composed = Router::new()
        .route("/", get(async || file("index.html", include_str!("index.html"))))
        .route("/assets/plot.css", get(async || file("plot.css", plot::style_sheet())))
        .route("/assets/paper.json", get(async || file("paper.json", paper::bodies())))
        .route("/assets/settings.js", get(async || file("settings.js", settings::module())));
    let assets = Assets::iter().filter_map(|name| Some((Assets::get(&name)?.data, name)));
    assets.fold(composed, |router, (bytes, name)| {
        router.route(&format!("/assets/{name}"), get(async move || file(&name, bytes)))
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
