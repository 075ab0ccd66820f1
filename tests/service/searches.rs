//! Searches as jobs.

use serde_json::{Value, json};

use crate::harness::Service;

fn search(service: &Service, body: &Value) -> Value {
    service.get(&format!("{}/results", service.finish("/v1/searches", body))).ok()
}

#[test]
fn a_search_gives_a_proven_front_best_first_with_a_query_for_each_row() {
    let service = Service::start();
    let mut body = json!({"design": {"format": "f16", "iterations": 1}, "target": "faithful"});
    let found = search(&service, &body);
    let mut rows = found["results"].as_array().unwrap().clone();
    assert!(found["reachable"] == true && rows.len() > 2);
    let cost = |row: &Value, name: &str| row["cost"][name].as_u64().unwrap();
    assert!(rows.is_sorted_by(|a, b| {
        cost(a, "storage_bits") < cost(b, "storage_bits")
            && cost(a, "multiplier_bits") > cost(b, "multiplier_bits")
    }));
    for row in &rows {
        let proof =
            service.get(&format!("/v1/accuracy?{}&require=faithful", row["query"].as_str().unwrap())).ok();
        assert_eq!(proof["design"]["iterations"], 1);
    }
    body["minimize"] = json!("multiplier_bits");
    rows.reverse();
    assert_eq!(search(&service, &body)["results"], json!(rows));
}

#[test]
fn an_unreachable_target_says_so_with_the_nearest_design() {
    let found =
        search(&Service::start(), &json!({"design": {"format": "bf16"}, "target": {"max_ulp": 0.25}}));
    assert_eq!(json!([found["results"], found["reachable"]]), json!([[], false]));
    assert_eq!(found["nearest"]["accuracy"]["correctly_rounded"], true);
}

#[test]
fn a_bad_search_is_refused() {
    let service = Service::start();
    for (body, code, mention) in [
        (json!({"design": {}}), "missing_parameter", "\"faithful\""),
        (json!({"target": "exact"}), "invalid_parameter", "exact"),
        (json!({"target": {"max_ulp": -1}}), "invalid_parameter", "above 0"),
        (json!({"target": "faithful", "minimize": "luts"}), "invalid_parameter", "storage_bits"),
        (
            json!({"target": "faithful", "design": {"format": "f16", "address_bits": 11}}),
            "impossible_design",
            "1 to 10",
        ),
    ] {
        service.post("/v1/searches", body.to_string()).problem(400, code, &[mention]);
    }
}
