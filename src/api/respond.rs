//! Builds HTTP responses: JSON, downloads, warning headers and errors.

use std::fmt::Display;

use axum::body::Body;
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::spool::hold;
use crate::budget::Reservation;
use crate::problem::{Code, Problem};
use crate::report::compact;

pub const JSON: &str = "application/json";
pub const PROBLEM: &str = "application/problem+json";
pub const CSV: &str = "text/csv; charset=utf-8";
pub const SVG: &str = "image/svg+xml";
pub const BINARY: &str = "application/octet-stream";
pub const NPY: &str = "application/x-npy";
/// The header for the warnings about a design, in an answer that may have no field for them.
pub const WARNING: &str = "Rsqrt-Warning";

/// When to ask again after a 429 or a 503.
const RETRY_AFTER_SECONDS: u16 = 5;

pub fn with_type(media_type: &'static str, body: impl Into<Body>) -> Response {
    ([(header::CONTENT_TYPE, HeaderValue::from_static(media_type))], body.into()).into_response()
}

pub fn json(value: &impl Serialize) -> Response {
    with_type(JSON, compact(value) + "\n")
}

/// JSON that keeps its `reservation` of memory until the client has taken it.
pub fn held_json(value: &impl Serialize, reservation: Reservation) -> Response {
    with_type(JSON, hold((compact(value) + "\n").into_bytes(), reservation))
}

/// A file for the client to save. `name` needs no escaping: it is one of our names, and any prefix has only letters,
/// digits and `_`.
pub fn download(name: &str, media_type: &'static str, body: impl Into<Body>) -> Response {
    let disposition = [(header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\""))];
    (disposition, with_type(media_type, body)).into_response()
}

/// The `Content-Disposition` of a job's results. The file has the job's `name`, with `_` for each character that could
/// lead to another folder, or mean something to a shell. `filename*` keeps letters beyond ASCII too (RFC 6266).
pub fn job_file(disposition: &str, name: Option<&str>, extension: &str) -> String {
    let is_safe = |place, c: char| c.is_alphanumeric() || (place > 0 && matches!(c, '-' | '.'));
    let characters = name.unwrap_or("results").chars().enumerate();
    let stem = String::from_iter(characters.map(|(place, c)| if is_safe(place, c) { c } else { '_' }));
    let plain =
        format!("{disposition}; filename=\"{}.{extension}\"", stem.replace(|c: char| !c.is_ascii(), "_"));
    if stem.is_ascii() {
        return plain;
    }
    format!(
        "{plain}; filename*=UTF-8''{}.{extension}",
        String::from_iter(form_urlencoded::byte_serialize(stem.as_bytes()))
    )
}

/// Adds to `answer` one header called `name` for each of `warnings`.
pub fn with_warnings(
    mut answer: Response,
    name: &str,
    warnings: impl IntoIterator<Item = impl Display>,
) -> Response {
    let name = HeaderName::try_from(name).expect("it is one of our names");
    for warning in warnings {
        let text = warning.to_string().replace(|c: char| !(' '..='~').contains(&c), "?");
        answer.headers_mut().append(&name, text.parse().expect("printable ASCII is a header value"));
    }
    answer
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut response = with_type(PROBLEM, compact(&self) + "\n");
        *response.status_mut() =
            StatusCode::from_u16(self.code.status()).expect("the table has real statuses");
        let headers = response.headers_mut();
        match self.code.status() {
            401 => headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer")),
            415 => headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static("identity")),
            429 | 503 => headers.insert(header::RETRY_AFTER, RETRY_AFTER_SECONDS.into()),
            _ => None,
        };
        if self.code == Code::Internal {
            tracing::error!(detail = %self.detail, "internal error");
        }
        response
    }
}
