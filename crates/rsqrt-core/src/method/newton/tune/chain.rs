//! Choosing together the words that neighbouring cells share.

use rayon::prelude::*;

use super::tuner::{CELLS_PER_TASK, WordTuner, cheaper};
use crate::cancel::{Cancel, Cancelled};
use crate::method::newton::word::Word;

/// The words of one linearly interpolated table, the end word last.
///
/// Each word serves two cells, so the words are chosen together. At each step size a word has three candidates, and
/// dynamic programming (the Viterbi algorithm) finds the cheapest path through them. A path costs the sum of the 32nd
/// powers of its cells' costs. That sum follows the worst cell closely, and still improves the others.
pub(super) fn best_chain(tuners: &[WordTuner<'_>], cancel: &Cancel) -> Result<Vec<u64>, Cancelled> {
    let (first, last) = (&tuners[0], &tuners[tuners.len() - 1]);
    let mut words: Vec<u64> = tuners.iter().map(|tuner| tuner.start.value).chain([last.start.next]).collect();
    let is_enough = |words: &[u64]| {
        let cells = words.windows(2).map(|pair| Word { value: pair[0], next: pair[1], ..Word::default() });
        tuners.iter().zip(cells).all(|(tuner, cell)| tuner.cost(cell) < tuner.enough)
    };
    let mut is_done = false;
    first.in_steps(first.start, |step| {
        is_done = is_done || cancel.check().is_err() || is_enough(&words);
        if is_done {
            return Word { value: words[0], next: words[1], ..Word::default() };
        }
        let candidates: Vec<[u64; 3]> = words.iter().map(|&word| first.around(word, step)).collect();
        let cells = tuners.par_iter().zip(candidates.par_windows(2)).with_min_len(CELLS_PER_TASK);
        let costs: Vec<[[f64; 3]; 3]> = cells
            .map(|(tuner, pair)| {
                if cancel.check().is_err() {
                    return Default::default();
                }
                pair[1].map(|next| pair[0].map(|value| tuner.cost(Word { value, next, ..Word::default() })))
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
        Word { value: words[0], next: words[1], ..Word::default() }
    });
    // A cancelled step has left out the costs of some cells.
    cancel.check().map(|()| words)
}

fn cheapest(costs: [f64; 3]) -> (f64, usize) {
    cheaper(cheaper((costs[0], 0), (costs[1], 1)), (costs[2], 2))
}
