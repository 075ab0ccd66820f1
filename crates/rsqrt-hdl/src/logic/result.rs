//! Builds the path from an unpacked input, through the core, to the result in its number format.

use rsqrt_core::{Design, Node, SpecialInput, Unit};

use super::core;
use super::round::{LastPlace, round};
use super::unpack::{Unpacked, float_layout};
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Module, Port, Shape, Test};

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
    assert!(
        function.is_falling() && function.core_exponent_bits() == 1,
        "the exponent is halved and negated below"
    );
    let (half, offset) = input.half_exponent(net, design);
    let note = "The core finds the significand. Half the exponent and any special case go beside it.";
    let (mut significand, odd) = core.run(net, input, note);
    let special = special_result(net, design, input);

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

    // The field is bias - 1 - (half + offset) for a y below 1, and one more for 1. Its inverse is a plain sum, whose
    // inverters go into the LUTs of the next step.
    net.note("Pack. The exponent is one less, unless y is 1.");
    let addend = constant_plus_bit(net, "is_one", offset - bias - 1, &significand.bit(p), field.bits.end);
    let inverse = net.sum("exponent_inverse", field, [Plus(half), Plus(addend)]);
    let finite = net.not("exponent_out", &inverse).above(&significand.field(0..p));
    net.select("result", Shape::unsigned(format.width()), &Vec::from_iter(special), &finite)
}

/// The low `width` bits of a constant plus one `bit`, with no adder. The inverse of the bit gets the `name`.
fn constant_plus_bit(net: &mut Builder, name: &str, constant: i32, bit: &Bits, width: u32) -> Bits {
    // The bit flips the constant's low ones, and sets the zero above them.
    let ones = constant.trailing_ones().min(width);
    let flipped = Bits { signed: true, ..net.not(name, bit) }.field(0..ones);
    Bits::constant((constant >> ones >> 1) as u128).above(bit).above(&flipped).field(0..width)
}

/// Whether the input is special, and if so its float result. None if the unit has no special cases.
fn special_result(net: &mut Builder, design: &Design, input: &Unpacked) -> Option<(Test, Bits)> {
    let Unpacked { is_zero, is_invalid, is_infinite, is_negative, .. } = input;
    let (width, p) = (design.output_format().width(), design.output_format().fraction_bits() as u32);
    let is_special = net.any("is_exceptional", &is_zero.above(is_invalid).above(is_infinite));
    is_special.sources().next()?;
    // The special results differ in only three ways: the sign, the exponent field and the top bit of the fraction.
    let outline = |value: Bits| value.bit(width - 1).above(&value.field(p - 1..p + 1));
    let zero = is_negative.above(&special(design, SpecialInput::Zero).field(0..width - 1));
    let arms = [
        (Test::nonzero(is_zero), outline(zero)),
        (Test::nonzero(is_invalid), outline(special(design, SpecialInput::Nan))),
    ];
    let otherwise = outline(special(
        design,
        if is_infinite.width() > 0 { SpecialInput::Infinity } else { SpecialInput::Nan },
    ));
    let kind = net.select("special", Shape::unsigned(3), &arms, &otherwise);
    let exponent = Bits { signed: true, ..kind.field(0..2) }.field(0..width - p);
    Some((Test::nonzero(&is_special), &kind.bit(2).above(&exponent) << (p - 1)))
}

fn fixed_result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> Bits {
    let design = core.unit.design();
    let (format, w) = (design.output_format(), design.working_bits() as i32);
    let (point, bits, exponents) =
        (format.fraction_bits(), format.magnitude_bits(), design.hardware_exponents());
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
