//! The steps of the datapath that hold only for 1/sqrt(x), in any arithmetic.

use super::exact::inverse_root;
use super::reduced::Reduced;
use crate::arithmetic::{Integer, Number};
use crate::fixed::Fixed;

/// A reduced input in some arithmetic: x = m·2^odd.
#[derive(Clone, Copy)]
pub(crate) struct Operand<N> {
    /// m = 1.fraction, with p fraction bits.
    pub mantissa: N,
    /// 0 or 1.
    pub odd: N,
}

impl Operand<Integer> {
    #[inline(always)]
    pub fn of(input: Reduced, p: u32) -> Self {
        Self { mantissa: Integer::of((1 << p) + input.fraction), odd: Integer::of(input.odd.into()) }
    }
}

/// What an odd exponent multiplies the result by: 1/√2, rounded to `bits` fraction bits.
pub(crate) fn odd_scale(bits: u32) -> u64 {
    (inverse_root(Fixed::new(1, 0), 1, true, bits + 1) + 1) >> 1
}

/// Takagi's operand, with p+1 fraction bits: c + (c − m)/2, where c is the centre of the mantissas
/// that differ from m only in their `low_bits`. Times c^(−3/2), it is the tangent to 1/sqrt(m) at c.
#[inline(always)]
pub(crate) fn tangent_operand<N: Number>(m: N, low_bits: u32) -> N {
    let low = (m.constant(3 << (low_bits - 1)) - m.low(low_bits))
        .named("operand_low", "Form the low bits of the modified operand.");
    ((m >> low_bits) << (low_bits + 1)) + low
}

/// One Newton-Raphson iteration: y·(3 − x·y²)/2, with each product truncated. y has `w` fraction
/// bits. It is below 4 going in, and below 2 coming out.
#[inline(always)]
pub(crate) fn iterate<N: Number>(x: Operand<N>, y: N, p: u32, w: u32) -> N {
    let square = y.times(y, "square #").named("square#", "Iteration #: square y.") >> w;
    let product = (x.mantissa.times(square, "residual #"))
        .named("m_square#", "Iteration #: multiply the square by 1.fraction.");
    let t = x.odd.choose(product << 1, product).named("x_square#", "") >> p;
    if !y.is_hardware() {
        return y.times((y.constant(3 << w) - t).at_least(0), "update #") >> (w + 1);
    }
    // The same bits as y + y·e/2, where e = 1 − t is short because y is close.
    let e = (y.constant(1 << w) - t)
        .named("residual#", "Iteration #: residual = 1 - x * y * y, without its known top bits.")
        .at_least(-2 << w)
        .named("residual_clamped#", "Keep it from falling below -2.");
    let step = y.times(e, "update #").named("step#", "Iteration #: multiply y by the residual.");
    (y + (step >> (w + 1))).named("y#", "Iteration #: y + y * residual / 2.")
}

/// The exact step: moves `r`, which has p+1 fraction bits, by one if 1/sqrt(x) lies beyond the midpoint
/// on either side of it. The sign of (2r±1)²·X − 2^(3p+4), which is never zero, tells.
#[inline(always)]
pub(crate) fn correct<N: Number>(x: Operand<N>, r: N, p: u32) -> N {
    let (m, one) = (x.mantissa, r.constant(1));
    let (below, above) = if r.is_hardware() {
        // (2r±1)²·m is 4·r·(r·m) ± 4·(r·m) + m, so both midpoints share two products.
        let once = r.times(m, "correction 1").named("m_r", "Correction: multiply r by m = 1.fraction.");
        let twice = r.times(once, "correction 2").named("m_r_r", "Correction: multiply by r again.");
        let centre = ((twice << 2) + m + (x.odd << (3 * p + 3)) - (one << (3 * p + 4)))
            .named("excess", "Correction: x * (r +- 1/2)^2 - 1, without its known top bits.");
        ((centre - (once << 2)).named("excess_below", ""), (centre + (once << 2)).named("excess_above", ""))
    } else {
        let x = x.odd.choose(m << 1, m);
        (excess(x, (r + r - one).at_least(0), p), excess(x, r + r + one, p))
    };
    let too_large = (one - below.is_negative()).named("too_large", "");
    (r + above.is_negative() - too_large)
        .named("corrected", "Correction: add 1 if r + 1/2 is too small, and take 1 if r - 1/2 is too large.")
}

/// (`midpoint`²·X − 2^(3p+4)) >> (p+4). The square goes in two halves, which keeps all operands short.
#[inline(always)]
fn excess<N: Number>(x: N, midpoint: N, p: u32) -> N {
    let square = midpoint.times(midpoint, "");
    (square >> (p + 4)).times(x, "") + (square.low(p + 4).times(x, "") >> (p + 4)) - x.constant(1 << (2 * p))
}
