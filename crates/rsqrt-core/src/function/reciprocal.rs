//! 1/x. [`Function`](super::Function) says what each item must give.
//!
//! The core sees no bit of the exponent, so its x is in [1,2). No comparison here divides: in scaled integers, the true
//! value T of a mantissa m obeys T·m = 2^k.

use std::ops::Range;

use num_bigint::BigUint;

use super::exact_step::{MidpointTests, record_step, step_by_signs, unsigned};
use super::reduced::{BEYOND_MANTISSAS, Operand};
use super::special::{SpecialInput, SpecialResult};
use crate::arithmetic::{Number, Wire};
use crate::fixed::{Fixed, difference, lsb, pow2};
use crate::format::NumberFormat;

// The value, in floating point.

pub(super) fn formula() -> &'static str {
    "1/x"
}

pub(super) fn core_formula() -> &'static str {
    formula()
}

/// `reciprocal` is a function of VHDL's `fixed_pkg` and `float_pkg`.
pub(super) fn unit_name() -> &'static str {
    "reciprocal_unit"
}

#[inline(always)]
pub(super) fn power() -> f64 {
    -1.0
}

#[inline(always)]
pub(super) fn value(x: f64) -> f64 {
    1.0 / x
}

#[inline(always)]
pub(super) fn inverse(value: f64) -> f64 {
    1.0 / value
}

#[inline(always)]
pub(super) fn share_of_value(amount: f64, x: f64) -> f64 {
    amount * x
}

/// The slope is -value², and it flattens as x rises.
#[inline(always)]
pub(super) fn largest_change(step: f64, (_, value): (f64, f64)) -> f64 {
    step * value * value
}

#[inline(always)]
pub(super) fn taylor_parabola(scale: f64, x: f64, step: f64) -> [f64; 3] {
    let (value, step) = (scale / x, step / x);
    [value, -value * step, value * step * step]
}

// Range reduction: 1/(x·2^e) = 2^-e/x. Special values follow IEEE 754's division.

#[inline(always)]
pub(super) fn core_exponent_bits() -> u32 {
    0
}

#[inline(always)]
pub(super) fn is_odd() -> bool {
    true
}

#[inline(always)]
pub(super) fn result_scale(exponent: i32) -> i32 {
    -exponent
}

/// A negative input is special only if the output has no sign.
#[inline]
pub(super) fn special_result(input: SpecialInput) -> SpecialResult {
    match input {
        SpecialInput::Zero => SpecialResult::Infinity,
        SpecialInput::Infinity => SpecialResult::Zero,
        SpecialInput::Negative | SpecialInput::Nan => SpecialResult::Nan,
    }
}

pub(super) fn describe_special_results(input: NumberFormat, output: NumberFormat, for_zero: &str) -> String {
    match (input.is_float(), output.is_float(), output.is_signed()) {
        (true, true, _) => {
            "y has the sign of x. A zero gives an infinity, an infinity gives a zero, and a NaN the quiet NaN."
                .into()
        }
        (false, true, _) if !input.is_signed() => "Zero gives +inf.".into(),
        (false, ..) if !input.is_signed() => format!("Zero gives {for_zero}."),
        (false, true, _) => "y has the sign of x, and zero gives +inf.".into(),
        (true, _, true) => format!("y has the sign of x. Zero and a NaN give {for_zero}, and an infinity gives 0."),
        (false, _, true) => format!("y has the sign of x, and zero gives {for_zero}."),
        (true, ..) => format!("Zero, a negative x and a NaN give {for_zero}, and +inf gives 0."),
        (false, ..) => format!("Zero and a negative x give {for_zero}."),
    }
}

// The true value, exactly.

#[inline]
pub(super) fn scale(result_places: i32, input_places: i32) -> i32 {
    result_places + input_places
}

#[inline]
pub(super) fn scaled_value(k: i32, m: u64) -> f64 {
    pow2(k) / m as f64
}

/// (2^`k` - `less`) / `divisor`, rounded down, or the largest `u128` if that is less.
#[inline]
fn quotient(k: i32, less: u8, divisor: u128) -> u128 {
    match k {
        ..0 => 0,
        0..128 => ((1 << k) - u128::from(less)) / divisor,
        128..256 => (((BigUint::from(1u8) << k) - less) / divisor).try_into().unwrap_or(u128::MAX),
        _ => u128::MAX,
    }
}

pub(super) fn floor_of_value(k: i32, m: u128) -> u128 {
    if m == 0 { u128::MAX } else { quotient(k, 0, m) }
}

/// T is above halves/2 where m·halves is below 2^(k+1), so one division finds the last such mantissa.
#[inline]
pub(super) fn mantissas_above(k: i32, halves: i128, or_equal: bool) -> Range<u128> {
    let last =
        if halves > 0 { quotient(k + 1, (!or_equal).into(), halves.unsigned_abs()) } else { u128::MAX };
    0..last.min(BEYOND_MANTISSAS) + 1
}

/// result - T = (result·m - 2^k) / m. The subtraction is done in integers, so no digit is lost.
#[inline(always)]
pub(super) fn scaled_error(k: i32, result: u64, m: u64) -> (f64, f64) {
    let truth = scaled_value(k, m);
    match k {
        0..128 => (difference(u128::from(result) * u128::from(m), 1 << k) / m as f64, truth),
        _ => (result as f64 - truth, truth),
    }
}

/// By the Euler-Maclaurin formula. Let u be half the difference of the end values, as a share of their mean. The mean of
/// 1/x over the interval lies under their mean by the share Σ 2u^(2j) / (4j² - 1), for j from 1 on. u is below 1/3.
#[inline]
pub(super) fn sum_of_errors(
    (first, error_a, a): (u64, f64, f64),
    (last, error_z, z): (u64, f64, f64),
) -> f64 {
    /// The series ends when its terms fall below this share of the first.
    const LAST_TERM: f64 = pow2(-52);
    let (steps, u) = ((last - first) as f64, (error_z - error_a) / (a + z));
    let powers = std::iter::successors(Some(1.0), |power| Some(power * u * u).filter(|&it| it > LAST_TERM));
    let series: f64 = powers.zip(1..=32).map(|(power, j)| power / f64::from(4 * j * j - 1)).sum();
    let below_chord = (error_z - error_a) * u * series;
    (steps + 1.0) * (error_a + error_z) / 2.0 + steps * below_chord
        - (a / first as f64 - z / last as f64) / 12.0
}

// The error of the core's y.

/// y·x - 1. It is subtracted in integers, and only then rounded.
#[inline]
pub(super) fn residual(y: Fixed, x: Fixed) -> f64 {
    difference(u128::from(y.value) * u128::from(x.value), 1 << (y.bits + x.bits)) * lsb(y.bits + x.bits)
}

#[inline(always)]
pub(super) fn rough_residual(y: f64, x: f64) -> f64 {
    y * x - 1.0
}

#[inline(always)]
pub(super) fn rough_excess(y: f64, x: f64) -> f64 {
    rough_residual(y, x)
}

#[inline]
pub(super) fn relative_error(residual: f64) -> f64 {
    residual
}

#[inline]
pub(super) fn error(y: Fixed, x: Fixed) -> f64 {
    residual(y, x) / x.to_f64()
}

/// A fused multiply-add rounds the residual once, as [`residual`] does.
#[inline(always)]
pub(super) fn error_in_doubles(y: f64, _: u32, x: f64, _: u32) -> f64 {
    y.mul_add(x, -1.0) / x
}

// The exact rounding step. The excess is (2r ± 1)·m - 2^(k+1). In the core, k + 1 is 2p + 2.

#[inline(always)]
pub(super) fn exact_step<N: Number>(x: Operand<N>, r: N, p: u32) -> N {
    let centre = (r.times(x.mantissa, "") << 1) - r.constant(1 << (2 * p + 2));
    step_by_signs(r, centre - x.mantissa, centre + x.mantissa)
}

pub(super) fn record_exact_step<'a>(x: Operand<Wire<'a>>, r: Wire<'a>, p: u32, y_error: f64) -> Wire<'a> {
    let product =
        r.times(x.mantissa, "correction").named("m_r_product", "Correction: multiply r by m = 1.fraction.");
    let centre = (product << 1) - r.constant(1 << (2 * p + 2));
    // In ULP, an excess is m·d, where d = 2r ± 1 - 2T.
    let (m, d) = (pow2(p as i32 + 1), y_error * pow2(p as i32 + 2) + 2.0);
    record_step(r, (centre, x.mantissa), m * d, p)
}

pub(super) fn record_midpoint_tests(tests: MidpointTests<'_>) {
    let MidpointTests { r, m, .. } = tests;
    let bits = r.span().end() + m.span().end();
    let note = "Correction: multiply r by all the bits of the input, m.";
    let product = unsigned(r.times(m, "correction").named("m_r_product", note), bits);
    let note = "Correction: compare m * (4r +- 2) with the power of two that the true value gives.";
    tests.finish(product << 2, m << 1, bits + 2, note);
}
