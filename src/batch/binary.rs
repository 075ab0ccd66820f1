//! A batch's results as packed values, or as a NumPy `.npy` file.

use rsqrt_core::{Design, NumberFormat};

use super::builder::Batch;
use super::plan::{Context, Form, MAX_BYTES, Plan};
use super::unpack::{VALUES_PER_CHUNK, unpack};
use crate::problem::Result;
use crate::request::container;

/// The data of a `.npy` file starts at a multiple of this many bytes.
const NPY_ALIGNMENT: usize = 64;

/// The memory for the results of `count` inputs, beside that for the inputs.
pub fn result_memory(design: &Design, plan: &Plan, count: usize) -> usize {
    let (from, to) = (design.input_format().packed_bytes(), design.output_format().packed_bytes());
    // A result that has the size of its input overwrites the input.
    let packed = if from == to { 0 } else { to };
    let in_file = if plan.form == Form::Npy { plan.result_bytes(design) } else { 0 };
    [packed, in_file].into_iter().map(|size| (count * size).min(MAX_BYTES)).sum()
}

/// The whole answer, in the form that the plan asks for.
pub fn answer(Batch { inputs, shape, .. }: Batch, context: Context<'_>) -> Result<Vec<u8>> {
    let (design, results) = (context.unit.design(), packed_results(inputs, context)?);
    if context.plan.form != Form::Npy {
        return Ok(results);
    }
    let (output, float) = (design.output_format(), context.plan.npy_float(design));
    let (size, element_bytes) = (output.packed_bytes(), context.plan.result_bytes(design));
    let mut file = npy_header(if float.is_some() { 'f' } else { 'u' }, element_bytes, &shape);
    file.reserve_exact(results.len() / size * element_bytes);
    for results in results.chunks(VALUES_PER_CHUNK * size) {
        context.cancel.check()?;
        match float == Some(NumberFormat::F64) && output != NumberFormat::F64 {
            true => file.extend(unpack(results, size).flat_map(|bits| output.to_f64(bits).to_le_bytes())),
            false => file.extend(results),
        }
    }
    Ok(file)
}

fn packed_results(mut values: Vec<u8>, Context { unit, cancel, .. }: Context<'_>) -> Result<Vec<u8>> {
    let (from, to) =
        (unit.design().input_format().packed_bytes(), unit.design().output_format().packed_bytes());
    let mut results = vec![0; if from == to { 0 } else { values.len() / from * to }];
    for (first, inputs) in (0..).step_by(VALUES_PER_CHUNK).zip(values.chunks_mut(VALUES_PER_CHUNK * from)) {
        cancel.check()?;
        match from == to {
            true => unit.evaluate_packed(inputs),
            false => unit.evaluate_into(inputs, &mut results[first * to..][..inputs.len() / from * to]),
        }
    }
    Ok(if from == to { values } else { results })
}

/// The header of version 1.0 of the format, for elements of this `kind` and `size`.
fn npy_header(kind: char, size: usize, shape: &[u64]) -> Vec<u8> {
    const VERSION: &[u8] = &[1, 0];
    let shape = String::from_iter(shape.iter().map(|length| format!("{length},")));
    let fields = format!("{{'descr': '<{kind}{size}', 'fortran_order': False, 'shape': ({shape})}}");
    let before = container::NPY.len() + VERSION.len() + size_of::<u16>();
    let length = (before + fields.len() + 1).next_multiple_of(NPY_ALIGNMENT) - before;
    let text = format!("{fields:0$}\n", length - 1);
    [container::NPY, VERSION, &(length as u16).to_le_bytes(), text.as_bytes()].concat()
}
