//! Units with only a few of their words, which are quick to build, to judge and to price.
//!
//! The words of a parabola or of a plain table are those of the whole unit, unless worse ones will surely do.
//! Chords are tuned with fewer neighbours, which makes them a little better.

use super::space::Space;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Interpolation, Rounding};
use crate::fixed::pow2;
use crate::model::Model;
use crate::table::{Rom, sampled_word};
use crate::tune::{roughly_tuned, tuned};

/// The cells of an octave in the smallest sketch.
pub(super) const HEAD_CELLS: usize = 8;

/// With about this many `cells` of each octave and those that are `stubborn`, or else whole. It is short of
/// the two exhaustive runs that choose between tuned and midpoint words. It builds on an `earlier` sketch.
pub(super) fn sketch(
    design: Design,
    space: &Space,
    cells: usize,
    stubborn: &[usize],
    earlier: Option<Model>,
    cancel: &Cancel,
) -> Result<Model, Cancelled> {
    let length = 1 << design.index_bits();
    if cells >= length && !design.rounds_in_core() && design.interpolation() == Interpolation::Quadratic {
        return of_cells(design, space, Vec::from_iter(0..length), earlier, cancel);
    } else if cells >= length {
        let sampled = Model::sampled(design, cancel)?;
        return Ok(tuned(&sampled, cancel)?.unwrap_or(sampled));
    }
    // The function is steepest and bends most at the start of an octave. But the short inputs that give the
    // largest fixed-point results are evenly spaced, and a short coefficient may be worst anywhere.
    let (octave, m) = design.formats().locate(*space.inputs.patterns(&design).start());
    let first = octave.reduced(m, design.index_bits()).fraction as usize;
    let spaced = if design.rounds_in_core() && design.reads_two_words() { 0 } else { cells / 2 };
    let runs = [0, first].into_iter().flat_map(|start| start..length.min(start + cells - spaced));
    let mut indices = Vec::from_iter(runs.chain((0..spaced).map(|at| at * (length / spaced))));
    // With the last, each signal has its whole range.
    indices.extend(stubborn.iter().chain([&(length - 1)]));
    of_cells(design, space, indices, earlier, cancel)
}

/// With only the cells at these `indices`. It can be judged, but not priced.
pub(super) fn of_cells(
    design: Design,
    space: &Space,
    mut indices: Vec<usize>,
    earlier: Option<Model>,
    cancel: &Cancel,
) -> Result<Model, Cancelled> {
    let length = 1 << design.index_bits();
    let (mut words, kept) = match earlier {
        Some(Model { rom, sketched: Some(kept), .. }) if !design.reads_two_words() => {
            (rom.full_words().to_vec(), kept)
        }
        _ => (vec![0; design.rom_depth()], Vec::new()),
    };
    indices.retain(|index| kept.binary_search(index).is_err());
    indices.sort_unstable();
    indices.dedup();
    for table in (0..words.len()).step_by(length) {
        for index in indices.iter().flat_map(|&index| index..=index + usize::from(design.reads_two_words())) {
            if index < length && words[table + index] == 0 {
                words[table + index] = sampled_word(&design, table + index);
            }
        }
    }
    let sampled =
        Model { sketched: Some(indices), ..Model::new(design, Rom::with_sampled_ends(&design, words)) };
    let least_result =
        if design.output_format().is_float() { pow2(design.output_format().fraction_bits()) } else { 0.0 };
    let exact_step = f64::from(design.rounding() == Rounding::Correct);
    let mut sketch = roughly_tuned(&sampled, space.requirement.limit_ulp(least_result) + exact_step, cancel)?
        .unwrap_or(sampled);
    let all = sketch.sketched.get_or_insert_default();
    all.extend(kept);
    all.sort_unstable();
    Ok(sketch)
}

/// With a sampled word in each gap, so that its table is about as large as the real one.
pub(super) fn filled(sketch: Model) -> Model {
    let Model { design, rom, .. } = &sketch;
    if sketch.sketched.is_none() {
        return sketch;
    }
    let words = rom.full_words().iter().enumerate();
    let words = words.map(|(address, &word)| if word == 0 { sampled_word(design, address) } else { word });
    Model { rom: Rom::new(design, words.collect(), rom.end_words().to_vec()), ..sketch }
}
