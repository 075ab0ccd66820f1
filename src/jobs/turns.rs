//! Which jobs compute now.
//!
//! Jobs share a few turns, first come, first served, and one whose slice outlasts its turn is paused
//! until its next. An express turn is for the newest job that has hardly computed yet, so a small job
//! ends at once however many are ahead of it.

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
/// A paused slice keeps its threads and its memory, and so needs a place. Without one it is dropped,
/// which loses about a turn's work, and waits for a place before it begins again.
const BULKY_PLACES: usize = 8;
/// A slice that holds more bytes is bulky. The places of other slices are limited only by their threads.
const BULKY_BYTES: usize = 12 << 20;
/// Worker pools for slices that have been dropped, but are still stopping.
const SPARE_POOLS: usize = 4;

pub struct Turns {
    /// Each job computes on this many threads.
    pub threads: usize,
    memory: Arc<Budget>,
    pools: WorkerPools,
    shared: Semaphore,
    express: Semaphore,
    places: Semaphore,
    bulky_places: Semaphore,
    /// The numbers of the jobs that may still have the express turn.
    newcomers: watch::Sender<BTreeSet<i64>>,
}

impl Turns {
    /// Paused slices keep about `paused_threads` at most. Every slice holds a part of `memory`.
    pub fn new(threads: usize, paused_threads: usize, memory: Arc<Budget>) -> Self {
        let places = (paused_threads / threads).max(1);
        let bulky_places = places.min(BULKY_PLACES);
        let pools = JOBS_AT_ONCE + places + bulky_places + SPARE_POOLS;
        Self {
            threads,
            memory,
            pools: WorkerPools::new("job", pools, threads, os::lower_thread_priority),
            shared: Semaphore::new(SHARED_TURNS),
            express: Semaphore::new(1),
            places: Semaphore::new(places),
            bulky_places: Semaphore::new(bulky_places),
            newcomers: watch::Sender::default(),
        }
    }

    pub fn join(&self, job: i64) -> Ticket<'_> {
        self.newcomers.send_if_modified(|newcomers| newcomers.insert(job));
        Ticket { turns: self, job, places: &self.places, memory: 0, computed: Duration::ZERO }
    }

    fn retire(&self, job: i64) {
        self.newcomers.send_if_modified(|newcomers| newcomers.remove(&job));
    }

    async fn take(&self, job: i64) -> SemaphorePermit<'_> {
        tokio::select! {
            biased;
            turn = self.take_express(job) => turn,
            turn = self.shared.acquire() => turn.expect(NEVER_CLOSED),
        }
    }

    async fn take_express(&self, job: i64) -> SemaphorePermit<'_> {
        let (mut newcomers, is_newest) =
            (self.newcomers.subscribe(), |newcomers: &BTreeSet<i64>| newcomers.last() == Some(&job));
        loop {
            drop(newcomers.wait_for(is_newest).await);
            let turn = self.express.acquire().await.expect(NEVER_CLOSED);
            if is_newest(&newcomers.borrow()) {
                return turn;
            }
        }
    }
}

/// One job's claim to turns.
pub struct Ticket<'a> {
    turns: &'a Turns,
    job: i64,
    places: &'a Semaphore,
    /// The bytes that each of its slices holds.
    memory: usize,
    computed: Duration,
}

impl<'a> Ticket<'a> {
    /// Says how many `bytes` each of the job's slices holds. Fails if they can never be had.
    pub fn set_memory(&mut self, bytes: usize) -> Result<()> {
        self.memory = bytes;
        if bytes > BULKY_BYTES {
            self.places = &self.turns.bulky_places;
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
        let mut place = None;
        loop {
            let computed = self.computed;
            if let Some(outcome) = self.attempt(step.clone(), place.take()).await? {
                return Ok(outcome);
            }
            if self.computed < EXPRESS_TIME_LIMIT {
                // Work that was lost does not count, so it can still end in the express turn.
                self.computed = computed;
            } else {
                place = Some(self.places.acquire().await.expect(NEVER_CLOSED));
            }
        }
    }

    /// None if the step had to give up its turn, and there was no place to pause it.
    async fn attempt<T: Send + 'static>(
        &mut self,
        step: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
        mut place: Option<SemaphorePermit<'a>>,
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
                turns.retire(self.job);
            }
            if let Ok(outcome) = outcome {
                return outcome.map(Some);
            }
            drop(turn);
            if let Some(unwanted) = turns.take(self.job).now_or_never() {
                turn = unwanted;
                continue;
            }
            place = place.or_else(|| self.places.try_acquire().ok());
            if place.is_none() {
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
        self.turns.retire(self.job);
    }
}
