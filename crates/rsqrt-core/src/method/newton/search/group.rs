//! One step of a large search: a group of architectures that differ only in how they interpolate, and in whether they
//! truncate.

use rayon::prelude::*;

use super::architecture::Architecture;
use super::local::LocalSearch;
use crate::cancel::Cancelled;
use crate::candidate::{Found, Task};

/// How many depths are searched side by side when only the best design is wanted. Each sees only what was found before
/// it. So the number is fixed, and every machine finds the same designs.
const AT_ONCE_FOR_BEST: usize = 2;
/// For a whole front more depths are searched anyway, so less is lost by starting more at once.
const AT_ONCE_FOR_FRONT: usize = 4;
/// A floor may be a little too high, so it is first made smaller by one part in this many. Its design misses, and so
/// has clamps and sign bits that a good design lacks. For area, the local search may also remove the adder that rounds.
const AREA_DISCOUNT: u64 = 10;
const STORAGE_DISCOUNT: u64 = 32;

/// Adds the best designs of `architectures` to what is `known`.
///
/// It finds the floor of every depth, and then searches the depths in the order of their floors. The designs of the
/// first few usually rule out all the others.
pub(super) fn search(
    architectures: &[Architecture],
    task: Task<'_>,
    known: &Found,
) -> Result<Found, Cancelled> {
    let (pricing, mut found) = (task.pricing, known.clone());
    let discount = if task.is_for_hardware() { AREA_DISCOUNT } else { STORAGE_DISCOUNT };
    let at_once = if pricing.goal.best_only { AT_ONCE_FOR_BEST } else { AT_ONCE_FOR_FRONT };
    let floors = architectures.par_iter().with_max_len(1).map(|it| it.floors(task, &known.front));
    let mut floors = Vec::from_iter(floors.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    floors.sort_by_key(|floor| pricing.rank(floor.price));
    loop {
        floors.retain(|floor| !pricing.rules_out(&found.front, floor.price.discounted(discount)));
        if floors.is_empty() {
            break;
        }
        let next = floors.drain(..floors.len().min(at_once));
        let searches = Vec::from_iter(next.map(|floor| LocalSearch::new(task, floor, found.front.clone())));
        let fronts = searches.into_par_iter().with_max_len(1).map(LocalSearch::run);
        for front in fronts.collect::<Result<Vec<_>, _>>()? {
            found.merge(Found { front, nearest: None });
        }
    }
    if found.is_unreached() {
        let misses = architectures.par_iter().with_max_len(1).map(|it| it.nearest(task));
        misses.collect::<Result<Vec<_>, _>>()?.into_iter().for_each(|miss| found.merge(miss));
    }
    Ok(found)
}
