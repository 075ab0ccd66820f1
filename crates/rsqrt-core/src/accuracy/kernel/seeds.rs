//! The kernel's seeds, where they differ from one input of a block to the next.

use super::{ABREAST, Blocks, floored_difference};
use crate::accuracy::block::P;
use crate::accuracy::vector::{Vector, WIDTH};
use crate::datapath::lanes::LANE_BITS;
use crate::datapath::{Lookup, Seeder};
use crate::unit::Unit;

/// Whether every operand on the way to a seed fits 32 bits.
pub(super) fn has_narrow_seed(unit: &Unit) -> bool {
    let seeder = &unit.seeder;
    let narrow_coefficients = match seeder.lookup {
        Lookup::Quadratic(shape) => shape.curve_bits <= 32 && shape.inner_point - seeder.index_bits <= 33,
        Lookup::Hold | Lookup::Linear => true,
    };
    narrow_coefficients && seeder.seed_bits + unit.seed_integer_bits() <= 32
}

/// [`Seeder::seed`] for one input after another, each lane within one cell.
pub(super) struct Seeds<V: Vector> {
    seeder: Seeder,
    odd: bool,
    fraction: V::Int,
    /// With S fraction bits. If the look-up is the same all over a block, it is that.
    value: V::Int,
    /// The fall to the next word, or c1 with the inner fraction bits.
    slope: V::Int,
    curve: V::Int,
    scale: V::Int,
    /// Added to the three constant operands as they are used. The compiler must not see that they
    /// are constant, or it forgets that they are short and makes each product three.
    zero: V::Int,
}

impl<V: Vector> Seeds<V> {
    #[inline(always)]
    pub fn new(v: V, blocks: &Blocks<'_>) -> Self {
        let (mut seeder, cells) = (blocks.unit.seeder, blocks.cells);
        let widen = seeder.seed_bits - seeder.word_bits;
        let (mut value, mut slope, mut curve) =
            (cells.map(|cell| cell.value << widen), [0; WIDTH], [0; WIDTH]);
        match seeder.lookup {
            _ if seeder.flat_bits() >= LANE_BITS => {
                value = std::array::from_fn(|block| {
                    seeder.interpolate(cells[block], seeder.offset(blocks.firsts[block].fraction))
                });
                seeder.lookup = Lookup::Hold;
            }
            Lookup::Hold => {}
            Lookup::Linear => slope = cells.map(|cell| cell.value.wrapping_sub(cell.next) << widen),
            Lookup::Quadratic(shape) => {
                slope = cells.map(|cell| cell.slope << (shape.inner_point - shape.slope_point));
                curve = cells.map(|cell| {
                    cell.curve << shape.inner_point.saturating_sub(shape.curve_point + shape.operand_bits)
                });
            }
        }
        let fraction = v.ints(blocks.firsts.map(|first| first.fraction));
        Self {
            seeder,
            odd: blocks.firsts[0].odd,
            fraction,
            value: v.ints(value),
            slope: v.ints(slope),
            curve: v.ints(curve),
            scale: v.ints([seeder.scale.map_or(0, |scale| scale.value); WIDTH]),
            zero: v.ints(std::hint::black_box([0; WIDTH])),
        }
    }

    #[inline(always)]
    pub fn next(&mut self, v: V) -> [V::Int; ABREAST] {
        let Seeder { low_bits, offset_bits, seed_bits, output_bits, .. } = self.seeder;
        let int = |value: u64| v.ints([value; WIDTH]);
        let fractions = abreast!(|at| v.add(self.fraction, int(at)));
        self.fraction = v.add(self.fraction, int(ABREAST as u64));
        let offset = |at: usize| v.and(v.shr(fractions[at], low_bits), int((1 << offset_bits) - 1));
        let mut y = match self.seeder.lookup {
            Lookup::Hold => [self.value; ABREAST],
            Lookup::Linear => {
                self.slope = v.add(self.slope, self.zero);
                abreast!(|at| v.sub(self.value, v.shr(v.mul(self.slope, offset(at)), offset_bits)))
            }
            Lookup::Quadratic(shape) => {
                self.curve = v.add(self.curve, self.zero);
                let excess = (shape.curve_point + shape.operand_bits).saturating_sub(shape.inner_point);
                abreast!(|at| {
                    let bend =
                        v.shr(v.mul(self.curve, v.shr(offset(at), offset_bits - shape.operand_bits)), excess);
                    let fall = v.mul(floored_difference(v, self.slope, bend), offset(at));
                    floored_difference(
                        v,
                        self.value,
                        v.shr(fall, offset_bits + shape.inner_point - seed_bits),
                    )
                })
            }
        };
        if self.seeder.auxiliary {
            let least_operand = int(self.seeder.modified_operand(0));
            y = abreast!(|at| {
                let low = v.and(fractions[at], int((1 << low_bits) - 1));
                let high = v.sub(fractions[at], low);
                v.shr(v.mul(y[at], v.sub(v.add(v.add(high, high), least_operand), low)), P + 1)
            });
        }
        if self.odd && self.seeder.scale.is_some() {
            self.scale = v.add(self.scale, self.zero);
            y = abreast!(|at| v.shr(v.mul(y[at], self.scale), seed_bits));
        }
        match seed_bits.checked_sub(output_bits) {
            Some(excess) => abreast!(|at| v.shr(y[at], excess)),
            None => abreast!(|at| v.shl(y[at], output_bits - seed_bits)),
        }
    }
}
