//! Receives a request's body, within limits of size, time and memory. It may be raw, or the one part of a multipart
//! form.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::header;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use rsqrt_core::{Cancel, Design};
use tokio::task::block_in_place;
use tokio::time::{Instant, timeout_at};

use super::service::App;
use super::spool::Spool;
use crate::footprint::Decoding;
use crate::problem::{Code, Problem, Result, quote};
use crate::request::Params;
use crate::request::target::TARGET;

/// A whole body may take this many times as long as a client may stall.
const STALLS_PER_BODY: u32 = 20;
/// Scanning a longer body is too much work for an async thread.
const MAX_ASYNC_SCAN_BYTES: usize = 1 << 20;
/// The most bytes of a form that are not its part's data. It exceeds two reads of a connection, as data that the parser
/// has yet to hand on counts too.
const MAX_FORM_FRAME: usize = 1 << 20;

/// A body that has not been read yet, and may have at most `LIMIT` bytes.
pub struct Upload<const LIMIT: usize> {
    body: Body,
    content_type: String,
    app: App,
    /// The body, if `with_design` has already received it.
    received: Option<Spool>,
    /// A longer body goes to a temporary file, however much memory is free.
    pub max_memory: usize,
}

impl<const LIMIT: usize> FromRequest<App> for Upload<LIMIT> {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let (parts, body) = request.into_parts();
        let text = |name| parts.headers.get(name).map(|value| String::from_utf8_lossy(value.as_bytes()));
        if let Some(encoding) =
            text(header::CONTENT_ENCODING).filter(|name| !name.eq_ignore_ascii_case("identity"))
        {
            let detail =
                format!("Content-Encoding is {}, but a body must not be compressed", quote(&encoding));
            return Err(Problem::new(Code::UnsupportedEncoding, detail));
        }
        if body.size_hint().lower() > LIMIT as u64 {
            return Err(too_large(LIMIT));
        }
        let content_type = text(header::CONTENT_TYPE).unwrap_or_default().into_owned();
        Ok(Self { body, content_type, app: app.clone(), received: None, max_memory: LIMIT })
    }
}

impl<const LIMIT: usize> Upload<LIMIT> {
    pub fn is(&self, media_type: &str) -> bool {
        self.content_type
            .split(';')
            .next()
            .is_some_and(|essence| essence.trim().eq_ignore_ascii_case(media_type))
    }

    /// Resolves the request's design. Before a search, it receives the body, because the server can't see a client
    /// disconnect while a body is unread.
    pub async fn with_design(mut self, params: &Params) -> Result<(Self, Design)> {
        let app = self.app.clone();
        if params.has(&TARGET) {
            let rest = Self {
                body: Body::empty(),
                content_type: self.content_type.clone(),
                app: app.clone(),
                received: None,
                max_memory: self.max_memory,
            };
            let received = self.receive(|length| length.min(rest.max_memory)).await?;
            self = Self { received: Some(received), ..rest };
        }
        Ok((self, app.design(&mut params.clone()).await?))
    }

    /// Receives the body, reserving room only for the bytes that have arrived. `memory` gives the least memory that the
    /// request will need for a body of some length. If the whole budget is less, the body is refused at once.
    pub async fn receive(self, memory: impl Fn(usize) -> usize) -> Result<Spool> {
        let (budget, is_form) = (self.app.capacity.memory.clone(), self.is("multipart/form-data"));
        if let Some(spool) = self.received {
            return budget.check(memory(spool.length())).map(|()| spool);
        }
        budget.check(memory(self.body.size_hint().lower() as usize))?;
        let mut spool = Spool::new(&self.app, &Cancel::default());
        spool.max_memory = self.max_memory;
        let append = |chunk: Bytes| {
            std::future::ready(
                budget.check(memory(spool.length() + chunk.len())).and_then(|()| spool.add(&chunk)),
            )
        };
        if !is_form {
            self.chunks().try_for_each(append).await?;
            return Ok(spool);
        }
        let boundary = multer::parse_boundary(&self.content_type).map_err(form_fault)?;
        // The parser buffers the bytes that it has not yet handed on. The spool does not count those, so limit them
        // here.
        let pending = AtomicUsize::new(0);
        let admit = |chunk: Bytes| match pending.fetch_add(chunk.len(), Ordering::Relaxed) {
            ..=MAX_FORM_FRAME => Ok(chunk),
            _ => Err(bad_form(format_args!("it has over {MAX_FORM_FRAME} bytes that are not a part's data"))),
        };
        let mut form = multer::Multipart::new(self.chunks().map(|chunk| chunk.and_then(admit)), boundary);
        let not_one = |how_many| {
            let detail =
                format!("the form has {how_many}; send one file, with parameters in the query string");
            Problem::new(Code::InvalidBody, detail)
        };
        let part = form.next_field().await.map_err(form_fault)?.ok_or_else(|| not_one("no part"))?;
        let handed_on = |data: &Bytes| _ = pending.fetch_sub(data.len(), Ordering::Relaxed);
        part.map_err(form_fault).inspect_ok(handed_on).try_for_each(append).await?;
        match form.next_field().await.map_err(form_fault)? {
            Some(_) => Err(not_one("several parts")),
            None => Ok(spool),
        }
    }

    fn chunks(self) -> impl Stream<Item = Result<Bytes>> + Send {
        let stall = self.app.client_timeout;
        let deadline = Instant::now() + stall * STALLS_PER_BODY;
        stream::try_unfold((self.body.into_data_stream(), 0), move |(mut chunks, seen)| async move {
            let next =
                timeout_at(deadline.min(Instant::now() + stall), chunks.next()).await.map_err(|_| {
                    let (pause, whole) = (stall.as_secs(), (stall * STALLS_PER_BODY).as_secs());
                    let detail = format!(
                        "the body came too slowly: it may pause for {pause} s, and take {whole} s in all"
                    );
                    Problem::new(Code::RequestTimeout, detail)
                })?;
            let cut_off = |error| Problem::new(Code::InvalidBody, format!("the body is cut off: {error}"));
            let Some(chunk) = next.transpose().map_err(cut_off)? else { return Ok(None) };
            let seen = seen + chunk.len();
            if seen > LIMIT { Err(too_large(LIMIT)) } else { Ok(Some((chunk, (chunks, seen)))) }
        })
    }
}

/// The memory that a body adds when it is decoded as text.
pub fn decoding_memory(body: &mut Spool) -> Result<usize> {
    let mut decoding = Decoding::default();
    let is_long = body.length() > MAX_ASYNC_SCAN_BYTES;
    let mut scan = || body.scan(|bytes| decoding.add(bytes));
    if is_long { block_in_place(scan) } else { scan() }?;
    Ok(decoding.bytes())
}

fn too_large(limit: usize) -> Problem {
    Problem::new(Code::BodyTooLarge, format!("the body is larger than this route's limit of {limit} bytes"))
}

fn form_fault(error: multer::Error) -> Problem {
    match &error {
        multer::Error::StreamReadFailed(cause) => Problem::within(&**cause),
        _ => None,
    }
    .unwrap_or_else(|| bad_form(error))
}

fn bad_form(why: impl Display) -> Problem {
    Problem::new(Code::InvalidBody, format!("the body is not a well-formed multipart form: {why}"))
}
