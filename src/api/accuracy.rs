//! Accuracy proofs, with a design's own words or with a user's.

use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use rsqrt_core::Cancel;

use super::capacity::Weight;
use super::convert::reading_memory;
use super::openapi::{Operation, examples};
use super::upload::Upload;
use super::{App, Route, respond, units};
use crate::problem::{Code, Result};
use crate::report::accuracy::{self, AccuracyReport};
use crate::report::check::{self, CheckReport};
use crate::report::rom_file;
use crate::request::Params;

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(Method::GET, "/v1/accuracy", accuracy::TAKES, prove, || {
            Operation::new("getAccuracy", "Designs", "A design's accuracy")
                .explain("Every input of f16, bf16 and f32 is tried. For f64 there are samples and a rigorous bound.")
                .json(200, "The report.", &examples::accuracy())
                .fails(&[Code::RequirementNotMet])
        }),
        Route::new(Method::POST, "/v1/check", check::TAKES, compare, || {
            Operation::new("checkRom", "ROM files", "Compare a ROM file with a design")
                .explain("The accuracy is that of the unit with the file's words, however wrong they are.")
                .file_body(examples::ROM_FILE)
                .json(200, "The report, whether or not the words match.", &examples::check())
                .fails(&[Code::InvalidRomFile, Code::RequirementNotMet])
        }),
    ]
}

async fn prove(State(app): State<App>, params: Params) -> Result<Response> {
    let design = params.design()?;
    let inputs = accuracy::inputs(&params, &design)?;
    let _memory = app.capacity.reserve(units::memory(&design)).await?;
    let unit = app.unit(design).await?;
    let report = app
        .capacity
        .run(Weight::Heavy, move |cancel| AccuracyReport::measure(&unit, &inputs, cancel))
        .await?;
    report.enforce(&params)?;
    Ok(respond::json(&report))
}

async fn compare(
    State(app): State<App>,
    params: Params,
    upload: Upload<{ rom_file::MAX_BYTES }>,
) -> Result<Response> {
    let design = params.design()?;
    // The design's table, the one with the file's words, and those that the diagnosis tries.
    let memory =
        app.capacity.reserve(reading_memory(upload.most_bytes()) + 4 * units::memory(&design)).await?;
    let (file, unit) = (upload.read().await?, app.unit(design).await?);
    let work = move |cancel: &Cancel| {
        let (report, _memory) = (CheckReport::new(&unit, &file, &params, cancel)?, memory);
        params.text(&check::REQUIRE).map_or(Ok(()), |requirements| report.enforce(requirements))?;
        Ok(respond::json(&report))
    };
    app.capacity.run(Weight::Heavy, work).await
}
