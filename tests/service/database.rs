//! A database that must not be used is refused, and left as it was.
#![cfg(unix)]

use crate::harness::{Folder, Service, sha256, small_sweep};
use crate::sql::{Database, FILE};

/// A folder with a database that has one finished job.
fn used_folder() -> Folder {
    let mut service = Service::start();
    service.finish("/v1/sweeps", &small_sweep());
    service.stop("TERM");
    service.folder.clone()
}

#[track_caller]
fn assert_refused(folder: &Folder, reason: &str) {
    let before = folder.read(FILE);
    let run = folder.run("serve --listen 127.0.0.1:0");
    assert!(run.code == 3 && run.err.contains(FILE) && run.err.contains(reason), "{}", run.err);
    assert!(folder.read(FILE) == before);
}

#[test]
fn a_second_process_is_refused_and_the_first_goes_on() {
    let service = Service::start();
    assert_refused(&service.folder, "another rsqrt-lut process");
    service.finish("/v1/sweeps", &small_sweep());
}

#[test]
fn a_damaged_database_is_refused() {
    let folder = used_folder();
    let whole = folder.read(FILE);
    folder.write(FILE, &whole[..whole.len() / 2]);
    assert_refused(&folder, "corrupt");
    folder.write(FILE, [&whole[..whole.len() - 4096], &[0xA5; 4096]].concat());
    assert_refused(&folder, "corrupt");
    folder.write(FILE, "notes, saved under the wrong name\n".repeat(9));
    assert_refused(&folder, "not an SQLite database");
}

#[test]
fn the_database_of_a_newer_version_or_another_program_is_refused() {
    let folder = used_folder();
    Database::open(&folder).execute("UPDATE _sqlx_migrations SET version = 9999 WHERE version = 1");
    assert_refused(&folder, "newer version");
    let folder = Folder::new();
    Database::open(&folder).execute("CREATE TABLE invoices (total)");
    assert_refused(&folder, "another program");
}

/// Every database records the checksums of its migrations, and would be refused after an edit.
#[test]
fn released_migrations_are_unchanged() {
    let released = [(
        include_str!("../../migrations/0001_jobs.sql"),
        "3e2e905881fb5d8cde64bb68a014a8b8c18c3c11183b6f7e12ef60392875afe4",
    )];
    for (sql, hash) in released {
        assert_eq!(sha256(sql.replace("\r\n", "\n")), hash);
    }
}
