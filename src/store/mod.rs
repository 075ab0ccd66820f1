//! Jobs and their results in SQLite. All the SQL is here.

mod jobs;
mod open;
mod results;

use std::fs::File;
use std::time::{SystemTime, UNIX_EPOCH};

use sqlx::SqlitePool;

pub use jobs::{Admission, Failure, Job, NewJob, State};
pub use results::{Slice, StoredRow};

use crate::problem::{Code, Problem};

pub struct Store {
    /// One connection, so that writers queue here instead of finding the database locked.
    writer: SqlitePool,
    readers: SqlitePool,
    /// Keeps other processes out for as long as it is open.
    _lock: File,
}

impl Store {
    /// Closes every connection, which folds the write-ahead log into the database file.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }
}

impl From<sqlx::Error> for Problem {
    fn from(error: sqlx::Error) -> Self {
        tracing::error!(%error, "the database failed");
        let cause =
            error.as_database_error().map_or_else(|| error.to_string(), |error| error.message().to_owned());
        Self::new(Code::StorageFailed, format!("the database failed: {cause}; see whether its disk is full"))
    }
}

/// Milliseconds since 1970.
fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_millis() as i64)
}
