//! Who may use `/v1` and `/metrics`.
//!
//! If the service has a token, a client must send it. Otherwise anyone who can connect is allowed, except another
//! site's page in a user's browser. Such a page either sends its own `Origin`, or has pointed its own host name at this
//! machine (DNS rebinding) and sends that name as `Host`.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, header};
use axum::middleware::Next;
use axum::response::Response;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use crate::problem::{Code, Problem, Result, quote};

pub enum Access {
    /// The token's SHA-256, so that the time of a comparison does not reveal even the token's length.
    Token([u8; 32]),
    /// The service's host names besides `localhost` and IP addresses. Each may have a port.
    Anonymous(Vec<Authority>),
}

impl Access {
    pub fn token(token: &str) -> Self {
        Self::Token(Sha256::digest(token).into())
    }
}

pub fn is_guarded(path: &str) -> bool {
    path.starts_with("/v1/") || path == "/metrics"
}

pub async fn guard(State(access): State<Arc<Access>>, request: Request, next: Next) -> Result<Response> {
    if is_guarded(request.uri().path()) {
        match &*access {
            Access::Token(digest) => check_token(request.headers(), digest)?,
            Access::Anonymous(hosts) => check_site(request.headers(), hosts)?,
        }
    }
    Ok(next.run(request).await)
}

fn check_token(headers: &HeaderMap, digest: &[u8; 32]) -> Result<()> {
    let credentials =
        headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
    let detail = match credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
        Some((_, token)) if Sha256::digest(token.trim()).as_slice().ct_eq(digest).into() => return Ok(()),
        Some(_) => "the bearer token is wrong",
        None => "this service needs a token: send the header Authorization: Bearer TOKEN",
    };
    Err(Problem::new(Code::Unauthorized, detail))
}

fn check_site(headers: &HeaderMap, hosts: &[Authority]) -> Result<()> {
    let text = |name: &str| headers.get(name).map(|value| String::from_utf8_lossy(value.as_bytes()));
    let refuse = |name, detail: String| Err(Problem::new(Code::ForeignRequest, detail).about(name));
    let host = text("host");
    if let Some(host) = host.as_deref().filter(|host| !is_ours(host, hosts)) {
        let advice = "use an IP address or localhost, or start the service with --allow-host NAME or a token";
        return refuse(
            "Host",
            format!("Host is {}, which is not a name of this service; {advice}", quote(host)),
        );
    }
    if let Some(origin) = text("origin")
        && !is_own_page(&origin, host.as_deref().unwrap_or_default(), hosts)
    {
        let advice = "behind a proxy, start the service with --allow-host NAME, the name in the browser";
        let detail =
            format!("Origin is {}, but only this service's own pages may call it; {advice}", quote(&origin));
        return refuse("Origin", detail);
    }
    // An image or script on another site sends no Origin. A link that the user follows is allowed.
    let is_foreign = text("sec-fetch-site").is_some_and(|site| site == "cross-site" || site == "same-site");
    if is_foreign && text("sec-fetch-dest").is_none_or(|destination| destination != "document") {
        return refuse(
            "Sec-Fetch-Site",
            "another site's page may link to this service, but not load from it".into(),
        );
    }
    Ok(())
}

fn is_ours(host: &str, allowed: &[Authority]) -> bool {
    host.parse().is_ok_and(|host| {
        is_address(&host)
            || name(&host) == "localhost"
            || allowed.iter().any(|known| name(known) == name(&host))
    })
}

/// Whether `origin` is this service's own page. It is if it equals `host`. A proxy may have changed the `Host` header
/// or removed its port, so an origin with an allowed name is accepted too. Its port must match the port given with that
/// name, or else the port in `host` if that has the same name. With neither, any port is accepted.
fn is_own_page(origin: &str, host: &str, allowed: &[Authority]) -> bool {
    let mut schemes = [("http://", 80), ("https://", 443)].into_iter();
    let site = schemes
        .find_map(|(scheme, port)| Some((origin.strip_prefix(scheme)?.parse::<Authority>().ok()?, port)));
    let Some((site, usual_port)) = site else { return false };
    let port = site.port_u16().unwrap_or(usual_port);
    let same_name = host.parse().ok().filter(|host| !is_address(host) && name(host) == name(&site));
    let shown_port = same_name.and_then(|host: Authority| host.port_u16());
    let has_port = |known: &Authority| known.port_u16().or(shown_port).is_none_or(|ours| ours == port);
    site == host || allowed.iter().any(|known| name(known) == name(&site) && has_port(known))
}

fn name(authority: &Authority) -> String {
    authority.host().trim_matches(['[', ']']).trim_end_matches('.').to_ascii_lowercase()
}

fn is_address(authority: &Authority) -> bool {
    name(authority).parse::<IpAddr>().is_ok()
}
