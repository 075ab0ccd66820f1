//! How long one request may wait and compute, over all its steps together.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::{Instant, timeout};

use crate::problem::{Code, Problem, Result};
use crate::workers::lock;

tokio::task_local! {
    static CURRENT: Allowance;
}

#[derive(Clone, Copy)]
pub struct TimeLimits {
    /// The total wait for turns and for memory.
    pub queue: Duration,
    /// The total computing time, apart from a search.
    pub compute: Duration,
    /// The time to find the design for a target.
    pub search: Duration,
}

/// The time that remains of a limit. Clones share it.
#[derive(Clone)]
pub struct TimeLeft(Arc<Mutex<Duration>>);

impl TimeLeft {
    fn new(time: Duration) -> Self {
        Self(Arc::new(Mutex::new(time)))
    }

    /// Awaits `step`, and deducts the time that it took. Returns `None` if the time runs out first.
    pub async fn spend<T>(&self, step: impl Future<Output = T>) -> Option<T> {
        let (left, started) = (*lock(&self.0), Instant::now());
        let outcome = timeout(left, step).await.ok();
        self.deduct(started.elapsed());
        outcome
    }

    pub fn deduct(&self, time: Duration) {
        let mut left = lock(&self.0);
        *left = left.saturating_sub(time);
    }
}

#[derive(Clone)]
pub struct Allowance {
    pub queue: TimeLeft,
    compute: TimeLeft,
    compute_limit: Duration,
}

impl Allowance {
    pub fn new(TimeLimits { queue, compute, .. }: TimeLimits) -> Self {
        Self { queue: TimeLeft::new(queue), compute: TimeLeft::new(compute), compute_limit: compute }
    }

    /// The allowance of the current request. Each piece of a streamed answer gets a new one.
    pub fn current(limits: TimeLimits) -> Self {
        CURRENT.try_with(Self::clone).unwrap_or_else(|_| Self::new(limits))
    }

    /// Makes this the current allowance throughout `request`.
    pub async fn cover<T>(self, request: impl Future<Output = T>) -> T {
        CURRENT.scope(self, request).await
    }

    /// Covers `work` that several requests may wait for. It shares this request's queue time. Its computing time has
    /// no limit, because each request limits its own wait for the result.
    pub fn cover_shared<F: Future>(&self, work: F) -> impl Future<Output = F::Output> + use<F> {
        // The box keeps a large future out of each handler's own, which is copied several times for a request.
        Self { compute: TimeLeft::new(Duration::MAX), ..self.clone() }.cover(Box::pin(work))
    }

    pub async fn compute<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        self.compute.spend(work).await.unwrap_or_else(|| {
            let detail = format!(
                "this takes more than the {} s that --compute-timeout allows; raise it, send the design to \
                 /v1/sweeps, or use the command line",
                self.compute_limit.as_secs()
            );
            Err(Problem::new(Code::ExceedsCapacity, detail))
        })
    }
}

#[cfg(test)]
mod tests {
    use tokio::time::sleep;

    use super::*;

    #[tokio::test(start_paused = true)]
    async fn the_waits_of_one_request_add_up() {
        let [queue, compute, search] = [3, 60, 60].map(Duration::from_secs);
        let limits = TimeLimits { queue, compute, search };
        let wait = async || Allowance::current(limits).queue.spend(sleep(Duration::from_secs(2))).await;
        let twice = async || (wait().await, wait().await);
        assert_eq!(Allowance::new(limits).cover(twice()).await, (Some(()), None));
    }
}
