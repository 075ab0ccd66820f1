//! What is stored may be old, or damaged. It never gives a wrong result, or spoils other jobs.
#![cfg(unix)]

use serde_json::{Value, json};

use crate::harness::{Service, small_sweep, until};
use crate::sql::Database;

/// The service after a stop, some statements and a start.
fn after(mut service: Service, sql: &str) -> Service {
    service.stop("TERM");
    Database::open(&service.folder).execute(sql);
    Service::in_folder(&service.folder, &[])
}

fn rows(service: &Service, job: &str) -> Value {
    service.get(&format!("{job}/results")).ok()
}

#[test]
fn a_job_with_a_wrong_checkpoint_starts_afresh_and_gives_the_same_rows() {
    let mut service = Service::start();
    let search = json!({"design": {"format": "bf16", "iterations": 0}, "target": "faithful"});
    let sweeps = [small_sweep(), json!({"grid": {"preset": "bf16-faithful"}})];
    let mut jobs = vec![service.finish("/v1/searches", &search)];
    jobs.extend(sweeps.iter().map(|sweep| service.finish("/v1/sweeps", sweep)));
    let expected: Vec<_> = jobs.iter().map(|job| rows(&service, job)).collect();
    assert!(expected.iter().all(|page| page["results"][0].is_object()));
    for checkpoint in [
        "'steps 99999'",
        "'[6,6]'",
        "''",
        "NULL",
        "CAST(x'FF00' AS TEXT)",
        "substr(checkpoint, 1, instr(checkpoint || char(10), char(10)) - 1)",
        "(SELECT checkpoint FROM jobs AS other WHERE other.number = 5 - jobs.number)",
    ] {
        // The rows are spoilt too, so that only computing them again can mend them.
        let sql = format!(
            "CREATE TEMP TABLE wrong AS SELECT number, {checkpoint} AS text FROM jobs;
             UPDATE jobs SET state = 'running', checkpoint = text FROM wrong
             WHERE wrong.number = jobs.number AND text IS NOT checkpoint;
             UPDATE results SET result = '' WHERE job IN (SELECT number FROM jobs WHERE state = 'running')"
        );
        service = after(service, &sql);
        for (job, expected) in jobs.iter().zip(&expected) {
            assert_eq!(service.wait(job)["state"], "succeeded", "{checkpoint}");
            assert_eq!(&rows(&service, job), expected, "{checkpoint}");
        }
        assert!(service.log().contains("running completed=0"), "{checkpoint}");
    }
}

#[test]
fn a_row_from_before_a_parameter_existed_reads_with_its_default() {
    let service = Service::start();
    let job = service.finish("/v1/sweeps", &small_sweep());
    let answers = |service: &Service| {
        ["results", "results.csv", "results.svg"]
            .map(|part| service.get(&format!("{job}/{part}")).text().to_owned())
    };
    let expected = answers(&service);
    let older =
        "UPDATE results SET result = replace(replace(result, ',\"guard_bits\":4', ''), '&guard_bits=4', '')";
    let service = after(service, older);
    assert_eq!(Database::open(&service.folder).count("results WHERE result NOT LIKE '%guard_bits%'"), 6);
    assert_eq!(answers(&service), expected);
}

#[test]
fn an_unreadable_job_is_listed_as_failed_beside_the_others_and_can_be_deleted() {
    let faults = [
        ("findings = '{'", "findings"),
        ("request = '[1]'", "request"),
        ("request = CAST(x'FF' AS TEXT), state = 'running'", "request"),
        ("completed = -1", "completed"),
        ("created_at = 9000000000000000000", "created_at"),
    ];
    let service = Service::start();
    let jobs: Vec<_> = (0..=faults.len()).map(|_| service.finish("/v1/sweeps", &small_sweep())).collect();
    let updates = (1..)
        .zip(faults)
        .map(|(number, (fault, _))| format!("UPDATE jobs SET {fault} WHERE number = {number};"));
    let service = after(service, &updates.collect::<String>());

    let list = service.get("/v1/jobs").ok();
    let (whole, damaged) = list["jobs"].as_array().unwrap().split_first().unwrap();
    assert_eq!((&whole["state"], damaged.len()), (&json!("succeeded"), faults.len()));
    service.wait_for_metric("rsqrt_jobs{state=\"running\"}", 0);
    for ((shown, (_, column)), job) in damaged.iter().rev().zip(faults).zip(&jobs) {
        assert_eq!(shown["state"], "failed");
        assert!(shown["error"]["detail"].as_str().unwrap().contains(column), "{shown}");
        assert_eq!(service.get(&format!("{job}/results.csv?partial=true")).text().lines().count(), 7);
        assert_eq!(service.send("DELETE", job, &[], "").status, 204);
    }
}

#[test]
fn an_unreadable_row_is_an_error_that_says_how_to_go_past_it() {
    let service = Service::start();
    let job = service.finish("/v1/sweeps", &small_sweep());
    let service = after(service, "UPDATE results SET result = '{}' WHERE position = 3");
    service.get(&format!("{job}/results")).problem(500, "internal", &["damaged", "cursor=4"]);
    assert_eq!(service.get(&format!("{job}/results?cursor=4")).ok()["results"].as_array().unwrap().len(), 2);
}

#[test]
fn a_deletion_that_was_cut_short_is_finished_at_the_next_start() {
    let service = Service::start();
    let [_, kept, _] = [(); 3].map(|()| service.finish("/v1/sweeps", &small_sweep()));
    let service = after(service, "DELETE FROM jobs WHERE number != 2");
    let mut database = Database::open(&service.folder);
    until(|| (database.count("results") == 6).then_some(()));
    assert_eq!(rows(&service, &kept)["results"].as_array().unwrap().len(), 6);
}
