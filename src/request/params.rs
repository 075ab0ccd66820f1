//! The parameters of one request or command, checked against what it takes.

use rsqrt_core::{Design, Parameter};

use super::{Setting, unknown};
use crate::problem::{Problem, Result};

/// The parameters that a route or command accepts.
#[derive(Clone, Copy)]
pub struct Takes {
    pub design: bool,
    pub settings: &'static [Setting],
}

impl Takes {
    pub const NOTHING: Self = Self::only(&[]);

    pub const fn only(settings: &'static [Setting]) -> Self {
        Self { design: false, settings }
    }

    pub const fn design_and(settings: &'static [Setting]) -> Self {
        Self { design: true, settings }
    }

    fn names(self) -> Vec<&'static str> {
        let design = Parameter::ALL.iter().map(|parameter| parameter.name()).chain(["preset"]);
        self.settings.iter().map(|setting| setting.name).chain(design.filter(|_| self.design)).collect()
    }
}

/// Parameters with known names, each given once. Every setting has a valid value.
#[derive(Clone, Debug, Default)]
pub struct Params {
    design: Vec<(String, String)>,
    settings: Vec<(&'static str, String)>,
}

impl Params {
    pub fn new(takes: Takes, pairs: impl IntoIterator<Item = (String, String)>) -> Result<Self> {
        let (mut params, names) = (Self::default(), takes.names());
        for (name, text) in pairs {
            match takes.settings.iter().find(|setting| setting.name == name) {
                Some(setting) if params.has(setting) => return Err(Problem::repeated(&name)),
                Some(setting) => params.settings.push((setting.name, setting.canonical(&text)?)),
                None if names.contains(&name.as_str()) => params.design.push((name, text)),
                None => return Err(unknown("parameter", &name, &names)),
            }
        }
        match takes.settings.iter().find(|setting| setting.required && !params.has(setting)) {
            Some(setting) => Err(Problem::missing(setting.name, setting.kind)),
            None => Ok(params),
        }
    }

    /// The names and values of a query string.
    pub fn split(query: &str) -> impl Iterator<Item = (String, String)> {
        form_urlencoded::parse(query.as_bytes()).into_owned()
    }

    pub fn design(&self) -> Result<Design> {
        Ok(Design::from_pairs(self.design.iter().map(|(name, text)| (name.as_str(), text.as_str())))?)
    }

    pub fn has(&self, setting: &Setting) -> bool {
        self.text(setting).is_some()
    }

    pub fn text(&self, setting: &Setting) -> Option<&str> {
        self.settings.iter().find(|(name, _)| *name == setting.name).map(|(_, text)| text.as_str())
    }

    pub fn flag(&self, setting: &Setting) -> bool {
        self.text(setting) == Some("true")
    }

    pub fn integer(&self, setting: &Setting) -> Option<u64> {
        self.text(setting)?.parse().ok()
    }

    /// Fails if any of `settings` is given, as they apply only to `place`.
    pub fn refuse(&self, settings: &[Setting], place: &str) -> Result<()> {
        let given = settings.iter().find(|setting| self.has(setting));
        given.map_or(Ok(()), |setting| Err(Problem::out_of_place(setting.name, place)))
    }
}
