//! The schemas of answers. A client that was generated today must read tomorrow's, so what may grow
//! is left open: a list of names only gives examples.

use rsqrt_core::Parameter;
use serde_json::{Map, Value, json};

use super::schemas::design_fields;

/// Lists that are complete for good, by their first name: a job's states, and the values that JSON
/// has no number for.
const CLOSED: [&str; 2] = ["queued", "inf"];

/// `schema`, with every list of names in it opened.
pub fn open(schema: Value) -> Value {
    match schema {
        Value::Array(list) => list.into_iter().map(open).collect(),
        Value::Object(fields) => {
            let is_open = |names: &Value| names[0].as_str().is_some_and(|first| !CLOSED.contains(&first));
            let field = |(name, value): (String, Value)| match name.as_str() {
                "enum" if is_open(&value) => ("examples".to_owned(), value),
                _ => (name, open(value)),
            };
            Value::Object(fields.into_iter().map(field).collect())
        }
        other => other,
    }
}

/// The named schemas that no Rust type gives.
pub fn named() -> [(&'static str, Value); 2] {
    [("Design", design()), ("JobRequest", job_request())]
}

fn design() -> Value {
    let property = |(name, description, schema): (&str, String, Value)| {
        let mut property = json!({"type": schema["type"], "description": description});
        if let Some(names) = schema.get("enum").filter(|_| schema["type"] == "string") {
            property["examples"] = names.clone();
        }
        (name.to_owned(), property)
    };
    use Parameter::{AddressBits, Format, Sampling, TrimBits, WordRounding};
    let always = [Format, AddressBits, Sampling, WordRounding, TrimBits].into_iter();
    json!({
        "type": "object",
        "description": "Every parameter that applies to a design. One from and to a standard float lists only `format` of \
                        those about formats, if the others are at their defaults.",
        "required": always.map(|parameter| parameter.name()).collect::<Value>(),
        "properties": design_fields().filter(|(name, ..)| *name != "preset").map(property).collect::<Map<_, _>>(),
    })
}

fn job_request() -> Value {
    let fields = || json!({"type": "object", "additionalProperties": true});
    json!({
        "type": "object",
        "description": "A SweepRequest or a SearchRequest, spelt as it was submitted.",
        "properties": {
            "grid": fields(), "inputs": fields(), "convergence": fields(),
            "design": fields(), "target": {"anyOf": [{"type": "string"}, fields()]}, "minimize": {"type": "string"},
            "range": {"type": "string"},
        },
        "additionalProperties": true,
    })
}
