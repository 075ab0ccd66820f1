//! The table of jobs.

use super::database::{Store, now};
use super::record::{Failure, Job, State};
use super::write::{JOB_LOCK_TIMEOUT, REQUEST_LOCK_TIMEOUT, STOP_LOCK_TIMEOUT};

pub struct NewJob {
    pub kind: &'static str,
    pub name: Option<String>,
    pub request: String,
    /// The whole request, if `request` is abridged.
    pub long_request: Option<String>,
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

impl Store {
    /// Adds a job, unless its key is taken or `most_unfinished` jobs are queued or running.
    pub async fn admit(&self, new: &NewJob, max_unfinished: u32) -> sqlx::Result<Admission> {
        self.write(REQUEST_LOCK_TIMEOUT, || self.try_admit(new, max_unfinished)).await
    }

    async fn try_admit(&self, new: &NewJob, max_unfinished: u32) -> sqlx::Result<Admission> {
        let mut transaction = self.begin().await?;
        let same_key =
            sqlx::query_as("SELECT * FROM jobs WHERE idempotency_key = ?").bind(&new.idempotency_key);
        if let Some(job) = same_key.fetch_optional(&mut *transaction).await? {
            return Ok(Admission::Existing(job));
        }
        let unfinished = "SELECT count(*) FROM jobs WHERE state IN ('queued', 'running')";
        if sqlx::query_scalar::<_, u32>(unfinished).fetch_one(&mut *transaction).await? >= max_unfinished {
            return Ok(Admission::QueueFull);
        }
        let job: Job = sqlx::query_as(
            "INSERT INTO jobs (id, kind, name, request, idempotency_key, version, state, total, findings, created_at)
             VALUES (?, ?, ?, ?, ?, ?, 'queued', ?, ?, ?) RETURNING *",
        )
        .bind(uuid::Uuid::new_v4().to_string())
        .bind(new.kind)
        .bind(&new.name)
        .bind(&new.request)
        .bind(&new.idempotency_key)
        .bind(crate::BUILD)
        .bind(new.total as i64)
        .bind(&new.findings)
        .bind(now())
        .fetch_one(&mut *transaction)
        .await?;
        if let Some(request) = &new.long_request {
            let insert =
                sqlx::query("INSERT INTO long_requests (job, request) VALUES (?, ?)").persistent(false);
            insert.bind(job.number).bind(request).execute(&mut *transaction).await?;
        }
        self.commit_if_room(transaction).await?;
        Ok(Admission::Created(job))
    }

    /// Sets the count of a job's restarts. The job's next commit resets it to 0.
    pub async fn set_restarts(&self, job: i64, restarts: u32) -> sqlx::Result<()> {
        let set = || sqlx::query("UPDATE jobs SET restarts = ? WHERE number = ?").bind(restarts).bind(job);
        self.write(JOB_LOCK_TIMEOUT, || set().execute(&self.writer)).await.map(drop)
    }

    /// Resets every count of restarts. A clean stop calls this, as it shows that no job has crashed the process.
    pub async fn forget_restarts(&self) -> sqlx::Result<()> {
        let forget = "UPDATE jobs SET restarts = 0 WHERE state IN ('queued', 'running') AND restarts > 0";
        self.write(STOP_LOCK_TIMEOUT, || sqlx::query(forget).execute(&self.writer)).await.map(drop)
    }

    /// Marks a job as running. One that starts `afresh` loses its checkpoint, and then its rows.
    pub async fn start(&self, job: i64, afresh: bool) -> sqlx::Result<()> {
        let start = || {
            sqlx::query(
                "UPDATE jobs SET state = 'running', started_at = coalesce(started_at, ?1), version = ?2,
                     seconds_left = NULL, completed = iif(?3, 0, completed), checkpoint = iif(?3, NULL, checkpoint)
                 WHERE number = ?4 AND state IN ('queued', 'running')",
            )
            .bind(now())
            .bind(crate::BUILD)
            .bind(afresh)
            .bind(job)
            .execute(&self.writer)
        };
        if self.write(JOB_LOCK_TIMEOUT, start).await?.rows_affected() > 0 && afresh {
            self.delete_rows(job, JOB_LOCK_TIMEOUT).await?;
        }
        Ok(())
    }

    /// Ends an unfinished job: as failed if there is a `failure`, else as cancelled.
    pub async fn abandon(&self, job: i64, failure: Option<&Failure>) -> sqlx::Result<()> {
        let end = || {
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
        };
        self.write(REQUEST_LOCK_TIMEOUT, end).await.map(drop)
    }

    /// Removes a job at once. Its rows and any long request are left for [`purge`](Self::purge).
    pub async fn delete(&self, job: i64) -> sqlx::Result<()> {
        let delete = || sqlx::query("DELETE FROM jobs WHERE number = ?").bind(job).execute(&self.writer);
        self.write(REQUEST_LOCK_TIMEOUT, delete).await.map(drop)
    }
}
