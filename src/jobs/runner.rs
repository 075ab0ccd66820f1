//! Runs each unfinished job as a task that takes a lane for one slice, commits it, and joins the
//! back of the queue for the next. So jobs take turns, however large they are.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rsqrt_core::Cancel;
use tracing::Instrument;

use super::Jobs;
use super::work::Work;
use crate::lanes::lock;
use crate::problem::Result;
use crate::store::{Failure, Job};

/// How often a failure is written again while the disk has no room even for that.
const RETRY_TIME: Duration = Duration::from_secs(5);

impl Jobs {
    /// Starts the task of `job`, whose work `load` gives.
    pub(super) fn spawn(
        self: &Arc<Self>,
        job: Job,
        load: impl FnOnce(&Job, &Cancel) -> Result<Box<dyn Work>> + Send + 'static,
    ) {
        let (jobs, number, span) =
            (self.clone(), job.number, tracing::info_span!(parent: None, "job", id = job.id));
        // The task can't look itself up before it is in the map.
        let mut tasks = lock(&self.tasks);
        let task = async move {
            if let Err(problem) = jobs.run(job, load).await {
                tracing::error!(detail = problem.detail, "failed");
                jobs.fail(number, Failure { code: problem.code.name(), detail: problem.detail }).await;
            }
            lock(&jobs.tasks).remove(&number);
            jobs.announce();
        };
        tasks.insert(number, tokio::spawn(task.instrument(span)).abort_handle());
    }

    /// Stops the task of a job. Its slice in hand is cancelled, and never committed by halves.
    pub(super) fn halt(&self, number: i64) {
        if let Some(task) = lock(&self.tasks).remove(&number) {
            task.abort();
        }
        lock(&self.unsaved_failures).remove(&number);
        self.announce();
    }

    async fn run(
        &self,
        job: Job,
        load: impl FnOnce(&Job, &Cancel) -> Result<Box<dyn Work>> + Send + 'static,
    ) -> Result<()> {
        let (number, completed_before) = (job.number, job.completed);
        let lane = self.lanes.take().await;
        self.store.start(number).await?;
        let mut work = lane.run(move |cancel| load(&job, cancel)).await?;
        tracing::info!(completed = completed_before, "running");
        let started = Instant::now();
        loop {
            let lane = self.lanes.take().await;
            let slice;
            (slice, work) = lane.run(move |cancel| Ok((work.advance(cancel)?, work))).await?;
            // Time spent waiting for a turn counts, as the other jobs will go on taking theirs.
            let pace =
                started.elapsed().as_secs_f64() / slice.completed.saturating_sub(completed_before) as f64;
            let seconds_left =
                (pace * slice.total.saturating_sub(slice.completed) as f64 * 10.0).ceil() / 10.0;
            let is_last = slice.is_last();
            if !self.store.commit(number, slice, seconds_left.is_finite().then_some(seconds_left)).await? {
                return Ok(());
            }
            if is_last {
                tracing::info!("succeeded");
                return Ok(());
            }
        }
    }

    /// Records a failure. Until the database takes it, clients are told from memory.
    async fn fail(&self, number: i64, failure: Failure) {
        while self.store.abandon(number, Some(&failure)).await.is_err() {
            lock(&self.unsaved_failures).insert(number, failure.clone());
            self.announce();
            tokio::time::sleep(RETRY_TIME).await;
        }
        lock(&self.unsaved_failures).remove(&number);
    }
}
