//! What a reverse proxy in front of the service needs.

use axum::body::HttpBody;
use axum::extract::{FromRequestParts, Request, State};
use axum::http::Version;
use axum::http::request::Parts;
use axum::middleware::Next;
use axum::response::Response;
use futures_util::StreamExt;
use rsqrt_core::Cancel;

use super::App;
use super::spool::Spool;
use crate::problem::{Code, Problem, Result, quote};

const PREFIX: &str = "X-Forwarded-Prefix";
const MAX_PREFIX: usize = 256;

/// The path below which a proxy shows the service, such as `/rsqrt`; empty if there is none.
pub struct Prefix(pub String);

impl FromRequestParts<App> for Prefix {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        let given = parts.headers.get(PREFIX).map(|value| String::from_utf8_lossy(value.as_bytes()));
        let given = given.unwrap_or_default();
        let prefix = given.trim_end_matches('/');
        let is_plain = |name: &str| {
            !matches!(name, "" | "." | "..")
                && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._~%@+".contains(&b))
        };
        let is_path = prefix.strip_prefix('/').is_some_and(|names| names.split('/').all(is_plain));
        if prefix.is_empty() || (is_path && prefix.len() <= MAX_PREFIX) {
            return Ok(Self(prefix.to_owned()));
        }
        let allowed = format!("a path such as /rsqrt, of up to {MAX_PREFIX} letters, digits and /-._~%@+");
        Err(Problem::invalid(PREFIX, quote(&given), allowed))
    }
}

/// Gives every HTTP/1.0 answer a length. Without one it ends when its connection does, and so a part
/// would pass for the whole. nginx asks in HTTP/1.0 unless it is told otherwise.
pub async fn declare_length(State(app): State<App>, request: Request, next: Next) -> Result<Response> {
    let has_chunks = request.version() > Version::HTTP_10;
    let response = next.run(request).await;
    if has_chunks || response.body().size_hint().exact().is_some() {
        return Ok(response);
    }
    let (parts, body) = response.into_parts();
    let (mut pieces, mut spool) = (body.into_data_stream(), Spool::new(&app, &Cancel::default()));
    while let Some(piece) = pieces.next().await {
        let cause = |error| Problem::within(&error).unwrap_or_else(|| Problem::new(Code::Internal, error));
        spool.add(&piece.map_err(cause)?)?;
    }
    Ok(Response::from_parts(parts, spool.into_body()?))
}
