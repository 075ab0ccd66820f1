//! The path of every write. It waits out another program's lock, and on a full disk it may use the reserve.

use std::time::Duration;

use sqlx::{Sqlite, SqliteExecutor, Transaction};
use tokio::time::{Instant, sleep};

use super::cause::Cause;
use super::database::Store;

/// How long a write waits for a lock: for a request, for a job, and when the service stops.
pub(super) const REQUEST_LOCK_TIMEOUT: Duration = Duration::from_secs(10);
pub(super) const JOB_LOCK_TIMEOUT: Duration = Duration::from_secs(3600);
pub(super) const STOP_LOCK_TIMEOUT: Duration = Duration::from_secs(1);
/// SQLite's own wait for a lock is short, because it holds the only writer and can't be cancelled.
pub(super) const BUSY_TIMEOUT: Duration = Duration::from_millis(20);
const RETRY_TIME: Duration = Duration::from_millis(100);
/// How many times a checkpoint of the write-ahead log is tried while readers block it.
const WAL_CHECKPOINT_TRIES: u32 = 25;

impl Store {
    /// Runs `attempt`, which is one whole transaction. Tries again while the database is locked, up to `lock_timeout`.
    pub(super) async fn write<T, F: Future<Output = sqlx::Result<T>>>(
        &self,
        lock_timeout: Duration,
        attempt: impl Fn() -> F,
    ) -> sqlx::Result<T> {
        let deadline = Instant::now() + lock_timeout;
        loop {
            match self.with_reserve(&attempt).await {
                Err(error) if Cause::of(&error) == Cause::Locked && Instant::now() < deadline => {}
                outcome => return outcome,
            }
            sleep(RETRY_TIME).await;
        }
    }

    /// Runs `attempt`. If the disk may be full, releases the reserve and tries once more.
    async fn with_reserve<T, F: Future<Output = sqlx::Result<T>>>(
        &self,
        attempt: &impl Fn() -> F,
    ) -> sqlx::Result<T> {
        let _turn = self.writing.lock().await;
        match attempt().await {
            Err(error) if Cause::of(&error).may_be_full() => {}
            outcome => return outcome,
        }
        self.reserve.release()?;
        self.checkpoint_wal().await;
        let outcome = attempt().await;
        self.restore_reserve().await;
        outcome
    }

    pub(super) async fn begin(&self) -> sqlx::Result<Transaction<'static, Sqlite>> {
        self.writer.begin_with("BEGIN IMMEDIATE").await
    }

    /// Commits a transaction that adds data, unless the disk would then have no room for the reserve.
    pub(super) async fn commit_if_room(&self, mut transaction: Transaction<'_, Sqlite>) -> sqlx::Result<()> {
        self.reserve.allow(size(&mut *transaction).await?)?;
        transaction.commit().await
    }

    /// Frees the disk space that the log and deleted rows hold, and restores the reserve.
    pub(super) async fn reclaim_space(&self) {
        let _turn = self.writing.lock().await;
        self.restore_reserve().await;
    }

    async fn restore_reserve(&self) {
        self.checkpoint_wal().await;
        if let Err(error) = size(&self.writer).await.and_then(|bytes| Ok(self.reserve.keep(bytes)?)) {
            tracing::warn!(%error, "the database's disk has no room for its reserve");
        }
    }

    /// Moves the write-ahead log into the database's file and empties the log, if it can. Returns whether the file then
    /// has every change.
    pub(super) async fn checkpoint_wal(&self) -> bool {
        let mut is_whole = false;
        for _ in 0..WAL_CHECKPOINT_TRIES {
            let checkpoint = sqlx::query_as("PRAGMA wal_checkpoint(TRUNCATE)").fetch_one(&self.writer).await;
            let Ok::<(bool, i64, i64), _>((is_busy, logged, moved)) = checkpoint else { return false };
            if !is_busy {
                return true;
            }
            is_whole = logged >= 0 && moved == logged;
        }
        is_whole
    }
}

/// The bytes of the database, with those that are only in its log so far.
async fn size(connection: impl SqliteExecutor<'_>) -> sqlx::Result<u64> {
    let size = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
    sqlx::query_scalar(size).fetch_one(connection).await
}
