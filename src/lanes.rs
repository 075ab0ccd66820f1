//! Threads for computing, apart from the async ones.
//!
//! A lane is a rayon pool that does one piece of work at a time, and lanes are handed out first
//! come, first served. One shared pool would not do: rayon starts no new work while a long parallel
//! loop has pieces left, whereas the kernel shares the cores between lanes evenly.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use rsqrt_core::Cancel;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use crate::problem::{Problem, Result};

type Idle = Arc<Mutex<Vec<Arc<ThreadPool>>>>;

pub struct Lanes {
    count: usize,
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
    /// Makes `count` lanes of `threads` threads, each of which calls `on_start` first.
    pub fn new(
        name: &'static str,
        count: usize,
        threads: usize,
        on_start: fn(),
    ) -> Result<Self, ThreadPoolBuildError> {
        let pool = |_| {
            let builder = ThreadPoolBuilder::new().num_threads(threads).thread_name(move |_| name.to_owned());
            builder.start_handler(move |_| on_start()).build().map(Arc::new)
        };
        let idle = Arc::new(Mutex::new((0..count).map(pool).collect::<Result<_, _>>()?));
        Ok(Self { count, idle, turns: Arc::new(Semaphore::new(count)) })
    }

    /// Waits for a free lane.
    pub async fn take(&self) -> Lane {
        let turn = self.turns.clone().acquire_owned().await.expect("the semaphore is never closed");
        let pool = lock(&self.idle).pop().expect("there is a pool for each turn");
        Lane { pool, idle: self.idle.clone(), _turn: turn }
    }

    /// The number of lanes in use.
    pub fn busy(&self) -> usize {
        self.count - self.turns.available_permits()
    }
}

impl Lane {
    /// Runs `work`, turning a panic into a problem. Dropping the future cancels the work, and the
    /// lane is free again once the work has stopped.
    pub async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let guard = CancelOnDrop(Cancel::default());
        let (cancel, (sender, receiver)) = (guard.0.clone(), oneshot::channel());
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
