//! Sweeps and searches as durable jobs.

mod checkpoint;
mod impossible;
pub mod listing;
mod pace;
mod request;
mod runner;
pub mod search;
mod suspects;
pub mod sweep;
#[cfg(test)]
mod tests;
mod turns;
pub mod view;
mod waiters;
mod work;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use request::{Kind, MAX_SEARCH_BYTES, MAX_SWEEP_BYTES, Submission, canonical, prepare};
use tokio::time::{Instant, timeout_at};
pub use turns::JOBS_AT_ONCE;
pub use work::Findings;

use self::listing::{JobFilter, checked, missing};
use self::runner::Runner;
use self::suspects::Suspects;
use self::turns::Turns;
use crate::budget::{Budget, Names};
use crate::problem::{Code, Problem, Result};
use crate::store::{Admission, Job, State, Store, StoredRow};

/// The limits that the flags of `serve` set.
#[derive(Clone, Copy)]
pub struct JobLimits {
    /// The threads that one job computes on.
    pub threads: usize,
    /// The most threads that paused jobs may keep.
    pub paused_threads: usize,
    pub memory_bytes: usize,
    pub max_unfinished: u32,
}

pub struct Jobs {
    store: Arc<Store>,
    runner: Arc<Runner>,
    suspects: Suspects,
    memory: Arc<Budget>,
    max_unfinished: u32,
    is_stopping: AtomicBool,
}

impl Jobs {
    /// Takes over `store`, and resumes its unfinished jobs and deletions.
    pub async fn start(store: Store, limits: JobLimits) -> Result<Arc<Self>> {
        let JobLimits { threads, paused_threads, memory_bytes, max_unfinished } = limits;
        let (unfinished, store) = (store.reader.unfinished_jobs().await?, Arc::new(store));
        let memory =
            Budget::new(Names { resource: "memory", flag: "--max-job-memory", users: "jobs" }, memory_bytes);
        let runner =
            Arc::new(Runner::new(store.clone(), Turns::new(threads, paused_threads, memory.clone())));
        let suspects = Suspects::default();
        let places = Vec::from_iter(unfinished.iter().map(|job| suspects.place_stored(job)));
        for (job, place) in unfinished.into_iter().zip(places) {
            runner.spawn(checked(job), place, request::resume);
        }
        let jobs =
            Arc::new(Self { store, runner, suspects, memory, max_unfinished, is_stopping: false.into() });
        tokio::spawn(jobs.clone().purge());
        Ok(jobs)
    }

    /// Stores a job and starts it. If a job has the same idempotency key and request, returns that job instead.
    pub async fn submit(self: &Arc<Self>, Submission { job: new, memory }: Submission) -> Result<Job> {
        self.memory.check(memory)?;
        let jobs = self.clone();
        to_completion(async move {
            match jobs.store.admit(&new, jobs.max_unfinished).await? {
                Admission::Created(job) => {
                    jobs.runner.spawn(job.clone(), jobs.suspects.place_new(&job), request::resume);
                    Ok(job)
                }
                Admission::Existing(job) if job.kind == new.kind && job.request == new.request => {
                    Ok(jobs.current(job))
                }
                Admission::Existing(job) => {
                    let detail = format!(
                        "this Idempotency-Key belongs to job {}, whose request was different",
                        job.id
                    );
                    Err(Problem::new(Code::IdempotencyConflict, detail).about("Idempotency-Key"))
                }
                Admission::QueueFull => {
                    let most = jobs.max_unfinished;
                    let detail = format!(
                        "the limit of {most} unfinished jobs is reached; wait for one, or cancel one"
                    );
                    Err(Problem::new(Code::QueueFull, detail))
                }
            }
        })
        .await
    }

    pub async fn get(&self, id: &str) -> Result<Job> {
        Ok(self.current(self.store.reader.job(id).await?.ok_or_else(|| missing(id))?))
    }

    /// Returns the job when it has finished, when `max_wait` has passed, or when the service stops.
    pub async fn wait(&self, id: &str, max_wait: Duration) -> Result<Job> {
        let (signal, deadline) = (self.runner.waiters.join(id), Instant::now() + max_wait);
        loop {
            let ended = signal.notified();
            let job = self.get(id).await?;
            if job.state.is_final() || self.is_stopping.load(Ordering::SeqCst) || Instant::now() >= deadline {
                return Ok(job);
            }
            // After a notification or a timeout alike, the loop reads the job again.
            let _ = timeout_at(deadline, ended).await;
        }
    }

    /// The jobs that pass `filter` and are numbered below `before`, newest first.
    pub async fn list(&self, filter: &JobFilter<'_>, before: i64, limit: u32) -> Result<Vec<Job>> {
        filter.list(&self.store.reader, before, limit, |job| self.runner.current(job)).await
    }

    pub fn memory_held(&self) -> usize {
        self.memory.held()
    }

    pub async fn count(&self, state: State) -> Result<i64> {
        Ok(self.store.reader.count(state).await?)
    }

    /// Up to `limit` rows from position `from` on. Fails if the job has been deleted, so that a short page always means
    /// the end of the rows.
    pub async fn rows(&self, job: &Job, from: i64, limit: u32) -> Result<Vec<StoredRow>> {
        self.unless_deleted(job, self.store.reader.rows(job.number, from, limit).await?, limit as usize).await
    }

    /// The rows at `positions`, in that order. Fails if the job has been deleted.
    pub async fn rows_at(&self, job: &Job, positions: &[i64]) -> Result<Vec<StoredRow>> {
        self.unless_deleted(job, self.store.reader.rows_at(job.number, positions).await?, positions.len())
            .await
    }

    async fn unless_deleted(&self, job: &Job, rows: Vec<StoredRow>, wanted: usize) -> Result<Vec<StoredRow>> {
        if rows.len() < wanted {
            self.get(&job.id).await?;
        }
        Ok(rows)
    }

    pub async fn row_count(&self, job: &Job) -> Result<usize> {
        Ok(self.store.reader.row_count(job.number).await? as usize)
    }

    /// Stops a job and keeps its rows. Cancelling twice is no error.
    pub async fn cancel(self: &Arc<Self>, id: &str) -> Result<Job> {
        let (jobs, job) = (self.clone(), self.get(id).await?);
        if !job.state.is_final() {
            to_completion(async move {
                Ok(jobs.store.abandon(job.number, None).await.map(|()| jobs.runner.halt(&job))?)
            })
            .await?;
        }
        match self.get(id).await? {
            job if job.state == State::Cancelled => Ok(job),
            job => Err(Problem::new(Code::JobFinished, format!("the job has already {}", job.state.name()))),
        }
    }

    /// Stops a job if need be, and removes it with its rows.
    pub async fn delete(self: &Arc<Self>, id: &str) -> Result<()> {
        let (jobs, job) = (self.clone(), self.get(id).await?);
        to_completion(async move {
            jobs.store.delete(job.number).await?;
            jobs.runner.halt(&job);
            jobs.purge().await;
            Ok(())
        })
        .await
    }

    async fn purge(self: Arc<Self>) {
        if let Err(error) = self.store.purge().await {
            tracing::warn!(%error, "rows of a deleted job stay until the next deletion or start");
        }
    }

    /// Stops all work, to be resumed at the next start, and ends every wait.
    pub async fn stop(&self) {
        self.is_stopping.store(true, Ordering::SeqCst);
        self.runner.stop();
        if let Err(error) = self.store.forget_restarts().await {
            tracing::warn!(%error, "the next start will take this stop for a crash");
        }
    }

    /// Closes the database. Call this after [`stop`](Self::stop); it also stops any job that was submitted since.
    pub async fn close(&self) {
        self.runner.stop();
        self.store.close().await;
    }

    /// Updates a stored job with the state of its running task.
    fn current(&self, job: Job) -> Job {
        self.runner.current(checked(job))
    }
}

/// Runs a change to its end even if its client leaves, so that the tasks always match the store.
async fn to_completion<T: Send + 'static>(
    change: impl Future<Output = Result<T>> + Send + 'static,
) -> Result<T> {
    tokio::spawn(change).await.map_err(Problem::internal)?
}
