//! The schemas of requests: those that follow from the core's list of parameters, and the bodies.

use rsqrt_core::{ConvergenceTest, Domain, Parameter, Preset};
use serde_json::{Map, Value, json};

use crate::batch::MAX_INPUTS;
use crate::report::coverage::{MAX_SAMPLES, RANGE, RANGE_PATTERN};
use crate::report::rtl;
use crate::request::{Kind, MAX_SAFE_INTEGER, Setting, requirement, target};

/// The shape of a format's name. Its numbers have limits as well.
pub const FORMAT_PATTERN: &str =
    r"^(f16|bf16|f32|f64|tf32|e[0-9]{1,2}m[0-9]{1,2}|[us]-?[0-9]{1,3}(\.-?[0-9]{1,3})?)$";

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
        _ if parameter.is_format() => json!({"type": "string", "pattern": FORMAT_PATTERN}),
        Domain::Choice(names) => one_of(names.iter().copied()),
        Domain::Integer(least, most) => integer(least, most),
        Domain::PowerOfTwo(most) => {
            json!({"type": "integer", "enum": (0..=most).map(|k| 1u64 << k).collect::<Vec<_>>()})
        }
        Domain::Flag => json!({"type": "boolean"}),
    }
}

/// The name, description and schema of `preset` and of each parameter.
pub(super) fn design_fields() -> impl Iterator<Item = (&'static str, String, Value)> {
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

fn kind(kind: Kind) -> Value {
    match kind {
        Kind::Flag => json!({"type": "boolean"}),
        Kind::Integer(least, most) => integer(least, most),
        Kind::Choice(names) => one_of(names()),
        Kind::Text(pattern) | Kind::Parsed(pattern, ..) => json!({"type": "string", "pattern": pattern}),
    }
}

pub fn setting(setting: &Setting) -> Value {
    let schema = kind(setting.kind);
    let Setting { name, description, required, .. } = setting;
    json!({"name": name, "in": "query", "required": required, "description": description, "schema": schema})
}

pub fn named() -> [(&'static str, Value); 4] {
    [("Batch", batch()), ("Grid", grid()), ("SweepRequest", sweep()), ("SearchRequest", search())]
}

fn batch() -> Value {
    let description = "A decimal, hex float, 0x bit pattern, inf or nan.";
    let input = json!({"type": ["number", "string"], "description": description});
    object(&["inputs"], json!({"inputs": {"type": "array", "items": input, "maxItems": MAX_INPUTS}}))
}

fn grid() -> Value {
    let axis = |(name, description, schema): (&str, String, Value)| {
        // A value may also be spelt as in a query string. Generators need one type in each list.
        let spellings = match schema["type"].as_str() {
            Some("integer") => vec![schema.clone(), json!({"type": "string", "pattern": "^[0-9]+$"})],
            Some("boolean") => vec![
                schema.clone(),
                integer(0, 1),
                json!({"type": "string", "pattern": "^(0|1|false|true)$"}),
            ],
            _ => vec![schema.clone()],
        };
        let value = if spellings.len() > 1 { json!({"anyOf": spellings}) } else { schema.clone() };
        let mut forms = spellings;
        forms.push(json!({"type": "array", "items": value, "minItems": 1, "uniqueItems": true}));
        if schema["type"] == "integer" {
            forms.push(object(&["from", "to"], json!({"from": schema, "to": schema})));
        }
        (name.to_owned(), json!({"description": description, "anyOf": forms}))
    };
    let mut grid = object(&[], design_fields().map(axis).collect::<Map<_, _>>().into());
    grid["description"] = json!("For each parameter: one value, a list, or an inclusive range.");
    grid
}

fn range() -> Value {
    json!({"type": "string", "pattern": RANGE_PATTERN, "description": RANGE.description})
}

fn sweep() -> Value {
    let inputs = json!({
        "samples": integer(1, MAX_SAMPLES),
        "seed": integer(0, MAX_SAFE_INTEGER),
        "range": range(),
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

fn search() -> Value {
    let limit = object(&["max_ulp"], json!({"max_ulp": {"type": "number", "exclusiveMinimum": 0}}));
    let mut bits = object(&["bits"], json!({"bits": integer(1, requirement::MAX_BITS)}));
    bits["description"] = json!("Each result is faithful, or within a relative error of 2^-bits.");
    let mut properties = json!({
        "design": reference("Grid"),
        "target": {"anyOf": [one_of(requirement::NAMES.iter().map(|(name, _)| *name)), limit, bits]},
        "range": range(),
        "minimize": kind(target::MINIMIZE.kind),
    });
    for setting in
        [target::MAX_DSP_BLOCKS, target::MAX_LATENCY, target::SATURATION].iter().chain(rtl::SETTINGS)
    {
        properties[setting.name] = kind(setting.kind);
        properties[setting.name]["description"] = json!(setting.description);
    }
    object(&["target"], properties)
}
