//! Describes the findings of a diagnosis for the user.

use std::cell::LazyCell;

use super::candidates::MANY_LOW_BITS;
use super::convention::Axis;
use super::guess::{FileLayout, FileWords, Guess};
use super::mismatch::Mismatch;
use crate::design::{Design, OddExponent, OnZero, Parameter, ParameterValue, Sampling, Table, WordRounding};
use crate::query::Preset;
use crate::unit::Unit;

/// The most wrong words that a message lists.
const MAX_NAMED: usize = 8;

/// One thing that a diagnosis has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// The kind of finding. The first causes have the name of a parameter that differs, or `swapped_octaves`. If no
    /// design near the expected one has the words, they have `formula` or `preset` instead. Any of
    /// `interleaved_octaves`, `end_word`, `part_of_table`, `swapped_bytes` and `wrong_words` may follow.
    pub code: &'static str,
    /// The finding as text for the user, with the value that matches the words.
    pub message: String,
}

/// Lists how `guess` differs from the expected design `own`, or describes `guess` if no design is expected. Then lists
/// how the file differs from the ROM of `guess`.
pub(super) fn of(
    own: Option<&Design>,
    guess: &Guess,
    file: FileWords,
    wrong: usize,
    mismatches: &[Mismatch],
) -> Vec<Cause> {
    let theirs = &guess.design;
    let mut causes = Vec::from_iter(own.into_iter().flat_map(|own| {
        differences(own, theirs).map(move |(parameter, was, is)| {
            let (code, what) = describe(parameter, own, theirs);
            (code, format!("{what}: {}={is}, not {was}", parameter.name()))
        })
    }));
    if own.is_none() {
        causes.extend(formula(guess).map(|formula| ("formula", formula)));
        causes.extend(presets(theirs).map(|presets| ("preset", presets)));
    }
    causes.extend(layout(guess, file.words.len(), mismatches));
    let swapped = format!("the {} bytes of each word are in the opposite order", file.bytes());
    causes.extend(guess.is_swapped.then_some(("swapped_bytes", swapped)));
    let words = listed(wrong, mismatches.iter().map(|mismatch| mismatch.address));
    let verb = if wrong == 1 { "is" } else { "are" };
    causes.extend((wrong > 0).then(|| ("wrong_words", format!("by that formula, {words} {verb} wrong"))));
    causes.into_iter().map(|(code, message)| Cause { code, message }).collect()
}

/// Names `count` words by their first few `addresses`, as in "words 3, 9".
pub(super) fn listed(count: usize, addresses: impl Iterator<Item = usize>) -> String {
    let named = Vec::from_iter(addresses.take(MAX_NAMED).map(|address| address.to_string())).join(", ");
    match count {
        1 => format!("word {named}"),
        2..=MAX_NAMED => format!("words {named}"),
        _ => format!("{count} words (first {named})"),
    }
}

/// Names every preset that has the same words as `design`. Returns `None` unless `design` is itself a preset.
fn presets(design: &Design) -> Option<String> {
    Preset::ALL.iter().find(|preset| preset.design() == *design)?;
    let shape = |design: &Design| (design.rom_depth(), design.rom_width());
    // A preset is built in milliseconds, so the build needs no cancellation.
    let own = LazyCell::new(|| Unit::new(*design));
    let has_its_words = |preset: &&Preset| {
        let other = preset.design();
        other == *design
            || (shape(&other) == shape(design)
                && Unit::new(other).rom().stored_words().eq(own.rom().stored_words()))
    };
    let names = Preset::ALL.iter().filter(has_its_words).map(|preset| format!("preset={}", preset.name()));
    Some(format!("the words are those of {}", Vec::from_iter(names).join(" and of ")))
}

/// The code and the message for a file layout other than the plain one.
fn layout(guess: &Guess, length: usize, mismatches: &[Mismatch]) -> Option<(&'static str, String)> {
    let end_word = |at: usize| {
        let is_wrong = mismatches.iter().any(|mismatch| mismatch.address == at);
        format!(
            "word {at} is the end word, which follows a table's last, and it is {}",
            if is_wrong { "wrong" } else { "right" }
        )
    };
    let kept = "a unit that interpolates keeps that in logic, not in its ROM";
    Some(match guess.layout {
        FileLayout::Plain => return None,
        FileLayout::Interleaved => {
            let message =
                "the two octaves are interleaved: the lowest bit of the address picks one, not the highest";
            ("interleaved_octaves", message.into())
        }
        FileLayout::EndWord => ("end_word", format!("{}; {kept}", end_word(length - 1))),
        FileLayout::EndWords => {
            ("end_word", format!("{}; {}; {kept}", end_word(length / 2 - 1), end_word(length - 1)))
        }
        FileLayout::Part(first) => {
            let (last, depth) = (first + length - 1, guess.design.rom_depth());
            ("part_of_table", format!("the file holds words {first} to {last} of a direct table of {depth}"))
        }
    })
}

/// Describes the formula of the words. Returns `None` if the words follow no simple formula.
fn formula(Guess { design, layout, .. }: &Guess) -> Option<String> {
    let rounded = if design.word_rounding() == WordRounding::Truncate { "truncated" } else { "rounded" };
    let mut text = if design.normalize() {
        if design.sampling() == Sampling::Tuned || design.slope_bits() > 0 {
            return None;
        }
        let power = if design.table() == Table::Main { "1/sqrt(x)" } else { "x^(-3/2)" };
        let place = match design.sampling() {
            Sampling::Left => "i".into(),
            _ => format!("(i + 1/{})", 2 * design.interpolation_factor()),
        };
        let octaves = match design.odd_exponent() {
            OddExponent::Scale => "",
            OddExponent::Table => "; a table for twice each x comes second",
            OddExponent::TableFirst => "; a table for twice each x comes first",
        };
        let (length, bits) = (1 << design.index_bits(), design.word_bits());
        format!("word i is {power} at x = 1 + {place}/{length}, {rounded} to {bits} fraction bits{octaves}")
    } else {
        let (input, output) = (design.input_format(), design.output_format());
        let low_bits = input.width() - design.address_bits();
        let place = match design.sampling() {
            _ if low_bits == 0 => "at each input".into(),
            Sampling::Tuned => "tuned to the inputs of each address".into(),
            // This very wide input format only stands in for a real-valued x, so the message gives x itself.
            _ if low_bits == MANY_LOW_BITS => {
                let first = if let FileLayout::Part(first) = layout { *first } else { 0 };
                let axis = Axis::of_midpoints(first, low_bits as i32 - input.fraction_bits());
                format!("at x = {axis} for word i of the file")
            }
            _ => "amid the inputs of each address".into(),
        };
        let zero = if design.on_zero() == OnZero::Zero { "; word 0 is zero" } else { "" };
        let (bits, function) = (output.fraction_bits(), design.function().formula());
        format!(
            "a direct table from {input} to {output}: {function} {place}, {rounded} to {bits} fraction bits{zero}"
        )
    };
    match design.trim_bits() {
        0 => {}
        1 => text += "; the top bit is not stored",
        bits => text += &format!("; the top {bits} bits are not stored"),
    }
    Some(text)
}

/// Lists each parameter that differs, with both values. `seed_bits` is left out, because it changes only as a result of
/// `word_bits`.
pub(super) fn differences(
    own: &Design,
    theirs: &Design,
) -> impl Iterator<Item = (Parameter, ParameterValue, ParameterValue)> {
    let pairs = own.entries().zip(theirs.entries()).map(|((parameter, was), (_, is))| (parameter, was, is));
    pairs.filter(|(parameter, was, is)| was != is && *parameter != Parameter::SeedBits)
}

/// The code and the message for one parameter that differs.
fn describe(parameter: Parameter, own: &Design, theirs: &Design) -> (&'static str, &'static str) {
    let what = match parameter {
        Parameter::WordRounding if theirs.word_rounding() == WordRounding::Truncate => {
            "the words are truncated instead of rounded"
        }
        Parameter::WordRounding => "the words are rounded instead of truncated",
        Parameter::Sampling => match theirs.sampling() {
            Sampling::Left => "the words are sampled at the left of each cell",
            Sampling::Midpoint => "the words are sampled at the midpoint of each cell",
            Sampling::Tuned => "the words are tuned",
        },
        Parameter::IntegerBit if theirs.integer_bit() => "the words have an integer bit",
        Parameter::IntegerBit => "the words have no integer bit",
        Parameter::TrimBits if theirs.trim_bits() == 0 => "the words are untrimmed",
        Parameter::TrimBits => "the words are trimmed differently",
        Parameter::OddExponent if theirs.odd_exponent() == OddExponent::Scale => {
            "there is no table for odd exponents"
        }
        Parameter::OddExponent if own.odd_exponent() == OddExponent::Scale => {
            "there is a second table for odd exponents"
        }
        Parameter::OddExponent => return ("swapped_octaves", "the tables of the two octaves are swapped"),
        Parameter::OnZero if theirs.on_zero() == OnZero::Zero => "word 0 is zero",
        Parameter::OnZero => "word 0 is not zero",
        Parameter::Table => "the words are of the other function",
        Parameter::WordBits => "the words have another number of fraction bits",
        _ => "the table has another depth",
    };
    (parameter.name(), what)
}
