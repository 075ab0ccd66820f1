//! Builds the path from an unpacked input, through the core, to the result in its number format.

use rsqrt_core::{Design, Node, SpecialInput, Unit};

use super::core;
use super::recurrence::{self, Rounded};
use super::round::round;
use super::scale::{PendingPlace, subnormal_scale};
use super::sign::with_sign;
use super::unpack::{Unpacked, float_layout};
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Module, Port, Shape, Test};

pub(super) struct Core<'a> {
    pub unit: &'a Unit,
    pub circuit: &'a [Node],
    /// The core's module. With `None`, the core's logic goes into the top module.
    pub module: Option<&'a Module>,
}

/// Returns the result, and whether that is the true value if the remainder of a recurrence tells.
pub(super) fn result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> (Bits, Option<Bits>) {
    let build = if core.unit.design().output_format().is_float() { float_result } else { fixed_result };
    build(net, core, input)
}

impl Core<'_> {
    /// Adds the core or an instance of it. Returns the core's output, and the exponent's parity. The `note` is printed
    /// only above an instance.
    fn run(&self, net: &mut Builder, input: &Unpacked, note: &str) -> (Bits, Bits) {
        let (p, bits) = (self.unit.design().core_bits(), input.mantissa.width() - 1);
        let fraction = net.port("fraction", &input.mantissa.scaled(p as i32 - bits as i32).field(0..p));
        let odd = input.parity(net, self.unit.design());
        let Some(module) = self.module else {
            return (core::add(net, self.unit, self.circuit, [fraction, odd.clone()]), odd);
        };
        net.note(note);
        let parity = (odd.width() > 0).then(|| Port::scalar("odd", &odd));
        net.instance("core", [Port::vector("fraction", &fraction)].into_iter().chain(parity).collect());
        (net.instance_output("significand", module.outputs[0].wires.width()), odd)
    }

    /// The significand of a float result from the core's output, and whether that result is subnormal.
    fn significand(
        &self,
        net: &mut Builder,
        input: &Unpacked,
        [y, odd]: [Bits; 2],
        place: PendingPlace,
    ) -> (Bits, Bits) {
        let design = self.unit.design();
        if design.rounds_in_core() {
            return (y, Bits::default().bit(0));
        }
        let (p, place) = (float_layout(design.output_format()).0, place.finish(net, self.integer_bits(&y)));
        let is_subnormal = net.any("is_subnormal", &place.drop);
        let (r, lost) = round(net, self.unit, input, &odd, &y, &place, p + 2);
        (clamped(net, &r, &lost, &is_subnormal, p), is_subnormal)
    }

    fn integer_bits(&self, y: &Bits) -> i32 {
        y.width() as i32 - self.unit.design().working_bits() as i32
    }
}

fn special(design: &Design, input: SpecialInput) -> Bits {
    Bits::constant(design.special_result(input).into())
}

fn float_result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> (Bits, Option<Bits>) {
    let design = core.unit.design();
    let format = design.output_format();
    let (p, exponent) = (float_layout(format).0, input.upper_exponent(net, design));
    let limits = limited_results(net, design, input);
    let (significand, special, is_subnormal, is_exact) = match design.recurrence() {
        Some(plan) => {
            let special = special_result(net, design, input);
            let Rounded { r, drop, is_exact, .. } = recurrence::rounded(net, design, &plan, input);
            (r, special, net.any("is_subnormal", &drop), is_exact)
        }
        None => {
            let place = PendingPlace::new(net, design, input);
            let note = "The core finds the significand. The exponent and any special case go beside it.";
            let (y, odd) = core.run(net, input, note);
            let special = special_result(net, design, input);
            let (significand, is_subnormal) = core.significand(net, input, [y, odd], place);
            (significand, special, is_subnormal, None)
        }
    };

    let mut field = exponent_field(net, design, exponent, &significand);
    if design.result_reach().has_subnormals {
        let subnormal = [(Test::nonzero(&is_subnormal), significand.bit(p))];
        field = net.select("field_out", Shape::unsigned(field.width()), &subnormal, &field);
    }
    let (arms, finite) =
        (Vec::from_iter(special.into_iter().chain(limits)), field.above(&significand.field(0..p)));
    if !design.passes_sign() {
        return (net.select("result", Shape::unsigned(format.width()), &arms, &finite), is_exact);
    }
    let magnitude = net.select("result", Shape::unsigned(format.magnitude_bits()), &arms, &finite);
    let is_negated = Test::all(&[(&input.is_negative, true), (&input.is_invalid.bit(0), false)]);
    (net.flag("is_negated", is_negated).above(&magnitude), is_exact)
}

/// The magnitudes of the results that overflow or are flushed whatever y is, each with its test.
fn limited_results(net: &mut Builder, design: &Design, input: &Unpacked) -> Vec<(Test, Bits)> {
    let (reach, format) = (design.result_reach(), design.output_format());
    let ((p, bias), mut limits) = (float_layout(format), Vec::new());
    if reach.overflows_by_exponent {
        net.note("A true value beyond the largest exponent gives infinity.");
        let is_huge = input.scale_is_above(net, design, bias + 1);
        limits.push((Test::nonzero(&is_huge), Bits::constant((format.largest() + 1).into())));
    }
    if reach.underflows && !reach.has_subnormals {
        net.note("A true value below the least normal number is flushed to zero.");
        let is_normal = input.scale_is_above(net, design, subnormal_scale(design));
        limits.push((Test::equal(&is_normal, 0), &is_least_normal(net, design, input) << p));
    }
    limits
}

/// Among the inputs whose results are subnormal or flushed: whether the true value is exactly the least normal number.
pub(super) fn is_least_normal(net: &mut Builder, design: &Design, input: &Unpacked) -> Bits {
    let (is_at_one, is_top) =
        (input.is_at_one(net, design), input.scale_is_above(net, design, subnormal_scale(design) - 1));
    net.flag("is_least_normal", Test::all(&[(&is_at_one, true), (&is_top, true)]))
}

/// Clamps the significand `r`, which has p+1 fraction bits and any bits that it has `lost` above its integer bit.
fn clamped(net: &mut Builder, r: &Bits, lost: &Bits, is_subnormal: &Bits, p: u32) -> Bits {
    net.note(match is_subnormal.as_constant() {
        Some(0) => "Clamp to [1/2, 1].",
        _ => "Clamp to [1/2, 1], or a subnormal result to [0, 1/2].",
    });
    let too_large = net.any("is_whole", &lost.above(&r.bit(p + 1)));
    let is_subnormal_and = |wire: &Bits| Test::all(&[(is_subnormal, true), (wire, true)]);
    let limits = [
        (is_subnormal_and(&too_large), Bits::constant(1 << p)),
        (is_subnormal_and(&r.bit(p)), Bits::constant(1 << p)),
        (Test::nonzero(is_subnormal), r.field(0..p)),
        (Test::nonzero(&too_large), Bits::constant(2 << p)),
        (Test::equal(&r.bit(p), 0), Bits::constant(1 << p)),
    ];
    net.select("clamped", Shape::unsigned(p + 2), &limits, &r.field(0..p + 1))
}

/// The exponent field of a normal result. The `upper` bits of the input's exponent come with an `offset` to add to them.
fn exponent_field(
    net: &mut Builder,
    design: &Design,
    (upper, offset): (Bits, i32),
    significand: &Bits,
) -> Bits {
    let (format, function) = (design.output_format(), design.function());
    let (p, bias) = float_layout(format);
    // For a y below 1, the field is this plus or minus the upper bits.
    let (width, middle) = (format.width() - 1 - p, bias - 1 + function.result_scale(0));
    net.note("Pack. The exponent is one less, unless y is 1.");
    if !function.is_falling() {
        let addend = constant_plus_bit(net, "is_below_one", middle + offset, &significand.bit(p + 1), width);
        return net.sum("exponent_out", Shape::unsigned(width), [Plus(upper), Plus(addend)]);
    }
    // The inverse of the field is a plain sum, whose inverters go into the LUTs of the next step.
    let addend = constant_plus_bit(net, "is_one", offset - middle - 2, &significand.bit(p), width);
    let inverse = net.sum("exponent_inverse", Shape::unsigned(width), [Plus(upper), Plus(addend)]);
    net.not("exponent_out", &inverse)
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
    let zero = is_negative.bit(0).above(&special(design, SpecialInput::Zero).field(0..width - 1));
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

fn fixed_result(net: &mut Builder, core: &Core<'_>, input: &Unpacked) -> (Bits, Option<Bits>) {
    let design = core.unit.design();
    let format = design.output_format();
    // In fixed point, one value stands in for both infinity and NaN. So zero and invalid inputs share a flag.
    let was_zero = |net: &mut Builder| net.any("was_zero", &input.is_invalid.above(&input.is_zero));
    // A negative result can be one larger than a positive one, so its exact step needs one more bit.
    let (bits, width) = (format.magnitude_bits(), format.magnitude_bits() + u32::from(design.passes_sign()));
    let (was_zero, (r, lost), is_exact) = match design.recurrence() {
        Some(plan) => {
            let was_zero = was_zero(net);
            let Rounded { r, is_beyond, is_exact, .. } = recurrence::rounded(net, design, &plan, input);
            (was_zero, (r.field(0..width), is_beyond.above(&r.field(width..r.width()))), is_exact)
        }
        None => {
            let place = PendingPlace::new(net, design, input);
            let (y, odd) = core.run(net, input, "The core finds y. The exponent goes beside it.");
            let place = place.finish(net, core.integer_bits(&y));
            (was_zero(net), round(net, core.unit, input, &odd, &y, &place, width), None)
        }
    };
    net.note("Saturate.");
    let saturates = net.any("saturates", &lost.above(&r.field(bits..width)));
    let [r, limit] = match design.passes_sign() {
        true => with_sign(net, &r, &input.is_negative, width),
        false => [r, Bits::constant(format.largest().into())],
    };
    let specials = [
        (Test::nonzero(&was_zero), special(design, SpecialInput::Zero)),
        (Test::nonzero(&input.is_infinite), special(design, SpecialInput::Infinity)),
        (Test::nonzero(&saturates), limit),
    ];
    let result = net.select("result", Shape::unsigned(width), &specials, &r).field(0..format.width());
    (
        result,
        is_exact.map(|is_root| net.flag("is_exact", Test::all(&[(&is_root, true), (&saturates, false)]))),
    )
}
