//! The table of results.

use std::time::Duration;

use sqlx::QueryBuilder;

use super::cause::Cause;
use super::database::{Store, now};
use super::record::{State, StoredRow};
use super::write::{JOB_LOCK_TIMEOUT, REQUEST_LOCK_TIMEOUT};

/// The rows in one INSERT. SQLite limits the number of parameters in a statement.
const ROWS_PER_STATEMENT: usize = 256;
/// The rows that one transaction deletes, so that its log is short and other writes get their turn.
const ROWS_PER_DELETION: u32 = 1024;

/// The outcome of one slice of a job's work: its rows, its progress and its checkpoint.
#[derive(Debug, Default)]
pub struct Slice {
    pub rows: Vec<StoredRow>,
    /// Whether `rows` take the place of all earlier ones.
    pub replaces_rows: bool,
    pub completed: u64,
    pub total: u64,
    pub checkpoint: String,
    pub findings: String,
}

impl Slice {
    pub fn is_last(&self) -> bool {
        self.completed >= self.total
    }
}

impl Store {
    /// Saves a slice's rows and checkpoint together, so that a crash loses both or neither.
    /// Returns false, having saved nothing, if the job has been cancelled or deleted.
    pub async fn commit(&self, job: i64, slice: &Slice, seconds_left: Option<f64>) -> sqlx::Result<bool> {
        self.write(JOB_LOCK_TIMEOUT, || self.try_commit(job, slice, seconds_left)).await
    }

    async fn try_commit(&self, job: i64, slice: &Slice, seconds_left: Option<f64>) -> sqlx::Result<bool> {
        let mut transaction = self.begin().await?;
        let is_last = slice.is_last();
        let updated = sqlx::query(
            "UPDATE jobs SET state = ?, completed = ?, total = ?, seconds_left = ?, checkpoint = ?, findings = ?,
                             finished_at = ?, restarts = 0
             WHERE number = ? AND state = 'running'",
        )
        .bind(if is_last { State::Succeeded } else { State::Running }.name())
        .bind(slice.completed as i64)
        .bind(slice.total as i64)
        .bind(seconds_left.filter(|_| !is_last))
        .bind(&slice.checkpoint)
        .bind(&slice.findings)
        .bind(is_last.then(now))
        .bind(job)
        .execute(&mut *transaction)
        .await?;
        if updated.rows_affected() == 0 {
            return Ok(false);
        }
        if slice.replaces_rows {
            sqlx::query("DELETE FROM results WHERE job = ?").bind(job).execute(&mut *transaction).await?;
        }
        for rows in slice.rows.chunks(ROWS_PER_STATEMENT) {
            let mut insert = QueryBuilder::new("INSERT INTO results (job, position, result) ");
            insert.push_values(rows, |mut values, (position, result)| {
                values.push_bind(job).push_bind(position).push_bind(result);
            });
            // A cached statement would keep its text and bindings, for each number of rows.
            insert.build().persistent(false).execute(&mut *transaction).await?;
        }
        self.commit_if_room(transaction).await?;
        Ok(true)
    }

    /// Deletes the rows and long requests of deleted jobs, and frees their space. If a failure or a stop leaves rows behind, the next
    /// call finds them, as a job's number is never used again.
    pub async fn purge(&self) -> sqlx::Result<()> {
        // The query steps through the index from job to job, and reads no rows.
        let deleted = "WITH RECURSIVE seen (job) AS (
                           SELECT min(job) FROM results UNION ALL
                           SELECT (SELECT min(job) FROM results WHERE job > seen.job) FROM seen WHERE job IS NOT NULL)
                       SELECT job FROM seen WHERE job IS NOT NULL AND job NOT IN (SELECT number FROM jobs)";
        for job in sqlx::query_scalar(deleted).fetch_all(&self.reader.0).await? {
            self.delete_rows(job, REQUEST_LOCK_TIMEOUT).await?;
            self.reclaim_space().await;
        }
        let deleted = "SELECT job FROM long_requests WHERE job NOT IN (SELECT number FROM jobs)";
        for job in sqlx::query_scalar::<_, i64>(deleted).fetch_all(&self.reader.0).await? {
            let delete =
                || sqlx::query("DELETE FROM long_requests WHERE job = ?").bind(job).execute(&self.writer);
            self.write(REQUEST_LOCK_TIMEOUT, delete).await?;
            self.reclaim_space().await;
        }
        Ok(())
    }

    /// Deletes a job's rows from the last to the first, so that a reader sees no gap, and the file shrinks without
    /// moving pages.
    pub(super) async fn delete_rows(&self, job: i64, lock_timeout: Duration) -> sqlx::Result<()> {
        let batch = "DELETE FROM results WHERE rowid IN
                         (SELECT rowid FROM results WHERE job = ? ORDER BY position DESC LIMIT ?)";
        let mut size = ROWS_PER_DELETION;
        loop {
            match self
                .write(lock_timeout, || sqlx::query(batch).bind(job).bind(size).execute(&self.writer))
                .await
            {
                Ok(done) if done.rows_affected() < size.into() => return Ok(()),
                Ok(_) => {}
                Err(error) if size > 1 && Cause::of(&error).may_be_full() => size /= 2,
                Err(error) => return Err(error),
            }
        }
    }
}
