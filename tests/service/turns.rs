//! Jobs whose every step is long take turns too.

use serde_json::json;

use crate::harness::{Service, one_long_design, small_sweep};

fn csv(service: &Service, job: &str) -> Vec<u8> {
    assert_eq!(service.wait(job)["state"], "succeeded");
    service.get(&format!("{job}/results.csv")).body
}

#[test]
fn a_small_job_and_a_middling_one_end_before_any_long_step_does() {
    let service = Service::with(&["--threads=1"]);
    let submit_long = |count, address_bits| {
        Vec::from_iter((0..count).map(|_| service.submit("/v1/sweeps", &one_long_design(address_bits))))
    };
    let mut long = [submit_long(10, 19), submit_long(10, 8)].concat();
    service.wait_for_metric("rsqrt_jobs{state=\"running\"}", 20);
    service.finish("/v1/sweeps", &small_sweep());
    // This one takes several turns, and is not the newest.
    let middling = json!({"grid": {"preset": "mlt-b"}, "inputs": {"samples": 3_000_000}});
    let middling = service.submit("/v1/sweeps", &middling);
    long.extend(submit_long(4, 8));
    assert_eq!(service.wait(&middling)["state"], "succeeded");
    for job in long {
        assert_eq!(service.get(&job).ok()["progress"]["completed"], 0);
        assert_eq!(service.send("DELETE", &job, &[], "").status, 204);
    }
    service.finish("/v1/sweeps", &small_sweep());
}

#[test]
fn jobs_that_are_paused_or_begun_again_give_the_rows_of_one_that_is_left_alone() {
    let sweep = json!({"grid": {"address_bits": 19, "word_bits": 20, "iterations": 2}, "inputs": {"samples": 2_000_000}});
    let service = Service::with(&["--threads=1"]);
    let expected = csv(&service, &service.submit("/v1/sweeps", &sweep));
    let jobs: Vec<_> = (0..16).map(|_| service.submit("/v1/sweeps", &sweep)).collect();
    assert!(jobs.iter().all(|job| csv(&service, job) == expected));
}
