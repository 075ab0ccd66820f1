//! The one list of parameters. Parsing, errors, grids and the accessors of a design follow from it.

use std::fmt;

use super::choices::{Interpolation, OddExponent, Rounding, Sampling, Table, WordRounding};
use super::error::DesignError;
use crate::choice::FromCode;
use crate::format::Format;

/// A complete and valid set of parameters.
///
/// It parses from a query string, and displays as one with every parameter resolved.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Design {
    /// By parameter. Those that do not apply to the design are zero.
    pub(super) codes: [u8; Parameter::COUNT],
}

/// The values that a parameter can take, before the rules that tie it to others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// One of these names.
    Choice(&'static [&'static str]),
    /// A whole number from the first to the second.
    Integer(u8, u8),
    /// A power of two, from 1 to 2 to this power.
    PowerOfTwo(u8),
    /// `true` or `false`.
    Flag,
}

/// The value of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// Of a [`Domain::Choice`].
    Name(&'static str),
    /// Of a [`Domain::Integer`] or [`Domain::PowerOfTwo`].
    Integer(u64),
    /// Of a [`Domain::Flag`].
    Flag(bool),
}

/// What a parameter is when nobody gives it.
pub(super) enum Fallback {
    Required,
    Code(u8),
    /// Follows from parameters that are earlier in the list.
    Derived(fn(&Design) -> u32),
}

macro_rules! parameters {
    ($(#[doc = $doc:literal] $variant:ident $name:ident: $kind:ty = $domain:expr, $fallback:expr;)+) => {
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
                match self { $(Self::$variant => stringify!($name),)+ }
            }

            /// What it means, in a line.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $doc.trim_ascii(),)+ }
            }

            /// The values it can take.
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
    /// The floating-point format of inputs and results.
    Format format: Format = Choice(Format::NAMES), Code(Format::F32 as u8);
    /// What the ROM holds: x^(-1/2) (main), or x^(-3/2) for a multiplier to finish (auxiliary).
    Table table: Table = Choice(Table::NAMES), Code(Table::Main as u8);
    /// The top bits of the fraction that the look-up uses, those for interpolation included.
    AddressBits address_bits: u32 = Integer(1, 52), Required;
    /// The fraction bits of a word.
    WordBits word_bits: u32 = Integer(2, 60), Required;
    /// Whether a word has one more bit on top, so that it can hold 1.0.
    IntegerBit integer_bit: bool = Flag, Code(0);
    /// Where a word samples the function; tuned words make the unit's worst error least.
    Sampling sampling: Sampling = Choice(Sampling::NAMES), Code(Sampling::Midpoint as u8);
    /// How a sample is rounded to a word.
    WordRounding word_rounding: WordRounding = Choice(WordRounding::NAMES), Code(WordRounding::Nearest as u8);
    /// The ROM stores one word for this many addresses.
    InterpolationFactor interpolation_factor: u64 = PowerOfTwo(51), Code(0);
    /// How the addresses between stored words get their value.
    Interpolation interpolation: Interpolation = Choice(Interpolation::NAMES), Code(Interpolation::Linear as u8);
    /// Quadratic only: the width of the linear coefficient. By default it ends where the word does.
    SlopeBits slope_bits: u32 = Integer(1, 58), Derived(|d| d.word_bits().saturating_sub(d.index_bits() + 1).max(2));
    /// Quadratic only: the width of the square coefficient. By default it ends where the word does.
    CurveBits curve_bits: u32 = Integer(1, 57), Derived(|d| d.word_bits().saturating_sub(2 * d.index_bits() + 1).max(2));
    /// Quadratic only: the top bits of the offset that multiply the square coefficient. By default all.
    CurveOperandBits curve_operand_bits: u32 = Integer(1, 51), Derived(Design::offset_bits);
    /// The top bits of a word that comparators rebuild from the address, so the ROM omits them.
    TrimBits trim_bits: u32 = Integer(0, 8), Code(0);
    /// For inputs in [2,4): scale the seed by 1/sqrt(2), or use a second table after or before the first.
    OddExponent odd_exponent: OddExponent = Choice(OddExponent::NAMES), Code(OddExponent::Scale as u8);
    /// The fraction bits kept while the seed is formed. By default word_bits.
    SeedBits seed_bits: u32 = Integer(2, 60), Derived(Design::word_bits);
    /// The number of Newton-Raphson iterations.
    Iterations iterations: u32 = Integer(0, 8), Required;
    /// The bits that the iteration keeps below the result's last place.
    GuardBits guard_bits: u32 = Integer(0, 8), Code(4);
    /// How the result is rounded; correct adds one exact step toward the true value.
    Rounding rounding: Rounding = Choice(Rounding::NAMES), Code(Rounding::Nearest as u8);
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

    #[inline]
    pub(crate) fn code(&self, parameter: Parameter) -> u8 {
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
            Code(code) => Some(self.domain().value(code)),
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

    pub(crate) fn parse(self, text: &str) -> Result<u8, DesignError> {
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

impl Domain {
    pub(crate) fn codes(self) -> std::ops::RangeInclusive<u8> {
        match self {
            Choice(names) => 0..=names.len() as u8 - 1,
            Integer(least, most) => least..=most,
            PowerOfTwo(most) => 0..=most,
            Flag => 0..=1,
        }
    }

    pub(crate) fn value(self, code: u8) -> Value {
        match self {
            Choice(names) => Value::Name(names[usize::from(code)]),
            Integer(..) => Value::Integer(code.into()),
            PowerOfTwo(_) => Value::Integer(1 << code),
            Flag => Value::Flag(code != 0),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Choice(names) => write!(f, "one of {}", names.join(", ")),
            Integer(least, most) => write!(f, "a whole number from {least} to {most}"),
            PowerOfTwo(most) => write!(f, "a power of two (1, 2, 4 and so on, up to 2^{most})"),
            Flag => f.write_str("true or false"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Flag(flag) => flag.fmt(f),
        }
    }
}
