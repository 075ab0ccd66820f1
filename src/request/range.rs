//! The range of input values that a verdict holds for.

use std::fmt::Display;

use rsqrt_core::{Design, Inputs, Parameter, ValueRange};

use super::json::Json;
use super::setting::{Kind, Setting};
use crate::problem::{Code, Problem, Result, quote};

/// For the OpenAPI document.
pub const RANGE_PATTERN: &str = r"^[\[(][0-9.][0-9A-Za-z.+-]*,[0-9.i][0-9A-Za-z.+-]*[\])]$";

pub const RANGE: Setting = Setting::new(
    "range",
    Kind::Text(RANGE_PATTERN),
    "Judge only the inputs with these values, such as [0.25,16). For 1/x it applies to |x|. By itself it changes no word \
     and no result, and the files of the unit state it.",
);

pub const OUTSIDE: Setting = Setting::new(
    "outside",
    Kind::Choice(|| vec!["compute", "any"]),
    "What an input outside range gets. With any, it may get any result, even if it is zero or a NaN, and the hardware that \
     only such inputs need is left out: range is copied to input_range. By default compute.",
);

/// A range, and its text without spaces.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    pub values: ValueRange,
    text: String,
    /// The parameter or field that gave it.
    name: &'static str,
}

impl Range {
    pub fn parse(name: &'static str, text: &str) -> Result<Self> {
        let refuse = |error| {
            Problem::new(Code::InvalidParameter, format!("{name} is {}, but {error}", quote(text)))
                .about(name)
        };
        let text = text.to_ascii_lowercase().replace(char::is_whitespace, "");
        Ok(Self { values: text.parse().map_err(refuse)?, text, name })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Reads the field `name` of a job.
    pub fn from_json(name: &'static str, value: Json<'_>) -> Result<Self> {
        Self::parse(name, &value.string().ok_or_else(|| value.invalid(name, r#"text, such as "[0.25,16)""#))?)
    }

    /// The `given` range, or else any `input_range` of `design`.
    pub fn or_of(given: Option<&Self>, design: &Design) -> Option<Self> {
        let of_design = |values: ValueRange| Self {
            values,
            text: values.to_string(),
            name: Parameter::InputRange.name(),
        };
        given.cloned().or_else(|| design.input_range().map(of_design))
    }

    /// Fails unless the range holds an input of `design`, and none outside its `input_range`.
    pub fn check(&self, design: &Design) -> Result<()> {
        if let Some(own) = design.input_range().filter(|_| !design.serves(self.values)) {
            return Err(self.refusal(format_args!("within input_range, which is {own}")));
        }
        if !inputs_within(Some(self)).is_empty_for(design) {
            return Ok(());
        }
        let (least, most) = design.exponents().into_inner();
        let format = design.input_format();
        let is_limited = !design.magnitudes_within(Some(self.values)).is_empty();
        let which = if is_limited { " whose results neither overflow nor are flushed" } else { "" };
        Err(self.refusal(format_args!(
            "a range that holds an input; those of {format}{which} are from 2^{least} to below 2^{}",
            most + 1
        )))
    }

    pub fn refusal(&self, allowed: impl Display) -> Problem {
        Problem::invalid(self.name, &self.text, allowed)
    }

    /// Whether the range is the core's domain [1,4), or one of its two octaves.
    pub fn is_of_core(&self) -> bool {
        ["[1,4)", "[1,2)", "[2,4)"].iter().any(|text| text.parse() == Ok(self.values))
    }
}

/// The inputs in `range`, or all inputs if there is no range.
pub fn inputs_within(range: Option<&Range>) -> Inputs {
    range.iter().fold(Inputs::default(), |all, range| all.within(range.values))
}

/// The range that stands for every input of `design`.
pub fn whole_range(design: &Design) -> String {
    design.stand_in_range().map_or("(0,inf)".into(), |range| range.to_string())
}

/// Roughly the least and the greatest magnitude of a true value, over the inputs of `design` in `range` or over all.
pub fn true_values(design: &Design, range: Option<&Range>) -> (f64, f64) {
    let ends = <[u64; 2]>::from(design.magnitudes_within(range.map(|range| range.values)).into_inner());
    let [a, b] = ends.map(|pattern| design.function().value(design.input_format().to_f64(pattern).abs()));
    (a.min(b), a.max(b))
}
