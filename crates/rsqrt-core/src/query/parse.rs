//! Reading the names and values of parameters.

use crate::design::{DesignError, Parameter, ParameterKind, ParameterValue};
use crate::method;

impl Parameter {
    /// The parameter with this name.
    pub fn from_name(name: &str) -> Result<Self, DesignError> {
        Self::ALL.iter().copied().find(|parameter| parameter.name() == name).ok_or_else(|| {
            let names = Self::ALL.iter().map(|parameter| parameter.name());
            DesignError::unknown(name, &Vec::from_iter(names.chain(["preset"])))
        })
    }

    /// The values that the parameter can take.
    pub fn kind(self) -> ParameterKind {
        if self == Self::Method { ParameterKind::Choice(method::names()) } else { self.stored_kind() }
    }

    /// The value that the parameter has when nobody gives it, if that depends on nothing else.
    pub fn usual_value(self) -> Option<ParameterValue> {
        self.usual_codes().map(|codes| self.kind().decode(&codes))
    }

    /// The values of `method` whose designs can have the parameter.
    pub fn methods(self) -> impl Iterator<Item = &'static str> {
        let owners =
            method::METHODS.iter().filter(move |it| self.is_common() || it.parameters().contains(&self));
        owners.map(|it| it.name())
    }

    /// The codes of the value that `text` spells.
    pub(super) fn parse(self, text: &str) -> Result<Vec<u16>, DesignError> {
        self.kind().parse(text).map_err(|allowed| DesignError::invalid(self.name(), text, allowed))
    }
}

/// The pairs of a query string that needs no percent-decoding.
pub(super) fn split_query(query: &str) -> impl Iterator<Item = (&str, &str)> {
    query.split('&').filter(|pair| !pair.is_empty()).map(|pair| pair.split_once('=').unwrap_or((pair, "")))
}
