//! One step of a large search: the lines that differ only in how they interpolate, and in whether they truncate.

use rayon::prelude::*;

use super::explore::Explorer;
use super::front::Found;
use super::line::Line;
use super::task::Task;
use crate::cancel::Cancelled;

/// The families that are explored side by side, for the best design and for a front. They see only what was
/// found before them, so the number is fixed rather than the thread count: every machine finds the same designs.
const AT_ONCE: [usize; 2] = [2, 4];

/// What `lines` add to `known`. It finds every family's corner, and explores the cheapest first, as their
/// designs rule out most of the others.
pub(super) fn search(lines: &[Line], task: Task<'_>, known: &Found) -> Result<Found, Cancelled> {
    let (pricing, mut found) = (task.pricing, known.clone());
    let corners = lines.par_iter().with_max_len(1).map(|line| line.corners(task, &known.front));
    let mut corners = Vec::from_iter(corners.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    corners.sort_by_key(|corner| pricing.rank(corner.price));
    loop {
        // A design that misses has clamps and signs that a good one lacks, and a walk may fold its rounding.
        corners.retain(|it| {
            !pricing.rules_out(&found.front, it.price.less(if task.is_for_hardware() { 10 } else { 32 }))
        });
        if corners.is_empty() {
            break;
        }
        let next = corners.drain(..corners.len().min(AT_ONCE[usize::from(!pricing.goal.best_only)]));
        let explorers = Vec::from_iter(next.map(|corner| Explorer::new(task, corner, found.front.clone())));
        let fronts = explorers.into_par_iter().with_max_len(1).map(Explorer::run);
        for front in fronts.collect::<Result<Vec<_>, _>>()? {
            found.merge(Found { front, nearest: None });
        }
    }
    if found.is_unreached() {
        let misses = lines.par_iter().with_max_len(1).map(|line| line.nearest(task));
        misses.collect::<Result<Vec<_>, _>>()?.into_iter().for_each(|miss| found.merge(miss));
    }
    Ok(found)
}
