//! Packed inputs, and their packed results.

use axum::response::Response;
use rsqrt_core::{Cancel, Design, NumberFormat};

use super::capacity::Weight;
use super::spool::hold;
use super::upload::Upload;
use super::{App, respond};
use crate::footprint;
use crate::problem::{Code, Problem, Result};
use crate::report::Hex;

/// The most bytes of a batch, and of its packed results.
pub const MAX_BYTES: usize = 256 << 20;
/// The largest body that is quick work.
pub const QUICK_BYTES: usize = 16 << 10;
/// The values between looks at the cancel flag.
const STRETCH: usize = 1 << 22;

/// The body's buffer becomes the answer, if a result is as long as an input.
pub async fn evaluate(app: &App, design: Design, upload: Upload<MAX_BYTES>) -> Result<Response> {
    let (format, from, to) =
        (design.input_format(), design.input_format().packed_bytes(), design.output_format().packed_bytes());
    let room = move |length: usize| if from == to { 0 } else { (length / from * to).min(MAX_BYTES) };
    let memory = |length| length + room(length) + footprint::unit(&design);
    let body = upload.receive(memory).await?;
    let length = body.length();
    if length == 0 || !length.is_multiple_of(from) {
        let detail =
            format!("the body has {length} bytes, but must be one or more {format} values of {from} bytes");
        return Err(
            Problem::new(Code::InvalidInput, detail).with_advice("send text as Content-Type: text/plain")
        );
    }
    if length / from * to > MAX_BYTES {
        let detail = format!(
            "there are more than {} inputs, whose results are the limit of {MAX_BYTES} bytes; split the batch",
            MAX_BYTES / to
        );
        return Err(Problem::new(Code::TooManyInputs, detail));
    }
    let (mut values, share) = body.load(memory(length), 0).await?;
    let unit = app.unit_within(design, &share).await?;
    let work = move |cancel: &Cancel| {
        let mut results = vec![0; room(length)];
        for (first, inputs) in (0..).step_by(STRETCH).zip(values.chunks_mut(STRETCH * from)) {
            cancel.check()?;
            check_padding(format, inputs, first)?;
            match from == to {
                true => unit.evaluate_packed(inputs),
                false => unit.evaluate_into(inputs, &mut results[first * to..][..inputs.len() / from * to]),
            }
        }
        Ok(hold(if from == to { values } else { results }, share))
    };
    Ok(respond::with_type(
        respond::BINARY,
        app.capacity.run(Weight::heavy_if(length > QUICK_BYTES), work).await?,
    ))
}

/// Fails if one of `inputs`, which start at value number `first`, has bits beyond its format.
fn check_padding(format: NumberFormat, inputs: &[u8], first: usize) -> Result<()> {
    let (size, width) = (format.packed_bytes(), format.width());
    if 8 * size == width as usize {
        return Ok(());
    }
    let values =
        inputs.chunks(size).map(|bytes| bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)));
    let Some((number, value)) = (first..).zip(values).find(|&(_, value)| !format.holds(value)) else {
        return Ok(());
    };
    let padding =
        if format.is_signed() && !format.is_float() { "zeros or copies of its sign" } else { "zeros" };
    let detail = format!(
        "the value at byte {} is {}, which is wider than the {width} bits of {format}; pad each to {size} bytes with {padding}",
        number * size,
        Hex::new(value, 8 * size as u32)
    );
    Err(Problem::new(Code::InvalidInput, detail))
}
