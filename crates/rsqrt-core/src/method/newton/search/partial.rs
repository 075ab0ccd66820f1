//! Partial models: units in which only a few cells have their words. They are quick to build, to judge and to price.
//!
//! Their words are tuned only until they meet the requirement. Chords are also tuned with fewer neighbours than in the
//! whole table, which makes them a little better. So a partial model only suggests that a design passes.

use crate::cancel::Cancelled;
use crate::candidate::{AccuracyCheck, Effort, Task};
use crate::design::{Design, Interpolation, Rounding};
use crate::fixed::pow2;
use crate::method::newton::build::{roughly_tuned, sampled, tuned};
use crate::method::newton::compiled::model;
use crate::method::newton::sample::{sampled_end_words, sampled_word};
use crate::model::Model;
use crate::rom::Rom;

/// The cells of an octave in the smallest partial model.
pub(super) const FEWEST_CELLS: usize = 8;
/// A model or a table with no more cells than this is hardly slower to build than the smallest model.
pub(super) const FIRST_LOOK_CELLS: usize = 2 * FEWEST_CELLS;
/// Parabolas are slow to tune, and most designs miss where the last few did. So this many such cells are tried first.
const HARD_CELLS: usize = 3;
/// In a deeper table, the trimmed bits are so small a part of `storage_bits` that its price needs no stand-in words.
const MOST_FILLED_WORDS: usize = 512;

/// The [`partial_model`] of `design`, if it passes a quick check.
pub(super) fn quick_check(
    design: Design,
    task: Task<'_>,
    check: &mut AccuracyCheck,
    cells: usize,
    extra_indices: &[usize],
    mut earlier: Option<Model>,
) -> Result<Option<Model>, Cancelled> {
    task.cancel.check()?;
    let is_first_look = cells <= FIRST_LOOK_CELLS;
    if is_first_look
        && design.interpolation() == Interpolation::Quadratic
        && 1 << design.index_bits() > HARD_CELLS
    {
        let hard = Vec::from_iter(check.hard_indices(design).take(HARD_CELLS));
        if !check.passes_hard_inputs(earlier.insert(with_cells(design, task, hard, None)?)) {
            return Ok(None);
        }
    }
    let model = partial_model(design, task, cells, extra_indices, earlier)?;
    Ok(check.passes(&model, Effort::Quick).then_some(model))
}

/// A model with about this many `cells` in each octave, and the cells at `extra_indices`. It reuses the words of an
/// `earlier` partial model of the same design.
///
/// If that would be every cell, the model is whole. It then has the tuned words, even if the midpoint words are better.
pub(super) fn partial_model(
    design: Design,
    task: Task<'_>,
    cells: usize,
    extra_indices: &[usize],
    earlier: Option<Model>,
) -> Result<Model, Cancelled> {
    let length = 1 << design.index_bits();
    // Where the core doesn't round, parabolas are the slowest words to tune. So even a whole table is tuned only roughly.
    if cells >= length && !design.rounds_in_core() && design.interpolation() == Interpolation::Quadratic {
        return with_cells(design, task, Vec::from_iter(0..length), earlier);
    } else if cells >= length {
        let sampled = sampled(design, task.cancel)?;
        return Ok(tuned(&sampled, task.cancel)?.unwrap_or(sampled));
    }
    // The function is steepest and curves most at the start of an octave, and at the start of the user's range. So half
    // of the cells are consecutive from each of those places. The other half are spread evenly: short fixed-point inputs
    // fall all over the table, and a short coefficient may be worst anywhere. Chords in a core that rounds have neither
    // problem, and are tuned better beside their neighbours, so all their cells are consecutive.
    let (octave, m) = design.formats().locate(*task.space.inputs.patterns(&design).start());
    let first = octave.reduced(m, design.index_bits()).fraction as usize;
    let spread = if design.rounds_in_core() && design.reads_two_words() { 0 } else { cells / 2 };
    let runs = [0, first].into_iter().flat_map(|start| start..length.min(start + cells - spread));
    let mut indices = Vec::from_iter(runs.chain((0..spread).map(|at| at * (length / spread))));
    // With the last cell as well as the first, each signal has its whole range, and so its real width.
    indices.extend(extra_indices.iter().chain([&(length - 1)]));
    with_cells(design, task, indices, earlier)
}

/// A model with the cells at these `indices`, and those of an `earlier` one. Its other words are zero.
fn with_cells(
    design: Design,
    task: Task<'_>,
    mut indices: Vec<usize>,
    earlier: Option<Model>,
) -> Result<Model, Cancelled> {
    let (length, is_chords) = (1 << design.index_bits(), design.reads_two_words());
    // A chord depends on its neighbours, so its words can't be reused.
    let reused =
        earlier.filter(|_| !is_chords).and_then(|it| Some((it.rom.full_words().to_vec(), it.cells.sample?)));
    let (mut words, kept) = reused.unwrap_or_else(|| (vec![0; design.rom_depth()], Vec::new()));
    indices.retain(|index| kept.binary_search(index).is_err());
    indices.sort_unstable();
    indices.dedup();
    for table in (0..words.len()).step_by(length) {
        for index in indices.iter().flat_map(|&index| index..=index + usize::from(is_chords)) {
            if index < length && words[table + index] == 0 {
                words[table + index] = sampled_word(&design, table + index);
            }
        }
    }
    let mut sampled = model(design, Rom::new(&design, words, sampled_end_words(&design)));
    sampled.cells.sample = Some(indices);

    let output = design.output_format();
    let least_result = if output.is_float() { pow2(output.fraction_bits()) } else { 0.0 };
    // An exact step mends one more ULP.
    let enough =
        task.space.requirement.limit_ulp(least_result) + f64::from(design.rounding() == Rounding::Correct);
    let mut partial = roughly_tuned(&sampled, enough, task.cancel)?.unwrap_or(sampled);
    let all = partial.cells.sample.get_or_insert_default();
    all.extend(kept);
    all.sort_unstable();
    Ok(partial)
}

/// Whether the price of `design` depends on all its words, so that a partial model needs stand-ins for the missing ones.
pub(super) fn is_filled_for_pricing(design: &Design, task: Task<'_>) -> bool {
    design.rom_depth() <= MOST_FILLED_WORDS || task.is_for_hardware()
}

/// Where the price needs it, puts a sampled word in each gap. The table is then about as large as the real one.
pub(super) fn ready_for_pricing(partial: Model, task: Task<'_>) -> Model {
    let Model { design, rom, cells, .. } = &partial;
    if cells.sample.is_none() || !is_filled_for_pricing(design, task) {
        return partial;
    }
    let words = rom.full_words().iter().enumerate();
    let words = words.map(|(address, &word)| if word == 0 { sampled_word(design, address) } else { word });
    Model { rom: Rom::new(design, words.collect(), rom.end_words().to_vec()), ..partial }
}
