//! `/v1/evaluate`: runs a batch of inputs through the bit-exact model.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, Method};
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, TryStreamExt, stream};
use rsqrt_core::Design;
use serde_json::json;

use super::capacity::Weight;
use super::openapi::{Operation, examples, schemas};
use super::packed::{self, QUICK_BYTES};
use super::route::Route;
use super::service::App;
use super::spool::hold;
use super::units::HeldUnit;
use super::upload::{Upload, decoding_memory};
use super::{negotiate, respond};
use crate::batch::answer::{AnswerFormat, ErrorStats, Evaluation, InputNotes, PIECE};
use crate::batch::{self, Batch, Context, MAX_BYTES, MAX_INPUTS, TRACE};
use crate::problem::{Code, Result};
use crate::request::Params;

/// How many pieces of a long answer are computed at once.
const PIECES_AHEAD: usize = 4;
/// An upper bound on the bytes of one result in an answer, without and with its trace.
const BYTES_PER_RESULT: [usize; 2] = [160, 680];
/// The header with the design's query string, as CSV and packed answers have no field for it.
const QUERY_HEADER: &str = "Design-Query";

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::POST, "/v1/evaluate", batch::PARAMETERS, evaluate, describe)]
}

fn describe() -> Operation {
    let answer = |csv| {
        AnswerFormat { csv, trace: false }.whole(
            &examples::unit(),
            &[0x4000_0000, 0x4049_0FDB, 0x7F80_0000],
            &InputNotes::default(),
        )
    };
    Operation::new("evaluate", "Designs", "The unit's results for a batch of inputs")
        .explain(
            "JSON (which may also be the bare list), text and NumPy .npy files are told apart by content, and answered in JSON, or in CSV with `Accept: text/csv`. \
             `application/octet-stream` is packed little-endian values or a .npy file, answered with packed values. \
             Each takes the least of 1, 2, 4 or 8 bytes that its format fits.",
        )
        .body(respond::JSON, schemas::reference("Batch"), json!({"inputs": [2, "0x40490FDB", "inf"]}))
        .file_body("2\n0x40490FDB\ninf\n")
        .json_like::<Evaluation>(200, "The results.", serde_json::from_slice(&answer(false)).unwrap_or_default())
        .csv(200, "The results.", &String::from_utf8_lossy(&answer(true)))
        .binary(200, respond::BINARY)
        .header(200, QUERY_HEADER, "The query string that selects the design.")
        .warns()
        .fails(&[Code::InvalidInput, Code::AmbiguousInput, Code::TooManyInputs])
}

async fn evaluate(
    State(app): State<App>,
    params: Params,
    headers: HeaderMap,
    upload: Upload<MAX_BYTES>,
) -> Result<Response> {
    let (upload, design) = upload.with_design(&params).await?;
    Ok(([(QUERY_HEADER, design.to_string())], results(app, design, params, headers, upload).await?)
        .into_response())
}

async fn results(
    app: App,
    design: Design,
    params: Params,
    headers: HeaderMap,
    upload: Upload<MAX_BYTES>,
) -> Result<Response> {
    if upload.is(respond::BINARY) {
        batch::packed::check_settings(&params)?;
        return packed::evaluate(&app, design, params, upload).await;
    }
    let form = AnswerFormat { csv: negotiate::prefers_csv(&headers), trace: params.flag(&TRACE) };
    // The memory for the unit, the inputs, and the pieces of the answer that are being computed.
    let after_reading = move |inputs: usize| {
        let results = inputs.min(2 * PIECES_AHEAD * PIECE) * BYTES_PER_RESULT[usize::from(form.trace)];
        design.footprint().build_bytes + size_of::<u64>() * inputs + results
    };
    let memory = |length: usize| length + after_reading(MAX_INPUTS.min(length / 2 + 1));
    let mut body = upload.receive(memory).await?;
    let (length, decoding) = (body.length(), decoding_memory(&mut body)?);
    // A bad value may be as long as the body, and may be copied, so ask for `length` spare bytes.
    let (body, reservation) = body.load(memory(length) + decoding, length).await?;
    let (unit, weight) =
        (app.unit_within(design, &reservation).await?, Weight::heavy_if(body.len() > QUICK_BYTES));
    let held = unit.clone();
    let read = move |cancel: &_| {
        let reserve = |count| reservation.grow_to(length + after_reading(count));
        let advice = "send packed values with --data-binary and Content-Type: application/octet-stream";
        let context = Context { design: &design, params: &params, cancel, reserve: &reserve };
        let Batch { inputs, input_stats } = Batch::read(&body, context, advice)?;
        Ok((inputs, InputNotes::new(&input_stats, &held, &params), reservation))
    };
    let (inputs, notes, reservation) = app.capacity.run(weight, read).await?;
    let warnings = notes.warnings.clone();
    reservation.shrink_to(after_reading(inputs.len()));
    let body = if inputs.len() <= PIECE {
        app.capacity
            .run(Weight::Quick, move |_| Ok(hold(form.whole(&unit, &inputs, &notes), reservation)))
            .await?
            .into()
    } else {
        streamed(app, unit, form, inputs, notes)
    };
    let answer = respond::with_type(if form.csv { respond::CSV } else { respond::JSON }, body);
    Ok(respond::with_warnings(answer, respond::WARNING, warnings))
}

/// Streams the answer, computing it only as fast as the client reads it.
fn streamed(app: App, unit: HeldUnit, form: AnswerFormat, inputs: Vec<u64>, notes: InputNotes) -> Body {
    let (head, count, batch) = (form.head(&unit), inputs.len(), Arc::new((unit.clone(), inputs)));
    let pieces = stream::iter((0..count).step_by(PIECE)).map(move |start| {
        let (app, batch) = (app.clone(), batch.clone());
        let write =
            move |_: &_| Ok(form.piece(&batch.0, &batch.1[start..count.min(start + PIECE)], start == 0));
        async move { app.capacity.run(Weight::Quick, write).await }
    });
    let (mut total, mut left) = (ErrorStats::default(), count.div_ceil(PIECE));
    let pieces = pieces.buffered(PIECES_AHEAD).map_ok(move |(mut piece, errors)| {
        total.add(&errors);
        left -= 1;
        if left == 0 {
            piece.extend(form.tail(&unit, &total, &notes).bytes());
        }
        piece
    });
    Body::from_stream(stream::iter([Ok(head.into_bytes())]).chain(pieces))
}
