//! The OpenAPI document, put together from the routes themselves.

mod answers;
pub mod examples;
mod operation;
pub mod schemas;

use std::sync::LazyLock;

use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use serde_json::{Map, Value, json};

pub use operation::Operation;

use super::capacity::Weight;
use super::proxy::Prefix;
use super::{App, Route, respond};
use crate::problem::Result;
use crate::report::pretty;
use crate::request::{Params, Takes};

const DESCRIPTION: &str = "ROM images, a bit-exact model, accuracy proofs and RTL for 1/sqrt(x) in hardware. \
    A design is a set of parameters in the query string: `preset` gives starting values, and any other parameter \
    overrides it. With `target`, those that are not given are found. Otherwise, without a preset, `address_bits`, \
    `word_bits` and `iterations` are required. \
    An unknown or repeated parameter is an error.";

pub fn routes() -> Vec<Route> {
    vec![Route::new(Method::GET, "/openapi.json", Takes::NOTHING, serve, || {
        Operation::new("getOpenApi", "Service", "This document").any_json(
            200,
            "OpenAPI 3.1.",
            json!({"openapi": "3.1.0"}),
        )
    })]
}

async fn serve(State(app): State<App>, _: Params, Prefix(prefix): Prefix) -> Result<Response> {
    static DOCUMENT: LazyLock<Value> = LazyLock::new(document);
    static TEXT: LazyLock<String> = LazyLock::new(|| pretty(&*DOCUMENT));
    let write = move |_: &_| {
        if prefix.is_empty() {
            return Ok(respond::with_type(respond::JSON, TEXT.as_str()));
        }
        let mut document = DOCUMENT.clone();
        document["servers"] = json!([{"url": prefix}]);
        Ok(respond::with_type(respond::JSON, pretty(&document)))
    };
    app.capacity.run(Weight::Quick, write).await
}

fn document() -> Value {
    let (mut paths, mut components) = (json!({}), Map::new());
    for route in super::routes() {
        let method = route.method.as_str().to_lowercase();
        paths[route.path][method] = (route.describe)().finish(&route, &mut components);
    }
    let named = schemas::named().into_iter().chain(answers::named());
    components.extend(named.map(|(name, schema)| (name.to_owned(), schema)));
    components.sort_keys();
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "rsqrt-lut",
            "version": crate::VERSION,
            "description": DESCRIPTION,
            "license": {"name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE")},
        },
        "paths": paths,
        "components": {
            "parameters": schemas::design_parameters(),
            "schemas": components,
            "securitySchemes": {
                "token": {"type": "http", "scheme": "bearer", "description": "Needed if the service has a token."},
            },
        },
    })
}
