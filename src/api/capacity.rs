//! The bounds on what requests may use: connections, threads, memory, temporary files and time.
//!
//! Quick work has threads of its own, so a download never queues behind an accuracy proof. A request
//! reserves its memory before it takes threads.

use std::path::PathBuf;
use std::sync::Arc;

use rsqrt_core::Cancel;

use super::allowance::{Allowance, TimeLimits};
use super::heavy::HeavyWorkers;
use crate::budget::{Budget, Names, Reservation};
use crate::os;
use crate::problem::Result;
use crate::workers::WorkerPools;

/// The cache of units gets `1 / CACHE_PARTS` of the memory.
const CACHE_PARTS: usize = 16;

/// Further clients wait in the listen queue.
const MAX_CONNECTIONS: u64 = 1280;
/// The file descriptors that are kept for the database, temporary files and the like.
const OTHER_FILES: u64 = 64;

/// The limits that the flags of `serve` set.
pub struct Limits {
    pub heavy_requests: usize,
    pub threads: usize,
    /// The most threads that paused work may keep.
    pub paused_threads: usize,
    pub memory_bytes: usize,
    pub temp_bytes: usize,
    pub temp_dir: PathBuf,
    pub time: TimeLimits,
}

pub struct Capacity {
    quick: WorkerPools,
    heavy: HeavyWorkers,
    pub time: TimeLimits,
    pub threads: usize,
    pub memory: Arc<Budget>,
    pub cache_bytes: usize,
    pub disk: Arc<Budget>,
    pub temp_dir: PathBuf,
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

/// The number of threads for quick work, if each heavy request computes on `threads`.
pub fn quick_threads(threads: usize) -> usize {
    2 * threads.min(16)
}

pub fn max_connections() -> u32 {
    let files = os::open_file_limit();
    files.saturating_sub(OTHER_FILES).max(files / 2).min(MAX_CONNECTIONS) as u32
}

/// How many requests may wait for jobs at once. A fifth of the connections is left for other requests.
pub fn max_polls() -> usize {
    max_connections() as usize * 4 / 5
}

impl Capacity {
    pub fn new(limits: Limits) -> Self {
        let cache_bytes = limits.memory_bytes / CACHE_PARTS;
        let budget = |resource, flag, bytes| Budget::new(Names { resource, flag, users: "requests" }, bytes);
        Self {
            quick: WorkerPools::new("quick", quick_threads(limits.threads), 1, || {}),
            heavy: HeavyWorkers::new(limits.heavy_requests, limits.threads, limits.paused_threads),
            time: limits.time,
            threads: limits.threads,
            memory: budget("memory", "--max-memory", limits.memory_bytes - cache_bytes),
            cache_bytes,
            disk: budget("temporary files", "--max-temp", limits.temp_bytes),
            temp_dir: limits.temp_dir,
        }
    }

    /// The time that the current request has left.
    pub fn allowance(&self) -> Allowance {
        Allowance::current(self.time)
    }

    /// Runs `work` off the async threads. It is cancelled if the client leaves, or its time is up.
    pub async fn run<T: Send + 'static>(
        &self,
        weight: Weight,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let allowance = self.allowance();
        match weight {
            Weight::Quick => {
                allowance.compute(async { self.quick.take().await?.run(Cancel::default(), work).await }).await
            }
            Weight::Heavy => self.heavy.run(&allowance, work).await,
        }
    }

    /// Waits for `bytes` of memory. The caller must hold no other reservation, or it could deadlock.
    pub async fn reserve(&self, bytes: usize) -> Result<Reservation> {
        let reserved = self.allowance().queue.spend(self.memory.reserve(bytes)).await;
        reserved.unwrap_or_else(|| Err(self.memory.busy()))
    }

    pub fn heavy_requests(&self) -> usize {
        self.heavy.busy()
    }
}
