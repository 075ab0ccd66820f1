//! The steps, in order.

use std::ops::Range;

use super::layout::Datapath;
use crate::arithmetic::{Graph, Number, Operation, Wire};
use crate::design::{OddExponent, Rounding};
use crate::function::{self, Operand};
use crate::table::{Cell, Lookup};

impl Datapath {
    /// The ROM address of the word for `x`.
    #[inline(always)]
    pub fn address<N: Number>(&self, x: Operand<N>) -> N {
        let index = x.mantissa.field(self.cell_bits()..self.fraction_bits);
        match self.odd_exponent {
            OddExponent::Scale => index,
            OddExponent::Table => (x.odd << self.index_bits) + index,
            OddExponent::TableFirst => {
                ((x.odd.constant(1) - x.odd).named("is_even", "") << self.index_bits) + index
            }
        }
    }

    /// The fields that the seed needs; the others repeat `value`. `read` gives some bits of the word at the
    /// address, or with `true` of the next word.
    #[inline(always)]
    pub fn look_up<N: Copy>(&self, read: impl Fn(bool, Range<u32>) -> N) -> Cell<N> {
        let alone = |value| Cell { value, next: value, slope: value, curve: value };
        let value_at = |start: u32| alone(read(false, start..start + self.value_bits));
        match self.lookup {
            Lookup::Hold => value_at(0),
            Lookup::Linear => Cell { next: read(true, 0..self.value_bits), ..value_at(0) },
            Lookup::Quadratic(shape) => {
                let (middle, top) = (shape.curve_bits, shape.curve_bits + shape.slope_bits);
                let cell = value_at(top);
                Cell { slope: read(false, middle..top), curve: read(false, 0..middle), ..cell }
            }
        }
    }

    /// The table's value at `x`, with S fraction bits.
    #[inline(always)]
    pub fn interpolate<N: Number>(&self, cell: Cell<N>, x: Operand<N>) -> N {
        let (k, end, seed_bits) = (self.offset_bits, self.cell_bits(), self.seed_bits);
        let (value, fall, note) = match self.lookup {
            Lookup::Hold => return cell.value.rescale(self.word_bits, seed_bits),
            Lookup::Linear => {
                let word = cell.value.named("word", "");
                let difference = (word - cell.next).named("difference", "");
                let fall = (difference.times(x.mantissa.field(end - k..end), "interpolation"))
                    .named("fall", "Multiply their difference by the offset between them.");
                (word, fall.rescale(self.word_bits + k, seed_bits), "Interpolate: word - fall.")
            }
            Lookup::Quadratic(shape) => {
                let (top, point) = (shape.operand_bits, shape.inner_point);
                let (c0, c1) = (cell.value.named("c0", ""), cell.slope.named("c1", ""));
                let bend = (cell.curve.named("c2", "").times(x.mantissa.field(end - top..end), "curve"))
                    .named("bend", "For c0 - t * (c1 - t * c2), multiply c2 by the top of the offset t.");
                let bend = bend.rescale(shape.curve_point + top, point);
                let slope =
                    (c1.rescale(shape.slope_point, point) - bend).named("slope", "slope = c1 - bend.");
                let slope = slope.at_least(0).named("slope_clamped", "");
                let fall = (slope.times(x.mantissa.field(end - k..end), "slope"))
                    .named("fall", "Multiply the slope by t.");
                (c0, fall.rescale(point + k, seed_bits), "Interpolate: c0 - t * slope.")
            }
        };
        let value = (value.rescale(self.word_bits, seed_bits) - fall).named("looked_up", note);
        value.at_least(0).named("looked_up_clamped", "")
    }

    /// The first estimate, with w fraction bits. It is below 4 whatever the words are.
    #[inline(always)]
    pub fn seed<N: Number>(&self, cell: Cell<N>, x: Operand<N>) -> N {
        let mut v = self.interpolate(cell, x);
        if self.auxiliary {
            let tangent = (v.times(function::tangent_operand(x.mantissa, self.low_bits), "auxiliary"))
                .named("tangent", "Multiply by the modified operand, which gives the tangent to 1/sqrt(x).");
            v = tangent >> (self.fraction_bits + 1);
        }
        if let Some(scale) = self.scale {
            let root_half = v.constant(scale.value.into()).named("root_half", "");
            let scaled = v.times(root_half, "scale").named("scaled", "Multiply by 1/sqrt(2).");
            v = x.odd.choose(scaled >> scale.bits, v).named("seed", "Take that product for an odd exponent.");
        }
        v.rescale(self.seed_bits, self.working_bits).named("y0", "")
    }

    #[inline(always)]
    pub fn iterate<N: Number>(&self, x: Operand<N>, y: N) -> N {
        function::iterate(x, y, self.fraction_bits, self.working_bits)
    }

    /// `y` without its guard bits.
    #[inline(always)]
    pub fn shorten<N: Number>(&self, y: N) -> N {
        let (g, half) = (self.guard_bits, self.rounding_increment());
        if !y.is_hardware() {
            return (y + y.constant(half.into())) >> g;
        }
        // The half carries out of the guard bits just when the top one is set.
        let carry = if half > 0 { y.field(g - 1..g) } else { y.constant(0) };
        ((y >> g) + carry).named("rounded", "Round.")
    }

    #[inline(always)]
    pub fn rounding_increment(&self) -> u64 {
        if self.rounding == Rounding::Truncate { 0 } else { (1 << self.guard_bits) >> 1 }
    }

    /// The result's significand, in [2^p, 2^(p+1)], from the last iterate.
    #[inline(always)]
    pub fn round<N: Number>(&self, x: Operand<N>, y: N) -> N {
        let (p, mut r) = (self.fraction_bits, self.shorten(y));
        if self.rounding == Rounding::Correct {
            r = function::correct(x, r, p);
        }
        r.limited(1 << p, Some(2 << p)).named("clamped", "Clamp to [1/2, 1].")
    }

    /// The last iterate, from the seed.
    #[inline(always)]
    pub fn refine<N: Number>(&self, x: Operand<N>, mut y: N) -> N {
        for _ in 0..self.iterations {
            y = self.iterate(x, y);
        }
        y
    }

    /// The result's significand, from the seed.
    #[inline(always)]
    pub fn finish<N: Number>(&self, x: Operand<N>, seed: N) -> N {
        self.round(x, self.refine(x, seed))
    }

    /// Starts a `graph` with the inputs `fraction` and `odd`, and the steps from them to the seed.
    pub fn record_seed<'a>(&self, graph: &'a Graph) -> (Operand<Wire<'a>>, Wire<'a>) {
        let fraction = graph.add(Operation::Input(self.fraction_bits)).named("fraction", "");
        let odd = graph.add(Operation::Input(1)).named("odd", "");
        let x = Operand { mantissa: fraction + fraction.constant(1 << self.fraction_bits), odd };
        let address = self.address(x).at;
        let cell = self.look_up(|next, bits| graph.add(Operation::Word(address, next, bits)));
        (x, self.seed(cell, x))
    }
}
