//! The inputs that the test benches try.

use std::collections::BTreeSet;

use rsqrt_core::{Format, Unit};

/// The most cells of an octave whose edges are tried. Deeper tables have as many, evenly spread.
const MAX_CELLS: u64 = 1024;
/// The same for exponents.
const MAX_EXPONENTS: u64 = 256;
const RANDOM_INPUTS: usize = 1024;

/// Bit patterns, none twice. The special values come first.
pub(super) fn inputs(unit: &Unit, worst_input: u64) -> Vec<u64> {
    let format = unit.design().format();
    let all_bits = u64::MAX >> (64 - format.width());
    let mut inputs = special(format);
    inputs.push(worst_input & all_bits);
    inputs.extend(exponents(format));
    inputs.extend(edges(unit));
    inputs.extend(random().take(RANDOM_INPUTS).map(|bits| bits & (all_bits >> 1)));
    let mut seen = BTreeSet::new();
    inputs.retain(|&input| seen.insert(input));
    inputs
}

/// A line for each input: its bit pattern and the model's result, in hexadecimal.
pub(super) fn file(unit: &Unit, inputs: &[u64]) -> String {
    let digits = unit.design().format().width() as usize / 4;
    inputs.iter().map(|&input| format!("{input:0digits$X} {:0digits$X}\n", unit.evaluate(input))).collect()
}

fn one(format: Format) -> u64 {
    ((1 << (format.exponent_bits() - 1)) - 1) << format.fraction_bits()
}

/// Zero, infinity, NaNs and the ends of each range, with either sign.
fn special(format: Format) -> Vec<u64> {
    let (normal, sign) = (1 << format.fraction_bits(), 1 << (format.width() - 1));
    let infinity = sign - normal;
    let magnitudes = [
        0,
        infinity,
        infinity + 1,
        infinity + normal / 2,
        sign - 1,
        1,
        normal - 1,
        normal,
        one(format),
        infinity - 1,
    ];
    magnitudes.into_iter().flat_map(|magnitude| [magnitude, sign | magnitude]).collect()
}

/// Subnormals with the leading one in each place, and then normal numbers of every size.
fn exponents(format: Format) -> impl Iterator<Item = u64> {
    let (p, count) = (format.fraction_bits(), 1u64 << format.exponent_bits());
    let subnormals = (0..p)
        .zip(random())
        .flat_map(|(place, bits)| [0, bits, u64::MAX].map(|low| 1 << place | low & ((1 << place) - 1)));
    let normals = (1..count - 1).step_by((count / MAX_EXPONENTS) as usize | 1);
    subnormals.chain(normals.zip(random()).map(move |(exponent, bits)| exponent << p | bits >> (64 - p)))
}

/// The inputs on both sides of where cells and trim runs begin, in [1,2) and in [2,4).
fn edges(unit: &Unit) -> impl Iterator<Item = u64> {
    let design = unit.design();
    let (p, cells, one) =
        (design.format().fraction_bits(), 1u64 << design.index_bits(), one(design.format()));
    let cell_bits = p - design.index_bits();
    // An odd step reaches both banks.
    let spread = (0..cells).step_by((cells / MAX_CELLS) as usize | 1);
    let runs = unit.rom().trim_runs().iter().map(move |run| run.from as u64 % cells);
    let starts = spread.chain([cells - 1, cells]).chain(runs);
    starts
        .flat_map(move |cell| [one, one + (1 << p)].map(|octave| octave + (cell << cell_bits)))
        .flat_map(|first| [first - 1, first])
}

/// SplitMix64, from a fixed seed.
fn random() -> impl Iterator<Item = u64> {
    (1..).map(|step: u64| {
        let mut bits = step.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    })
}
