//! Finding the design for a request's `target`, with a small cache of what was found.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use rsqrt_core::Design;
use tokio::sync::OnceCell;

use super::Service;
use super::capacity::Weight;
use crate::footprint;
use crate::lanes::lock;
use crate::problem::{Code, Problem, Result};
use crate::report::need::{self, Need};
use crate::request::Params;
use crate::request::target::TARGET;

const MAX_ENTRIES: usize = 256;

/// Requests for a need that is being searched all wait for the same answer. That it can't be met is one too.
type Slot = Arc<OnceCell<Result<Design>>>;

/// Most recently used first.
#[derive(Default)]
pub struct Targets(Mutex<VecDeque<(Need, Slot)>>);

impl Targets {
    fn slot(&self, need: &Need) -> Slot {
        let mut entries = lock(&self.0);
        let position = entries.iter().position(|(known, _)| known == need);
        let entry =
            position.and_then(|at| entries.remove(at)).unwrap_or_else(|| (need.clone(), Slot::default()));
        entries.truncate(MAX_ENTRIES - 1);
        entries.push_front(entry);
        entries[0].1.clone()
    }
}

impl Service {
    /// The design that `params` give or ask for. The caller must hold no memory.
    pub(super) async fn design(&self, params: &Params) -> Result<Design> {
        let Some(need) = Need::of(params)? else {
            return need::given(params, "an accuracy, such as target=faithful");
        };
        let (slot, limit) = (self.targets.slot(&need), self.capacity.search_timeout);
        let found = tokio::time::timeout(limit, slot.get_or_try_init(|| self.search(need))).await;
        let too_long = |_| {
            let detail = format!(
                "the search takes more than the {} s that --search-timeout allows; give more of the parameters or a \
                 range, or send it to /v1/searches",
                limit.as_secs()
            );
            Problem::new(Code::ExceedsCapacity, detail).about(TARGET.name)
        };
        found.map_err(too_long)??.clone()
    }

    /// The inner result is the one that another try would have too.
    async fn search(&self, need: Need) -> Result<Result<Design>> {
        let threads = self.capacity.threads;
        let plan = move |_: &_| {
            need.search(Problem::from).map(|search| (footprint::search(&search, threads), search, need))
        };
        let (bytes, search, need) = self.capacity.run(Weight::Quick, plan).await?;
        let share = self.capacity.reserve(bytes).await?;
        let find = move |cancel: &_| {
            let _held = share;
            match need.find(&search, cancel, drop) {
                Err(problem) if problem.code != Code::TargetNotReached => Err(problem),
                outcome => Ok(outcome),
            }
        };
        self.capacity.run(Weight::Heavy, find).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::need::design_and;

    #[test]
    fn a_need_keeps_its_slot_however_it_is_spelt_until_too_many_others_come() {
        let targets = Targets::default();
        let slot = |query: &str| {
            let params = Params::new(design_and(&[]), Params::split(query)).unwrap();
            targets.slot(&Need::of(&params).unwrap().unwrap())
        };
        let first = slot("format=f16&target=2&iterations=0");
        assert!(Arc::ptr_eq(&first, &slot("iterations=0&target=2.0&format=F16&minimize=area&dsp=18x18")));
        for other in ["minimize=dsp_blocks", "dsp=27x27", "range=[1,2)", "max_latency=9", "trim_bits=0"] {
            assert!(
                !Arc::ptr_eq(&first, &slot(&format!("format=f16&target=2&iterations=0&{other}"))),
                "{other}"
            );
        }
        (0..MAX_ENTRIES).for_each(|number| drop(slot(&format!("target={}", number + 1))));
        assert!(!Arc::ptr_eq(&first, &slot("format=f16&target=2&iterations=0")));
    }
}
