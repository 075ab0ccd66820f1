//! `/healthz` and `/metrics`.

use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::registry::Registry;
use serde::Serialize;
use utoipa::ToSchema;

use super::capacity::max_polls;
use super::metrics::{Labels, Metrics};
use super::openapi::Operation;
use super::respond;
use super::route::Route;
use super::service::App;
use crate::problem::{Problem, Result};
use crate::request::{ParameterSet, Params};
use crate::store;

const PROMETHEUS_TEXT: &str = "text/plain; version=0.0.4; charset=utf-8";

pub fn routes() -> Vec<Route> {
    vec![
        Route::new(Method::GET, "/healthz", ParameterSet::NOTHING, health, || {
            Operation::new("getHealth", "Service", "Whether the service is up").json(
                200,
                "It is.",
                &Health { status: "ok", version: crate::VERSION },
            )
        }),
        Route::new(Method::GET, "/metrics", ParameterSet::NOTHING, metrics, || {
            Operation::new("getMetrics", "Service", "Metrics for Prometheus").text(
                200,
                "The Prometheus text format.",
                "rsqrt_jobs{state=\"running\"} 1\n",
            )
        }),
    ]
}

/// The service is answering.
#[derive(Serialize, ToSchema)]
struct Health {
    /// Always `ok`.
    status: &'static str,
    /// The version of the program.
    version: &'static str,
}

async fn health(_: Params) -> Response {
    respond::json(&Health { status: "ok", version: crate::VERSION })
}

async fn metrics(State(app): State<App>, _: Params) -> Result<Response> {
    let jobs = Family::<Labels<1>, Gauge>::default();
    for state in store::State::ALL {
        let count = app.jobs.count(state).await?;
        jobs.get_or_create(&[("state", state.name().into())]).set(count);
    }
    let (Metrics { requests, durations }, capacity) = (&app.metrics, &app.capacity);
    let gauge = |value: usize| ConstGauge::new(value as i64);
    let mut registry = Registry::with_prefix("rsqrt");
    registry.register("http_requests", "Requests answered", requests.clone());
    registry.register("http_request_duration_seconds", "Time until the answer begins", durations.clone());
    registry.register("jobs", "Jobs in the database", jobs);
    registry.register(
        "heavy_requests",
        "Heavy requests that are computing or paused",
        gauge(capacity.heavy_requests()),
    );
    registry.register("reserved_memory_bytes", "Memory that requests hold", gauge(capacity.memory.held()));
    registry.register("job_memory_bytes", "Memory that jobs hold", gauge(app.jobs.memory_held()));
    let polls = max_polls() - app.polls.available_permits();
    registry.register("waiting_polls", "Requests that wait for a job", gauge(polls));
    registry.register("temporary_file_bytes", "Disk that requests hold", gauge(capacity.disk.held()));
    let mut text = String::new();
    prometheus_client::encoding::prometheus_text::encode(&mut text, &registry).map_err(Problem::internal)?;
    Ok(respond::with_type(PROMETHEUS_TEXT, text))
}
