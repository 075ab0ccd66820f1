//! Chooses the inputs that the test benches try, and writes them with their results.

use std::collections::BTreeSet;

use rsqrt_core::{Design, NumberFormat, Unit};

use crate::options::Flag;

/// The most table cells in an octave whose edges are tried. In a deeper table, this many are evenly spread.
const MAX_CELLS: u64 = 1024;
/// The most exponents of a float that are tried. In a wider format, this many are evenly spread.
const MAX_EXPONENTS: u64 = 256;
const RANDOM_INPUTS: usize = 1024;
/// Up to this width, every bit pattern is tried.
const MAX_EXHAUSTIVE_WIDTH: u32 = 12;
/// The number of smallest fixed-point inputs that are tried. They have the largest results.
const SMALL_INPUTS: u64 = 64;
/// The number of squares that are tried. Their roots are exact, or lie halfway between two results.
const SQUARES: usize = 256;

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
    inputs.extend(limits(design));
    if !design.function().is_falling() {
        inputs.extend(squares(design));
    }
    if design.passes_sign() {
        let sign = !magnitude_mask(format);
        inputs.extend(
            inputs
                .clone()
                .into_iter()
                .map(|it| if format.is_float() { it | sign } else { it.wrapping_neg() }),
        );
    }
    let mut seen = BTreeSet::new();
    inputs
        .into_iter()
        .map(|input| input & u64::MAX >> (64 - format.width()))
        .filter(|&input| seen.insert(input))
        .collect()
}

/// A line for each input, in hexadecimal: its bit pattern, the model's result, and any `flags` as one number.
pub(super) fn file(unit: &Unit, inputs: &[u64], flags: &[Flag]) -> String {
    let formats = [unit.design().input_format(), unit.design().output_format()];
    let [from, to] = formats.map(|format| format.width().div_ceil(4) as usize);
    let line = |&input: &u64| {
        let exceptions = unit.exceptions(input);
        let raised = flags.iter().fold(0, |all, flag| 2 * all + u8::from(flag.is_in(exceptions)));
        let digits = flags.len().div_ceil(4);
        let flags = if flags.is_empty() { String::new() } else { format!(" {raised:0digits$X}") };
        format!("{input:0from$X} {:0to$X}{flags}\n", unit.evaluate(input))
    };
    inputs.iter().map(line).collect()
}

/// A mask of all the bits except the sign.
fn magnitude_mask(format: NumberFormat) -> u64 {
    u64::MAX >> (64 - format.magnitude_bits())
}

/// The bit pattern of 2^`exponent`, and the number of inputs that have that exponent. None if no positive value has it.
fn octave(format: NumberFormat, exponent: i32) -> Option<(u64, u64)> {
    let first =
        format.parse(&format!("0x1p{exponent}")).ok().filter(|it| (1..=format.largest()).contains(it))?;
    Some((first, if format.is_float() { first.min(1 << format.fraction_bits()) } else { first }))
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
            format.parse("1").expect("every float holds 1"),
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
        Vec::from_iter(design.exponents().filter(is_useful).filter_map(|exponent| octave(format, exponent)));
    let picks = octaves.into_iter().cycle().zip(random().skip(RANDOM_INPUTS)).take(RANDOM_INPUTS);
    picks.map(|((first, count), bits)| first + bits % count)
}

/// Inputs of each exponent at which a float result is about to overflow, or is subnormal or about to be flushed.
fn limits(design: &Design) -> impl Iterator<Item = u64> {
    const PER_EXPONENT: usize = 16;
    let (format, output, reach) = (design.input_format(), design.output_format(), design.result_reach());
    let bias = output.exponent_bits().map_or(0, |bits| (1 << (bits - 1)) - 1);
    let is_near = move |exponent: &i32| {
        let scale = design.function().result_scale(*exponent);
        reach.overflows && (bias..=bias + 2).contains(&scale)
            || reach.underflows && (-bias - output.fraction_bits() - 2..=2 - bias).contains(&scale)
    };
    let octaves =
        design.hardware_exponents().filter(is_near).filter_map(move |exponent| octave(format, exponent));
    octaves.flat_map(|(first, count)| {
        [0, 1, count - 1].into_iter().chain(random()).take(PER_EXPONENT).map(move |bits| first + bits % count)
    })
}

/// Squares of every length that the input holds, at random exponents.
fn squares(design: &Design) -> impl Iterator<Item = u64> {
    let (format, exponents) = (design.input_format(), Vec::from_iter(design.exponents()));
    let lengths = (1..=format.magnitude_bits().div_ceil(2)).cycle();
    lengths.zip(random()).take(SQUARES).filter_map(move |(length, bits)| {
        let square = (bits >> (64 - length) | 1).pow(2);
        let exponent = exponents[bits as u32 as usize % exponents.len()];
        format.parse(&format!("0x{square:x}p{}", (exponent - square.ilog2() as i32) & !1)).ok()
    })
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
            let octaves = exponents.rev().filter_map(|exponent| octave(format, exponent)).take(2);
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
