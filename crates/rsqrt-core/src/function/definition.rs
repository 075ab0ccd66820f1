//! The list of functions, and what the file of each function must define.

use std::ops::{Range, RangeInclusive};

use super::exact_step::MidpointTests;
use super::reduced::Operand;
use super::special::{SpecialInput, SpecialResult};
use super::{reciprocal, rsqrt, sqrt};
use crate::arithmetic::{Number, Wire};
use crate::choice::choices;
use crate::fixed::{Fixed, pow2};
use crate::format::NumberFormat;

/// Declares [`Function`], and the macro `in_own_file!`. That macro calls an item of the file that has the function's name.
/// `$d` is a dollar sign, for the inner macro.
macro_rules! functions {
    ($d:tt $($(#[$doc:meta])* $variant:ident = $name:literal in $file:ident,)+) => {
        choices! {
            /// The function that a unit computes.
            #[non_exhaustive]
            Function { $($(#[$doc])* $variant = $name,)+ }
        }

        impl Function {
            /// Every function, the default first.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Runs a copy of `body` in which the function is a constant. See [`vectorised_for`].
            #[inline(always)]
            pub(crate) fn as_constant<T>(self, body: impl FnOnce(Self) -> T) -> T {
                match self { $(Self::$variant => body(Self::$variant),)+ }
            }
        }

        macro_rules! in_own_file {
            ($d function:expr, $d item:ident $d arguments:tt) => {
                match $d function { $(Function::$variant => $file::$d item $d arguments,)+ }
            };
        }
    };
}

functions! {$
    /// The reciprocal square root, 1/sqrt(x).
    Rsqrt = "rsqrt" in rsqrt,
    /// The square root, sqrt(x).
    Sqrt = "sqrt" in sqrt,
    /// The reciprocal, 1/x.
    Reciprocal = "reciprocal" in reciprocal,
}

/// As `vectorised!`, for a body that calls methods of the variable `$function`. The body is compiled once for each
/// function, since a loop that chooses between them is not vectorised.
macro_rules! vectorised_for {
    ($function:ident, $arch:expr, $body:expr) => {
        $crate::arithmetic::instructions::vectorised!(
            $arch,
            $function.as_constant(
                #[inline(always)]
                |$function| $body
            )
        )
    };
}
pub(crate) use vectorised_for;

/// Declares methods of [`Function`]. Each calls the item of the same name in the function's own file.
macro_rules! defined_by_each {
    ($($(#[$attribute:meta])* $visibility:vis fn $name:ident$(<$n:ident>)?($($argument:ident: $kind:ty),*) -> $result:ty;)+) => {
        impl Function {$(
            $(#[$attribute])*
            #[inline(always)]
            $visibility fn $name$(<$n: Number>)?(self, $($argument: $kind),*) -> $result {
                in_own_file!(self, $name($($argument),*))
            }
        )+}
    };
}

/// A mantissa, the error of its result in ULP, and its true value in ULP.
type Point = (u64, f64, f64);

defined_by_each! {
    /// The function in words for a message, such as `1/sqrt(x)`.
    pub fn formula() -> &'static str;
    /// The core's y in words. It is the function times a power of two, which brings it into [1/2, 1].
    #[doc(hidden)]
    pub fn core_formula() -> &'static str;
    /// The default name of a unit's module, and of its files.
    pub fn unit_name() -> &'static str;
    /// The power of x that the function is.
    pub fn power() -> f64;
    /// The value at `x`, in floating point.
    pub fn value(x: f64) -> f64;
    /// The x at which the function has this `value`, in floating point.
    pub(crate) fn inverse(value: f64) -> f64;

    /// `amount` divided by the [core's value](Self::core_value) at `x`.
    pub(crate) fn share_of_value(amount: f64, x: f64) -> f64;
    /// How far the core's value can move over a `step` of x, from a point where it is within these `limits`.
    pub(crate) fn largest_change(step: f64, limits: (f64, f64)) -> f64;
    /// The coefficients of the Taylor parabola of `scale` times the core's value around `x`, in units of `step`.
    pub(crate) fn taylor_parabola(scale: f64, x: f64, step: f64) -> [f64; 3];

    /// Whether the value at -x is minus the value at x. Otherwise a negative x has no value.
    pub(crate) fn is_odd() -> bool;
    /// How many low bits of an input's exponent the core sees.
    #[doc(hidden)]
    pub fn core_exponent_bits() -> u32;
    /// For an input with this `exponent`, the result is the core's y times 2 to this power.
    #[doc(hidden)]
    pub fn result_scale(exponent: i32) -> i32;
    pub(crate) fn special_result(input: SpecialInput) -> SpecialResult;
    /// The results of the special inputs, in a sentence. `for_zero` names the fixed-point result of zero.
    pub(crate) fn describe_special_results(input: NumberFormat, output: NumberFormat, for_zero: &str) -> String;

    /// The number k that fixes the true value T of an integer mantissa m, where T has `result_places`
    /// fraction bits and m has `input_places`. The next few functions take this k.
    #[doc(hidden)]
    pub fn scale(result_places: i32, input_places: i32) -> i32;
    /// T in floating point.
    pub(crate) fn scaled_value(k: i32, m: u64) -> f64;
    /// T rounded down. Where T is 2^125 or more, this may be the largest `u128` instead.
    pub(crate) fn floor_of_value(k: i32, m: u128) -> u128;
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
    /// A number with the sign of the [rough residual](Self::rough_residual), found with no division.
    pub(crate) fn rough_excess(y: f64, x: f64) -> f64;
    /// The relative error of a y that has this residual.
    pub(crate) fn relative_error(residual: f64) -> f64;
    /// `y` less the core's value at `x`, good to about 15 digits however small it is.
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
        in_own_file!(self, record_exact_step(x, r, p, y_error))
    }

    /// The arithmetic of an exact step outside the core. See [`Unit::exact_step`](crate::Unit::exact_step).
    pub(crate) fn record_midpoint_tests(self, tests: MidpointTests<'_>) {
        in_own_file!(self, record_midpoint_tests(tests))
    }
}

impl Function {
    /// Whether the value falls as a positive x rises.
    #[inline(always)]
    pub fn is_falling(self) -> bool {
        self.power() < 0.0
    }

    /// The true value of the core's y at a reduced input `x`.
    #[inline(always)]
    pub(crate) fn core_value(self, x: f64) -> f64 {
        self.value(x) * pow2(-self.result_scale(0))
    }

    /// The reduced input at which the core has this `value`.
    #[inline(always)]
    pub(crate) fn core_inverse(self, value: f64) -> f64 {
        self.inverse(value * pow2(self.result_scale(0)))
    }

    /// How many octaves the reduced inputs fill: [1,2), and perhaps [2,4).
    #[inline(always)]
    pub(crate) fn core_octaves(self) -> usize {
        1 << self.core_exponent_bits()
    }

    /// Whether an input with this `exponent` is reduced to [2,4).
    #[inline(always)]
    pub(crate) fn is_upper_octave(self, exponent: i32) -> bool {
        exponent as u32 & self.core_exponent_bits() == 1
    }

    /// The exponents whose [`result_scale`](Self::result_scale) is among these `scales`.
    pub(crate) fn exponents_of(self, scales: RangeInclusive<i32>) -> Range<i32> {
        let [least, most] = [scales.start(), scales.end()].map(|scale| scale - self.result_scale(0));
        let (first, last) = if self.is_falling() { (-most, -least) } else { (least, most) };
        first << self.core_exponent_bits()..(last + 1) << self.core_exponent_bits()
    }

    /// Whether the result `later`, of a larger input, follows `earlier` in the function's direction.
    #[inline]
    pub(crate) fn are_in_order(self, earlier: u64, later: u64) -> bool {
        later == earlier || (later < earlier) == self.is_falling()
    }
}
