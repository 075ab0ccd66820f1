//! The *scale* of a result, which is the power of two that y is multiplied by, and the last place that follows from it.

use rsqrt_core::Design;

use super::unpack::{Unpacked, float_layout};
use crate::netlist::{Bits, Builder, Shape, Test};

/// Where the result's last place is in y.
pub(super) struct LastPlace {
    /// The result keeps this many of y's fraction bits, less `drop`.
    pub kept: i32,
    pub drop: Bits,
}

/// The greatest scale of a float's subnormal results. There y = 1 gives the least normal number.
pub(super) fn subnormal_scale(design: &Design) -> i32 {
    1 - float_layout(design.output_format()).1
}

impl Unpacked {
    /// `top` less the scale. It is signed if it can be negative.
    fn scale_below(&self, net: &mut Builder, design: &Design, top: i32) -> Bits {
        let (function, low) = (design.function(), design.function().core_exponent_bits());
        let steps = top - function.result_scale(0);
        if function.is_falling() {
            return &self.exponent(net, design, -steps << low) >> low;
        }
        // The complement of a number is -1 less that number.
        let above = &self.exponent(net, design, (steps + 1) << low) >> low;
        let (is_signed, bits) = (design.result_scales().1 > top, above.width() - u32::from(above.signed));
        Bits { signed: is_signed, ..net.not("scale_below", &above.field(0..bits + u32::from(is_signed))) }
    }

    /// Whether the scale is above `limit`.
    pub fn scale_is_above(&self, net: &mut Builder, design: &Design, limit: i32) -> Bits {
        match design.result_scales() {
            (least, most) if least > limit || most <= limit => Bits::constant((least > limit).into()).bit(0),
            _ => self.scale_below(net, design, limit).sign(),
        }
    }

    /// Whether the true value of y is exactly 1.
    pub fn is_at_one(&self, net: &mut Builder, design: &Design) -> Bits {
        if !design.function().is_falling() {
            return Bits::default().bit(0);
        }
        let (odd, fraction) = (self.parity(net, design), self.mantissa.field(0..self.mantissa.width() - 1));
        net.flag("is_at_one", Test::equal(&odd.above(&fraction), 0))
    }
}

/// A last place whose logic has been started. It can be finished when the width of y is known.
pub(super) struct PendingPlace {
    kept: i32,
    /// How far the scale is below the one at which `kept` bits are kept, and the most that this can be.
    below: Bits,
    most: i32,
}

impl PendingPlace {
    pub fn new(net: &mut Builder, design: &Design, input: &Unpacked) -> Self {
        let (format, finest) = (design.output_format(), design.finest_result().0);
        let (kept, top) = match format.is_float() {
            true if !design.result_reach().has_subnormals => {
                return Self { kept: finest, below: Bits::default(), most: 0 };
            }
            true => (finest, subnormal_scale(design) + 1),
            false => {
                // With this many fraction bits, every y but zero already saturates. In a recurrence, y is at least 1/2.
                let zeros = if design.is_recurrence() { 1 } else { design.working_bits() };
                let kept = finest.min((zeros + format.magnitude_bits()) as i32);
                (kept, kept - format.fraction_bits())
            }
        };
        Self { kept, below: input.scale_below(net, design, top), most: top - design.result_scales().0 }
    }

    /// The last place, for a y with this many `integer_bits`.
    pub fn finish(self, net: &mut Builder, integer_bits: i32) -> LastPlace {
        let Self { kept, below, most } = self;
        if below.width() == 0 {
            return LastPlace { kept, drop: below };
        }
        // A shift by this much leaves nothing of y or of the true value, so no larger one is needed.
        let most = (integer_bits + 1).max(2).saturating_add(kept).max(1).min(most);
        let (width, end) = (i32::BITS - most.max(0).leading_zeros(), below.width() - u32::from(below.signed));
        let limits = [
            (Test::nonzero(&below.field(end..below.width())), Bits::default()),
            (Test::nonzero(&below.field(width..end)), Bits::constant((1 << width) - 1)),
        ];
        LastPlace { kept, drop: net.select("drop", Shape::unsigned(width), &limits, &below.field(0..width)) }
    }
}
