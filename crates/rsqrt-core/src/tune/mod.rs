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
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Sampling};
use crate::model::Model;
use crate::proof::{Inputs, worst_case_ulp};
use crate::table::{Lookup, Rom};

/// The model of `design`. Tuned words give way to the midpoint ones if those are at least as accurate.
/// The bound that guides tuning is not the true error, so the two are compared on that as well.
pub(crate) fn model_of(design: Design) -> Model {
    let sampled = Model::sampled(design);
    Cancel::never(|cancel| better(tuned(&sampled), sampled, cancel))
}

/// Which of its words a design has.
pub(crate) fn better(tuned: Option<Model>, sampled: Model, cancel: &Cancel) -> Result<Model, Cancelled> {
    let error = |model: &Model| worst_case_ulp(model, &Inputs::default(), cancel);
    Ok(match tuned {
        Some(tuned) if tuned.rom != sampled.rom && error(&tuned)? < error(&sampled)? => tuned,
        _ => sampled,
    })
}

/// Moves the words of `sampled` to lower the bound. None unless its design asks for that. A direct table is
/// tuned as it is sampled.
pub(crate) fn tuned(sampled: &Model) -> Option<Model> {
    let Model { design, rom, sketched, .. } = sampled;
    if design.sampling() != Sampling::Tuned || !design.normalize() {
        return None;
    }
    let (outlook, length) = (Inputs::default().outlook(sampled), 1 << design.index_bits());
    let runs = match sketched {
        Some(indices) => indices.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect(),
        None => Vec::from_iter(Some(0..length)),
    };
    let (mut words, mut end_words) = (rom.full_words().to_vec(), rom.end_words().to_vec());
    for (number, table) in words.chunks_mut(length).enumerate() {
        for run in &runs {
            let indices = run.clone().into_par_iter().with_min_len(CELLS_PER_TASK);
            let judges =
                indices.map(|index| Judge::new(sampled, outlook.as_ref(), index, design.octaves()[number]));
            let tuned: Vec<u128> = match sampled.datapath.lookup {
                Lookup::Hold => judges.map(|judge| judge.best_value(judge.start).1.value.into()).collect(),
                Lookup::Quadratic(shape) => {
                    judges.map(|judge| shape.pack(judge.best_parabola(shape))).collect()
                }
                Lookup::Linear => {
                    best_chain(&judges.collect::<Vec<_>>()).into_iter().map(u128::from).collect()
                }
            };
            let places = table[run.start..].iter_mut().chain(end_words.get_mut(number));
            places.zip(tuned).for_each(|(word, tuned)| *word = tuned);
        }
    }
    Some(Model { sketched: sketched.clone(), ..Model::new(*design, Rom::new(design, words, end_words)) })
}
