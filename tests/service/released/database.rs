//! A database that a release wrote opens whole, and its unfinished jobs end as they would have.

use serde_json::{Value, json};

use super::Release;
use crate::harness::{Folder, small_sweep};

#[test]
fn a_released_database_keeps_its_finished_jobs_and_finishes_the_rest() {
    for release in Release::all() {
        let folder = Folder::new();
        std::fs::copy(release.folder.join("jobs.sqlite"), folder.path("rsqrt-lut.db")).unwrap();
        let service = release.serve(&folder);
        let jobs = service.get("/v1/jobs").ok()["jobs"].as_array().unwrap().clone();
        let path = |job: &Value| format!("/v1/jobs/{}", job["id"].as_str().unwrap());
        // The two newest were under way.
        let ([sweep, search], finished) = jobs.split_first_chunk().unwrap();
        assert_eq!(finished.len(), if release.folder.ends_with("0.1.0") { 6 } else { 10 });
        for job in [sweep, search] {
            assert_eq!(service.wait(&path(job))["state"], "succeeded");
        }

        release.hold(&service, "jobs.jsonl", || {
            let parts =
                ["", "/results?partial=true", "/results.csv?partial=true", "/results.svg?partial=true"];
            let gets = finished.iter().flat_map(|job| parts.map(|part| path(job) + part));
            let gets = gets.map(|path| json!({"get": path, "stored": true}));
            let gets = gets.chain([json!({"get": path(sweep) + "/results.csv"})]);
            // The second oldest job has an idempotency key.
            let keyed = finished[finished.len() - 2]["request"].to_string();
            let retry =
                json!({"post": "/v1/sweeps", "body": keyed, "headers": {"idempotency-key": "pinned"}});
            gets.chain([retry]).collect()
        });
        // A later version may find a better front, so this one is held only to its target.
        let front = service.get(&format!("{}/results", path(search))).ok();
        let front = front["results"].as_array().unwrap();
        assert!(front.len() > 2 && front.iter().all(|row| row["accuracy"]["faithful"] == true));

        for job in &jobs {
            assert_eq!(service.send("DELETE", &path(job), &[], "").status, 204);
        }
        service.finish("/v1/sweeps", &small_sweep());
    }
}
