//! Finding a job that brings the process down, so that it can't keep the service down.
//!
//! Each job counts its restarts, until it makes progress or the service stops cleanly. A job that has a count at
//! the start was running at a crash, and so is a suspect. The suspects go first and one at a time, each until its
//! first progress. Only the guilty one then counts on, and at the limit it fails.

use std::collections::BTreeSet;

use tokio::sync::watch;

use crate::problem::{Problem, Result};
use crate::store::Job;

/// The job's first run and its first restart may have been beside other jobs. The other restarts were alone.
const MAX_RESTARTS: u32 = 4;

/// The numbers of the suspects that are not cleared yet.
#[derive(Clone, Default)]
pub struct Suspects(watch::Sender<BTreeSet<i64>>);

/// The restart of one job. Dropping it clears the job, and lets the next one go.
pub struct Restart {
    suspects: Suspects,
    job: i64,
    earlier: u32,
}

impl Suspects {
    /// Call it for every unfinished job before any of them runs.
    pub fn add(&self, job: &Job) -> Restart {
        self.0.send_if_modified(|suspects| job.restarts > 0 && suspects.insert(job.number));
        Restart { suspects: self.clone(), job: job.number, earlier: job.restarts }
    }
}

impl Restart {
    /// Waits until the job may run. Fails if it has had its last chance.
    pub async fn permission(&self) -> Result<()> {
        if self.earlier >= MAX_RESTARTS {
            return Err(Problem::internal(format_args!(
                "the service went down {} times in a row while this job ran, and the job made no progress; the usual \
                 cause is too little memory, so give the service more, or lower --max-job-memory to what it has",
                self.earlier + 1
            )));
        }
        let mut suspects = self.suspects.0.subscribe();
        drop(suspects.wait_for(|suspects| suspects.first().is_none_or(|&first| first == self.job)).await);
        Ok(())
    }
}

impl Drop for Restart {
    fn drop(&mut self) {
        self.suspects.0.send_if_modified(|suspects| suspects.remove(&self.job));
    }
}
