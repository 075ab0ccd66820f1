//! The type [`Design`], and the rules that each method gives for its own parameters.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::RefUnwindSafe;

use super::choices::{
    Interpolation, OddExponent, OnZero, Products, Rounding, Sampling, Subnormals, Table, WordRounding,
};
use super::codes::Codes;
use super::error::DesignError;
use super::kind::ParameterValue;
use super::parameter::{Parameter, with_parameters};
use crate::choice::FromCode;
use crate::format::{NumberFormat, ValueRange};
use crate::function::{Formats, Function};

/// A table has at most 2 to this power words.
pub(crate) const MAX_INDEX_BITS: u32 = 20;

/// A complete and valid set of parameters.
///
/// It parses from a query string, and displays as one with every parameter resolved. The query leaves out
/// `function`, `method` and the parameters about formats where they have their defaults.
///
/// The accessor of a parameter that the design doesn't have gives 0, `false` or the first choice.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Design {
    /// It holds each parameter that the design has, except `method`.
    pub(super) codes: Codes,
    pub(super) method: ByName,
}

/// What a method says about its designs before any unit is built.
///
/// A design resolves its parameters in the order of [`Parameter::ALL`]. A function here that is about one
/// parameter may read only the parameters before it.
pub(crate) trait Rules: Sync + RefUnwindSafe {
    /// The value of `method`.
    fn name(&self) -> &'static str;

    /// The parameters that its designs can have, besides those of the formats.
    fn parameters(&self) -> &'static [Parameter];

    /// Whether its units can compute `function`.
    fn computes(&self, _function: Function) -> bool {
        true
    }

    /// The value of `normalize`: whether a unit normalises its input and has a core.
    fn normalises(&self) -> bool {
        true
    }

    /// Whether a unit between two fixed-point formats takes its input's integer as it is, although it normalises other inputs.
    fn takes_integers(&self) -> bool {
        false
    }

    /// Whether a query with no `method` can select it. Its queries then leave `method` out, and its designs
    /// report no [placeholders](Design::entries).
    fn is_implied(&self) -> bool {
        false
    }

    /// Whether a query of `design` must have `method`, although the method [is implied](Self::is_implied) for other designs.
    fn must_be_named(&self, _design: &Design) -> bool {
        false
    }

    /// Whether `design` has `parameter`, which is one of the method's.
    fn uses(&self, _design: &Design, _parameter: Parameter) -> bool {
        true
    }

    /// The end of the error for a `parameter` that `design` doesn't have.
    fn why_unused(&self, _design: &Design, _parameter: Parameter) -> String {
        format!("does not apply to method={}; leave it out", self.name())
    }

    /// The default of one of the method's parameters, where the table of parameters has none.
    fn default_code(&self, _design: &Design, _parameter: Parameter) -> Option<u32> {
        None
    }

    /// The code of a parameter that is left out, if it follows from later parameters that are `given`.
    fn implied_code(
        &self,
        _design: &Design,
        _given: &dyn Fn(Parameter) -> Option<ParameterValue>,
        _parameter: Parameter,
    ) -> Option<u16> {
        None
    }

    /// The default of one of the method's parameters that is a list or an accuracy.
    fn default_value(&self, _design: &Design, parameter: Parameter) -> ParameterValue {
        unreachable!("the method has no {}", parameter.name())
    }

    /// The code that `parameter` takes from a preset, where the user has overridden other parameters.
    fn inherited_code(&self, _design: &Design, _parameter: Parameter, code: u16) -> u16 {
        code
    }

    /// Checks that the method can serve the formats of `design`.
    fn check_formats(&self, _design: &Design) -> Result<(), DesignError> {
        Ok(())
    }

    /// Checks the rules that tie the method's parameters to each other.
    fn check(&self, design: &Design) -> Result<(), DesignError>;

    fn rom_shape(&self, design: &Design) -> RomShape;

    /// The lines of a comment that say how the ROM is addressed, and what a word means.
    fn describe_rom(&self, design: &Design) -> Vec<String>;

    /// A sentence on the results of special inputs, if they are not the function's own.
    fn describe_special_results(&self, _design: &Design) -> Option<&'static str> {
        None
    }

    /// The most inputs that a proof of `design` tries one by one. None if that follows from the width of its core.
    fn most_inputs_to_try(&self, _design: &Design) -> Option<u64> {
        None
    }
}

/// The shape of a design's ROM. The default is no ROM.
#[derive(Clone, Copy, Default)]
pub(crate) struct RomShape {
    /// The number of tables, one after another. Each has 2^[`index_bits`](Design::index_bits) words.
    pub tables: usize,
    /// The top bits of the address that are ignored. Each of them halves the ROM.
    pub ignored_address_bits: u32,
    /// The width of the function's value, which is at the top of a word.
    pub value_bits: u32,
    /// The width of a whole word, before it is trimmed.
    pub word_bits: u32,
    /// Whether a look-up reads two neighbouring words.
    pub reads_two_words: bool,
}

/// A method's rules, which compare as its name does.
#[derive(Clone, Copy)]
pub(super) struct ByName(pub &'static dyn Rules);

impl PartialEq for ByName {
    fn eq(&self, other: &Self) -> bool {
        self.0.name() == other.0.name()
    }
}

impl Eq for ByName {}

impl PartialOrd for ByName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for ByName {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.name().cmp(other.0.name())
    }
}

impl Hash for ByName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.name().hash(state);
    }
}

macro_rules! accessors {
    ($(#[doc = $doc:literal] $variant:ident $name:literal $(=> $accessor:ident: $type:ty)?, $kind:expr, $default:expr;)+) => {
        impl Design {$($(
            #[doc = $doc]
            #[inline]
            pub fn $accessor(&self) -> $type {
                FromCode::from_code(self.code(Parameter::$variant))
            }
        )?)+}
    };
}
with_parameters!(accessors);

impl Design {
    pub(crate) fn rules(&self) -> &'static dyn Rules {
        self.method.0
    }

    /// The code of a parameter that has only one.
    #[inline]
    pub(crate) fn code(&self, parameter: Parameter) -> u16 {
        self.codes.of(parameter)[0]
    }

    pub(crate) fn formats(&self) -> Formats {
        let (input, output) = (self.input_format(), self.output_format());
        let for_zero =
            if self.has(Parameter::OnZero) && self.on_zero() == OnZero::Max { output.largest() } else { 0 };
        let flushes = self.subnormals() == Subnormals::Flush;
        let (function, repeats) = (self.function(), output.is_float() && self.rules().normalises());
        let takes_integers = !input.is_float() && !output.is_float() && self.rules().takes_integers();
        let formats =
            Formats { function, input, output, flushes, for_zero, repeats, takes_integers, served: None };
        self.input_range().map_or(formats, |range| formats.serving(range))
    }

    /// The only inputs that the unit is built for. None if it serves every bit pattern.
    #[inline]
    pub fn input_range(&self) -> Option<ValueRange> {
        let parameter = Parameter::InputRange;
        self.codes.is_set(parameter).then(|| ValueRange::from_codes(self.codes.of(parameter)))
    }

    /// Whether `parameter` applies to this design.
    pub(crate) fn has(&self, parameter: Parameter) -> bool {
        parameter == Parameter::Method || self.codes.is_set(parameter)
    }

    /// For a method's rules: fails with an error about `parameter` unless the `rule` holds.
    pub(crate) fn require(
        &self,
        holds: bool,
        parameter: Parameter,
        rule: fmt::Arguments<'_>,
    ) -> Result<(), DesignError> {
        let value = || parameter.stored_kind().decode(self.codes.of(parameter));
        if holds { Ok(()) } else { Err(DesignError::impossible(parameter.name(), value(), rule)) }
    }
}
