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
fn a_front_of_area_against_blocks_keeps_the_limits_under_the_options_given() {
    let service = Service::start();
    let mut body = json!({"design": {"format": "f32"}, "target": {"bits": 9}, "minimize": "dsp_blocks", "pipeline": "fast"});
    let job = service.finish("/v1/searches", &body);
    let rows = service.get(&format!("{job}/results")).ok()["results"].as_array().unwrap().clone();
    let cost = |row: &Value, name: &str| row["cost"][name].as_u64().unwrap();
    assert!(rows.len() > 1 && cost(&rows[0], "dsp_blocks") == 0);
    assert!(rows.is_sorted_by(
        |a, b| cost(a, "dsp_blocks") < cost(b, "dsp_blocks") && cost(a, "area") > cost(b, "area")
    ));
    for row in &rows {
        let query = row["query"].as_str().unwrap();
        service.get(&format!("/v1/accuracy?{query}&require=9bits")).ok();
        assert_eq!(service.get(&format!("/v1/design?{query}&pipeline=fast")).ok()["cost"], row["cost"]);
    }
    assert!(service.get(&format!("{job}/results.svg")).text().contains(r#"data-x="area""#));

    body["max_latency"] = json!(1);
    let found = search(&service, &body);
    assert!(
        found["reachable"] == false && found["obstacle"].as_str().unwrap().starts_with("max_latency is 1")
    );
    assert!(cost(&found["nearest"], "latency") <= cost(&rows[0], "latency"));
}

#[test]
fn an_unreachable_target_says_so_with_the_nearest_design() {
    let found =
        search(&Service::start(), &json!({"design": {"format": "bf16"}, "target": {"max_ulp": 0.25}}));
    assert_eq!(json!([found["results"], found["reachable"]]), json!([[], false]));
    assert_eq!(found["nearest"]["accuracy"]["correctly_rounded"], true);
}

#[test]
fn a_target_in_a_body_may_be_spelt_as_in_a_query_string() {
    let service = Service::start();
    let front = |target: Value| {
        search(&service, &json!({"design": {"format": "e5m6"}, "target": target}))["results"].clone()
    };
    let (bits, ulp) = (front(json!({"bits": 4})), front(json!({"max_ulp": 1.5})));
    assert!(bits != ulp);
    assert_eq!([front(json!("4bits")), front(json!("1.5 ULP")), front(json!(1.5))], [bits, ulp.clone(), ulp]);

    let warnings = |target: Value| {
        let body = json!({"design": {"format": "e5m6"}, "target": target});
        service.post("/v1/searches", body.to_string()).json()["warnings"].to_string()
    };
    assert!(warnings(json!(14)).contains("write 14bits"));
    assert_eq!(warnings(json!({"max_ulp": 14})), "null");
}

#[test]
fn a_bad_search_is_refused() {
    let service = Service::start();
    for (body, code, mention) in [
        (json!({"design": {}}), "missing_parameter", "\"faithful\""),
        (json!({"target": "exact"}), "invalid_parameter", "exact"),
        (json!({"target": {"max_ulp": -1}}), "invalid_parameter", "above 0"),
        (json!({"target": {"bits": 0}}), "invalid_parameter", "1 to 64"),
        (json!({"target": {"bits": 9, "max_ulp": 2}}), "invalid_parameter", "bits"),
        (json!({"target": "faithful", "max_latency": -1}), "invalid_parameter", "max_latency"),
        (json!({"target": "faithful", "dsp": 18}), "invalid_parameter", "18x18"),
        (
            json!({"target": "faithful", "pipeline": "none", "latency": 2}),
            "invalid_parameter",
            "no registers",
        ),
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
