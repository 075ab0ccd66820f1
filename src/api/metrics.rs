//! Counts and times the requests, for `/metrics`.

use std::time::Duration;

use axum::http::Method;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::Histogram;

const SECONDS_BUCKETS: [f64; 11] = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 30.0];

pub type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    pub requests: Family<Labels<3>, Counter>,
    pub durations: Family<Labels<1>, Histogram, fn() -> Histogram>,
}

impl Default for Metrics {
    fn default() -> Self {
        let durations =
            Family::new_with_constructor((|| Histogram::new(SECONDS_BUCKETS)) as fn() -> Histogram);
        Self { requests: Family::default(), durations }
    }
}

impl Metrics {
    /// `route` is a pattern and not a path, so that clients can't create new label values.
    pub fn record(&self, method: &Method, route: &str, status: u16, elapsed: Duration) {
        let method =
            ["GET", "HEAD", "POST", "DELETE"].into_iter().find(|known| known == method).unwrap_or("other");
        let labels = [("method", method.into()), ("route", route.into()), ("status", status.to_string())];
        self.requests.get_or_create(&labels).inc();
        self.durations.get_or_create(&[("route", route.into())]).observe(elapsed.as_secs_f64());
    }
}
