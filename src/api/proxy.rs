//! Support for a reverse proxy in front of the service.

use std::convert::Infallible;
use std::io;

use axum::body::HttpBody;
use axum::extract::{FromRequestParts, Request, State};
use axum::http::Version;
use axum::http::request::Parts;
use axum::middleware::Next;
use axum::response::Response;
use futures_util::StreamExt;
use rsqrt_core::Cancel;

use super::service::App;
use super::spool::Spool;
use crate::problem::Result;

const MAX_PREFIX: usize = 256;

/// The path under which a proxy serves the service, such as `/rsqrt`. It is empty unless `X-Forwarded-Prefix` is a
/// plain path, so a link never leads to another host.
pub struct Prefix(pub String);

impl FromRequestParts<App> for Prefix {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self, Infallible> {
        let given = parts.headers.get("x-forwarded-prefix").and_then(|value| value.to_str().ok());
        let prefix = given.unwrap_or_default().trim_end_matches('/');
        let is_plain = |name: &str| {
            !matches!(name, "" | "." | "..")
                && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._~%@+:=".contains(&b))
        };
        let is_path = prefix.strip_prefix('/').is_some_and(|names| names.split('/').all(is_plain));
        Ok(Self(if is_path && prefix.len() <= MAX_PREFIX { prefix.to_owned() } else { String::new() }))
    }
}

/// Gives every HTTP/1.0 answer a `Content-Length`. Without one, an answer ends when its connection closes, so a client
/// can't detect that it was cut short. nginx uses HTTP/1.0 by default.
pub async fn declare_length(State(app): State<App>, request: Request, next: Next) -> Result<Response> {
    let has_chunks = request.version() > Version::HTTP_10;
    let response = next.run(request).await;
    if has_chunks || response.body().size_hint().exact().is_some() {
        return Ok(response);
    }
    let (parts, body) = response.into_parts();
    let (mut pieces, mut spool) = (body.into_data_stream(), Spool::new(&app, &Cancel::default()));
    while let Some(piece) = pieces.next().await {
        spool.add(&piece.map_err(io::Error::other)?)?;
    }
    Ok(Response::from_parts(parts, spool.into_body()?))
}
