//! Jobs and their results in SQLite. All the SQL is here.

mod backup;
mod cause;
mod error;
mod files;
mod jobs;
mod lock;
mod open;
mod record;
mod reserve;
mod results;
mod write;

use std::time::{SystemTime, UNIX_EPOCH};

use sqlx::SqlitePool;

pub use backup::{back_up, backup_destination};
pub use jobs::{Admission, NewJob};
pub use open::THREADS;
pub use record::{Failure, Job, State};
pub use results::{Slice, StoredRow};

use self::lock::Lock;
use self::reserve::Reserve;

pub struct Store {
    /// One connection, so that writers queue here instead of finding the database locked.
    writer: SqlitePool,
    readers: SqlitePool,
    /// Held for a write together with its use of the reserve.
    writing: tokio::sync::Mutex<()>,
    reserve: Reserve,
    /// Keeps other processes out for as long as it is open.
    _lock: Lock,
}

impl Store {
    /// Moves the write-ahead log into the database's file, and closes every connection. SQLite would do the
    /// first by itself only if no other program had the database open.
    pub async fn close(&self) {
        self.readers.close().await;
        if !self.fold_log().await {
            tracing::warn!(
                "the latest changes stay in the -wal file, as another program is reading or the disk is full; \
                 a copy of the database's file alone lacks them, so use rsqrt-lut backup"
            );
        }
        self.writer.close().await;
    }
}

/// Milliseconds since 1970.
fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_millis() as i64)
}
