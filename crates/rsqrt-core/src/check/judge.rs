//! Finds the guess that has most of a file's words, within budgets for whole tables.

use rayon::prelude::*;

use super::fit::Power;
use super::guess::{Guess, Layout, Words, bits_of, few_of};
use super::mismatch::{MAX_MISMATCHES, Mismatch};
use super::typos::{Differences, Pair, unlikely_slips};
use crate::cancel::Cancel;
use crate::design::{Design, Parameter, Sampling, Table};
use crate::model::Model;
use crate::table::{Rom, WORDS_PER_TASK};
use crate::tune;

/// A guess is first tried on so many words, and so many of them may be wrong.
const SPOTS: usize = 64;
const MOST_WRONG_SPOTS: usize = 8;
/// The most whole tables that are then compared, unless they have this few words in all; and the most that are tuned.
const MAX_TABLES: usize = 16;
const MAX_WORDS: usize = 1 << 17;
const MAX_TUNED_TABLES: usize = 4;
/// One of many guesses may fit by chance. So the steps between its words must have so many bits, and so many
/// more for each word that is wrong.
const EVIDENCE_BITS: usize = 20;
const BITS_A_FAULT: usize = 8;
/// One step counts for no more, or a blank ROM would pass for a table that saturates.
const MOST_BITS_A_STEP: u32 = 12;

pub(super) struct Judge<'a> {
    /// As they are, and with their bytes swapped.
    pub files: [Words<'a>; 2],
    own: Option<&'a Model>,
    /// Untrimmed, so that each serves for all trims.
    tuned: Vec<Model>,
    /// Once this is cancelled no further guess is tried, and the answers mean nothing.
    cancel: &'a Cancel,
}

impl<'a> Judge<'a> {
    pub fn new(files: [Words<'a>; 2], own: Option<&'a Model>, cancel: &'a Cancel) -> Self {
        Self { files, own, tuned: Vec::new(), cancel }
    }

    fn words(&self, guess: &Guess) -> &'a [u128] {
        self.files[usize::from(guess.is_swapped)].words
    }

    /// Whether `guess` is worth a whole table. Tuned words cannot be told from a few addresses.
    pub fn is_plausible(&self, guess: &Guess) -> bool {
        let most = few_of(self.words(guess).len()).min(MOST_WRONG_SPOTS);
        self.cancel.check().is_ok() && (is_tuned(&guess.design) || self.wrong_spots(guess) <= most)
    }

    fn wrong_spots(&self, guess: &Guess) -> usize {
        let words = self.words(guess);
        let spots = (0..words.len()).step_by((words.len() / SPOTS) | 1);
        spots.filter(|&at| guess.word(at, None) != words[at]).take(MOST_WRONG_SPOTS + 1).count()
    }

    /// Of plausible `guesses`, the one with the fewest wrong words, if those are at most `most`. Of equals, it is the
    /// one whose wrong words are the likeliest slips of the finger, and then the first.
    pub fn best(&mut self, guesses: Vec<Guess>, most: usize) -> Option<(Guess, usize)> {
        let mut ranked = Vec::from_iter(guesses.into_iter().enumerate());
        // Tuned guesses are slow to try, so they come last, when most can no longer win.
        ranked.sort_by_cached_key(
            |(_, guess)| if is_tuned(&guess.design) { usize::MAX } else { self.wrong_spots(guess) },
        );
        let mut tables = MAX_TABLES.max(MAX_WORDS / self.files[0].words.len());
        let mut best: Option<((usize, usize, usize), Guess)> = None;
        for (rank, guess) in ranked {
            self.cancel.check().ok()?;
            let to_win = best.map_or(Some(most), |((wrong, slips, other), _)| {
                wrong.checked_sub(usize::from(rank > other && slips == 0))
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
                let score = (wrong, unlikely_slips(&self.mismatches(&guess, wrong)), rank);
                best = best.filter(|(other, _)| *other < score).or(Some((score, guess)));
            }
        }
        best.map(|((wrong, ..), guess)| (guess, wrong))
    }

    /// Which of the words that are not those of `guess` are typos.
    pub fn differences(&self, guess: &Guess) -> Differences {
        let (design, words, rom) = (&guess.design, self.words(guess), self.rom(&guess.design));
        let first_position = match guess.layout {
            Layout::Part(first) => first,
            _ if design.normalize() => 1 << design.index_bits(),
            _ => 0,
        };
        let pair = |address: usize| {
            let (found, expected) = (words[address], guess.word(address, rom));
            let apart = found.abs_diff(expected);
            // A trimmed word wraps around.
            let around = 1u128.checked_shl(design.rom_width()).and_then(|modulus| modulus.checked_sub(apart));
            let distance =
                around.filter(|&it| design.trim_bits() > 0 && it > 0).map_or(apart, |it| it.min(apart));
            Pair { address, found, expected, distance, position: (first_position + address) as f64 }
        };
        let power = if design.table() == Table::Main { Power::InverseRoot } else { Power::InverseRootCubed };
        Differences::of(words.len(), power, false, pair)
    }

    /// Whether chance is ruled out for a guess with so many `wrong` words.
    pub fn is_convincing(&self, guess: &Guess, wrong: usize) -> bool {
        let (rom, mut last, mut bits) = (self.rom(&guess.design), 0, 0);
        (0..self.words(guess).len()).map(|at| guess.word(at, rom)).any(|word| {
            bits += bits_of(word.abs_diff(std::mem::replace(&mut last, word))).min(MOST_BITS_A_STEP) as usize;
            bits >= EVIDENCE_BITS + BITS_A_FAULT * wrong
        })
    }

    /// The first of the words that are `wrong` by `guess`.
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

    /// The words of a tuned design, if they have been built.
    fn rom(&self, design: &Design) -> Option<&Rom> {
        let untrimmed = |design: &Design| design.with(Parameter::TrimBits, 0);
        let mut models = self.own.into_iter().chain(&self.tuned).filter(|_| is_tuned(design));
        models.find(|model| untrimmed(&model.design) == untrimmed(design)).map(|model| &model.rom)
    }

    /// Builds the words of a tuned guess, if the budget allows.
    fn tune(&mut self, guess: &Guess) -> bool {
        if self.rom(&guess.design).is_none() && self.tuned.len() < MAX_TUNED_TABLES {
            let untrimmed = guess.design.with(Parameter::TrimBits, 0);
            self.tuned.extend(untrimmed.and_then(|design| tune::build(design, self.cancel).ok()));
        }
        self.rom(&guess.design).is_some()
    }
}

/// A direct table is tuned as it is sampled.
fn is_tuned(design: &Design) -> bool {
    design.sampling() == Sampling::Tuned && design.normalize()
}
