//! The OpenAPI description of one route. `Operation::finish` adds what follows from the route's path and parameters.

use std::collections::BTreeMap;

use axum::http::Method;
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::openapi::path::{self, OperationBuilder, ParameterIn};
use utoipa::openapi::request_body::RequestBodyBuilder;
use utoipa::openapi::schema::Type;
use utoipa::openapi::{
    Components, Content, ContentBuilder, HeaderBuilder, Ref, RefOr, Required, Response, Schema,
    SecurityRequirement,
};
use utoipa::{PartialSchema, ToSchema};

use super::{answers, schemas};
use crate::api::{access, respond};
use crate::problem::{Code, Problem};
use crate::request::ParameterSet;

/// The name of the security scheme.
pub const TOKEN: &str = "token";

/// All of a route but its handler.
pub struct Endpoint {
    pub method: Method,
    pub path: &'static str,
    pub parameters: ParameterSet,
    /// Called only when the document is asked for, since its examples are computed.
    pub describe: fn() -> Operation,
}

pub struct Operation {
    builder: OperationBuilder,
    body: Option<RequestBodyBuilder>,
    /// By status.
    responses: BTreeMap<u16, Response>,
    codes: Vec<Code>,
    /// The name of a second schema for a 422, if the operation has one.
    unmet: Option<&'static str>,
    /// The named schemas that the operation refers to.
    schemas: Vec<(String, RefOr<Schema>)>,
}

impl Operation {
    /// What can be wrong with a design's parameters.
    pub const PARAMETER_CODES: &[Code] =
        &[Code::RepeatedParameter, Code::MissingParameter, Code::InvalidParameter, Code::ImpossibleDesign];

    pub fn new(id: &str, tag: &str, summary: &str) -> Self {
        Self {
            builder: OperationBuilder::new().operation_id(Some(id)).tag(tag).summary(Some(summary)),
            body: None,
            responses: BTreeMap::new(),
            codes: vec![Code::UnknownParameter, Code::NotAcceptable],
            unmet: None,
            schemas: Vec::new(),
        }
    }

    pub fn explain(self, description: &str) -> Self {
        Self { builder: self.builder.description(Some(description)), ..self }
    }

    /// The variable part of the path.
    pub fn segment(
        self,
        name: &str,
        description: &str,
        schema: impl Into<RefOr<Schema>>,
        example: &str,
    ) -> Self {
        let segment = schemas::parameter(name, ParameterIn::Path, description, schema);
        let segment = segment.required(Required::True).example(Some(example.into()));
        Self { builder: self.builder.parameter(segment), ..self }.fails(&[Code::NotFound])
    }

    pub fn request_header(self, name: &str, description: &str, schema: impl Into<RefOr<Schema>>) -> Self {
        let header = schemas::parameter(name, ParameterIn::Header, description, schema);
        Self { builder: self.builder.parameter(header), ..self }
    }

    pub fn body(self, media_type: &str, schema: Ref, example: Value) -> Self {
        self.accept(media_type, content(schema, example))
    }

    /// A body that is a file: text, bytes, or the one part of a form.
    pub fn file_body(self, example: &str) -> Self {
        let form = schemas::closed_object(&["file"]).property("file", schemas::formatted("binary"));
        self.accept("text/plain", text(example))
            .accept(respond::BINARY, binary())
            .accept("multipart/form-data", Content::new(Some(form)))
    }

    fn accept(self, media_type: &str, content: Content) -> Self {
        let body = self.body.unwrap_or_default().required(Some(Required::True)).content(media_type, content);
        Self { body: Some(body), ..self }.fails(&[
            Code::InvalidBody,
            Code::RequestTimeout,
            Code::BodyTooLarge,
            Code::UnsupportedEncoding,
        ])
    }

    pub fn json<T: ToSchema + Serialize>(self, status: u16, description: &str, example: &T) -> Self {
        self.json_like::<T>(status, description, json!(example))
    }

    pub fn json_like<T: ToSchema>(mut self, status: u16, description: &str, example: Value) -> Self {
        let content = content(self.refer_to::<T>(), example);
        self.empty(status, description).offer(status, respond::JSON, content)
    }

    pub fn any_json(self, status: u16, description: &str, example: Value) -> Self {
        let content = content(schemas::of_type(Type::Object), example);
        self.empty(status, description).offer(status, respond::JSON, content)
    }

    pub fn text(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).offer(status, "text/plain", text(example))
    }

    /// An answer that may be text or binary. A generated client uses the first media type, so the binary one comes
    /// first.
    pub fn file(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).binary(status, respond::BINARY).text(status, description, example)
    }

    pub fn csv(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).offer(status, "text/csv", text(example))
    }

    pub fn svg(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).offer(status, respond::SVG, text(example))
    }

    /// Adds a binary media type to an answer that is already described.
    pub fn binary(self, status: u16, media_type: &str) -> Self {
        self.offer(status, media_type, binary())
    }

    pub fn empty(mut self, status: u16, description: &str) -> Self {
        self.response(status).description = description.into();
        self
    }

    pub fn header(mut self, status: u16, name: &str, description: &str) -> Self {
        let header = HeaderBuilder::new().schema(Some(schemas::string())).description(Some(description));
        self.response(status).headers.insert(name.into(), header.build().into());
        self
    }

    /// Documents the header that the answer has for each warning.
    pub fn warns(self) -> Self {
        let description =
            "What a verdict leaves out, or what may not mean what it seems to; one header for each.";
        self.header(200, respond::WARNING, description)
    }

    pub fn fails(mut self, codes: &[Code]) -> Self {
        self.codes.extend(codes);
        self
    }

    /// The operation fails if `require` is not met, with a problem whose `report` is a `T`. That problem has a schema
    /// with this `name`, because one more kind of report in `Problem` would break the types of existing clients.
    pub fn fails_with_report<T: ToSchema>(mut self, name: &'static str) -> Self {
        let (mut schema, report) = (Problem::schema(), self.refer_to::<T>());
        if let RefOr::T(Schema::Object(problem)) = &mut schema {
            problem.properties.insert("report".into(), report.into());
        }
        self.schemas.push((name.into(), schema));
        Self { unmet: Some(name), ..self }.fails(&[Code::RequirementNotMet])
    }

    fn offer(mut self, status: u16, media_type: &str, content: Content) -> Self {
        self.response(status).content.insert(media_type.into(), content.into());
        self
    }

    fn response(&mut self, status: u16) -> &mut Response {
        self.responses.entry(status).or_default()
    }

    fn refer_to<T: ToSchema>(&mut self) -> Ref {
        self.schemas.push((T::name().into_owned(), T::schema()));
        T::schemas(&mut self.schemas);
        schemas::reference(&T::name())
    }

    /// Builds the OpenAPI operation object, and adds its schemas to `components`.
    pub(super) fn finish(mut self, endpoint: &Endpoint, components: &mut Components) -> path::Operation {
        if endpoint.parameters.has_design {
            self.builder =
                schemas::design_parameter_references().fold(self.builder, OperationBuilder::parameter_ref);
            self.codes.extend(Self::PARAMETER_CODES.iter().chain(&[Code::TargetNotReached]));
        }
        for setting in endpoint.parameters.all_settings() {
            self.builder = self.builder.parameter(schemas::setting(setting));
            self.codes.extend([Code::RepeatedParameter, Code::InvalidParameter]);
            self.codes.extend(setting.required.then_some(Code::MissingParameter));
        }
        if access::is_guarded(endpoint.path) {
            let schemes = [SecurityRequirement::default(), SecurityRequirement::new(TOKEN, [""; 0])];
            self.builder = self.builder.securities(Some(schemes));
            self.codes.extend([
                Code::Unauthorized,
                Code::ForeignRequest,
                Code::ExceedsCapacity,
                Code::Busy,
                Code::StorageFailed,
            ]);
        }
        let Self { builder, body, responses, mut schemas, .. } = self.with_problems();
        schemas.iter_mut().for_each(|(_, schema)| answers::adapt(schema));
        components.schemas.extend(schemas);
        let builder = builder.request_body(body.map(RequestBodyBuilder::build));
        responses
            .into_iter()
            .fold(builder, |builder, (status, response)| builder.response(status.to_string(), response))
            .build()
    }

    fn with_problems(mut self) -> Self {
        let (mut codes, schema) = (std::mem::take(&mut self.codes), self.refer_to::<Problem>());
        codes.sort_by_key(|&code| code as usize);
        codes.dedup();
        codes.chunk_by(|a, b| a.status() == b.status()).fold(self, |operation, codes| {
            let (status, names) = (codes[0].status(), codes.iter().map(|code| format!("`{}`", code.name())));
            let operation = operation.empty(status, &names.collect::<Vec<_>>().join(", "));
            let content = match operation.unmet.filter(|_| codes.contains(&Code::RequirementNotMet)) {
                Some(name) => Content::new(Some(schemas::any_of(
                    [schema.clone(), schemas::reference(name)].map(RefOr::from),
                ))),
                None => Content::new(Some(schema.clone())),
            };
            let operation = operation.offer(status, respond::PROBLEM, content);
            match status {
                415 => operation.header(status, "Accept-Encoding", "Always identity."),
                429 | 503 => {
                    operation.header(status, "Retry-After", "The seconds to wait before trying again.")
                }
                _ => operation,
            }
        })
    }
}

fn content(schema: impl Into<RefOr<Schema>>, example: Value) -> Content {
    ContentBuilder::new().schema(Some(schema)).example(Some(example)).build()
}

fn binary() -> Content {
    Content::new(Some(schemas::formatted("binary")))
}

fn text(example: &str) -> Content {
    content(schemas::string(), example.into())
}
