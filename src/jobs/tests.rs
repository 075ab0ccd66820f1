//! Tests of the cases that no HTTP request can cause.

use futures_util::FutureExt;
use rsqrt_core::Cancel;

use super::work::Work;
use super::*;
use crate::store::Slice;

const SWEEP: &[u8] = br#"{"grid": {"preset": "mlt-64", "format": "bf16", "iterations": [1, 2]}}"#;
const MAX_WAIT: Duration = Duration::from_secs(120);

/// Gives one row, and then panics.
struct Faulty(u64);

impl Work for Faulty {
    fn status(&self) -> Slice {
        Slice { completed: self.0, total: 2, findings: "{}".into(), ..Slice::default() }
    }

    fn share_done(&self) -> Option<f64> {
        None
    }

    fn memory(&self, _: usize) -> usize {
        0
    }

    fn advance(&mut self, _: &Cancel) -> Result<Slice> {
        assert!(self.0 == 0, "the second slice is broken");
        self.0 += 1;
        Ok(Slice { rows: vec![(0, "{}".into())], ..self.status() })
    }
}

async fn start() -> (tempfile::TempDir, Arc<Jobs>) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&folder.path().join("jobs.db")).await.unwrap();
    let limits = JobLimits { threads: 1, paused_threads: 1, memory_bytes: 1 << 20, max_unfinished: 10 };
    (folder, Jobs::start(store, limits).await.unwrap())
}

fn sweep() -> Submission {
    prepare(Kind::Sweep, SWEEP, None, 1, &Cancel::default()).unwrap()
}

/// A job that no task runs.
async fn stored_job(jobs: &Jobs) -> Job {
    let Ok(Admission::Created(job)) = jobs.store.admit(&sweep().job, 10).await else {
        panic!("not admitted")
    };
    job
}

#[tokio::test]
async fn a_poll_is_woken_by_its_own_job_alone() {
    let (_folder, jobs) = start().await;
    let own = stored_job(&jobs).await;
    let signal = jobs.runner.waiters.join(&own.id);
    let mut woken = Box::pin(signal.notified());

    let other = jobs.submit(sweep()).await.unwrap();
    assert_eq!(jobs.wait(&other.id, MAX_WAIT).await.unwrap().state, State::Succeeded);
    jobs.delete(&other.id).await.unwrap();
    assert!((&mut woken).now_or_never().is_none());

    jobs.cancel(&own.id).await.unwrap();
    assert!(woken.now_or_never().is_some());
}

#[tokio::test]
async fn a_panic_fails_its_job_with_a_reason_and_spares_the_rows_and_the_threads() {
    let (_folder, jobs) = start().await;
    let faulty = stored_job(&jobs).await;
    jobs.runner.spawn(faulty.clone(), jobs.suspects.place_new(&faulty), |_, _, _| Ok(Box::new(Faulty(0))));
    let failed = jobs.wait(&faulty.id, MAX_WAIT).await.unwrap();
    let failure = failed.error.clone().unwrap();
    assert_eq!((failed.state, failure.code.as_str()), (State::Failed, "internal"));
    assert!(failure.detail.ends_with("the second slice is broken"), "{}", failure.detail);
    assert_eq!(jobs.rows(&failed, 0, 10).await.unwrap().len(), 1);

    let next = jobs.submit(sweep()).await.unwrap();
    assert_eq!(jobs.wait(&next.id, MAX_WAIT).await.unwrap().state, State::Succeeded);
}
