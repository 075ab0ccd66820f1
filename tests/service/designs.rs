//! Presets, resolved designs, and errors in parameters and routes.

use serde_json::json;

use crate::harness::Service;

#[test]
fn a_design_has_its_parameters_rom_and_cost() {
    let report = Service::start().get("/v1/design?preset=mlt-2k&trim_bits=3").ok();
    assert_eq!(
        (&report["design"]["address_bits"], &report["design"]["sampling"]),
        (&json!(11), &json!("left"))
    );
    let runs =
        json!([{"from": 0, "bits": "111"}, {"from": 627, "bits": "110"}, {"from": 1593, "bits": "101"}]);
    assert_eq!(report["rom"], json!({"depth": 2048, "width": 20, "trim": runs, "end_words": []}));
    let cost = &report["cost"];
    assert_eq!(
        (&cost["rom_bits"], &cost["storage_bits"]),
        (&json!(2048 * 20), &json!(2048 * 20 + 3 * 3 + 2 * 11))
    );
    let products: Vec<[u64; 2]> = serde_json::from_value(cost["multipliers"].clone()).unwrap();
    assert_eq!(cost["multiplier_bits"], products.iter().map(|[a, b]| a * b).sum::<u64>());
}

#[test]
fn a_presets_query_selects_the_same_design_as_its_name() {
    let service = Service::start();
    let presets = service.get("/v1/presets").ok()["presets"].as_array().unwrap().clone();
    assert!(presets.len() >= 7);
    for preset in presets {
        let text = |field: &str| preset[field].as_str().unwrap();
        let by_name = service.get(&format!("/v1/design?preset={}", text("name"))).ok();
        assert_eq!(by_name, service.get(&format!("/v1/design?{}", text("query"))).ok());
        assert_eq!(by_name["design"], preset["design"]);
    }
}

#[test]
fn the_list_of_parameters_marks_those_with_no_default_as_required() {
    let list = Service::start().get("/v1/parameters").ok();
    let required = list["parameters"].as_array().unwrap().iter().filter(|entry| entry["required"] == true);
    assert_eq!(
        required.map(|entry| &entry["name"]).collect::<Vec<_>>(),
        ["address_bits", "word_bits", "iterations"]
    );
}

#[test]
fn a_bad_parameter_is_named_with_its_value_and_what_is_allowed() {
    let service = Service::start();
    for (query, code, parameter, mentions) in [
        (
            "preset=mlt-b&adress_bits=9",
            "unknown_parameter",
            "adress_bits",
            &["did you mean address_bits"][..],
        ),
        ("preset=mlt-b&iterations=1&iterations=1", "repeated_parameter", "iterations", &["more than once"]),
        ("address_bits=8&iterations=1", "missing_parameter", "word_bits", &["2 to 60"]),
        ("preset=mlt-b&word_bits=61", "invalid_parameter", "word_bits", &["61", "2 to 60"]),
        (
            "preset=mlt-b&interpolation_factor=3",
            "invalid_parameter",
            "interpolation_factor",
            &["power of two"],
        ),
        ("preset=mlt-c", "invalid_parameter", "preset", &["mlt-c", "mlt-b"]),
        ("preset=mlt-b&format=f16", "impossible_design", "address_bits", &["11", "1 to 10"]),
        ("preset=mlt-b&format=%FF%00", "invalid_parameter", "format", &["f16, bf16, f32, f64"]),
    ] {
        assert_eq!(
            service.get(&format!("/v1/design?{query}")).problem(400, code, mentions)["parameter"],
            parameter
        );
    }
    service.get("/v1/presets?preset=mlt-b").problem(400, "unknown_parameter", &["preset"]);
}

#[test]
fn an_unknown_route_or_method_is_a_problem_too() {
    let service = Service::start();
    service.get("/v1/desing").problem(404, "not_found", &["/v1/desing"]);
    service.get("/v1/files/%FF?preset=mlt-b").problem(404, "not_found", &[]);
    let reply = service.get("/v1/evaluate");
    reply.problem(405, "method_not_allowed", &["GET"]);
    assert_eq!(reply.header("allow"), "POST");
}
