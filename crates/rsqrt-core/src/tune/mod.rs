//! `sampling=tuned`: words that make the unit's worst error least.
//!
//! The measure is each cell's rigorous bound on the result, so it allows for the sag of a chord,
//! the direction of every truncation, and the iteration's one-sided error. A released design must
//! keep its words, so nothing that decides them here may change.

mod chain;
mod judge;
mod output;

use rayon::prelude::*;

use self::chain::best_chain;
use self::judge::{CELLS_PER_TASK, Judge};
use crate::design::{Design, Sampling};
use crate::model::Model;
use crate::proof::{Inputs, worst_case_ulp};
use crate::table::{Lookup, Rom};

/// The model of `design`. Tuned words give way to the midpoint ones if those are at least as accurate.
/// The bound that guides tuning is not the true error, so the two are compared on that as well.
pub(crate) fn model_of(design: Design) -> Model {
    let sampled = Model::sampled(design);
    let error = |model: &Model| worst_case_ulp(model, &Inputs::default());
    let is_better = |tuned: &Model| tuned.rom != sampled.rom && error(tuned) < error(&sampled);
    tuned(&sampled, usize::MAX).filter(is_better).unwrap_or(sampled)
}

/// Moves the words of `sampled` to lower the bound, in at most the first `cells` of each table. None
/// unless its design asks for that. A direct table is tuned as it is sampled.
pub(crate) fn tuned(sampled: &Model, cells: usize) -> Option<Model> {
    let Model { design, rom, .. } = sampled;
    if design.sampling() != Sampling::Tuned || !design.normalize() {
        return None;
    }
    let outlook = Inputs::default().outlook(sampled);
    let (mut words, mut end_words) = (rom.full_words().to_vec(), rom.end_words().to_vec());
    for (number, table) in words.chunks_mut(1 << design.index_bits()).enumerate() {
        let indices = (0..cells.min(table.len())).into_par_iter().with_min_len(CELLS_PER_TASK);
        let judges =
            indices.map(|index| Judge::new(sampled, outlook.as_ref(), index, design.octaves()[number]));
        let tuned: Vec<u128> = match sampled.datapath.lookup {
            Lookup::Hold => judges.map(|judge| judge.best_value(judge.start).1.value.into()).collect(),
            Lookup::Quadratic(shape) => judges.map(|judge| shape.pack(judge.best_parabola(shape))).collect(),
            Lookup::Linear => best_chain(&judges.collect::<Vec<_>>()).into_iter().map(u128::from).collect(),
        };
        table.iter_mut().chain(end_words.get_mut(number)).zip(tuned).for_each(|(word, tuned)| *word = tuned);
    }
    Some(Model::new(*design, Rom::new(design, words, end_words)))
}
