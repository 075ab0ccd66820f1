//! The OpenAPI document, put together from the routes themselves.

mod answers;
mod bodies;
pub mod examples;
mod operation;
pub mod schemas;

use std::sync::LazyLock;

use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use serde_json::json;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};
use utoipa::openapi::{
    Components, HttpMethod, InfoBuilder, LicenseBuilder, OpenApi, OpenApiBuilder, OpenApiVersion, Paths,
    Server,
};

pub use operation::Operation;

use super::capacity::Weight;
use super::proxy::Prefix;
use super::{App, Route, respond};
use crate::problem::Result;
use crate::report::pretty;
use crate::request::{ParameterSet, Params};

const DESCRIPTION: &str = "ROM images, a bit-exact model, accuracy proofs and RTL for 1/sqrt(x) in hardware. \
    A design is a set of parameters in the query string: `preset` gives starting values, and any other parameter \
    overrides it. With `target`, those that are not given are found. Otherwise, without a preset, `address_bits`, \
    `word_bits` and `iterations` are required. \
    An unknown or repeated parameter is an error.";

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::GET, "/openapi.json", ParameterSet::NOTHING, serve, || {
        Operation::new("getOpenApi", "Service", "This document").any_json(
            200,
            "OpenAPI 3.1.",
            json!({"openapi": "3.1.0"}),
        )
    })]
}

async fn serve(State(app): State<App>, _: Params, Prefix(prefix): Prefix) -> Result<Response> {
    static DOCUMENT: LazyLock<OpenApi> = LazyLock::new(document);
    static TEXT: LazyLock<String> = LazyLock::new(|| pretty(&*DOCUMENT));
    let write = move |_: &_| {
        if prefix.is_empty() {
            return Ok(respond::with_type(respond::JSON, TEXT.as_str()));
        }
        let mut document = DOCUMENT.clone();
        document.servers = Some(vec![Server::new(prefix)]);
        Ok(respond::with_type(respond::JSON, pretty(&document)))
    };
    app.capacity.run(Weight::Quick, write).await
}

fn document() -> OpenApi {
    let (mut paths, mut components) = (Paths::new(), Components::new());
    for route in super::routes() {
        let method = match route.method {
            Method::POST => HttpMethod::Post,
            Method::DELETE => HttpMethod::Delete,
            _ => HttpMethod::Get,
        };
        paths.add_path_operation(
            route.path,
            vec![method],
            (route.describe)().finish(&route, &mut components),
        );
    }
    let named = bodies::named().into_iter().chain(answers::named());
    components.schemas.extend(named.map(|(name, schema)| (name.to_owned(), schema.into())));
    components.parameters.extend(schemas::design_parameters().map(|it| (it.name.clone(), it.into())));
    let token = HttpBuilder::new()
        .scheme(HttpAuthScheme::Bearer)
        .description(Some("Needed if the service has a token."));
    components.add_security_scheme(operation::TOKEN, SecurityScheme::Http(token.build()));
    let licence = env!("CARGO_PKG_LICENSE");
    let info = InfoBuilder::new()
        .title("rsqrt-lut")
        .version(crate::VERSION)
        .description(Some(DESCRIPTION))
        .license(Some(LicenseBuilder::new().name(licence).identifier(Some(licence)).build()));
    OpenApiBuilder::new()
        .openapi(OpenApiVersion::Version31)
        .info(info)
        .paths(paths)
        .components(Some(components))
        .build()
}
