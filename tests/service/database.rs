//! A database that must not be used is refused, and left as it was.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;

use crate::harness::{BINARY, Folder, Service, command, sha256, small_sweep};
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
#[cfg(target_os = "linux")]
fn a_second_process_is_refused_by_a_hard_link_too_and_sqlite_keeps_its_own_locks() {
    let (service, elsewhere) = (Service::start(), Folder::new());
    fs::hard_link(service.folder.path(FILE), elsewhere.path(FILE)).unwrap();
    assert_refused(&elsewhere, "another rsqrt-lut process");
    service.finish("/v1/sweeps", &small_sweep());
    // A connection that finds no other's lock when it closes removes the log.
    assert_eq!(Database::open(&service.folder).count("jobs"), 1);
    assert!(service.folder.path("rsqrt-lut.db-wal").exists());
}

#[test]
fn a_database_that_cannot_be_written_is_refused_with_the_file_at_fault() {
    const NOBODY: u32 = 65534;
    let (folder, program) = (used_folder(), Folder::new());
    let allow = |folder: &Folder, name: &str, mode| {
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    };
    // Root may write to anything. Another user runs a copy of the program, as the build's folder may be private.
    assert!(command("cp", &program.path("")).args([BINARY, "copy"]).status().unwrap().success());
    allow(&program, "", 0o755);
    folder.write("rsqrt-lut.db-wal", "");
    let files = [FILE, "rsqrt-lut.db-wal", "rsqrt-lut.db-reserve", "rsqrt-lut.db.lock"];
    for at_fault in files {
        allow(&folder, "", 0o777);
        files.iter().for_each(|name| allow(&folder, name, if *name == at_fault { 0o444 } else { 0o666 }));
        let mut serve = command(program.path("copy").to_str().unwrap(), &folder.path(""));
        if fs::metadata(folder.path(FILE)).unwrap().uid() == 0 {
            serve.uid(NOBODY).gid(NOBODY);
        }
        let run = serve.args(["serve", "--listen=127.0.0.1:0"]).output().unwrap();
        let error = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.code() == Some(3)
                && error.contains("read-only")
                && error.contains(&format!("{at_fault}: ")),
            "{error}"
        );
    }

    // A write version above 2 in its header makes SQLite treat a database as read-only.
    let folder = used_folder();
    let mut bytes = folder.read(FILE);
    bytes[18] = 3;
    folder.write(FILE, bytes);
    assert_refused(&folder, "read-only");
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
