//! The arithmetic from a reduced input to y, bit for bit. Each step is written once, over any [`Number`].

use std::ops::RangeInclusive;

use super::datapath::Datapath;
use super::word::{Lookup, Word};
use crate::arithmetic::{Integer, Number, Span, Wire};
use crate::design::OddExponent;
use crate::function::{Operand, Reduced};
use crate::rom::Rom;

impl Datapath {
    #[inline(always)]
    pub fn word_address<N: Number>(&self, x: Operand<N>) -> N {
        let (layout, index_bits) = (&self.layout, self.layout.index_bits);
        let index = x.mantissa.field(layout.cell_bits()..layout.fraction_bits);
        match self.odd_exponent {
            OddExponent::Scale => index,
            OddExponent::Table => (x.odd << index_bits) + index,
            OddExponent::TableFirst => {
                ((x.odd.constant(1) - x.odd).named("is_even", "") << index_bits) + index
            }
        }
    }

    /// The word of `rom` for `input`.
    #[inline(always)]
    pub fn word_for(&self, rom: &Rom, input: Reduced) -> Word {
        let layout = &self.layout;
        let address = self.word_address(Operand::of(input, layout.fraction_bits)).0 as usize;
        self.lookup.word(|at| rom.read(address, layout.fields[at], layout.index_bits))
    }

    /// The table's value at `x`, with S fraction bits.
    #[inline(always)]
    pub fn interpolate<N: Number>(&self, word: Word<N>, x: Operand<N>) -> N {
        let (k, end, seed_bits) = (self.offset_bits, self.layout.cell_bits(), self.seed_bits);
        let (value, fall, note) = match self.lookup {
            Lookup::Hold => return word.value.rescale(self.word_bits, seed_bits),
            Lookup::Linear => {
                let value = word.value.named("word", "");
                let difference = (value - word.next).named("difference", "").usually_not_negative();
                let fall = (difference.times(x.mantissa.field(end - k..end), "interpolation"))
                    .named("fall", "Multiply their difference by the offset between them.");
                (value, fall.rescale(self.word_bits + k, seed_bits), "Interpolate: word - fall.")
            }
            // Horner's rule.
            Lookup::Quadratic(shape) => {
                let (top, point) = (shape.operand_bits, shape.inner_point);
                let (c0, c1) = (word.value.named("c0", ""), word.slope.named("c1", ""));
                let inner = (word.curve.named("c2", "").times(x.mantissa.field(end - top..end), "curve"))
                    .named("bend", "For c0 - t * (c1 - t * c2), multiply c2 by the top of the offset t.");
                let inner = inner.rescale(shape.curve_point + top, point);
                let slope =
                    (c1.rescale(shape.slope_point, point) - inner).named("slope", "slope = c1 - bend.");
                let slope = slope.at_least(0).named("slope_clamped", "");
                let fall = (slope.times(x.mantissa.field(end - k..end), "slope"))
                    .named("fall", "Multiply the slope by t.");
                (c0, fall.rescale(point + k, seed_bits), "Interpolate: c0 - t * slope.")
            }
        };
        let value = (value.rescale(self.word_bits, seed_bits) - fall).named("looked_up", note);
        value.at_least(0).named("looked_up_clamped", "")
    }

    /// Takagi's modified operand (IEEE Transactions on Computers, 1998), with p+1 fraction bits. It is c + (c - m)/2,
    /// where c is the centre of the mantissas that share the address of `m`. Its product with c^(-3/2) is the tangent
    /// to 1/sqrt(m) at c.
    #[inline(always)]
    pub fn tangent_operand<N: Number>(&self, m: N) -> N {
        let low_bits = self.layout.low_bits();
        let low = (m.constant(3 << (low_bits - 1)) - m.low(low_bits))
            .named("operand_low", "Form the low bits of the modified operand.");
        ((m >> low_bits) << (low_bits + 1)) + low
    }

    /// The seed, with w fraction bits. It is below 4 whatever the word is.
    #[inline(always)]
    pub fn seed_from<N: Number>(&self, word: Word<N>, x: Operand<N>) -> N {
        let mut v = self.interpolate(word, x);
        if self.auxiliary {
            let tangent = (v.times(self.tangent_operand(x.mantissa), "auxiliary"))
                .named("tangent", "Multiply by the modified operand, which gives the tangent to 1/sqrt(x).");
            v = tangent >> (self.layout.fraction_bits + 1);
        }
        if let Some(scale) = self.scale {
            let root_half = v.constant(scale.value.into()).named("root_half", "");
            let scaled = v.times(root_half, "scale").named("scaled", "Multiply by 1/sqrt(2).");
            v = x.odd.choose(scaled >> scale.bits, v).named("seed", "Take that product for an odd exponent.");
        }
        v.rescale(self.seed_bits, self.layout.working_bits).named("y0", "")
    }

    /// The seed for `input`, if its word is `word`.
    #[inline(always)]
    pub fn seed_with(&self, word: Word, input: Reduced) -> u64 {
        self.seed_from(word.map(Integer::of), Operand::of(input, self.layout.fraction_bits)).0 as u64
    }

    /// t = x·y², with w fraction bits. Both products are truncated.
    #[inline(always)]
    fn x_times_square<N: Number>(&self, x: Operand<N>, y: N) -> N {
        let square =
            y.times(y, "square #").named("square#", "Iteration #: square y.") >> self.layout.working_bits;
        let product = (x.mantissa.times(square, "residual #"))
            .named("m_square#", "Iteration #: multiply the square by 1.fraction.");
        x.odd.choose(product << 1, product).named("x_square#", "") >> self.layout.fraction_bits
    }

    /// One Newton-Raphson iteration: y·(3 - x·y²)/2, truncated. y is below 4 going in, and below 2 coming out.
    #[inline(always)]
    pub fn iteration<N: Number>(&self, x: Operand<N>, y: N) -> N {
        let (t, w) = (self.x_times_square(x, y), self.layout.working_bits);
        y.times((y.constant(3 << w) - t).at_least(0), "") >> (w + 1)
    }

    /// The hardware of an [`iteration`](Self::iteration). It gives the same bits as y + y·e/2, where the residual
    /// e = 1 - t is short because y is close. e is proven to be in the range `residual`.
    pub fn record_iteration<'a>(
        &self,
        x: Operand<Wire<'a>>,
        y: Wire<'a>,
        residual: RangeInclusive<i128>,
    ) -> Wire<'a> {
        let (t, w) = (self.x_times_square(x, y), self.layout.working_bits);
        let e = (y.constant(1 << w) - t)
            .named("residual#", "Iteration #: residual = 1 - x * y * y, without its known top bits.");
        let span = Span { min: *residual.start(), max: *residual.end(), ..e.span() };
        let e = e.narrow(span).modulo(span.end()).at_least(-2 << w);
        let e = e.named("residual_clamped#", "Keep it from falling below -2.");
        let step = y.times(e, "update #").named("step#", "Iteration #: multiply y by the residual.");
        (y + (step >> (w + 1))).named("y#", "Iteration #: y + y * residual / 2.")
    }
}
