//! Evaluates packed binary inputs or a NumPy array, and gives packed results.

use rsqrt_core::{Cancel, Design, NumberFormat, Unit};

use super::input_stats::InputStats;
use super::inputs::{Context, MAX_BYTES};
use super::npy::Array;
use super::settings::{COLUMN, DECIMAL, INPUT, TRACE};
use crate::problem::{Code, Problem, Result};
use crate::report::Hex;
use crate::request::Params;

/// How many values are processed between two checks for cancellation.
const VALUES_PER_CHUNK: usize = 1 << 22;

pub fn check_settings(params: &Params) -> Result<()> {
    let place = "JSON and text, not to packed values";
    params.refuse(&[COLUMN, DECIMAL], place)?;
    if params.flag(&TRACE) {
        return Err(Problem::out_of_place(TRACE.name, place));
    }
    Ok(())
}

/// The bytes of an input, and of a result.
fn sizes(design: &Design) -> (usize, usize) {
    (design.input_format().packed_bytes(), design.output_format().packed_bytes())
}

/// The extra memory for the results of `length` bytes of inputs. If a result has the size of an input, it overwrites
/// the input, and needs none.
pub fn result_memory(design: &Design, length: usize) -> usize {
    let (from, to) = sizes(design);
    if from == to { 0 } else { (length / from * to).min(MAX_BYTES) }
}

/// The memory for `count` packed inputs and their results.
pub fn memory(design: &Design, count: usize) -> usize {
    let length = count * sizes(design).0;
    length + result_memory(design, length)
}

/// The results for `file`, and the counts for its warnings. `advice` is added to the error for a file that may be text.
pub fn evaluate(
    unit: &Unit,
    file: Vec<u8>,
    context: Context<'_>,
    advice: &str,
) -> Result<(Vec<u8>, InputStats)> {
    let Context { design, params, cancel, reserve } = context;
    let (size, mut input_stats) = (design.input_format().packed_bytes(), InputStats::new(design, params));
    let values = match Array::open(&file)? {
        Some(array) => {
            check_length(design, array.count() * size, advice)?;
            reserve(array.count())?;
            let mut values = Vec::with_capacity(array.count() * size);
            array.read(context, &mut input_stats, |input| values.extend(&input.to_le_bytes()[..size]))?;
            values
        }
        None => {
            params.refuse(&[INPUT], "JSON, text and .npy files, not to packed values")?;
            check_length(design, file.len(), advice)?;
            if input_stats.needs_each_input() {
                for inputs in file.chunks(VALUES_PER_CHUNK * size) {
                    cancel.check()?;
                    unpack(inputs, size).for_each(|input| input_stats.add(input));
                }
            }
            file
        }
    };
    Ok((results(unit, values, cancel)?, input_stats))
}

fn unpack(inputs: &[u8], size: usize) -> impl Iterator<Item = u64> {
    inputs.chunks(size).map(|bytes| bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)))
}

fn check_length(design: &Design, length: usize, advice: &str) -> Result<()> {
    let (format, (from, to)) = (design.input_format(), sizes(design));
    if length == 0 || !length.is_multiple_of(from) {
        let detail =
            format!("the batch has {length} bytes, but must be one or more {format} values of {from} bytes");
        return Err(Problem::new(Code::InvalidInput, detail).with_advice(advice));
    }
    if length / from * to.max(from) > MAX_BYTES {
        let detail = format!(
            "there are more than {} inputs, and they or their results pass the limit of {MAX_BYTES} bytes; split the batch",
            MAX_BYTES / to.max(from)
        );
        return Err(Problem::new(Code::TooManyInputs, detail));
    }
    Ok(())
}

/// Evaluates `values`, which must have passed `check_length`.
fn results(unit: &Unit, mut values: Vec<u8>, cancel: &Cancel) -> Result<Vec<u8>> {
    let (format, (from, to)) = (unit.design().input_format(), sizes(unit.design()));
    let mut results = vec![0; result_memory(unit.design(), values.len())];
    for (first, inputs) in (0..).step_by(VALUES_PER_CHUNK).zip(values.chunks_mut(VALUES_PER_CHUNK * from)) {
        cancel.check()?;
        check_padding(format, inputs, first)?;
        match from == to {
            true => unit.evaluate_packed(inputs),
            false => unit.evaluate_into(inputs, &mut results[first * to..][..inputs.len() / from * to]),
        }
    }
    Ok(if from == to { values } else { results })
}

/// Fails if one of `inputs`, which start at value number `first`, has bits beyond its format.
fn check_padding(format: NumberFormat, inputs: &[u8], first: usize) -> Result<()> {
    let (size, width) = (format.packed_bytes(), format.width());
    if 8 * size == width as usize {
        return Ok(());
    }
    let Some((number, value)) = (first..).zip(unpack(inputs, size)).find(|&(_, value)| !format.holds(value))
    else {
        return Ok(());
    };
    let padding =
        if format.is_signed() && !format.is_float() { "zeros or copies of its sign" } else { "zeros" };
    let detail = format!(
        "the value at byte {} is {}, which is wider than the {width} bits of {format}; pad each to {size} bytes with {padding}",
        number * size,
        Hex::new(value, 8 * size as u32)
    );
    Err(Problem::new(Code::InvalidInput, detail))
}
