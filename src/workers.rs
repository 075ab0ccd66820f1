//! Thread pools for computing, separate from the async threads.
//!
//! A worker pool is a rayon pool that does one piece of work at a time. Pools are handed out first come, first served.
//! One shared pool would be unfair: rayon starts no new work while a long parallel loop has pieces left, whereas the
//! kernel shares the cores evenly between pools.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, PanicHookInfo, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rsqrt_core::Cancel;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tracing::Span;

use crate::problem::{Problem, Result};

/// The `expect` message for acquiring a semaphore's permit.
pub const NEVER_CLOSED: &str = "the semaphore is never closed";

/// The log's span for the request or job that a pool works for.
type SharedSpan = Arc<Mutex<Span>>;
type Idle = Arc<Mutex<Vec<Threads>>>;

thread_local! {
    /// Set on every thread of a pool, as rayon may give any of them a part of the work.
    static POOL_SPAN: OnceCell<SharedSpan> = const { OnceCell::new() };
}

#[derive(Clone)]
struct Threads {
    pool: Arc<ThreadPool>,
    span: SharedSpan,
}

pub struct WorkerPools {
    name: &'static str,
    count: usize,
    threads: usize,
    on_start: fn(),
    idle: Idle,
    permits: Arc<Semaphore>,
}

/// Exclusive use of one pool, until this is dropped.
pub struct WorkerPool {
    threads: Threads,
    idle: Idle,
    _permit: OwnedSemaphorePermit,
}

impl WorkerPools {
    /// Up to `count` pools of `threads` threads, each of which calls `on_start` first.
    pub fn new(name: &'static str, count: usize, threads: usize, on_start: fn()) -> Self {
        Self {
            name,
            count,
            threads,
            on_start,
            idle: Idle::default(),
            permits: Arc::new(Semaphore::new(count)),
        }
    }

    /// Waits for a free pool. Its threads start when it is first needed.
    pub async fn take(&self) -> Result<WorkerPool> {
        let permit = self.permits.clone().acquire_owned().await.expect(NEVER_CLOSED);
        let idle = lock(&self.idle).pop();
        Ok(WorkerPool {
            threads: idle.map_or_else(|| self.start(), Ok)?,
            idle: self.idle.clone(),
            _permit: permit,
        })
    }

    fn start(&self) -> Result<Threads> {
        let Self { name, threads, on_start, .. } = *self;
        let span = Arc::new(Mutex::new(Span::none()));
        let shared = span.clone();
        let builder = ThreadPoolBuilder::new().num_threads(threads).thread_name(move |_| name.to_owned());
        let builder = builder.start_handler(move |_| {
            POOL_SPAN.with(|own| _ = own.set(shared.clone()));
            on_start();
        });
        let pool = builder
            .build()
            .map_err(|error| Problem::busy(format_args!("no more threads can start: {error}")))?;
        Ok(Threads { pool: Arc::new(pool), span })
    }

    /// The number of pools in use.
    pub fn busy(&self) -> usize {
        self.count - self.permits.available_permits()
    }
}

impl WorkerPool {
    /// Runs `work` under `cancel` and in the caller's span, turning a panic into a problem. Dropping the future
    /// cancels the work, and the pool is free again once the work has stopped.
    pub async fn run<T: Send + 'static>(
        self,
        cancel: Cancel,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (_guard, (sender, receiver)) = (CancelOnDrop(cancel.clone()), oneshot::channel());
        let span = Span::current();
        *lock(&self.threads.span) = span.clone();
        self.threads.pool.clone().spawn(move || {
            let outcome = span.in_scope(|| catch_unwind(AssertUnwindSafe(|| work(&cancel))));
            drop(self);
            // Nobody listens if the work was cancelled.
            let _ = sender.send(outcome.unwrap_or_else(|panic| Err(Problem::from_panic(&*panic))));
        });
        receiver.await.expect("the work always sends its outcome")
    }
}

impl Drop for WorkerPool {
    fn drop(&mut self) {
        *lock(&self.threads.span) = Span::none();
        lock(&self.idle).push(self.threads.clone());
    }
}

struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Logs a panic with the request or job that its thread works for.
pub fn log_panic(panic: &PanicHookInfo<'_>) {
    let of_pool = POOL_SPAN.try_with(|span| span.get().map(|span| lock(span).clone())).ok().flatten();
    tracing::error!(parent: &of_pool.unwrap_or_else(Span::current), %panic, "panicked");
}

/// Locks a mutex and ignores poisoning. Use this only for data that stays valid if a holder panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use tracing::Instrument;

    use super::*;

    #[tokio::test]
    async fn a_panic_on_any_thread_of_a_pool_is_logged_with_its_request() {
        let log = tempfile::NamedTempFile::new().unwrap();
        tracing_subscriber::fmt().with_writer(log.reopen().unwrap()).init();
        let usual_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            log_panic(panic);
            usual_hook(panic);
        }));

        let pool = WorkerPools::new("test", 1, 3, || {}).take().await.unwrap();
        let work = |_: &Cancel| Ok(rayon::broadcast(|_| panic!("a broken step")));
        let outcome: Result<Vec<()>> = pool
            .run(Cancel::default(), work)
            .instrument(tracing::error_span!("request", id = "build-7"))
            .await;

        assert!(outcome.unwrap_err().to_string().ends_with("a broken step"));
        let log = std::fs::read_to_string(log.path()).unwrap();
        let panics = log.lines().filter(|line| line.contains("build-7") && line.contains("panicked"));
        assert_eq!(panics.count(), 3, "{log}");
    }
}
