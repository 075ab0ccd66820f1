//! Accuracy reports, and gating a build on them.

use serde_json::json;

use crate::harness::Service;

#[test]
fn a_missed_requirement_is_a_422_that_carries_the_report() {
    let (service, path) = (Service::start(), "/v1/accuracy?preset=mlt-b&iterations=1");
    let report = service.get(path).ok();
    let found = json!([report["method"], report["inputs"], report["not_faithful"], report["faithful"]]);
    assert_eq!(found, json!(["exhaustive", 1 << 24, 274_132, false]));
    let refusal = service.get(&format!("{path}&require=faithful"));
    assert_eq!(refusal.problem(422, "requirement_not_met", &["274132", "1.9581"])["report"], report);

    service.get(&format!("{path}&sampling=midpoint&require=faithful")).ok();
    service.get(&format!("{path}&sampling=midpoint&require=correct")).problem(
        422,
        "requirement_not_met",
        &["correctly"],
    );
    service.get(&format!("{path}&sampling=midpoint&rounding=correct&require=correct")).ok();
}

#[test]
fn f64_is_sampled_and_proven_by_its_bound() {
    let service = Service::start();
    let report =
        service.get("/v1/accuracy?preset=mlt-b&format=f64&iterations=3&samples=1000&require=faithful").ok();
    assert_eq!(report["method"], "sampled");
    assert!((report["max_ulp"].as_f64().unwrap()..1.0).contains(&report["bound_ulp"].as_f64().unwrap()));
}

#[test]
fn samples_alone_meet_no_requirement() {
    let service = Service::start();
    service.get("/v1/accuracy?preset=mlt-b&samples=100&require=faithful").problem(
        422,
        "requirement_not_met",
        &["no proof"],
    );
    service.get("/v1/accuracy?preset=mlt-b&seed=2").problem(400, "invalid_parameter", &["samples"]);
    service.get("/v1/accuracy?preset=mlt-b&samples=100000001").problem(
        400,
        "invalid_parameter",
        &["100000000"],
    );
}
