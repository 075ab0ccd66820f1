//! The schemas that follow from the core's list of parameters, and those of the job bodies.

use rsqrt_core::{ConvergenceTest, Domain, Parameter, Preset};
use serde_json::{Map, Value, json};

use crate::jobs::{search, sweep};
use crate::report::accuracy::MAX_SAMPLES;
use crate::request::{Kind, MAX_SAFE_INTEGER, Setting};

pub fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn integer(least: impl Into<Value>, most: impl Into<Value>) -> Value {
    json!({"type": "integer", "minimum": least.into(), "maximum": most.into()})
}

fn one_of<'a>(names: impl IntoIterator<Item = &'a str>) -> Value {
    json!({"type": "string", "enum": names.into_iter().collect::<Vec<_>>()})
}

fn object(required: &[&str], properties: Value) -> Value {
    json!({"type": "object", "required": required, "properties": properties, "additionalProperties": false})
}

fn domain(parameter: Parameter) -> Value {
    match parameter.domain() {
        Domain::Choice(names) => one_of(names.iter().copied()),
        Domain::Integer(least, most) => integer(least, most),
        Domain::PowerOfTwo(most) => {
            json!({"type": "integer", "enum": (0..=most).map(|k| 1u64 << k).collect::<Vec<_>>()})
        }
        Domain::Flag => json!({"type": "boolean"}),
    }
}

/// The name, description and schema of `preset` and of each parameter.
fn design_fields() -> impl Iterator<Item = (&'static str, String, Value)> {
    let description = "Starting values, which any other parameter overrides.".to_owned();
    let preset = ("preset", description, one_of(Preset::ALL.iter().map(Preset::name)));
    let parameters = Parameter::ALL.iter().map(|&parameter| {
        // A default is only described: a client that sent it would override the preset.
        let default =
            parameter.default_value().map(|value| format!(" By default {value}.")).unwrap_or_default();
        (parameter.name(), format!("{}{default}", parameter.description()), domain(parameter))
    });
    [preset].into_iter().chain(parameters)
}

pub fn design_parameters() -> Map<String, Value> {
    let entry = |(name, description, schema): (&str, String, Value)| {
        (name.to_owned(), json!({"name": name, "in": "query", "description": description, "schema": schema}))
    };
    let mut parameters: Map<_, _> = design_fields().map(entry).collect();
    parameters["preset"]["example"] = json!("mlt-b");
    parameters
}

pub fn design_parameter_references() -> impl Iterator<Item = Value> {
    design_fields().map(|(name, ..)| json!({"$ref": format!("#/components/parameters/{name}")}))
}

pub fn setting(setting: &Setting) -> Value {
    let schema = match setting.kind {
        Kind::Flag => json!({"type": "boolean"}),
        Kind::Integer(least, most) => integer(least, most),
        Kind::Choice(names) => one_of(names()),
        Kind::Text(pattern) => json!({"type": "string", "pattern": pattern}),
    };
    let Setting { name, description, required, .. } = setting;
    json!({"name": name, "in": "query", "required": required, "description": description, "schema": schema})
}

/// The named schemas `Design` and `Grid`.
pub fn generated() -> [(String, Value); 2] {
    let (mut values, mut axes) = (Map::new(), Map::new());
    for (name, description, mut schema) in design_fields() {
        // A value may also be spelt as in a query string.
        let value = match schema["type"].as_str() {
            Some("integer") => json!({"anyOf": [schema, {"type": "string", "pattern": "^[0-9]+$"}]}),
            Some("boolean") => json!({"anyOf": [schema, {"enum": [0, 1, "0", "1", "false", "true"]}]}),
            _ => schema.clone(),
        };
        let list = json!({"type": "array", "items": value, "minItems": 1, "uniqueItems": true});
        let mut forms = vec![value, list];
        if schema["type"] == "integer" {
            forms.push(object(&["from", "to"], json!({"from": schema, "to": schema})));
        }
        axes.insert(name.to_owned(), json!({"description": description, "anyOf": forms}));
        schema["description"] = json!(description);
        values.extend((name != "preset").then(|| (name.to_owned(), schema)));
    }
    let always = Parameter::ALL.iter().filter(|parameter| !parameter.is_quadratic_only());
    let mut design = json!({"type": "object", "description": "Every parameter that applies to a design."});
    design["required"] = always.map(|parameter| parameter.name()).collect();
    design["properties"] = values.into();
    let mut grid = object(&[], axes.into());
    grid["description"] = json!("For each parameter: one value, a list, or an inclusive range.");
    [("Design".to_owned(), design), ("Grid".to_owned(), grid)]
}

pub fn sweep() -> Value {
    let inputs = json!({
        "samples": integer(1, MAX_SAMPLES),
        "seed": integer(0, MAX_SAFE_INTEGER),
        "range": one_of(sweep::RANGES.iter().map(|(name, _)| *name)),
    });
    let mut inputs = object(&[], inputs);
    inputs["dependentRequired"] = json!({"seed": ["samples"]});
    let (tolerances, caps) = (ConvergenceTest::TOLERANCES_LOG2, ConvergenceTest::MAX_ITERATIONS);
    let convergence = json!({
        "tolerance_log2": integer(*tolerances.start(), *tolerances.end()),
        "max_iterations": integer(*caps.start(), *caps.end()),
    });
    let convergence = object(&["tolerance_log2"], convergence);
    object(&["grid"], json!({"grid": reference("Grid"), "inputs": inputs, "convergence": convergence}))
}

pub fn search() -> Value {
    let limit = object(&["max_ulp"], json!({"max_ulp": {"type": "number", "exclusiveMinimum": 0}}));
    let properties = json!({
        "design": reference("Grid"),
        "target": {"anyOf": [one_of(search::TARGETS.iter().map(|(name, _)| *name)), limit]},
        "minimize": one_of(search::OBJECTIVES.iter().map(|(name, _)| *name)),
    });
    object(&["target"], properties)
}
