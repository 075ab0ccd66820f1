//! A route: its handler, the parameters it takes and its documentation, registered together.

use axum::Router;
use axum::extract::{FromRequestParts, Path};
use axum::handler::Handler;
use axum::http::Method;
use axum::http::request::Parts;
use axum::middleware::from_fn;
use axum::routing::{MethodRouter, on};

use super::openapi::{Endpoint, Operation};
use super::preconditions::if_match;
use super::service::App;
use crate::problem::{Code, Problem, Result};
use crate::request::{ParameterSet, Params};

pub struct Route {
    pub endpoint: Endpoint,
    handler: MethodRouter<App>,
}

impl Route {
    pub fn new<T: 'static>(
        method: Method,
        path: &'static str,
        parameters: ParameterSet,
        handler: impl Handler<T, App>,
        describe: fn() -> Operation,
    ) -> Self {
        let filter = method.clone().try_into().expect("a standard method");
        Self { endpoint: Endpoint { method, path, parameters, describe }, handler: on(filter, handler) }
    }

    pub fn add_to(router: Router<App>, route: Self) -> Router<App> {
        router.route(
            route.endpoint.path,
            route
                .handler
                .route_layer(axum::Extension(route.endpoint.parameters))
                .route_layer(from_fn(if_match)),
        )
    }
}

/// Every handler extracts `Params`, even one that takes no parameter, so that an unknown parameter is always refused.
impl FromRequestParts<App> for Params {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        let parameters = parts.extensions.get().copied().unwrap_or(ParameterSet::NOTHING);
        Self::new(parameters, Self::split(parts.uri.query().unwrap_or_default()))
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
