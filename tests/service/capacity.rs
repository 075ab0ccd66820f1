//! Bounds on heavy requests and slow clients.

use std::io::Write;

use crate::harness::{Service, answer, until};

/// Most of a minute on one thread.
const LONG_PROOF: &str =
    "GET /v1/accuracy?preset=mlt-b&format=f64&iterations=8&rounding=correct&samples=100000000";
/// Dozens of designs, none accurate enough, and each proven for 2^32 inputs.
const LONG_SEARCH: &str = "preset=mlt-b&format=u32.0&output_format=f32&iterations=3&target=0.4";
const SHORT_PROOF: &str = "/v1/accuracy?preset=mlt-64&format=f16";

#[test]
fn a_heavy_request_too_many_is_told_to_retry_and_work_stops_when_its_client_leaves() {
    let service = Service::with(&["--max-heavy-requests=1", "--threads=1", "--queue-timeout=3"]);
    let client = service.open(LONG_PROOF, "");
    until(|| (service.metric("rsqrt_heavy_requests") == 1).then_some(()));
    let refusal = service.get(SHORT_PROOF);
    refusal.problem(503, "busy", &["--max-heavy-requests"]);
    assert_eq!(refusal.header("retry-after"), "5");
    assert_eq!(service.get("/v1/files/rom.mif?preset=mlt-b").status, 200);

    drop(client);
    service.get(SHORT_PROOF).ok();
}

#[test]
fn a_search_for_a_target_stops_when_its_client_leaves_or_its_time_is_up() {
    let service = Service::with(&["--max-heavy-requests=1", "--threads=1", "--queue-timeout=10"]);
    let mut client = service.open(&format!("POST /v1/evaluate?{LONG_SEARCH}"), "Content-Length: 200000\r\n");
    client.write_all(&b"1\n".repeat(100_000)).unwrap();
    until(|| (service.metric("rsqrt_heavy_requests") == 1).then_some(()));
    drop(client);
    service.get(SHORT_PROOF).ok();

    let service = Service::with(&["--threads=1", "--search-timeout=1"]);
    service.get(&format!("/v1/design?{LONG_SEARCH}")).problem(
        413,
        "exceeds_capacity",
        &["--search-timeout", "/v1/searches"],
    );
    until(|| (service.metric("rsqrt_heavy_requests") == 0).then_some(()));
}

#[test]
fn a_client_that_stalls_is_cut_off() {
    let service = Service::with(&["--client-timeout=1"]);
    let mut in_body = service.open("POST /v1/evaluate?preset=mlt-b", "Content-Length: 9\r\n");
    in_body.write_all(b"1\n2").unwrap();
    let in_headers = service.open("GET /healthz", "Accept: */*");
    assert!(answer(in_body).contains("request_timeout"));
    assert!(!answer(in_headers).contains("200"));
}
