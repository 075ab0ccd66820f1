//! `sampling=tuned`: words that make the unit's worst error least.
//!
//! The measure is each cell's rigorous bound on the result, so it allows for the sag of a chord,
//! the direction of every truncation, and the iteration's one-sided error. A released design must
//! keep its words, so nothing that decides them here may change.

mod chain;
mod judge;
mod output;

use std::ops::Range;

use rayon::prelude::*;

use self::chain::best_chain;
use self::judge::{CELLS_PER_TASK, Judge};
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Sampling};
use crate::model::Model;
use crate::proof::{InputRange, Inputs, bound, measure, worst_case_ulp};
use crate::table::{Lookup, Rom};

/// With no more fraction bits, trying every input takes no longer than these samples.
const QUICK_BITS: u32 = 18;
const SAMPLES: u64 = 1 << 13;

/// The model of `design`. Tuned words give way to the midpoint ones if those are at least as accurate.
/// The bound that guides tuning is not the true error, so the two are compared on that as well.
pub(crate) fn build(design: Design, cancel: &Cancel) -> Result<Model, Cancelled> {
    let sampled = Model::sampled(design, cancel)?;
    better(tuned(&sampled, cancel)?, sampled, cancel)
}

/// The same, for a caller that never cancels.
pub(crate) fn model_of(design: Design) -> Model {
    Cancel::never(|cancel| build(design, cancel))
}

/// Which of its words a design has.
pub(crate) fn better(tuned: Option<Model>, sampled: Model, cancel: &Cancel) -> Result<Model, Cancelled> {
    let Some(tuned) = tuned.filter(|tuned| tuned.rom != sampled.rom) else { return Ok(sampled) };
    let (all, design) = (Inputs::default(), &sampled.design);
    // A few inputs often show that the midpoint words are worse, and spare one long run or both.
    let mut least = 0.0;
    if all.can_try_all(design) && design.core_bits().min(design.formats().input_bits()) > QUICK_BITS {
        least =
            measure(&sampled, &Inputs::sampled(InputRange::Both, SAMPLES, 1), cancel)?.max_ulp * (1.0 - 1e-9);
        if bound(&tuned, &all, cancel)? < least {
            return Ok(tuned);
        }
    }
    let error = worst_case_ulp(&tuned, &all, cancel)?;
    Ok(if error < least || error < worst_case_ulp(&sampled, &all, cancel)? { tuned } else { sampled })
}

/// Moves the words of `sampled` to lower the bound. None unless its design asks for that. A direct table is
/// tuned as it is sampled.
pub(crate) fn tuned(sampled: &Model, cancel: &Cancel) -> Result<Option<Model>, Cancelled> {
    roughly_tuned(sampled, f64::NEG_INFINITY, cancel)
}

/// The same, but words stay as they are once the bound of their cells is below `enough` ULP.
pub(crate) fn roughly_tuned(
    sampled: &Model,
    enough: f64,
    cancel: &Cancel,
) -> Result<Option<Model>, Cancelled> {
    let Model { design, rom, sketched, .. } = sampled;
    if design.sampling() != Sampling::Tuned || !design.normalize() {
        return Ok(None);
    }
    let (outlook, length) = (Inputs::default().outlook(sampled), 1 << design.index_bits());
    let runs = match sketched {
        Some(indices) => indices.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect(),
        None => Vec::from_iter(Some(0..length)),
    };
    let tune = |odd: bool, run: Range<usize>| -> Result<Vec<u128>, Cancelled> {
        let indices = run.into_par_iter().with_min_len(CELLS_PER_TASK);
        let judges = indices
            .map(|index| cancel.check().map(|()| Judge::new(sampled, outlook.as_ref(), index, odd, enough)));
        match sampled.datapath.lookup {
            Lookup::Hold => {
                judges.map(|judge| judge.map(|it| it.best_value(it.start).1.value.into())).collect()
            }
            Lookup::Quadratic(shape) => {
                judges.map(|judge| Ok(shape.pack(judge?.best_parabola(shape)))).collect()
            }
            Lookup::Linear => {
                let words = best_chain(&judges.collect::<Result<Vec<_>, _>>()?, cancel)?;
                Ok(words.into_iter().map(u128::from).collect())
            }
        }
    };
    let (mut words, mut end_words) = (rom.full_words().to_vec(), rom.end_words().to_vec());
    for (number, table) in words.chunks_mut(length).enumerate() {
        for run in &runs {
            let places = table[run.start..].iter_mut().chain(end_words.get_mut(number));
            places.zip(tune(design.octaves()[number], run.clone())?).for_each(|(word, tuned)| *word = tuned);
        }
    }
    Ok(Some(Model { sketched: sketched.clone(), ..Model::new(*design, Rom::new(design, words, end_words)) }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_choose_the_words_that_two_whole_runs_would() {
        let shapes = [
            "address_bits=12&interpolation_factor=64&word_bits=13&iterations=1",
            "address_bits=8&word_bits=9&iterations=2&guard_bits=2",
            "address_bits=20&interpolation_factor=16384&interpolation=quadratic&word_bits=22&iterations=0",
            "address_bits=5&word_bits=4&iterations=0&odd_exponent=table",
        ];
        let (cancel, mut kept) = (Cancel::default(), [0; 2]);
        let error = |model: &Model| worst_case_ulp(model, &Inputs::default(), &cancel).unwrap();
        for (format, shape) in
            ["e6m20", "u10.12"].into_iter().flat_map(|format| shapes.map(|it| (format, it)))
        {
            let design = format!("format={format}&core_bits=20&sampling=tuned&{shape}").parse().unwrap();
            let sampled = Model::sampled(design, &cancel).unwrap();
            let tuned = tuned(&sampled, &cancel).unwrap().unwrap();
            let is_better = error(&tuned) < error(&sampled);
            assert_eq!(model_of(design).rom, if is_better { tuned.rom } else { sampled.rom }, "{design}");
            kept[usize::from(is_better)] += 1;
        }
        assert!(!kept.contains(&0), "{kept:?}");
    }
}
