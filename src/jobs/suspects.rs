//! Finds a job that crashes the process, so that it can't crash the service after every restart.
//!
//! Each job counts its restarts, until it makes progress or the service stops cleanly. A job whose count is above zero
//! at startup was running at a crash, and so is a suspect. The suspects run before all other jobs and one at a time,
//! each until its first progress. Then only the job that causes the crashes keeps counting, and it fails at
//! `MAX_RESTARTS`.

use std::collections::BTreeSet;
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::sleep;

use crate::problem::{Problem, Result};
use crate::store::Job;

/// A job fails after this many restarts. Its first run and first restart may have been beside other jobs, but in the
/// others it ran alone.
const MAX_RESTARTS: u32 = 4;
/// How long a suspect may keep other jobs waiting.
const TIME_ALONE: Duration = Duration::from_secs(60);
/// After `TIME_ALONE`, how often a suspect checks whether another job is waiting.
const POLL_INTERVAL: Duration = Duration::from_secs(1);

/// The numbers of the suspects that are not cleared yet. Each job that waits for them holds a receiver.
#[derive(Clone, Default)]
pub struct Suspects(watch::Sender<BTreeSet<i64>>);

/// One job's place in the order of starting: among the suspects, or after them. Dropping this clears the job of
/// suspicion.
pub struct Place {
    suspects: Suspects,
    job: i64,
    /// The job's restarts before this one. None for a job that was just submitted.
    pub earlier_restarts: Option<u32>,
}

impl Suspects {
    /// Places a stored job. Call this for every unfinished job before any of them runs.
    pub fn place_stored(&self, job: &Job) -> Place {
        self.0.send_if_modified(|suspects| job.restarts > 0 && suspects.insert(job.number));
        Place { suspects: self.clone(), job: job.number, earlier_restarts: Some(job.restarts) }
    }

    pub fn place_new(&self, job: &Job) -> Place {
        Place { suspects: self.clone(), job: job.number, earlier_restarts: None }
    }
}

impl Place {
    /// Fails if the job has reached `MAX_RESTARTS`.
    pub fn check(&self) -> Result<()> {
        let Some(restarts @ MAX_RESTARTS..) = self.earlier_restarts else { return Ok(()) };
        Err(Problem::internal(format_args!(
            "the service went down {} times in a row while this job ran, and the job made no progress; the usual \
             cause is too little memory, so give the service more, or lower --max-job-memory to what it has",
            restarts + 1
        )))
    }

    fn is_next(&self, suspects: &BTreeSet<i64>) -> bool {
        suspects.first().is_none_or(|&first| first == self.job)
    }

    pub fn may_run(&self) -> bool {
        self.is_next(&self.suspects.0.borrow())
    }

    pub async fn wait(&self) {
        drop(self.suspects.0.subscribe().wait_for(|suspects| self.is_next(suspects)).await);
    }

    /// Returns once the job has been a suspect for `TIME_ALONE` and another job is waiting. Otherwise it never returns.
    pub async fn time_is_up(&self) {
        sleep(TIME_ALONE).await;
        let suspects = &self.suspects.0;
        while suspects.borrow().contains(&self.job) {
            if suspects.receiver_count() > 0 {
                return;
            }
            sleep(POLL_INTERVAL).await;
        }
        std::future::pending().await
    }

    /// Removes the job from the suspects, which lets the next job run.
    pub fn clear(&self) {
        self.suspects.0.send_if_modified(|suspects| suspects.remove(&self.job));
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use tokio::time::timeout;

    use super::*;

    #[tokio::test(start_paused = true)]
    async fn a_suspect_runs_alone_until_it_has_kept_another_job_waiting_for_too_long() {
        let (suspects, job) =
            (Suspects::default(), |number, restarts| Job { number, restarts, ..Job::default() });
        let (ordinary, suspect) = (suspects.place_stored(&job(1, 0)), suspects.place_stored(&job(2, 1)));
        let new = suspects.place_new(&job(3, 0));
        assert_eq!([&ordinary, &suspect, &new].map(Place::may_run), [false, true, false]);

        assert!(timeout(10 * TIME_ALONE, suspect.time_is_up()).await.is_err(), "no job waits yet");
        let give_way = async {
            suspect.time_is_up().await;
            suspect.clear();
        };
        timeout(2 * TIME_ALONE, async { tokio::join!(new.wait(), give_way) }).await.unwrap();
        assert!(timeout(10 * TIME_ALONE, ordinary.time_is_up()).await.is_err(), "it is no suspect");
    }
}
