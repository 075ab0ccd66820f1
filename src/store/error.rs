//! Why a database can't be used.

use std::io;

use sqlx::migrate::MigrateError;

use super::cause::{self, Cause};

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("another rsqrt-lut process is using it; stop that one, or give this one another --database")]
    InUse,
    #[error("it is not an SQLite database, or its header is damaged; it has not been changed")]
    NotADatabase,
    #[error("it is the SQLite database of another program; it has not been changed")]
    Foreign,
    #[error(
        "it is from a newer version of rsqrt-lut (schema {0}), so upgrade this one; it has not been changed"
    )]
    Newer(i64),
    #[error(
        "it is from an older version of rsqrt-lut; start this version's service on it once, which migrates it"
    )]
    Older,
    #[error("it is corrupt ({0}); it has not been changed, so restore a backup or move it away")]
    Corrupt(String),
    #[error(
        "it is read-only ({0}); the user that runs the service must be able to write to it, to the files beside it \
         and to their folder"
    )]
    ReadOnly(String),
    #[error("there is no database there; name the service's with --database")]
    Missing,
    #[error("a service is using it under another name, and only that name leads to its latest changes")]
    OtherName,
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Sql(sqlx::Error),
    #[error(transparent)]
    Migrate(#[from] MigrateError),
}

impl From<sqlx::Error> for OpenError {
    fn from(error: sqlx::Error) -> Self {
        match Cause::of(&error) {
            Cause::Corrupt => Self::Corrupt(cause::message(&error)),
            Cause::ReadOnly => Self::ReadOnly(cause::message(&error)),
            _ => Self::Sql(error),
        }
    }
}
