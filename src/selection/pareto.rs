//! The Pareto front of two costs.

use std::cmp::Ordering;

/// Keeps the entries that no other one beats. An entry beats another if neither of its `costs` is greater, and one is
/// less. So equal entries stay together. An entry without costs is dropped, and the order is not kept.
pub fn keep_front<T>(entries: &mut Vec<T>, costs: impl Fn(&T) -> Option<[f64; 2]>) {
    entries.sort_unstable_by(|a, b| costs(a).partial_cmp(&costs(b)).unwrap_or(Ordering::Equal));
    // By rising first cost, the last entry that was kept has the least second cost so far.
    let mut last: Option<[f64; 2]> = None;
    entries.retain(|entry| {
        let kept = costs(entry).filter(|&own| last.is_none_or(|last| own == last || own[1] < last[1]));
        last = kept.or(last);
        kept.is_some()
    });
}
