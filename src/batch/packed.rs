//! Reads packed little-endian inputs.

use rsqrt_core::NumberFormat;

use super::builder::{Batch, BatchBuilder};
use super::settings::INPUT;
use super::window::Window;
use crate::problem::{Code, Problem, Result};
use crate::report::Hex;
use crate::request::container;

/// How many values are checked between two checks for cancellation.
pub(super) const VALUES_PER_CHUNK: usize = 1 << 22;
/// The signature of a container lies within this many bytes of its start and of its end.
const SIGNATURE_BYTES: usize = 512;

pub fn unpack(values: &[u8], size: usize) -> impl Iterator<Item = u64> {
    values.chunks_exact(size).map(|bytes| match *bytes {
        // This is the usual size, and it needs no loop.
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
        _ => bytes.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte)),
    })
}

/// Fails if `file` is a known container, such as HDF5.
pub(super) fn refuse_container(file: &[u8]) -> Result<()> {
    let Some(name) = container::name(file) else { return Ok(()) };
    let advice = "give one array as a NumPy .npy file, as text or as packed values";
    Err(Problem::new(Code::InvalidBody, format!("the batch is {name}, which is not read; {advice}")))
}

pub(super) fn read(mut body: Window<'_>, mut inputs: BatchBuilder<'_>) -> Result<Batch> {
    inputs.context.plan.params.refuse(&[INPUT], "JSON, text and .npy files, not to packed values")?;
    // A body whose results are wanted is whole, and is packed already. So it is kept itself, and not copied.
    let (size, is_kept) = (inputs.notation.format.packed_bytes(), inputs.kept.take().is_some());
    let start = Vec::from_iter(body.bytes().iter().copied().take(SIGNATURE_BYTES));
    let mut count = 0;
    while !body.is_last() {
        let values = body.bytes().len().saturating_sub(SIGNATURE_BYTES) / size;
        add(&body.bytes()[..values * size], count, &mut inputs)?;
        count += values;
        body.advance(values * size)?;
    }
    if count > 0 {
        refuse_container(&[&start, body.bytes()].concat())?;
    }
    let (length, format) = (count * size + body.bytes().len(), inputs.notation.format);
    if length == 0 || !length.is_multiple_of(size) {
        let detail =
            format!("the batch has {length} bytes, but must be one or more {format} values of {size} bytes");
        return Err(Problem::new(Code::InvalidInput, detail).with_advice(inputs.context.plan.advice));
    }
    inputs.check_count(length / size)?;
    add(body.bytes(), count, &mut inputs)?;
    let kept = if is_kept { body.into_bytes() } else { Vec::new() };
    Ok(Batch { inputs: kept, shape: vec![(length / size) as u64], ..inputs.finish()? })
}

/// Checks and adds `values`, which start at value number `first`.
fn add(values: &[u8], first: usize, inputs: &mut BatchBuilder<'_>) -> Result<()> {
    let (format, size) = (inputs.notation.format, inputs.notation.format.packed_bytes());
    let mask = u64::MAX >> (u64::BITS - format.width());
    for (first, values) in (first..).step_by(VALUES_PER_CHUNK).zip(values.chunks(VALUES_PER_CHUNK * size)) {
        inputs.context.cancel.check()?;
        check_padding(format, values, first)?;
        if inputs.needs_each_input() {
            unpack(values, size).try_for_each(|value| inputs.add_bits(value & mask))?;
        }
    }
    Ok(())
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
