//! Choosing together the words that neighbouring cells share.

use rayon::prelude::*;

use super::judge::{CELLS_PER_TASK, Judge, cheaper};
use crate::cancel::{Cancel, Cancelled};
use crate::table::Cell;

/// The words of one linearly interpolated table, the end word last.
///
/// Each word serves two cells, so they are chosen together: at each step size, the cheapest path
/// through three candidates a word. A path costs the sum of its cells' 32nd powers, which follows
/// the worst cell closely and still improves the others.
pub(super) fn best_chain(judges: &[Judge<'_>], cancel: &Cancel) -> Result<Vec<u64>, Cancelled> {
    let (first, last) = (&judges[0], &judges[judges.len() - 1]);
    let mut words: Vec<u64> = judges.iter().map(|judge| judge.start.value).chain([last.start.next]).collect();
    let is_enough = |words: &[u64]| {
        let cells = words.windows(2).map(|pair| Cell { value: pair[0], next: pair[1], ..Cell::default() });
        judges.iter().zip(cells).all(|(judge, cell)| judge.cost(cell) < judge.enough)
    };
    let mut is_done = false;
    first.in_steps(first.start, |step| {
        is_done = is_done || cancel.check().is_err() || is_enough(&words);
        if is_done {
            return Cell { value: words[0], next: words[1], ..Cell::default() };
        }
        let candidates: Vec<[u64; 3]> = words.iter().map(|&word| first.around(word, step)).collect();
        let cells = judges.par_iter().zip(candidates.par_windows(2)).with_min_len(CELLS_PER_TASK);
        let costs: Vec<[[f64; 3]; 3]> = cells
            .map(|(judge, pair)| {
                if cancel.check().is_err() {
                    return Default::default();
                }
                pair[1].map(|next| pair[0].map(|value| judge.cost(Cell { value, next, ..Cell::default() })))
            })
            .collect();
        let worst = costs.iter().fold(f64::MIN_POSITIVE, |worst, cell| worst.max(cell[0][0]));
        let weight = |cost: f64| (0..5).fold(cost / worst, |power, _| power * power);

        let mut totals = [0.0; 3];
        let mut choices = Vec::with_capacity(costs.len());
        for cell in &costs {
            let best =
                cell.map(|by_value| cheapest([0, 1, 2].map(|value| totals[value] + weight(by_value[value]))));
            totals = best.map(|(total, _)| total);
            choices.push(best.map(|(_, value)| value));
        }
        let mut choice = cheapest(totals).1;
        for at in (0..words.len()).rev() {
            words[at] = candidates[at][choice];
            choice = at.checked_sub(1).map_or(0, |cell| choices[cell][choice]);
        }
        Cell { value: words[0], next: words[1], ..Cell::default() }
    });
    // A cancelled step has left out the costs of some cells.
    cancel.check().map(|()| words)
}

fn cheapest(costs: [f64; 3]) -> (f64, usize) {
    cheaper(cheaper((costs[0], 0), (costs[1], 1)), (costs[2], 2))
}
