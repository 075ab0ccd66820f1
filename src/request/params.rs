//! The parameters of one request or command, checked against what it takes.

use rom_image::message;
use rsqrt_core::{Axis, Design, Function, Grid, Parameter, Preset, Unit};
use rsqrt_hdl::{Multipliers, RtlOptions};

use super::auto_format;
use super::range::{OUTSIDE, RANGE, Range};
use super::rtl::{self, BYTE_ORDER, DSP_LIMIT, MULTIPLIERS};
use super::setting::Setting;
use super::target::{self, MAX_DSP_BLOCKS, POLICIES, Policy, SATURATION, TARGET};
use crate::problem::{Code, Problem, Result};

/// The parameters that a route or command accepts.
#[derive(Clone, Copy, Default)]
pub struct ParameterSet {
    pub has_design: bool,
    /// The settings that the answer depends on.
    settings: &'static [Setting],
    /// Whether the answer depends on the options of the RTL too.
    uses_rtl_options: bool,
}

impl ParameterSet {
    pub const NOTHING: Self = Self::only(&[]);

    pub const fn only(settings: &'static [Setting]) -> Self {
        Self { has_design: false, settings, uses_rtl_options: false }
    }

    /// A design and these `settings`. The set also accepts every setting of a unit, of its files and of a search, so
    /// that one query string gives the same unit on every route.
    pub const fn design_and(settings: &'static [Setting]) -> Self {
        Self { has_design: true, ..Self::only(settings) }
    }

    pub const fn using_rtl_options(self) -> Self {
        Self { uses_rtl_options: true, ..self }
    }

    fn used_settings(self) -> impl Iterator<Item = &'static Setting> {
        self.settings.iter().chain(rtl::SETTINGS.iter().filter(move |_| self.uses_rtl_options))
    }

    fn uses(self, name: &str) -> bool {
        self.used_settings().any(|setting| setting.name == name)
    }

    /// Every setting that is accepted, with no duplicate.
    pub fn all_settings(self) -> impl Iterator<Item = &'static Setting> {
        let shared = target::settings().chain(rtl::SETTINGS).chain([&RANGE, &OUTSIDE, &BYTE_ORDER]);
        self.used_settings().chain(shared.filter(move |setting| self.has_design && !self.uses(setting.name)))
    }

    fn names(self) -> Vec<&'static str> {
        let design = Parameter::ALL.iter().map(|parameter| parameter.name()).chain(["preset"]);
        self.all_settings().map(|setting| setting.name).chain(design.filter(|_| self.has_design)).collect()
    }
}

/// Parameters with known names, each given once. Every setting has a valid value.
#[derive(Clone, Default)]
pub struct Params {
    accepted: ParameterSet,
    design: Vec<(String, String)>,
    /// Each setting that was given, with its value in canonical spelling.
    settings: Vec<(&'static str, String)>,
    /// Each setting that was given, with its value as the user spelt it.
    spellings: Vec<(&'static str, String)>,
    /// Whether a search has chosen `pipeline=shared`.
    pins_serial_form: bool,
}

impl Params {
    pub fn new(accepted: ParameterSet, pairs: impl IntoIterator<Item = (String, String)>) -> Result<Self> {
        let (mut params, names) = (Self { accepted, ..Self::default() }, accepted.names());
        for (name, text) in pairs {
            match accepted.all_settings().find(|setting| setting.name == name) {
                Some(setting) if params.has(setting) => return Err(Problem::repeated(&name)),
                Some(setting) => {
                    params.settings.push((setting.name, setting.canonical(&text)?));
                    params.spellings.push((setting.name, text));
                }
                None if names.contains(&name.as_str()) => params.design.push((name, text)),
                None => return Err(Problem::unknown("parameter", &name, &names)),
            }
        }
        if accepted.has_design {
            params.check_shared_settings()?;
            params.add_implied()?;
        }
        match accepted.settings.iter().find(|setting| setting.required && !params.has(setting)) {
            Some(setting) => Err(Problem::missing(setting.name, setting.kind)),
            None => Ok(params),
        }
    }

    fn check_shared_settings(&self) -> Result<()> {
        if !self.has(&TARGET) {
            self.refuse(
                target::settings().filter(|it| !self.accepted.uses(it.name)),
                "a request with a target",
            )?;
            if self.as_given("require").is_none() {
                self.refuse([&SATURATION], "a request with a target or with require")?;
            }
        }
        self.rtl_options().map(drop)
    }

    /// Adds what `outside=any`, `output_format=auto` and `max_dsp_blocks` stand for, so that a pinned query needs none of them.
    fn add_implied(&mut self) -> Result<()> {
        if let Some(range) = self.range_to_build_for()? {
            let name = Parameter::InputRange.name();
            match self.design.iter().find(|(given, _)| given == name) {
                None => self.design.push((name.into(), range.text().into())),
                Some((_, text)) if text.parse() == Ok(range.values) => {}
                Some(_) => {
                    return Err(Problem::out_of_place(
                        name,
                        "a request without outside=any, which sets it to range",
                    ));
                }
            }
        }
        if let Some(at) = self.design.iter().position(|(name, text)| auto_format::is_asked(name, text)) {
            self.design[at].1 =
                auto_format::choose(&self.design, self.text(&TARGET), self.range()?)?.to_string();
        }
        if !self.has(&MULTIPLIERS) && !self.has(&DSP_LIMIT) {
            self.settings.extend(self.integer(&MAX_DSP_BLOCKS).map(|most| match most {
                0 => (MULTIPLIERS.name, Multipliers::Logic.to_string()),
                _ => (DSP_LIMIT.name, most.to_string()),
            }));
        }
        Ok(())
    }

    /// Takes the options that a search may choose from the `options` that it ended with.
    pub fn adopt(&mut self, options: &RtlOptions) {
        self.settings.retain(|(name, _)| !rtl::is_replaced(name, options));
        self.settings.extend(rtl::chosen(options));
        self.pins_serial_form = options.pins_serial_form();
    }

    /// With `outside=any`: the `range`, which must then be given.
    pub fn range_to_build_for(&self) -> Result<Option<Range>> {
        if self.text(&OUTSIDE) != Some("any") {
            return Ok(None);
        }
        self.range()?.map(Some).ok_or_else(|| {
            Problem::new(
                Code::InvalidParameter,
                "outside is any, which needs a range; give one, or leave outside out",
            )
            .about(OUTSIDE.name)
        })
    }

    /// The names and values of a query string.
    pub fn split(query: &str) -> impl Iterator<Item = (String, String)> {
        form_urlencoded::parse(query.as_bytes()).into_owned()
    }

    /// The same for a query that a user has copied, which may have spaces around it and a question mark before it.
    pub fn split_pasted(query: &str) -> impl Iterator<Item = (String, String)> {
        Self::split(query.trim().trim_start_matches('?'))
    }

    pub fn has_design(&self) -> bool {
        !self.design.is_empty()
    }

    pub fn preset(&self) -> Option<&'static Preset> {
        let (_, text) = self.design.iter().find(|(name, _)| name == "preset")?;
        Preset::find(text).ok()
    }

    /// The function that is given, or else the default. Reading the design reports a bad name.
    pub fn function(&self) -> Function {
        let given = self.design.iter().find(|(name, _)| name == Parameter::Function.name());
        let is_given =
            |it: &&Function| given.is_some_and(|(_, text)| it.name().eq_ignore_ascii_case(text.trim()));
        *Function::ALL.iter().find(is_given).unwrap_or(&Function::ALL[0])
    }

    /// The design that is given, with no search. Any `range` must hold one of its inputs.
    pub fn design(&self) -> Result<Design> {
        let pairs = self.design.iter().map(|(name, text)| (name.as_str(), text.as_str()));
        let design = Design::from_pairs(pairs).map_err(|error| match Problem::from(error) {
            // For another function, the error itself advises a target.
            problem if problem.code == Code::MissingParameter && self.function() == Function::Rsqrt => {
                problem.with_advice(message!(
                    "or give an accuracy, such as ",
                    target = "faithful",
                    ", to have the rest found"
                ))
            }
            problem => problem,
        })?;
        self.range_for(&design).map(|_| design)
    }

    pub fn range(&self) -> Result<Option<Range>> {
        self.text(&RANGE).map(|text| Range::parse(RANGE.name, text)).transpose()
    }

    /// The `range`, if one is given. Fails unless it holds an input of `design`.
    pub fn range_for(&self, design: &Design) -> Result<Option<Range>> {
        let range = self.range()?;
        range.as_ref().map_or(Ok(()), |range| range.check(design)).map(|()| range)
    }

    pub fn saturation(&self) -> Option<Policy> {
        self.choice(&SATURATION, POLICIES)
    }

    /// The options that shape a unit's files.
    pub fn rtl_options(&self) -> Result<RtlOptions> {
        // Parse the range first, so that a bad one gets the same error as on any other route.
        self.range()?;
        let options = self
            .rtl_options_among(rtl::SETTINGS.iter().chain([&BYTE_ORDER, &RANGE]))?
            .named_for(self.function());
        Ok(if self.pins_serial_form { options.with_pinned_pipeline() } else { options })
    }

    pub fn rtl_options_among<'a>(&self, settings: impl Iterator<Item = &'a Setting>) -> Result<RtlOptions> {
        rtl::parse(settings.filter_map(|setting| Some((setting.name, self.text(setting)?))))
    }

    /// The grid of designs that have the given parameters. A width that exists only for quadratic interpolation implies
    /// `interpolation=quadratic`, unless an interpolation or a preset is given.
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

    /// The query string of this request with the design of `unit` written out, so that it needs no search. `options` are
    /// the request's own, [simplified](RtlOptions::simplified_for) for the unit.
    pub fn pinned(&self, unit: &Unit, options: &RtlOptions) -> String {
        let mut query = form_urlencoded::Serializer::for_suffix(unit.design().to_string(), 0);
        let given = self.settings.iter().filter(|(name, _)| !rtl::is_replaced(name, options)).cloned();
        query
            .extend_pairs(given.chain(rtl::chosen(options)).filter(|(name, _)| self.accepted.uses(name)))
            .finish()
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

    /// What the value of `setting` stands for among its `choices`.
    pub fn choice<T: Copy>(&self, setting: &Setting, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|&&(name, _)| self.text(setting) == Some(name)).map(|&(_, meaning)| meaning)
    }

    pub fn flag(&self, setting: &Setting) -> bool {
        self.text(setting) == Some("true")
    }

    pub fn integer(&self, setting: &Setting) -> Option<u64> {
        self.text(setting)?.parse().ok()
    }

    /// Fails if any of `settings` is given, as they apply only to `place`.
    pub fn refuse<'a>(&self, settings: impl IntoIterator<Item = &'a Setting>, place: &str) -> Result<()> {
        let given = settings.into_iter().find(|setting| self.has(setting));
        given.map_or(Ok(()), |setting| Err(Problem::out_of_place(setting.name, place)))
    }
}
