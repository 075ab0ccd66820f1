//! Which jobs compute now.
//!
//! Jobs share a few turns, first come, first served, and one whose slice outlasts its turn is paused
//! until its next. One more turn is for the newest job that has hardly computed yet, so a small job
//! ends at once however many are ahead of it.

use std::collections::BTreeSet;
use std::pin::pin;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use rsqrt_core::Cancel;
use tokio::sync::{Semaphore, SemaphorePermit, watch};
use tokio::time::timeout;

use crate::lanes::Lanes;
use crate::os;
use crate::problem::Result;

const SHARED_TURNS: usize = 3;
/// A little longer than a slice should take.
const TURN_TIME: Duration = Duration::from_millis(300);
/// A job is young until it has computed for this long.
const YOUTH: Duration = Duration::from_secs(2);
/// A paused slice keeps its threads and its memory, and so needs a place. Without one it is dropped,
/// which loses about a turn's work, and waits for a place before it begins again.
const BULKY_PLACES: usize = 8;
/// The places of other slices are limited only by their threads.
const PAUSED_THREADS: usize = 512;
/// Lanes for slices that have been dropped, but are still stopping.
const SPARE_LANES: usize = 4;

const OPEN: &str = "the semaphore is never closed";

pub struct Turns {
    lanes: Lanes,
    shared: Semaphore,
    express: Semaphore,
    places: Semaphore,
    bulky_places: Semaphore,
    /// The numbers of the young jobs.
    young: watch::Sender<BTreeSet<i64>>,
}

impl Turns {
    /// Each job computes on `threads` threads.
    pub fn new(threads: usize) -> Self {
        let places = (PAUSED_THREADS / threads).max(BULKY_PLACES);
        let lanes = SHARED_TURNS + 1 + places + BULKY_PLACES + SPARE_LANES;
        Self {
            lanes: Lanes::new("job", lanes, threads, os::lower_thread_priority),
            shared: Semaphore::new(SHARED_TURNS),
            express: Semaphore::new(1),
            places: Semaphore::new(places),
            bulky_places: Semaphore::new(BULKY_PLACES),
            young: watch::Sender::default(),
        }
    }

    pub fn join(&self, job: i64) -> Ticket<'_> {
        self.young.send_if_modified(|young| young.insert(job));
        Ticket { turns: self, job, places: &self.places, computed: Duration::ZERO }
    }

    fn retire(&self, job: i64) {
        self.young.send_if_modified(|young| young.remove(&job));
    }

    async fn take(&self, job: i64) -> SemaphorePermit<'_> {
        tokio::select! {
            biased;
            turn = self.take_express(job) => turn,
            turn = self.shared.acquire() => turn.expect(OPEN),
        }
    }

    async fn take_express(&self, job: i64) -> SemaphorePermit<'_> {
        let (mut young, is_newest) =
            (self.young.subscribe(), |young: &BTreeSet<i64>| young.last() == Some(&job));
        loop {
            drop(young.wait_for(is_newest).await);
            let turn = self.express.acquire().await.expect(OPEN);
            if is_newest(&young.borrow()) {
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
    computed: Duration,
}

impl<'a> Ticket<'a> {
    /// Says that the job's slices may hold more than a few MiB.
    pub fn set_bulky(&mut self) {
        self.places = &self.turns.bulky_places;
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
            if self.computed < YOUTH {
                // Work that was lost does not age it, so it can still end in the express turn.
                self.computed = computed;
            } else {
                place = Some(self.places.acquire().await.expect(OPEN));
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
        let mut turn = turns.take(self.job).await;
        let mut running = pin!(turns.lanes.take().await?.run(cancel.clone(), step));
        loop {
            let began = Instant::now();
            let outcome = timeout(TURN_TIME, &mut running).await;
            self.computed += began.elapsed();
            if self.computed >= YOUTH {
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
