//! Turns a route's parameters into command-line flags.

use std::ffi::OsStr;
use std::marker::PhantomData;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use rom_image::Message;
use rsqrt_core::{NumberFormat, Parameter, ParameterKind, Preset};

use super::headings;
use crate::problem::Result;
use crate::request::{Kind, ParameterSet, Params, Setting};

const QUERY: &str = "query";
const BOOLEANS: [&str; 2] = ["true", "false"];

/// The text of `message`, with the parameters that it names as flags.
pub fn spell(message: &Message) -> String {
    message.spell(|name, value| format!("--{} {value}", long_name(name)).trim_end().to_owned())
}

pub fn long_name(parameter: &str) -> String {
    parameter.replace('_', "-")
}

/// A command that takes the parameters of a route.
pub trait RouteCommand {
    const PARAMETERS: ParameterSet;
    /// Whether the command's positional arguments are numbers. If so, a switch must not take a following 0 or 1 as its
    /// value.
    const HAS_NUMBERS: bool = false;
}

/// The flags of the command `T`. Their values are checked by the code that checks a query string.
pub struct Flags<T> {
    pairs: Vec<(String, String)>,
    command: PhantomData<T>,
}

impl<T: RouteCommand> Flags<T> {
    pub fn params(&self) -> Result<Params> {
        Params::new(T::PARAMETERS, self.pairs.iter().cloned())
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    fn arguments() -> impl Iterator<Item = Arg> {
        let presets = Vec::from_iter(Preset::ALL.iter().map(Preset::name));
        let help = format!("Starting values, which other flags override. [one of {}]", presets.join(", "));
        let starts = [
            flag("preset", help, presets),
            flag(QUERY, "Parameters as a query string, such as the query of a sweep's row.".into(), vec![]),
        ];
        let starts = starts.map(|flag| flag.help_heading(headings::BY_HAND));
        let parameters =
            Parameter::ALL.iter().map(|it| Self::parameter(it).help_heading(headings::of_parameter(*it)));
        let design = starts.into_iter().chain(parameters).filter(|_| T::PARAMETERS.has_design);
        let settings = T::PARAMETERS.all_settings().map(|it| {
            Self::setting(it).help_heading(headings::of_setting(it).filter(|_| T::PARAMETERS.has_design))
        });
        let mut all = Vec::from_iter(design.chain(settings));
        // Clap prints the headings in the order in which it first meets them.
        all.sort_by_key(|flag| headings::ORDER.iter().position(|&it| Some(it) == flag.get_help_heading()));
        all.into_iter()
    }

    fn setting(&Setting { name, description, kind, required, may_start_with_minus, .. }: &Setting) -> Arg {
        let help = format!("{description} [{kind}]");
        let flag = match kind {
            Kind::Text(_) => flag(name, description.into(), vec![]).allow_hyphen_values(may_start_with_minus),
            Kind::Parsed(grammar) => flag(name, description.into(), grammar.words.to_vec()),
            Kind::Choice(names) => flag(name, help, names()),
            Kind::Integer(..) => flag(name, help, vec![]),
            Kind::Flag => switch(name, help).require_equals(T::HAS_NUMBERS),
        };
        flag.required(required)
    }

    fn parameter(parameter: &Parameter) -> Arg {
        let default =
            parameter.usual_value().map(|value| format!("; by default {value}")).unwrap_or_default();
        let values = parameter.kind();
        // The description of a format lists the formats already.
        let values = if values == ParameterKind::Format { "a format".into() } else { values.to_string() };
        let (name, help) = (parameter.name(), format!("{} [{values}{default}]", parameter.description()));
        match parameter.kind() {
            _ if *parameter == Parameter::Format => {
                flag(name, help, NumberFormat::STANDARD_NAMES.to_vec()).alias("input-format")
            }
            ParameterKind::Format => flag(name, help, NumberFormat::STANDARD_NAMES.to_vec()),
            ParameterKind::Flag if T::HAS_NUMBERS => {
                switch(name, help).value_parser(BOOLEANS).ignore_case(true)
            }
            ParameterKind::Flag => switch(name, help),
            ParameterKind::Choice(names) => flag(name, help, names.to_vec()),
            _ => flag(name, help, vec![]),
        }
    }
}

fn flag(name: &'static str, help: String, completions: Vec<&'static str>) -> Arg {
    let flag = Arg::new(name).long(long_name(name)).value_name("VALUE").help(help);
    flag.allow_negative_numbers(true).value_parser(Completions(completions)).hide_possible_values(true)
}

/// A flag that is true if it has no value.
fn switch(name: &'static str, help: String) -> Arg {
    flag(name, help, BOOLEANS.into()).num_args(0..=1).default_missing_value("true")
}

/// A value parser that accepts any text, and offers these words for shell completion.
#[derive(Clone)]
struct Completions(Vec<&'static str>);

impl TypedValueParser for Completions {
    type Value = String;

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, value: &OsStr) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        (!self.0.is_empty()).then(|| Box::new(self.0.iter().map(PossibleValue::new)) as _)
    }
}

impl<T: RouteCommand> Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: RouteCommand> FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut pairs = Vec::new();
        for argument in Self::arguments() {
            match (argument.get_id().as_str(), matches.get_one::<String>(argument.get_id().as_str())) {
                (QUERY, Some(query)) => pairs.extend(Params::split_pasted(query)),
                (name, Some(value)) => pairs.push((name.to_owned(), value.clone())),
                (_, None) => {}
            }
        }
        Ok(Self { pairs, command: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
