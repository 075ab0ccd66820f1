//! What no request can bring about.

use rsqrt_core::Cancel;

use super::work::Work;
use super::*;
use crate::store::Slice;

const SWEEP: &[u8] = br#"{"grid": {"preset": "mlt-64", "format": "bf16", "iterations": [1, 2]}}"#;
const PATIENCE: Duration = Duration::from_secs(120);

/// Gives one row, and then panics.
struct Faulty(u64);

impl Work for Faulty {
    fn status(&self) -> Slice {
        Slice { completed: self.0, total: 2, findings: "{}".into(), ..Slice::default() }
    }

    fn share_done(&self) -> Option<f64> {
        None
    }

    fn is_bulky(&self) -> bool {
        true
    }

    fn advance(&mut self, _: &Cancel) -> Result<Slice> {
        assert!(self.0 == 0, "the second slice is broken");
        self.0 += 1;
        Ok(Slice { rows: vec![(0, "{}".into())], ..self.status() })
    }
}

#[tokio::test]
async fn a_panic_fails_its_job_with_a_reason_and_spares_the_rows_and_the_lane() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&folder.path().join("jobs.db")).await.unwrap();
    let jobs = Jobs::start(store, 1, 10).await.unwrap();
    let sweep = || prepare(Kind::Sweep, SWEEP, None, &Cancel::default()).unwrap();

    let Ok(Admission::Created(faulty)) = jobs.store.admit(&sweep(), 10).await else { panic!("not admitted") };
    jobs.runner.spawn(faulty.clone(), |_, _, _| Ok(Box::new(Faulty(0))));
    let failed = jobs.wait(&faulty.id, PATIENCE).await.unwrap();
    let failure = failed.error.clone().unwrap();
    assert_eq!((failed.state, failure.code.as_str()), (State::Failed, "internal"));
    assert!(failure.detail.ends_with("the second slice is broken"), "{}", failure.detail);
    assert_eq!(jobs.rows(&failed, 0, 10).await.unwrap().len(), 1);

    let next = jobs.submit(sweep()).await.unwrap();
    assert_eq!(jobs.wait(&next.id, PATIENCE).await.unwrap().state, State::Succeeded);
}
