//! One Newton-Raphson iteration, as y + y·e/2 with e = 1 − X·y².
//!
//! That equals the model's y·(3 − X·y²)/2 bit for bit, and e is short because y is close.

use rsqrt_core::IterationSpans;

use super::Core;
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Shape, Test};

impl Core<'_> {
    pub(super) fn iterate(&mut self, number: u32, spans: &IterationSpans, y: &Bits) -> Bits {
        let (p, w) = (self.fraction_bits, self.unit.design().working_bits());
        let name = |stem: &str| format!("{stem}{number}");

        self.net.stage(format!("Iteration {number}: square y."));
        let square = &self.net.product(&name("square"), (y, spans.input), (y, spans.input)) >> w;

        self.net.stage(format!("Iteration {number}: multiply the square by 1.fraction."));
        let operand =
            Shape { bits: spans.square.zeros..spans.square.zeros + spans.square_bits, signed: false };
        let product = self.net.product(&name("m_square"), (&square, operand), self.mantissa());

        self.net.stage(format!("Iteration {number}: residual = 1 - x * y * y, without its known top bits."));
        let shape = Shape::from(spans.residual);
        let doubled = (Test::nonzero(&self.odd), &product >> (p - 1));
        let t =
            self.net.select(&name("x_square"), Shape::unsigned(shape.bits.end), [doubled], &(&product >> p));
        let mut residual = self.net.sum(&name("residual"), shape, [Plus(Bits::power_of_two(w)), Minus(t)]);
        let clamped = spans.residual.at_least(-(2 << w));
        if clamped != spans.residual {
            self.net.also("Keep it from falling below -2.");
            let top = residual.field(w + 1..residual.width());
            let in_range = [
                (Test::equal(&residual.sign(), 0), residual.clone()),
                (Test::equal(&top, (1 << top.width()) - 1), residual),
            ];
            let floor = Bits { signed: true, ..Bits::power_of_two(w + 1) };
            residual = self.net.select(&name("residual_clamped"), clamped, in_range, &floor);
        }

        self.net.stage(format!("Iteration {number}: multiply y by the residual."));
        let step = self.net.product(&name("step"), (y, spans.input), (&residual, clamped));

        self.net.stage(format!("Iteration {number}: y + y * residual / 2."));
        self.net.sum(&name("y"), spans.output, [Plus(y.clone()), Plus(&step >> (w + 1))])
    }
}
