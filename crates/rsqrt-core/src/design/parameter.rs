//! The one list of parameters. Parsing, errors, grids and the accessors of a design follow from it.

use super::choices::{
    Interpolation, OddExponent, OnZero, Rounding, Sampling, Subnormals, Table, WordRounding,
};
use super::domain::{Domain, Value};
use super::error::DesignError;
use crate::choice::FromCode;
use crate::format::{FormatError, NumberFormat};
use crate::function::Formats;

/// A complete and valid set of parameters.
///
/// It parses from a query string, and displays as one with every parameter resolved. Only those about
/// formats are left out at their defaults.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Design {
    /// By parameter. Those that do not apply to the design are zero.
    pub(super) codes: [u16; Parameter::COUNT],
}

/// What a parameter is when nobody gives it.
pub(super) enum Fallback {
    Required,
    Code(u16),
    /// Follows from parameters that are earlier in the list.
    Derived(fn(&Design) -> u32),
}

macro_rules! parameters {
    ($(#[doc = $doc:literal] $variant:ident $name:ident $(as $spelling:literal)?: $kind:ty = $domain:expr, $fallback:expr;)+) => {
        /// The name of one parameter of a [`Design`].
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
                match self { $(Self::$variant => [$($spelling,)? stringify!($name)][0],)+ }
            }

            /// What it means, in a line.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $doc.trim_ascii(),)+ }
            }

            /// The values it can take. One that [is a format](Self::is_format) takes more than are listed.
            pub fn domain(self) -> Domain {
                match self { $(Self::$variant => $domain,)+ }
            }

            pub(super) fn fallback(self) -> Fallback {
                match self { $(Self::$variant => $fallback,)+ }
            }
        }

        impl Design {
            $(
                #[doc = $doc]
                #[inline]
                pub fn $name(&self) -> $kind {
                    FromCode::from_code(self.code(Parameter::$variant))
                }
            )+
        }
    };
}

use Domain::{Choice, Flag, Integer, PowerOfTwo};
use Fallback::{Code, Derived, Required};

parameters! {
    /// The format of the inputs: f16, bf16, f32, f64, a float such as e7m16, or fixed point such as u16.16 or s4.10.
    Format input_format as "format": NumberFormat = Choice(NumberFormat::STANDARD_NAMES), Code(NumberFormat::F32.code());
    /// The format of the results, of any kind. By default that of the inputs.
    OutputFormat output_format: NumberFormat = Choice(NumberFormat::STANDARD_NAMES), Derived(|d| d.code(Parameter::Format).into());
    /// With false, a direct table: the top of a fixed-point input is the address, and the word is the result.
    Normalize normalize: bool = Flag, Code(1);
    /// Float inputs only: whether a subnormal is kept, or flushed to a zero of the same sign.
    Subnormals subnormals: Subnormals = Choice(Subnormals::NAMES), Code(Subnormals::Keep as u16);
    /// Fixed-point results only: whether zero, a negative input and NaN give the largest value or zero.
    OnZero on_zero: OnZero = Choice(OnZero::NAMES), Code(OnZero::Max as u16);
    /// The fraction bits of the normalised input that the table and the iteration see. By default what the results need.
    CoreBits core_bits: u32 = Integer(2, 52), Derived(Design::needed_core_bits);
    /// What the ROM holds: x^(-1/2) (main), or x^(-3/2) for a multiplier to finish (auxiliary).
    Table table: Table = Choice(Table::NAMES), Code(Table::Main as u16);
    /// The top bits of the fraction that the look-up uses, those for interpolation included. In a direct table, of the input.
    AddressBits address_bits: u32 = Integer(1, 52), Required;
    /// The fraction bits of a word.
    WordBits word_bits: u32 = Integer(2, 60), Required;
    /// Whether a word has one more bit on top, so that it can hold 1.0.
    IntegerBit integer_bit: bool = Flag, Code(0);
    /// Where a word samples the function; tuned words make the unit's worst error least.
    Sampling sampling: Sampling = Choice(Sampling::NAMES), Code(Sampling::Midpoint as u16);
    /// How a sample is rounded to a word.
    WordRounding word_rounding: WordRounding = Choice(WordRounding::NAMES), Code(WordRounding::Nearest as u16);
    /// The ROM stores one word for this many addresses.
    InterpolationFactor interpolation_factor: u64 = PowerOfTwo(51), Code(0);
    /// How the addresses between stored words get their value.
    Interpolation interpolation: Interpolation = Choice(Interpolation::NAMES), Code(Interpolation::Linear as u16);
    /// Quadratic only: the width of the linear coefficient. By default it ends where the word does.
    SlopeBits slope_bits: u32 = Integer(1, 58), Derived(|d| d.word_bits().saturating_sub(d.index_bits() + 1).max(2));
    /// Quadratic only: the width of the square coefficient. By default it ends where the word does.
    CurveBits curve_bits: u32 = Integer(1, 57), Derived(|d| d.word_bits().saturating_sub(2 * d.index_bits() + 1).max(2));
    /// Quadratic only: the top bits of the offset that multiply the square coefficient. By default all.
    CurveOperandBits curve_operand_bits: u32 = Integer(1, 51), Derived(Design::offset_bits);
    /// The top bits of a word that logic rebuilds from the address, so the ROM omits them.
    TrimBits trim_bits: u32 = Integer(0, 8), Code(0);
    /// For inputs in [2,4): scale the seed by 1/sqrt(2), or use a second table after or before the first.
    OddExponent odd_exponent: OddExponent = Choice(OddExponent::NAMES), Code(OddExponent::Scale as u16);
    /// The fraction bits kept while the seed is formed. By default word_bits.
    SeedBits seed_bits: u32 = Integer(2, 60), Derived(Design::word_bits);
    /// The number of Newton-Raphson iterations.
    Iterations iterations: u32 = Integer(0, 8), Required;
    /// The bits that the iteration keeps below the result's last place.
    GuardBits guard_bits: u32 = Integer(0, 8), Code(4);
    /// How the result is rounded; correct adds one exact step toward the true value.
    Rounding rounding: Rounding = Choice(Rounding::NAMES), Code(Rounding::Nearest as u16);
}

impl Design {
    /// k: the low address bits, which give the offset between two stored words.
    pub fn offset_bits(&self) -> u32 {
        self.code(Parameter::InterpolationFactor).into()
    }

    /// n − k: the high address bits, which pick a stored word within an octave.
    pub fn index_bits(&self) -> u32 {
        self.address_bits().saturating_sub(self.offset_bits())
    }

    pub(crate) fn formats(&self) -> Formats {
        let (input, output) = (self.input_format(), self.output_format());
        let for_zero = if self.on_zero() == OnZero::Max { output.largest() } else { 0 };
        Formats { input, output, flushes: self.subnormals() == Subnormals::Flush, for_zero }
    }

    fn needed_core_bits(&self) -> u32 {
        match self.input_format() {
            format if format.is_float() && format == self.output_format() => format.fraction_bits() as u32,
            _ => (self.formats().result_bits() + 1).clamp(2, 52),
        }
    }

    #[inline]
    pub(crate) fn code(&self, parameter: Parameter) -> u16 {
        self.codes[parameter as usize]
    }
}

impl Parameter {
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// The parameter with this name.
    pub fn from_name(name: &str) -> Result<Self, DesignError> {
        Self::ALL.iter().copied().find(|parameter| parameter.name() == name).ok_or_else(|| {
            let names = Self::ALL.iter().map(|parameter| parameter.name());
            DesignError::unknown(name, &Vec::from_iter(names.chain(["preset"])))
        })
    }

    /// The value it has when nobody gives it, if that depends on nothing else.
    pub fn default_value(self) -> Option<Value> {
        match self.fallback() {
            Code(code) => Some(self.value(code)),
            Required | Derived(_) => None,
        }
    }

    /// Whether it must be given when there is no preset.
    pub fn is_required(self) -> bool {
        matches!(self.fallback(), Required)
    }

    /// Whether it exists only with `interpolation=quadratic`.
    pub fn is_quadratic_only(self) -> bool {
        matches!(self, Self::SlopeBits | Self::CurveBits | Self::CurveOperandBits)
    }

    /// Whether its value is the name of any [`NumberFormat`].
    pub fn is_format(self) -> bool {
        matches!(self, Self::Format | Self::OutputFormat)
    }

    pub(crate) fn value(self, code: u16) -> Value {
        if self.is_format() {
            Value::Name(NumberFormat::from_code(code).name())
        } else {
            self.domain().value(code)
        }
    }

    pub(crate) fn parse(self, text: &str) -> Result<u16, DesignError> {
        if self.is_format() {
            let refuse = |FormatError(allowed)| DesignError::invalid(self.name(), text, allowed);
            return text.parse().map(NumberFormat::code).map_err(refuse);
        }
        let domain = self.domain();
        let spelling = text.trim();
        let number = spelling.parse::<u64>().ok();
        let found = domain.codes().find(|&code| match domain.value(code) {
            Value::Name(name) => name.eq_ignore_ascii_case(spelling),
            Value::Integer(integer) => number == Some(integer),
            Value::Flag(flag) => {
                spelling.eq_ignore_ascii_case(if flag { "true" } else { "false" })
                    || number == Some(flag.into())
            }
        });
        found.ok_or_else(|| DesignError::invalid(self.name(), text, domain))
    }
}
