//! Evaluating many inputs in place.

use pulp::Arch;
use rayon::prelude::*;

use crate::arithmetic::instructions::vectorised;
use crate::format::Format;
use crate::function::reduce_finite;
use crate::model::{Block, BlockPath, LANES, Model, Stage};

/// The blocks that one thread takes at a time.
const BLOCKS_PER_TASK: usize = 64;
/// The most seeds that are listed ahead. More would not stay in the cache.
const MAX_LISTED_SEEDS: usize = 1 << 16;

/// See [`Unit::evaluate_packed`](crate::Unit::evaluate_packed).
pub(crate) fn evaluate(model: &Model, values: &mut [u8]) {
    let format = model.design.format();
    let size = format.width() as usize / 8;
    assert!(values.len().is_multiple_of(size), "{} bytes are not whole {size}-byte values", values.len());
    let (path, seeds) = (BlockPath::new(model, Arch::new()), listed_seeds(model, values.len() / size));
    values.par_chunks_mut(BLOCKS_PER_TASK * LANES * size).for_each(|task| {
        let (block, seeds) = (&mut Block::new(path), seeds.as_deref());
        // One copy of the loop for each format, so that its field widths are constants.
        vectorised!(
            path.arch,
            for values in task.chunks_mut(LANES * size) {
                match format {
                    Format::F16 => evaluate_block::<2>(block, seeds, Format::F16, values),
                    Format::Bf16 => evaluate_block::<2>(block, seeds, Format::Bf16, values),
                    Format::F32 => evaluate_block::<4>(block, seeds, Format::F32, values),
                    Format::F64 => evaluate_block::<8>(block, seeds, Format::F64, values),
                }
            }
        );
    });
}

/// Every seed, in ascending order of input. None unless there are few, and fewer than `inputs`.
fn listed_seeds(model: &Model, inputs: usize) -> Option<Vec<u64>> {
    let shared_bits = model.datapath.shared_bits();
    let count = 2u64 << (model.datapath.fraction_bits - shared_bits);
    let seeds = (0..count).map(|number| model.seed(model.input(number << shared_bits)));
    (count <= MAX_LISTED_SEEDS.min(inputs) as u64).then(|| seeds.collect())
}

/// Every lane is first taken for a positive normal number, so that no stage has a branch. The few
/// that are not are then done again on the plain path.
#[inline(always)]
fn evaluate_block<const SIZE: usize>(
    block: &mut Block<'_>,
    listed_seeds: Option<&[u64]>,
    format: Format,
    values: &mut [u8],
) {
    let (values, model) = (values.as_chunks_mut::<SIZE>().0, block.path.model);
    let store = |value: &mut [u8; SIZE], bits: u64| value.copy_from_slice(&bits.to_le_bytes()[..SIZE]);
    let reduce = |bits: u64| {
        let (fraction, exponent) = format.unpack_normal(bits);
        reduce_finite(fraction, exponent)
    };
    let mut inputs = [0; LANES];
    for (input, value) in inputs.iter_mut().zip(&*values) {
        let mut bytes = [0; 8];
        bytes[..SIZE].copy_from_slice(value);
        *input = u64::from_le_bytes(bytes);
    }
    block.load(|lane| reduce(inputs[lane]).0);
    if let Some(seeds) = listed_seeds {
        let (p, shared_bits) = (format.fraction_bits(), model.datapath.shared_bits());
        for (y, &bits) in block.y.iter_mut().zip(&inputs) {
            *y = seeds[(reduce(bits).0.position(p) >> shared_bits) as usize];
        }
    } else {
        block.run(Stage::Seed);
    }
    block.finish();
    for ((value, &bits), &significand) in values.iter_mut().zip(&inputs).zip(&block.y) {
        store(value, format.pack(significand, reduce(bits).1));
    }
    for (value, &bits) in values.iter_mut().zip(&inputs) {
        if !format.is_positive_normal(bits) {
            store(value, model.evaluate(bits));
        }
    }
}
