//! The description of one route. What follows from the route itself is added when it is finished.

use serde::Serialize;
use serde_json::{Map, Value, json};
use utoipa::ToSchema;

use super::{answers, schemas};
use crate::api::{Route, access, respond};
use crate::problem::{Code, Problem};

pub struct Operation {
    value: Value,
    parameters: Vec<Value>,
    codes: Vec<Code>,
    /// The named schemas that it refers to.
    schemas: Map<String, Value>,
}

impl Operation {
    /// What can be wrong with a design's parameters.
    pub const PARAMETER_CODES: &[Code] =
        &[Code::RepeatedParameter, Code::MissingParameter, Code::InvalidParameter, Code::ImpossibleDesign];

    pub fn new(id: &str, tag: &str, summary: &str) -> Self {
        let value = json!({"operationId": id, "tags": [tag], "summary": summary});
        Self {
            value,
            parameters: Vec::new(),
            codes: vec![Code::UnknownParameter, Code::NotAcceptable],
            schemas: Map::new(),
        }
    }

    pub fn explain(mut self, description: &str) -> Self {
        self.value["description"] = json!(description);
        self
    }

    /// The variable part of the path.
    pub fn segment(mut self, name: &str, description: &str, schema: Value, example: &str) -> Self {
        self.parameters.push(json!({
            "name": name, "in": "path", "required": true, "description": description, "schema": schema, "example": example
        }));
        self.fails(&[Code::NotFound])
    }

    pub fn request_header(mut self, name: &str, description: &str, schema: Value) -> Self {
        self.parameters
            .push(json!({"name": name, "in": "header", "description": description, "schema": schema}));
        self
    }

    pub fn body(self, media_type: &str, schema: Value, example: Value) -> Self {
        self.accept(media_type, json!({"schema": schema, "example": example}))
    }

    /// A body that is a file: text, bytes, or the one part of a form.
    pub fn file_body(self, example: &str) -> Self {
        let form = json!({
            "type": "object", "required": ["file"], "properties": {"file": binary()}, "additionalProperties": false
        });
        self.body("text/plain", json!({"type": "string"}), json!(example))
            .accept(respond::BINARY, json!({"schema": binary()}))
            .accept("multipart/form-data", json!({"schema": form}))
    }

    fn accept(mut self, media_type: &str, content: Value) -> Self {
        self.value["requestBody"]["required"] = json!(true);
        self.value["requestBody"]["content"][media_type] = content;
        self.fails(&[Code::InvalidBody, Code::RequestTimeout, Code::BodyTooLarge, Code::UnsupportedEncoding])
    }

    pub fn json<T: ToSchema + Serialize>(self, status: u16, description: &str, example: &T) -> Self {
        self.json_like::<T>(status, description, json!(example))
    }

    pub fn json_like<T: ToSchema>(mut self, status: u16, description: &str, example: Value) -> Self {
        let content = json!({"schema": self.refer_to::<T>(), "example": example});
        self.empty(status, description).offer(status, respond::JSON, content)
    }

    pub fn any_json(self, status: u16, description: &str, example: Value) -> Self {
        let content = json!({"schema": {"type": "object"}, "example": example});
        self.empty(status, description).offer(status, respond::JSON, content)
    }

    pub fn text(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).offer(status, "text/plain", text(example))
    }

    /// An answer that may be text or not. A generated client takes the first form, which suits both.
    pub fn file(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).binary(status, respond::BINARY).text(status, description, example)
    }

    pub fn csv(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).offer(status, "text/csv", text(example))
    }

    pub fn svg(self, status: u16, description: &str, example: &str) -> Self {
        self.empty(status, description).offer(status, respond::SVG, text(example))
    }

    /// Another form of an answer that is already described.
    pub fn binary(self, status: u16, media_type: &str) -> Self {
        self.offer(status, media_type, json!({"schema": binary()}))
    }

    pub fn empty(mut self, status: u16, description: &str) -> Self {
        self.response(status)["description"] = json!(description);
        self
    }

    pub fn header(mut self, status: u16, name: &str, description: &str) -> Self {
        self.response(status)["headers"][name] =
            json!({"description": description, "schema": {"type": "string"}});
        self
    }

    /// The answer has a header for each warning.
    pub fn warns(self) -> Self {
        let description =
            "What a verdict leaves out, or what may not mean what it seems to; one header for each.";
        self.header(200, respond::WARNING, description)
    }

    pub fn fails(mut self, codes: &[Code]) -> Self {
        self.codes.extend(codes);
        self
    }

    fn offer(mut self, status: u16, media_type: &str, content: Value) -> Self {
        self.response(status)["content"][media_type] = content;
        self
    }

    fn response(&mut self, status: u16) -> &mut Value {
        &mut self.value["responses"][status.to_string()]
    }

    fn refer_to<T: ToSchema>(&mut self) -> Value {
        let mut named = vec![(T::name().into_owned(), T::schema())];
        T::schemas(&mut named);
        self.schemas.extend(named.into_iter().map(|(name, schema)| (name, answers::open(json!(schema)))));
        schemas::reference(&T::name())
    }

    /// The operation object. Its schemas go to `components`.
    pub(super) fn finish(mut self, route: &Route, components: &mut Map<String, Value>) -> Value {
        if route.takes.design {
            self.parameters.extend(schemas::design_parameter_references());
            self.codes.extend(Self::PARAMETER_CODES.iter().chain(&[Code::TargetNotReached]));
        }
        for setting in route.takes.all_settings() {
            self.parameters.push(schemas::setting(setting));
            self.codes.extend([Code::RepeatedParameter, Code::InvalidParameter]);
            self.codes.extend(setting.required.then_some(Code::MissingParameter));
        }
        if access::is_guarded(route.path) {
            self.value["security"] = json!([{}, {"token": []}]);
            self.codes.extend([
                Code::Unauthorized,
                Code::ForeignRequest,
                Code::ExceedsCapacity,
                Code::Busy,
                Code::StorageFailed,
            ]);
        }
        self = self.with_problems();
        if !self.parameters.is_empty() {
            self.value["parameters"] = self.parameters.into();
        }
        components.extend(self.schemas);
        self.value
    }

    fn with_problems(mut self) -> Self {
        let (mut codes, schema) = (std::mem::take(&mut self.codes), self.refer_to::<Problem>());
        codes.sort_by_key(|&code| code as usize);
        codes.dedup();
        codes.chunk_by(|a, b| a.status() == b.status()).fold(self, |operation, codes| {
            let (status, names) = (codes[0].status(), codes.iter().map(|code| format!("`{}`", code.name())));
            let operation = operation.empty(status, &names.collect::<Vec<_>>().join(", "));
            let operation = operation.offer(status, respond::PROBLEM, json!({"schema": schema}));
            match status {
                429 | 503 => {
                    operation.header(status, "Retry-After", "The seconds to wait before trying again.")
                }
                _ => operation,
            }
        })
    }
}

fn binary() -> Value {
    json!({"type": "string", "format": "binary"})
}

fn text(example: &str) -> Value {
    json!({"schema": {"type": "string"}, "example": example})
}
