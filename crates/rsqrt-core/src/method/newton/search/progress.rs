//! How long each architecture takes to search, for the estimate of progress. The weights come from timing the
//! searches of `docs/maintainers/benchmarks.md`, and are relative to a linearly interpolated table.

use crate::design::{Design, Interpolation, OddExponent, Rounding, Table};

const AUXILIARY: f64 = 0.1;
const PARABOLAS: f64 = 1.7;
const CHORDS: f64 = 1.0;
/// A table without interpolation is slow if it can be accurate enough, because it must then be deep. Otherwise it
/// fails at once.
const DEEP_PLAIN_TABLE: f64 = 2.5;
const HOPELESS_PLAIN_TABLE: f64 = 0.02;

/// By how many iterations an architecture has beyond the fewest that will do. The front rules out more and more.
const BY_SPARE_ITERATIONS: [f64; 3] = [1.0, 0.15, 0.1];
/// With too few iterations it fails at once, and with many spare ones the front rules it out at once.
const OUT_OF_THE_RACE: f64 = 0.005;
/// An exact step or a scaled seed comes in a later group, when the front already rules out much of it.
const LATER_GROUP: f64 = 0.2;

/// For the architecture whose deepest design is `design`, if the designs of the front have at least `fewest` iterations.
pub(super) fn relative_time(design: &Design, needed_bits: u32, fewest: u32) -> f64 {
    let table = match (design.table(), design.interpolation()) {
        (Table::Auxiliary, _) => AUXILIARY,
        (_, Interpolation::Quadratic) => PARABOLAS,
        _ if design.offset_bits() > 0 => CHORDS,
        _ if (design.index_bits() + 2) << design.iterations() >= needed_bits => DEEP_PLAIN_TABLE,
        _ => HOPELESS_PLAIN_TABLE,
    };
    let spare = design.iterations().checked_sub(fewest);
    let iterations =
        spare.and_then(|spare| BY_SPARE_ITERATIONS.get(spare as usize)).unwrap_or(&OUT_OF_THE_RACE);
    let is_later = design.rounding() == Rounding::Correct || design.odd_exponent() == OddExponent::Scale;
    table * iterations * if is_later { LATER_GROUP } else { 1.0 }
}
