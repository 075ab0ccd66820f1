//! Why a set of parameters is not a design.

use std::fmt::Display;

use super::spelling::nearest_name;
use crate::function::Function;

/// The longest piece of a user's text that an error repeats.
const MAX_QUOTED: usize = 60;

/// A parameter that is unknown, repeated, missing or has a value that is not allowed.
///
/// The message names the parameter, the value found and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DesignError {
    kind: DesignErrorKind,
    parameter: String,
    message: String,
}

/// The kinds of [`DesignError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DesignErrorKind {
    /// No parameter has this name.
    Unknown,
    /// The parameter was given twice.
    Repeated,
    /// The parameter has no default and was not given.
    Missing,
    /// The value is outside the parameter's domain.
    Invalid,
    /// The value does not go with the other parameters.
    Impossible,
}

impl DesignError {
    /// What sort of fault it is.
    pub fn kind(&self) -> DesignErrorKind {
        self.kind
    }

    /// The name of the parameter at fault.
    pub fn parameter(&self) -> &str {
        &self.parameter
    }

    fn new(kind: DesignErrorKind, parameter: &str, message: String) -> Self {
        Self { kind, parameter: shorten(parameter), message }
    }

    pub(crate) fn unknown(name: &str, known: &[&str]) -> Self {
        let hint = match nearest_name(name, known.iter().copied()) {
            Some(nearest) => format!("did you mean {nearest}?"),
            None => format!("allowed here: {}", known.join(", ")),
        };
        Self::new(DesignErrorKind::Unknown, name, format!("unknown parameter {:?}; {hint}", shorten(name)))
    }

    pub(crate) fn repeated(name: &str) -> Self {
        Self::new(DesignErrorKind::Repeated, name, format!("{name} is given more than once; give it once"))
    }

    pub(crate) fn missing(name: &str, allowed: impl Display, function: Function) -> Self {
        let otherwise = if function == Function::Rsqrt { "start from a preset" } else { "give a target" };
        Self::new(
            DesignErrorKind::Missing,
            name,
            format!("{name} is missing: give {allowed}, or {otherwise}"),
        )
    }

    pub(crate) fn invalid(name: &str, found: &str, allowed: impl Display) -> Self {
        Self::new(
            DesignErrorKind::Invalid,
            name,
            format!("{name} is {:?}, but must be {allowed}", shorten(found)),
        )
    }

    pub(crate) fn impossible(name: &str, found: impl Display, rule: impl Display) -> Self {
        Self::new(DesignErrorKind::Impossible, name, format!("{name} is {found}, but {rule}"))
    }

    /// For a parameter of which a search takes only one value.
    pub(crate) fn several(name: &str, count: usize) -> Self {
        Self::impossible(name, format_args!("a list of {count}"), "a search takes one")
    }

    /// For a `method` that was asked for with the other value of `normalize` than its own.
    pub(crate) fn against_normalize(method: &str, own: bool) -> Self {
        Self::impossible(
            "normalize",
            !own,
            format_args!("method={method} has normalize={own}; leave one of them out"),
        )
    }

    /// Adds that the value at fault came from a preset, and not from the user.
    pub(crate) fn inherited_from(self, preset: &str) -> Self {
        Self {
            message: format!("{} (the value comes from preset={preset}; override it too)", self.message),
            ..self
        }
    }
}

fn shorten(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
