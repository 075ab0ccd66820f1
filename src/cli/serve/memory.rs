//! Divides the memory limit of the container or the process between requests and jobs.

use std::path::Path;

use crate::budget::MIB;
use crate::os;

/// The default budgets where memory is plentiful.
const REQUESTS: usize = 1024 * MIB;
const JOBS: usize = 4096 * MIB;
/// The smallest default budget, however low the limit is.
const LEAST: usize = 8 * MIB;
/// The memory of the program itself and its database connections.
const PROGRAM: usize = 32 * MIB;
/// `1 / SPARE_PARTS` of a limit is left for connections, paused threads and work that is too small to count.
const SPARE_PARTS: usize = 8;
const THREAD_STACK: usize = 2 * MIB;
/// Paused work may keep this many threads or this many pools, whichever is more, unless mapped memory is limited.
const PAUSED_THREADS: usize = 512;
const PAUSED_POOLS: usize = 8;

/// The limits that the system puts on this process, in bytes.
pub struct SystemLimits {
    /// The limit on resident memory, from the cgroup.
    resident: Option<usize>,
    /// The limit on mapped memory, from `ulimit`. It counts the whole stack of every thread.
    mapped: Option<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct MemoryPlan {
    pub requests: usize,
    pub jobs: usize,
    /// Whether both budgets together fit the system's limits.
    pub fits: bool,
}

impl SystemLimits {
    pub fn read() -> Self {
        let size = |bytes: Option<u64>| usize::try_from(bytes?).ok();
        Self { resident: size(os::cgroup_memory_limit(Path::new("/"))), mapped: size(os::address_limit()) }
    }

    /// How many threads paused requests may keep, if each computes on `threads`. Paused jobs may keep as many again.
    pub fn paused_threads(&self, threads: usize) -> usize {
        let affordable = self.mapped.map_or(usize::MAX, |limit| limit / SPARE_PARTS / THREAD_STACK / 2);
        PAUSED_THREADS.max(PAUSED_POOLS * threads).min(affordable)
    }

    /// Chooses the budgets for `requests` and `jobs`, in bytes, where the flags give none. The service runs up to
    /// `all_threads` at once.
    pub fn plan(&self, requests: Option<usize>, jobs: Option<usize>, all_threads: usize) -> MemoryPlan {
        let usable = |limit: Option<usize>, stacks: usize| {
            limit.map_or(usize::MAX, |limit| (limit - limit / SPARE_PARTS).saturating_sub(PROGRAM + stacks))
        };
        let usable = usable(self.resident, 0).min(usable(self.mapped, all_threads * THREAD_STACK));
        // If one flag asks for more than there is, the other budget still gets a quarter of the usable memory.
        let beside = |other: usize| usable.saturating_sub(other).max(usable / 4);
        let for_requests = jobs.map_or(usable / 2, beside);
        let requests = requests.unwrap_or(for_requests.clamp(LEAST, REQUESTS));
        let jobs = jobs.unwrap_or(beside(requests).clamp(LEAST, JOBS));
        MemoryPlan { requests, jobs, fits: requests + jobs <= usable }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_defaults_share_what_the_limit_and_the_flags_leave() {
        let plan = |limits: [Option<usize>; 2], flags: [Option<usize>; 2]| {
            let ([resident, mapped], [requests, jobs]) =
                [limits, flags].map(|pair| pair.map(|mib| Some(mib? * MIB))).into();
            let MemoryPlan { requests, jobs, fits } =
                SystemLimits { resident, mapped }.plan(requests, jobs, 20);
            (requests / MIB, jobs / MIB, fits)
        };
        assert_eq!(plan([None, None], [None, None]), (1024, 4096, true));
        assert_eq!(plan([Some(512), None], [None, None]), (208, 208, true));
        assert_eq!(plan([Some(4096), Some(512)], [None, None]), (188, 188, true));
        assert_eq!(plan([Some(512), None], [Some(100), None]), (100, 316, true));
        assert_eq!(plan([Some(512), None], [None, Some(100)]), (316, 100, true));
        assert_eq!(plan([Some(512), None], [Some(1024), None]), (1024, 104, false));
    }
}
