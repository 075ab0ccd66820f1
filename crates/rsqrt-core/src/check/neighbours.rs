//! Guesses that are near a given design.

use super::candidates::first_addresses;
use super::guess::{Guess, Layout, Words};
use crate::design::{Design, Parameter, Sampling};

/// The most zeros above the widest word of a normalised table.
const MOST_IDLE_BITS: u32 = 8;

/// Those that differ from `own` only in how words are made, stored and laid out.
pub(super) fn guesses(own: &Design, file: Words) -> Vec<Guess> {
    let length = file.words.len();
    let mut layouts = Vec::from_iter(
        Layout::of_normalised(length).filter(|&(layout, _)| own.normalize() || layout == Layout::Plain),
    );
    if !own.normalize() && length < own.rom_depth() {
        let firsts = [0, 1].into_iter().chain(first_addresses(file.words, 0).map(|(_, first)| first));
        layouts.extend(
            firsts
                .filter(|first| first + length <= own.rom_depth())
                .map(|first| (Layout::Part(first), own.rom_depth())),
        );
    }
    let widths = file.usual_bits..=if own.normalize() { file.used_bits + MOST_IDLE_BITS } else { u128::BITS };
    let guesses = layouts.into_iter().flat_map(|(layout, depth)| {
        let designs = designs(own, depth).into_iter().filter(move |design| layout.suits(design));
        designs.map(move |design| file.guess(design, layout))
    });
    guesses.filter(|guess| widths.contains(&guess.design.rom_width())).collect()
}

/// The designs with `depth` words.
fn designs(own: &Design, depth: usize) -> Vec<Design> {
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
