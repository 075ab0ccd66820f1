//! The bounds on what requests may use at once: threads and memory.
//!
//! Quick work has lanes of its own, so a download never queues behind an accuracy proof. A request
//! reserves all its memory before it takes a lane, and never waits for more, so none can deadlock.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use rayon::ThreadPoolBuildError;
use rsqrt_core::Cancel;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::lanes::Lanes;
use crate::problem::{Code, Problem, Result};

/// Memory is counted in whole units. Less than one is bounded by the number of connections.
const MIB: usize = 1 << 20;

pub struct Capacity {
    quick: Lanes,
    heavy: Lanes,
    memory: Arc<Semaphore>,
    total_mib: u32,
    /// How long a request waits for a heavy lane, or for memory.
    patience: Duration,
}

/// Whether work takes a millisecond or so, or may take longer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Quick,
    Heavy,
}

impl Weight {
    pub fn heavy_if(is_heavy: bool) -> Self {
        if is_heavy { Self::Heavy } else { Self::Quick }
    }
}

impl Capacity {
    pub fn new(
        heavy_requests: usize,
        threads: usize,
        total_mib: u32,
        patience: Duration,
    ) -> Result<Self, ThreadPoolBuildError> {
        Ok(Self {
            quick: Lanes::new("quick", 2 * threads.min(16), 1, || {})?,
            heavy: Lanes::new("heavy", heavy_requests, threads, || {})?,
            memory: Arc::new(Semaphore::new(total_mib as usize)),
            total_mib,
            patience,
        })
    }

    /// Runs `work` off the async threads. It is cancelled if the client leaves.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        weight: Weight,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let lane = match weight {
            Weight::Quick => self.quick.take().await,
            Weight::Heavy => {
                let lane = tokio::time::timeout(self.patience, self.heavy.take()).await;
                lane.map_err(|_| busy("as many heavy requests are running as --max-heavy-requests allows"))?
            }
        };
        lane.run(work).await
    }

    /// Waits for `bytes` of the budget. A request that needs more than all of it runs alone.
    pub(super) async fn reserve(&self, bytes: usize) -> Result<Reservation> {
        let permit = self.memory.clone().acquire_many_owned(units(bytes, self.total_mib));
        let permit = tokio::time::timeout(self.patience, permit).await.map_err(|_| out_of_memory())?;
        Ok(Reservation { permit: permit.expect("the semaphore is never closed"), total_mib: self.total_mib })
    }

    pub(super) fn heavy_requests(&self) -> usize {
        self.heavy.busy()
    }

    pub(super) fn reserved_bytes(&self) -> usize {
        (self.total_mib as usize - self.memory.available_permits()) * MIB
    }
}

/// A share of the memory budget, given back when dropped.
pub struct Reservation {
    permit: OwnedSemaphorePermit,
    total_mib: u32,
}

impl Reservation {
    /// Makes the share at least `bytes`, if that much is free now.
    pub fn grow_to(&mut self, bytes: usize) -> Result<()> {
        let more = units(bytes, self.total_mib).saturating_sub(self.permit.num_permits() as u32);
        let permit = self.permit.semaphore().clone().try_acquire_many_owned(more);
        self.permit.merge(permit.map_err(|_| out_of_memory())?);
        Ok(())
    }

    /// Gives back all but `bytes`.
    pub fn shrink_to(&mut self, bytes: usize) {
        drop(self.permit.split(self.permit.num_permits().saturating_sub(bytes / MIB)));
    }

    /// An answer that keeps its share until the client has taken it.
    pub fn hold(mut self, answer: Vec<u8>) -> Bytes {
        self.shrink_to(answer.len());
        Bytes::from_owner(Held { answer, _reservation: self })
    }
}

struct Held {
    answer: Vec<u8>,
    _reservation: Reservation,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.answer
    }
}

fn units(bytes: usize, total_mib: u32) -> u32 {
    (bytes / MIB).min(total_mib as usize) as u32
}

fn out_of_memory() -> Problem {
    busy("other requests hold the memory that --max-memory allows")
}

fn busy(why: &str) -> Problem {
    Problem::new(Code::Busy, format!("{why}; try again shortly"))
}
