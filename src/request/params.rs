//! The parameters of one request or command, checked against what it takes.

use rsqrt_core::{Axis, Design, Grid, Parameter, Preset};

use super::target::TARGET;
use super::{Setting, unknown};
use crate::problem::{Problem, Result};

/// The parameters that a route or command accepts.
#[derive(Clone, Copy, Default)]
pub struct Takes {
    pub design: bool,
    pub settings: &'static [Setting],
    /// More, which other routes act on. They are accepted so that one query serves for all those routes.
    pub shared: &'static [&'static [Setting]],
    /// More, which apply only together with `target`, unless they are among the others.
    pub with_target: &'static [Setting],
    /// What else must hold of the settings.
    pub check: Option<fn(&Params) -> Result<()>>,
}

impl Takes {
    pub const NOTHING: Self = Self::only(&[]);

    pub const fn only(settings: &'static [Setting]) -> Self {
        Self { design: false, settings, shared: &[], with_target: &[], check: None }
    }

    fn has_own(self, name: &str) -> bool {
        self.settings.iter().any(|own| own.name == name)
    }

    /// Each once.
    pub fn all_settings(self) -> impl Iterator<Item = &'static Setting> {
        let more = self.with_target.iter().chain(self.shared.iter().copied().flatten());
        self.settings.iter().chain(more.filter(move |setting| !self.has_own(setting.name)))
    }

    fn names(self) -> Vec<&'static str> {
        let design = Parameter::ALL.iter().map(|parameter| parameter.name()).chain(["preset"]);
        self.all_settings().map(|setting| setting.name).chain(design.filter(|_| self.design)).collect()
    }
}

/// Parameters with known names, each given once. Every setting has a valid value.
#[derive(Clone, Default)]
pub struct Params {
    takes: Takes,
    design: Vec<(String, String)>,
    /// Each in its canonical spelling.
    settings: Vec<(&'static str, String)>,
    /// The same, as the user spelt them.
    spellings: Vec<(&'static str, String)>,
}

impl Params {
    pub fn new(takes: Takes, pairs: impl IntoIterator<Item = (String, String)>) -> Result<Self> {
        let (mut params, names) = (Self { takes, ..Self::default() }, takes.names());
        for (name, text) in pairs {
            match takes.all_settings().find(|setting| setting.name == name) {
                Some(setting) if params.has(setting) => return Err(Problem::repeated(&name)),
                Some(setting) => {
                    params.settings.push((setting.name, setting.canonical(&text)?));
                    params.spellings.push((setting.name, text));
                }
                None if names.contains(&name.as_str()) => params.design.push((name, text)),
                None => return Err(unknown("parameter", &name, &names)),
            }
        }
        let mut idle = takes.with_target.iter().filter(|it| !takes.has_own(it.name) && !params.has(&TARGET));
        if let Some(setting) = idle.find(|setting| params.has(setting)) {
            return Err(Problem::out_of_place(setting.name, "a request with a target"));
        }
        takes.check.map_or(Ok(()), |check| check(&params))?;
        match takes.settings.iter().find(|setting| setting.required && !params.has(setting)) {
            Some(setting) => Err(Problem::missing(setting.name, setting.kind)),
            None => Ok(params),
        }
    }

    /// The names and values of a query string.
    pub fn split(query: &str) -> impl Iterator<Item = (String, String)> {
        form_urlencoded::parse(query.as_bytes()).into_owned()
    }

    pub fn has_design(&self) -> bool {
        !self.design.is_empty()
    }

    pub fn preset(&self) -> Option<&'static Preset> {
        let (_, text) = self.design.iter().find(|(name, _)| name == "preset")?;
        Preset::find(text).ok()
    }

    pub fn design(&self) -> Result<Design> {
        Ok(Design::from_pairs(self.design.iter().map(|(name, text)| (name.as_str(), text.as_str())))?)
    }

    /// The designs that have the parameters given. A width that only a parabola has asks for one.
    pub fn grid(&self) -> Result<Grid> {
        let mut pairs = Vec::from_iter(self.design.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        let has = |is_it: fn(&str) -> bool| pairs.iter().any(|&(name, _)| is_it(name));
        if has(|name| Parameter::from_name(name).is_ok_and(Parameter::is_quadratic_only))
            && !has(|name| ["interpolation", "preset"].contains(&name))
        {
            pairs.push(("interpolation", "quadratic"));
        }
        Ok(Grid::new(pairs.into_iter().map(|(name, text)| (name, Axis::List(vec![text.into()]))))?)
    }

    /// The query that asks the same of `design`, with no search.
    pub fn pinned(&self, design: &Design) -> String {
        let mut query = form_urlencoded::Serializer::for_suffix(design.to_string(), 0);
        query.extend_pairs(self.settings.iter().filter(|(name, _)| self.takes.has_own(name))).finish()
    }

    pub fn has(&self, setting: &Setting) -> bool {
        self.text(setting).is_some()
    }

    pub fn text(&self, setting: &Setting) -> Option<&str> {
        self.settings.iter().find(|(name, _)| *name == setting.name).map(|(_, text)| text.as_str())
    }

    /// The text of the setting `name` before it was made canonical.
    pub fn as_given(&self, name: &str) -> Option<&str> {
        self.spellings.iter().find(|(own, _)| *own == name).map(|(_, text)| text.as_str())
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
