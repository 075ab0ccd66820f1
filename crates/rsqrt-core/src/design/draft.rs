//! Parameters as they were given, on their way to a design.

use std::sync::LazyLock;

use super::choices::Interpolation;
use super::error::DesignError;
use super::parameter::{Design, Fallback, Parameter};
use super::preset::Preset;

/// The codes of the parameters that have been given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Draft([Option<u8>; Parameter::COUNT]);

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

    pub fn get(&self, parameter: Parameter) -> Option<u8> {
        self.0[parameter as usize]
    }

    #[must_use]
    pub fn with(mut self, parameter: Parameter, code: u8) -> Self {
        self.0[parameter as usize] = Some(code);
        self
    }

    /// Fills the gaps from `preset` and then the defaults, and checks the rules.
    pub fn resolve(&self, preset: Option<&Preset>) -> Result<Design, DesignError> {
        let start = preset.map(Preset::draft).unwrap_or_default();
        let mut design = Design { codes: [0; Parameter::COUNT] };
        for &parameter in Parameter::ALL {
            if parameter.is_quadratic_only() && design.interpolation() != Interpolation::Quadratic {
                if let Some(code) = self.get(parameter) {
                    let rule = format!(
                        "applies only to interpolation=quadratic, not {}",
                        design.interpolation().name()
                    );
                    return Err(DesignError::impossible(parameter.name(), code, rule));
                }
                continue;
            }
            // These two give way to an override of the width that limits them.
            let inherited = start.get(parameter).map(|code| match parameter {
                Parameter::SeedBits => code.max(design.word_bits() as u8),
                Parameter::CurveOperandBits => code.min(design.offset_bits() as u8),
                _ => code,
            });
            design.codes[parameter as usize] = match (self.get(parameter).or(inherited), parameter.fallback())
            {
                (Some(code), _) | (None, Fallback::Code(code)) => code,
                (None, Fallback::Derived(derive)) => derive(&design) as u8,
                (None, Fallback::Required) => {
                    return Err(DesignError::missing(parameter.name(), parameter.domain()));
                }
            };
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
