//! A route's parameters as dashed flags.

use std::marker::PhantomData;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use rsqrt_core::{NumberFormat, Parameter, Preset};

use crate::problem::Result;
use crate::request::{Kind, Params, Takes};

const QUERY: &str = "query";

/// A command that takes the parameters of a route.
pub trait Mirrors {
    const TAKES: Takes;
}

/// The flags of the command `T`. Their values are checked by the code that checks a query string.
pub struct Flags<T> {
    pairs: Vec<(String, String)>,
    command: PhantomData<T>,
}

impl<T: Mirrors> Flags<T> {
    pub fn params(&self) -> Result<Params> {
        Params::new(T::TAKES, self.pairs.iter().cloned())
    }

    fn arguments() -> impl Iterator<Item = Arg> {
        let flag = |name: &'static str, help: String| {
            Arg::new(name)
                .long(name.replace('_', "-"))
                .value_name("VALUE")
                .allow_negative_numbers(true)
                .help(help)
        };
        let settings = T::TAKES.all_settings().map(move |setting| match setting.kind {
            Kind::Text(_) | Kind::Parsed(..) => flag(setting.name, setting.description.into()),
            kind => flag(setting.name, format!("{} [{kind}]", setting.description)),
        });
        let presets: Vec<_> = Preset::ALL.iter().map(Preset::name).collect();
        let starts = [
            flag(
                "preset",
                format!("Starting values, which other flags override. [one of {}]", presets.join(", ")),
            ),
            flag(QUERY, "Parameters as a query string, such as the query of a sweep's row.".into()),
        ];
        let parameters = Parameter::ALL.iter().map(move |parameter| {
            let default =
                parameter.default_value().map(|value| format!("; by default {value}")).unwrap_or_default();
            let values = if parameter.is_format() {
                NumberFormat::SYNTAX.into()
            } else {
                parameter.domain().to_string()
            };
            let flag = flag(parameter.name(), format!("{} [{values}{default}]", parameter.description()));
            match parameter.domain() {
                rsqrt_core::Domain::Flag => flag.num_args(0..=1).default_missing_value("true"),
                _ => flag,
            }
        });
        settings.chain(starts.into_iter().chain(parameters).map(|flag| flag.help_heading("Design")))
    }
}

impl<T: Mirrors> Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Mirrors> FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut pairs = Vec::new();
        for argument in Self::arguments() {
            match (argument.get_id().as_str(), matches.get_one::<String>(argument.get_id().as_str())) {
                (QUERY, Some(query)) => pairs.extend(Params::split(query.trim().trim_start_matches('?'))),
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
