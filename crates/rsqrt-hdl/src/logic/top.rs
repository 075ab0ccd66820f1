//! The top module: the number formats around the core, or around the ROM of a direct table.

use rsqrt_core::{Design, OnZero, Unit};

use super::round::{Place, round};
use super::table;
use super::unpack::{Unpacked, float_layout, unpack};
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Module, Shape, Term, Test};

pub(super) fn direct(unit: &Unit) -> Module {
    let (design, mut net) = (unit.design(), Builder::default());
    let (width, bits) = (design.input_format().width(), design.input_format().magnitude_bits());
    let x = net.input("x", width);
    let mut address = x.field(bits - design.address_bits()..bits);
    if bits < width {
        net.note("A negative x reads word 0.");
        let negative = [(Test::nonzero(&x.sign()), Bits::default())];
        address = net.select("address", Shape::unsigned(address.width()), &negative, &address);
    }
    let word = table::read(unit, &address, &mut net).remove(0);
    net.note("The word is the result.");
    let result = net.port("result", &word);
    net.finish(result)
}

/// Around a core whose output has `y_bits` bits.
pub(super) fn wrap(design: &Design, y_bits: u32) -> Module {
    let mut net = Builder::default();
    let input = unpack(&mut net, design);
    let build = if design.output_format().is_float() { float_result } else { fixed_result };
    let result = build(&mut net, design, &input, y_bits);
    net.finish(result)
}

/// The core's output, and the parity that it is given.
fn run_core(
    net: &mut Builder,
    design: &Design,
    input: &Unpacked,
    exponent: &Bits,
    note: &str,
    width: u32,
) -> (Bits, Bits) {
    let (p, bits) = (design.core_bits(), input.mantissa.width() - 1);
    let fraction = net.port("fraction", &input.mantissa.scaled(p as i32 - bits as i32).field(0..p));
    let odd = net.flag("odd", Test::nonzero(&exponent.bit(0)));
    net.note(note);
    net.instance("core", vec![("fraction".into(), fraction), ("odd".into(), odd.clone())]);
    (net.inner("significand", width), odd)
}

fn float_result(net: &mut Builder, design: &Design, input: &Unpacked, y_bits: u32) -> Bits {
    let format = design.output_format();
    let (p, bias, infinity) = float_layout(format);
    let field = Shape::unsigned(format.width() - 1 - p);
    let exponent = input.exponent(net, design, 0);
    let note = "The core finds the significand. The exponent, halved and negated, goes beside it.";
    let (mut significand, odd) = run_core(net, design, input, &exponent, note, y_bits);
    let base = net.sum("exponent_base", field.clone(), [Term::constant(bias - 2), Minus(&exponent >> 1)]);
    let flags = [
        ("was_infinite", &input.is_infinite),
        ("was_invalid", &input.is_invalid),
        ("was_zero", &input.is_zero),
        ("was_negative", &input.is_negative),
    ];
    let aside = net.name("aside", &flags.iter().fold(base, |low, (_, flag)| flag.above(&low)));

    if !design.rounds_in_core() {
        let place = Place { kept: p as i32 + 1, drop: Bits::default() };
        let (r, lost) = round(net, design, input, &odd, &significand, &place, p + 2);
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
        (Test::nonzero(&was_zero), was_negative.above(&Bits::constant(infinity))),
        (Test::nonzero(&was_invalid), Bits::constant(infinity | 1 << (p - 1))),
        (Test::nonzero(&was_infinite), Bits::default()),
    ];
    net.select("result", Shape::unsigned(format.width()), &specials, &finite)
}

fn fixed_result(net: &mut Builder, design: &Design, input: &Unpacked, y_bits: u32) -> Bits {
    let (format, w) = (design.output_format(), design.working_bits() as i32);
    let (point, bits, exponents) = (format.fraction_bits(), format.magnitude_bits(), design.exponents());
    // With more places than the second of these, any y but zero saturates, as it does with that many.
    let kept = (point - (exponents.start() >> 1)).min(w + bits as i32);
    let exponent = input.exponent(net, design, 2 * (point - kept));
    let (y, odd) = run_core(
        net,
        design,
        input,
        &exponent,
        "The core finds y. Half the exponent goes beside it.",
        y_bits,
    );

    // After the first of these nothing is left of y, or of the true value.
    let most = (y_bits as i32 - w + 1)
        .max(2)
        .saturating_add(kept)
        .max(1)
        .min((exponents.end() >> 1) - (point - kept));
    let (width, end) =
        (i32::BITS - most.max(0).leading_zeros(), exponent.width() - u32::from(exponent.signed));
    let limits = [
        (Test::nonzero(&exponent.field(end..exponent.width())), Bits::default()),
        (Test::nonzero(&exponent.field(width + 1..end)), Bits::constant((1 << width) - 1)),
    ];
    let drop = net.select("drop", Shape::unsigned(width), &limits, &exponent.field(1..width + 1));
    let was_zero = net.any("was_zero", &input.is_invalid.above(&input.is_zero));

    let (r, lost) = round(net, design, input, &odd, &y, &Place { kept, drop }, bits);
    net.note("Saturate.");
    let (saturates, largest) = (net.any("saturates", &lost), Bits::constant(format.largest().into()));
    let specials = [
        (
            Test::nonzero(&was_zero),
            if design.on_zero() == OnZero::Max { largest.clone() } else { Bits::default() },
        ),
        (Test::nonzero(&input.is_infinite), Bits::default()),
        (Test::nonzero(&saturates), largest),
    ];
    let result = net.select("result", Shape::unsigned(bits), &specials, &r);
    result.field(0..format.width())
}
