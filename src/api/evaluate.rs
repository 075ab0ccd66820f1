//! `/v1/evaluate`: runs a batch of inputs through the bit-exact model.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, Method};
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use rsqrt_core::{Cancel, Design};
use serde_json::json;

use super::capacity::Weight;
use super::openapi::{Operation, examples, schemas};
use super::route::Route;
use super::service::App;
use super::spool::hold;
use super::units::HeldUnit;
use super::upload::{Upload, decoding_memory};
use super::{negotiate, respond};
use crate::batch::answer::{Evaluation, TextAnswer, enforce};
use crate::batch::{self, Batch, Context, Form, MAX_BYTES, PIECE, Plan, TRACE, WINDOW_BYTES, Window, binary};
use crate::problem::{Code, Result};
use crate::request::{Params, container};

/// The largest body that is quick work.
const QUICK_BYTES: usize = 16 << 10;
/// How many pieces of a long answer are computed at once.
const PIECES_AHEAD: usize = 4;
/// A body that is read in windows takes at most the memory of this many: for its bytes, and for copies of them as text.
const WINDOW_COPIES: usize = 12;
/// An upper bound on the bytes of one result in an answer, without and with its trace.
const BYTES_PER_RESULT: [usize; 2] = [160, 680];
/// The header with the design's query string, as CSV and packed answers have no field for it.
const QUERY_HEADER: &str = "Design-Query";
const EXAMPLE: &str = "2\n0x40490FDB\ninf\n";

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::POST, "/v1/evaluate", batch::PARAMETERS, evaluate, describe)]
}

fn describe() -> Operation {
    let answer = |form| {
        let (unit, plan) = (examples::unit(), Plan::new(Params::default(), form, false, "")?);
        let context = Context { unit: &unit, plan: &plan, cancel: &Cancel::default(), reserve: &|_| Ok(()) };
        let mut batch = Batch::read(Window::whole(EXAMPLE.into()), context)?;
        let bits = batch.verdict.as_mut().and_then(|verdict| verdict.summary.relative_bits.as_mut());
        bits.into_iter().for_each(|bits| examples::round_logarithm(&mut bits.0));
        Result::<_>::Ok(TextAnswer::new(&unit, batch, &plan).whole())
    };
    let [json, csv] = [Form::Json, Form::Csv].map(|form| answer(form).expect("the example is valid"));
    Operation::new("evaluate", "Designs", "The unit's results for a batch of inputs")
        .explain(
            "JSON (which may also be the bare list), text and NumPy .npy files are told apart by content, and answered in JSON, or in CSV with `Accept: text/csv`. \
             `application/octet-stream` is packed little-endian values or a .npy file, answered with packed values. \
             Each takes the least of 1, 2, 4 or 8 bytes that its format fits. \
             With `Accept: application/x-npy`, any body is answered with a .npy file of the inputs' shape.",
        )
        .body(respond::JSON, schemas::reference("Batch"), json!({"inputs": [2, "0x40490FDB", "inf"]}))
        .file_body(EXAMPLE)
        .json_like::<Evaluation>(200, "The results.", serde_json::from_slice(&json).unwrap_or_default())
        .csv(200, "The results.", &String::from_utf8_lossy(&csv))
        .binary(200, respond::BINARY)
        .binary(200, respond::NPY)
        .header(200, QUERY_HEADER, "The query string that selects the design.")
        .warns()
        .fails(&[Code::InvalidInput, Code::AmbiguousInput, Code::TooManyInputs])
        .fails_with_report::<Evaluation>("BatchProblem")
}

async fn evaluate(
    State(app): State<App>,
    params: Params,
    headers: HeaderMap,
    mut upload: Upload<MAX_BYTES>,
) -> Result<Response> {
    let plan = plan(params, &headers, upload.is(respond::BINARY))?;
    if plan.form == Form::Summary {
        upload.max_memory = WINDOW_BYTES;
    }
    let (upload, design) = upload.with_design(&plan.params).await?;
    let answer = match plan.form {
        Form::Summary => summary(app, design, plan, upload).await?,
        _ => results(app, design, plan, upload).await?,
    };
    Ok(([(QUERY_HEADER, design.to_string())], answer).into_response())
}

fn plan(params: Params, headers: &HeaderMap, is_packed: bool) -> Result<Plan> {
    let (forms, advice): (&[_], _) = match is_packed {
        true => (&[Form::Packed, Form::Npy], "send text as Content-Type: text/plain"),
        false => (
            &[Form::Json, Form::Csv, Form::Npy],
            "send packed values with --data-binary and Content-Type: application/octet-stream",
        ),
    };
    let form = forms[negotiate::preferred(headers, &Vec::from_iter(forms.iter().copied().map(media_type)))];
    Plan::new(params, form, is_packed, advice)
}

fn media_type(form: Form) -> &'static str {
    match form {
        Form::Json | Form::Summary => respond::JSON,
        Form::Csv => respond::CSV,
        Form::Packed => respond::BINARY,
        Form::Npy => respond::NPY,
    }
}

/// Reads a batch, and fails if it misses what `require` asks.
fn read(body: Window<'_>, context: Context<'_>) -> Result<Batch> {
    let batch = Batch::read(body, context)?;
    enforce(&batch, context)?;
    Ok(batch)
}

/// Answers with no results. The body is read in windows, so its length does not count against the memory.
async fn summary(app: App, design: Design, plan: Plan, upload: Upload<MAX_BYTES>) -> Result<Response> {
    let memory = |length: usize| {
        let windows = WINDOW_COPIES * length.min(WINDOW_BYTES);
        design.footprint().build_bytes + windows + batch::measuring_memory(length)
    };
    let mut body = upload.receive(memory).await?;
    let reservation = body.open(memory(body.length())).await?;
    let (unit, weight) =
        (app.unit_within(design, &reservation).await?, Weight::heavy_if(body.length() > QUICK_BYTES));
    let work = move |cancel: &_| {
        let context = Context { unit: &unit, plan: &plan, cancel, reserve: &|_| Ok(()) };
        let batch = read(Window::moving(&mut body, WINDOW_BYTES)?, context)?;
        let answer = respond::json(&Evaluation::without_results(&unit, &batch));
        Ok(respond::with_warnings(answer, respond::WARNING, batch.warnings))
    };
    app.capacity.run(weight, work).await
}

/// The memory for the unit, and for measuring and answering `count` inputs. It leaves out the inputs themselves.
fn working_memory(design: &Design, plan: &Plan, count: usize) -> usize {
    let results = match plan.form {
        Form::Packed | Form::Npy => binary::result_memory(design, plan, count),
        _ => count.min(2 * PIECES_AHEAD * PIECE) * BYTES_PER_RESULT[usize::from(plan.params.flag(&TRACE))],
    };
    let measuring = if plan.needs_verdict() { batch::measuring_memory(count) } else { 0 };
    design.footprint().build_bytes + results.max(measuring)
}

async fn results(app: App, design: Design, plan: Plan, upload: Upload<MAX_BYTES>) -> Result<Response> {
    let (form, size) = (plan.form, design.input_format().packed_bytes());
    let with_inputs = move |plan: &Plan, count: usize| count * size + working_memory(&design, plan, count);
    let memory = |length: usize, is_binary| match is_binary {
        true => length + working_memory(&design, &plan, length / size),
        false => length + with_inputs(&plan, plan.max_inputs(&design).min(length / 2 + 1)),
    };
    // A body that asks for an array may be one too, and then takes much less memory than text of its length would.
    let may_be_array = form == Form::Npy;
    let mut body = upload.receive(|length| memory(length, plan.is_packed || may_be_array)).await?;
    let (length, is_binary) =
        (body.length(), plan.is_packed || (may_be_array && body.starts_with(container::NPY)?));
    // A bad value in a text may be as long as the body, and may be copied, so ask for `length` spare bytes.
    let (decoding, spare) = if is_binary { (0, 0) } else { (decoding_memory(&mut body)?, length) };
    let (body, reservation) = body.load(memory(length, is_binary) + decoding, spare).await?;
    let (unit, for_pieces) = (app.unit_within(design, &reservation).await?, app.clone());
    let work = move |cancel: &_| {
        let reserve = |count| reservation.grow_to(length + with_inputs(&plan, count));
        let context = Context { unit: &unit, plan: &plan, cancel, reserve: &reserve };
        let mut batch = read(Window::whole(body), context)?;
        let warnings = std::mem::take(&mut batch.warnings);
        let body = if matches!(form, Form::Packed | Form::Npy) {
            hold(binary::answer(batch, context)?, reservation).into()
        } else {
            batch.inputs.shrink_to_fit();
            reservation.shrink_to(with_inputs(&plan, batch.inputs.len() / size));
            match TextAnswer::new(unit, batch, &plan) {
                answer if answer.piece_count() <= 1 => hold(answer.whole(), reservation).into(),
                answer => streamed(for_pieces, answer),
            }
        };
        Ok(respond::with_warnings(respond::with_type(media_type(form), body), respond::WARNING, warnings))
    };
    app.capacity.run(Weight::heavy_if(length > QUICK_BYTES), work).await
}

/// Streams the answer, computing it only as fast as the client reads it.
fn streamed(app: App, answer: TextAnswer<HeldUnit>) -> Body {
    let (head, tail, answer) = (answer.head(), answer.tail(), Arc::new(answer));
    let pieces = stream::iter(0..answer.piece_count()).map(move |number| {
        let (app, answer) = (app.clone(), answer.clone());
        async move { app.capacity.run(Weight::Quick, move |_| Ok(answer.piece(number))).await }
    });
    let pieces = stream::iter([Ok(head)]).chain(pieces.buffered(PIECES_AHEAD));
    Body::from_stream(pieces.chain(stream::iter([Ok(tail)])))
}
