//! An LRU cache that computes each value only once at a time. Requests for a value that is being computed all wait for
//! the same work, and share its outcome even if that is an error. The work stops when the last of them leaves.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Mutex;

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, WeakShared};
use lru::LruCache;

use crate::problem::Result;
use crate::workers::lock;

pub struct Cache<K, V> {
    entries: Mutex<Entries<K, V>>,
    max_entries: usize,
    max_bytes: usize,
}

struct Entries<K, V> {
    /// Each value, with its size in bytes.
    ready: LruCache<K, (V, usize)>,
    under_way: HashMap<K, WeakShared<BoxFuture<'static, Result<V>>>>,
}

impl<K: Clone + Eq + Hash, V: Clone> Cache<K, V> {
    pub fn new(max_entries: usize, max_bytes: usize) -> Self {
        let entries = Entries { ready: LruCache::unbounded(), under_way: HashMap::new() };
        Self { entries: Mutex::new(entries), max_entries, max_bytes }
    }

    /// The value of `key`, which takes `bytes`. `work` runs only if the value is neither ready nor under way.
    pub async fn get(
        &self,
        key: K,
        bytes: usize,
        work: impl Future<Output = Result<V>> + Send + 'static,
    ) -> Result<V> {
        let shared = {
            let mut entries = lock(&self.entries);
            if let Some((value, _)) = entries.ready.get(&key) {
                return Ok(value.clone());
            }
            entries.under_way.retain(|_, work| work.upgrade().is_some());
            let known = entries.under_way.get(&key).and_then(WeakShared::upgrade);
            let shared = known.unwrap_or_else(|| work.boxed().shared());
            entries.under_way.extend(shared.downgrade().map(|weak| (key.clone(), weak)));
            shared
        };
        shared.await.inspect(|value| self.keep(key, value.clone(), bytes))
    }

    fn keep(&self, key: K, value: V, bytes: usize) {
        if bytes > self.max_bytes {
            return;
        }
        let ready = &mut lock(&self.entries).ready;
        ready.put(key, (value, bytes));
        while ready.len() > self.max_entries
            || ready.iter().map(|(_, (_, bytes))| bytes).sum::<usize>() > self.max_bytes
        {
            ready.pop_lru();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use tokio::time::{Instant, sleep};

    use super::*;
    use crate::problem::Problem;

    #[tokio::test]
    async fn the_least_recently_used_values_leave_when_the_entries_or_the_bytes_run_out() {
        let cache = Cache::new(3, 100);
        let is_kept = async |key, bytes| {
            let mark = std::sync::Arc::new(());
            let own = mark.clone();
            !std::sync::Arc::ptr_eq(&cache.get(key, bytes, async { Ok(own) }).await.unwrap(), &mark)
        };
        let asked =
            [('a', 40), ('b', 40), ('a', 40), ('c', 40), ('a', 40), ('b', 40), ('h', 101), ('h', 101)];
        let then = [('x', 1), ('y', 1), ('b', 40), ('a', 40)];
        let mut kept = String::new();
        for (key, bytes) in asked.into_iter().chain(then) {
            kept.push(if is_kept(key, bytes).await { key } else { '-' });
        }
        assert_eq!(kept, "--a-a-----b-");
    }

    #[tokio::test(start_paused = true)]
    async fn identical_requests_share_one_wait_and_the_next_one_tries_again() {
        let (cache, started, wait) = (Cache::new(1, 1), Instant::now(), Duration::from_secs(3));
        let refused = || {
            cache.get((), 0, async move {
                sleep(wait).await;
                Err(Problem::busy("no turn came"))
            })
        };
        let outcomes = futures_util::future::join_all([refused(), refused(), refused()]).await;
        assert!(outcomes.iter().all(Result::is_err));
        assert_eq!(started.elapsed(), wait);
        assert_eq!(cache.get((), 0, async { Ok(7) }).await.unwrap(), 7);
    }
}
