//! A budget of memory or disk space, shared by all requests or by all jobs.
//!
//! No work waits while it holds a reservation, so there is no deadlock: work waits once, for all the bytes that it is
//! sure to need, and after that takes only bytes that are free. Large reservations wait in a queue, in order. Small
//! ones skip the queue, and some room is kept for them, so that quick work does not wait behind large work.

use std::sync::{Arc, Mutex};

use tokio::sync::Notify;

use crate::allocator;
use crate::problem::{Code, Problem, Result};
use crate::workers::lock;

pub const MIB: usize = 1 << 20;
/// A reservation up to this size is not counted, so the smallest work never waits. The limits on connections and jobs
/// bound the total of such reservations.
const UNCOUNTED: usize = MIB / 4;
/// A reservation is large if it is more than `1 / LARGE_PARTS` of the budget.
const LARGE_PARTS: usize = 8;
/// When at least this many bytes are given back, the allocator first returns its free pages to the system.
const WORTH_TRIMMING: usize = 8 * MIB;

/// The words that error messages use for a budget.
#[derive(Clone, Copy)]
pub struct Names {
    pub resource: &'static str,
    pub flag: &'static str,
    pub users: &'static str,
}

pub struct Budget {
    total: usize,
    held: Mutex<usize>,
    released: Notify,
    /// Held by the large reservation at the head of the queue.
    queue: tokio::sync::Mutex<()>,
    /// The head of the queue holds a clone of this while it waits for bytes.
    blocked: Arc<()>,
    names: Names,
}

impl Budget {
    pub fn new(names: Names, total: usize) -> Arc<Self> {
        let (held, released, queue, blocked) = Default::default();
        Arc::new(Self { total, held, released, queue, blocked, names })
    }

    pub fn total(&self) -> usize {
        self.total
    }

    pub fn held(&self) -> usize {
        *lock(&self.held)
    }

    /// Fails if no amount of waiting would give `bytes`.
    pub fn check(&self, bytes: usize) -> Result<()> {
        if bytes <= self.total {
            return Ok(());
        }
        let Names { resource, flag, users } = self.names;
        let (needed, total) = (bytes.div_ceil(MIB), self.total as f64 / MIB as f64);
        let detail = format!(
            "this takes at least {needed} MiB of {resource}, and {flag} leaves {total:.1} MiB for {users}; \
             raise it, ask for less at a time, or use the command line"
        );
        Err(Problem::new(Code::ExceedsCapacity, detail))
    }

    /// An empty reservation, which may grow.
    pub fn open(self: &Arc<Self>) -> Reservation {
        Reservation(Arc::new(Held { bytes: Mutex::new(0), budget: self.clone() }))
    }

    /// Waits for `bytes`.
    pub async fn reserve(self: &Arc<Self>, bytes: usize) -> Result<Reservation> {
        self.check(bytes)?;
        let is_large = self.is_large(bytes);
        let _next = if is_large { Some(self.queue.lock().await) } else { None };
        let (reservation, mut blocked) = (self.open(), None);
        // A large reservation leaves room for small ones, unless it needs over half of the budget.
        let spare = if is_large && bytes <= self.total / 2 { self.total / LARGE_PARTS } else { 0 };
        loop {
            let released = self.released.notified();
            if reservation.0.take(bytes, spare) {
                return Ok(reservation);
            }
            blocked = blocked.or_else(|| is_large.then(|| self.blocked.clone()));
            released.await;
        }
    }

    /// The error for work that can't wait any longer for its bytes.
    pub fn busy(&self) -> Problem {
        let Names { resource, flag, users } = self.names;
        Problem::busy(format_args!("other {users} hold the {resource} that {flag} allows"))
    }

    fn is_large(&self, bytes: usize) -> bool {
        counted(bytes) > self.total / LARGE_PARTS
    }
}

/// Bytes taken from a budget. Clones share them, and they are given back when the last clone is dropped.
#[derive(Clone)]
pub struct Reservation(Arc<Held>);

struct Held {
    bytes: Mutex<usize>,
    budget: Arc<Budget>,
}

impl Reservation {
    pub fn is_empty(&self) -> bool {
        *lock(&self.0.bytes) == 0
    }

    /// Grows the reservation to at least `bytes`. Fails if they are not free now.
    pub fn grow_to(&self, bytes: usize) -> Result<()> {
        self.0.budget.check(bytes)?;
        if self.grow_leaving(bytes, 0) { Ok(()) } else { Err(self.0.budget.busy()) }
    }

    /// Grows the reservation only if half of the budget stays free. This is for data that could go to disk instead.
    pub fn grow_if_plentiful(&self, bytes: usize) -> bool {
        self.grow_leaving(bytes, self.0.budget.total / 2)
    }

    fn grow_leaving(&self, bytes: usize, spare: usize) -> bool {
        let budget = &self.0.budget;
        let would_jump_queue = budget.is_large(bytes) && Arc::strong_count(&budget.blocked) > 1;
        self.0.take(bytes, if would_jump_queue { budget.total } else { spare })
    }

    /// Gives back all but `bytes`.
    pub fn shrink_to(&self, bytes: usize) {
        self.0.give_back(bytes);
    }
}

impl Held {
    /// Grows to `bytes`, if `spare` bytes of the budget then stay free.
    fn take(&self, bytes: usize, spare: usize) -> bool {
        let (mut own, mut held) = (lock(&self.bytes), lock(&self.budget.held));
        let more = counted(bytes).saturating_sub(*own);
        let fits = more == 0 || *held + more + spare <= self.budget.total;
        if fits {
            (*own, *held) = (*own + more, *held + more);
        }
        fits
    }

    fn give_back(&self, kept: usize) {
        let mut own = lock(&self.bytes);
        let spare = own.saturating_sub(counted(kept));
        if spare >= WORTH_TRIMMING {
            allocator::trim();
        }
        if spare > 0 {
            *own -= spare;
            *lock(&self.budget.held) -= spare;
            self.budget.released.notify_waiters();
        }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.give_back(0);
    }
}

fn counted(bytes: usize) -> usize {
    if bytes <= UNCOUNTED { 0 } else { bytes }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn large_reservations_keep_their_order_and_small_ones_pass_them() {
        let budget = Budget::new(Names { resource: "memory", flag: "--flag", users: "tests" }, 64 * MIB);
        let reserve = |mib: usize| Box::pin(budget.reserve(mib * MIB));
        let first = reserve(40).now_or_never().unwrap().unwrap();
        let (mut second, mut third) = (reserve(40), reserve(10));
        assert!((&mut second).now_or_never().is_none() && (&mut third).now_or_never().is_none());
        assert!(budget.open().grow_to(10 * MIB).is_err());

        let small = reserve(3).now_or_never().unwrap().unwrap();
        drop(first);
        let later = [second, third].map(|waiting| waiting.now_or_never().unwrap().unwrap());
        assert_eq!(budget.held(), 53 * MIB);
        assert!(reserve(9).now_or_never().is_none(), "it would leave small ones no room");
        drop((small, later));
        assert_eq!(budget.held(), 0);
    }
}
