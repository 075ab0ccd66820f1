//! Gives each request an id, logs it, and records it in the metrics.

use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use tracing::Instrument;

use super::service::App;

/// A longer id from a client is replaced, to keep log lines short.
const MAX_ID_LENGTH: usize = 64;
const REQUEST_ID: &str = "x-request-id";

pub async fn observe(State(app): State<App>, request: Request, next: Next) -> Response {
    let given = request.headers().get(REQUEST_ID).and_then(|id| id.to_str().ok()).filter(|id| is_plain(id));
    let id = given.map_or_else(|| uuid::Uuid::new_v4().to_string(), str::to_owned);
    let (method, uri, started) = (request.method().clone(), request.uri().clone(), Instant::now());
    let matched = request.extensions().get::<MatchedPath>().cloned();
    // A span at the error level is attached to every log line, whatever the level filter is.
    let span = tracing::error_span!("request", id);

    let mut response = next.run(request).instrument(span.clone()).await;

    let (status, elapsed) = (response.status().as_u16(), started.elapsed());
    app.metrics.record(&method, matched.as_ref().map_or("unmatched", MatchedPath::as_str), status, elapsed);
    // Headers and the query string are left out, so that even a misplaced token is never logged.
    let (path, ms) = (uri.path(), elapsed.as_micros() as f64 / 1000.0);
    span.in_scope(|| match (path, status) {
        ("/healthz" | "/metrics", 200) => tracing::debug!(%method, path, status, ms, "answered"),
        _ => tracing::info!(%method, path, status, ms, "answered"),
    });
    let headers = response.headers_mut();
    headers.insert(REQUEST_ID, id.parse().expect("an id is plain ASCII"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

/// Whether a client's id is safe to repeat in a log.
fn is_plain(id: &str) -> bool {
    (1..=MAX_ID_LENGTH).contains(&id.len())
        && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}
