//! Finding the design whose words some are: one near a given design, or else any.

use super::causes::{self, Cause, differences};
use super::formula::{self, Comparison, Formula};
use super::guess::{Guess, Layout, Words, few_of};
use super::judge::Judge;
use super::mismatch::Mismatch;
use super::{candidates, neighbours};
use crate::cancel::{Cancel, Cancelled};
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

/// What some words are, with no design to compare them with. A word counts as wrong only if it breaks the
/// table's own smooth curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Identity {
    /// A design generates every word that is not wrong.
    Design(Diagnosis),
    /// None does, but a formula gives them, or comes near them.
    Formula(Formula),
}

impl Identity {
    /// Of `words` of `width` bits. None if they fit no table of 1/sqrt that is known.
    pub fn of(words: &[u128], width: u32) -> Option<Self> {
        Cancel::never(|cancel| Self::find(words, width, cancel))
    }

    /// The same, unless it is cancelled.
    pub fn find(words: &[u128], width: u32, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        with_both_orders(words, width, cancel, |files| {
            let mut best = match identify(files, cancel) {
                Some(Ok(diagnosis)) => return Some(Self::Design(diagnosis)),
                other => other.and_then(Result::err),
            };
            // Words that fall as they stand have their bytes in the right order.
            let orders = if words.is_sorted_by(|a, b| a >= b) { 1 } else { 2 };
            for found in files.into_iter().take(orders).flat_map(|file| formula::comparisons(file, cancel)) {
                let (rank, is_exact) = (found.differences.rank(), found.differences.is_exact());
                best = best.filter(|best| best.differences.rank() <= rank).or(Some(found));
                if is_exact {
                    break;
                }
            }
            best.map(|best| Self::Formula(best.into()))
        })
    }
}

impl Diagnosis {
    /// Names the design, normalised or direct, that generates `words` of `width` bits, but for any that break
    /// the table's own curve. Words that are tuned for a normalised design, or hold a parabola, are known only
    /// if they are a preset's. [`Identity::of`] also knows tables that no design generates.
    pub fn identify(words: &[u128], width: u32) -> Option<Self> {
        Cancel::never(|cancel| with_both_orders(words, width, cancel, |files| identify(files, cancel)?.ok()))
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
pub(crate) fn diagnose(
    model: &Model,
    words: &[u128],
    width: u32,
    cancel: &Cancel,
) -> Result<Option<Diagnosis>, Cancelled> {
    let (own, few) = (&model.design, few_of(words.len()));
    let wrong = model.rom.stored_words().zip(words).filter(|&(ours, &theirs)| ours != theirs).count();
    let most = if words.len() == own.rom_depth() { few.min(wrong - 1) } else { few };
    with_both_orders(words, width, cancel, |files| {
        let mut judge = Judge::new(files, Some(model), cancel);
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
            None => identify(files, cancel)?.ok(),
        }
    })
}

/// The nearest design. If words that are no typos differ from its own, there is only the comparison with it.
fn identify(files: [Words; 2], cancel: &Cancel) -> Option<Result<Diagnosis, Comparison>> {
    let mut judge = Judge::new(files, None, cancel);
    let presets = Vec::from_iter(
        files.into_iter().flat_map(candidates::presets).filter(|guess| judge.is_plausible(guess)),
    );
    let others =
        files.into_iter().flat_map(|file| candidates::normalised(file).chain(candidates::direct(file)));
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
    if !is_sure {
        return None;
    }
    let Some(differences) = (wrong > 0).then(|| judge.differences(&guess)).filter(|it| it.smooth_count > 0)
    else {
        return Some(Ok(Diagnosis::new(None, guess, wrong, &judge)));
    };
    let causes = Diagnosis::new(None, guess, 0, &judge).causes.into_iter();
    let texts = causes.filter(|cause| cause.code != "swapped_bytes").map(|cause| cause.message);
    Some(Err(Comparison {
        text: Vec::from_iter(texts).join("; "),
        is_swapped: guess.is_swapped,
        differences,
    }))
}

/// `find` gives up when it is cancelled, so its answer counts only if it was not.
fn with_both_orders<T>(
    words: &[u128],
    width: u32,
    cancel: &Cancel,
    find: impl FnOnce([Words; 2]) -> Option<T>,
) -> Result<Option<T>, Cancelled> {
    if words.is_empty() {
        return Ok(None);
    }
    let file = Words::new(words, width.min(u128::BITS), false);
    let swapped =
        Vec::from_iter(words.iter().map(|word| word.swap_bytes() >> (u128::BITS - 8 * file.bytes())));
    let found = find([file, Words::new(&swapped, file.width, true)]);
    cancel.check().map(|()| found)
}
