//! Stopping or pausing long work from another thread.

use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

const PAUSED: u8 = 1;
const CANCELLED: u8 = 2;

/// A flag that long work looks at as it goes. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    state: AtomicU8,
    /// A thread holds this from reading the state until it waits, so that it misses no change.
    lock: Mutex<()>,
    changed: Condvar,
}

/// The work was stopped through its [`Cancel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

impl Cancel {
    /// Asks the work to stop, even if it is paused.
    pub fn cancel(&self) {
        self.change(|state| state.fetch_or(CANCELLED, Ordering::Relaxed));
    }

    /// Pauses the work, or lets it go on. Paused work blocks its threads, so give it a rayon pool of
    /// its own.
    pub fn set_paused(&self, paused: bool) {
        self.change(|state| match paused {
            true => state.fetch_or(PAUSED, Ordering::Relaxed),
            false => state.fetch_and(!PAUSED, Ordering::Relaxed),
        });
    }

    /// Fails once [`cancel`](Self::cancel) has been called, and waits while the work is paused.
    pub fn check(&self) -> Result<(), Cancelled> {
        let state = || self.0.state.load(Ordering::Relaxed);
        if state() == PAUSED {
            let guard = self.0.lock.lock().unwrap_or_else(PoisonError::into_inner);
            drop(self.0.changed.wait_while(guard, |()| state() == PAUSED));
        }
        if state() & CANCELLED == 0 { Ok(()) } else { Err(Cancelled) }
    }

    fn change(&self, change: impl FnOnce(&AtomicU8) -> u8) {
        let _guard = self.0.lock.lock();
        change(&self.0.state);
        self.0.changed.notify_all();
    }

    /// Runs `work` with a flag that nobody else holds.
    pub(crate) fn never<T>(work: impl FnOnce(&Self) -> Result<T, Cancelled>) -> T {
        work(&Self::default()).expect("nobody else holds the flag")
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{RecvTimeoutError, channel};
    use std::time::Duration;

    use super::*;

    #[test]
    fn paused_work_waits_until_it_may_go_on_or_is_cancelled() {
        let go_on: fn(&Cancel) = |cancel| cancel.set_paused(false);
        for (release, outcome) in [(go_on, Ok(())), (Cancel::cancel, Err(Cancelled))] {
            let (cancel, (sender, receiver)) = (Cancel::default(), channel());
            cancel.set_paused(true);
            let shared = cancel.clone();
            std::thread::spawn(move || sender.send(shared.check()));
            assert_eq!(receiver.recv_timeout(Duration::from_millis(50)), Err(RecvTimeoutError::Timeout));
            release(&cancel);
            assert_eq!(receiver.recv(), Ok(outcome));
        }
    }
}
