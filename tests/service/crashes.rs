//! No job keeps the service down.
#![cfg(target_os = "linux")]

use serde_json::{Value, json};

use crate::harness::{BINARY, Folder, Service, command, one_long_design, small_sweep, until};
use crate::sql::Database;

const LITTLE_MEMORY: &str = "-d 70000";
const SMALL: [&str; 2] = ["--threads=1", "--max-memory=16"];

/// Two designs whose tables take 32 MiB each.
fn large_sweep() -> Value {
    json!({"grid": {"format": "f64", "iterations": 2, "address_bits": 20, "word_bits": [50, 51], "odd_exponent": "table"}})
}

/// A folder whose database has these sweeps, unfinished, from a service that has stopped cleanly.
fn with_unfinished<const N: usize>(sweeps: [Value; N]) -> (Folder, [String; N]) {
    let mut service = Service::with(&["--threads=1"]);
    let jobs = sweeps.map(|sweep| service.submit("/v1/sweeps", &sweep));
    assert!(service.stop("TERM").success());
    Database::open(&service.folder).execute("UPDATE jobs SET state = 'queued', checkpoint = NULL");
    (service.folder.clone(), jobs)
}

#[test]
fn a_job_that_can_never_fit_is_refused_and_a_stored_one_waits_for_more_memory() {
    let (folder, [stored]) = with_unfinished([large_sweep()]);
    let service = Service::under_ulimit(&folder, LITTLE_MEMORY, &SMALL);
    let warnings = until(|| service.get(&stored).ok().get("warnings").cloned());
    assert!(warnings[0].as_str().unwrap().contains("--max-job-memory"), "{warnings}");
    assert_eq!(service.get(&stored).ok()["state"], "queued");
    for (path, body) in [("/v1/sweeps", large_sweep()), ("/v1/searches", json!({"target": "faithful"}))] {
        service.post(path, body.to_string()).problem(413, "exceeds_capacity", &["--max-job-memory"]);
    }
    service.finish("/v1/sweeps", &small_sweep());
    drop(service);
    let service = Service::in_folder(&folder, &["--threads=1"]);
    until(|| (service.get(&stored).ok()["state"] == "running").then_some(()));
}

#[test]
fn jobs_that_do_not_fit_together_take_turns() {
    // Each holds three copies of a table of 2 MiB.
    let sweep = json!({"grid": {"address_bits": 17, "word_bits": [20, 21], "iterations": 1}, "inputs": {"samples": 1000}});
    let service = Service::with(&["--threads=1", "--max-job-memory=8"]);
    let jobs = [(); 4].map(|()| service.submit("/v1/sweeps", &sweep));
    let mut most_held = 0;
    until(|| {
        most_held = most_held.max(service.metric("rsqrt_job_memory_bytes"));
        jobs.iter().all(|job| service.get(job).ok()["state"] == "succeeded").then_some(())
    });
    assert_eq!(most_held, 6 << 20);
}

#[test]
fn a_job_that_keeps_bringing_the_process_down_fails_and_the_others_go_on() {
    let (folder, [guilty, innocent]) = with_unfinished([large_sweep(), one_long_design(8)]);
    let start =
        || Service::under_ulimit(&folder, LITTLE_MEMORY, &[SMALL[0], SMALL[1], "--max-job-memory=4096"]);
    for _ in 0..4 {
        let mut service = start();
        assert!(!until(|| service.exit_status()).success());
    }
    let service = start();
    let failed = service.wait(&guilty);
    assert_eq!(failed["state"], "failed");
    assert!(failed["error"]["detail"].as_str().unwrap().contains("went down 5 times in a row"), "{failed}");
    until(|| service.log().contains("running completed=0").then_some(()));
    assert_eq!(service.get(&innocent).ok()["state"], "running");
}

#[test]
fn a_new_job_waits_for_a_suspect_so_that_no_crash_of_its_own_is_blamed_on_that() {
    let (folder, [suspect]) = with_unfinished([one_long_design(8)]);
    Database::open(&folder).execute("UPDATE jobs SET restarts = 1");
    let service = Service::in_folder(&folder, &["--threads=1"]);
    let new = service.submit("/v1/sweeps", &small_sweep());
    let held = until(|| Some(service.get(&new).ok()).filter(|job| job["warnings"].is_array()));
    assert!(held["state"] == "queued" && held["warnings"][0].as_str().unwrap().contains("crashed"), "{held}");
    service.post(&format!("{suspect}/cancel"), "").ok();
    let ended = service.wait(&new);
    assert!(ended["state"] == "succeeded" && ended["warnings"].is_null(), "{ended}");
}

#[test]
fn a_hangup_does_not_stop_a_service_that_was_started_to_ignore_it() {
    let folder = Folder::new();
    let mut service = Service::spawn(&folder, command("nohup", &folder.path("")).args([BINARY, "serve"]));
    service.signal("HUP");
    service.finish("/v1/sweeps", &small_sweep());
    assert!(service.exit_status().is_none() && !service.log().contains("stopping"));
}

#[test]
fn restarts_with_no_progress_fail_no_job_if_the_stops_were_clean() {
    let (folder, [job]) = with_unfinished([one_long_design(8)]);
    for signal in
        ["TERM", "TERM", "KILL", "KILL", "KILL", "INT", "KILL", "KILL", "HUP", "KILL", "KILL", "TERM"]
    {
        // The tests themselves may run under nohup.
        let arguments = ["--default-signal=HUP", BINARY, "serve", "--threads=1"];
        let mut service = Service::spawn(&folder, command("env", &folder.path("")).args(arguments));
        until(|| ["running", "failed"].iter().any(|word| service.log().contains(word)).then_some(()));
        let job = service.get(&job).ok();
        assert_eq!(json!([job["state"], job["progress"]["completed"]]), json!(["running", 0]));
        service.stop(signal);
    }
}
