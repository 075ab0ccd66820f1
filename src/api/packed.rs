//! The answer to packed inputs.

use axum::response::Response;
use rsqrt_core::Design;

use super::capacity::Weight;
use super::spool::hold;
use super::upload::Upload;
use super::{App, respond};
use crate::batch::{MAX_BYTES, packed};
use crate::footprint;
use crate::problem::Result;

/// The largest body that is quick work.
pub const QUICK_BYTES: usize = 16 << 10;

pub async fn evaluate(app: &App, design: Design, upload: Upload<MAX_BYTES>) -> Result<Response> {
    let memory = |length| length + packed::room(&design, length) + footprint::unit(&design);
    let body = upload.receive(memory).await?;
    let length = body.length();
    packed::check_length(&design, length, "send text as Content-Type: text/plain")?;
    let (values, share) = body.load(memory(length), 0).await?;
    let unit = app.unit_within(design, &share).await?;
    let work = move |cancel: &_| Ok(hold(packed::evaluate(&unit, values, cancel)?, share));
    let results = app.capacity.run(Weight::heavy_if(length > QUICK_BYTES), work).await?;
    Ok(respond::with_type(respond::BINARY, results))
}
