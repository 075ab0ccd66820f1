//! A ROM file in another format.

use axum::extract::State;
use axum::http::{HeaderValue, Method};
use axum::response::Response;
use rom_image::{Format, Reading, Warning, WriteOptions};

use super::capacity::Weight;
use super::openapi::{Operation, examples};
use super::rom_upload::{RomBody, RomUpload};
use super::spool::Spool;
use super::{App, Route, respond};
use crate::problem::{Code, Problem, Result};
use crate::report::rom_file::{
    self, BYTE_ORDER, FILL, FROM, NAME, OFFSET, WIDTH, byte_order, has_byte_order,
};
use crate::request::{Params, Setting, Takes};

const TO: Setting = Setting::new("to", rom_file::FORMATS, "The format to write.").required();
const TO_BYTE_ORDER: Setting = Setting::new(
    "to_byte_order",
    rom_file::BYTE_ORDERS,
    "The order of a word's bytes in the answer, if it is not byte_order.",
);

pub fn routes() -> Vec<Route> {
    let takes = Takes::only(&[TO, FROM, WIDTH, BYTE_ORDER, TO_BYTE_ORDER, FILL, OFFSET, NAME]);
    vec![Route::new(Method::POST, "/v1/convert", takes, convert, || {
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
    let to =
        params.text(&TO).and_then(Format::from_name).ok_or_else(|| Problem::missing(TO.name, TO.kind))?;
    if !has_byte_order(to) {
        params.refuse(&[TO_BYTE_ORDER], "to=bin and to=ihex")?;
    }
    let (file, owner) = (RomUpload::receive(body, 0, 0).await?, app.clone());
    let work = move |cancel: &rsqrt_core::Cancel| {
        let reading = file.read(|source| {
            let mut reading = rom_file::read(source, &rom_file::reader(&params))?;
            reading.warnings.extend(lost_notes(source.bytes));
            Ok(reading)
        })?;
        write(&reading, to, &params, Spool::new(&owner, cancel))
    };
    app.capacity.run(Weight::Heavy, work).await
}

/// Only words are converted, but those of our own files may be useless without the comments above them.
fn lost_notes(file: &[u8]) -> Option<Warning> {
    let text = rom_image::decode_text(file).ok()?;
    let title = text.trim_start().split(['\n', '\r']).next()?;
    let message = "the comments with the design, its trim runs and its end words are not carried over; \
                   keep the original, or fetch the format from /v1/files";
    let mark = b"from rsqrt-lut";
    let is_ours = title.as_bytes().windows(mark.len()).any(|words| words.eq_ignore_ascii_case(mark));
    is_ours.then(|| Warning { line: None, message: message.into() })
}

fn write(reading: &Reading, to: Format, params: &Params, mut answer: Spool) -> Result<Response> {
    let Reading { image, format, warnings } = reading;
    if !has_byte_order(*format) && !has_byte_order(to) {
        params.refuse(&[BYTE_ORDER], &format!("bin and ihex, and this converts {format} to {to}"))?;
    }
    to.check_depth(image.depth())?;
    let byte_order =
        byte_order(params, &TO_BYTE_ORDER).or(byte_order(params, &BYTE_ORDER)).unwrap_or_default();
    rom_image::write_to(&mut answer, image, to, &WriteOptions { byte_order, ..WriteOptions::default() })?;
    let mut response = respond::download(to.file_name(), to.media_type(), answer.into_body()?);
    let headers = response.headers_mut();
    headers.insert("rom-source-format", HeaderValue::from_static(format.name()));
    headers.insert("rom-depth", image.depth().into());
    headers.insert("rom-width", image.width().into());
    for warning in warnings {
        let text = warning.to_string().replace(|c: char| !(' '..='~').contains(&c), "?");
        headers.append("rom-warning", text.parse().expect("printable ASCII is a header value"));
    }
    Ok(response)
}
