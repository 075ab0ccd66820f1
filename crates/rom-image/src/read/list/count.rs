//! Tells a first line that holds the number of words from a first word.
//!
//! The value alone does not tell: a table of 256 words often starts with 255.

use super::items::{Item, Items};
use crate::format::Format;
use crate::image::MAX_DEPTH;
use crate::read::number::{Number, Radix};
use crate::read::options::Reader;
use crate::read::report::Warnings;
use crate::read::scan::Token;
use crate::read::text::Text;

/// Fewer words show no curve.
const FEWEST_WORDS: usize = 4;
/// The words after the first that show whether it keeps to their curve.
const SAMPLE: usize = 32;

/// What a first line is whose number is that of the words after it.
pub(super) enum FirstLine {
    Count,
    /// It may be either, and is read as a word.
    Doubtful,
}

/// The first word of `text` and what it is, unless it is surely a word.
pub(super) fn judge<'a>(text: Text<'a>, radix: Radix, options: &Reader) -> Option<(Token<'a>, FirstLine)> {
    let (mut items, unheard) = (Items::new(text), &mut Warnings::default());
    // A list with addresses has no count.
    let mut next = || match items.next(unheard) {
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
        if count <= SAMPLE {
            sample.push(value(token)?);
        }
    }
    let verdict = match options.depth_hint {
        _ if count == 0 || !counts.contains(&Some(count as u128)) => return None,
        Some(depth) if depth == count => FirstLine::Count,
        Some(depth) if depth == count + 1 => return None,
        _ if count < FEWEST_WORDS => return None,
        _ => {
            let falls = sample.windows(2).filter(|pair| pair[0] >= pair[1]).count();
            let rises = sample.windows(2).filter(|pair| pair[0] <= pair[1]).count();
            let word = value(first).unwrap_or(most);
            let turns_back = if falls > rises { word < sample[0] } else { word > sample[0] };
            // With it there would be a power of two of words, and a word for x = 0 may be far above the rest.
            let completes_table = (count + 1).is_power_of_two();
            let is_near = word.abs_diff(sample[0]) / 4 <= sample[0].abs_diff(sample[1]).saturating_add(1);
            let keeps_to_curve = !turns_back && (is_near || completes_table);
            // 256 may start a table that has an end word, or count 256 words of 8 bits.
            let is_wider = word.is_power_of_two() && sample.iter().all(|&other| other < word);
            // A simulator reads every line of its files as a word.
            let is_for_simulator = matches!(options.from, Some(Format::Mem | Format::Memb));
            match 8 * falls.max(rises) >= 7 * (sample.len() - 1) {
                _ if keeps_to_curve && is_wider => FirstLine::Doubtful,
                _ if keeps_to_curve => return None,
                true if !is_for_simulator => FirstLine::Count,
                false if count < SAMPLE || completes_table => return None,
                _ => FirstLine::Doubtful,
            }
        }
    };
    Some((first, verdict))
}
