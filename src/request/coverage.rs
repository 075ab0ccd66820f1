//! The inputs that a report covers: all of them, a range, or samples.

use std::fmt::Display;

use rsqrt_core::{Design, InputRange, Inputs, NumberFormat, ValueRange};

use crate::problem::{Code, Problem, Result, quote};
use crate::request::json::Json;
use crate::request::{Kind, MAX_SAFE_INTEGER, Params, Setting};

pub const MAX_SAMPLES: u64 = 100_000_000;
/// For the OpenAPI document.
pub const RANGE_PATTERN: &str = r"^[\[(][0-9.][0-9A-Za-z.+-]*,[0-9.i][0-9A-Za-z.+-]*[\])]$";

pub const SAMPLES: Setting = Setting::new(
    "samples",
    Kind::Integer(1, MAX_SAMPLES),
    "Try this many random inputs. By default every input is tried, or 1048576 if both the input and the core have \
     more than 26 fraction bits.",
);
pub const SEED: Setting =
    Setting::new("seed", Kind::Integer(0, MAX_SAFE_INTEGER), "The seed of the samples. By default 1.");
pub const RANGE: Setting = Setting::new(
    "range",
    Kind::Text(RANGE_PATTERN),
    "Judge only the inputs with these values, such as [0.25,16). It changes no word and no result, and the files of the unit state it.",
);

/// A range, and its text without spaces.
#[derive(Clone, PartialEq)]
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

    /// Its ends, roughly. One that is not a decimal is taken as wide open.
    pub fn ends(&self) -> (f64, f64) {
        let (least, most) = self.text.trim_matches(['[', '(', ']', ')']).split_once(',').unwrap_or_default();
        (least.parse().unwrap_or(0.0), most.parse().unwrap_or(f64::INFINITY))
    }

    /// Reads the field `name` of a job.
    pub fn from_json(name: &'static str, value: Json<'_>) -> Result<Self> {
        Self::parse(name, &value.string().ok_or_else(|| value.invalid(name, r#"text, such as "[0.25,16)""#))?)
    }

    /// The one in `params`, if there is one.
    pub fn given(params: &Params) -> Result<Option<Self>> {
        params.text(&RANGE).map(|text| Self::parse(RANGE.name, text)).transpose()
    }

    /// The one that is given. It must hold an input of `design`.
    pub fn of(params: &Params, design: &Design) -> Result<Option<Self>> {
        let range = Self::given(params)?;
        range.as_ref().map_or(Ok(()), |range| range.check(design)).map(|()| range)
    }

    /// Fails unless it holds an input of `design`.
    pub fn check(&self, design: &Design) -> Result<()> {
        if !inputs_within(Some(self)).is_empty_for(design) {
            return Ok(());
        }
        let (least, most) = design.exponents().into_inner();
        let format = design.input_format();
        Err(self.refusal(format_args!(
            "a range that holds an input; those of {format} are from 2^{least} to below 2^{}",
            most + 1
        )))
    }

    pub fn refusal(&self, allowed: impl Display) -> Problem {
        Problem::invalid(self.name, &self.text, allowed)
    }

    /// Whether it is [1,4) or an octave of that.
    pub fn is_of_core(&self) -> bool {
        ["[1,4)", "[1,2)", "[2,4)"].iter().any(|text| text.parse() == Ok(self.values))
    }
}

/// Every input in `range`, or every input.
pub fn inputs_within(range: Option<&Range>) -> Inputs {
    range.iter().fold(Inputs::default(), |all, range| all.within(range.values))
}

/// The range that stands for every input of a unit with these formats.
pub fn whole_range(input: NumberFormat, output: NumberFormat) -> &'static str {
    if input.is_float() && output.is_float() { "[1,4)" } else { "(0,inf)" }
}

#[derive(Clone, Default)]
pub struct Coverage {
    /// How many, and their seed.
    pub samples: Option<(u64, u64)>,
    pub range: Option<Range>,
}

impl Coverage {
    /// What `range`, `samples` and `seed` ask for.
    pub fn of(params: &Params, design: &Design) -> Result<Self> {
        let range = Range::of(params, design)?;
        let are_too_many = !Self { samples: None, range: range.clone() }.inputs().can_try_all(design);
        let count = params.integer(&SAMPLES).or(are_too_many.then_some(Inputs::DEFAULT_SAMPLES));
        if count.is_none() {
            params.refuse(
                &[SEED],
                "a design with too many inputs to try, such as f64, or together with samples",
            )?;
        }
        let samples = count.map(|count| (count, params.integer(&SEED).unwrap_or(Inputs::DEFAULT_SEED)));
        Ok(Self { samples, range })
    }

    pub fn inputs(&self) -> Inputs {
        let all = self
            .samples
            .map_or(Inputs::default(), |(count, seed)| Inputs::sampled(InputRange::Both, count, seed));
        self.range.as_ref().map_or(all, |range| all.within(range.values))
    }

    /// The `range` of a report on `design`.
    pub fn text(&self, design: &Design) -> &str {
        match &self.range {
            Some(range) => &range.text,
            None => whole_range(design.input_format(), design.output_format()),
        }
    }
}
