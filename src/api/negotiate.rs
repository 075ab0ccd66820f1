//! Content negotiation: the `Accept` and `Accept-Encoding` headers.

use std::cmp::Reverse;

use axum::extract::Request;
use axum::http::header::{ACCEPT, ACCEPT_ENCODING, HeaderName};
use axum::http::{HeaderMap, HeaderValue};
use axum::middleware::Next;
use axum::response::Response;

use crate::problem::{Code, Problem, Result};

/// Each entry of an `Accept` or `Accept-Encoding` header, in lower case, with its quality.
fn offers(headers: &HeaderMap, name: HeaderName) -> impl Iterator<Item = (String, f32)> {
    let lists = headers.get_all(name).into_iter().filter_map(|list| list.to_str().ok());
    lists.flat_map(|list| list.split(',')).filter_map(|offer| {
        let offer = offer.to_ascii_lowercase();
        let mut parts = offer.split(';').map(str::trim);
        let name = parts.next()?.to_owned();
        Some((name, parts.find_map(|part| part.strip_prefix("q=")?.parse().ok()).unwrap_or(1.0)))
    })
}

/// The place among `media_types` of the one that `Accept` ranks highest, or 0 if it accepts none. Each type has the
/// quality of the most specific range that includes it (RFC 9110, 12.5.1). A tie goes to the type that is named more
/// specifically, then to the one named first, and then to the earlier of `media_types`.
pub fn preferred(headers: &HeaderMap, media_types: &[&str]) -> usize {
    let offers = Vec::from_iter(offers(headers, ACCEPT));
    let rank = |media_type: &str| {
        let essence = media_type.split(';').next()?;
        let ranges = [essence, &format!("{}/*", essence.split('/').next()?), "*/*"];
        let rank = ranges.iter().enumerate().find_map(|(breadth, range)| {
            let place = offers.iter().position(|(name, _)| name == range)?;
            Some((offers[place].1, Reverse(breadth), Reverse(place)))
        });
        rank.filter(|&(quality, ..)| quality > 0.0)
    };
    let ranks = Vec::from_iter(media_types.iter().copied().map(rank));
    (0..ranks.len()).fold(0, |best, next| if ranks[next] > ranks[best] { next } else { best })
}

/// Chooses the answer's encoding before any work is done, and rewrites `Accept-Encoding` to that one value. The
/// compression layer would refuse a request only after the handler had created or deleted a job.
pub async fn encoding(mut request: Request, next: Next) -> Result<Response> {
    let offers: Vec<_> = offers(request.headers(), ACCEPT_ENCODING).collect();
    let quality = |names: &[&str]| {
        names.iter().find_map(|name| offers.iter().find(|offer| offer.0 == *name)).map(|offer| offer.1)
    };
    let (gzip, identity) = (quality(&["gzip", "x-gzip", "*"]).unwrap_or(0.0), quality(&["identity", "*"]));
    let chosen = match identity {
        _ if gzip > 0.0 && gzip >= identity.unwrap_or(0.0) => "gzip",
        Some(..=0.0) => {
            let detail =
                "Accept-Encoding rules out both identity and gzip, the only encodings that there are";
            return Err(Problem::new(Code::NotAcceptable, detail).about("Accept-Encoding"));
        }
        _ => "identity",
    };
    request.headers_mut().insert(ACCEPT_ENCODING, HeaderValue::from_static(chosen));
    Ok(next.run(request).await)
}
