//! Jobs outlive a crash, a stop, a restore, a lock and a full disk.
#![cfg(unix)]

use serde_json::{Value, json};

use crate::harness::{Folder, Service, endless_sweep, small_sweep};
use crate::sql::{Database, FILE};

const ONE_THREAD: &[&str] = &["--threads=1"];

/// 240 designs that take some seconds in all, so many slices.
fn long_sweep() -> Value {
    let grid =
        json!({"address_bits": {"from": 1, "to": 8}, "word_bits": {"from": 4, "to": 33}, "iterations": 2});
    json!({"grid": grid, "inputs": {"samples": 250_000}})
}

/// The CSV of a job that is killed, then stopped, then backed up as it runs, and finished from the backup.
fn disturbed(path: &str, body: &Value) -> String {
    let mut service = Service::with(ONE_THREAD);
    let (job, mut done) = (service.submit(path, body), 0);
    for signal in ["KILL", "TERM"] {
        done = service.progress_past(&job, done);
        assert_eq!(service.stop(signal).success(), signal == "TERM");
        service = Service::in_folder(&service.folder, ONE_THREAD);
        let resumed = service.get(&job).ok();
        assert_eq!(resumed["state"], "running", "the job ended too soon to show anything");
        assert!(resumed["progress"]["completed"].as_u64().unwrap() >= done);
    }
    service.progress_past(&job, done);
    let elsewhere = Folder::new();
    assert_eq!(service.folder.run(&format!("backup {}", elsewhere.path(FILE).display())).code, 0);
    drop(service);
    let service = Service::in_folder(&elsewhere, ONE_THREAD);
    assert_eq!(service.wait(&job)["state"], "succeeded");
    assert!(service.log().contains("running completed=") && !service.log().contains("completed=0"));
    service.get(&format!("{job}/results.csv")).text().to_owned()
}

fn undisturbed(path: &str, body: &Value) -> String {
    let service = Service::start();
    service.get(&format!("{}/results.csv", service.finish(path, body))).text().to_owned()
}

#[test]
fn a_sweep_resumes_after_a_kill_a_stop_and_a_restore_with_no_row_lost_or_doubled() {
    let csv = disturbed("/v1/sweeps", &long_sweep());
    assert_eq!(csv.lines().count(), 1 + 240);
    assert!(csv == undisturbed("/v1/sweeps", &long_sweep()));
}

#[test]
fn a_search_resumes_and_finds_the_same_front() {
    let body = json!({"design": {"iterations": {"from": 2, "to": 8}}, "target": "faithful"});
    assert_eq!(disturbed("/v1/searches", &body), undisturbed("/v1/searches", &body));
}

#[test]
fn a_job_is_on_disk_by_the_time_of_its_202() {
    let mut service = Service::start();
    let job = service.submit("/v1/sweeps", &small_sweep());
    service.stop("KILL");
    assert_eq!(Service::in_folder(&service.folder, &[]).wait(&job)["state"], "succeeded");
}

#[test]
fn a_full_disk_fails_the_job_and_spares_the_service_and_earlier_results() {
    let folder = Folder::new();
    let mut service = Service::under_ulimit(&folder, "-f 1024", &[]);
    let earlier = format!("{}/results.csv", service.finish("/v1/sweeps", &small_sweep()));
    let rows = service.get(&earlier).body;

    let all = json!({"from": 0, "to": 8});
    let grid = json!({"format": "bf16", "address_bits": 2, "word_bits": {"from": 9, "to": 60}, "iterations": all, "guard_bits": all});
    let job = service.submit("/v1/sweeps", &json!({"grid": grid}));
    let failed = service.wait(&job);
    assert_eq!(json!([failed["state"], failed["error"]["code"]]), json!(["failed", "storage_failed"]));
    assert!(failed["error"]["detail"].as_str().unwrap().contains("disk"));
    assert_eq!(service.get(&earlier).body, rows);
    assert_eq!(service.get("/v1/files/rom.mif?preset=mlt-b").status, 200);
    assert_eq!(service.send("DELETE", &job, &[], "").status, 204);
    service.finish("/v1/sweeps", &small_sweep());

    service.stop("TERM");
    let service = Service::in_folder(&folder, &[]);
    assert_eq!(service.get(&earlier).body, rows);
    service.finish("/v1/sweeps", &small_sweep());
}

#[test]
fn a_job_outwaits_another_programs_lock_and_a_request_names_it() {
    let service = Service::with(ONE_THREAD);
    let job = service.submit("/v1/sweeps", &endless_sweep());
    service.progress_past(&job, 0);
    let mut other = Database::open(&service.folder);
    other.execute("BEGIN IMMEDIATE");
    // This waits for 10 s before it gives up, and so does the job meanwhile.
    let refusal = service.post("/v1/sweeps", small_sweep().to_string());
    refusal.problem(503, "storage_failed", &["locked by another program"]);
    assert!(!refusal.text().contains("disk"));
    let waiting = service.get(&job).ok();
    assert_eq!(waiting["state"], "running");
    other.execute("ROLLBACK");
    service.progress_past(&job, waiting["progress"]["completed"].as_u64().unwrap());
}

#[test]
fn deleting_a_job_gives_its_room_back() {
    let service = Service::start();
    let bytes =
        || [FILE, "rsqrt-lut.db-wal"].map(|name| service.folder.read(name).len()).iter().sum::<usize>();
    let all = json!({"from": 0, "to": 8});
    let grid = json!({"format": "bf16", "address_bits": 2, "word_bits": {"from": 9, "to": 40}, "iterations": all, "guard_bits": all});
    let job = service.finish("/v1/sweeps", &json!({"grid": grid}));
    assert!(bytes() > 2 << 20);
    assert_eq!(service.send("DELETE", &job, &[], "").status, 204);
    assert!(bytes() < 100 << 10, "{}", bytes());
}
