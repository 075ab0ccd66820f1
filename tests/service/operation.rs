//! Logs, request ids, metrics, compression and health.

use serde_json::Value;

use crate::harness::{BINARY, Folder, Service, command, small_sweep};

#[test]
fn a_request_has_an_id_in_its_answer_and_in_the_json_log() {
    let service = Service::with(&["--log-format=json"]);
    let id = |given: &str| {
        service.send("GET", "/v1/presets", &[("x-request-id", given)], "").header("x-request-id").to_owned()
    };
    assert_eq!(id("build-7"), "build-7");
    assert_eq!(id("not \"plain\"").len(), 36);
    let lines: Vec<Value> = service.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let line = lines.iter().find(|line| line["span"]["id"] == "build-7").unwrap();
    assert!(line["path"] == "/v1/presets" && line["status"] == 200, "{line}");
}

#[test]
fn rust_log_sets_the_level_unless_the_flag_does() {
    let log = |variable: &str, flags: &[&str]| {
        let folder = Folder::new();
        let mut serve = command(BINARY, &folder.path(""));
        let service = Service::spawn(&folder, serve.env("RUST_LOG", variable).arg("serve").args(flags));
        service.get("/healthz").ok();
        ["started", "/healthz", "RUST_LOG is ignored"].map(|text| service.log().contains(text))
    };
    assert_eq!(log("warn", &[]), [false, false, false]);
    assert_eq!(log("warn,rsqrt_lut::api=debug", &[]), [false, true, false]);
    assert_eq!(log("debug", &["--log-level=info"]), [true, false, false]);
    assert_eq!(log("", &[]), [true, false, false]);
    assert_eq!(log("rsqrt_lut=loud", &[]), [true, false, true]);
}

#[test]
fn metrics_count_requests_by_route_and_jobs_by_state() {
    let service = Service::start();
    service.finish("/v1/sweeps", &small_sweep());
    service.get("/v1/files/rom.mif?preset=mlt-b");
    service.get("/v1/files/rom.coe?preset=mlt-b");
    service.get("/nowhere");
    let metrics = service.get("/metrics");
    for line in [
        r#"rsqrt_http_requests_total{method="GET",route="/v1/files/{name}",status="200"} 2"#,
        r#"rsqrt_http_requests_total{method="GET",route="unmatched",status="404"} 1"#,
        r#"rsqrt_http_request_duration_seconds_count{route="/v1/sweeps"} 1"#,
        r#"rsqrt_jobs{state="succeeded"} 1"#,
    ] {
        assert!(metrics.text().lines().any(|found| found == line), "no {line} in {}", metrics.text());
    }
}

#[test]
fn a_long_answer_is_compressed_on_request() {
    let service = Service::start();
    let zipped = service.send("GET", "/v1/presets", &[("accept-encoding", "gzip")], "");
    assert_eq!(zipped.header("content-encoding"), "gzip");
    // A gzip stream ends with the length of what it holds.
    let length = u32::from_le_bytes(*zipped.body.last_chunk().unwrap());
    assert_eq!(length as usize, service.get("/v1/presets").body.len());
}

#[test]
fn a_request_that_accepts_no_encoding_is_refused_before_it_has_any_effect() {
    let service = Service::start();
    let submit = |accepted| {
        service.send("POST", "/v1/sweeps", &[("accept-encoding", accepted)], small_sweep().to_string())
    };
    for accepted in ["identity;q=0", "*;q=0", "br, IDENTITY; Q=0.000", "gzip;q=0, identity;q=0, *"] {
        let problem = submit(accepted).problem(406, "not_acceptable", &["Accept-Encoding"]);
        assert_eq!(problem["type"], "urn:rsqrt-lut:problem:not_acceptable");
    }
    assert_eq!(service.get("/v1/jobs").ok()["jobs"], Value::Array(Vec::new()));
    for accepted in ["gzip, identity;q=0", "br", "", "*;q=0, identity", "gzip;q=0"] {
        assert_eq!(submit(accepted).status, 202, "{accepted}");
    }
}

#[test]
fn the_binary_checks_its_own_health() {
    let service = Service::start();
    assert_eq!(service.get("/healthz").ok()["status"], "ok");
    assert_eq!(service.folder.run(&format!("health --listen {}", service.address)).code, 0);
    // A port of our own that never answers.
    let mute = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    assert_eq!(service.folder.run(&format!("health --listen {}", mute.local_addr().unwrap())).code, 1);
}
