//! The table of jobs.

use serde::Serialize;
use sqlx::Row;
use sqlx::sqlite::SqliteRow;
use utoipa::ToSchema;

use super::{Store, now};

/// Where a job stands. The last three states are final.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = JobState)]
pub enum State {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl State {
    pub const ALL: [Self; 5] = [Self::Queued, Self::Running, Self::Succeeded, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        ["queued", "running", "succeeded", "failed", "cancelled"][self as usize]
    }

    pub fn is_final(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

/// Why a job failed.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Failure {
    /// The code of a problem, such as `storage_failed` or `internal`.
    pub code: String,
    pub detail: String,
}

/// A job as it is stored; the migration describes the fields.
#[derive(Clone, Debug)]
pub struct Job {
    pub number: i64,
    pub id: String,
    pub kind: String,
    pub request: String,
    pub state: State,
    pub completed: u64,
    pub total: u64,
    pub seconds_left: Option<f64>,
    pub checkpoint: Option<String>,
    pub findings: String,
    pub error: Option<Failure>,
    pub created_at: u64,
    pub started_at: Option<u64>,
    pub finished_at: Option<u64>,
}

pub struct NewJob {
    pub kind: &'static str,
    pub request: String,
    pub idempotency_key: Option<String>,
    pub total: u64,
    pub findings: String,
}

pub enum Admission {
    Created(Job),
    /// The job that already has the idempotency key.
    Existing(Job),
    QueueFull,
}

impl sqlx::FromRow<'_, SqliteRow> for Job {
    fn from_row(row: &SqliteRow) -> sqlx::Result<Self> {
        let name: &str = row.try_get("state")?;
        let state = State::ALL.into_iter().find(|state| state.name() == name);
        let error = Option::zip(row.try_get("error_code")?, row.try_get("error_detail")?);
        Ok(Self {
            number: row.try_get("number")?,
            id: row.try_get("id")?,
            kind: row.try_get("kind")?,
            request: row.try_get("request")?,
            state: state.ok_or_else(|| sqlx::Error::Decode("unknown state".into()))?,
            completed: row.try_get("completed")?,
            total: row.try_get("total")?,
            seconds_left: row.try_get("seconds_left")?,
            checkpoint: row.try_get("checkpoint")?,
            findings: row.try_get("findings")?,
            error: error.map(|(code, detail)| Failure { code, detail }),
            created_at: row.try_get("created_at")?,
            started_at: row.try_get("started_at")?,
            finished_at: row.try_get("finished_at")?,
        })
    }
}

impl Store {
    /// Adds a job, unless its key is taken or `most_unfinished` jobs are queued or running.
    pub async fn admit(&self, new: NewJob, most_unfinished: u32) -> sqlx::Result<Admission> {
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        let same_key =
            sqlx::query_as("SELECT * FROM jobs WHERE idempotency_key = ?").bind(&new.idempotency_key);
        if let Some(job) = same_key.fetch_optional(&mut *transaction).await? {
            return Ok(Admission::Existing(job));
        }
        let unfinished = "SELECT count(*) FROM jobs WHERE state IN ('queued', 'running')";
        if sqlx::query_scalar::<_, u32>(unfinished).fetch_one(&mut *transaction).await? >= most_unfinished {
            return Ok(Admission::QueueFull);
        }
        let job = sqlx::query_as(
            "INSERT INTO jobs (id, kind, request, idempotency_key, version, state, total, findings, created_at)
             VALUES (?, ?, ?, ?, ?, 'queued', ?, ?, ?) RETURNING *",
        )
        .bind(uuid::Uuid::new_v4().to_string())
        .bind(new.kind)
        .bind(new.request)
        .bind(new.idempotency_key)
        .bind(crate::VERSION)
        .bind(new.total as i64)
        .bind(new.findings)
        .bind(now())
        .fetch_one(&mut *transaction)
        .await?;
        transaction.commit().await?;
        Ok(Admission::Created(job))
    }

    pub async fn job(&self, id: &str) -> sqlx::Result<Option<Job>> {
        sqlx::query_as("SELECT * FROM jobs WHERE id = ?").bind(id).fetch_optional(&self.readers).await
    }

    /// Jobs numbered below `before`, newest first.
    pub async fn jobs(&self, before: i64, limit: u32) -> sqlx::Result<Vec<Job>> {
        let page = sqlx::query_as("SELECT * FROM jobs WHERE number < ? ORDER BY number DESC LIMIT ?");
        page.bind(before).bind(limit).fetch_all(&self.readers).await
    }

    pub async fn count(&self, state: State) -> sqlx::Result<i64> {
        let count = sqlx::query_scalar("SELECT count(*) FROM jobs WHERE state = ?");
        count.bind(state.name()).fetch_one(&self.readers).await
    }

    /// The unfinished jobs, oldest first. Those that another version began start afresh, so that
    /// no job mixes the results of two.
    pub async fn jobs_to_resume(&self) -> sqlx::Result<Vec<Job>> {
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        for statement in [
            "DELETE FROM results
             WHERE job IN (SELECT number FROM jobs WHERE state IN ('queued', 'running') AND version != ?1)",
            "UPDATE jobs SET version = ?1, completed = 0, seconds_left = NULL, checkpoint = NULL
             WHERE state IN ('queued', 'running') AND version != ?1",
        ] {
            sqlx::query(statement).bind(crate::VERSION).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        let unfinished = "SELECT * FROM jobs WHERE state IN ('queued', 'running') ORDER BY number";
        sqlx::query_as(unfinished).fetch_all(&self.readers).await
    }

    pub async fn start(&self, job: i64) -> sqlx::Result<()> {
        let start = "UPDATE jobs SET state = 'running', started_at = ? WHERE number = ? AND state = 'queued'";
        sqlx::query(start).bind(now()).bind(job).execute(&self.writer).await.map(drop)
    }

    /// Ends an unfinished job: as failed if there is a `failure`, else as cancelled.
    pub async fn abandon(&self, job: i64, failure: Option<&Failure>) -> sqlx::Result<()> {
        sqlx::query(
            "UPDATE jobs SET state = ?, error_code = ?, error_detail = ?, finished_at = ?, seconds_left = NULL
             WHERE number = ? AND state IN ('queued', 'running')",
        )
        .bind(if failure.is_some() { State::Failed } else { State::Cancelled }.name())
        .bind(failure.map(|failure| &failure.code))
        .bind(failure.map(|failure| &failure.detail))
        .bind(now())
        .bind(job)
        .execute(&self.writer)
        .await
        .map(drop)
    }

    /// Removes a job with its results.
    pub async fn delete(&self, job: i64) -> sqlx::Result<()> {
        sqlx::query("DELETE FROM jobs WHERE number = ?").bind(job).execute(&self.writer).await.map(drop)
    }
}
