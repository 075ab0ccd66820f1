//! The OpenAPI document, put together from the routes themselves.

mod answers;
mod bodies;
pub mod examples;
mod operation;
pub mod schemas;

use axum::http::Method;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};
use utoipa::openapi::{
    Components, HttpMethod, InfoBuilder, LicenseBuilder, OpenApi, OpenApiBuilder, OpenApiVersion, Paths,
};

pub use operation::{Endpoint, Operation};

const DESCRIPTION: &str = "ROM images, a bit-exact model, accuracy proofs and RTL for 1/sqrt(x), sqrt(x) and 1/x in hardware. \
    A design is a set of parameters in the query string: `preset` gives starting values, and any other parameter \
    overrides it. With `target`, those that are not given are found. Otherwise, without a preset, the Newton-Raphson \
    method requires `address_bits`, `word_bits` and `iterations`. \
    An unknown or repeated parameter is an error.";

pub fn document(endpoints: impl Iterator<Item = Endpoint>) -> OpenApi {
    let (mut paths, mut components) = (Paths::new(), Components::new());
    for endpoint in endpoints {
        let method = match endpoint.method {
            Method::POST => HttpMethod::Post,
            Method::DELETE => HttpMethod::Delete,
            _ => HttpMethod::Get,
        };
        paths.add_path_operation(
            endpoint.path,
            vec![method],
            (endpoint.describe)().finish(&endpoint, &mut components),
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
