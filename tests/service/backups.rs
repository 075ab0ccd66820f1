//! Copies of the database that have every job. `durability.rs` restores one that was made in mid-sweep.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::harness::{BINARY, Folder, Service, command, small_sweep};
use crate::sql::{Database, FILE};

fn jobs_in(database: &[u8]) -> i64 {
    let folder = Folder::new();
    folder.write(FILE, database);
    Database::open(&folder).count("jobs")
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn a_backup_has_every_job_while_the_service_runs_and_after_it_has_crashed() {
    let mut service = Service::start();
    let folder = service.folder.clone();
    for jobs in 1..=3 {
        service.finish("/v1/sweeps", &small_sweep());
        if jobs == 3 {
            service.stop("KILL");
            assert!(jobs_in(&folder.read(FILE)) < 3, "the log must hold a job that the file lacks");
        }
        let run = folder.run("backup copy?#é.db");
        assert_eq!((run.code, run.err.as_str()), (0, ""));
        assert_eq!(jobs_in(&folder.read("copy?#é.db")), jobs);
    }
    fs::set_permissions(folder.path("copy?#é.db"), fs::Permissions::from_mode(0o400)).unwrap();
    folder.run("backup copy?#é.db");
    assert_eq!(fs::metadata(folder.path("copy?#é.db")).unwrap().permissions().mode() & 0o777, 0o600);
    let piped = command(BINARY, &folder.path("")).args(["backup", "-"]).output().unwrap();
    assert_eq!(jobs_in(&piped.stdout), 3);
    assert_eq!(names(&folder), ["copy?#é.db", "log", FILE, "rsqrt-lut.db-reserve", "rsqrt-lut.db.lock"]);
}

#[test]
fn a_backup_never_replaces_a_database_and_never_misses_its_log() {
    let (service, other) = (Service::start(), Service::start());
    let folder = &service.folder;
    fs::hard_link(folder.path(FILE), folder.path("link.db")).unwrap();
    folder.write("old.db-wal", "");
    folder.write("empty.db", "");
    folder.write("notes.txt", "not a database");
    let before = names(folder);
    for (arguments, reason) in [
        (FILE, "the database's own files"),
        ("rsqrt-lut.db-wal", "the database's own files"),
        ("link.db", "a service is using it"),
        (other.folder.path(FILE).to_str().unwrap(), "a service is using it"),
        ("old.db", "-wal"),
        (".", "not a plain file"),
        ("nowhere/copy.db", "nowhere"),
        ("copy.db --database link.db", "under another name"),
        ("copy.db --database missing.db", "there is no database"),
        ("copy.db --database empty.db", "there is no database"),
        ("copy.db --database notes.txt", "not an SQLite database"),
    ] {
        let run = folder.run(&format!("backup {arguments}"));
        assert!(run.code == 3 && run.err.contains(reason), "{arguments}: {}", run.err);
    }
    assert_eq!(names(folder), before);
    service.finish("/v1/sweeps", &small_sweep());
}

#[test]
fn after_a_stop_the_file_alone_has_every_job_or_the_log_says_that_it_does_not() {
    for is_reading in [false, true] {
        let mut service = Service::start();
        let mut other = Database::open(&service.folder);
        other.execute(if is_reading { "BEGIN; SELECT * FROM jobs" } else { "SELECT * FROM jobs" });
        service.finish("/v1/sweeps", &small_sweep());
        assert!(service.stop("TERM").success());
        assert_eq!(jobs_in(&service.folder.read(FILE)), i64::from(!is_reading));
        assert_eq!(service.log().contains("rsqrt-lut backup"), is_reading, "{}", service.log());
    }
}
