//! 1/sqrt(x). [`Function`](super::Function) says what each item must give.
//!
//! No comparison here takes a root. A number y is above 1/sqrt(x) exactly when y²x is above 1, and y²x is
//! an integer after scaling. In those scaled integers, the true value T of a mantissa m obeys T²·m = 2^k.

use std::ops::Range;

use num_bigint::BigUint;

use super::exact_step::{MidpointTests, record_step, step_by_signs, unsigned};
use super::reduced::{BEYOND_MANTISSAS, Operand};
use super::special::{SpecialInput, SpecialResult};
use crate::arithmetic::{Number, Span, Wire};
use crate::fixed::{Fixed, lsb, pow2};
use crate::format::NumberFormat;

// The value, in floating point.

pub(super) fn formula() -> &'static str {
    "1/sqrt(x)"
}

pub(super) fn core_formula() -> &'static str {
    formula()
}

pub(super) fn unit_name() -> &'static str {
    "rsqrt"
}

#[inline(always)]
pub(super) fn power() -> f64 {
    -0.5
}

#[inline(always)]
pub(super) fn value(x: f64) -> f64 {
    1.0 / x.sqrt()
}

#[inline(always)]
pub(super) fn inverse(value: f64) -> f64 {
    1.0 / (value * value)
}

#[inline(always)]
pub(super) fn share_of_value(amount: f64, x: f64) -> f64 {
    amount * x.sqrt()
}

/// The slope is -value³/2, and it flattens as x rises.
#[inline(always)]
pub(super) fn largest_change(step: f64, (_, value): (f64, f64)) -> f64 {
    0.5 * step * value * value * value
}

#[inline(always)]
pub(super) fn taylor_parabola(scale: f64, x: f64, step: f64) -> [f64; 3] {
    let (value, step) = (scale / x.sqrt(), step / x);
    [value, -0.5 * value * step, 0.375 * value * step * step]
}

// Range reduction: 1/sqrt(x·4^h) = 2^-h/sqrt(x). Special values follow IEEE 754's rSqrt.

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
    -(exponent >> 1)
}

#[inline]
pub(super) fn special_result(input: SpecialInput) -> SpecialResult {
    match input {
        SpecialInput::Zero => SpecialResult::Infinity,
        SpecialInput::Infinity => SpecialResult::Zero,
        SpecialInput::Negative | SpecialInput::Nan => SpecialResult::Nan,
    }
}

pub(super) fn describe_special_results(input: NumberFormat, output: NumberFormat, for_zero: &str) -> String {
    match (input.is_float(), output.is_float()) {
        (true, true) => {
            "+0 and -0 give infinities and +inf gives +0. A NaN or any other negative x gives the quiet NaN."
                .into()
        }
        (false, true) if !input.is_signed() => "Zero gives +inf.".into(),
        (false, false) if !input.is_signed() => format!("Zero gives {for_zero}."),
        (false, true) => "Zero gives +inf, and a negative x the quiet NaN.".into(),
        (true, false) => format!("Zero, a negative x and a NaN give {for_zero}, and +inf gives 0."),
        (false, false) => format!("Zero and a negative x give {for_zero}."),
    }
}

// The true value, exactly.

#[inline]
pub(super) fn scale(result_places: i32, input_places: i32) -> i32 {
    2 * result_places + input_places
}

#[inline]
pub(super) fn scaled_value(k: i32, m: u64) -> f64 {
    pow2(k >> 1) * (f64::from(1 + (k & 1)) / m as f64).sqrt()
}

pub(super) fn floor_of_value(k: i32, m: u128) -> u128 {
    let is_huge = m.checked_ilog2().is_none_or(|top| k - top as i32 > 250);
    if is_huge { u128::MAX } else { floor_of_inverse_root(k, m, 1) }
}

/// ⌊sqrt(2^`k` / `base`^`power`)⌋, for a quotient below 2^254.
///
/// The floor of a root is the floor of the root of the floor, so one division and one integer root are exact.
fn floor_of_inverse_root(k: i32, base: u128, power: u32) -> u128 {
    let Ok(k) = u32::try_from(k) else { return 0 };
    if let (Some(dividend), Some(divisor)) = (1u128.checked_shl(k), base.checked_pow(power)) {
        return (dividend / divisor).isqrt();
    }
    let quotient = (BigUint::from(1u8) << k) / BigUint::from(base).pow(power);
    let wide_root = |_| quotient.sqrt().try_into().expect("the root fits 127 bits");
    u128::try_from(&quotient).map_or_else(wide_root, u128::isqrt)
}

/// u^(-`power`/2), divided by sqrt(2) if `odd`, and truncated to `bits` fraction bits. `bits` is at most 63, and
/// u is at least 1.
pub(crate) fn inverse_root(u: Fixed, power: u32, odd: bool, bits: u32) -> u64 {
    let k = 2 * bits + power * u.bits - u32::from(odd);
    floor_of_inverse_root(k as i32, u.value.into(), power) as u64
}

/// T is above halves/2 where m·halves² is below 2^(k+2), so one division finds the last such mantissa.
#[inline]
pub(super) fn mantissas_above(k: i32, halves: i128, or_equal: bool) -> Range<u128> {
    let (level, less) = (halves.unsigned_abs(), u8::from(!or_equal));
    let last = match k + 2 {
        _ if halves <= 0 => BEYOND_MANTISSAS,
        ..0 => 0,
        scale @ ..128 if level >> 64 == 0 => ((1 << scale) - u128::from(less)) / (level * level),
        scale @ ..256 if let Some(last) = short_quotient(scale, level, or_equal) => last,
        scale @ ..256 => {
            let quotient = ((BigUint::from(1u8) << scale) - less) / BigUint::from(level).pow(2);
            quotient.try_into().unwrap_or(BEYOND_MANTISSAS)
        }
        _ => BEYOND_MANTISSAS,
    };
    0..last.min(BEYOND_MANTISSAS) + 1
}

/// The greatest m for which m·`level`² is below 2^`scale`, or at it if `or_equal`. The scale is 128 to 255. None if m or the
/// level is too long for this quick way, in which floating point leaves two values and one product decides between them.
#[inline]
fn short_quotient(scale: i32, level: u128, or_equal: bool) -> Option<u128> {
    let level = u64::try_from(level).ok().filter(|_| scale >= 128)?;
    let nearest = Some((pow2(scale) / (level as f64).powi(2)).round()).filter(|&it| it < pow2(48))? as u64;
    let (low, high) = u128::from(level).pow(2).carrying_mul(nearest.into(), 0);
    let order = (high, low).cmp(&(1 << (scale - 128), 0));
    Some(u128::from(nearest) - u128::from(if or_equal { order.is_gt() } else { order.is_ge() }))
}

/// result - T = (result²·m - 2^k) / (m·(result + T)). The subtraction is done in integers, so no digit is lost.
#[inline(always)]
pub(super) fn scaled_error(k: i32, result: u64, m: u64) -> (f64, f64) {
    let truth = scaled_value(k, m);
    if result == 0 || !(0..256).contains(&k) {
        return (result as f64 - truth, truth);
    }
    let (low, high) = (u128::from(result) * u128::from(result)).carrying_mul(m.into(), 0);
    let one = if k < 128 { (0, 1 << k) } else { (1 << (k - 128), 0) };
    // The processor could not predict the sign of the error, so the usual case has no branch on it.
    let short = i64::try_from(low.wrapping_sub(one.1) as i128)
        .ok()
        .filter(|_| high | one.0 | (low | one.1) >> 127 == 0);
    let excess = match short {
        Some(excess) => excess as f64,
        None if (high, low) >= one => wide_difference((high, low), one),
        None => -wide_difference(one, (high, low)),
    };
    (excess / (m as f64 * (result as f64 + truth)), truth)
}

/// The difference of two 256-bit numbers, each with its high half first. Only the top 63 bits of the difference
/// are converted, so scaling both numbers by a power of two scales the answer exactly.
#[inline]
fn wide_difference(large: (u128, u128), small: (u128, u128)) -> f64 {
    let (low, borrow) = large.1.overflowing_sub(small.1);
    let (top, point) = match large.0 - small.0 - u128::from(borrow) {
        0 => (low, 0),
        high => (
            high << high.leading_zeros() | low >> 1 >> (127 - high.leading_zeros()),
            128 - high.leading_zeros(),
        ),
    };
    let places = (128 - top.leading_zeros()).saturating_sub(63);
    (top >> places) as i64 as f64 * pow2((point + places) as i32)
}

/// By the Euler-Maclaurin formula. The mean of 1/sqrt over an interval is the harmonic mean of its end values,
/// which lies `below_chord` under their arithmetic mean.
#[inline]
pub(super) fn sum_of_errors(
    (first, error_a, a): (u64, f64, f64),
    (last, error_z, z): (u64, f64, f64),
) -> f64 {
    let (steps, fall) = ((last - first) as f64, error_z - error_a);
    let below_chord = fall * (fall / (2.0 * (a + z)));
    (steps + 1.0) * (error_a + error_z) / 2.0 + steps * below_chord
        - (a / first as f64 - z / last as f64) / 24.0
}

// The error of the core's y. Tuned words depend on how these round, so they must keep giving the same bits.

/// y²·x - 1. The product has at most 182 bits. It is subtracted in integers, and only then rounded.
#[inline]
pub(super) fn residual(y: Fixed, x: Fixed) -> f64 {
    let (square, point) = (u128::from(y.value) * u128::from(y.value), 2 * y.bits + x.bits);
    let low = u128::from(square as u64) * u128::from(x.value);
    // The high 128 bits come first, so that the pairs compare as the numbers do.
    let product = ((square >> 64) * u128::from(x.value) + (low >> 64), low as u64);
    let one = if point < 64 { (0, 1 << point) } else { (1 << (point - 64), 0) };
    let (large, small, sign) = if product >= one { (product, one, 1.0) } else { (one, product, -1.0) };
    let (low, borrow) = large.1.overflowing_sub(small.1);
    let high = large.0 - small.0 - u128::from(borrow);
    let high = (high >> 64) as u64 as f64 * pow2(64) + high as u64 as f64;
    sign * (high * pow2(64) + low as f64) * lsb(point)
}

#[inline(always)]
pub(super) fn rough_residual(y: f64, x: f64) -> f64 {
    y * y * x - 1.0
}

#[inline(always)]
pub(super) fn rough_excess(y: f64, x: f64) -> f64 {
    rough_residual(y, x)
}

#[inline]
pub(super) fn relative_error(residual: f64) -> f64 {
    residual / (1.0 + (1.0 + residual).sqrt())
}

#[inline]
pub(super) fn error(y: Fixed, x: Fixed) -> f64 {
    error_from_residual(residual(y, x), y.to_f64(), x.to_f64())
}

#[inline(always)]
fn error_from_residual(residual: f64, y: f64, x: f64) -> f64 {
    let root = x.sqrt();
    residual / ((1.0 + y * root) * root)
}

/// If y² is exact in a double, a fused multiply-add rounds the residual once. So does [`residual`], if the residual is
/// below 2^64 units of its last place.
#[inline(always)]
pub(super) fn error_in_doubles(y: f64, y_bits: u32, x: f64, x_bits: u32) -> f64 {
    let residual = (y * y).mul_add(x, -1.0);
    let is_same =
        2 * y_bits <= f64::MANTISSA_DIGITS && residual.abs() < pow2(64 - (2 * y_bits + x_bits) as i32);
    if is_same { error_from_residual(residual, y, x) } else { f64::NAN }
}

// The exact rounding step. The excess is (2r ± 1)²·m - 2^(k+2). In the core, k + 2 is 3p + 4, or one less for an odd
// exponent.

/// Software needs only the top of each excess. It splits each square in two halves, so that every operand fits a
/// vector lane and every product fits 128 bits.
#[inline(always)]
pub(super) fn exact_step<N: Number>(x: Operand<N>, r: N, p: u32) -> N {
    #[inline(always)]
    fn excess<N: Number>(x: N, midpoint: N, p: u32) -> N {
        let square = midpoint.times(midpoint, "");
        (square >> (p + 4)).times(x, "") + (square.low(p + 4).times(x, "") >> (p + 4))
            - x.constant(1 << (2 * p))
    }
    let (x, one) = (x.odd.choose(x.mantissa << 1, x.mantissa), r.constant(1));
    step_by_signs(r, excess(x, (r + r - one).at_least(0), p), excess(x, r + r + one, p))
}

/// Hardware expands (2r ± 1)²·m to 4·r·r·m + m ± 4·r·m, so that both midpoints share two multipliers.
/// Returns their products, r·m and r·r·m. m has `m_bits` bits.
fn record_shared_products<'a>(r: Wire<'a>, m: Wire<'a>, m_bits: u32, note: &'static str) -> [Wire<'a>; 2] {
    let r_bits = r.span().end();
    let once = r.times(m, "correction 1").named("m_r", note).narrow(Span::field(r_bits + m_bits));
    [once, r.times(once, "correction 2").named("m_r_r", "Correction: multiply by r again.")]
}

/// The largest magnitude of an excess, if y is within `y_error` of the true value T.
///
/// In ULP, an excess is m·d·(4T + d), where d = 2r ± 1 - 2T. r is within half an ULP of y, m is below 2^(p+1), and m·T is
/// below √2·2^(2p+1).
fn largest_excess(p: u32, y_error: f64) -> f64 {
    let (d, m) = (y_error * pow2(p as i32 + 2) + 2.0, pow2(p as i32 + 1));
    // 1.42 is above √2 by more than floating point can lose.
    d * m * (2.0 * 1.42 * m + d)
}

pub(super) fn record_exact_step<'a>(x: Operand<Wire<'a>>, r: Wire<'a>, p: u32, y_error: f64) -> Wire<'a> {
    let m = x.mantissa;
    let [once, twice] = record_shared_products(r, m, p + 1, "Correction: multiply r by m = 1.fraction.");
    let centre = ((twice << 2) + m + (x.odd << (3 * p + 3)) - (r.constant(1) << (3 * p + 4)))
        .named("excess", "Correction: x * (r +- 1/2)^2 - 1, without its known top bits.");
    record_step(r, (centre, once << 2), largest_excess(p, y_error), p)
}

pub(super) fn record_midpoint_tests(tests: MidpointTests<'_>) {
    let MidpointTests { r, m, .. } = tests;
    let (r_bits, m_bits) = (r.span().end(), m.span().end());
    let [once, twice] =
        record_shared_products(r, m, m_bits, "Correction: multiply r by all the bits of the input, m.");
    let bits = 2 * r_bits + m_bits;
    let (spread, centre) = (once.modulo(r_bits + m_bits) << 2, (unsigned(twice, bits) << 2) + m);
    let note = "Correction: compare m * (2r +- 1)^2 with the power of two that the true value gives.";
    tests.finish(centre, spread, bits + 2, note);
}
