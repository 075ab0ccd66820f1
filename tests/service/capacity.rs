//! Bounds on heavy requests, memory and slow clients.

use std::io::Write;

use crate::harness::{Service, answer, until};

/// Most of a minute on one thread.
const LONG_PROOF: &str =
    "GET /v1/accuracy?preset=mlt-b&format=f64&iterations=8&rounding=correct&samples=100000000";
const SHORT_PROOF: &str = "/v1/accuracy?preset=mlt-64&format=f16";

fn wait_for_metric(service: &Service, holds: impl Fn(&str) -> bool) {
    until(|| service.get("/metrics").text().lines().any(&holds).then_some(()));
}

#[test]
fn a_heavy_request_too_many_is_told_to_retry_and_work_stops_when_its_client_leaves() {
    let service = Service::with(&["--max-heavy-requests=1", "--threads=1", "--queue-timeout=3"]);
    let client = service.open(LONG_PROOF, "");
    wait_for_metric(&service, |line| line == "rsqrt_heavy_requests 1");
    let refusal = service.get(SHORT_PROOF);
    refusal.problem(503, "busy", &["--max-heavy-requests"]);
    assert_eq!(refusal.header("retry-after"), "5");
    assert_eq!(service.get("/v1/files/rom.mif?preset=mlt-b").status, 200);

    drop(client);
    service.get(SHORT_PROOF).ok();
}

#[test]
fn bodies_may_not_hold_more_memory_than_is_allowed() {
    let service = Service::with(&["--max-memory=16", "--queue-timeout=0"]);
    let packed = "Content-Type: application/octet-stream\r\nContent-Length: 16000000\r\n";
    let client = service.open("POST /v1/evaluate?preset=mlt-b", packed);
    wait_for_metric(&service, |line| {
        line.starts_with("rsqrt_reserved_memory_bytes") && !line.ends_with(" 0")
    });
    let second = answer(service.open("POST /v1/evaluate?preset=mlt-b", packed));
    assert!(second.starts_with("HTTP/1.1 503") && second.contains("--max-memory"), "{second}");
    drop(client);
    wait_for_metric(&service, |line| line == "rsqrt_reserved_memory_bytes 0");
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
