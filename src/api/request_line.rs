//! Lets a URL hold `<` and `>` as they are typed, as in `where=max_ulp<1`. curl sends them unencoded, and hyper would
//! answer with an empty 400. So they are percent-encoded before hyper reads the request line.
//!
//! A body must never be changed. The bytes of a connection therefore pass untouched from the first header that
//! announces a body.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncRead, ReadBuf};

/// The starts of the headers that announce a body.
const BODY_HEADERS: [&[u8]; 2] = [b"content-length", b"transfer-encoding"];
/// The most bytes of a line that are needed to recognise one of those headers.
const LINE_START_BYTES: usize = 17;
/// The bytes that are read at a time, while they may need encoding.
const READ_BYTES: usize = 4096;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    RequestLine,
    Headers,
    AfterBodyHeader,
}

#[derive(Default)]
struct Encoder {
    place: Place,
    /// The first bytes of the current line, in lower case.
    line_start: Vec<u8>,
    encoded: VecDeque<u8>,
}

impl Encoder {
    fn add(&mut self, byte: u8) {
        match (self.place, byte) {
            (Place::RequestLine, b'<') => self.encoded.extend(b"%3C"),
            (Place::RequestLine, b'>') => self.encoded.extend(b"%3E"),
            _ => self.encoded.push_back(byte),
        }
        if byte == b'\n' {
            let has_body = BODY_HEADERS.iter().any(|name| self.line_start.starts_with(name));
            self.place = match self.place {
                _ if has_body => Place::AfterBodyHeader,
                Place::AfterBodyHeader => Place::AfterBodyHeader,
                _ if matches!(self.line_start[..], [] | [b'\r']) => Place::RequestLine,
                _ => Place::Headers,
            };
            self.line_start.clear();
        } else if self.line_start.len() < LINE_START_BYTES {
            self.line_start.push(byte.to_ascii_lowercase());
        }
    }
}

/// The reading half of a connection.
pub struct EncodingReader<R> {
    inner: R,
    encoder: Encoder,
}

impl<R> EncodingReader<R> {
    pub fn new(inner: R) -> Self {
        Self { inner, encoder: Encoder::default() }
    }
}

impl<R: AsyncRead + Unpin> AsyncRead for EncodingReader<R> {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let Self { inner, encoder } = self.get_mut();
        if encoder.encoded.is_empty() {
            if encoder.place == Place::AfterBodyHeader {
                return Pin::new(inner).poll_read(context, out);
            }
            let mut bytes = [0; READ_BYTES];
            let mut received = ReadBuf::new(&mut bytes);
            ready!(Pin::new(inner).poll_read(context, &mut received))?;
            received.filled().iter().for_each(|&byte| encoder.add(byte));
        }
        let room = out.remaining().min(encoder.encoded.len());
        Poll::Ready(encoder.encoded.read(out.initialize_unfilled_to(room)).map(|count| out.advance(count)))
    }
}

#[cfg(test)]
mod tests {
    use tokio::io::AsyncReadExt;

    use super::*;

    #[tokio::test]
    async fn only_request_lines_change_and_none_after_a_body() {
        for header in ["Content-Length: 9", "TRANSFER-ENCODING: chunked"] {
            let rest = format!("{header}\r\nA: <\r\n\r\n<\n\nGET /?c<1 HTTP/1.1\r\n\r\n");
            let requests = |less: &str, more: &str| {
                format!("GET /?a{less}1 HTTP/1.1\r\nA: <\r\n\r\n\r\nPOST /?b{more}1 HTTP/1.1\n{rest}")
            };
            let sent = requests("<", ">");
            for cut in 0..sent.len() {
                let (first, second) = sent.as_bytes().split_at(cut);
                let mut text = String::new();
                let mut reader = EncodingReader::new(AsyncReadExt::chain(first, second));
                reader.read_to_string(&mut text).await.unwrap();
                assert_eq!(text, requests("%3C", "%3E"));
            }
        }
    }
}
