//! Parameters as they were given, on their way to a design.

use std::sync::LazyLock;

use super::error::DesignError;
use super::parameter::{Design, Parameter};
use super::preset::Preset;

/// The codes of the parameters that have been given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Draft([Option<u16>; Parameter::COUNT]);

impl Draft {
    /// Reads names and values, and returns them apart from the preset among them.
    pub fn parse<'a>(
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(Self, Option<&'static Preset>), DesignError> {
        let (mut draft, mut preset) = (Self::default(), None);
        for (name, text) in pairs {
            let repeated = if name == "preset" {
                preset.replace(Preset::find(text)?).is_some()
            } else {
                let parameter = Parameter::from_name(name)?;
                draft.0[parameter as usize].replace(parameter.parse(text)?).is_some()
            };
            if repeated {
                return Err(DesignError::repeated(name));
            }
        }
        Ok((draft, preset))
    }

    pub fn get(&self, parameter: Parameter) -> Option<u16> {
        self.0[parameter as usize]
    }

    #[must_use]
    pub fn with(mut self, parameter: Parameter, code: u16) -> Self {
        self.0[parameter as usize] = Some(code);
        self
    }

    /// Fills the gaps from `preset` and then the defaults, and checks the rules.
    pub fn resolve(&self, preset: Option<&Preset>) -> Result<Design, DesignError> {
        let start = preset.map(Preset::draft).unwrap_or_default();
        let mut design = Design { codes: [0; Parameter::COUNT] };
        for &parameter in Parameter::ALL {
            // A pairing that can't work is the first thing to hear of.
            if parameter == Parameter::CoreBits {
                design.check_formats()?;
            }
            if !design.has(parameter) {
                // Saying that nothing is flushed, or that zero gives the largest value, does no harm.
                let is_idle =
                    |code| code == 0 && matches!(parameter, Parameter::Subnormals | Parameter::OnZero);
                if let Some(code) = self.get(parameter).filter(|&code| !is_idle(code)) {
                    let (found, rule) = (parameter.value(code), design.why_not(parameter));
                    return Err(DesignError::impossible(parameter.name(), found, rule));
                }
                continue;
            }
            // These two give way to an override of the width that limits them.
            let inherited = start.get(parameter).map(|code| match parameter {
                Parameter::SeedBits => code.max(design.word_bits() as u16),
                Parameter::CurveOperandBits => code.min(design.offset_bits() as u16),
                _ => code,
            });
            let code = self.get(parameter).or(inherited).or_else(|| design.default_of(parameter));
            design.codes[parameter as usize] =
                code.ok_or_else(|| DesignError::missing(parameter.name(), parameter.domain()))?;
        }
        design.check_rules().map_err(|error| match (preset, Parameter::from_name(error.parameter())) {
            (Some(preset), Ok(parameter)) if self.get(parameter).is_none() => {
                error.inherited_from(preset.name())
            }
            _ => error,
        })?;
        Ok(design)
    }
}

impl Preset {
    /// The design that it gives with nothing overridden.
    pub fn design(&self) -> Design {
        self.draft().resolve(None).expect("a preset is a valid design")
    }

    pub(crate) fn draft(&self) -> Draft {
        // A grid asks for each of its combinations.
        static DRAFTS: LazyLock<Vec<Draft>> = LazyLock::new(|| {
            let parse = |preset: &Preset| Draft::parse(split_query(preset.query));
            Preset::ALL.iter().map(|preset| parse(preset).expect("a preset has valid parameters").0).collect()
        });
        DRAFTS[Self::ALL
            .iter()
            .position(|preset| preset.name() == self.name())
            .expect("every preset is listed")]
    }
}

/// The pairs of a query string that needs no percent-decoding.
pub(super) fn split_query(query: &str) -> impl Iterator<Item = (&str, &str)> {
    query.split('&').filter(|pair| !pair.is_empty()).map(|pair| pair.split_once('=').unwrap_or((pair, "")))
}
