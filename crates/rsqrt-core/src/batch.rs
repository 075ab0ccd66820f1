//! Evaluating many inputs in place.

use pulp::Arch;
use rayon::prelude::*;

use crate::datapath::lanes::{BlockPath, LANES};
use crate::design::Format;
use crate::format::{Reduced, Unpacked};
use crate::unit::Unit;

/// The blocks that one thread takes at a time.
const BLOCKS_PER_TASK: usize = 64;

impl Unit {
    /// Replaces packed little-endian inputs with their results, on the current rayon pool.
    ///
    /// # Panics
    /// If `values` is not a whole number of values long.
    pub fn evaluate_packed(&self, values: &mut [u8]) {
        let format = self.design().format();
        let size = format.width() as usize / 8;
        assert!(values.len().is_multiple_of(size), "{} bytes are not whole {size}-byte values", values.len());
        let path = BlockPath::new(self, Arch::new());
        // One copy of the loop for each format, so that its field widths are constants.
        values.par_chunks_mut(LANES * size).with_min_len(BLOCKS_PER_TASK).for_each(|block| match format {
            Format::F16 => evaluate_block::<2>(&path, Format::F16, block),
            Format::Bf16 => evaluate_block::<2>(&path, Format::Bf16, block),
            Format::F32 => evaluate_block::<4>(&path, Format::F32, block),
            Format::F64 => evaluate_block::<8>(&path, Format::F64, block),
        });
    }
}

#[inline(always)]
fn evaluate_block<const SIZE: usize>(path: &BlockPath<'_>, format: Format, block: &mut [u8]) {
    let values = block.as_chunks_mut::<SIZE>().0;
    let unpack = |value: &[u8; SIZE]| {
        let mut bytes = [0; 8];
        bytes[..SIZE].copy_from_slice(value);
        format.unpack(u64::from_le_bytes(bytes))
    };
    // Special values, and the lanes after a short block, compute 1/sqrt(1) and are then ignored.
    let (mut x, mut y) = ([1 << format.fraction_bits(); LANES], [0; LANES]);
    for ((value, x), y) in values.iter().zip(&mut x).zip(&mut y) {
        let input = match unpack(value) {
            Unpacked::Finite { input, .. } => input,
            Unpacked::Special(_) => Reduced::default(),
        };
        (*x, *y) = (input.fixed(format.fraction_bits()), path.unit.seed(input));
    }
    path.finish(&x, &mut y);
    for (value, &significand) in values.iter_mut().zip(&y) {
        let result = match unpack(value) {
            Unpacked::Finite { half_exponent, .. } => format.pack(significand, half_exponent),
            Unpacked::Special(result) => result,
        };
        value.copy_from_slice(&result.to_le_bytes()[..SIZE]);
    }
}
