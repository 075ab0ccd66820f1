//! Lists guesses that are near the expected design.

use super::candidates::first_addresses;
use super::guess::{FileLayout, FileWords, Guess};
use crate::design::{Design, Parameter, Rules, Sampling};
use crate::method::direct::Direct;
use crate::method::newton::Newton;

/// The ROM of a `newton` guess may be at most this many bits wider than the file's widest word.
const MOST_LEADING_ZEROS: u32 = 8;

/// Lists the guesses that differ from the expected design `own` only in how the words are computed, stored and laid
/// out.
pub(super) fn guesses(own: &Design, file: FileWords) -> Vec<Guess> {
    // Only the words of `newton` and `direct` follow a formula that can be guessed.
    if ![Newton.name(), Direct.name()].contains(&own.rules().name()) {
        return Vec::new();
    }
    let length = file.words.len();
    let mut layouts = Vec::from_iter(
        FileLayout::of_newton(length).filter(|&(layout, _)| own.normalize() || layout == FileLayout::Plain),
    );
    if !own.normalize() && length < own.rom_depth() {
        let firsts = [0, 1].into_iter().chain(first_addresses(file.words, 0).map(|(_, first)| first));
        layouts.extend(
            firsts
                .filter(|first| first + length <= own.rom_depth())
                .map(|first| (FileLayout::Part(first), own.rom_depth())),
        );
    }
    let widths =
        file.usual_bits..=if own.normalize() { file.used_bits + MOST_LEADING_ZEROS } else { u128::BITS };
    let guesses = layouts.into_iter().flat_map(|(layout, depth)| {
        let designs = designs(own, depth).into_iter().filter(move |design| layout.suits(design));
        designs.map(move |design| file.guess(design, layout))
    });
    guesses.filter(|guess| widths.contains(&guess.design.rom_width())).collect()
}

/// Lists the variants of `own` whose ROM has `depth` words.
fn designs(own: &Design, depth: usize) -> Vec<Design> {
    use Parameter as P;
    let vary = |designs: Vec<Design>, parameter: Parameter| -> Vec<Design> {
        if !own.has(parameter) {
            return designs;
        }
        designs
            .iter()
            .flat_map(|design| parameter.kind().codes().filter_map(|code| design.with(parameter, code)))
            .collect()
    };
    let shapes = vary(Vec::from_iter(own.with(P::TrimBits, 0)), P::OddExponent);
    let mut shapes = [vary(shapes.clone(), P::AddressBits), vary(shapes, P::InterpolationFactor)].concat();
    shapes.retain(|design| design.rom_depth() == depth);
    shapes.sort();
    shapes.dedup();

    let widths = shapes.iter().flat_map(|design| {
        P::WordBits.kind().codes().filter_map(|bits| {
            // If the seed is as wide as the word, it follows the new word width, as it does by default.
            let seed = if design.seed_bits() == design.word_bits() {
                bits
            } else {
                design.code(P::SeedBits).max(bits)
            };
            design.draft().with(P::WordBits, bits).with(P::SeedBits, seed).resolve(own.rules()).ok()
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
