//! The schemas of the bodies of requests.

use rsqrt_core::ConvergenceTest;
use rsqrt_core::Requirement;
use serde_json::json;
use utoipa::openapi::schema::{ArrayBuilder, SchemaType, Type};
use utoipa::openapi::{ObjectBuilder, RefOr, Schema};

use super::schemas::{
    DesignField, any_of, closed_object, design_fields, integer, kind, of_type, one_of, pattern, reference,
    string,
};
use crate::batch::MAX_INPUTS;
use crate::request::coverage::{SAMPLES, SEED};
use crate::request::designs::MAX_LISTED;
use crate::request::range::RANGE;
use crate::request::sweep::MAX_VALUES;
use crate::request::target::{MINIMIZE, TARGET};
use crate::request::{Setting, job_name, requirement, rtl, search};

pub fn named() -> [(&'static str, ObjectBuilder); 4] {
    [("Batch", batch()), ("Grid", grid()), ("SweepRequest", sweep()), ("SearchRequest", search())]
}

fn described(setting: &Setting) -> ObjectBuilder {
    kind(setting.kind).description(Some(setting.description))
}

fn batch() -> ObjectBuilder {
    let input = ObjectBuilder::new()
        .schema_type(SchemaType::from_iter([Type::Number, Type::String]))
        .description(Some("A decimal, hex float, 0x bit pattern, inf or nan."));
    closed_object(&["inputs"])
        .property("inputs", ArrayBuilder::new().items(input).max_items(Some(MAX_INPUTS)))
}

fn grid() -> ObjectBuilder {
    let grid =
        closed_object(&[]).description(Some("For each parameter: one value, a list, or an inclusive range."));
    design_fields().fold(grid, |grid, field| grid.property(field.name, axis(field)))
}

fn axis(DesignField { description, schema, .. }: DesignField) -> Schema {
    let is = |kind| schema.schema_type == SchemaType::Type(kind);
    // A value may also be spelt as in a query string. Client generators need each list to have one type.
    let mut forms = vec![RefOr::from(schema.clone())];
    if is(Type::Integer) {
        forms.push(pattern("^[0-9]+$").into());
    } else if is(Type::Boolean) {
        forms.extend([integer(0, 1).into(), pattern("^(0|1|false|true)$").into()]);
    }
    let value: RefOr<Schema> =
        if forms.len() > 1 { any_of(forms.clone()).into() } else { schema.clone().into() };
    forms.push(ArrayBuilder::new().items(value).min_items(Some(1)).unique_items(true).into());
    if is(Type::Integer) {
        forms.push(
            closed_object(&["from", "to"]).property("from", schema.clone()).property("to", schema).into(),
        );
    }
    any_of(forms).description(Some(description)).build().into()
}

/// The body of a job, with these `required` fields.
fn job(required: &[&str]) -> ObjectBuilder {
    let name = string().min_length(Some(1)).max_length(Some(job_name::MAX_CHARACTERS));
    closed_object(required).property(job_name::FIELD, name.description(Some(job_name::DESCRIPTION)))
}

fn sweep() -> ObjectBuilder {
    // utoipa has no field for this keyword.
    let seed_needs_samples = [("dependentRequired", json!({"seed": ["samples"]}))].into_iter().collect();
    let list = |items: ObjectBuilder, most, description| {
        ArrayBuilder::new()
            .items(items)
            .min_items(Some(1))
            .max_items(Some(most))
            .description(Some(description))
    };
    let values = list(of_type(Type::Number), MAX_VALUES, "Your own inputs. Each row gets their summary.");
    let designs = list(string(), MAX_LISTED, "The query of each design. Give either this or grid.");
    let inputs = closed_object(&[])
        .property(SAMPLES.name, kind(SAMPLES.kind))
        .property(SEED.name, kind(SEED.kind))
        .property(RANGE.name, described(&RANGE))
        .property("values", values)
        .extensions(Some(seed_needs_samples));
    let (tolerances, caps) = (ConvergenceTest::TOLERANCES_LOG2, ConvergenceTest::MAX_ITERATIONS);
    let convergence = closed_object(&["tolerance_log2"])
        .property("tolerance_log2", integer(*tolerances.start(), *tolerances.end()))
        .property("max_iterations", integer(*caps.start(), *caps.end()));
    rtl::SETTINGS
        .iter()
        .fold(job(&[]), |sweep, setting| sweep.property(setting.name, described(setting)))
        .property("grid", reference("Grid"))
        .property("designs", designs)
        .property("inputs", inputs)
        .property("convergence", convergence)
}

fn search() -> ObjectBuilder {
    let ulp = || of_type(Type::Number).exclusive_minimum(Some(0));
    let bits = closed_object(&["bits"])
        .property("bits", of_type(Type::Number).minimum(Some(1)).maximum(Some(Requirement::MAX_BITS)))
        .description(Some("Each result is faithful, or within a relative error of 2^-bits."));
    let targets = [
        one_of(requirement::NAMES.iter().copied()),
        closed_object(&["max_ulp"]).property("max_ulp", ulp()),
        bits,
        kind(TARGET.kind).description(Some("As in a query string, such as 12bits or 2ulp.")),
        ulp().description(Some("A number of ULP.")),
    ];
    let search = job(&[TARGET.name]).property("design", reference("Grid"));
    search::settings()
        .fold(search, |search, setting| search.property(setting.name, described(setting)))
        .property(TARGET.name, any_of(targets.map(RefOr::from)))
        .property(
            MINIMIZE.name,
            kind(MINIMIZE.kind).description(Some(format!(
                "The cost to make least. By default resources with a device, and otherwise {}.",
                search::DEFAULT_OBJECTIVE
            ))),
        )
}
