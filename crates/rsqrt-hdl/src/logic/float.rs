//! The top module: floating point around the core.

use rsqrt_core::Format;

use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Module, Shape, Test};

pub(super) fn wrap(format: Format) -> Module {
    let (p, exponent_bits, width) = (format.fraction_bits(), format.exponent_bits(), format.width());
    let bias = (1 << (exponent_bits - 1)) - 1;
    let infinity = ((1 << exponent_bits) - 1) << p;

    let mut net = Builder::default();
    net.note("Classify x, and shift a subnormal up to its leading one.");
    let x = net.input("x", width);
    let biased = x.field(p..width - 1);
    let is_zero = net.flag("is_zero", Test::equal(&x.field(0..width - 1), 0));
    let is_infinite = net.flag("is_infinite", Test::equal(&x, infinity));
    let is_invalid = net.flag("is_invalid", Test::at_least(&x, infinity + 1));
    let is_normal = net.flag("is_normal", Test::nonzero(&biased));
    let (mantissa, shift) = normalise(&mut net, is_normal.above(&x.field(0..p)));
    // A subnormal has the exponent of the least normal number, whose field is 1.
    let terms = [Plus(biased), Minus(is_normal), Minus(shift), Minus(Bits::constant(bias - 1))];
    let exponent = net.sum("exponent", Shape::signed(exponent_bits + 1), terms);

    let fraction = net.name("fraction", &mantissa.field(0..p));
    let odd = net.flag("odd", Test::nonzero(&exponent.bit(0)));
    let inputs = vec![("fraction".into(), fraction), ("odd".into(), odd)];

    net.note("The core finds the significand. The exponent, halved and negated, goes beside it.");
    net.instance("core", inputs);
    let significand = net.inner("significand", p + 2);
    let field = Shape::unsigned(exponent_bits);
    let base =
        net.sum("exponent_base", field.clone(), [Plus(Bits::constant(bias - 2)), Minus(&exponent >> 1)]);
    let flags = x.sign().above(&is_zero).above(&is_invalid).above(&is_infinite);
    let aside = net.name("aside", &flags.above(&base));

    net.note("Pack. The significand's top bits, 01 or 10, add to the exponent.");
    let terms = [Plus(aside.field(0..exponent_bits)), Plus(&significand >> p)];
    let finite = net.sum("exponent_out", field, terms).above(&significand.field(0..p));
    let mut flag = |name, index| net.flag(name, Test::nonzero(&aside.bit(exponent_bits + index)));
    let (was_infinite, was_invalid) = (flag("was_infinite", 0), flag("was_invalid", 1));
    let (was_zero, was_negative) = (flag("was_zero", 2), flag("was_negative", 3));
    let specials = [
        (Test::nonzero(&was_zero), was_negative.above(&Bits::constant(infinity))),
        (Test::nonzero(&was_invalid), Bits::constant(infinity | 1 << (p - 1))),
        (Test::nonzero(&was_infinite), Bits::default()),
    ];
    let result = net.select("result", Shape::unsigned(width), &specials, &finite);
    net.finish(result)
}

/// Shifts up by each power of two, largest first, if that many top bits are zero. Returns the
/// shifted mantissa and the whole shift.
fn normalise(net: &mut Builder, mut mantissa: Bits) -> (Bits, Bits) {
    let (width, mut shift) = (mantissa.width(), Bits::default());
    for places in (0..=(width - 1).ilog2()).rev().map(|power| 1 << power) {
        let is_clear = net.flag(&format!("shift{places}"), Test::equal(&(&mantissa >> (width - places)), 0));
        let shifted = (Test::nonzero(&is_clear), &mantissa << places);
        mantissa = net.select(&format!("mantissa{places}"), Shape::unsigned(width), &[shifted], &mantissa);
        shift = shift.above(&is_clear);
    }
    (mantissa, shift)
}
