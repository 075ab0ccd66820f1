//! Runs each unfinished job as a task that computes a slice in its turn, and commits it.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rsqrt_core::Cancel;
use tokio::task::AbortHandle;
use tracing::Instrument;

use super::pace::Pace;
use super::work::Work;
use super::{Jobs, checkpoint};
use crate::lanes::lock;
use crate::problem::Result;
use crate::store::{Failure, Job};

/// How often a failure is written again while the database takes not even that.
const RETRY_TIME: Duration = Duration::from_secs(5);

/// Gives the work of a job, from a checkpoint or from its start.
pub(super) type Load = fn(&Job, Option<&str>, &Cancel) -> Result<Box<dyn Work>>;

/// What is known of an unfinished job beside its record.
pub(super) struct Task {
    pub handle: AbortHandle,
    /// When its `seconds_left` was estimated.
    pub estimated: Instant,
    /// A failure that the database has not taken yet.
    pub failure: Option<Failure>,
}

impl Jobs {
    pub(super) fn spawn(self: &Arc<Self>, job: Job, load: Load) {
        let (jobs, number, span) =
            (self.clone(), job.number, tracing::info_span!(parent: None, "job", id = job.id));
        // The task can't look itself up before it is in the map.
        let mut tasks = lock(&self.tasks);
        let task = async move {
            let failure = match job.error {
                Some(damage) => Some(damage),
                None => jobs.run(Arc::new(job), load).await.err().map(Failure::from),
            };
            if let Some(failure) = failure {
                jobs.fail(number, failure).await;
            }
            lock(&jobs.tasks).remove(&number);
            jobs.announce();
        };
        let handle = tokio::spawn(task.instrument(span)).abort_handle();
        tasks.insert(number, Task { handle, estimated: Instant::now(), failure: None });
    }

    /// Stops the task of a job. Its slice in hand is cancelled, and never committed by halves.
    pub(super) fn halt(&self, number: i64) {
        if let Some(task) = lock(&self.tasks).remove(&number) {
            task.handle.abort();
        }
        self.announce();
    }

    async fn run(&self, job: Arc<Job>, load: Load) -> Result<()> {
        let (mut ticket, stored) = (self.turns.join(job.number), job.clone());
        let work = ticket.run(move |cancel| load(&stored, checkpoint::open(&stored), cancel)).await?;
        if work.is_bulky() {
            ticket.set_bulky();
        }
        let afresh = checkpoint::open(&job).is_none();
        if afresh && job.checkpoint.is_some() {
            tracing::warn!("the checkpoint is damaged or another build's, so the job starts afresh");
        }
        self.store.start(job.number, afresh).await?;
        tracing::info!(completed = work.status().completed, "running");

        let (mut pace, mut noted) = (Pace::new(work.share_done().unwrap_or(0.0)), Instant::now());
        let work = Arc::new(Mutex::new(work));
        loop {
            let shared = work.clone();
            let mut slice = ticket.run(move |cancel| lock(&shared).advance(cancel)).await?;
            slice.checkpoint = checkpoint::seal(&job, &slice.checkpoint);
            let share = lock(&work).share_done();
            let seconds_left = share
                .and_then(|share| pace.note(share, std::mem::replace(&mut noted, Instant::now()).elapsed()));
            if !self.store.commit(job.number, &slice, seconds_left).await? {
                return Ok(());
            }
            lock(&self.tasks).entry(job.number).and_modify(|task| task.estimated = Instant::now());
            if slice.is_last() {
                tracing::info!("succeeded");
                return Ok(());
            }
        }
    }

    /// Records a failure. Until the database takes it, clients are told from memory.
    async fn fail(&self, number: i64, failure: Failure) {
        tracing::error!(detail = failure.detail, "failed");
        while self.store.abandon(number, Some(&failure)).await.is_err() {
            lock(&self.tasks).entry(number).and_modify(|task| task.failure = Some(failure.clone()));
            self.announce();
            tokio::time::sleep(RETRY_TIME).await;
        }
    }
}
