//! From words to the first estimate: interpolation, the auxiliary product and scaling.

use rsqrt_core::{Parabola, Span, Table};

use super::Core;
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Shape, Term, Test};

impl Core<'_> {
    /// y before the first iteration. It may be ready only in the next stage.
    pub(super) fn seed(&mut self) -> Bits {
        let (design, circuit) = (self.unit.design(), self.circuit);
        let mut v = match (circuit.difference, circuit.curve.zip(circuit.slope)) {
            (Some(difference), _) => self.chord(difference),
            (None, Some((curve, slope))) => self.parabola(curve, slope),
            (None, None) => self.read_word().rescale(design.word_bits(), design.seed_bits()),
        };
        if design.table() == Table::Auxiliary {
            v = self.auxiliary_product(&v);
        }
        if let Some(scale) = circuit.scale {
            v = self.scale(&v, scale);
        }
        v.rescale(design.seed_bits(), design.working_bits()).within(circuit.seed)
    }

    /// The top `bits` of the input's offset from its stored word.
    fn offset(&self, bits: u32) -> (Bits, Shape) {
        let end = self.fraction_bits - self.unit.design().index_bits();
        (self.fraction.field(end - bits..end), Shape::unsigned(bits))
    }

    fn chord(&mut self, span: Span) -> Bits {
        let design = self.unit.design();
        let (k, widen) = (design.offset_bits(), design.seed_bits() - design.word_bits());
        let (word, next) = self.read_two_words();
        let word = self.net.name("word", &word);
        let difference = self.net.sum("difference", span, [Plus(word.clone()), Minus(next)]);

        self.net.stage("Multiply their difference by the offset between them.");
        let fall = self.net.product("fall", (&difference, span), self.offset(k));

        self.net.stage("Interpolate: word - difference * offset.");
        self.net.sum(
            "looked_up",
            self.circuit.looked_up,
            [Plus(&word << widen), Minus(fall.rescale(k, widen))],
        )
    }

    /// c0 − t·(c1 − t·c2).
    fn parabola(&mut self, curve_span: Span, slope_span: Span) -> Bits {
        let design = self.unit.design();
        let (k, operand_bits, seed_bits) =
            (design.offset_bits(), design.curve_operand_bits(), design.seed_bits());
        let (curve_end, slope_end) = (design.curve_bits(), design.curve_bits() + design.slope_bits());
        let Parabola { slope_point, curve_point, inner_point, .. } = Parabola::new(design);
        let word = self.read_word();

        self.net
            .stage("The word is a parabola, c0 - t * (c1 - t * c2). Multiply c2 by the top of the offset t.");
        let c0 = self.net.name("c0", &(&word >> slope_end));
        let c1 = self.net.name("c1", &word.field(curve_end..slope_end));
        let c2 = self.net.name("c2", &word.field(0..curve_end));
        let bend = self.net.product("bend", (&c2, curve_span), self.offset(operand_bits));

        self.net.stage("slope = c1 - t * c2.");
        let terms = [
            Plus(c1.rescale(slope_point, inner_point)),
            Minus(bend.rescale(curve_point + operand_bits, inner_point)),
        ];
        let slope = self.difference_or_zero("slope", slope_span, terms);

        self.net.stage("Multiply the slope by t.");
        let fall = self.net.product("fall", (&slope, slope_span.at_least(0)), self.offset(k));

        self.net.stage("Interpolate: c0 - t * slope.");
        let terms = [
            Plus(c0.rescale(design.word_bits(), seed_bits)),
            Minus(fall.rescale(k + inner_point, seed_bits)),
        ];
        self.difference_or_zero("looked_up", self.circuit.looked_up, terms)
    }

    /// Clamps at zero, if `span` leaves any need to.
    fn difference_or_zero(&mut self, name: &str, span: Span, terms: [Term; 2]) -> Bits {
        let value = self.net.sum(name, span, terms);
        if !span.is_signed() {
            return value;
        }
        let negative = (Test::nonzero(&value.sign()), Bits::default());
        self.net.select(&format!("{name}_clamped"), span.at_least(0), [negative], &value)
    }

    fn auxiliary_product(&mut self, v: &Bits) -> Bits {
        let p = self.fraction_bits;
        let low_bits = p - self.unit.design().address_bits();
        self.net.also("Form the low bits of the modified operand.");
        let terms = [Plus(Bits::constant(3 << (low_bits - 1))), Minus(self.fraction.field(0..low_bits))];
        let low = self.net.sum("operand_low", Shape::unsigned(low_bits + 1), terms);

        self.net.stage("Multiply by the modified operand, which gives the tangent to 1/sqrt(x).");
        let operand = (&self.mantissa().0 >> low_bits).above(&low);
        let tangent = self.net.product(
            "tangent",
            (v, self.circuit.looked_up.at_least(0)),
            (operand, Shape::unsigned(p + 2)),
        );
        (&tangent >> (p + 1)).within(self.circuit.unscaled)
    }

    fn scale(&mut self, v: &Bits, scale: Span) -> Bits {
        let unscaled = self.circuit.unscaled;
        self.net.stage("Multiply by 1/sqrt(2).");
        let root_half = self.net.name("root_half", &Bits::constant(scale.max as u128));
        let scaled = self.net.product("scaled", (v, unscaled), (&root_half, scale));

        self.net.stage("Take that product for an odd exponent.");
        let when_odd = (Test::nonzero(&self.odd), &scaled >> self.unit.design().seed_bits());
        self.net.select(
            "seed",
            Shape::unsigned(unscaled.zeros + unscaled.bits()),
            [when_odd],
            &v.within(unscaled),
        )
    }
}
