//! A job's name and build, and finding it again.

use serde_json::{Value, json};

use crate::harness::{Folder, Service, endless_sweep, small_sweep};
use crate::sql::{Database, FILE};

fn named(name: &str, mut body: Value) -> Value {
    body["name"] = json!(name);
    body
}

fn names(list: &Value) -> Value {
    list["jobs"].as_array().unwrap().iter().map(|job| job["name"].clone()).collect()
}

#[test]
fn jobs_are_found_by_name_state_and_kind_on_every_page_and_on_the_command_line() {
    let service = Service::start();
    let search = json!({"design": {"format": "bf16", "iterations": 0}, "target": "4ulp"});
    service.finish("/v1/sweeps", &named("nightly", small_sweep()));
    service.finish("/v1/searches", &named("nightly-2", search));
    service.finish("/v1/sweeps", &small_sweep());
    service.finish("/v1/sweeps", &named("what? [50%]", small_sweep()));
    let long = service.submit("/v1/sweeps", &named("nightly-3", endless_sweep()));
    service.progress_past(&long, 0);
    for (query, expected) in [
        ("name=nightly", json!(["nightly"])),
        ("name=nightly*", json!(["nightly-3", "nightly-2", "nightly"])),
        ("name=nightl?", json!([])),
        ("name=*?*[50%25]", json!(["what? [50%]"])),
        ("kind=search", json!(["nightly-2"])),
        ("state=running", json!(["nightly-3"])),
        ("state=succeeded&kind=sweep", json!(["what? [50%]", null, "nightly"])),
        ("state=queued", json!([])),
        ("state=failed", json!([])),
    ] {
        assert_eq!(names(&service.get(&format!("/v1/jobs?{query}")).ok()), expected, "{query}");
        let flags = query.replace("%25", "%").replace('&', " --");
        let listed = service.folder.run(&format!("jobs --json --{flags}")).out;
        assert_eq!(names(&serde_json::from_str(&listed).unwrap()), expected, "{query}");
    }
    let page = |cursor: &str| service.get(&format!("/v1/jobs?name=n*&state=succeeded&limit=1{cursor}")).ok();
    let second = page(&format!("&cursor={}", page("")["next"].as_str().unwrap()));
    assert_eq!(
        json!([names(&page("")), names(&second), second["next"]]),
        json!([["nightly-2"], ["nightly"], null])
    );

    let build = service.get(&long).ok()["build"].as_str().unwrap().to_owned();
    assert!(build.starts_with(concat!(env!("CARGO_PKG_VERSION"), "+")) && service.log().contains(&build));
    assert!(service.folder.run("jobs --state running").out.contains(&format!("running  {build}  nightly-3")));
    assert_eq!(service.folder.run("results --job nightly").out.lines().count(), 7);
    let unfinished = service.folder.run(&format!("results --job {}", long.rsplit('/').next().unwrap()));
    assert!(unfinished.code == 2 && unfinished.err.contains("--partial"), "{}", unfinished.err);
}

#[test]
fn a_damaged_job_is_found_as_failed_however_old_it_is() {
    let folder = Folder::new();
    Service::in_folder(&folder, &[]).finish("/v1/sweeps", &named("damaged", small_sweep()));
    Database::open(&folder).execute(
        "WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 300)
         INSERT INTO jobs (id, kind, request, version, state, total, findings, created_at)
         SELECT n, kind, request, version, state, total, findings, created_at FROM jobs, copies;
         UPDATE jobs SET findings = 'x' WHERE number = 1",
    );
    let service = Service::in_folder(&folder, &[]);
    assert_eq!(names(&service.get("/v1/jobs?state=failed").ok()), json!(["damaged"]));
    assert_eq!(names(&service.get("/v1/jobs?state=succeeded&name=damaged").ok()), json!([]));
}

#[test]
fn downloads_get_the_name_without_what_could_harm() {
    let service = Service::start();
    for (name, csv) in [
        ("rms-norm.v2", r#"filename="rms-norm.v2.csv""#),
        ("../\"a\"; $(b)", r#"filename="_.__a_____b_.csv""#),
        ("-größe", r#"filename="_gr__e.csv"; filename*=UTF-8''_gr%C3%B6%C3%9Fe.csv"#),
    ] {
        let job = service.finish("/v1/sweeps", &named(name, small_sweep()));
        let header = |file| service.get(&format!("{job}/{file}")).header("content-disposition").to_owned();
        assert_eq!(header("results.csv"), format!("attachment; {csv}"));
        assert_eq!(header("results.svg"), format!("inline; {}", csv.replace(".csv", ".svg")));
        assert_eq!(service.get(&job).ok()["name"], name);
    }
    for name in ["", "a\r\nb", " a", &"a".repeat(101)] {
        service.post("/v1/sweeps", named(name, small_sweep()).to_string()).problem(
            400,
            "invalid_parameter",
            &["name is"],
        );
    }
}

#[test]
fn the_command_neither_creates_a_database_nor_migrates_one() {
    let folder = Folder::new();
    assert!(folder.run("jobs").code == 3 && !folder.path(FILE).exists());
    let released =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/0.1.1/jobs.sqlite")).unwrap();
    folder.write(FILE, &released);
    let run = folder.run("jobs");
    assert!(
        run.code == 3 && run.err.contains("older version") && folder.read(FILE) == released,
        "{}",
        run.err
    );
}
