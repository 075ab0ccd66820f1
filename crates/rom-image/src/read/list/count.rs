//! Decides whether the first line of a list is a word, or a count of the words after it.
//!
//! The value alone does not decide this: a table of 256 words often starts with 255.

use super::items::{Item, Items};
use crate::format::Format;
use crate::image::MAX_DEPTH;
use crate::read::number::{Number, Radix};
use crate::read::options::Reader;
use crate::read::report::Warnings;
use crate::read::scan::Token;
use crate::read::text::Text;

/// Fewer words than this are too few to show a curve.
const MIN_WORDS: usize = 4;
/// The number of later words that are used to test whether the first word follows their curve.
const SAMPLE_SIZE: usize = 32;
/// The first word is near the curve if it is within about this many steps of the second word.
const NEAR_STEPS: u128 = 4;

/// The meaning of a first line whose value equals the number of words after it.
pub(super) enum FirstLine {
    Count,
    /// The line may be a count or a word. It is read as a word.
    Ambiguous,
}

/// Returns the first number of `text` and its meaning, or `None` if that number is taken as a word without doubt.
pub(super) fn classify_first_line<'a>(
    text: Text<'a>,
    radix: Radix,
    options: &Reader,
) -> Option<(Token<'a>, FirstLine)> {
    let (mut items, ignored_warnings) = (Items::new(text), &mut Warnings::default());
    // A list with addresses has no count.
    let mut next = || match items.next(ignored_warnings) {
        Ok(Some(Item::Word { token, .. })) => Some(Some(token)),
        Ok(None) => Some(None),
        _ => None,
    };
    let value = |token: Token| {
        let number =
            Number::parse(token, radix, &mut Warnings::default()).or_else(|_| Number::parse_float(token));
        number.ok().map(|number| number.magnitude)
    };
    // Words are often padded with zeros, and a count is not.
    let first = next()?.filter(|first| !first.text.starts_with('0'))?;
    let counts = [first.text.parse().ok(), value(first)];
    let most = counts.into_iter().flatten().filter(|&count| count <= MAX_DEPTH as u128).max()?;
    let (mut count, mut sample) = (0, Vec::new());
    while let Some(token) = next()? {
        count += 1;
        if token.line == first.line || count as u128 > most {
            return None;
        }
        if count <= SAMPLE_SIZE {
            sample.push(value(token)?);
        }
    }
    let verdict = match options.depth_hint {
        _ if count == 0 || !counts.contains(&Some(count as u128)) => return None,
        Some(depth) if depth == count => FirstLine::Count,
        Some(depth) if depth == count + 1 => return None,
        _ if count < MIN_WORDS => return None,
        _ => {
            let falls = sample.windows(2).filter(|pair| pair[0] >= pair[1]).count();
            let rises = sample.windows(2).filter(|pair| pair[0] <= pair[1]).count();
            let word = value(first).unwrap_or(most);
            let turns_back = if falls > rises { word < sample[0] } else { word > sample[0] };
            // If the first word makes the depth a power of two, it may be the word for x = 0, which can be far above
            // the rest.
            let completes_table = (count + 1).is_power_of_two();
            let is_near =
                word.abs_diff(sample[0]) / NEAR_STEPS <= sample[0].abs_diff(sample[1]).saturating_add(1);
            let follows_curve = !turns_back && (is_near || completes_table);
            // For example, 256 may be the first word of a table that includes its end point, or the count of 256 words
            // of 8 bits.
            let is_wider = word.is_power_of_two() && sample.iter().all(|&other| other < word);
            // A simulator reads every line of its files as a word.
            let is_for_simulator = matches!(options.from, Some(Format::Mem | Format::Memb));
            // The sample is a curve if at least 7 of every 8 steps go in one direction.
            let is_curve = 8 * falls.max(rises) >= 7 * (sample.len() - 1);
            match is_curve {
                _ if follows_curve && is_wider => FirstLine::Ambiguous,
                _ if follows_curve => return None,
                true if !is_for_simulator => FirstLine::Count,
                false if count < SAMPLE_SIZE || completes_table => return None,
                _ => FirstLine::Ambiguous,
            }
        }
    };
    Some((first, verdict))
}
