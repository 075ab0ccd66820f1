//! sqrt(x). [`Function`](super::Function) says what each item must give.
//!
//! The core's y is half the root, so that it is in [1/2, 1) for x in [1,4). No comparison here takes a root: in scaled
//! integers, the true value T of a mantissa m obeys T² = m·2^k.

use std::ops::Range;

use num_bigint::BigUint;

use super::exact_step::{MidpointTests, record_step, step_by_signs, unsigned};
use super::reduced::{BEYOND_MANTISSAS, Operand};
use super::special::{SpecialInput, SpecialResult};
use crate::arithmetic::{Number, Wire};
use crate::fixed::{Fixed, difference, lsb, pow2, shifted_left};
use crate::format::NumberFormat;

// The value, in floating point.

pub(super) fn formula() -> &'static str {
    "sqrt(x)"
}

pub(super) fn core_formula() -> &'static str {
    "sqrt(x)/2"
}

/// `sqrt` is a function of C, of Python's `math` and of VHDL's `math_real`.
pub(super) fn unit_name() -> &'static str {
    "sqrt_unit"
}

#[inline(always)]
pub(super) fn power() -> f64 {
    0.5
}

#[inline(always)]
pub(super) fn value(x: f64) -> f64 {
    x.sqrt()
}

#[inline(always)]
pub(super) fn inverse(value: f64) -> f64 {
    value * value
}

#[inline(always)]
pub(super) fn share_of_value(amount: f64, x: f64) -> f64 {
    2.0 * amount / x.sqrt()
}

/// The slope is 1/(8·value), and it flattens as x rises.
#[inline(always)]
pub(super) fn largest_change(step: f64, (value, _): (f64, f64)) -> f64 {
    0.125 * step / value
}

#[inline(always)]
pub(super) fn taylor_parabola(scale: f64, x: f64, step: f64) -> [f64; 3] {
    let (value, step) = (0.5 * scale * x.sqrt(), step / x);
    [value, 0.5 * value * step, -0.125 * value * step * step]
}

// Range reduction: sqrt(x·4^h) = 2^(h+1)·sqrt(x)/2. Special values follow IEEE 754's squareRoot.

#[inline(always)]
pub(super) fn core_exponent_bits() -> u32 {
    1
}

#[inline(always)]
pub(super) fn is_odd() -> bool {
    false
}

#[inline(always)]
pub(super) fn result_scale(exponent: i32) -> i32 {
    (exponent >> 1) + 1
}

#[inline]
pub(super) fn special_result(input: SpecialInput) -> SpecialResult {
    match input {
        SpecialInput::Zero => SpecialResult::Zero,
        SpecialInput::Infinity => SpecialResult::Infinity,
        SpecialInput::Negative | SpecialInput::Nan => SpecialResult::Nan,
    }
}

pub(super) fn describe_special_results(input: NumberFormat, output: NumberFormat, _: &str) -> String {
    match (input.is_float(), output.is_float()) {
        (true, true) => "+0, -0 and +inf give themselves. A NaN or any other negative x gives the quiet NaN.",
        (false, _) if !input.is_signed() => "Zero gives zero.",
        (false, true) => "Zero gives +0, and a negative x the quiet NaN.",
        (true, false) => "Zero, a negative x and a NaN give 0, and +inf gives the largest value.",
        (false, false) => "Zero and a negative x give 0.",
    }
    .into()
}

// The true value, exactly.

#[inline]
pub(super) fn scale(result_places: i32, input_places: i32) -> i32 {
    2 * result_places - input_places
}

#[inline]
pub(super) fn scaled_value(k: i32, m: u64) -> f64 {
    pow2(k >> 1) * (f64::from(1 + (k & 1)) * m as f64).sqrt()
}

/// The floor of a root is the floor of the root of the floor, so one shift and one integer root are exact.
pub(super) fn floor_of_value(k: i32, m: u128) -> u128 {
    match k {
        ..0 => m.checked_shr(k.unsigned_abs()).unwrap_or(0).isqrt(),
        _ if let Some(square) = shifted_left(m, k.unsigned_abs()) => square.isqrt(),
        _ => (BigUint::from(m) << k).sqrt().try_into().unwrap_or(u128::MAX),
    }
}

/// T is above halves/2 where m·2^(k+2) is above halves², so one shift finds the first such mantissa.
#[inline]
pub(super) fn mantissas_above(k: i32, halves: i128, or_equal: bool) -> Range<u128> {
    let (level, places) = (halves.unsigned_abs(), (k + 2).unsigned_abs());
    if halves <= 0 {
        return 0..u128::MAX;
    }
    // m·2^(k+2) is at least an integer exactly when m·2^(k+2) is above that integer less 1.
    let less = u8::from(or_equal);
    let last_below = match level.checked_mul(level) {
        Some(square) if k + 2 >= 0 => Some((square - u128::from(less)).checked_shr(places).unwrap_or(0)),
        Some(square) => shifted_left(square, places).map(|it| it - u128::from(less)),
        None if k + 2 >= 0 => ((BigUint::from(level).pow(2) - less) >> places).try_into().ok(),
        None => None,
    };
    last_below.unwrap_or(BEYOND_MANTISSAS).min(BEYOND_MANTISSAS) + 1..u128::MAX
}

/// result - T = (result² - m·2^k) / (result + T). The subtraction is done in integers, so no digit is lost. Where one of
/// its operands doesn't fit 128 bits, the two are far apart, or the result is saturated.
#[inline(always)]
pub(super) fn scaled_error(k: i32, result: u64, m: u64) -> (f64, f64) {
    let (truth, square) = (scaled_value(k, m), u128::from(result) * u128::from(result));
    let (up, down) = (k.max(0).unsigned_abs(), k.min(0).unsigned_abs());
    match shifted_left(square, down).zip(shifted_left(m.into(), up)).filter(|_| result > 0) {
        Some((square, exact)) => (difference(square, exact) * lsb(down) / (result as f64 + truth), truth),
        None => (result as f64 - truth, truth),
    }
}

/// By the Euler-Maclaurin formula. The mean of sqrt over an interval lies `above_chord` over the mean of its end values.
#[inline]
pub(super) fn sum_of_errors(
    (first, error_a, a): (u64, f64, f64),
    (last, error_z, z): (u64, f64, f64),
) -> f64 {
    let (steps, rise) = ((last - first) as f64, error_a - error_z);
    let above_chord = rise * (rise / (6.0 * (a + z)));
    (steps + 1.0) * (error_a + error_z) / 2.0 - steps * above_chord
        + (a / first as f64 - z / last as f64) / 24.0
}

// The error of the core's y.

/// 4y² - x. It is subtracted in integers, and only then rounded.
#[inline]
fn excess(y: Fixed, x: Fixed) -> f64 {
    let (square, point) = (u128::from(y.value) * u128::from(y.value), 2 * y.bits - 2);
    difference(square, u128::from(x.value) << (point - x.bits)) * lsb(point)
}

/// 4y²/x - 1.
#[inline]
pub(super) fn residual(y: Fixed, x: Fixed) -> f64 {
    excess(y, x) / x.to_f64()
}

#[inline(always)]
pub(super) fn rough_residual(y: f64, x: f64) -> f64 {
    rough_excess(y, x) / x
}

#[inline(always)]
pub(super) fn rough_excess(y: f64, x: f64) -> f64 {
    4.0 * y * y - x
}

#[inline]
pub(super) fn relative_error(residual: f64) -> f64 {
    residual / (1.0 + (1.0 + residual).sqrt())
}

#[inline]
pub(super) fn error(y: Fixed, x: Fixed) -> f64 {
    error_from_excess(excess(y, x), y.to_f64(), x.to_f64())
}

#[inline(always)]
fn error_from_excess(excess: f64, y: f64, x: f64) -> f64 {
    excess / (4.0 * y + 2.0 * x.sqrt())
}

/// A fused multiply-add rounds the excess once, as [`excess`] does.
#[inline(always)]
pub(super) fn error_in_doubles(y: f64, _: u32, x: f64, _: u32) -> f64 {
    error_from_excess((2.0 * y).mul_add(2.0 * y, -x), y, x)
}

// The exact rounding step. (r ± 1/2)² is below the integer T² exactly when r² ± r is, so the excess is r² ± r - T².
// In the core, T² is x·2^(2p).

#[inline(always)]
pub(super) fn exact_step<N: Number>(x: Operand<N>, r: N, p: u32) -> N {
    let centre = r.times(r, "") - (x.odd.choose(x.mantissa << 1, x.mantissa) << p);
    step_by_signs(r, centre - r, centre + r)
}

pub(super) fn record_exact_step<'a>(x: Operand<Wire<'a>>, r: Wire<'a>, p: u32, y_error: f64) -> Wire<'a> {
    let square = r.times(r, "correction").named("r_square", "Correction: square r.");
    let x = x.odd.choose(x.mantissa << 1, x.mantissa).named("true_square", "");
    let centre = (square - (x << p)).named("excess", "Correction: r^2 +- r - x, without its known top bits.");
    // In ULP, an excess is d·(2T + d) - 1/4, where d = r ± 1/2 - T.
    let (most, d) = (pow2(p as i32 + 1), y_error * pow2(p as i32 + 1) + 1.0);
    record_step(r, (centre, r), d * (2.0 * most + d) + 1.0, p)
}

pub(super) fn record_midpoint_tests(tests: MidpointTests<'_>) {
    let (r, bits) = (tests.r, 2 * tests.r.span().end());
    let square = unsigned(r.times(r, "correction").named("r_square", "Correction: square r."), bits);
    let note = "Correction: compare (2r +- 1)^2 with the input.";
    tests.finish((square << 2) + r.constant(1), r << 2, bits + 2, note);
}
