//! Schedules heavy requests. Each needs a turn, which is one of the `--max-heavy-requests` permits to compute.
//!
//! The time of a proof or a tuned table is not known in advance. So work that finds every turn taken still runs for a
//! short trial, which is enough for short work to finish. Work that outlasts its trial is paused until a turn is free.

use std::pin::pin;
use std::time::Duration;

use rsqrt_core::Cancel;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::allowance::Allowance;
use crate::problem::{Problem, Result};
use crate::workers::{NEVER_CLOSED, WorkerPools};

const TRIAL_TIME: Duration = Duration::from_secs(1);
const TRIALS_AT_ONCE: usize = 2;
/// The most requests that are on trial or paused.
const MAX_PAUSE_SLOTS: usize = 32;

pub struct HeavyWorkers {
    pools: WorkerPools,
    turns: Semaphore,
    trials: Semaphore,
    /// Paused work keeps its threads. These permits limit that, and work takes one before its trial.
    pause_slots: Semaphore,
}

impl HeavyWorkers {
    /// Lets `turns` requests compute at once, each on `threads` threads. Requests on trial or paused share
    /// `paused_threads` more.
    pub fn new(turns: usize, threads: usize, paused_threads: usize) -> Self {
        let pause_slots = (paused_threads / threads).clamp(1, MAX_PAUSE_SLOTS);
        Self {
            pools: WorkerPools::new("heavy", turns + pause_slots, threads, || {}),
            turns: Semaphore::new(turns),
            trials: Semaphore::new(TRIALS_AT_ONCE),
            pause_slots: Semaphore::new(pause_slots),
        }
    }

    /// The number of requests whose work has begun, and has not stopped yet.
    pub fn busy(&self) -> usize {
        self.pools.busy()
    }

    pub async fn run<T: Send + 'static>(
        &self,
        allowance: &Allowance,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        // The request keeps its position in the queue for a turn throughout its trial.
        let mut next_turn = pin!(async { self.turns.acquire().await.expect(NEVER_CLOSED) });
        let next_trial = async { (self.pause_slots.acquire().await, self.trials.acquire().await) };
        let admission = allowance.queue.spend(async {
            tokio::select! {
                biased;
                turn = &mut next_turn => Ok(turn),
                trial = next_trial => Err(trial),
            }
        });
        let (admission, cancel) = (admission.await.ok_or_else(no_turn)?, Cancel::default());
        let mut running = pin!(self.pools.take().await?.run(cancel.clone(), work));
        let turn = async {
            let (_pause_slot, trial) = match admission {
                Ok(turn) => return Some(turn),
                Err(trial) => trial,
            };
            if let Ok(turn) = timeout(TRIAL_TIME, &mut next_turn).await {
                return Some(turn);
            }
            cancel.set_paused(true);
            drop(trial);
            allowance.queue.deduct(TRIAL_TIME);
            allowance.queue.spend(next_turn).await.inspect(|_| cancel.set_paused(false))
        };
        let _turn = tokio::select! {
            turn = turn => turn.ok_or_else(no_turn)?,
            outcome = &mut running => return outcome,
        };
        allowance.compute(running).await
    }
}

fn no_turn() -> Problem {
    Problem::busy("as many heavy requests are running as --max-heavy-requests allows")
}
