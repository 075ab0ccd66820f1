//! `/v1/evaluate` for packed binary inputs.

use axum::response::Response;
use rsqrt_core::Design;

use super::capacity::Weight;
use super::respond;
use super::service::App;
use super::spool::hold;
use super::upload::Upload;
use crate::batch::answer::InputNotes;
use crate::batch::{Context, MAX_BYTES, packed};
use crate::problem::Result;
use crate::request::Params;

/// The largest body that is quick work.
pub const QUICK_BYTES: usize = 16 << 10;

pub async fn evaluate(
    app: &App,
    design: Design,
    params: Params,
    upload: Upload<MAX_BYTES>,
) -> Result<Response> {
    let memory = |length| length + packed::result_memory(&design, length) + design.footprint().build_bytes;
    let body = upload.receive(memory).await?;
    let length = body.length();
    let (file, reservation) = body.load(memory(length), 0).await?;
    let unit = app.unit_within(design, &reservation).await?;
    let work = move |cancel: &_| {
        let reserve = |count| {
            reservation.grow_to(length + packed::memory(&design, count) + design.footprint().build_bytes)
        };
        let context = Context { design: &design, params: &params, cancel, reserve: &reserve };
        let (results, input_stats) =
            packed::evaluate(&unit, file, context, "send text as Content-Type: text/plain")?;
        let answer = respond::with_type(respond::BINARY, hold(results, reservation));
        Ok(respond::with_warnings(
            answer,
            respond::WARNING,
            InputNotes::new(&input_stats, &unit, &params).warnings,
        ))
    };
    app.capacity.run(Weight::heavy_if(length > QUICK_BYTES), work).await
}
