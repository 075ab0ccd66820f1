//! Chooses the inputs that the test benches try, and writes them with their results.

use std::collections::BTreeSet;

use rsqrt_core::{Design, NumberFormat, Subnormals, Unit};

/// The most table cells in an octave whose edges are tried. In a deeper table, this many are evenly spread.
const MAX_CELLS: u64 = 1024;
/// The most exponents of a float that are tried. In a wider format, this many are evenly spread.
const MAX_EXPONENTS: u64 = 256;
const RANDOM_INPUTS: usize = 1024;
/// Up to this width, every bit pattern is tried.
const MAX_EXHAUSTIVE_WIDTH: u32 = 12;
/// The number of smallest fixed-point inputs that are tried. They have the largest results.
const SMALL_INPUTS: u64 = 64;
/// The bits of the flags column, which the benches read as `{invalid, divide_by_zero}`.
const INVALID: u8 = 0b10;
const DIVIDE_BY_ZERO: u8 = 0b01;

/// The bit patterns to try, without repeats. The special values come first.
pub(super) fn inputs(unit: &Unit, worst_input: u64) -> Vec<u64> {
    let (design, format) = (unit.design(), unit.design().input_format());
    let mut inputs = special(format);
    inputs.push(worst_input);
    inputs.extend(exponents(format));
    inputs.extend(edges(unit));
    if format.width() <= MAX_EXHAUSTIVE_WIDTH {
        inputs.extend(0..1 << format.width());
    } else {
        let mut drawn = BTreeSet::new();
        inputs.extend(
            random()
                .map(|bits| bits & magnitude_mask(format))
                .filter(|&bits| drawn.insert(bits))
                .take(RANDOM_INPUTS),
        );
    }
    if !design.output_format().is_float() || !format.is_float() || design.input_range().is_some() {
        inputs.extend(unsaturated(design));
    }
    let mut seen = BTreeSet::new();
    inputs
        .into_iter()
        .map(|input| input & u64::MAX >> (64 - format.width()))
        .filter(|&input| seen.insert(input))
        .collect()
}

/// A line for each input, in hexadecimal: its bit pattern, the model's result, and any flags.
pub(super) fn file(unit: &Unit, inputs: &[u64], has_flags: bool) -> String {
    let formats = [unit.design().input_format(), unit.design().output_format()];
    let [from, to] = formats.map(|format| format.width().div_ceil(4) as usize);
    let line = |&input: &u64| {
        let flags = if has_flags { format!(" {}", flags(unit.design(), input)) } else { String::new() };
        format!("{input:0from$X} {:0to$X}{flags}\n", unit.evaluate(input))
    };
    inputs.iter().map(line).collect()
}

/// The exception flags that `input` raises.
fn flags(design: &Design, input: u64) -> u8 {
    let format = design.input_format();
    let (magnitude, is_negative) = (input & magnitude_mask(format), input > magnitude_mask(format));
    if !format.is_float() {
        return if is_negative { INVALID } else { DIVIDE_BY_ZERO * u8::from(magnitude == 0) };
    }
    let (normal, infinity) = (1 << format.fraction_bits(), format.largest() + 1);
    match magnitude {
        _ if magnitude < if design.subnormals() == Subnormals::Flush { normal } else { 1 } => DIVIDE_BY_ZERO,
        _ if magnitude > infinity => INVALID * u8::from(magnitude < infinity + normal / 2),
        _ => INVALID * u8::from(is_negative),
    }
}

/// A mask of all the bits except the sign.
fn magnitude_mask(format: NumberFormat) -> u64 {
    u64::MAX >> (64 - format.magnitude_bits())
}

/// The bit pattern of 2^`exponent`, and the number of inputs that have that exponent. The format must hold that value.
fn octave(format: NumberFormat, exponent: i32) -> (u64, u64) {
    let first = format.parse(&format!("0x1p{exponent}")).expect("it is one of the design's exponents");
    (first, if format.is_float() { first.min(1 << format.fraction_bits()) } else { first })
}

/// Zero, the ends of each range, and a float's infinity and NaNs, with either sign.
fn special(format: NumberFormat) -> Vec<u64> {
    let (all, largest) = (magnitude_mask(format), format.largest());
    let values = if format.is_float() {
        let (normal, infinity) = (1 << format.fraction_bits(), largest + 1);
        vec![
            0,
            infinity,
            infinity + 1,
            infinity + normal / 2,
            all,
            1,
            normal - 1,
            normal,
            octave(format, 0).0,
            largest,
        ]
    } else {
        vec![0, 1, all - 1, all]
    };
    let signed = values.into_iter().flat_map(|magnitude| [magnitude, !all | magnitude]);
    signed.chain((0..SMALL_INPUTS).filter(|_| !format.is_float())).collect()
}

/// Subnormals or integers with the leading one in each place, and then normal numbers of every size.
fn exponents(format: NumberFormat) -> impl Iterator<Item = u64> {
    let count = 1u64 << format.exponent_bits().unwrap_or(0);
    let p = format.magnitude_bits() - count.ilog2();
    let subnormals = (0..p)
        .zip(random())
        .flat_map(|(place, bits)| [0, bits, u64::MAX].map(|low| 1 << place | low & ((1 << place) - 1)));
    let normals = (1..count - 1).step_by((count / MAX_EXPONENTS) as usize | 1);
    subnormals.chain(normals.zip(random()).map(move |(exponent, bits)| exponent << p | bits >> (64 - p)))
}

/// Random inputs, the same number for each exponent. For a fixed-point result, only the exponents in or near the range
/// where the result is neither saturated nor zero are used.
fn unsaturated(design: &Design) -> impl Iterator<Item = u64> {
    let (format, output) = (design.input_format(), design.output_format());
    let places = -3..=output.magnitude_bits() as i32 + 2;
    let is_useful = |exponent: &i32| {
        output.is_float()
            || places.contains(&(output.fraction_bits() + design.function().result_scale(*exponent)))
    };
    let octaves =
        Vec::from_iter(design.exponents().filter(is_useful).map(|exponent| octave(format, exponent)));
    let picks = octaves.into_iter().cycle().zip(random().skip(RANDOM_INPUTS)).take(RANDOM_INPUTS);
    picks.map(|((first, count), bits)| first + bits % count)
}

/// The inputs on both sides of the start of each table cell and each trim run. They lie in [1,2) and [2,4) for a float,
/// in the two widest octaves for fixed point or an `input_range`, and over all inputs if the unit doesn't normalise.
fn edges(unit: &Unit) -> impl Iterator<Item = u64> {
    let (design, format) = (unit.design(), unit.design().input_format());
    let (index_bits, cells) = (design.index_bits(), 1u64 << design.index_bits());
    let spans = match design.normalize() {
        false => vec![(0, u128::from(magnitude_mask(format)) + 1)],
        true => {
            let exponents =
                if format.is_float() && design.input_range().is_none() { 0..=1 } else { design.exponents() };
            let octaves = exponents.rev().take(2).map(|exponent| octave(format, exponent));
            octaves.map(|(first, count)| (first, count.into())).collect()
        }
    };
    // An odd step reaches both banks.
    let spread = (0..cells).step_by((cells / MAX_CELLS) as usize | 1);
    let runs = unit.rom().trim_runs().iter().map(move |run| run.from as u64 % cells);
    let starts = spread.chain([cells - 1, cells]).chain(runs).flat_map(move |cell| {
        let start = move |(first, count): (u64, u128)| {
            first.wrapping_add(((u128::from(cell) * count) >> index_bits) as u64)
        };
        spans.clone().into_iter().map(start)
    });
    starts.flat_map(|first| [first.wrapping_sub(1), first])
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
