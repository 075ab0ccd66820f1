//! Downloads.

use axum::extract::State;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;
use sha2::{Digest, Sha256};

use super::capacity::Weight;
use super::openapi::Operation;
use super::route::Segment;
use super::{App, Route, respond, units};
use crate::files::{self, File};
use crate::problem::{Code, Result};
use crate::request::Params;

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::GET, "/v1/files/{name}", files::TAKES, download, || {
        let names = json!({"type": "string", "enum": File::names()});
        Operation::new("getFile", "Designs", "A ROM image, RTL, or a bundle of both")
            .explain("The same request always gives the same bytes.")
            .segment("name", "The file.", names, "rom.mem")
            .request_header("If-None-Match", "The ETag of a copy that you have.", json!({"type": "string"}))
            .text(200, "The file.", "FFFFF\nFF002\n")
            .binary(200, respond::BINARY)
            .binary(200, "application/zip")
            .header(200, "ETag", "The SHA-256 of the file in hexadecimal, in quotes.")
            .header(200, "Content-Disposition", "The file's name.")
            .empty(304, "Your copy is current.")
            .fails(&[Code::UnsuitableFormat])
    })]
}

async fn download(
    State(app): State<App>,
    Segment(name): Segment,
    params: Params,
    headers: HeaderMap,
) -> Result<Response> {
    let (file, design) = (File::new(&name, &params)?, params.design()?);
    let (media_type, weight) =
        (file.media_type(), units::weight(&design).max(Weight::heavy_if(file.is_slow())));
    let memory = app.capacity.reserve(units::memory(&design) + file.memory(&design)).await?;
    let unit = app.unit(design).await?;
    let render = move |cancel: &_| file.render(&unit, cancel).map(|bytes| (etag(&bytes), memory.hold(bytes)));
    let (etag, bytes) = app.capacity.run(weight, render).await?;
    let answer = match is_current(&headers, &etag) {
        true => StatusCode::NOT_MODIFIED.into_response(),
        false => respond::download(&name, media_type, bytes),
    };
    Ok(([(header::ETAG, etag), (header::CACHE_CONTROL, "no-cache".into())], answer).into_response())
}

fn etag(bytes: &[u8]) -> String {
    let digits: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("\"{digits}\"")
}

/// `If-None-Match` is a list, and is compared weakly (RFC 9110, 13.1.2).
fn is_current(headers: &HeaderMap, etag: &str) -> bool {
    let lists = headers.get_all(header::IF_NONE_MATCH).iter().filter_map(|list| list.to_str().ok());
    lists
        .flat_map(|list| list.split(','))
        .map(str::trim)
        .any(|tag| tag == "*" || tag.trim_start_matches("W/") == etag)
}
