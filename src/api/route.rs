//! A route: its handler, the parameters it takes and its documentation, registered together.

use axum::Router;
use axum::extract::{FromRequestParts, Path};
use axum::handler::Handler;
use axum::http::Method;
use axum::http::request::Parts;
use axum::routing::{MethodRouter, on};

use super::App;
use super::openapi::Operation;
use crate::problem::{Code, Problem, Result};
use crate::request::{Params, Takes};

pub struct Route {
    pub method: Method,
    pub path: &'static str,
    pub takes: Takes,
    /// Called only when the document is asked for, since its examples are computed.
    pub describe: fn() -> Operation,
    handler: MethodRouter<App>,
}

impl Route {
    pub fn new<T: 'static>(
        method: Method,
        path: &'static str,
        takes: Takes,
        handler: impl Handler<T, App>,
        describe: fn() -> Operation,
    ) -> Self {
        let filter = method.clone().try_into().expect("a standard method");
        Self { method, path, takes, describe, handler: on(filter, handler) }
    }

    pub fn add_to(router: Router<App>, route: Self) -> Router<App> {
        router.route(route.path, route.handler.route_layer(axum::Extension(route.takes)))
    }
}

/// Every handler extracts this, even one that takes nothing, so that no parameter is ignored.
impl FromRequestParts<App> for Params {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        let takes = parts.extensions.get().copied().unwrap_or(Takes::NOTHING);
        Self::new(takes, Self::split(parts.uri.query().unwrap_or_default()))
    }
}

/// The one variable part of a route's path.
pub struct Segment(pub String);

impl FromRequestParts<App> for Segment {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let path = Path::from_request_parts(parts, app).await;
        path.map(|Path(text)| Self(text)).map_err(|_| Problem::new(Code::NotFound, "the path is not UTF-8"))
    }
}
