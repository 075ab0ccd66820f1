//! The bounds on what requests may use at once: threads, memory and temporary files.
//!
//! Quick work has lanes of its own, so a download never queues behind an accuracy proof. A request
//! reserves its memory before it takes a lane.

use std::path::PathBuf;
use std::time::Duration;

use rsqrt_core::Cancel;

use super::budget::{Budget, MIB, Share};
use crate::lanes::Lanes;
use crate::problem::{Problem, Result};

/// The cache of tables has one part in this many of the memory.
const CACHE_PARTS: usize = 16;

/// What the flags of `serve` allow.
pub struct Limits {
    pub heavy_requests: usize,
    pub threads: usize,
    pub memory_mib: usize,
    pub temp_mib: usize,
    pub temp_dir: PathBuf,
    /// How long a request waits for a heavy lane, or for memory.
    pub patience: Duration,
    /// How long it waits for its target.
    pub search_timeout: Duration,
}

pub struct Capacity {
    quick: Lanes,
    heavy: Lanes,
    patience: Duration,
    pub search_timeout: Duration,
    pub threads: usize,
    pub memory: Budget,
    pub cache_bytes: usize,
    pub disk: Budget,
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

impl Capacity {
    pub fn new(limits: Limits) -> Self {
        let memory = limits.memory_mib.saturating_mul(MIB);
        let cache_bytes = memory / CACHE_PARTS;
        Self {
            quick: Lanes::new("quick", 2 * limits.threads.min(16), 1, || {}),
            heavy: Lanes::new("heavy", limits.heavy_requests, limits.threads, || {}),
            patience: limits.patience,
            search_timeout: limits.search_timeout,
            threads: limits.threads,
            memory: Budget::new("memory", "--max-memory", memory - cache_bytes),
            cache_bytes,
            disk: Budget::new("temporary files", "--max-temp", limits.temp_mib.saturating_mul(MIB)),
            temp_dir: limits.temp_dir,
        }
    }

    /// Runs `work` off the async threads. It is cancelled if the client leaves.
    pub async fn run<T: Send + 'static>(
        &self,
        weight: Weight,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let lane = match weight {
            Weight::Quick => self.quick.take().await,
            Weight::Heavy => {
                let lane = tokio::time::timeout(self.patience, self.heavy.take()).await;
                lane.map_err(|_| {
                    Problem::busy("as many heavy requests are running as --max-heavy-requests allows")
                })?
            }
        };
        lane?.run(Cancel::default(), work).await
    }

    /// Waits for `bytes` of memory. The caller must hold none.
    pub async fn reserve(&self, bytes: usize) -> Result<Share> {
        self.memory.reserve(bytes, self.patience).await
    }

    pub fn heavy_requests(&self) -> usize {
        self.heavy.busy()
    }
}
