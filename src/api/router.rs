//! Joins the routes and the pages into one router, and wraps it in the middleware.

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{Extensions, HeaderMap, Method, StatusCode, Uri, Version, header};
use axum::middleware::{Next, from_fn, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use tower_http::CompressionLevel;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{NotForContentType, Predicate, SizeAbove};

use super::allowance::Allowance;
use super::route::Route;
use super::routes::routes;
use super::service::App;
use super::{access, docs, negotiate, observe, proxy, respond};
use crate::problem::{Code, Problem, quote};

pub fn router(app: App) -> Router {
    // A download is never compressed, because a strong ETag names its exact bytes.
    let has_no_etag =
        |_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions| !headers.contains_key(header::ETAG);
    // An answer of less than 1 KiB gains too little from compression.
    let worth_compressing = SizeAbove::new(1024)
        .and(NotForContentType::const_new(respond::BINARY))
        .and(NotForContentType::const_new(respond::NPY))
        .and(has_no_etag);
    let on_panic = |panic: Box<dyn std::any::Any + Send>| Problem::from_panic(&*panic).into_response();
    routes()
        .into_iter()
        .fold(docs::pages().merge(crate::web::pages()), Route::add_to)
        .fallback(no_such_route)
        .method_not_allowed_fallback(no_such_method)
        .layer(from_fn_with_state(app.clone(), limit_time))
        .layer(from_fn_with_state(app.access.clone(), access::guard))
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
