//! A copy of the database as it is at one moment, made while a service goes on writing.

use std::io;
use std::path::{Path, PathBuf};

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use super::error::OpenError;
use super::files::{LOGS, beside, check_header, open_writable, resolve};
use super::lock;

/// How a command that only reads connects to the database at `path`, which a service may be using.
pub(super) fn visitor_options(path: &Path) -> Result<SqliteConnectOptions, OpenError> {
    let path = resolve(path)?;
    if !check_header(&path)? {
        return Err(OpenError::Missing);
    }
    if lock::is_held_under_another_name(&path)? {
        return Err(OpenError::OtherName);
    }
    // A connection with write access removes the files that it creates beside the database. Without write access SQLite
    // can't create them, so the database is opened as immutable, which is safe if it has no log.
    let is_frozen = open_writable(&path).is_err() && !LOGS.iter().any(|log| beside(&path, log).exists());
    Ok(SqliteConnectOptions::new().filename(&path).immutable(is_frozen).disable_statement_logging())
}

/// Writes the database at `path`, with all that is still in its log, to the new file `copy`.
pub async fn back_up(path: &Path, copy: &Path) -> Result<(), OpenError> {
    let mut connection = visitor_options(path)?.connect().await?;
    // This is one read transaction. SQLite's backup API would start again at every write of a running job.
    let name = std::path::absolute(copy)?;
    let vacuum = sqlx::query("VACUUM INTO CAST(? AS TEXT)").bind(name.as_os_str().as_encoded_bytes());
    let outcome = vacuum.execute(&mut connection).await;
    connection.close().await?;
    Ok(outcome.map(drop)?)
}

/// The file that `destination` names. Fails if putting a backup of `database` there would damage a database, or
/// the backup.
pub fn backup_destination(database: &Path, destination: &Path) -> io::Result<PathBuf> {
    let (database, destination) = (resolve(database)?, resolve(destination)?);
    let endings = ["", ".lock", "-reserve"].into_iter().chain(LOGS);
    let fault = if destination.exists() && !destination.is_file() {
        "it is not a plain file; for a pipe, give -"
    } else if endings.map(|ending| beside(&database, ending)).any(|own| own == destination) {
        "it is one of the database's own files"
    } else if destination.is_file() && lock::is_held(&destination)? {
        "a service is using it"
    } else if LOGS.iter().any(|log| beside(&destination, log).exists()) {
        "a -wal, -shm or -journal file lies beside it, which SQLite would take for a part of the backup"
    } else {
        return Ok(destination);
    };
    Err(io::Error::other(fault))
}
