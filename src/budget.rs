//! A number of bytes that requests share.
//!
//! Nobody waits while holding a part of it, so none can deadlock: a request waits once, for all that it
//! is sure to need, and after that takes only what is free.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::allocator;
use crate::lanes::lock;
use crate::problem::{Code, Problem, Result};

const KIB: usize = 1 << 10;
pub const MIB: usize = 1 << 20;
/// Up to this much is not counted, so small requests never wait. The number of connections bounds it.
const UNCOUNTED: usize = 256 * KIB;
/// Before this much is given back, what the allocator still keeps of it is returned to the system.
const WORTH_TRIMMING: usize = 8 * MIB;

#[derive(Clone)]
pub struct Budget {
    /// A permit for each KiB.
    free: Arc<Semaphore>,
    total: usize,
    /// What it is of, and the flag that sets it.
    names: (&'static str, &'static str),
}

impl Budget {
    pub fn new(what: &'static str, flag: &'static str, bytes: usize) -> Self {
        Self { free: Arc::new(Semaphore::new(bytes / KIB)), total: bytes / KIB * KIB, names: (what, flag) }
    }

    pub fn total(&self) -> usize {
        self.total
    }

    pub fn held(&self) -> usize {
        self.total - self.free.available_permits() * KIB
    }

    /// Fails if no amount of waiting would give `bytes`.
    pub fn check(&self, bytes: usize) -> Result<()> {
        if bytes <= self.total {
            return Ok(());
        }
        let ((what, flag), needed, total) = (self.names, bytes.div_ceil(MIB), self.total as f64 / MIB as f64);
        let detail = format!(
            "this takes at least {needed} MiB of {what}, and {flag} leaves {total:.1} MiB for requests; \
             raise it, ask for less at a time, or use the command line"
        );
        Err(Problem::new(Code::ExceedsCapacity, detail))
    }

    /// A share of nothing, which may grow.
    pub fn open(&self) -> Share {
        self.share(self.free.clone().try_acquire_many_owned(0).expect("nothing is always free"))
    }

    /// Waits for `bytes`, for at most `patience`.
    pub async fn reserve(&self, bytes: usize, patience: Duration) -> Result<Share> {
        self.check(bytes)?;
        let permit =
            tokio::time::timeout(patience, self.free.clone().acquire_many_owned(permits(bytes) as u32));
        Ok(self.share(permit.await.map_err(|_| self.busy())?.expect("the semaphore is never closed")))
    }

    fn share(&self, permit: OwnedSemaphorePermit) -> Share {
        Share { permit: Arc::new(Mutex::new(permit)), budget: self.clone() }
    }

    fn busy(&self) -> Problem {
        let (what, flag) = self.names;
        Problem::busy(format_args!("other requests hold the {what} that {flag} allows"))
    }
}

/// A part of a budget. Clones are the same part, which is given back when the last is dropped.
#[derive(Clone)]
pub struct Share {
    permit: Arc<Mutex<OwnedSemaphorePermit>>,
    budget: Budget,
}

impl Share {
    pub fn is_empty(&self) -> bool {
        lock(&self.permit).num_permits() == 0
    }

    /// Makes it at least `bytes`, if that much is free now.
    pub fn grow_to(&self, bytes: usize) -> Result<()> {
        self.budget.check(bytes)?;
        if self.grow_leaving(bytes, 0) { Ok(()) } else { Err(self.budget.busy()) }
    }

    /// The same for bytes that could go elsewhere: only if half of the budget stays free.
    pub fn grow_modestly_to(&self, bytes: usize) -> bool {
        self.grow_leaving(bytes, self.budget.total / 2)
    }

    fn grow_leaving(&self, bytes: usize, spare: usize) -> bool {
        let (mut permit, free) = (lock(&self.permit), &self.budget.free);
        let more = permits(bytes).saturating_sub(permit.num_permits());
        if more > 0 && free.available_permits() < more + spare / KIB {
            return false;
        }
        free.clone().try_acquire_many_owned(more as u32).map(|more| permit.merge(more)).is_ok()
    }

    /// Gives back all but `bytes`.
    pub fn shrink_to(&self, bytes: usize) {
        let mut permit = lock(&self.permit);
        let spare = permit.num_permits().saturating_sub(permits(bytes));
        if spare * KIB >= WORTH_TRIMMING {
            allocator::trim();
        }
        drop(permit.split(spare));
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        if Arc::strong_count(&self.permit) == 1 {
            self.shrink_to(0);
        }
    }
}

fn permits(bytes: usize) -> usize {
    if bytes <= UNCOUNTED { 0 } else { bytes.div_ceil(KIB) }
}
