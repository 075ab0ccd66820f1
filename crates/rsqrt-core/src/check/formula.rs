//! Finds the formula of a table that no design generates.

use std::cmp::Ordering;

use super::causes::listed;
use super::convention::Convention;
use super::fit::{Fit, Power};
use super::guess::{FileWords, bits_of, max_wrong_words};
use super::mismatch::Mismatch;
use super::segment::Segment;
use super::typos::{Differences, ROUNDING_LSB};
use crate::cancel::Cancel;

/// The widest word for which a formula is sought. Formulas are computed in `f64`, which cannot be trusted for the last
/// bit of a wider word.
const MOST_BITS: u32 = 44;
/// A shorter segment fits too many formulas to identify one.
const FEWEST_WORDS: usize = 6;
/// The number of conventions that are compared with the whole segment. They are the best ones on the segment's probes.
const MOST_COMPARED: usize = 8;
/// The least ratio of the largest value to the least. Over a smaller ratio, every curve is nearly a straight line.
const LEAST_RATIO: f64 = 1.3;
/// One of many formulas may fit by chance. To rule that out, the steps between consecutive words must have at least
/// this many bits in total.
const EVIDENCE_BITS: usize = 32;
/// Each typo requires this many more bits of evidence.
const EVIDENCE_BITS_PER_TYPO: usize = 8;
/// One step counts for at most this many bits, so that a single large jump is not enough evidence.
const MOST_EVIDENCE_BITS_PER_STEP: u32 = 12;

/// A formula that gives a table's words, or comes near them, where no design generates those words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The formula and how well it fits, as text for the user.
    pub message: String,
    /// Whether the formula fits only after the bytes of each word are swapped.
    pub has_swapped_bytes: bool,
    /// The largest difference from the formula, in LSB, among the words on the table's own curve. It is zero if the
    /// formula is exact.
    pub max_lsb: u128,
    /// The number of words that break that curve, and so are wrong.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](crate::Check::MAX_MISMATCHES) wrong words, each with the word that the formula
    /// gives.
    pub mismatches: Vec<Mismatch>,
}

/// A formula as text, and how a file differs from that formula.
pub(super) struct Comparison {
    pub text: String,
    pub is_swapped: bool,
    pub differences: Differences,
}

impl From<Comparison> for Formula {
    fn from(Comparison { text, is_swapped, differences }: Comparison) -> Self {
        let Differences { typo_count, typos, smooth_count, smooth_addresses, max_lsb, .. } = differences;
        let mut message = match smooth_count {
            0 => text,
            count => format!(
                "no formula that is known gives these words exactly, but {} within {max_lsb} LSB of this one: {text}; \
                 it differs at {}",
                if typo_count == 0 { "each is" } else { "each that keeps to the table's curve is" },
                listed(count, smooth_addresses.into_iter()),
            ),
        };
        if typo_count > 0 {
            let words = listed(typo_count, typos.iter().map(|typo| typo.address));
            message += &format!("; the table's own curve is broken at {words}");
        }
        Self {
            message,
            has_swapped_bytes: is_swapped,
            max_lsb,
            mismatch_count: typo_count,
            mismatches: typos,
        }
    }
}

/// Lists the formulas that fit `file`, read as one table, as two consecutive tables or as two interleaved tables. After
/// cancellation, no more formulas are listed.
pub(super) fn comparisons(file: FileWords, cancel: &Cancel) -> impl Iterator<Item = Comparison> {
    let (length, half) = (file.words.len(), file.words.len() / 2);
    // One table goes one way, so many steps in each direction suggest two interleaved tables.
    let steps = |order| file.words.windows(2).filter(|pair| pair[0].cmp(&pair[1]) == order).count();
    let may_be_interleaved = steps(Ordering::Less).min(steps(Ordering::Greater)) > length / 4;
    let hidden_bits = [0, 1 << file.used_bits.min(MOST_BITS)].into_iter();
    hidden_bits.filter(move |_| file.used_bits <= MOST_BITS).flat_map(move |hidden_bit| {
        let segment =
            move |first, stride, length| Segment { file: file.words, first, stride, length, hidden_bit };
        let layouts = [
            vec![("word i".to_owned(), segment(0, 1, length))],
            vec![
                ("word i of the first half".into(), segment(0, 1, half)),
                (format!("word {half} + i"), segment(half, 1, half)),
            ],
            vec![("word 2i".into(), segment(0, 2, half)), ("word 2i + 1".into(), segment(1, 2, half))],
        ];
        let layouts = layouts.into_iter().take(if length.is_multiple_of(2) {
            2 + usize::from(may_be_interleaved)
        } else {
            1
        });
        layouts.filter_map(move |parts| compare(&parts, file, cancel))
    })
}

/// Compares each of `parts` with its best formula. Returns `None` if a part has no formula.
fn compare(parts: &[(String, Segment)], file: FileWords, cancel: &Cancel) -> Option<Comparison> {
    let (mut texts, mut differences) = (Vec::new(), Differences::default());
    for (name, segment) in parts {
        let (convention, own) =
            best_convention(segment, file.width.clamp(file.used_bits, MOST_BITS), cancel)?;
        let fitted = if convention.is_fitted() { ", a curve that was fitted to the words" } else { "" };
        texts.push(format!("{name} is {convention}{fitted}"));
        differences = differences.merge(own);
    }
    texts.extend((parts[0].1.hidden_bit > 0).then(|| "the top bit is not stored".into()));
    Some(Comparison { text: texts.join("; "), is_swapped: file.is_swapped, differences })
}

fn best_convention(segment: &Segment, width: u32, cancel: &Cancel) -> Option<(Convention, Differences)> {
    let length = Some(segment.length).filter(|&length| length >= FEWEST_WORDS)?;
    let fits = Power::ALL.into_iter().filter_map(|power| Fit::of(segment, power));
    let probes = Segment::probes(0..length);
    let mut best: Vec<(usize, Convention)> = Vec::new();
    for convention in fits.flat_map(|fit| Convention::near(fit, segment, width)) {
        cancel.check().ok()?;
        let to_beat = best.get(MOST_COMPARED - 1).map_or(usize::MAX, |&(wrong, _)| wrong);
        let wrong =
            probes.clone().filter(|&at| convention.pair(segment, at).distance > 0).take(to_beat).count();
        best.insert(best.partition_point(|&(other, _)| other <= wrong), (wrong, convention));
        best.truncate(MOST_COMPARED);
    }
    let mut found: Option<(Convention, Differences)> = None;
    for (_, convention) in best {
        cancel.check().ok()?;
        let pair = |at| convention.pair(segment, at);
        let own = Differences::of(length, convention.power, convention.is_fitted(), pair);
        let is_better = |(_, theirs): &(Convention, Differences)| own.rank() < theirs.rank();
        if is_convincing(&convention, segment, &own) && found.as_ref().is_none_or(is_better) {
            found = Some((convention, own));
        }
        if found.as_ref().is_some_and(|(_, best)| best.is_exact()) {
            break;
        }
    }
    found
}

/// Whether most words are within 1 LSB of the formula, and chance is ruled out.
fn is_convincing(convention: &Convention, segment: &Segment, differences: &Differences) -> bool {
    let (length, Differences { typo_count, far_count, smooth_count, .. }) = (segment.length, differences);
    let word = |at: usize| convention.pair(segment, at).expected;
    // Where words may be 1 LSB off, the last bit of a step is no evidence.
    let is_rough = *smooth_count > 0 || convention.is_fitted();
    let step_bits = |at| {
        bits_of(word(at - 1).abs_diff(word(at)) >> u32::from(is_rough)).min(MOST_EVIDENCE_BITS_PER_STEP)
            as usize
    };
    // A fitted curve that misses other words by more than rounding is too poor to show that any word is a typo.
    let is_poor_fit = convention.is_fitted() && differences.max_lsb > ROUNDING_LSB;
    let (first, last) = (convention.value(0), convention.value(length - 1));
    *typo_count <= if is_poor_fit { 0 } else { max_wrong_words(length) }
        && typo_count + far_count <= length / 4
        && first.max(last) >= LEAST_RATIO * first.min(last)
        && (1..length).map(step_bits).sum::<usize>() >= EVIDENCE_BITS + EVIDENCE_BITS_PER_TYPO * typo_count
}
