//! Reads packed little-endian inputs.

use rsqrt_core::NumberFormat;

use super::builder::{Batch, BatchBuilder};
use super::settings::INPUT;
use super::unpack::{VALUES_PER_CHUNK, unpack};
use super::window::Window;
use crate::problem::{Code, Problem, Result};
use crate::report::Hex;
use crate::request::container;

/// The signature of a container lies within this many bytes of its start and of its end.
const SIGNATURE_BYTES: usize = 512;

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
    while !body.is_last() {
        let values = body.bytes().len().saturating_sub(SIGNATURE_BYTES) / size;
        add(&body.bytes()[..values * size], &mut inputs)?;
        body.advance(values * size)?;
    }
    if inputs.count() > 0 {
        refuse_container(&[&start, body.bytes()].concat())?;
    }
    let (length, format) = (inputs.count() * size + body.bytes().len(), inputs.notation.format);
    if length == 0 || !length.is_multiple_of(size) {
        let detail =
            format!("the batch has {length} bytes, but must be one or more {format} values of {size} bytes");
        return Err(Problem::new(Code::InvalidInput, detail).with_advice(inputs.context.plan.advice));
    }
    inputs.check_count(length / size)?;
    add(body.bytes(), &mut inputs)?;
    let kept = if is_kept { body.into_bytes() } else { Vec::new() };
    Ok(Batch { inputs: kept, ..inputs.finish()? })
}

fn add(values: &[u8], inputs: &mut BatchBuilder<'_>) -> Result<()> {
    let format = inputs.notation.format;
    values.chunks(VALUES_PER_CHUNK * format.packed_bytes()).try_for_each(|values| {
        check_padding(format, values, inputs.count())?;
        inputs.add_packed(values)
    })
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
