//! Runs each unfinished job as a task that computes a slice in its turn, and commits it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rsqrt_core::Cancel;
use tokio::sync::watch;
use tokio::task::AbortHandle;
use tracing::Instrument;

use super::checkpoint;
use super::pace::{self, Pace};
use super::turns::Turns;
use super::work::Work;
use crate::lanes::lock;
use crate::problem::Result;
use crate::store::{Failure, Job, Store};

/// How often a failure is written again while the database takes not even that.
const RETRY_TIME: Duration = Duration::from_secs(5);

/// Gives the work of a job, from a checkpoint or from its start.
pub(super) type Load = fn(&Job, Option<&str>, &Cancel) -> Result<Box<dyn Work>>;

/// What is known of an unfinished job beside its record.
struct Task {
    handle: AbortHandle,
    /// When its `seconds_left` was estimated.
    estimated: Instant,
    /// A failure that the database has not taken yet.
    failure: Option<Failure>,
}

pub(super) struct Runner {
    store: Arc<Store>,
    turns: Turns,
    /// By job number.
    tasks: Mutex<HashMap<i64, Task>>,
    stopping: watch::Sender<bool>,
}

impl Runner {
    /// A job computes on `threads`.
    pub fn new(store: Arc<Store>, threads: usize) -> Self {
        Self {
            store,
            turns: Turns::new(threads),
            tasks: Mutex::default(),
            stopping: watch::Sender::new(false),
        }
    }

    /// Whether the service is stopping. It is also marked as changed whenever a job ends.
    pub fn watch(&self) -> watch::Receiver<bool> {
        self.stopping.subscribe()
    }

    pub fn spawn(self: &Arc<Self>, job: Job, load: Load) {
        let (runner, number, span) =
            (self.clone(), job.number, tracing::info_span!(parent: None, "job", id = job.id));
        // The task can't look itself up before it is in the map.
        let mut tasks = lock(&self.tasks);
        let task = async move {
            let failure = match job.error {
                Some(damage) => Some(damage),
                None => runner.run(Arc::new(job), load).await.err().map(Failure::from),
            };
            if let Some(failure) = failure {
                runner.fail(number, failure).await;
            }
            lock(&runner.tasks).remove(&number);
            runner.announce();
        };
        let handle = tokio::spawn(task.instrument(span)).abort_handle();
        tasks.insert(number, Task { handle, estimated: Instant::now(), failure: None });
    }

    /// Stops the task of a job. Its slice in hand is cancelled, and never committed by halves.
    pub fn halt(&self, number: i64) {
        if let Some(task) = lock(&self.tasks).remove(&number) {
            task.handle.abort();
        }
        self.announce();
    }

    pub fn stop(&self) {
        lock(&self.tasks).drain().for_each(|(_, task)| task.handle.abort());
        self.stopping.send_replace(true);
    }

    /// A stored job, with what its task knows.
    pub fn current(&self, job: Job) -> Job {
        match lock(&self.tasks).get(&job.number) {
            Some(Task { failure: Some(failure), .. }) => job.failed(failure.clone()),
            Some(Task { estimated, .. }) => Job {
                seconds_left: job.seconds_left.map(|left| pace::run_down(left, estimated.elapsed())),
                ..job
            },
            None => Job { seconds_left: None, ..job },
        }
    }

    /// Wakes those who wait for a job to end.
    fn announce(&self) {
        self.stopping.send_modify(|_| {});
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
