//! The exception flags that depend on the result: overflow, underflow and inexact. `unpack` finds the other two.

use rsqrt_core::Design;

use super::core::product;
use super::correction::TrueValue;
use super::result::is_least_normal;
use super::scale::{PendingPlace, subnormal_scale};
use super::shifter::scaled_with_sticky;
use super::unpack::{Unpacked, float_layout};
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bits, Builder, Shape, Test};
use crate::options::Flag;

/// What the input alone says about those flags. It is found before the core, so that few wires go beside the core.
pub(super) struct ResultFlags {
    is_special: Bits,
    /// Whether the true value is below the least normal result.
    is_tiny: Bits,
    exactness: Exactness,
}

enum Exactness {
    /// Whether the output format holds the true value.
    Known(Bits),
    /// The result is exact if its square is the input. The result has at most this many bits.
    BySquare(TrueValue, u32),
    /// The recurrence will tell.
    ByRemainder,
}

impl ResultFlags {
    /// None unless one of the `flags` depends on the result.
    pub fn start(net: &mut Builder, design: &Design, input: &Unpacked, flags: &[Flag]) -> Option<Self> {
        flags.iter().find(|flag| Self::has(**flag))?;
        net.note("Find what the input says about overflow, underflow and inexact.");
        let special = input.is_zero.above(&input.is_invalid).above(&input.is_infinite);
        let (is_special, none) = (net.any("is_not_finite", &special), Bits::default().bit(0));
        let is_tiny = match design.result_reach().underflows {
            true => {
                let is_normal = input.scale_is_above(net, design, subnormal_scale(design));
                let is_least = is_least_normal(net, design, input);
                net.flag("is_tiny", Test::all(&[(&is_normal, false), (&is_least, false)]))
            }
            false => none.clone(),
        };
        let exactness = match design.function().is_falling() {
            _ if !flags.contains(&Flag::Inexact) && !design.result_reach().has_subnormals => {
                Exactness::Known(none)
            }
            true => {
                let input = input.normalised(net, design);
                Exactness::Known(is_power_of_two_in_format(net, design, &input))
            }
            false if design.recurrence().is_some_and(|plan| plan.recurrence.has_sticky_bit) => {
                Exactness::ByRemainder
            }
            false => {
                let input = &*input.normalised(net, design);
                // The true value of y is below 1.
                let (place, odd) =
                    (PendingPlace::new(net, design, input).finish(net, 0), input.parity(net, design));
                Exactness::BySquare(
                    TrueValue::new(net, design, input, &odd, &place),
                    (place.kept + 1).max(1) as u32,
                )
            }
        };
        Some(Self { is_special, is_tiny, exactness })
    }

    pub fn has(flag: Flag) -> bool {
        matches!(flag, Flag::Inexact | Flag::Underflow | Flag::Overflow)
    }

    /// The flags inexact, underflow and overflow, given the result `y`. A recurrence may say whether that is exact.
    pub fn finish(
        self,
        net: &mut Builder,
        design: &Design,
        y: &Bits,
        by_remainder: Option<Bits>,
    ) -> [Bits; 3] {
        let (format, reach) = (design.output_format(), design.result_reach());
        net.note("Find overflow, underflow and inexact.");
        let (mut r, mut is_infinite) = (y.field(0..format.magnitude_bits()), Bits::default().bit(0));
        if format.is_float() {
            let p = float_layout(format).0;
            let field = &r >> p;
            r = net.any("has_leading_one", &field).above(&r.field(0..p));
            if reach.overflows {
                is_infinite = net.flag("is_infinite_result", Test::equal(&field, (1 << field.width()) - 1));
            }
        }
        let is_exact = match self.exactness {
            Exactness::Known(is_exact) => is_exact,
            Exactness::ByRemainder => by_remainder.expect("the recurrence has a sticky bit"),
            Exactness::BySquare(truth, bits) => is_root(net, &truth, &r.field(0..bits.min(r.width()))),
        };
        let is_flushed = if reach.has_subnormals { Bits::default().bit(0) } else { self.is_tiny.clone() };
        let differs =
            net.flag("differs", Test::any(&[(&is_exact, false), (&is_infinite, true), (&is_flushed, true)]));
        let mut of_finite = |name: &str, wires: [&Bits; 2]| {
            net.flag(name, Test::all(&[(&self.is_special, false), (wires[0], true), (wires[1], true)]))
        };
        let always = Bits::constant(1);
        [
            of_finite("raises_inexact", [&differs, &always]),
            of_finite("raises_underflow", [&differs, &self.is_tiny]),
            of_finite("raises_overflow", [&is_infinite, &always]),
        ]
    }
}

/// Whether the true value is a power of two that the output holds. No other value of a falling function has finitely many
/// bits.
fn is_power_of_two_in_format(net: &mut Builder, design: &Design, input: &Unpacked) -> Bits {
    let (format, is_at_one) = (design.output_format(), input.is_at_one(net, design));
    let last_place = -format.fraction_bits() + if format.is_float() { subnormal_scale(design) } else { 0 };
    let is_seen = input.scale_is_above(net, design, last_place - 1);
    let mut saturates = Bits::default().bit(0);
    if !format.is_float() {
        let top = last_place + format.magnitude_bits() as i32;
        saturates = input.scale_is_above(net, design, top - 1);
        if design.passes_sign() {
            let negative = [(Test::nonzero(&input.is_negative), input.scale_is_above(net, design, top))];
            saturates = net.select("is_too_large", Shape::unsigned(1), &negative, &saturates);
        }
    }
    net.flag("is_exact", Test::all(&[(&is_at_one, true), (&is_seen, true), (&saturates, false)]))
}

/// Whether r² is m·2^k. If k is never below 2z, that needs z low zeros in r. So only the other bits of r are squared.
fn is_root(net: &mut Builder, truth: &TrueValue, r: &Bits) -> Bits {
    let least = truth.most + 1 - (1 << truth.amount.width());
    let zeros = (least.max(0).unsigned_abs() / 2).min(r.width() - 1);
    let (high, bits) = (r >> zeros, 2 * (r.width() - zeros));
    let square =
        product(net, "root_square", [0, 1].map(|_| (high.clone(), Shape::unsigned(high.width()))), bits);
    let level = scaled_with_sticky(net, "root_level", &truth.m, truth.most - 2 * zeros as i32, &truth.amount);
    let shape = Shape::unsigned(bits.max(level.width() - 1));
    let remainder = net.sum("remainder", shape, [Plus(&level >> 1), Minus(square.field(0..bits))]);
    let is_inexact = net.any("has_remainder", &remainder.above(&level.bit(0)).above(&r.field(0..zeros)));
    net.flag("is_exact", Test::equal(&is_inexact, 0))
}
