//! The table of results.

use sqlx::QueryBuilder;

use super::{State, Store, now};

/// The rows in one INSERT, whose parameters are limited in number.
const ROWS_PER_STATEMENT: usize = 256;

/// A row's position, and its JSON.
pub type StoredRow = (i64, String);

/// What a stretch of a job's work has achieved.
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
    pub async fn commit(&self, job: i64, slice: Slice, seconds_left: Option<f64>) -> sqlx::Result<bool> {
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        let is_last = slice.is_last();
        let updated = sqlx::query(
            "UPDATE jobs SET state = ?, completed = ?, total = ?, seconds_left = ?, checkpoint = ?, findings = ?,
                             finished_at = ?
             WHERE number = ? AND state = 'running'",
        )
        .bind(if is_last { State::Succeeded } else { State::Running }.name())
        .bind(slice.completed as i64)
        .bind(slice.total as i64)
        .bind(seconds_left.filter(|_| !is_last))
        .bind(slice.checkpoint)
        .bind(slice.findings)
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
        transaction.commit().await?;
        Ok(true)
    }

    /// Up to `limit` rows, from position `from` on.
    pub async fn rows(&self, job: i64, from: i64, limit: u32) -> sqlx::Result<Vec<StoredRow>> {
        let page =
            "SELECT position, result FROM results WHERE job = ? AND position >= ? ORDER BY position LIMIT ?";
        sqlx::query_as(page).bind(job).bind(from).bind(limit).fetch_all(&self.readers).await
    }
}
