//! The requests that wait for jobs to end. Each is woken by its own job alone.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};

use tokio::sync::Notify;

use crate::workers::lock;

/// One signal for each job that has waiters, by the job's id.
#[derive(Default)]
pub struct Waiters(Mutex<HashMap<String, Weak<Notify>>>);

impl Waiters {
    /// The signal that is notified when the job `id` ends, or the service stops.
    pub fn join(&self, id: &str) -> Arc<Notify> {
        let mut jobs = lock(&self.0);
        jobs.get(id).and_then(Weak::upgrade).unwrap_or_else(|| {
            jobs.retain(|_, signal| signal.strong_count() > 0);
            let signal = Arc::default();
            jobs.insert(id.into(), Arc::downgrade(&signal));
            signal
        })
    }

    pub fn wake(&self, id: &str) {
        lock(&self.0).get(id).and_then(Weak::upgrade).inspect(|signal| signal.notify_waiters());
    }

    pub fn wake_all(&self) {
        lock(&self.0).values().filter_map(Weak::upgrade).for_each(|signal| signal.notify_waiters());
    }
}
