//! The one table of parameters. Parsing, errors, grids, the accessors of a design, and the service's flags,
//! forms and OpenAPI document all follow from it. Each method says which of the parameters it has.

use self::DefaultValue::{Absent, Code, Derived, Required, Text};
use super::choices::{
    Interpolation, OddExponent, OnZero, Products, Rounding, Sampling, Subnormals, Table, WordRounding,
};
use super::kind::ParameterKind::{self, Choice, Flag, Integer, PowerOfTwo, Widths};
use crate::function::Function;

/// What a parameter is when nobody gives it.
pub(super) enum DefaultValue {
    /// The user must give it, unless the method has a default of its own.
    Required,
    /// For a kind that takes one code.
    Code(u16),
    /// As a query spells it. A list, a range or an accuracy needs this, as it takes several codes.
    Text(&'static str),
    /// It follows from earlier parameters, by a rule of the formats or of the method.
    Derived,
    /// A design has it only if it is given.
    Absent,
}

/// Gives the table to the macro `$user`. A row has the description, the variant, the name, any accessor of
/// [`Design`](super::Design) with its type, the kind and the default.
macro_rules! with_parameters {
    ($user:ident) => {
        $user! {
            /// The format of the inputs: f16, bf16, f32, f64, a float such as e7m16, or fixed point such as u16.16 or s4.10.
            Format "format" => input_format: NumberFormat, ParameterKind::Format, Text("f32");
            /// The format of the results, of any kind. With a target, auto picks the narrowest that holds them. By default that of the inputs.
            OutputFormat "output_format" => output_format: NumberFormat, ParameterKind::Format, Derived;
            /// What the unit computes: rsqrt is 1/sqrt(x), sqrt is the square root, and reciprocal is 1/x.
            Function "function" => function: Function, Choice(Function::NAMES), Code(Function::Rsqrt as u16);
            /// How the unit computes. newton, for rsqrt only: a seed from a table, then any Newton-Raphson iterations. direct: the input is the address, and the word is the result. polynomial: one polynomial for each cell, fitted to an accuracy. recurrence: one bit of the result in each step, with no table and no multiplier. Where newton does not serve, polynomial takes its place as the default.
            Method "method", Choice(&[]), Code(0);
            /// With false, a direct table. Between two fixed-point formats it means the same as method=direct.
            Normalize "normalize" => normalize: bool, Flag, Code(1);
            /// Floats only: whether a subnormal input or result is kept, or flushed to a zero of the same sign.
            Subnormals "subnormals" => subnormals: Subnormals, Choice(Subnormals::NAMES), Code(Subnormals::Keep as u16);
            /// Fixed-point results only: whether zero, NaN and a negative input that has no result give the largest value or zero. For sqrt they always give zero.
            OnZero "on_zero" => on_zero: OnZero, Choice(OnZero::NAMES), Code(OnZero::Max as u16);
            /// The only inputs that the unit is built for, such as [1,2). For reciprocal it applies to |x|. Any other input, special values too, gets a meaningless result.
            InputRange "input_range", ParameterKind::Range, Absent;
            /// The fraction bits of the normalised input that the table and the iteration see. By default what the results need.
            CoreBits "core_bits" => core_bits: u32, Integer(2, 52), Derived;
            /// What the ROM holds: x^(-1/2) (main), or x^(-3/2) for a multiplier to finish (auxiliary).
            Table "table" => table: Table, Choice(Table::NAMES), Code(Table::Main as u16);
            /// The top bits of the fraction that the look-up uses, those for interpolation included. In a direct table, of the input. In a polynomial, those that pick the cell.
            AddressBits "address_bits" => address_bits: u32, Integer(1, 52), Required;
            /// The fraction bits of a word.
            WordBits "word_bits" => word_bits: u32, Integer(2, 60), Required;
            /// Whether a word has one more bit on top, so that it can hold 1.0.
            IntegerBit "integer_bit" => integer_bit: bool, Flag, Code(0);
            /// Where a word samples the function; tuned words make the unit's worst error least.
            Sampling "sampling" => sampling: Sampling, Choice(Sampling::NAMES), Code(Sampling::Midpoint as u16);
            /// How a sample is rounded to a word.
            WordRounding "word_rounding" => word_rounding: WordRounding, Choice(WordRounding::NAMES), Code(WordRounding::Nearest as u16);
            /// The ROM stores one word for this many addresses.
            InterpolationFactor "interpolation_factor" => interpolation_factor: u64, PowerOfTwo(51), Code(0);
            /// How the addresses between stored words get their value.
            Interpolation "interpolation" => interpolation: Interpolation, Choice(Interpolation::NAMES), Code(Interpolation::Linear as u16);
            /// Quadratic only: the width of the linear coefficient. By default it ends where the word does.
            SlopeBits "slope_bits" => slope_bits: u32, Integer(1, 58), Derived;
            /// Quadratic only: the width of the square coefficient. By default it ends where the word does.
            CurveBits "curve_bits" => curve_bits: u32, Integer(1, 57), Derived;
            /// Quadratic only: the top bits of the offset that multiply the square coefficient. By default all.
            CurveOperandBits "curve_operand_bits" => curve_operand_bits: u32, Integer(1, 51), Derived;
            /// The top bits of a word that logic rebuilds from the address, so the ROM omits them.
            TrimBits "trim_bits" => trim_bits: u32, Integer(0, 8), Code(0);
            /// For inputs in [2,4): scale the seed by 1/sqrt(2), or use a second table after or before the first.
            OddExponent "odd_exponent" => odd_exponent: OddExponent, Choice(OddExponent::NAMES), Code(OddExponent::Scale as u16);
            /// The fraction bits kept while the seed is formed. By default word_bits.
            SeedBits "seed_bits" => seed_bits: u32, Integer(2, 60), Derived;
            /// The number of Newton-Raphson iterations.
            Iterations "iterations" => iterations: u32, Integer(0, 8), Required;
            /// The bits that the iteration keeps below the result's last place.
            GuardBits "guard_bits" => guard_bits: u32, Integer(0, 8), Code(4);
            /// How the result is rounded; correct adds one exact step toward the true value, or in a recurrence goes by the remainder.
            Rounding "rounding" => rounding: Rounding, Choice(Rounding::NAMES), Code(Rounding::Nearest as u16);
            /// Polynomial only: the accuracy that the words are fitted to, written like a target. By default faithful.
            Fit "fit", ParameterKind::Accuracy, Derived;
            /// Polynomial only: its degree. By default that of any list of widths, or else the least that suits address_bits and fit.
            Degree "degree" => degree: u32, Integer(0, 7), Derived;
            /// Polynomial only: whole products suit DSP blocks, and truncated ones are smaller in logic. By default whole.
            Products "products" => products: Products, Choice(Products::NAMES), Derived;
            /// Polynomial only: the fraction bits of each sum of Horner's rule, the result's first, such as 28-27-26-22.
            SumBits "sum_bits", Widths(2, 56), Derived;
            /// Polynomial only: the fraction bits of each coefficient, c0 first. By default sum_bits, or fewer to fit a word.
            CoefficientBits "coefficient_bits", Widths(2, 56), Derived;
            /// Polynomial only: the top bits of the offset that each product sees, the result's first. By default all that count.
            OffsetBits "offset_bits", Widths(1, 51), Derived;
            /// Recurrence only: the bits of the result that it finds, one in each step. By default those that correct rounding takes.
            Steps "steps" => steps: u32, Integer(1, 65), Derived;
        }
    };
}
pub(super) use with_parameters;

macro_rules! parameter_enum {
    ($(#[doc = $doc:literal] $variant:ident $name:literal $(=> $accessor:ident: $type:ty)?, $kind:expr, $default:expr;)+) => {
        /// The name of one parameter of a [`Design`](crate::Design).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Parameter {
            $(#[doc = $doc] $variant,)+
        }

        impl Parameter {
            /// Every parameter, in the order in which a design is written.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name in a query string or JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            /// What the parameter means, in a line.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $doc.trim_ascii(),)+ }
            }

            /// Its [`kind`](Self::kind), except that `method` has no choices: this module can't list the methods.
            pub(crate) const fn stored_kind(self) -> ParameterKind {
                match self { $(Self::$variant => $kind,)+ }
            }

            pub(super) fn default(self) -> DefaultValue {
                match self { $(Self::$variant => $default,)+ }
            }
        }
    };
}
with_parameters!(parameter_enum);

impl Parameter {
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// The codes of the default, if that depends on nothing else.
    pub(crate) fn usual_codes(self) -> Option<Vec<u16>> {
        match self.default() {
            Code(code) => Some(vec![code]),
            Text(text) => Some(self.stored_kind().parse(text).expect("a default is valid")),
            Required | Derived | Absent => None,
        }
    }

    /// Whether the parameter must be given when there is no preset. A direct table needs none.
    pub fn is_required(self) -> bool {
        matches!(self.default(), Required)
    }

    /// Whether its default follows from other parameters.
    pub(crate) fn is_derived(self) -> bool {
        matches!(self.default(), Derived)
    }

    /// Whether a design has it only if it is given.
    pub(super) fn is_optional(self) -> bool {
        matches!(self.default(), Absent)
    }

    /// Whether its value is the name of any [`NumberFormat`](crate::NumberFormat).
    pub fn is_format(self) -> bool {
        self.stored_kind() == ParameterKind::Format
    }

    /// Whether it is `output_format`, `normalize`, `subnormals`, `on_zero` or `core_bits`. A query leaves these out
    /// at their defaults.
    pub fn is_about_formats(self) -> bool {
        matches!(
            self,
            Self::OutputFormat | Self::Normalize | Self::Subnormals | Self::OnZero | Self::CoreBits
        )
    }

    /// Whether it belongs to every method.
    pub(crate) fn is_common(self) -> bool {
        matches!(self, Self::Function | Self::Format | Self::Method | Self::InputRange)
            || (self.is_about_formats() && self != Self::CoreBits)
    }

    /// Whether it is a method's parameter that every design of the first release had.
    pub(super) fn is_expected_by_clients(self) -> bool {
        use Parameter as P;
        let of_words = [P::Table, P::AddressBits, P::WordBits, P::IntegerBit, P::Sampling, P::WordRounding];
        let of_look_up = [P::InterpolationFactor, P::Interpolation, P::TrimBits, P::OddExponent, P::SeedBits];
        let of_iteration = [P::Iterations, P::GuardBits, P::Rounding];
        of_words.contains(&self) || of_look_up.contains(&self) || of_iteration.contains(&self)
    }
}
