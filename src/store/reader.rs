//! Reads jobs and their results.

use std::collections::HashMap;

use sqlx::SqlitePool;

use super::record::{Job, State, StoredRow};

pub struct Reader(pub(super) SqlitePool);

/// Which jobs to read. A field that is `None` lets every job pass.
#[derive(Clone, Copy)]
pub struct JobCriteria<'a> {
    /// A `*` in it stands for any text.
    pub name: Option<&'a str>,
    pub kind: Option<&'a str>,
    pub states: Option<[State; 2]>,
}

impl Reader {
    pub async fn job(&self, id: &str) -> sqlx::Result<Option<Job>> {
        sqlx::query_as("SELECT * FROM jobs WHERE id = ?").bind(id).fetch_optional(&self.0).await
    }

    /// The jobs that meet `criteria` and are numbered below `before`, newest first.
    pub async fn jobs(&self, criteria: JobCriteria<'_>, before: i64, limit: u32) -> sqlx::Result<Vec<Job>> {
        // GLOB has two more special characters. Each stands for itself within brackets.
        let pattern = criteria.name.map(|name| name.replace('[', "[[]").replace('?', "[?]"));
        let state = |place: usize| criteria.states.map(|states| states[place].name());
        sqlx::query_as(
            "SELECT * FROM jobs
             WHERE number < ?1 AND (?2 IS NULL OR name GLOB ?2) AND (?3 IS NULL OR kind = ?3)
                 AND (?4 IS NULL OR state IN (?4, ?5))
             ORDER BY number DESC LIMIT ?6",
        )
        .bind(before)
        .bind(pattern)
        .bind(criteria.kind)
        .bind(state(0))
        .bind(state(1))
        .bind(limit)
        .fetch_all(&self.0)
        .await
    }

    pub async fn count(&self, state: State) -> sqlx::Result<i64> {
        let count = sqlx::query_scalar("SELECT count(*) FROM jobs WHERE state = ?");
        count.bind(state.name()).fetch_one(&self.0).await
    }

    /// The queued and running jobs, oldest first.
    pub async fn unfinished_jobs(&self) -> sqlx::Result<Vec<Job>> {
        let unfinished = "SELECT * FROM jobs WHERE state IN ('queued', 'running') ORDER BY number";
        sqlx::query_as(unfinished).fetch_all(&self.0).await
    }

    pub async fn long_request(&self, job: i64) -> sqlx::Result<Option<String>> {
        sqlx::query_scalar("SELECT request FROM long_requests WHERE job = ?")
            .bind(job)
            .fetch_optional(&self.0)
            .await
    }

    pub async fn row_count(&self, job: i64) -> sqlx::Result<u64> {
        sqlx::query_scalar("SELECT count(*) FROM results WHERE job = ?").bind(job).fetch_one(&self.0).await
    }

    /// Up to `limit` rows, from position `from` on.
    pub async fn rows(&self, job: i64, from: i64, limit: u32) -> sqlx::Result<Vec<StoredRow>> {
        let page =
            "SELECT position, result FROM results WHERE job = ? AND position >= ? ORDER BY position LIMIT ?";
        sqlx::query_as(page).bind(job).bind(from).bind(limit).fetch_all(&self.0).await
    }

    /// The rows at those of `positions` that have one, in the order of `positions`.
    pub async fn rows_at(&self, job: i64, positions: &[i64]) -> sqlx::Result<Vec<StoredRow>> {
        let rows = "SELECT position, result FROM results WHERE job = ? AND position IN (SELECT value FROM json_each(?))";
        let rows = sqlx::query_as(rows).bind(job).bind(serde_json::json!(positions).to_string());
        let mut rows = HashMap::<i64, String>::from_iter(rows.fetch_all(&self.0).await?);
        Ok(positions.iter().filter_map(|position| rows.remove_entry(position)).collect())
    }

    pub async fn close(&self) {
        self.0.close().await;
    }
}
