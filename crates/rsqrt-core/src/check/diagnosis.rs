//! Finding the design whose words some are: one near a given design, or else any.

use super::causes::{self, Cause, differences};
use super::guess::{Guess, Layout, Words, few_of};
use super::judge::Judge;
use super::mismatch::Mismatch;
use super::{formulas, neighbours};
use crate::design::{Design, Sampling, Table};
use crate::model::Model;

/// Whose words some are, and how they differ from what was expected.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Each way in which the words differ; or, if no design near the expected one has them, their formula.
    pub causes: Vec<Cause>,
    /// The design whose words they are, once any causes that are no parameters have been put right.
    pub design: Design,
    /// The words that are not even that design's. They are at most an eighth of all, or four.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](crate::Check::MAX_MISMATCHES) of them, at their own addresses.
    pub mismatches: Vec<Mismatch>,
    /// Whether that design is near the expected one, and has the words at their own addresses.
    pub(super) may_stand_in: bool,
}

impl Diagnosis {
    /// Names the table of 1/sqrt, normalised or direct, that `words` of `width` bits are, if there is one.
    /// Words that are tuned for a normalised design, or hold a parabola, are known only if they are a preset's.
    pub fn identify(words: &[u128], width: u32) -> Option<Self> {
        with_both_orders(words, width, identify)
    }

    fn new(own: Option<&Design>, guess: Guess, mismatch_count: usize, judge: &Judge) -> Self {
        let mismatches = judge.mismatches(&guess, mismatch_count);
        Self {
            causes: causes::of(own, &guess, judge.files[0], mismatch_count, &mismatches),
            design: guess.design,
            mismatch_count,
            mismatches,
            may_stand_in: own.is_some() && guess.layout == Layout::Plain,
        }
    }
}

/// For `words` that are not those of `model`.
pub(crate) fn diagnose(model: &Model, words: &[u128], width: u32) -> Option<Diagnosis> {
    let (own, few) = (&model.design, few_of(words.len()));
    let wrong = model.rom.stored_words().zip(words).filter(|&(ours, &theirs)| ours != theirs).count();
    let most = if words.len() == own.rom_depth() { few.min(wrong - 1) } else { few };
    with_both_orders(words, width, |files| {
        let mut judge = Judge::new(files, Some(model));
        let guesses = files.into_iter().flat_map(|file| neighbours::guesses(own, file));
        let mut guesses = Vec::from_iter(guesses.filter(|guess| judge.is_plausible(guess)));
        guesses.sort_by_cached_key(|guess| {
            let widths = [width, own.rom_width()].map(|width| guess.design.rom_width().abs_diff(width));
            let is_tuned = guess.design.sampling() == Sampling::Tuned;
            (differences(own, &guess.design).count() + guess.oddities(), is_tuned, guess.is_swapped, widths)
        });
        let found = judge
            .best(guesses, most)
            .filter(|(guess, wrong)| *wrong == 0 || judge.is_convincing(guess, *wrong));
        match found {
            Some((guess, wrong)) => Some(Diagnosis::new(Some(own), guess, wrong, &judge)),
            // The design's own words with a few wrong, or cut short, need no other formula.
            None if wrong <= few_of(words.len().min(own.rom_depth())) => None,
            None => identify(files),
        }
    })
}

fn identify(files: [Words; 2]) -> Option<Diagnosis> {
    let mut judge = Judge::new(files, None);
    let presets = Vec::from_iter(
        files.into_iter().flat_map(formulas::presets).filter(|guess| judge.is_plausible(guess)),
    );
    let others = files.into_iter().flat_map(|file| formulas::normalised(file).chain(formulas::direct(file)));
    let mut others = Vec::from_iter(others.filter(|guess| judge.is_plausible(guess)));
    others.sort_by_key(|guess @ Guess { design, .. }| {
        let rarities = [
            design.trim_bits() > 0,
            design.table() == Table::Auxiliary,
            design.sampling() == Sampling::Tuned,
        ];
        let low_bits = if design.normalize() {
            design.offset_bits()
        } else {
            design.input_format().width() - design.address_bits()
        };
        (
            guess.oddities(),
            !design.normalize(),
            rarities,
            low_bits,
            design.rom_width().abs_diff(files[0].width),
        )
    });
    let (guess, wrong) = judge.best([&presets[..], &others].concat(), few_of(files[0].words.len()))?;
    let is_preset = presets.iter().any(|preset| preset.design == guess.design);
    let is_sure = (wrong == 0 && is_preset) || judge.is_convincing(&guess, wrong);
    is_sure.then(|| Diagnosis::new(None, guess, wrong, &judge))
}

fn with_both_orders(
    words: &[u128],
    width: u32,
    find: impl FnOnce([Words; 2]) -> Option<Diagnosis>,
) -> Option<Diagnosis> {
    let file = Words::new(words.first().map(|_| words)?, width.min(u128::BITS), false);
    let swapped =
        Vec::from_iter(words.iter().map(|word| word.swap_bytes() >> (u128::BITS - 8 * file.bytes())));
    find([file, Words::new(&swapped, file.width, true)])
}
