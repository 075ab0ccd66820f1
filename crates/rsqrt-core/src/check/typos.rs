//! Separates typos from words that differ from a formula only because the table follows another convention.
//!
//! Two conventions for one table differ by a smooth function of x, which grows toward x = 0. A word is a typo only if
//! its distance from the formula is far larger than that growth predicts from its neighbour's distance. If the formula
//! is not exact for the other words, a typo must also be much further off than both its neighbours.

use super::fit::Power;
use super::mismatch::{MAX_MISMATCHES, Mismatch};

/// Two ways to round or to compute one value may be this many LSB apart.
pub(super) const ROUNDING_LSB: u128 = 2;
/// Tuned words scatter around a formula, as do words around a fitted curve. There, a typo must be this many times
/// further off than its neighbours.
const SPIKE_RATIO: f64 = 4.0;
/// At its steep end, a fitted curve may be off by the step to the next word, divided by this number.
const STEEP_END_DIVISOR: u128 = 4;
/// The word at x = 0 counts as a typing error only if the expected word is at least this large. A smaller word is too
/// often one edit from another by chance.
const LEAST_WORD_FOR_EDIT_AT_ZERO: u128 = 1 << 12;
/// Below this value, too many numbers are one edit apart for that to suggest a typing error.
const LEAST_WORD_FOR_EDIT: u128 = 100;
/// Two conventions for x^−p differ at most like its second derivative, x^−(p + 2). The extra 0.5 is a margin.
const EXTRA_GROWTH_POWER: f64 = 2.5;
/// The power p + [`EXTRA_GROWTH_POWER`] for the steepest table, which has p = 3/2.
const MAX_GROWTH_POWER: i32 = 4;

/// A word of the file, and the word that the formula gives for the same address.
#[derive(Clone, Copy)]
pub(super) struct WordPair {
    /// The address in the file.
    pub address: usize,
    pub found: u128,
    pub expected: u128,
    /// The distance between the two words, in LSB.
    pub distance: u128,
    /// Where the word's cell starts, counted in cells from x = 0.
    pub position: f64,
}

/// How a table differs from a formula.
#[derive(Clone, Default)]
pub(super) struct Differences {
    /// The number of words that break the table's curve, and the first [`MAX_MISMATCHES`] of those words.
    pub typo_count: usize,
    pub typos: Vec<Mismatch>,
    /// The smooth differences, which are all differences other than typos: their number, their first addresses, and
    /// their largest distance.
    pub smooth_count: usize,
    pub smooth_addresses: Vec<usize>,
    pub max_lsb: u128,
    /// The number of smooth differences that are above 1 LSB.
    pub far_count: usize,
    /// Whether the formula was fitted to the words, which makes it exact only by chance.
    pub is_fitted: bool,
}

impl Differences {
    /// Classifies the `length` words of a table of the given `power` of x. `pair` gives the words in order of rising x.
    pub fn of(length: usize, power: Power, is_fitted: bool, pair: impl Fn(usize) -> WordPair) -> Self {
        let growth_power = power.exponent() + EXTRA_GROWTH_POWER;
        let distances = (0..length).map(|at| pair(at).distance);
        let noise = distances.filter(|&distance| distance <= ROUNDING_LSB).max().unwrap_or(0) as f64;
        let is_clamped = clamped_words(length, &pair);
        let (mut found, mut neighbour) = (Self { is_fitted, ..Self::default() }, None::<WordPair>);
        for at in (0..length).rev() {
            let own = pair(at);
            let allowed = || {
                let grown = neighbour.map_or(1.0, |next| {
                    (next.distance + 1) as f64 * (next.position / own.position).max(1.0).powf(growth_power)
                });
                1.0 + grown + 2.0 * noise
            };
            let is_far = own.distance > ROUNDING_LSB && !is_clamped(at) && own.distance as f64 > allowed();
            let is_exact_so_far = found.smooth_count == 0 && !is_fitted;
            let is_extrapolated = || is_fitted && is_near_steep_end(at, length, &is_clamped, &pair);
            let stands_out = || noise == 0.0 && !is_fitted || is_spike(at, length, noise, &pair);
            let is_typo = match own.position == 0.0 && at == 0 {
                true => is_exact_so_far && !is_clamped(at) && length > 1 && is_typo_at_zero(own, pair(1)),
                false => is_far && !is_extrapolated() && stands_out(),
            };
            if is_typo {
                let (expected, word) = (Some(own.expected), Some(own.found));
                found.typo_count += 1;
                keep_latest(&mut found.typos, Mismatch { address: own.address, expected, found: word });
                continue;
            }
            neighbour = if is_clamped(at) { neighbour } else { Some(own) };
            if own.distance > 0 {
                found.smooth_count += 1;
                found.far_count += usize::from(own.distance > 1);
                found.max_lsb = found.max_lsb.max(own.distance);
                keep_latest(&mut found.smooth_addresses, own.address);
            }
        }
        found.merge(Self::default())
    }

    /// Combines the differences of two parts of one file.
    pub fn merge(mut self, other: Self) -> Self {
        self.typo_count += other.typo_count;
        self.typos.extend(other.typos);
        self.typos.sort_by_key(|typo| typo.address);
        self.typos.truncate(MAX_MISMATCHES);
        self.smooth_count += other.smooth_count;
        self.smooth_addresses.extend(other.smooth_addresses);
        self.smooth_addresses.sort_unstable();
        self.smooth_addresses.truncate(MAX_MISMATCHES);
        self.max_lsb = self.max_lsb.max(other.max_lsb);
        self.far_count += other.far_count;
        self.is_fitted |= other.is_fitted;
        self
    }

    pub fn is_exact(&self) -> bool {
        self.typo_count + self.smooth_count == 0 && !self.is_fitted
    }

    /// A sort key: the formula with the lowest rank fits best. A usual formula ranks before a fitted curve that is
    /// equally near. Between two formulas that miss equally many words, the one that reports fewer typos is safer.
    pub fn rank(&self) -> impl Ord + use<> {
        let Self { typo_count, smooth_count, far_count, is_fitted, max_lsb, .. } = *self;
        (
            typo_count + far_count,
            is_fitted,
            typo_count + smooth_count,
            typo_count,
            max_lsb,
            unlikely_typo_count(&self.typos),
        )
    }
}

/// Whether the word for x = 0 is a typo. The curve is infinite there, so a script may store any marker or limit. The
/// word is a typo only if it is neither of those, and is either below the `next` word or one edit from the formula's
/// word.
fn is_typo_at_zero(WordPair { address, found, expected, distance, .. }: WordPair, next: WordPair) -> bool {
    let is_marker = found == next.found || found.count_ones() <= 1 || is_all_ones(found);
    let mismatch = Mismatch { address, expected: Some(expected), found: Some(found) };
    let is_typing_error = expected >= LEAST_WORD_FOR_EDIT_AT_ZERO && unlikely_typo_count(&[mismatch]) == 0;
    distance > ROUNDING_LSB && !is_marker && (is_typing_error || found < next.found && next.found <= expected)
}

/// Whether word `at` is much further from the formula than both its neighbours, even allowing for `noise`.
fn is_spike(at: usize, length: usize, noise: f64, pair: &impl Fn(usize) -> WordPair) -> bool {
    let own = pair(at);
    let stands_out = |other: WordPair| {
        let slope = (other.position / own.position).max(1.0).powi(MAX_GROWTH_POWER);
        own.distance as f64 > SPIKE_RATIO * slope * (other.distance as f64 + noise.max(1.0))
    };
    [at.wrapping_sub(1), at + 1].into_iter().filter(|&other| other < length).map(pair).all(stands_out)
}

/// Whether word `at` is the first word on a fitted curve, and is as near to that curve as can be expected. No earlier
/// word constrains the fit, so the curve is only an extrapolation there.
fn is_near_steep_end(
    at: usize,
    length: usize,
    is_clamped: &impl Fn(usize) -> bool,
    pair: &impl Fn(usize) -> WordPair,
) -> bool {
    let is_off_curve = |at: usize| {
        let WordPair { found, position, .. } = pair(at);
        is_clamped(at) || position == 0.0 || is_all_ones(found)
    };
    let own = pair(at);
    let step = own.expected.abs_diff(pair((at + 1).min(length - 1)).expected);
    own.distance <= step / STEEP_END_DIVISOR && at.checked_sub(1).is_none_or(is_off_curve)
}

/// Whether `word` is 2^n − 1, as a saturated word is. Zero counts too.
fn is_all_ones(word: u128) -> bool {
    word & word.wrapping_add(1) == 0
}

/// Adds `item`, and keeps at least the last [`MAX_MISMATCHES`] that were added.
fn keep_latest<T>(list: &mut Vec<T>, item: T) {
    if list.len() == 2 * MAX_MISMATCHES {
        list.drain(..MAX_MISMATCHES);
    }
    list.push(item);
}

/// Returns a test for whether a word is clamped on purpose. A word is clamped if it is in a run of equal words at
/// either end of the table, or if it is the first word and is all ones. The run at the start need not include the word
/// for x = 0. Zeros at either end count as unused addresses, except a single zero at the start, which is more likely a
/// word that overflowed.
fn clamped_words(length: usize, pair: &impl Fn(usize) -> WordPair) -> impl Fn(usize) -> bool {
    let run = |places: &mut dyn Iterator<Item = usize>| {
        let mut pairs = places.map(pair).peekable();
        let word = pairs.peek().map(|first| first.found);
        let equal = pairs.take_while(|it| Some(it.found) == word);
        let (count, wrong) =
            equal.fold((0, 0), |(count, wrong), it| (count + 1, wrong + usize::from(it.distance > 0)));
        // In a run of only two words, one may be a mistaken copy of the other. Such a run counts only if both words
        // differ from the formula.
        if count > 2 || wrong == 2 { count } else { 0 }
    };
    let is_full = |WordPair { found, expected, .. }| found > 0 && found < expected && is_all_ones(found);
    let start = usize::from(pair(0).position == 0.0 && length > 1);
    let after_start = match run(&mut (start..length)) {
        0 => usize::from(is_full(pair(start)) && pair(start).found >= pair((start + 1) % length).found),
        count => count,
    };
    let is_zero = |&at: &usize| pair(at).found == 0;
    let unused = Some((0..length).take_while(is_zero).count()).filter(|&count| count > 1).unwrap_or(0);
    let tail = length - run(&mut (0..length).rev()).max((0..length).rev().take_while(is_zero).count());
    move |at| at < unused || (start..start + after_start).contains(&at) || at >= tail
}

/// Counts the `mismatches` that do not look like one typing error, in either decimal or hexadecimal.
pub(super) fn unlikely_typo_count(mismatches: &[Mismatch]) -> usize {
    let is_likely = |mismatch: &&Mismatch| {
        mismatch.expected.filter(|&right| right >= LEAST_WORD_FOR_EDIT).zip(mismatch.found).is_some_and(
            |(right, typed)| {
                let digits = format!("{:x}", right.max(typed)).len();
                is_one_edit(&right.to_string(), &typed.to_string())
                    || is_one_edit(&format!("{right:x}"), &format!("{typed:x}"))
                    || is_one_edit(&format!("{right:0digits$x}"), &format!("{typed:0digits$x}"))
            },
        )
    };
    mismatches.len() - mismatches.iter().filter(is_likely).count()
}

/// Whether `typed` is one edit from `right`: a digit is changed, added or left out, or two adjacent digits are swapped.
fn is_one_edit(right: &str, typed: &str) -> bool {
    let same = right.bytes().zip(typed.bytes()).take_while(|(a, b)| a == b).count();
    let (right, typed) = (&right.as_bytes()[same..], &typed.as_bytes()[same..]);
    let is_swap =
        matches!((right, typed), ([a, b, rest @ ..], [c, d, other @ ..]) if (a, b, rest) == (d, c, other));
    is_swap
        || right.get(1..) == typed.get(1..)
        || right.get(1..) == Some(typed)
        || Some(right) == typed.get(1..)
}
