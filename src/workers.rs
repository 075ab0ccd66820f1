//! Threads for computing, apart from the async ones.
//!
//! A lane is a rayon pool that does one piece of work at a time, and lanes are handed out first
//! come, first served. One shared pool would not do: rayon starts no new work while a long parallel
//! loop has pieces left, whereas the kernel shares the cores between lanes evenly.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rsqrt_core::Cancel;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use crate::problem::{Problem, Result};

type Idle = Arc<Mutex<Vec<Arc<ThreadPool>>>>;

pub struct Lanes {
    name: &'static str,
    count: usize,
    threads: usize,
    on_start: fn(),
    idle: Idle,
    turns: Arc<Semaphore>,
}

/// The sole use of one lane.
pub struct Lane {
    pool: Arc<ThreadPool>,
    idle: Idle,
    _turn: OwnedSemaphorePermit,
}

impl Lanes {
    /// Up to `count` lanes of `threads` threads, each of which calls `on_start` first.
    pub fn new(name: &'static str, count: usize, threads: usize, on_start: fn()) -> Self {
        Self { name, count, threads, on_start, idle: Idle::default(), turns: Arc::new(Semaphore::new(count)) }
    }

    /// Waits for a free lane. Its threads start when it is first needed.
    pub async fn take(&self) -> Result<Lane> {
        let turn = self.turns.clone().acquire_owned().await.expect("the semaphore is never closed");
        let idle = lock(&self.idle).pop();
        Ok(Lane { pool: idle.map_or_else(|| self.start(), Ok)?, idle: self.idle.clone(), _turn: turn })
    }

    fn start(&self) -> Result<Arc<ThreadPool>> {
        let Self { name, threads, on_start, .. } = *self;
        let builder = ThreadPoolBuilder::new().num_threads(threads).thread_name(move |_| name.to_owned());
        let pool = builder.start_handler(move |_| on_start()).build();
        pool.map(Arc::new).map_err(|error| Problem::busy(format_args!("no more threads can start: {error}")))
    }

    /// The number of lanes in use.
    pub fn busy(&self) -> usize {
        self.count - self.turns.available_permits()
    }
}

impl Lane {
    /// Runs `work` under `cancel`, turning a panic into a problem. Dropping the future cancels the
    /// work, and the lane is free again once the work has stopped.
    pub async fn run<T: Send + 'static>(
        self,
        cancel: Cancel,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (_guard, (sender, receiver)) = (CancelOnDrop(cancel.clone()), oneshot::channel());
        self.pool.clone().spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&cancel)));
            drop(self);
            // Nobody listens if the work was cancelled.
            let _ = sender.send(outcome.unwrap_or_else(|panic| Err(Problem::from_panic(&*panic))));
        });
        receiver.await.expect("the work always sends its outcome")
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        lock(&self.idle).push(self.pool.clone());
    }
}

struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Locks a mutex whose data stays whole even if a holder panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
