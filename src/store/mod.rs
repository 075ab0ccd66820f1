//! Jobs and their results in SQLite. All the SQL is here.

mod cause;
mod jobs;
mod open;
mod record;
mod reserve;
mod results;
mod write;

use std::fs::File;
use std::time::{SystemTime, UNIX_EPOCH};

use sqlx::SqlitePool;

pub use jobs::{Admission, NewJob};
pub use record::{Failure, Job, State};
pub use results::{Slice, StoredRow};

use self::reserve::Reserve;

pub struct Store {
    /// One connection, so that writers queue here instead of finding the database locked.
    writer: SqlitePool,
    readers: SqlitePool,
    /// Held for a write together with its use of the reserve.
    writing: tokio::sync::Mutex<()>,
    reserve: Reserve,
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

/// Milliseconds since 1970.
fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_millis() as i64)
}
