//! The HTTP service: a file for each resource, and the layers around them.

mod access;
mod accuracy;
mod allowance;
mod cache;
mod capacity;
mod convert;
mod design;
mod docs;
mod evaluate;
mod files;
mod heavy;
mod jobs;
mod monitoring;
mod negotiate;
mod observe;
mod openapi;
mod packed;
mod plots;
mod preconditions;
mod proxy;
mod respond;
mod results;
mod rom_upload;
mod route;
pub mod server;
mod spool;
mod targets;
mod units;
mod upload;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{Extensions, HeaderMap, Method, StatusCode, Uri, Version, header};
use axum::middleware::{Next, from_fn, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use tokio::sync::Semaphore;
use tower_http::CompressionLevel;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{NotForContentType, Predicate, SizeAbove};

pub use access::Access;
pub use allowance::TimeLimits;
pub use capacity::{Limits, quick_threads};

use self::allowance::Allowance;
use self::capacity::Capacity;
use self::monitoring::Metrics;
use self::route::Route;
use self::targets::Targets;
use self::units::Units;
use crate::jobs::Jobs;
use crate::problem::{Code, Problem, quote};

/// What every request shares.
pub struct Service {
    access: Access,
    capacity: Capacity,
    jobs: Arc<Jobs>,
    /// How long a client may stall.
    client_timeout: Duration,
    /// One for each request that may wait for a job, so that those never hold every connection.
    polls: Semaphore,
    units: Units,
    targets: Targets,
    metrics: Metrics,
}

type App = Arc<Service>;

impl Service {
    pub fn new(access: Access, limits: Limits, jobs: Arc<Jobs>, client_timeout: Duration) -> Self {
        let capacity = Capacity::new(limits);
        let units = units::cache(capacity.cache_bytes);
        Self {
            access,
            capacity,
            jobs,
            client_timeout,
            polls: Semaphore::new(server::max_polls()),
            units,
            targets: targets::cache(),
            metrics: Metrics::default(),
        }
    }
}

/// Every route in the OpenAPI document, in its order.
fn routes() -> Vec<Route> {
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
        openapi::routes,
    ];
    resources.into_iter().flat_map(|routes| routes()).collect()
}

fn router(app: App) -> Router {
    // A download goes as it is: a strong ETag names its exact bytes.
    let has_no_etag =
        |_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions| !headers.contains_key(header::ETAG);
    let worth_compressing =
        SizeAbove::new(1024).and(NotForContentType::const_new(respond::BINARY)).and(has_no_etag);
    let on_panic = |panic: Box<dyn std::any::Any + Send>| Problem::from_panic(&*panic).into_response();
    routes()
        .into_iter()
        .fold(docs::pages().merge(crate::web::pages()), Route::add_to)
        .fallback(no_such_route)
        .method_not_allowed_fallback(no_such_method)
        .layer(from_fn_with_state(app.clone(), limit_time))
        .layer(from_fn_with_state(app.clone(), access::guard))
        .layer(CatchPanicLayer::custom(on_panic))
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(worth_compressing))
        .layer(from_fn(negotiate::encoding))
        .layer(from_fn_with_state(app.clone(), proxy::declare_length))
        .layer(from_fn_with_state(app.clone(), observe::observe))
        .with_state(app)
}

async fn limit_time(State(app): State<App>, request: Request, next: Next) -> Response {
    Allowance::new(app.capacity.time).cover(next.run(request)).await
}

async fn no_such_route(uri: Uri) -> Problem {
    Problem::new(Code::NotFound, format!("there is no route {}; /docs lists them", quote(uri.path())))
}

async fn no_such_method(method: Method, uri: Uri) -> Problem {
    let (method, path) = (quote(method.as_str()), quote(uri.path()));
    Problem::new(
        Code::MethodNotAllowed,
        format!("{path} does not take {method}; the Allow header says what it takes"),
    )
}
