//! Health and metrics.

use std::time::Duration;

use axum::extract::State;
use axum::http::Method;
use axum::response::Response;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;
use serde::Serialize;
use utoipa::ToSchema;

use super::openapi::Operation;
use super::{App, Route, respond, server};
use crate::problem::{Problem, Result};
use crate::request::{ParameterSet, Params};
use crate::store;

const PROMETHEUS_TEXT: &str = "text/plain; version=0.0.4; charset=utf-8";
const SECONDS_BUCKETS: [f64; 11] = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0];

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

type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    requests: Family<Labels<3>, Counter>,
    durations: Family<Labels<1>, Histogram, fn() -> Histogram>,
}

impl Default for Metrics {
    fn default() -> Self {
        let durations =
            Family::new_with_constructor((|| Histogram::new(SECONDS_BUCKETS)) as fn() -> Histogram);
        Self { requests: Family::default(), durations }
    }
}

impl Metrics {
    /// `route` is a pattern and not a path, so that clients can't add labels.
    pub fn record(&self, method: &Method, route: &str, status: u16, elapsed: Duration) {
        let method =
            ["GET", "HEAD", "POST", "DELETE"].into_iter().find(|known| known == method).unwrap_or("other");
        let labels = [("method", method.into()), ("route", route.into()), ("status", status.to_string())];
        self.requests.get_or_create(&labels).inc();
        self.durations.get_or_create(&[("route", route.into())]).observe(elapsed.as_secs_f64());
    }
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
    let polls = server::max_polls() - app.polls.available_permits();
    registry.register("waiting_polls", "Requests that wait for a job", gauge(polls));
    registry.register("temporary_file_bytes", "Disk that requests hold", gauge(capacity.disk.held()));
    let mut text = String::new();
    prometheus_client::encoding::prometheus_text::encode(&mut text, &registry).map_err(Problem::internal)?;
    Ok(respond::with_type(PROMETHEUS_TEXT, text))
}
