//! `sampling=tuned`: words that make the unit's worst error least.
//!
//! Each word is moved up or down, in ever smaller steps, while that lowers the bound on the results of its cells. The
//! bound allows for the interpolation error, the direction of every truncation, and the one-sided error of an
//! iteration. A released design must keep its words, so nothing here may change which words are chosen.

mod chain;
mod result_cost;
mod tuner;

use std::ops::Range;

use rayon::prelude::*;

use self::chain::best_chain;
use self::tuner::{CELLS_PER_TASK, WordTuner};
use super::datapath::Datapath;
use super::word::Lookup;
use crate::cancel::{Cancel, Cancelled};
use crate::model::Model;
use crate::proof::Inputs;
use crate::rom::Rom;

/// Tunes the words of `sampled`, or in a partial model those of its cells. A word is left as it is once the bound of
/// its cells is below `enough` ULP.
pub(super) fn tuned_rom(sampled: &Model, enough: f64, cancel: &Cancel) -> Result<Rom, Cancelled> {
    let Model { design, rom, cells, .. } = sampled;
    let (datapath, length) = (Datapath::new(design), 1 << design.index_bits());
    let results = Inputs::default().result_bound(sampled);
    // Neighbouring cells share the words of their chords, so they are tuned together.
    let neighbours = match &cells.sample {
        Some(indices) => indices.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect(),
        None => Vec::from_iter(Some(0..length)),
    };
    let tune = |odd: bool, indices: Range<usize>| -> Result<Vec<u128>, Cancelled> {
        let tuners = indices.into_par_iter().with_min_len(CELLS_PER_TASK).map(|index| {
            cancel.check().map(|()| WordTuner::new(&datapath, rom, results.as_ref(), (index, odd), enough))
        });
        match datapath.lookup {
            Lookup::Hold => {
                tuners.map(|tuner| tuner.map(|it| it.best_value(it.start).1.value.into())).collect()
            }
            Lookup::Quadratic(shape) => {
                tuners.map(|tuner| Ok(shape.pack(tuner?.best_parabola(shape)))).collect()
            }
            Lookup::Linear => {
                let words = best_chain(&tuners.collect::<Result<Vec<_>, _>>()?, cancel)?;
                Ok(words.into_iter().map(u128::from).collect())
            }
        }
    };
    let (mut words, mut end_words) = (rom.full_words().to_vec(), rom.end_words().to_vec());
    for (number, table) in words.chunks_mut(length).enumerate() {
        for indices in &neighbours {
            let places = table[indices.start..].iter_mut().chain(end_words.get_mut(number));
            places
                .zip(tune(design.octaves()[number], indices.clone())?)
                .for_each(|(word, tuned)| *word = tuned);
        }
    }
    Ok(Rom::new(design, words, end_words))
}
