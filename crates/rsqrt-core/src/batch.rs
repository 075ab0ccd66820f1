//! Evaluating a batch of packed binary inputs, a block at a time.

use pulp::Arch;
use rayon::prelude::*;

use crate::arithmetic::instructions::vectorised;
use crate::fixed::{lsb, pow2};
use crate::format::NumberFormat;
use crate::function::{Formats, Function, Octave, Reduced, Reduction, Verdict, vectorised_for};
use crate::model::{Block, BlockPath, LANES, Layout, Model, Outcome, ResultError, Stage};

/// The blocks that one thread takes at a time.
const BLOCKS_PER_TASK: usize = 64;
/// The most seeds that are listed ahead. More would not stay in the cache.
const MAX_LISTED_SEEDS: usize = 1 << 16;
/// Formats that have no loop that works in place are copied this many bytes at a time.
const COPIED_BYTES: usize = 1 << 19;

/// See [`Unit::evaluate_packed`](crate::Unit::evaluate_packed).
pub(crate) fn in_place(model: &Model, values: &mut [u8]) {
    let (format, size) = (model.formats.input, model.formats.input.packed_bytes());
    assert!(values.len().is_multiple_of(size), "{} bytes are not whole {size}-byte values", values.len());
    assert_eq!(size, model.formats.output.packed_bytes(), "results of another size need evaluate_into");
    let is_standard = format.standard_name().is_some() && format == model.formats.output;
    if !is_standard || !is_float_core(model) {
        return values.chunks_mut(COPIED_BYTES).for_each(|values| into(model, &Vec::from(&*values), values));
    }
    let (path, seeds) = (BlockPath::new(model, Arch::new()), listed_seeds(model, values.len() / size));
    let plain = PlainInputs::of(&model.formats);
    values.par_chunks_mut(BLOCKS_PER_TASK * LANES * size).for_each(|task| {
        let (block, seeds) = (&mut Block::new(path), seeds.as_deref());
        // One copy of the loop for each standard format, so that its field widths are constants.
        vectorised!(
            path.plan.arch,
            for values in task.chunks_mut(LANES * size) {
                match format {
                    NumberFormat::F16 => evaluate_block::<2>(block, seeds, plain, NumberFormat::F16, values),
                    NumberFormat::BF16 => {
                        evaluate_block::<2>(block, seeds, plain, NumberFormat::BF16, values)
                    }
                    NumberFormat::F32 => evaluate_block::<4>(block, seeds, plain, NumberFormat::F32, values),
                    _ => evaluate_block::<8>(block, seeds, plain, NumberFormat::F64, values),
                }
            }
        );
    });
}

/// See [`Unit::evaluate_into`](crate::Unit::evaluate_into).
pub(crate) fn into(model: &Model, inputs: &[u8], results: &mut [u8]) {
    let [from, to] = [model.formats.input, model.formats.output].map(NumberFormat::packed_bytes);
    assert_eq!(inputs.len() * to, results.len() * from, "there must be room for just as many results");
    assert!(inputs.len().is_multiple_of(from), "{} bytes are not whole {from}-byte values", inputs.len());
    let (path, count) =
        (model.has_core().then(|| BlockPath::new(model, Arch::new())), BLOCKS_PER_TASK * LANES);
    inputs.par_chunks(count * from).zip(results.par_chunks_mut(count * to)).for_each(|(inputs, results)| {
        let mut block = path.map(Block::new);
        for (inputs, results) in inputs.chunks(LANES * from).zip(results.chunks_mut(LANES * to)) {
            let mut values = [0; LANES];
            for (value, bytes) in values.iter_mut().zip(inputs.chunks(from)) {
                *value = bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
            }
            evaluate_any(model, block.as_mut(), &mut values);
            for (value, bytes) in values.iter().zip(results.chunks_mut(to)) {
                bytes.iter_mut().zip(value.to_le_bytes()).for_each(|(byte, value)| *byte = value);
            }
        }
    });
}

/// See [`Unit::outcomes`](crate::Unit::outcomes).
pub(crate) fn outcomes(model: &Model, inputs: &[u64]) -> Vec<Outcome> {
    let mut block = model.has_core().then(|| Block::new(BlockPath::new(model, Arch::new())));
    let plain = is_float_core(model).then(|| PlainInputs::of(&model.formats));
    let mut outcomes = Vec::with_capacity(inputs.len());
    for inputs in inputs.chunks(LANES) {
        let mut values = [0; LANES];
        values[..inputs.len()].copy_from_slice(inputs);
        if let Some((block, plain)) = block.as_mut().zip(plain) {
            let (function, values, outcomes) = (model.formats.function, &values, &mut outcomes);
            vectorised_for!(
                function,
                block.path.plan.arch,
                add_float_outcomes(block, function, plain, values, inputs.len(), outcomes)
            );
        } else {
            evaluate_any(model, block.as_mut(), &mut values);
            outcomes.extend(inputs.iter().zip(values).map(|(&input, output)| model.outcome(input, output)));
        }
    }
    outcomes
}

/// Whether the core's own result is the significand of every normal input's result.
fn is_float_core(model: &Model) -> bool {
    model.rounds_in_core && model.formats.served.is_none()
}

/// The inputs of such a core that need no second look: normal numbers whose results neither overflow nor are flushed.
#[derive(Clone, Copy)]
struct PlainInputs {
    /// The least and the greatest magnitude.
    first: u64,
    last: u64,
    /// The sign bit of an input if that passes to the result, or else zero.
    sign: u64,
}

impl PlainInputs {
    fn of(formats: &Formats) -> Self {
        let (first, last) = formats.patterns().into_inner();
        let sign = if formats.passes_sign() { formats.input.sign() } else { 0 };
        Self { first: first.max(formats.input.least_normal()), last, sign }
    }

    #[inline(always)]
    fn contains(self, bits: u64) -> bool {
        (self.first..=self.last).contains(&(bits & !self.sign))
    }
}

/// Adds the outcomes of the first `count` of `inputs`, for a core that rounds. As in [`evaluate_block`], every input is
/// first treated as a normal number with a normal result, and its error is found in vector registers. Any input that this does
/// not suit is then done again by itself.
#[inline(always)]
fn add_float_outcomes(
    block: &mut Block<'_>,
    function: Function,
    plain: PlainInputs,
    inputs: &[u64; LANES],
    count: usize,
    outcomes: &mut Vec<Outcome>,
) {
    let model = block.path.model;
    let (Formats { input: format, output, .. }, p) = (model.formats, model.layout.fraction_bits);
    let reduce = |bits| reduce_normal(function, format, bits);
    block.load(|lane| reduce(inputs[lane]).0);
    block.run(Stage::Seed);
    block.finish();
    let (layout, mut ulps, mut relatives) = (Layout { function, ..model.layout }, [0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        let (input, significand) = (reduce(inputs[lane]).0, block.values.y[lane]);
        let (x, y) = (input.value(p), significand as f64 * lsb(p + 1));
        let signed = function.error_in_doubles(y, p + 1, x, p) * pow2(p as i32 + 1);
        (ulps[lane], relatives[lane]) = (signed.abs(), layout.relative(input, signed));
    }
    outcomes.extend((0..count.min(LANES)).map(|lane| {
        let (bits, ulp) = (inputs[lane], ulps[lane]);
        if !plain.contains(bits) {
            return model.outcome(bits, model.evaluate(bits));
        }
        let result = output.pack(block.values.y[lane], reduce(bits).1)
            | if bits & plain.sign == 0 { 0 } else { output.sign() };
        if ulp.is_nan() || Verdict::is_close_call(ulp) {
            return model.outcome(bits, result);
        }
        Outcome { output: result, error: Some(ResultError::new(relatives[lane], Verdict::of_ulp(ulp))) }
    }));
}

/// The reduced input of a normal number in `format`, and the exponent of its result.
#[inline(always)]
fn reduce_normal(function: Function, format: NumberFormat, bits: u64) -> (Reduced, i32) {
    let (fraction, exponent) = format.unpack_normal(bits);
    (Reduced { odd: function.is_upper_octave(exponent), fraction }, function.result_scale(exponent) - 1)
}

/// Replaces the inputs of a block with their results, for any formats. Only the core or the recurrence runs in vector
/// registers, and a model without a core has no `block`.
fn evaluate_any(model: &Model, block: Option<&mut Block<'_>>, values: &mut [u64; LANES]) {
    if let Some(digits) = model.digits() {
        return digits.evaluate_block(Arch::new(), values);
    }
    let Some(block) = block else { return *values = values.map(|bits| model.evaluate(bits)) };
    block.load(|lane| match model.formats.reduce(values[lane]) {
        Reduction::Finite(octave, m) => octave.reduced(m, model.layout.fraction_bits),
        Reduction::Special(_) | Reduction::Limited(_) => Reduced::default(),
    });
    block.run(Stage::Seed);
    block.iterate();
    for (value, &y) in values.iter_mut().zip(&block.values.y) {
        let result = |octave: &Octave, m| model.correct_and_clamp(octave, m, model.round_in(octave, y));
        *value = model.formats.result(*value, result);
    }
}

/// Every seed of the core, in ascending order of input. None if there are too many seeds, or more than `inputs`.
fn listed_seeds(model: &Model, inputs: usize) -> Option<Vec<u64>> {
    let shared_bits = model.layout.seed_ignores_bits;
    let count = model.layout.input_count() >> shared_bits;
    let seeds = (0..count).map(|number| model.seed(model.layout.input(number << shared_bits)));
    (count <= MAX_LISTED_SEEDS.min(inputs) as u64).then(|| seeds.collect())
}

/// Evaluates a block of one standard float. Every input is first treated as a normal number with a normal result, so
/// that no stage has a branch. The few other inputs are then evaluated again, one at a time.
#[inline(always)]
fn evaluate_block<const SIZE: usize>(
    block: &mut Block<'_>,
    listed_seeds: Option<&[u64]>,
    plain: PlainInputs,
    format: NumberFormat,
    values: &mut [u8],
) {
    let (values, model) = (values.as_chunks_mut::<SIZE>().0, block.path.model);
    let store = |value: &mut [u8; SIZE], bits: u64| value.copy_from_slice(&bits.to_le_bytes()[..SIZE]);
    let function = model.layout.function;
    let reduce = |bits| reduce_normal(function, format, bits);
    let mut inputs = [0; LANES];
    for (input, value) in inputs.iter_mut().zip(&*values) {
        let mut bytes = [0; 8];
        bytes[..SIZE].copy_from_slice(value);
        *input = u64::from_le_bytes(bytes);
    }
    block.load(|lane| reduce(inputs[lane]).0);
    if let Some(seeds) = listed_seeds {
        let (p, shared_bits) = (format.fraction_bits() as u32, model.layout.seed_ignores_bits);
        for (y, &bits) in block.values.y.iter_mut().zip(&inputs) {
            *y = seeds[(reduce(bits).0.position(p) >> shared_bits) as usize];
        }
    } else {
        block.run(Stage::Seed);
    }
    block.finish();
    for ((value, &bits), &significand) in values.iter_mut().zip(&inputs).zip(&block.values.y) {
        store(value, format.pack(significand, reduce(bits).1) | bits & plain.sign);
    }
    for (value, &bits) in values.iter_mut().zip(&inputs) {
        if !plain.contains(bits) {
            store(value, model.evaluate(bits));
        }
    }
}
