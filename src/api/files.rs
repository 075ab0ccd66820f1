//! `/v1/files`: downloads of a design's ROM images, RTL, software models and bundle.

use axum::extract::State;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};

use super::capacity::Weight;
use super::openapi::{Operation, schemas};
use super::preconditions::is_current;
use super::proxy::Prefix;
use super::route::{Route, Segment};
use super::service::App;
use super::spool::Spool;
use super::{respond, units};
use crate::files::{File, FileRequest};
use crate::problem::{Code, Result};
use crate::report::hex_digits;
use crate::request::{Params, routes};

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::GET, "/v1/files/{name}", routes::FILES, download, || {
        let names = schemas::one_of(File::names());
        Operation::new("getFile", "Designs", "A ROM image, RTL, a software model, or a bundle of them all")
            .explain("In one version, the same request always gives the same bytes.")
            .segment("name", "The file. The names of a 1/sqrt unit serve for any function.", names, "rom.mem")
            .request_header("If-None-Match", "The ETag of a copy that you have.", schemas::string())
            .request_header("If-Match", "The ETag that the file must have, in quotes.", schemas::string())
            .file(200, "The file.", "FFFFF\nFF002\n")
            .binary(200, "application/zip")
            .header(200, "ETag", "The SHA-256 of the file in hexadecimal, in quotes.")
            .header(200, "Content-Disposition", "The file's name, with any file_prefix.")
            .header(200, "Content-Location", "Its URL with every parameter resolved, and no target.")
            .warns()
            .empty(304, "Your copy is current.")
            .fails(&[Code::UnsuitableFormat, Code::PreconditionFailed])
    })]
}

async fn download(
    State(app): State<App>,
    Segment(name): Segment,
    Prefix(prefix): Prefix,
    mut params: Params,
    headers: HeaderMap,
) -> Result<Response> {
    let wanted = FileRequest::new(&name, &params)?;
    let (saved_as, file) = (wanted.name(), wanted.of(app.design(&mut params).await?, &params)?);
    let (media_type, weight) =
        (file.media_type(), units::weight(&file.design).max(Weight::heavy_if(file.is_slow())));
    let (unit, owner) = (app.unit(file.design, file.memory()).await?, app.clone());
    let warnings = file.warnings(&unit, &params);
    let write = move |cancel: &_| {
        let mut spool = Spool::new(&owner, cancel);
        let options = file.write(&mut spool, &unit, cancel)?;
        Ok((etag(&mut spool)?, spool, format!("{prefix}/v1/files/{name}?{}", params.pinned(&unit, &options))))
    };
    let (etag, spool, pinned) = app.capacity.run(weight, write).await?;
    let answer = match is_current(&headers, &etag) {
        true => StatusCode::NOT_MODIFIED.into_response(),
        false => respond::download(&saved_as, media_type, spool.into_body()?),
    };
    let headers = [
        (header::ETAG, etag),
        (header::CACHE_CONTROL, "no-cache".into()),
        (header::CONTENT_LOCATION, pinned),
    ];
    Ok(respond::with_warnings((headers, answer).into_response(), respond::WARNING, warnings))
}

fn etag(file: &mut Spool) -> Result<String> {
    let mut hash = Sha256::new();
    file.scan(|bytes| hash.update(bytes))?;
    Ok(format!("\"{}\"", hex_digits(&hash.finalize())))
}
