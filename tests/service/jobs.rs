//! A job's life: waiting, cancelling, deleting, retrying and taking turns.

use serde_json::json;

use crate::harness::{Service, endless_sweep, small_sweep};

#[test]
fn a_running_job_shows_progress_and_keeps_its_rows_when_cancelled() {
    let service = Service::with(&["--threads=1"]);
    let job = service.submit("/v1/sweeps", &endless_sweep());
    service.progress_past(&job, 0);
    let running = service.get(&format!("{job}?wait=1")).ok();
    assert_eq!(
        json!([running["state"], running["done"], running["progress"]["total"]]),
        json!(["running", false, 116_640])
    );
    assert!(running["progress"]["seconds_left"].as_f64().unwrap() > 0.0);
    service.get(&format!("{job}/results.csv")).problem(
        409,
        "job_not_succeeded",
        &["running", "partial=true"],
    );

    let cancelled = service.post(&format!("{job}/cancel"), "").ok();
    assert_eq!(json!([cancelled["state"], cancelled["done"]]), json!(["cancelled", true]));
    let csv = service.get(&format!("{job}/results.csv?partial=true"));
    assert_eq!(cancelled["progress"]["completed"], csv.text().lines().count() - 1);
    assert_eq!(service.post(&format!("{job}/cancel"), "").ok(), cancelled);
}

#[test]
fn huge_jobs_starve_neither_a_small_one_nor_a_download() {
    let service = Service::with(&["--threads=1"]);
    let huge: Vec<_> = (0..5).map(|_| service.submit("/v1/sweeps", &endless_sweep())).collect();
    service.finish("/v1/sweeps", &small_sweep());
    assert_eq!(service.get("/v1/files/rom.mif?preset=mlt-b").status, 200);
    assert!(huge.iter().all(|job| service.get(job).ok()["done"] == false));
}

#[test]
fn a_deleted_job_is_gone_whether_or_not_it_had_finished() {
    let service = Service::start();
    let finished = service.finish("/v1/sweeps", &small_sweep());
    service.post(&format!("{finished}/cancel"), "").problem(409, "job_finished", &["succeeded"]);
    for job in [finished, service.submit("/v1/sweeps", &endless_sweep())] {
        assert_eq!(service.send("DELETE", &job, &[], "").status, 204);
        service.get(&job).problem(404, "not_found", &[]);
        service.get(&format!("{job}/results?partial=true")).problem(404, "not_found", &[]);
    }
}

#[test]
fn jobs_are_listed_newest_first_a_page_at_a_time() {
    let service = Service::start();
    let jobs: Vec<_> = (0..3).map(|_| service.submit("/v1/sweeps", &small_sweep())).collect();
    let first = service.get("/v1/jobs?limit=2").ok();
    let second = service.get(&format!("/v1/jobs?limit=2&cursor={}", first["next"].as_str().unwrap())).ok();
    let listed = [&first["jobs"][0], &first["jobs"][1], &second["jobs"][0]];
    assert!(
        listed.iter().zip(jobs.iter().rev()).all(|(job, path)| path.ends_with(job["id"].as_str().unwrap()))
    );
    assert_eq!(json!([second["jobs"][1], second["next"]]), json!([null, null]));
}

#[test]
fn a_retry_with_its_key_gets_the_same_job_and_another_body_a_conflict() {
    let service = Service::start();
    let submit = |body: String| service.send("POST", "/v1/sweeps", &[("idempotency-key", "build '7'")], body);
    let ids = std::thread::scope(|scope| {
        let bodies = [small_sweep().to_string(), format!("{:#}", small_sweep()), small_sweep().to_string()];
        bodies
            .map(|body| scope.spawn(|| submit(body).header("location").to_owned()))
            .map(|thread| thread.join().unwrap())
    });
    assert!(ids[0] == ids[1] && ids[1] == ids[2]);
    submit(json!({"grid": {"preset": "mlt-b"}}).to_string()).problem(409, "idempotency_conflict", &[]);
    assert_eq!(service.get("/v1/jobs").ok()["jobs"].as_array().unwrap().len(), 1);
}

#[test]
fn a_full_queue_says_when_to_retry_and_opens_when_a_job_ends() {
    let service = Service::with(&["--max-jobs=1", "--threads=1"]);
    let job = service.submit("/v1/sweeps", &endless_sweep());
    let refusal = service.post("/v1/sweeps", small_sweep().to_string());
    refusal.problem(429, "queue_full", &["1 unfinished"]);
    assert_eq!(refusal.header("retry-after"), "5");
    service.post(&format!("{job}/cancel"), "").ok();
    service.finish("/v1/sweeps", &small_sweep());
}
