//! The list of all routes, and `/openapi.json`, which describes them.

use std::sync::LazyLock;

use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use serde_json::json;
use utoipa::openapi::{OpenApi, Server};

use super::capacity::Weight;
use super::openapi::{self, Operation};
use super::proxy::Prefix;
use super::route::Route;
use super::service::App;
use super::{accuracy, convert, design, evaluate, files, jobs, monitoring, plots, respond, results};
use crate::problem::Result;
use crate::report::pretty;
use crate::request::{ParameterSet, Params};

/// Every route in the OpenAPI document, in its order.
pub fn routes() -> Vec<Route> {
    let resources = [
        design::routes,
        files::routes,
        evaluate::routes,
        accuracy::routes,
        convert::routes,
        jobs::routes,
        results::routes,
        plots::routes,
        monitoring::routes,
        document_routes,
    ];
    resources.into_iter().flat_map(|routes| routes()).collect()
}

fn document_routes() -> Vec<Route> {
    vec![Route::new(Method::GET, "/openapi.json", ParameterSet::NOTHING, serve_document, || {
        Operation::new("getOpenApi", "Service", "This document").any_json(
            200,
            "OpenAPI 3.1.",
            json!({"openapi": "3.1.0"}),
        )
    })]
}

async fn serve_document(State(app): State<App>, _: Params, Prefix(prefix): Prefix) -> Result<Response> {
    static DOCUMENT: LazyLock<OpenApi> =
        LazyLock::new(|| openapi::document(routes().into_iter().map(|route| route.endpoint)));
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
