//! The formula of a table that no design generates.

use super::causes::listed;
use super::convention::Convention;
use super::fit::{Fit, Power};
use super::guess::{Words, bits_of, few_of};
use super::mismatch::Mismatch;
use super::segment::Segment;
use super::typos::{Differences, ROUNDING_LSB};
use crate::cancel::Cancel;

/// Formulas are computed in floating point, which cannot tell the last bit of a wider word.
const MOST_BITS: u32 = 44;
const FEWEST_WORDS: usize = 6;
/// The conventions that fit a segment's spots best are compared on all its words.
const MOST_COMPARED: usize = 8;
/// Over less than this fall from the first word to the last, any curve is nearly a straight line.
const LEAST_FALL: f64 = 1.3;
/// One of many formulas may fit by chance. So the steps between its words must have this many bits, and
/// this many more for each typo. One step counts for no more than the last of these.
const EVIDENCE_BITS: usize = 32;
const BITS_A_TYPO: usize = 8;
const MOST_BITS_A_STEP: u32 = 12;

/// A formula that gives a table's words, or comes near them, where no design generates those words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The formula and how well it fits, for people.
    pub message: String,
    /// Whether it fits only once the bytes of each word are put in the opposite order.
    pub has_swapped_bytes: bool,
    /// The most LSB by which a word that keeps to the table's own curve differs from it. Zero if it is exact.
    pub max_lsb: u128,
    /// The number of words that break that curve, and so are wrong.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](crate::Check::MAX_MISMATCHES) of them, with the formula's words.
    pub mismatches: Vec<Mismatch>,
}

/// A formula in words, and how a file differs from it.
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

/// Each formula that fits `file`: as one table, or as two that follow each other or take turns.
/// None does once it is cancelled.
pub(super) fn comparisons(file: Words, cancel: &Cancel) -> impl Iterator<Item = Comparison> {
    let (length, half) = (file.words.len(), file.words.len() / 2);
    let zigzags = file.words.windows(2).filter(|pair| pair[0] < pair[1]).count() > length / 4;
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
        let layouts =
            layouts.into_iter().take(if length.is_multiple_of(2) { 2 + usize::from(zigzags) } else { 1 });
        layouts.filter_map(move |parts| compare(&parts, file, cancel))
    })
}

/// The best formula for each of `parts`, if all have one and they are not all of 1/x.
fn compare(parts: &[(String, Segment)], file: Words, cancel: &Cancel) -> Option<Comparison> {
    let (mut texts, mut differences, mut has_root) = (Vec::new(), Differences::default(), false);
    for (name, segment) in parts {
        let (convention, own) =
            best_convention(segment, file.width.clamp(file.used_bits, MOST_BITS), cancel)?;
        let fitted = if convention.is_fitted() { ", a curve that was fitted to the words" } else { "" };
        texts.push(format!("{name} is {convention}{fitted}"));
        differences = differences.merge(own);
        has_root |= convention.power != Power::Reciprocal;
    }
    texts.extend((parts[0].1.hidden_bit > 0).then(|| "the top bit is not stored".into()));
    has_root.then(|| Comparison { text: texts.join("; "), is_swapped: file.is_swapped, differences })
}

fn best_convention(segment: &Segment, width: u32, cancel: &Cancel) -> Option<(Convention, Differences)> {
    let length = Some(segment.length).filter(|&length| length >= FEWEST_WORDS)?;
    let fits = Power::ALL.into_iter().filter_map(|power| Fit::of(segment, power));
    let spots = Segment::spots(0..length);
    let mut best: Vec<(usize, Convention)> = Vec::new();
    for convention in fits.flat_map(|fit| Convention::near(fit, segment, width)) {
        cancel.check().ok()?;
        let to_beat = best.get(MOST_COMPARED - 1).map_or(usize::MAX, |&(wrong, _)| wrong);
        let wrong =
            spots.clone().filter(|&at| convention.pair(segment, at).distance > 0).take(to_beat).count();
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
    // The last bit of a step shows nothing where words may be 1 LSB off.
    let is_rough = *smooth_count > 0 || convention.is_fitted();
    let step_bits =
        |at| bits_of(word(at - 1).abs_diff(word(at)) >> u32::from(is_rough)).min(MOST_BITS_A_STEP) as usize;
    // A curve that was fitted, and still misses other words, is no ground to call any word wrong.
    let is_poor_fit = convention.is_fitted() && differences.max_lsb > ROUNDING_LSB;
    *typo_count <= if is_poor_fit { 0 } else { few_of(length) }
        && typo_count + far_count <= length / 4
        && convention.value(0) >= LEAST_FALL * convention.value(length - 1)
        && (1..length).map(step_bits).sum::<usize>() >= EVIDENCE_BITS + BITS_A_TYPO * typo_count
}
