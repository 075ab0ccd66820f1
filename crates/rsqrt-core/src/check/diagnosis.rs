//! Finding the nearest parameters under which some words are the right ones.

use crate::design::{Design, OddExponent, OnZero, Parameter, Sampling, Value, WordRounding};
use crate::model::Model;
use crate::table::{low_bits, sampled_word};
use crate::tune::model_of;

/// The most whole tables that a diagnosis builds to confirm a guess, and the most of them tuned.
const MAX_TABLES: usize = 16;
const MAX_TUNED_TABLES: usize = 4;

/// Why words are not a design's, and whose they are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Each way in which the words differ.
    pub causes: Vec<Cause>,
    /// The design whose ROM they are, once any swapped bytes are put back.
    pub design: Design,
}

/// One way in which words differ from a design's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// `swapped_bytes`, `swapped_octaves`, or else the name of the parameter that differs.
    pub code: &'static str,
    /// The same for people, with the value that matches.
    pub message: String,
}

pub(crate) fn diagnose(model: &Model, words: &[u128], width: u32) -> Option<Diagnosis> {
    let own = &model.design;
    let mut guesses = guesses(own, words.len());
    guesses.sort_by_cached_key(|guess| {
        (
            differences(own, guess).count(),
            guess.rom_width().abs_diff(width),
            guess.rom_width().abs_diff(own.rom_width()),
        )
    });

    let used_bits = u128::BITS - words.iter().fold(0, |all, word| all | word).leading_zeros();
    let bytes = width.max(used_bits).div_ceil(8).max(1);
    let swapped: Vec<u128> = words.iter().map(|word| word.swap_bytes() >> (u128::BITS - 8 * bytes)).collect();

    let mut judge = Judge { model, used_bits, tables: 0, tuned: Vec::new() };
    let mut best: Option<Diagnosis> = None;
    // Tuned guesses are slow to try, so they come last, and only if they would explain more simply.
    for is_tuned in [false, true] {
        for (words, is_swapped) in [(words, false), (&swapped[..], true)] {
            let to_beat = best.as_ref().map_or(usize::MAX, |best| best.causes.len());
            let simpler = guesses
                .iter()
                .take_while(|guess| differences(own, guess).count() + usize::from(is_swapped) < to_beat);
            let mut guesses = simpler.filter(|guess| (guess.sampling() == Sampling::Tuned) == is_tuned);
            if let Some(&design) = guesses.find(|guess| judge.matches(guess, words)) {
                let mut causes = causes(own, &design);
                let message = format!("the {bytes} bytes of each word are in the opposite order");
                causes.extend(is_swapped.then_some(Cause { code: "swapped_bytes", message }));
                best = Some(Diagnosis { causes, design });
            }
        }
    }
    best
}

/// Tries guesses, within the budgets for whole tables.
struct Judge<'a> {
    model: &'a Model,
    /// The width of the widest word.
    used_bits: u32,
    tables: usize,
    /// Untrimmed, so that each serves for all trims.
    tuned: Vec<Model>,
}

impl Judge<'_> {
    fn matches(&mut self, guess: &Design, words: &[u128]) -> bool {
        let agrees = |model: &Model| {
            let stored = model.rom.full_words().iter().map(|&full| low_bits(full, guess.rom_width()));
            stored.eq(words.iter().copied())
        };
        if guess.sampling() == Sampling::Tuned && guess.normalize() {
            return self.tuned_model(guess).is_some_and(agrees);
        }
        let is_worth_building = self.tables < MAX_TABLES && agrees_in_spots(guess, words);
        self.tables += usize::from(is_worth_building);
        is_worth_building && agrees(&model_of(*guess))
    }

    /// Tuned words cannot be told from a few addresses, so they have to be built.
    fn tuned_model(&mut self, guess: &Design) -> Option<&Model> {
        let (own, untrimmed) = (&self.model.design, guess.with(Parameter::TrimBits, 0)?);
        if own.with(Parameter::TrimBits, 0) == Some(untrimmed) {
            return Some(self.model);
        }
        let is_new = self.tuned.iter().all(|model| model.design != untrimmed);
        if is_new
            && self.tuned.len() < MAX_TUNED_TABLES
            && guess.rom_width() >= self.used_bits.min(own.rom_width())
        {
            self.tuned.push(model_of(untrimmed));
        }
        self.tuned.iter().find(|model| model.design == untrimmed)
    }
}

/// Whether up to 64 words, spread over the table, are those of `guess`.
fn agrees_in_spots(guess: &Design, words: &[u128]) -> bool {
    let mut addresses = (0..words.len()).rev().step_by((words.len() / 64) | 1);
    addresses.all(|address| low_bits(sampled_word(guess, address), guess.rom_width()) == words[address])
}

/// The designs with `depth` words that differ from `own` only in how words are made and stored.
fn guesses(own: &Design, depth: usize) -> Vec<Design> {
    use Parameter as P;
    let vary = |designs: Vec<Design>, parameter: Parameter| -> Vec<Design> {
        if !own.has(parameter) {
            return designs;
        }
        designs
            .iter()
            .flat_map(|design| parameter.domain().codes().filter_map(|code| design.with(parameter, code)))
            .collect()
    };
    let shapes = vary(Vec::from_iter(own.with(P::TrimBits, 0)), P::OddExponent);
    let mut shapes = [vary(shapes.clone(), P::AddressBits), vary(shapes, P::InterpolationFactor)].concat();
    shapes.retain(|design| design.rom_depth() == depth);
    shapes.sort();
    shapes.dedup();

    let widths = shapes.iter().flat_map(|design| {
        P::WordBits.domain().codes().filter_map(|bits| {
            // A seed as wide as the word stays so, as it would if it had not been given.
            let seed = if design.seed_bits() == design.word_bits() {
                bits
            } else {
                design.code(P::SeedBits).max(bits)
            };
            design.draft().with(P::WordBits, bits).with(P::SeedBits, seed).resolve(None).ok()
        })
    });
    let designs = if own.normalize() { widths.collect() } else { vary(shapes.clone(), P::OnZero) };
    let mut designs = [P::Table, P::Sampling, P::WordRounding, P::IntegerBit].into_iter().fold(designs, vary);
    designs.retain(|design| {
        design.sampling() != Sampling::Tuned
            || (design.word_bits(), design.table()) == (own.word_bits(), own.table())
    });
    vary(designs, P::TrimBits)
}

/// Each parameter that differs, with both values. The seed's width only follows the word's.
fn differences(own: &Design, theirs: &Design) -> impl Iterator<Item = (Parameter, Value, Value)> {
    let pairs = own.values().zip(theirs.values()).map(|((parameter, was), (_, is))| (parameter, was, is));
    pairs.filter(|(parameter, was, is)| was != is && *parameter != Parameter::SeedBits)
}

fn causes(own: &Design, theirs: &Design) -> Vec<Cause> {
    let described = differences(own, theirs).map(|(parameter, was, is)| {
        let (code, what) = describe(parameter, own, theirs);
        Cause { code, message: format!("{what}: {}={is}, not {was}", parameter.name()) }
    });
    described.collect()
}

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
