//! `/docs`: Swagger UI, embedded in the binary.

use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use utoipa_swagger_ui::Config;

use super::route::Segment;
use super::service::App;
use crate::problem::{Code, Problem, Result, quote};

/// The Content-Security-Policy. Nothing may load from another host, so the page works on a closed network.
const POLICY: &str =
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

pub fn pages() -> Router<App> {
    Router::new()
        .route("/docs", get(async || index("docs/")))
        .route("/docs/", get(async || index("./")))
        .route("/docs/{file}", get(async |Segment(name)| file(&name, |bytes| bytes.into())))
}

/// The page, with its links relative to `folder`.
fn index(folder: &str) -> Result<Response> {
    file("index.html", |bytes| {
        let page = String::from_utf8_lossy(&bytes).replace("Swagger UI", "rsqrt-lut API");
        page.replacen("<head>", &format!("<head><base href=\"{folder}\">"), 1).into()
    })
}

fn file(name: &str, body: impl FnOnce(std::borrow::Cow<'static, [u8]>) -> Body) -> Result<Response> {
    let config = Config::from("../openapi.json").use_base_layout().validator_url("none");
    let found = utoipa_swagger_ui::serve(name, Arc::new(config)).map_err(Problem::internal)?;
    let file =
        found.ok_or_else(|| Problem::new(Code::NotFound, format!("/docs has no file {}", quote(name))))?;
    let headers =
        [(header::CONTENT_TYPE, file.content_type), (header::CONTENT_SECURITY_POLICY, POLICY.into())];
    Ok((headers, body(file.bytes)).into_response())
}
