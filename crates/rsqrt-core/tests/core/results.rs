//! `docs/arithmetic.md` in big integers, sharing no code with the crate: from a bit pattern to its result.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use rsqrt_core::{
    Design, Function, NumberFormat, OnZero, Rounding, Sampling, Subnormals, Unit, WordRounding,
};

use crate::reference::{bisect, datapath, two_to};

/// The fraction bits of a true value.
pub const POINT: u32 = 160;

/// An integer times 2 to a power.
pub type Value = (u64, i64);

/// What an input is. Where the sign passes to the result, it is what the input's magnitude is.
pub enum Input {
    Finite(Value),
    /// A finite input whose result overflows or is flushed. This is that result's magnitude.
    Limited(u64),
    Zero,
    Infinite,
    NegativeOrNan,
}

fn scaled(value: BigInt, power: i64) -> BigInt {
    value << power.max(0) >> (-power).max(0)
}

fn bias(exponent_bits: u32) -> i64 {
    (1 << (exponent_bits - 1)) - 1
}

pub fn passes_sign(design: &Design) -> bool {
    design.function() == Function::Reciprocal
        && design.input_format().is_signed()
        && design.output_format().is_signed()
}

pub fn has_sign_bit(design: &Design, pattern: u64) -> bool {
    design.input_format().is_signed() && pattern >> (design.input_format().width() - 1) == 1
}

/// The bit pattern of minus a value.
pub fn negative(format: NumberFormat, pattern: u64) -> u64 {
    let half = 1u128 << (format.width() - 1);
    (if format.is_float() { u128::from(pattern) + half } else { 2 * half - u128::from(pattern) } % (2 * half))
        as u64
}

/// The class of an input, whatever the output is.
pub fn class(design: &Design, pattern: u64) -> Input {
    let (format, point) = (design.input_format(), i64::from(design.input_format().fraction_bits()));
    let is_refused = has_sign_bit(design, pattern) && !passes_sign(design);
    let Some(exponent_bits) = format.exponent_bits() else {
        return match pattern {
            0 => Input::Zero,
            _ if is_refused => Input::NegativeOrNan,
            _ if has_sign_bit(design, pattern) => Input::Finite((negative(format, pattern), -point)),
            _ => Input::Finite((pattern, -point)),
        };
    };
    let (field, fraction) = ((pattern >> point) as i64 % (1 << exponent_bits), pattern % (1 << point));
    match field {
        0 if fraction == 0 || design.subnormals() == Subnormals::Flush => Input::Zero,
        _ if is_refused => Input::NegativeOrNan,
        0 => Input::Finite((fraction, 1 - bias(exponent_bits) - point)),
        _ if field <= 2 * bias(exponent_bits) => {
            Input::Finite((fraction + (1 << point), field - bias(exponent_bits) - point))
        }
        _ if fraction == 0 => Input::Infinite,
        _ => Input::NegativeOrNan,
    }
}

pub fn input(design: &Design, pattern: u64) -> Input {
    let (class, output) = (class(design, pattern), design.output_format());
    let (&Input::Finite(x), Some(bits)) = (&class, output.exponent_bits()) else { return class };
    let against_least_normal = || compare(design, &2.into(), (&x.0.into(), x.1), 1 - bias(bits));
    match scale(design, x) - 1 {
        top if top > bias(bits) => Input::Limited(output.largest() + 1),
        top if top < 1 - bias(bits) && design.subnormals() == Subnormals::Flush => {
            Input::Limited(u64::from(against_least_normal().is_eq()) << output.fraction_bits())
        }
        _ => class,
    }
}

fn exponent((integer, power): Value) -> i64 {
    i64::from(integer.ilog2()) + power
}

/// The true value is y times 2 to this power.
fn scale(design: &Design, x: Value) -> i64 {
    match design.function() {
        Function::Rsqrt => -exponent(x).div_euclid(2),
        Function::Sqrt => exponent(x).div_euclid(2) + 1,
        _ => -exponent(x),
    }
}

/// log2 of the result's last place.
fn ulp(design: &Design, x: Value) -> i64 {
    let output = design.output_format();
    let top = output.exponent_bits().map_or(0, |bits| (scale(design, x) - 1).max(1 - bias(bits)));
    top - i64::from(output.fraction_bits())
}

/// The largest magnitude of a fixed-point result.
fn largest(design: &Design, is_negative: bool) -> u64 {
    let output = design.output_format();
    (u64::MAX >> (64 - output.width() + u32::from(output.is_signed())))
        + u64::from(is_negative && passes_sign(design))
}

/// Whether the results of the octave of x are subnormal.
pub fn is_subnormal(design: &Design, x: Value) -> bool {
    design.output_format().exponent_bits().is_some_and(|bits| scale(design, x) - 1 < 1 - bias(bits))
}

/// The least and the greatest r.
fn limits(design: &Design, x: Value, is_negative: bool) -> (u64, u64) {
    let output = design.output_format();
    match output.exponent_bits() {
        Some(_) if is_subnormal(design, x) => (0, 1 << output.fraction_bits()),
        Some(_) => (1 << output.fraction_bits(), 2 << output.fraction_bits()),
        None => (0, largest(design, is_negative)),
    }
}

/// What a result's magnitude is above its r.
fn base(design: &Design, x: Value) -> u64 {
    let output = design.output_format();
    let field = |bits| (bias(bits) + ulp(design, x) + i64::from(output.fraction_bits())) as u64;
    output.exponent_bits().map_or(0, |bits| (field(bits) - 1) << output.fraction_bits())
}

/// The r of the `output` of a finite input.
pub fn in_ulp(design: &Design, pattern: u64, x: Value, output: u64) -> u64 {
    (if has_sign_bit(design, pattern) { negative(design.output_format(), output) } else { output })
        - base(design, x)
}

/// The square of the true value in units of 2^`ulp`, as a numerator and a denominator.
pub fn squared(design: &Design, (integer, power): (&BigInt, i64), ulp: i64) -> (BigInt, BigInt) {
    let (above, below, power) = match design.function() {
        Function::Rsqrt => (1.into(), integer.clone(), -power),
        Function::Sqrt => (integer.clone(), 1.into(), power),
        _ => (1.into(), integer * integer, -2 * power),
    };
    (above << (power - 2 * ulp).max(0), below << (2 * ulp - power).max(0))
}

/// Compares `halves`/2 ULP with the true value, by its square.
fn compare(design: &Design, halves: &BigInt, x: (&BigInt, i64), ulp: i64) -> Ordering {
    let (above, below) = squared(design, x, ulp - 1);
    (halves * halves.abs() * below).cmp(&above)
}

/// The true value in ULP, to [`POINT`] bits of which the last says that it is inexact; and whether it saturates.
pub fn truth(design: &Design, x: Value, is_negative: bool) -> (BigInt, bool) {
    let (above, below) = squared(design, (&x.0.into(), x.1), ulp(design, x) + 1 - i64::from(POINT));
    let root = (&above / &below).sqrt();
    let is_exact = &root * &root * below == above;
    let (value, most) =
        (root * 2u8 + u8::from(!is_exact), BigInt::from(limits(design, x, is_negative).1) << POINT);
    (value.clone().min(most.clone()), value > most)
}

/// The true value in ULP, however large it is.
pub fn truth_f64(design: &Design, x: Value) -> f64 {
    let power = match design.function() {
        Function::Rsqrt => -0.5,
        Function::Sqrt => 0.5,
        _ => -1.0,
    };
    (power * (x.0 as f64).log2() + (power * x.1 as f64 - ulp(design, x) as f64)).exp2()
}

/// Whether a tie must go to the even result. In 1/sqrt with a fixed-point output, either is correct.
pub fn needs_even(design: &Design) -> bool {
    design.function() != Function::Rsqrt || design.output_format().is_float()
}

/// Rounds a [`truth`] to nearest. Ties go up, unless they must go to even.
fn nearest(design: &Design, truth: &BigInt) -> BigInt {
    let is_even_tie = needs_even(design) && truth % two_to(POINT + 1) == two_to(POINT - 1);
    (truth + two_to(POINT - 1) - u8::from(is_even_tie)) >> POINT
}

/// The result of a special input, or none for a finite one.
pub fn special_result(design: &Design, pattern: u64) -> Option<u64> {
    let (output, is_root) = (design.output_format(), design.function() == Function::Sqrt);
    let (sign, infinity) =
        (u64::from(has_sign_bit(design, pattern)) << (output.width() - 1), output.largest().wrapping_add(1));
    Some(match (class(design, pattern), output.is_float()) {
        (Input::Zero, true) => sign + if is_root { 0 } else { infinity },
        (Input::Infinite, true) => sign + if is_root { infinity } else { 0 },
        (Input::NegativeOrNan, true) => infinity + (1 << (output.fraction_bits() - 1)),
        (Input::Infinite, false) => u64::from(is_root) * output.largest(),
        (Input::Zero | Input::NegativeOrNan, false) => {
            u64::from(!is_root && design.on_zero() == OnZero::Max) * output.largest()
        }
        _ => return None,
    })
}

pub fn evaluate(unit: &Unit, pattern: u64) -> u64 {
    let (design, is_negative) = (unit.design(), has_sign_bit(unit.design(), pattern));
    let word =
        |address: u64| (unit.rom().full_words()[address as usize] as u64).min(largest(design, is_negative));
    let is_by_word = !design.normalize() && !has_float(design);
    let magnitude = match input(design, pattern) {
        Input::Finite(x) if design.is_recurrence() => base(design, x) + by_recurrence(design, x, is_negative),
        Input::Finite(x) if design.normalize() => base(design, x) + by_core(unit, x, is_negative),
        Input::Finite(x) if is_by_word && x.0 <= design.input_format().largest() => {
            word(x.0 >> low_bits(design))
        }
        Input::Finite(x) => {
            let truth = truth(design, x, is_negative).0;
            let is_nearest = design.word_rounding() == WordRounding::Nearest;
            base(design, x)
                + if is_nearest { nearest(design, &truth) } else { truth >> POINT }.to_u64().unwrap()
        }
        Input::Limited(magnitude) => magnitude,
        _ if is_by_word => return word(0).min(largest(design, false)),
        _ => return special_result(design, pattern).unwrap(),
    };
    if is_negative { negative(design.output_format(), magnitude) } else { magnitude }
}

/// The r of a unit that normalises.
fn by_core(unit: &Unit, x: Value, is_negative: bool) -> u64 {
    let (design, e) = (unit.design(), exponent(x));
    let (p, ulp, (least, most)) = (design.core_bits(), ulp(design, x), limits(design, x, is_negative));
    let f = scaled(x.0.into(), i64::from(p) - i64::from(x.0.ilog2())) - two_to(p);
    let odd = e.rem_euclid(2) == 1 && design.function() != Function::Reciprocal;
    let y = datapath(unit, f.to_u64().unwrap(), odd).0.pop().unwrap();
    let doubled = scaled(y, 1 - i64::from(p + 1 + design.guard_bits()) + scale(design, x) - ulp);
    let mut r: BigInt = (doubled + u8::from(design.rounding() != Rounding::Truncate)) / 2;
    if design.rounding() == Rounding::Correct {
        let moves = |half: i8, away: Ordering| {
            let side = compare(design, &(&r * 2u8 + half), (&x.0.into(), x.1), ulp);
            i8::from(side == away || (side.is_eq() && needs_even(design) && r.bit(0)))
        };
        r += moves(1, Ordering::Less) - moves(-1, Ordering::Greater);
    }
    r.clamp(least.into(), most.into()).to_u64().unwrap()
}

/// The r of a recurrence with no `input_range`, as `docs/recurrence.md` defines it. It takes a root in place of the steps.
fn by_recurrence(design: &Design, x: Value, is_negative: bool) -> u64 {
    let (input, output, steps) = (design.input_format(), design.output_format(), i64::from(design.steps()));
    let (is_root, rounding) = (design.function() == Function::Sqrt, design.rounding());
    let (mut seen, mut top) = (x, scale(design, x));
    if !has_float(design) {
        let extreme = (if is_root { input.largest() } else { 1 }, x.1);
        top = scale(design, extreme).min(i64::from(output.magnitude_bits()) + ulp(design, x));
    } else if rounding != Rounding::Correct {
        let unread = (i64::from(x.0.ilog2()) - steps - 1).max(0);
        seen = (x.0 >> unread, x.1 + unread);
    }
    let (above, below) = squared(design, (&seen.0.into(), seen.1), top - steps);
    let root = (&above / &below).sqrt();
    let is_exact = &root * &root * below == above;
    let (digits, has_sticky_bit) =
        (root - u8::from(is_exact && !is_root), is_root && rounding == Rounding::Correct);
    let most = limits(design, x, is_negative).1;
    if digits >= two_to(steps as u32) {
        return most;
    }
    // y in ULP, with enough fraction bits to be exact.
    const BITS: u32 = 4000;
    let y = scaled(
        digits * 2u8 + u8::from(!(has_sticky_bit && is_exact)),
        top - steps - 1 - ulp(design, x) + i64::from(BITS),
    );
    let is_even_tie = rounding == Rounding::Correct && &y % two_to(BITS + 1) == two_to(BITS - 1);
    let half = if rounding == Rounding::Truncate || is_even_tie { 0.into() } else { two_to(BITS - 1) };
    ((y + half) >> BITS).min(most.into()).to_u64().unwrap()
}

fn has_float(design: &Design) -> bool {
    design.input_format().is_float() || design.output_format().is_float()
}

fn low_bits(design: &Design) -> u32 {
    let format = design.input_format();
    format.width() - u32::from(format.is_signed()) - design.address_bits()
}

/// A word of a direct table between two fixed-point formats.
pub fn direct_word(design: &Design, address: u64) -> u64 {
    let (point, most) = (i64::from(design.input_format().fraction_bits()), largest(design, true));
    let (first, last) =
        (address << low_bits(design), (address << low_bits(design)) + ((1 << low_bits(design)) - 1));
    let doubled = match design.sampling() {
        _ if address == 0 && special_result(design, 0) == Some(0) => return 0,
        Sampling::Tuned if last > 0 => {
            let ends = [first.max(1), last].map(|integer| truth(design, (integer, -point), true).0);
            let (high, low) = (ends.iter().max().unwrap(), ends.iter().min().unwrap());
            if first == last {
                return nearest(design, high).to_u64().unwrap();
            }
            // Of the two words around the middle, the one with the lesser worst error; the upper of equals.
            let below: BigInt = (high + low) >> (POINT + 1);
            let worst = |word: &BigInt| (high - (word << POINT)).max((word << POINT) - low);
            return [&below + 1u8, below].iter().min_by_key(|word| worst(word)).unwrap().to_u64().unwrap();
        }
        Sampling::Left => BigInt::from(first) * 2u8,
        _ => BigInt::from(first) + last,
    };
    let half = u8::from(design.word_rounding() == WordRounding::Nearest);
    let ulp = -i64::from(design.output_format().fraction_bits());
    let word = bisect(65, |word| {
        let side = compare(design, &(word * 2u8 - half), (&doubled, -point - 1), ulp);
        side.is_lt() || (side.is_eq() && !(half == 1 && needs_even(design) && word.bit(0)))
    });
    word.min(most.into()).to_u64().unwrap()
}
