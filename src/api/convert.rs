//! `/v1/convert`: writes an uploaded ROM file in another format.

use axum::extract::State;
use axum::http::{HeaderValue, Method};
use axum::response::Response;
use rom_image::Format;

use super::capacity::Weight;
use super::openapi::{Operation, examples};
use super::respond;
use super::rom_upload::{RomBody, RomUpload};
use super::route::Route;
use super::service::App;
use super::spool::Spool;
use crate::problem::{Code, Result};
use crate::report::convert;
use crate::report::rom_file::Reading;
use crate::request::{self, Params, routes};

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::POST, "/v1/convert", routes::CONVERT, convert, || {
        Operation::new("convertRom", "ROM files", "A ROM file in another format")
            .explain("The file's format is told by its content. No bit is ever dropped.")
            .file_body(examples::ROM_FILE)
            .file(200, "The converted file.", "11110001\n11011010\n11001001\n10111000\n")
            .header(200, "Content-Disposition", "The file's name.")
            .header(200, "Rom-Source-Format", "The format that the body was read as.")
            .header(200, "Rom-Depth", "The number of words.")
            .header(200, "Rom-Width", "The bits in a word.")
            .header(200, "Rom-Warning", "Something inferred or forgiven in reading; one header for each.")
            .fails(&[Code::InvalidRomFile, Code::UnsuitableFormat])
    })]
}

async fn convert(State(app): State<App>, params: Params, body: RomBody) -> Result<Response> {
    let to = request::rom_file::format_to_write(&params)?;
    let (file, owner) = (RomUpload::receive(body, 0, 0).await?, app.clone());
    let work = move |cancel: &rsqrt_core::Cancel| {
        let reading = file.read(cancel, |source| convert::read(source, &params))?;
        write(&reading, to, &params, Spool::new(&owner, cancel))
    };
    app.capacity.run(Weight::Heavy, work).await
}

fn write(reading: &Reading, to: Format, params: &Params, mut answer: Spool) -> Result<Response> {
    let Reading { image, format, warnings, .. } = reading;
    convert::write(&mut answer, reading, to, params)?;
    let mut response = respond::download(to.file_name(), to.media_type(), answer.into_body()?);
    let headers = response.headers_mut();
    headers.insert("rom-source-format", HeaderValue::from_static(format.name()));
    headers.insert("rom-depth", image.depth().into());
    headers.insert("rom-width", image.width().into());
    Ok(respond::with_warnings(response, "rom-warning", warnings))
}
