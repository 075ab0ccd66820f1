//! Finds the guess that matches the most words of a file, while limiting how many whole tables are computed.

use rayon::prelude::*;

use super::fit::Power;
use super::guess::{FileLayout, FileWords, Guess, bits_of, max_wrong_words};
use super::mismatch::{MAX_MISMATCHES, Mismatch};
use super::typos::{Differences, WordPair, unlikely_typo_count};
use crate::cancel::Cancel;
use crate::design::{Design, Parameter, Sampling, Table};
use crate::method;
use crate::model::Model;
use crate::rom::{Rom, WORDS_PER_TASK};

/// A guess is first tried on about this many addresses, the probes.
const PROBES: usize = 64;
/// A guess is dropped if it is wrong at more probes than this.
const MOST_WRONG_PROBES: usize = 8;
/// The most untuned guesses that are compared with the whole file. For a short file, more are compared, up to
/// [`MAX_WORDS`] words in total.
const MAX_TABLES: usize = 16;
const MAX_WORDS: usize = 1 << 17;
/// The most tuned tables that are built, because tuning is slow.
const MAX_TUNED_TABLES: usize = 4;
/// One of many guesses may fit by chance. To rule that out, the steps between consecutive words must have at least this
/// many bits in total.
const EVIDENCE_BITS: usize = 20;
/// Each wrong word requires this many more bits of evidence.
const EVIDENCE_BITS_PER_WRONG_WORD: usize = 8;
/// One step counts for at most this many bits. Otherwise a blank ROM would pass for a table that saturates.
const MOST_EVIDENCE_BITS_PER_STEP: u32 = 12;

pub(super) struct Matcher<'a> {
    /// The file's words as given, and with their bytes swapped.
    pub files: [FileWords<'a>; 2],
    /// The model of the expected design, if there is one.
    own: Option<&'a Model>,
    /// The tuned models built so far. They are untrimmed, so that one model serves every value of `trim_bits`.
    tuned: Vec<Model>,
    /// After cancellation, no further guess is tried, and the results must be discarded.
    cancel: &'a Cancel,
}

impl<'a> Matcher<'a> {
    pub fn new(files: [FileWords<'a>; 2], own: Option<&'a Model>, cancel: &'a Cancel) -> Self {
        Self { files, own, tuned: Vec::new(), cancel }
    }

    fn words(&self, guess: &Guess) -> &'a [u128] {
        self.files[usize::from(guess.is_swapped)].words
    }

    /// Whether `guess` is worth comparing with the whole file. A tuned guess always is, because its words cannot be
    /// computed for only a few addresses.
    pub fn is_plausible(&self, guess: &Guess) -> bool {
        let most = max_wrong_words(self.words(guess).len()).min(MOST_WRONG_PROBES);
        self.cancel.check().is_ok() && (is_tuned(&guess.design) || self.wrong_probes(guess) <= most)
    }

    fn wrong_probes(&self, guess: &Guess) -> usize {
        let words = self.words(guess);
        let probes = (0..words.len()).step_by((words.len() / PROBES) | 1);
        probes.filter(|&at| guess.word(at, None) != words[at]).take(MOST_WRONG_PROBES + 1).count()
    }

    /// Returns the guess with the fewest wrong words, and their number, if that number is at most `most`. A tie goes to
    /// the guess whose wrong words look most like typing errors, and then to the earlier guess.
    pub fn best(&mut self, guesses: Vec<Guess>, most: usize) -> Option<(Guess, usize)> {
        let mut ranked = Vec::from_iter(guesses.into_iter().enumerate());
        // Tuned guesses are slow to try, so they come last. By then, many of them can no longer win and are skipped.
        ranked.sort_by_cached_key(|(_, guess)| {
            if is_tuned(&guess.design) { usize::MAX } else { self.wrong_probes(guess) }
        });
        let mut tables = MAX_TABLES.max(MAX_WORDS / self.files[0].words.len());
        let mut best: Option<((usize, usize, usize), Guess)> = None;
        for (rank, guess) in ranked {
            self.cancel.check().ok()?;
            let to_win = best.map_or(Some(most), |((wrong, unlikely_typos, other), _)| {
                wrong.checked_sub(usize::from(rank > other && unlikely_typos == 0))
            });
            let Some(most) = to_win.filter(|_| is_tuned(&guess.design) || tables > 0) else { continue };
            if is_tuned(&guess.design) && !self.tune(&guess) {
                continue;
            }
            tables -= usize::from(!is_tuned(&guess.design));
            let (words, rom) = (self.words(&guess), self.rom(&guess.design));
            let addresses = (0..words.len()).into_par_iter().with_min_len(WORDS_PER_TASK);
            let is_wrong = |&at: &usize| self.cancel.check().is_err() || guess.word(at, rom) != words[at];
            let wrong = addresses.filter(is_wrong).take_any(most + 1).count();
            if wrong <= most {
                let score = (wrong, unlikely_typo_count(&self.mismatches(&guess, wrong)), rank);
                best = best.filter(|(other, _)| *other < score).or(Some((score, guess)));
            }
        }
        best.map(|((wrong, ..), guess)| (guess, wrong))
    }

    /// Sorts the words that differ from `guess` into typos and smooth differences.
    pub fn differences(&self, guess: &Guess) -> Differences {
        let (design, words, rom) = (&guess.design, self.words(guess), self.rom(&guess.design));
        let first_position = match guess.layout {
            FileLayout::Part(first) => first,
            _ if design.normalize() => 1 << design.index_bits(),
            _ => 0,
        };
        let pair = |address: usize| {
            let (found, expected) = (words[address], guess.word(address, rom));
            let apart = found.abs_diff(expected);
            // A trimmed word has lost its top bits, so its distance is measured modulo 2^width.
            let around = 1u128.checked_shl(design.rom_width()).and_then(|modulus| modulus.checked_sub(apart));
            let distance =
                around.filter(|&it| design.trim_bits() > 0 && it > 0).map_or(apart, |it| it.min(apart));
            WordPair { address, found, expected, distance, position: (first_position + address) as f64 }
        };
        let power = if design.table() == Table::Main { Power::InverseRoot } else { Power::InverseRootCubed };
        Differences::of(words.len(), power, false, pair)
    }

    /// Whether `guess`, which has `wrong` wrong words, matches too well to be chance.
    pub fn is_convincing(&self, guess: &Guess, wrong: usize) -> bool {
        let (rom, mut last, mut bits) = (self.rom(&guess.design), 0, 0);
        (0..self.words(guess).len()).map(|at| guess.word(at, rom)).any(|word| {
            bits += bits_of(word.abs_diff(std::mem::replace(&mut last, word)))
                .min(MOST_EVIDENCE_BITS_PER_STEP) as usize;
            bits >= EVIDENCE_BITS + EVIDENCE_BITS_PER_WRONG_WORD * wrong
        })
    }

    /// Lists the first words that differ from `guess`. `wrong` is the number of words that differ.
    pub fn mismatches(&self, guess: &Guess, wrong: usize) -> Vec<Mismatch> {
        let rom = self.rom(&guess.design);
        let pairs = self.words(guess).iter().enumerate();
        let pairs = pairs.map(|(address, &word)| Mismatch {
            address,
            expected: Some(guess.word(address, rom)),
            found: Some(word),
        });
        pairs.filter(|pair| pair.expected != pair.found).take(wrong.min(MAX_MISMATCHES)).collect()
    }

    /// The ROM of a tuned design, if it has been built.
    fn rom(&self, design: &Design) -> Option<&Rom> {
        let untrimmed = |design: &Design| design.with(Parameter::TrimBits, 0);
        let mut models = self.own.into_iter().chain(&self.tuned).filter(|_| is_tuned(design));
        models.find(|model| untrimmed(&model.design) == untrimmed(design)).map(|model| &model.rom)
    }

    /// Builds the ROM of a tuned guess, if [`MAX_TUNED_TABLES`] allows. Returns whether the ROM is available.
    fn tune(&mut self, guess: &Guess) -> bool {
        if self.rom(&guess.design).is_none() && self.tuned.len() < MAX_TUNED_TABLES {
            let untrimmed = guess.design.with(Parameter::TrimBits, 0);
            self.tuned
                .extend(untrimmed.and_then(|design| method::of(&design).build(design, self.cancel).ok()));
        }
        self.rom(&guess.design).is_some()
    }
}

/// Whether the words of `design` must be built as a whole table. A direct table is tuned one word at a time, so it does
/// not count.
fn is_tuned(design: &Design) -> bool {
    design.sampling() == Sampling::Tuned && design.normalize()
}
