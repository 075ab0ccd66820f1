//! Finds the design that generates a file's words. Designs near the expected one are tried first, then all usual ones.

use super::causes::{self, Cause, differences};
use super::formula::{self, Comparison, Formula};
use super::guess::{FileLayout, FileWords, Guess, max_wrong_words};
use super::matcher::Matcher;
use super::mismatch::Mismatch;
use super::{candidates, neighbours};
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Sampling, Table};
use crate::model::Model;

/// The design that generates a file's words, and how it differs from the expected design.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Each way in which the words differ from the expected ones. If no design near the expected one generates the
    /// words, the causes give their formula instead.
    pub causes: Vec<Cause>,
    /// The design that generates the words, apart from any causes that are not parameters, such as swapped bytes.
    pub design: Design,
    /// The number of words that differ even from that design's. It is at most an eighth of all words, or four if that
    /// is more.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](crate::Check::MAX_MISMATCHES) of those words, with their addresses in the file.
    pub mismatches: Vec<Mismatch>,
    /// Whether `design` may replace the expected design: it is near that design, and the file layout is plain.
    pub(super) may_stand_in: bool,
}

/// The origin of a file's words, found without an expected design. A word counts as wrong only if it breaks the table's
/// own smooth curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Identity {
    /// A design generates every word that is not wrong.
    Design(Diagnosis),
    /// No design generates the words, but a formula gives them exactly or nearly.
    Formula(Formula),
}

impl Identity {
    /// Identifies `words` of `width` bits. Returns `None` if they fit no known table of 1/sqrt(x), sqrt(x) or 1/x.
    pub fn of(words: &[u128], width: u32) -> Option<Self> {
        Cancel::never(|cancel| Self::find(words, width, cancel))
    }

    /// Like [`of`](Self::of), but it can be cancelled.
    pub fn find(words: &[u128], width: u32, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        with_both_byte_orders(words, width, cancel, |files| {
            let mut best = match identify(files, cancel) {
                Some(Ok(diagnosis)) => return Some(Self::Design(diagnosis)),
                other => other.and_then(Result::err),
            };
            // If the words are already in order, their byte order is right.
            let orders = if words.is_sorted_by(|a, b| a >= b) || words.is_sorted() { 1 } else { 2 };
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
    /// Finds the `newton` or `direct` design that generates `words` of `width` bits, except for words that break the
    /// table's own curve. A `newton` table that is tuned or holds parabolas is recognised only if it belongs to a
    /// preset. [`Identity::of`] also recognises tables that no design generates.
    pub fn identify(words: &[u128], width: u32) -> Option<Self> {
        Cancel::never(|cancel| {
            with_both_byte_orders(words, width, cancel, |files| identify(files, cancel)?.ok())
        })
    }

    fn new(own: Option<&Design>, guess: Guess, mismatch_count: usize, matcher: &Matcher) -> Self {
        let mismatches = matcher.mismatches(&guess, mismatch_count);
        Self {
            causes: causes::of(own, &guess, matcher.files[0], mismatch_count, &mismatches),
            design: guess.design,
            mismatch_count,
            mismatches,
            may_stand_in: own.is_some() && guess.layout == FileLayout::Plain,
        }
    }
}

/// Diagnoses `words`, which must differ from the ROM of `model`.
pub(crate) fn diagnose(
    model: &Model,
    words: &[u128],
    width: u32,
    cancel: &Cancel,
) -> Result<Option<Diagnosis>, Cancelled> {
    let (own, few) = (&model.design, max_wrong_words(words.len()));
    let wrong = model.rom.stored_words().zip(words).filter(|&(ours, &theirs)| ours != theirs).count();
    let most = if words.len() == own.rom_depth() { few.min(wrong - 1) } else { few };
    with_both_byte_orders(words, width, cancel, |files| {
        let mut matcher = Matcher::new(files, Some(model), cancel);
        let guesses = files.into_iter().flat_map(|file| neighbours::guesses(own, file));
        let mut guesses = Vec::from_iter(guesses.filter(|guess| matcher.is_plausible(guess)));
        guesses.sort_by_cached_key(|guess| {
            let widths = [width, own.rom_width()].map(|width| guess.design.rom_width().abs_diff(width));
            let is_tuned = guess.design.sampling() == Sampling::Tuned;
            (
                differences(own, &guess.design).count() + guess.rearrangements(),
                is_tuned,
                guess.is_swapped,
                widths,
            )
        });
        let found = matcher
            .best(guesses, most)
            .filter(|(guess, wrong)| *wrong == 0 || matcher.is_convincing(guess, *wrong));
        match found {
            Some((guess, wrong)) => Some(Diagnosis::new(Some(own), guess, wrong, &matcher)),
            // If the file is the expected ROM, but cut short or with a few wrong words, no other design is sought.
            None if wrong <= max_wrong_words(words.len().min(own.rom_depth())) => None,
            None => identify(files, cancel)?.ok(),
        }
    })
}

/// Finds the design that best matches the words, without an expected design. If some words differ from that design and
/// are not typos, the result is `Err` with the comparison.
fn identify(files: [FileWords; 2], cancel: &Cancel) -> Option<Result<Diagnosis, Comparison>> {
    let mut matcher = Matcher::new(files, None, cancel);
    let presets = Vec::from_iter(
        files.into_iter().flat_map(candidates::presets).filter(|guess| matcher.is_plausible(guess)),
    );
    let others = files.into_iter().flat_map(|file| candidates::newton(file).chain(candidates::direct(file)));
    let mut others = Vec::from_iter(others.filter(|guess| matcher.is_plausible(guess)));
    others.sort_by_key(|guess @ Guess { design, .. }| {
        let unusual_features = [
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
            guess.rearrangements(),
            !design.normalize(),
            unusual_features,
            low_bits,
            design.rom_width().abs_diff(files[0].width),
        )
    });
    let (guess, wrong) =
        matcher.best([&presets[..], &others].concat(), max_wrong_words(files[0].words.len()))?;
    let is_preset = presets.iter().any(|preset| preset.design == guess.design);
    let is_sure = (wrong == 0 && is_preset) || matcher.is_convincing(&guess, wrong);
    if !is_sure {
        return None;
    }
    let Some(differences) = (wrong > 0).then(|| matcher.differences(&guess)).filter(|it| it.smooth_count > 0)
    else {
        return Some(Ok(Diagnosis::new(None, guess, wrong, &matcher)));
    };
    let causes = Diagnosis::new(None, guess, 0, &matcher).causes.into_iter();
    let texts = causes.filter(|cause| cause.code != "swapped_bytes").map(|cause| cause.message);
    Some(Err(Comparison {
        text: Vec::from_iter(texts).join("; "),
        is_swapped: guess.is_swapped,
        differences,
    }))
}

/// Calls `find` with the words as given and with their bytes swapped. `find` stops early on cancellation, so its answer
/// is then discarded.
fn with_both_byte_orders<T>(
    words: &[u128],
    width: u32,
    cancel: &Cancel,
    find: impl FnOnce([FileWords; 2]) -> Option<T>,
) -> Result<Option<T>, Cancelled> {
    if words.is_empty() {
        return Ok(None);
    }
    let file = FileWords::new(words, width.min(u128::BITS), false);
    let swapped =
        Vec::from_iter(words.iter().map(|word| word.swap_bytes() >> (u128::BITS - 8 * file.bytes())));
    let found = find([file, FileWords::new(&swapped, file.width, true)]);
    cancel.check().map(|()| found)
}
