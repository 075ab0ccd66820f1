//! Evaluating many inputs in place.

use pulp::Arch;
use rayon::prelude::*;

use crate::datapath::lanes::{BlockPath, LANES, vectorised};
use crate::design::Format;
use crate::format::Reduced;
use crate::unit::Unit;

/// The blocks that one thread takes at a time.
const BLOCKS_PER_TASK: usize = 64;
/// The most seeds that are listed ahead. More would not stay in the cache.
const MAX_LISTED_SEEDS: usize = 1 << 16;

impl Unit {
    /// Replaces packed little-endian inputs with their results, on the current rayon pool.
    ///
    /// # Panics
    /// If `values` is not a whole number of values long.
    pub fn evaluate_packed(&self, values: &mut [u8]) {
        let format = self.design().format();
        let size = format.width() as usize / 8;
        assert!(values.len().is_multiple_of(size), "{} bytes are not whole {size}-byte values", values.len());
        let (path, seeds) = (&BlockPath::new(self, Arch::new()), SeedList::new(self, values.len() / size));
        let seeds = seeds.as_ref();
        // One copy of the loop for each format, so that its field widths are constants.
        values.par_chunks_mut(LANES * size).with_min_len(BLOCKS_PER_TASK).for_each(|block| {
            vectorised!(
                path.arch,
                match format {
                    Format::F16 => evaluate_block::<2>(path, seeds, Format::F16, block),
                    Format::Bf16 => evaluate_block::<2>(path, seeds, Format::Bf16, block),
                    Format::F32 => evaluate_block::<4>(path, seeds, Format::F32, block),
                    Format::F64 => evaluate_block::<8>(path, seeds, Format::F64, block),
                }
            )
        });
    }
}

/// Every seed of a unit, in ascending order of input.
struct SeedList {
    seeds: Vec<u64>,
    /// Each serves 2 to this power inputs.
    shared_bits: u32,
}

impl SeedList {
    /// None unless there are few seeds, and fewer than `inputs`.
    fn new(unit: &Unit, inputs: usize) -> Option<Self> {
        let p = unit.seeder.fraction_bits;
        let shared_bits = if unit.seeder.auxiliary { 0 } else { unit.seeder.flat_bits() };
        let count = 2u64 << (p - shared_bits);
        let seeds = (0..count).map(|number| unit.seed(Reduced::at(number << shared_bits, p)));
        (count <= MAX_LISTED_SEEDS.min(inputs) as u64).then(|| Self { seeds: seeds.collect(), shared_bits })
    }
}

/// Every lane is first taken for a positive normal number, so that no stage has a branch. The few
/// that are not are then done again on the plain path.
#[inline(always)]
fn evaluate_block<const SIZE: usize>(
    path: &BlockPath<'_>,
    list: Option<&SeedList>,
    format: Format,
    block: &mut [u8],
) {
    let (values, p) = (block.as_chunks_mut::<SIZE>().0, format.fraction_bits());
    let store = |value: &mut [u8; SIZE], bits: u64| value.copy_from_slice(&bits.to_le_bytes()[..SIZE]);
    let mut inputs = [0; LANES];
    for (input, value) in inputs.iter_mut().zip(&*values) {
        let mut bytes = [0; 8];
        bytes[..SIZE].copy_from_slice(value);
        *input = u64::from_le_bytes(bytes);
    }
    // With its own copy of the seeder, the loop takes a tenth fewer instructions than by `Unit::seed`.
    let (seeder, rom) = (path.unit.seeder, path.unit.rom());
    let (mut x, mut y) = ([0; LANES], [0; LANES]);
    for (x, &bits) in x.iter_mut().zip(&inputs) {
        *x = format.unpack_normal(bits).0.fixed(p);
    }
    for (y, &bits) in y.iter_mut().zip(&inputs) {
        let input = format.unpack_normal(bits).0;
        *y = match list {
            Some(list) => list.seeds[(input.position(p) >> list.shared_bits) as usize],
            None => seeder.seed(seeder.cell(rom, seeder.rom_address(input)), input),
        };
    }
    path.finish(&x, &mut y);
    for ((value, &bits), &significand) in values.iter_mut().zip(&inputs).zip(&y) {
        store(value, format.pack(significand, format.unpack_normal(bits).1));
    }
    for (value, &bits) in values.iter_mut().zip(&inputs) {
        if !format.is_positive_normal(bits) {
            store(value, path.unit.evaluate(bits));
        }
    }
}
