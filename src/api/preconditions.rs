//! `If-Match` and `If-None-Match` (RFC 9110, 13.1). Only files have an ETag.

use axum::extract::Request;
use axum::http::{HeaderMap, HeaderName, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;

use crate::problem::{Code, Problem, Result};

fn tags(headers: &HeaderMap, name: HeaderName) -> impl Iterator<Item = &str> {
    let lists = headers.get_all(name).into_iter().map(|list| list.to_str().unwrap_or_default());
    lists.flat_map(|list| list.split(',')).map(str::trim)
}

/// Whether the client has the file with this `etag`. `If-None-Match` is compared weakly.
pub fn is_current(headers: &HeaderMap, etag: &str) -> bool {
    tags(headers, header::IF_NONE_MATCH).any(|tag| tag == "*" || tag.trim_start_matches("W/") == etag)
}

/// Refuses a request unless its `If-Match` lists the answer's ETag. The comparison is strong.
pub async fn if_match(request: Request, next: Next) -> Result<Response> {
    let wanted = Vec::from_iter(tags(request.headers(), header::IF_MATCH).map(str::to_owned));
    if wanted.is_empty() || wanted.iter().any(|tag| tag == "*") {
        return Ok(next.run(request).await);
    }
    // No resource that can be changed has an ETag, so refuse before the handler makes the change.
    if !request.method().is_safe() {
        return Err(mismatch(None));
    }
    let response = next.run(request).await;
    let is_found = response.status().is_success() || response.status() == StatusCode::NOT_MODIFIED;
    let etag = response.headers().get(header::ETAG).and_then(|etag| etag.to_str().ok());
    if is_found && !wanted.iter().any(|tag| Some(tag.as_str()) == etag) {
        return Err(mismatch(etag));
    }
    Ok(response)
}

fn mismatch(etag: Option<&str>) -> Problem {
    let detail = match etag {
        Some(etag) => format!("the file's ETag is {etag} with its quotes, and If-Match does not list that"),
        None => "only /v1/files has ETags, so If-Match can match nothing here; leave it out".into(),
    };
    Problem::new(Code::PreconditionFailed, detail).about("If-Match")
}
