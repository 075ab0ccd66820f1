//! Requests that wait for a job.
#![cfg(unix)]

use std::io::Write;
use std::net::TcpStream;

use crate::harness::{Folder, Service, answer, one_long_design, small_sweep};

/// With 164 open files there are 100 connections, and 80 of them may wait.
const FEW_FILES: &str = "-n 164";
const POLLS: usize = 80;

/// Each would keep its connection open after its answer.
fn polls(service: &Service, job: &str, count: usize) -> Vec<TcpStream> {
    let poll = |_| {
        let mut stream = TcpStream::connect(&service.address).unwrap();
        write!(stream, "GET {job}?wait=280 HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
        stream
    };
    (0..count).map(poll).collect()
}

#[test]
fn polls_leave_connections_for_all_else_and_are_answered_at_a_stop() {
    let mut service = Service::under_ulimit(&Folder::new(), FEW_FILES, &["--threads=1"]);
    let finished = service.finish("/v1/sweeps", &small_sweep());
    let [job, other] = [(); 2].map(|()| service.submit("/v1/sweeps", &one_long_design(8)));
    let waiting = polls(&service, &job, POLLS);
    service.wait_for_metric("rsqrt_waiting_polls", POLLS as u64);

    for refusal in polls(&service, &job, POLLS).into_iter().map(answer) {
        assert!(refusal.starts_with("HTTP/1.1 503") && refusal.contains("retry-after: 5"), "{refusal}");
    }
    service.get("/healthz").ok();
    assert_eq!(service.wait(&finished)["state"], "succeeded");
    assert_eq!(service.post(&format!("{other}/cancel"), "").ok()["state"], "cancelled");
    assert_eq!(service.metric("rsqrt_waiting_polls"), POLLS as u64);

    assert!(service.stop("TERM").success());
    for last in waiting.into_iter().map(answer) {
        assert!(last.starts_with("HTTP/1.1 200") && last.contains(r#""done":false"#), "{last}");
        assert!(last.contains("connection: close"), "{last}");
    }
}

#[test]
fn a_poll_ends_when_its_job_is_cancelled_or_deleted() {
    let service = Service::with(&["--threads=1"]);
    for (method, action, expected) in
        [("POST", "/cancel", r#""state":"cancelled""#), ("DELETE", "", "not_found")]
    {
        let job = service.submit("/v1/sweeps", &one_long_design(8));
        let poll = service.open(&format!("GET {job}?wait=3600"), "");
        service.wait_for_metric("rsqrt_waiting_polls", 1);
        service.send(method, &format!("{job}{action}"), &[], "");
        assert!(answer(poll).contains(expected));
    }
}
