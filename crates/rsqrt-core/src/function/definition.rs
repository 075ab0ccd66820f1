//! The list of functions, and what the file of each function must define.

use std::ops::Range;

use super::reduced::Operand;
use super::rsqrt;
use super::special::{SpecialInput, SpecialResult};
use crate::arithmetic::{Number, Wire};
use crate::fixed::Fixed;

/// The function that a unit computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// The reciprocal square root, 1/sqrt(x).
    Rsqrt,
}

/// Declares methods of [`Function`]. Each calls the item of the same name in the function's own file.
macro_rules! defined_by_each {
    ($($(#[$attribute:meta])* $visibility:vis fn $name:ident$(<$n:ident>)?($($argument:ident: $kind:ty),*) -> $result:ty;)+) => {
        impl Function {$(
            $(#[$attribute])*
            #[inline(always)]
            $visibility fn $name$(<$n: Number>)?(self, $($argument: $kind),*) -> $result {
                match self {
                    Self::Rsqrt => rsqrt::$name($($argument),*),
                }
            }
        )+}
    };
}

/// A mantissa, the error of its result in ULP, and its true value in ULP.
type Point = (u64, f64, f64);

defined_by_each! {
    /// The function in words for a message, such as `1/sqrt(x)`.
    pub fn formula() -> &'static str;
    /// The power of x that the function is.
    pub fn power() -> f64;
    /// The value at `x`, in floating point.
    pub fn value(x: f64) -> f64;
    /// The x at which the function has this `value`, in floating point.
    pub(crate) fn inverse(value: f64) -> f64;
    /// `amount` divided by the value at `x`.
    pub(crate) fn share_of_value(amount: f64, x: f64) -> f64;
    /// How far the value can move over a `step` of x, from a point where it is at most `value`.
    pub(crate) fn largest_change(step: f64, value: f64) -> f64;
    /// The coefficients of the Taylor parabola of `scale` times the function around `x`, in units of `step`.
    pub(crate) fn taylor_parabola(scale: f64, x: f64, step: f64) -> [f64; 3];

    /// How many low bits of an input's exponent the core sees.
    #[doc(hidden)]
    pub fn core_exponent_bits() -> u32;
    /// For an input with this `exponent`, the result is the core's y times 2 to this power.
    #[doc(hidden)]
    pub fn result_scale(exponent: i32) -> i32;
    pub(crate) fn special_result(input: SpecialInput) -> SpecialResult;
    /// The results of the special inputs, in a sentence. `for_zero` names the fixed-point result of zero.
    pub(crate) fn describe_special_results(from_float: bool, to_float: bool, for_zero: &str) -> String;

    /// The number k that fixes the true value T of an integer mantissa m, where T has `result_places`
    /// fraction bits and m has `input_places`. The next few functions take this k.
    #[doc(hidden)]
    pub fn scale(result_places: i32, input_places: i32) -> i32;
    /// T in floating point.
    pub(crate) fn scaled_value(k: i32, m: u64) -> f64;
    /// The exact comparison: the mantissas whose T is above a level, or also at it if `or_equal`.
    /// The level is in halves of an ULP, and is below 2^68.
    pub(crate) fn mantissas_above(k: i32, halves: i128, or_equal: bool) -> Range<u128>;
    /// `result` - T, good to about 15 digits however small it is; and T.
    pub(crate) fn scaled_error(k: i32, result: u64, m: u64) -> (f64, f64);
    /// The sum of the errors of one result over all mantissas from one point to another.
    pub(crate) fn sum_of_errors(first: Point, last: Point) -> f64;

    /// A measure of the error of `y` that takes no root: zero at the true value, and rising with y.
    pub(crate) fn residual(y: Fixed, x: Fixed) -> f64;
    /// The residual from floats, good to about 15 decimal places.
    pub(crate) fn rough_residual(y: f64, x: f64) -> f64;
    /// The relative error of a y that has this residual.
    pub(crate) fn relative_error(residual: f64) -> f64;
    /// `y` less the value at `x`, good to about 15 digits however small it is.
    pub(crate) fn error(y: Fixed, x: Fixed) -> f64;
    /// Exactly what [`error`](Self::error) gives, in steps that suit vector registers; or NaN, where they can't. `y` is
    /// at most 1, and the two numbers have these fraction bits.
    pub(crate) fn error_in_doubles(y: f64, y_bits: u32, x: f64, x_bits: u32) -> f64;

    /// The exact rounding step: moves `r`, which has p+1 fraction bits, by one place toward the true value
    /// if the true value is more than half a place away.
    pub(crate) fn exact_step<N>(x: Operand<N>, r: N, p: u32) -> N;
}

/// These record hardware, so their results borrow from the graph of their arguments.
impl Function {
    /// The hardware of [`exact_step`](Self::exact_step), for an `r` that comes from a y within `y_error` of
    /// the true value.
    pub(crate) fn record_exact_step<'a>(
        self,
        x: Operand<Wire<'a>>,
        r: Wire<'a>,
        p: u32,
        y_error: f64,
    ) -> Wire<'a> {
        match self {
            Self::Rsqrt => rsqrt::record_exact_step(x, r, p, y_error),
        }
    }

    /// The arithmetic of an exact step outside the core. See [`Unit::exact_step`](crate::Unit::exact_step).
    pub(crate) fn record_midpoint_tests<'a>(self, r: Wire<'a>, m: Wire<'a>) {
        match self {
            Self::Rsqrt => rsqrt::record_midpoint_tests(r, m),
        }
    }

    /// Whether the value falls as x rises.
    pub fn is_falling(self) -> bool {
        self.power() < 0.0
    }

    /// Whether the result `later`, of a larger input, follows `earlier` in the function's direction.
    #[inline]
    pub(crate) fn are_in_order(self, earlier: u64, later: u64) -> bool {
        later == earlier || (later < earlier) == self.is_falling()
    }
}
