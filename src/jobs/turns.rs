//! Schedules the jobs. A job computes only while it holds a turn.
//!
//! Jobs share a few turns, first come, first served. A slice that outlasts its turn is paused until the job's next
//! turn. One more turn, the express turn, is for the newest job that has computed only briefly, so a small job ends at
//! once however many jobs are ahead of it.

use std::collections::BTreeSet;
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use rsqrt_core::Cancel;
use tokio::sync::{Semaphore, SemaphorePermit, watch};
use tokio::time::timeout;

use crate::budget::{Budget, Reservation};
use crate::os;
use crate::problem::Result;
use crate::workers::{NEVER_CLOSED, WorkerPools};

const SHARED_TURNS: usize = 3;
/// The shared turns and the express turn.
pub const JOBS_AT_ONCE: usize = SHARED_TURNS + 1;
/// A little longer than a slice should take.
const TURN_TIME: Duration = Duration::from_millis(300);
/// A job may have the express turn until it has computed for this long.
const EXPRESS_TIME_LIMIT: Duration = Duration::from_secs(2);
/// The most large slices that may be paused. A paused slice keeps its threads and its memory, so it needs a pause slot.
/// If no slot is free, the slice is cancelled, which loses about one turn's work, and begins again later.
const LARGE_PAUSE_SLOTS: usize = 8;
/// A slice that holds more bytes than this is large. Only `paused_threads` limits the pause slots of smaller slices.
const LARGE_SLICE_BYTES: usize = 12 << 20;
/// Extra worker pools, for slices that have been cancelled but are still stopping.
const SPARE_POOLS: usize = 4;

pub struct Turns {
    /// Each job computes on this many threads.
    pub threads: usize,
    memory: Arc<Budget>,
    pools: WorkerPools,
    shared: Semaphore,
    express: Semaphore,
    pause_slots: Semaphore,
    large_pause_slots: Semaphore,
    /// The numbers of the jobs that may still have the express turn.
    express_jobs: watch::Sender<BTreeSet<i64>>,
}

impl Turns {
    /// Paused slices keep about `paused_threads` at most. Every slice holds a part of `memory`.
    pub fn new(threads: usize, paused_threads: usize, memory: Arc<Budget>) -> Self {
        let pause_slots = (paused_threads / threads).max(1);
        let large_pause_slots = pause_slots.min(LARGE_PAUSE_SLOTS);
        let pools = JOBS_AT_ONCE + pause_slots + large_pause_slots + SPARE_POOLS;
        Self {
            threads,
            memory,
            pools: WorkerPools::new("job", pools, threads, os::lower_thread_priority),
            shared: Semaphore::new(SHARED_TURNS),
            express: Semaphore::new(1),
            pause_slots: Semaphore::new(pause_slots),
            large_pause_slots: Semaphore::new(large_pause_slots),
            express_jobs: watch::Sender::default(),
        }
    }

    pub fn join(&self, job: i64) -> Ticket<'_> {
        self.express_jobs.send_if_modified(|express_jobs| express_jobs.insert(job));
        Ticket { turns: self, job, pause_slots: &self.pause_slots, memory: 0, computed: Duration::ZERO }
    }

    fn end_express(&self, job: i64) {
        self.express_jobs.send_if_modified(|express_jobs| express_jobs.remove(&job));
    }

    async fn take(&self, job: i64) -> SemaphorePermit<'_> {
        tokio::select! {
            biased;
            turn = self.take_express(job) => turn,
            turn = self.shared.acquire() => turn.expect(NEVER_CLOSED),
        }
    }

    async fn take_express(&self, job: i64) -> SemaphorePermit<'_> {
        let (mut express_jobs, is_newest) =
            (self.express_jobs.subscribe(), |express_jobs: &BTreeSet<i64>| express_jobs.last() == Some(&job));
        loop {
            drop(express_jobs.wait_for(is_newest).await);
            let turn = self.express.acquire().await.expect(NEVER_CLOSED);
            if is_newest(&express_jobs.borrow()) {
                return turn;
            }
        }
    }
}

/// One job's access to the scheduler.
pub struct Ticket<'a> {
    turns: &'a Turns,
    job: i64,
    pause_slots: &'a Semaphore,
    /// The bytes that each of its slices holds.
    memory: usize,
    computed: Duration,
}

impl<'a> Ticket<'a> {
    /// Sets how many `bytes` each of the job's slices holds. Fails if that is more than the whole budget.
    pub fn set_memory(&mut self, bytes: usize) -> Result<()> {
        self.memory = bytes;
        if bytes > LARGE_SLICE_BYTES {
            self.pause_slots = &self.turns.large_pause_slots;
        }
        self.turns.memory.check(bytes)
    }

    /// A job holds no memory while it waits for a turn, unless it had to wait for that memory first.
    async fn turn_and_memory(&self) -> Result<(SemaphorePermit<'a>, Reservation)> {
        let (turn, memory) = (self.turns.take(self.job).await, self.turns.memory.open());
        if memory.grow_to(self.memory).is_ok() {
            return Ok((turn, memory));
        }
        drop(turn);
        let memory = self.turns.memory.reserve(self.memory).await?;
        Ok((self.turns.take(self.job).await, memory))
    }

    /// Runs `step` to its end, in as many turns as it takes. It may be cancelled and begun again.
    pub async fn run<T: Send + 'static>(
        &mut self,
        step: impl FnOnce(&Cancel) -> Result<T> + Clone + Send + 'static,
    ) -> Result<T> {
        let mut pause_slot = None;
        loop {
            let computed = self.computed;
            if let Some(outcome) = self.attempt(step.clone(), pause_slot.take()).await? {
                return Ok(outcome);
            }
            if self.computed < EXPRESS_TIME_LIMIT {
                // Cancelled work does not count towards the limit, so the job can still finish in the express turn.
                self.computed = computed;
            } else {
                pause_slot = Some(self.pause_slots.acquire().await.expect(NEVER_CLOSED));
            }
        }
    }

    /// Runs `step` once. Returns `None` if it had to give up its turn, and no pause slot was free.
    async fn attempt<T: Send + 'static>(
        &mut self,
        step: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
        mut pause_slot: Option<SemaphorePermit<'a>>,
    ) -> Result<Option<T>> {
        let (turns, cancel) = (self.turns, Cancel::default());
        let (mut turn, memory) = self.turn_and_memory().await?;
        let step = move |cancel: &Cancel| {
            let _held = memory;
            step(cancel)
        };
        let mut running = pin!(turns.pools.take().await?.run(cancel.clone(), step));
        loop {
            let began = Instant::now();
            let outcome = timeout(TURN_TIME, &mut running).await;
            self.computed += began.elapsed();
            if self.computed >= EXPRESS_TIME_LIMIT {
                turns.end_express(self.job);
            }
            if let Ok(outcome) = outcome {
                return outcome.map(Some);
            }
            drop(turn);
            if let Some(free_turn) = turns.take(self.job).now_or_never() {
                turn = free_turn;
                continue;
            }
            pause_slot = pause_slot.or_else(|| self.pause_slots.try_acquire().ok());
            if pause_slot.is_none() {
                cancel.cancel();
                return Ok(running.await.ok());
            }
            cancel.set_paused(true);
            turn = tokio::select! {
                turn = turns.take(self.job) => turn,
                outcome = &mut running => return outcome.map(Some),
            };
            cancel.set_paused(false);
        }
    }
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        self.turns.end_express(self.job);
    }
}
