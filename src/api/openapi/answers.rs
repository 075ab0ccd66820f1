//! The schemas of answers. A client that is generated today must read the answers of later versions, so a list of names
//! that may grow is given as `examples`, not as an `enum`.

use rsqrt_core::Parameter;
use utoipa::openapi::schema::{AdditionalProperties, AllOf, AnyOf, ArrayItems, OneOf, SchemaType, Type};
use utoipa::openapi::{Object, ObjectBuilder, RefOr, Schema};

use super::schemas::{DesignField, any_of, design_fields, integer_format, of_type, string};

/// The enums that will never grow, each by its first name: a job's states, and the values that JSON has no number for.
const CLOSED: [&str; 2] = ["queued", "inf"];

/// Turns each enum in `schema` that may grow into examples, and gives a format to every integer that has none.
pub fn adapt(schema: &mut RefOr<Schema>) {
    let RefOr::T(schema) = schema else { return };
    match schema {
        Schema::Object(object) => {
            adapt_own_fields(object);
            object.properties.values_mut().for_each(adapt);
        }
        Schema::Array(array) => {
            if let ArrayItems::RefOrSchema(items) = &mut array.items {
                adapt(items);
            }
        }
        Schema::OneOf(OneOf { items, .. })
        | Schema::AllOf(AllOf { items, .. })
        | Schema::AnyOf(AnyOf { items, .. }) => {
            items.iter_mut().for_each(adapt);
        }
        _ => {}
    }
}

fn adapt_own_fields(object: &mut Object) {
    let may_grow =
        |names: &mut Vec<serde_json::Value>| names[0].as_str().is_some_and(|first| !CLOSED.contains(&first));
    object.examples.extend(object.enum_values.take_if(may_grow).into_iter().flatten());
    let is_integer = match &object.schema_type {
        SchemaType::Type(kind) => *kind == Type::Integer,
        SchemaType::Array(kinds) => kinds.contains(&Type::Integer),
        SchemaType::AnyValue => false,
    };
    if is_integer && object.format.is_none() {
        object.format = integer_format(None);
    }
}

/// The named schemas that no Rust type gives.
pub fn named() -> [(&'static str, ObjectBuilder); 2] {
    [("Design", design()), ("JobRequest", job_request())]
}

fn design() -> ObjectBuilder {
    let add = |design: ObjectBuilder, DesignField { name, description, schema }| {
        let names = schema.enum_values.into_iter().flatten().filter(serde_json::Value::is_string);
        let field = ObjectBuilder::new().schema_type(schema.schema_type).format(schema.format);
        design.property(name, field.description(Some(description)).examples(names))
    };
    let design = of_type(Type::Object).description(Some(
        "Every parameter that applies to a design. One from and to a standard float lists only `format` of those about \
         formats, if the others are at their defaults.",
    ));
    use Parameter::{AddressBits, Format, Sampling, TrimBits, WordRounding};
    let always = [Format, AddressBits, Sampling, WordRounding, TrimBits].map(Parameter::name);
    design_fields()
        .filter(|field| field.name != "preset")
        .fold(always.into_iter().fold(design, ObjectBuilder::required), add)
}

fn job_request() -> ObjectBuilder {
    let fields = || of_type(Type::Object).additional_properties(Some(AdditionalProperties::FreeForm(true)));
    let request = fields().description(Some("A SweepRequest or a SearchRequest, spelt as it was submitted."));
    ["grid", "inputs", "convergence", "design"]
        .into_iter()
        .fold(request, |request, name| request.property(name, fields()))
        .property("target", any_of([string(), fields(), of_type(Type::Number)].map(RefOr::from)))
        .property("minimize", string())
        .property("range", string())
}
