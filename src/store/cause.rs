//! Classifies the database's errors, and turns them into problems.

use std::io::ErrorKind;

use crate::problem::{Code, Problem};

// SQLite's primary result codes. Each is the low byte of an extended code.
const BUSY: i32 = 5;
const LOCKED: i32 = 6;
const READONLY: i32 = 8;
const IOERR: i32 = 10;
const CORRUPT: i32 = 11;
const FULL: i32 = 13;
const NOTADB: i32 = 26;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Locked,
    Full,
    /// SQLite reports a quota, or a limit on the size of a file, as any other fault of the disk.
    Disk,
    Corrupt,
    ReadOnly,
    Other,
}

impl Cause {
    pub fn of(error: &sqlx::Error) -> Self {
        let code = error.as_database_error().and_then(|error| error.code()?.parse::<i32>().ok());
        match (error, code.map(|extended| extended & 0xFF)) {
            (sqlx::Error::Io(error), _) => match error.kind() {
                ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => Self::Full,
                _ => Self::Disk,
            },
            (_, Some(BUSY | LOCKED)) => Self::Locked,
            (_, Some(FULL)) => Self::Full,
            (_, Some(IOERR)) => Self::Disk,
            (_, Some(CORRUPT | NOTADB)) => Self::Corrupt,
            (_, Some(READONLY)) => Self::ReadOnly,
            _ => Self::Other,
        }
    }

    pub fn may_be_full(self) -> bool {
        matches!(self, Self::Full | Self::Disk)
    }
}

/// What went wrong, without the wrapping of `sqlx`.
pub(super) fn message(error: &sqlx::Error) -> String {
    match error {
        sqlx::Error::Database(error) => error.message().to_owned(),
        sqlx::Error::Io(error) => error.to_string(),
        other => other.to_string(),
    }
}

impl From<sqlx::Error> for Problem {
    fn from(error: sqlx::Error) -> Self {
        tracing::error!(%error, "the database failed");
        let message = message(&error);
        let detail = match Cause::of(&error) {
            Cause::Locked => "the database is locked by another program; end that one's transaction".into(),
            Cause::Full => {
                format!("the database's disk is full ({message}); delete jobs, or make room on it")
            }
            Cause::Disk => {
                format!("the database failed: {message}; see whether its disk is over a limit, or failing")
            }
            Cause::Corrupt => format!("the database is corrupt ({message}); restore a backup"),
            Cause::ReadOnly => format!(
                "the database has become read-only ({message}); see whether it was moved, or its disk has failed"
            ),
            Cause::Other => format!("the database failed: {message}"),
        };
        Self::new(Code::StorageFailed, detail)
    }
}
