//! Builds the path from an unpacked input, through the core, to the result in its number format.

use rsqrt_core::{Design, Node, SpecialInput, Unit};

use super::core;
use super::round::{LastPlace, round};
use super::unpack::{Unpacked, float_layout};
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Module, Port, Shape, Term, Test};

pub(super) struct Core<'a> {
    pub unit: &'a Unit,
    pub circuit: &'a [Node],
    /// The core's module. With `None`, the core's logic goes into the top module.
    pub module: Option<&'a Module>,
}

pub(super) fn result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> Bits {
    let build = if core.unit.design().output_format().is_float() { float_result } else { fixed_result };
    build(net, core, input)
}

impl Core<'_> {
    /// Adds the core or an instance of it. Returns the core's output, and the exponent's parity. The `note` is printed
    /// only above an instance.
    fn run(&self, net: &mut Builder, input: &Unpacked, note: &str) -> (Bits, Bits) {
        let (p, bits) = (self.unit.design().core_bits(), input.mantissa.width() - 1);
        let fraction = net.port("fraction", &input.mantissa.scaled(p as i32 - bits as i32).field(0..p));
        let odd = input.parity(net);
        let Some(module) = self.module else {
            return (core::add(net, self.unit, self.circuit, [fraction, odd.clone()]), odd);
        };
        net.note(note);
        net.instance("core", vec![Port::vector("fraction", &fraction), Port::scalar("odd", &odd)]);
        (net.instance_output("significand", module.outputs[0].wires.width()), odd)
    }
}

fn special(design: &Design, input: SpecialInput) -> Bits {
    Bits::constant(design.special_result(input).into())
}

fn float_result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> Bits {
    let design = core.unit.design();
    let format = design.output_format();
    let ((p, bias), function) = (float_layout(format), design.function());
    let field = Shape::unsigned(format.width() - 1 - p);
    let exponent = input.exponent(net, design, 0);
    let note = "The core finds the significand. The exponent, halved and negated, goes beside it.";
    let (mut significand, odd) = core.run(net, input, note);
    // y = 1/2 has the exponent -1, and packing adds the significand's leading one to the exponent field.
    let scale = Term::new(&exponent >> function.core_exponent_bits(), function.is_falling());
    let base = net.sum("exponent_base", field.clone(), [Term::constant(bias - 2), scale]);
    let flags = [
        ("was_infinite", &input.is_infinite),
        ("was_invalid", &input.is_invalid),
        ("was_zero", &input.is_zero),
        ("was_negative", &input.is_negative),
    ];
    let aside = net.name("aside", &flags.iter().fold(base, |low, (_, flag)| flag.above(&low)));

    if !design.rounds_in_core() {
        let place = LastPlace { kept: p as i32 + 1, drop: Bits::default() };
        let (r, lost) = round(net, core.unit, input, &odd, &significand, &place, p + 2);
        net.note("Clamp to [1/2, 1].");
        let too_large = net.any("is_whole", &lost.above(&r.bit(p + 1)));
        let limits = [
            (Test::nonzero(&too_large), Bits::constant(2 << p)),
            (Test::equal(&r.bit(p), 0), Bits::constant(1 << p)),
        ];
        significand = net.select("clamped", Shape::unsigned(p + 2), &limits, &r.field(0..p + 1));
    }

    net.note("Pack. The significand's top bits, 01 or 10, add to the exponent.");
    let mut next = field.bits.end;
    let terms = [Plus(aside.field(0..next)), Plus(&significand >> p)];
    let finite = net.sum("exponent_out", field, terms).above(&significand.field(0..p));
    let [was_infinite, was_invalid, was_zero, was_negative] = flags.map(|(name, flag)| {
        next += flag.width();
        net.any(name, &aside.field(next - flag.width()..next))
    });
    let specials = [
        (
            Test::nonzero(&was_zero),
            was_negative.above(&special(design, SpecialInput::Zero).field(0..format.width() - 1)),
        ),
        (Test::nonzero(&was_invalid), special(design, SpecialInput::Nan)),
        (Test::nonzero(&was_infinite), special(design, SpecialInput::Infinity)),
    ];
    net.select("result", Shape::unsigned(format.width()), &specials, &finite)
}

fn fixed_result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> Bits {
    let design = core.unit.design();
    let (format, w) = (design.output_format(), design.working_bits() as i32);
    let (point, bits, exponents) = (format.fraction_bits(), format.magnitude_bits(), design.exponents());
    // The second limit caps the fraction bits that are kept. With that many, every y but zero already saturates.
    let (function, places) =
        (design.function(), |exponent: &i32| point + design.function().result_scale(*exponent));
    assert!(function.is_falling(), "the shifter below drops more bits of y as the exponent rises");
    let (kept, low) = (places(exponents.start()).min(w + bits as i32), function.core_exponent_bits());
    let exponent = input.exponent(net, design, (point - kept) << low);
    let (y, odd) = core.run(net, input, "The core finds y. Half the exponent goes beside it.");

    // The largest shift that is needed. A shift by the first limit leaves nothing of y or of the true value. The second
    // limit is the shift for the largest exponent.
    let most =
        (y.width() as i32 - w + 1).max(2).saturating_add(kept).max(1).min(kept - places(exponents.end()));
    let (width, end) =
        (i32::BITS - most.max(0).leading_zeros(), exponent.width() - u32::from(exponent.signed));
    let limits = [
        (Test::nonzero(&exponent.field(end..exponent.width())), Bits::default()),
        (Test::nonzero(&exponent.field(width + low..end)), Bits::constant((1 << width) - 1)),
    ];
    let drop = net.select("drop", Shape::unsigned(width), &limits, &exponent.field(low..width + low));
    // In fixed point, one value stands in for both infinity and NaN. So zero and invalid inputs share a flag.
    let was_zero = net.any("was_zero", &input.is_invalid.above(&input.is_zero));

    let (r, lost) = round(net, core.unit, input, &odd, &y, &LastPlace { kept, drop }, bits);
    net.note("Saturate.");
    let (saturates, largest) = (net.any("saturates", &lost), Bits::constant(format.largest().into()));
    let specials = [
        (Test::nonzero(&was_zero), special(design, SpecialInput::Zero)),
        (Test::nonzero(&input.is_infinite), special(design, SpecialInput::Infinity)),
        (Test::nonzero(&saturates), largest),
    ];
    let result = net.select("result", Shape::unsigned(bits), &specials, &r);
    result.field(0..format.width())
}
