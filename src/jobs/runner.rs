//! Runs each unfinished job as a task that computes a slice in its turn, and commits it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rsqrt_core::Cancel;
use tokio::task::AbortHandle;
use tracing::Instrument;

use super::checkpoint;
use super::pace::{self, Pace};
use super::suspects::Place;
use super::turns::Turns;
use super::waiters::Waiters;
use super::work::{Findings, Work};
use crate::problem::Result;
use crate::report::compact;
use crate::store::{Failure, Job, State, Store};
use crate::workers::lock;

/// How often the runner tries again to store a job's failure, while the database refuses the write.
const RETRY_TIME: Duration = Duration::from_secs(5);

/// Gives the work of a job, from a checkpoint or from its start.
pub(super) type Load = fn(&Job, Option<&str>, &Cancel) -> Result<Box<dyn Work>>;

/// The state of an unfinished job that is not in the database.
struct Task {
    handle: AbortHandle,
    /// When the job's `seconds_left` was estimated.
    estimated: Instant,
    /// A failure that could not be stored yet.
    failure: Option<Failure>,
    /// Why the job may not run now.
    held_back: Option<String>,
}

pub(super) struct Runner {
    store: Arc<Store>,
    turns: Turns,
    /// By job number.
    tasks: Mutex<HashMap<i64, Task>>,
    pub waiters: Waiters,
}

impl Runner {
    pub fn new(store: Arc<Store>, turns: Turns) -> Self {
        Self { store, turns, tasks: Mutex::default(), waiters: Waiters::default() }
    }

    pub fn spawn(self: &Arc<Self>, job: Job, place: Place, load: Load) {
        // A span at the error level is attached to every log line, whatever the level filter is.
        let span = tracing::error_span!(parent: None, "job", id = job.id);
        let (runner, number, job) = (self.clone(), job.number, Arc::new(job));
        // Lock the map first, so that the task can't look itself up before it has been inserted.
        let mut tasks = lock(&self.tasks);
        let task = async move {
            let failure = match job.error.clone() {
                Some(damage) => Some(damage),
                None => runner.run(&job, place, load).await.err().map(Failure::from),
            };
            if let Some(failure) = failure {
                runner.fail(&job, failure).await;
            }
            lock(&runner.tasks).remove(&number);
            runner.waiters.wake(&job.id);
        };
        let handle = tokio::spawn(task.instrument(span)).abort_handle();
        tasks.insert(number, Task { handle, estimated: Instant::now(), failure: None, held_back: None });
    }

    /// Stops the task of a job. Its current slice is cancelled, and is never committed in part.
    pub fn halt(&self, job: &Job) {
        if let Some(task) = lock(&self.tasks).remove(&job.number) {
            task.handle.abort();
        }
        self.waiters.wake(&job.id);
    }

    pub fn stop(&self) {
        lock(&self.tasks).drain().for_each(|(_, task)| task.handle.abort());
        self.waiters.wake_all();
    }

    /// Updates a stored job with the state of its running task.
    pub fn current(&self, job: Job) -> Job {
        match lock(&self.tasks).get(&job.number) {
            Some(Task { failure: Some(failure), .. }) => job.failed(failure.clone()),
            Some(Task { held_back: Some(reason), .. }) if !job.state.is_final() => {
                let mut findings: Findings = serde_json::from_str(&job.findings).unwrap_or_default();
                findings.warnings.push(reason.clone());
                Job { state: State::Queued, seconds_left: None, findings: compact(&findings), ..job }
            }
            Some(Task { estimated, .. }) => Job {
                seconds_left: job.seconds_left.map(|left| pace::count_down(left, estimated.elapsed())),
                ..job
            },
            None => Job { seconds_left: None, ..job },
        }
    }

    async fn run(&self, job: &Arc<Job>, place: Place, load: Load) -> Result<()> {
        place.check()?;
        if !place.may_run() {
            let reason = "the service has crashed twice, so the jobs that were running then go first and one at a time";
            self.hold_back(job, reason.into(), place.wait()).await;
        }
        if let Some(earlier) = place.earlier_restarts {
            self.store.set_restarts(job.number, earlier + 1).await?;
        }
        let give_way = async {
            place.time_is_up().await;
            // Once other jobs run beside a suspect, a crash says nothing about it.
            self.store.set_restarts(job.number, place.earlier_restarts.unwrap_or(0)).await?;
            place.clear();
            std::future::pending().await
        };
        tokio::select! {
            outcome = self.compute(job, &place, load) => outcome,
            failure = give_way => failure,
        }
    }

    /// Shows `job` as queued for this `reason`, until the future `obstacle` ends.
    async fn hold_back(&self, job: &Job, reason: String, obstacle: impl Future<Output = ()>) {
        tracing::warn!(reason, "waiting");
        let note =
            |reason| _ = lock(&self.tasks).entry(job.number).and_modify(|task| task.held_back = reason);
        note(Some(reason));
        obstacle.await;
        note(None);
    }

    async fn compute(&self, job: &Arc<Job>, place: &Place, load: Load) -> Result<()> {
        let mut ticket = self.turns.join(job.number);
        let stored =
            Job { long_request: self.store.reader.long_request(job.number).await?, ..Job::clone(job) };
        let work = ticket.run(move |cancel| load(&stored, checkpoint::open(&stored), cancel)).await?;
        if let Err(problem) = ticket.set_memory(work.memory(self.turns.threads)) {
            // A process with more memory accepted the job, and a later one may finish it.
            drop((ticket, work));
            self.store.set_restarts(job.number, 0).await?;
            place.clear();
            self.hold_back(job, format!("the job can't go on: {problem}"), std::future::pending()).await;
            return Ok(());
        }
        let afresh = checkpoint::open(job).is_none();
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
            slice.checkpoint = checkpoint::seal(job, &slice.checkpoint);
            let share = lock(&work).share_done();
            let seconds_left = share
                .and_then(|share| pace.note(share, std::mem::replace(&mut noted, Instant::now()).elapsed()));
            if !self.store.commit(job.number, &slice, seconds_left).await? {
                return Ok(());
            }
            place.clear();
            lock(&self.tasks).entry(job.number).and_modify(|task| task.estimated = Instant::now());
            if slice.is_last() {
                tracing::info!("succeeded");
                return Ok(());
            }
        }
    }

    /// Stores a failure. Until the write succeeds, clients get the failure from the task's state in memory.
    async fn fail(&self, job: &Job, failure: Failure) {
        tracing::error!(detail = failure.detail, "failed");
        while self.store.abandon(job.number, Some(&failure)).await.is_err() {
            lock(&self.tasks).entry(job.number).and_modify(|task| task.failure = Some(failure.clone()));
            self.waiters.wake(&job.id);
            tokio::time::sleep(RETRY_TIME).await;
        }
    }
}
