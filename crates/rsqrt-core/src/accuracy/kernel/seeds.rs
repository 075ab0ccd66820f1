//! The kernel's seeds, where they differ from one input of a block to the next.

use super::{ABREAST, floored_difference};
use crate::accuracy::block::P;
use crate::accuracy::vector::Vector;
use crate::accuracy::walk::abreast;
use crate::datapath::lanes::LANE_BITS;
use crate::datapath::{Cell, Lookup, Seeder};
use crate::format::Reduced;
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
pub(super) struct Seeds<V: Vector<N>, const N: usize> {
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

impl<V: Vector<N>, const N: usize> Seeds<V, N> {
    #[inline(always)]
    pub fn new(v: V, unit: &Unit, firsts: [Reduced; N], cells: [Cell; N]) -> Self {
        let mut seeder = unit.seeder;
        let widen = seeder.seed_bits - seeder.word_bits;
        let (mut value, mut slope, mut curve) = (cells.map(|cell| cell.value << widen), [0; N], [0; N]);
        match seeder.lookup {
            _ if seeder.flat_bits() >= LANE_BITS => {
                value = std::array::from_fn(|block| {
                    seeder.interpolate(cells[block], seeder.offset(firsts[block].fraction))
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
        let fraction = v.ints(firsts.map(|first| first.fraction));
        Self {
            seeder,
            odd: firsts[0].odd,
            fraction,
            value: v.ints(value),
            slope: v.ints(slope),
            curve: v.ints(curve),
            scale: v.int(seeder.scale.map_or(0, |scale| scale.value)),
            zero: v.ints(std::hint::black_box([0; N])),
        }
    }

    #[inline(always)]
    pub fn next(&mut self, v: V) -> [V::Int; ABREAST] {
        let Seeder { low_bits, offset_bits, seed_bits, output_bits, .. } = self.seeder;
        let fractions = abreast!(v, |at| v.add(self.fraction, v.int(at as u64)));
        self.fraction = v.add(self.fraction, v.int(ABREAST as u64));
        let offset = |at: usize| v.and(v.shr(fractions[at], low_bits), v.int((1 << offset_bits) - 1));
        let mut y = match self.seeder.lookup {
            Lookup::Hold => [self.value; ABREAST],
            Lookup::Linear => {
                self.slope = v.add(self.slope, self.zero);
                abreast!(v, |at| v.sub(self.value, v.shr(v.mul(self.slope, offset(at)), offset_bits)))
            }
            Lookup::Quadratic(shape) => {
                self.curve = v.add(self.curve, self.zero);
                let excess = (shape.curve_point + shape.operand_bits).saturating_sub(shape.inner_point);
                abreast!(v, |at| {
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
            let least_operand = v.int(self.seeder.modified_operand(0));
            y = abreast!(v, |at| {
                let low = v.and(fractions[at], v.int((1 << low_bits) - 1));
                let high = v.sub(fractions[at], low);
                v.shr(v.mul(y[at], v.sub(v.add(v.add(high, high), least_operand), low)), P + 1)
            });
        }
        if self.odd && self.seeder.scale.is_some() {
            self.scale = v.add(self.scale, self.zero);
            y = abreast!(v, |at| v.shr(v.mul(y[at], self.scale), seed_bits));
        }
        match seed_bits.checked_sub(output_bits) {
            Some(excess) => abreast!(v, |at| v.shr(y[at], excess)),
            None => abreast!(v, |at| v.shl(y[at], output_bits - seed_bits)),
        }
    }
}
