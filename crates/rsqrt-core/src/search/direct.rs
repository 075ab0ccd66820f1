//! Ruling out a direct table without building it.

use super::space::Space;
use crate::design::Design;
use crate::table::sampled_word;

/// The words that are tried in each octave.
const WORDS: usize = 4;

/// Whether zero and negative inputs get the result that `on_zero` promises. In a direct table they read
/// word 0, which may be sampled for the positive inputs that share it.
pub(super) fn keeps_special_results(design: &Design) -> bool {
    design.normalize() || sampled_word(design, 0) == design.formats().for_zero.into()
}

/// Whether the first words of each octave meet the requirement at both their ends.
pub(super) fn may_pass(design: &Design, space: &Space) -> bool {
    let low_bits = design.input_format().magnitude_bits() - design.address_bits();
    design.formats().stretches(space.inputs.patterns(design)).iter().all(|stretch| {
        let mut addresses = (stretch.first >> low_bits..=stretch.last >> low_bits).take(WORDS);
        addresses.all(|address| {
            let (word, octave) = (sampled_word(design, address as usize) as u64, stretch.octave);
            let ends =
                [(address << low_bits).max(stretch.first), address << low_bits | ((1 << low_bits) - 1)];
            ends.into_iter().all(|m| space.requirement.accepts(&octave, word, m.min(stretch.last)))
        })
    })
}
