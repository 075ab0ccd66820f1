//! From names and values to a design: choosing its method, and filling the gaps from a preset.

use std::str::FromStr;
use std::sync::LazyLock;

use super::parse::split_query;
use super::preset::Preset;
use crate::choice::FromCode;
use crate::design::{Design, DesignError, Draft, Parameter};
use crate::function::Function;
use crate::method::{METHODS, Method};

impl Design {
    /// Builds a design from names and values. `preset` gives starting values, wherever it stands.
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, DesignError> {
        let (draft, preset) = parse(pairs)?;
        resolve(&draft, preset)
    }
}

impl FromStr for Design {
    type Err = DesignError;

    fn from_str(query: &str) -> Result<Self, DesignError> {
        Self::from_pairs(split_query(query))
    }
}

impl Preset {
    /// The design that the preset gives with nothing overridden.
    pub fn design(&self) -> Design {
        resolve(&self.draft(), None).expect("a preset is a valid design")
    }

    fn draft(&self) -> Draft {
        // A grid needs the draft for each of its combinations, so each preset is parsed only once.
        static DRAFTS: LazyLock<Vec<Draft>> = LazyLock::new(|| {
            let draft = |preset: &Preset| parse(split_query(preset.query)).expect("a preset is valid").0;
            Preset::ALL.iter().map(draft).collect()
        });
        let position = Self::ALL.iter().position(|preset| preset.name() == self.name());
        DRAFTS[position.expect("every preset is listed")]
    }
}

/// Reads names and values. Returns the parameters, and apart from them any preset.
fn parse<'a>(
    pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<(Draft, Option<&'static Preset>), DesignError> {
    let (mut draft, mut preset) = (Draft::default(), None);
    for (name, text) in pairs {
        let is_repeated = if name == "preset" {
            preset.replace(Preset::find(text)?).is_some()
        } else {
            let parameter = Parameter::from_name(name)?;
            let was_given = draft.codes(parameter).is_some();
            draft = draft.with_codes(parameter, &parameter.parse(text)?);
            was_given
        };
        if is_repeated {
            return Err(DesignError::repeated(name));
        }
    }
    Ok((draft, preset))
}

pub(super) fn resolve(draft: &Draft, preset: Option<&Preset>) -> Result<Design, DesignError> {
    let method = choose_method(draft, preset);
    let design = draft.filled(method, &preset.map(Preset::draft).unwrap_or_default())?;
    design.require(
        draft.get(Parameter::Method).is_some() || !method.must_be_named(&design),
        Parameter::Normalize,
        format_args!("with these formats it needs method={} too", method.name()),
    )?;
    method.check(&design).map_err(|error| match (preset, Parameter::from_name(error.parameter())) {
        (Some(preset), Ok(parameter)) if draft.codes(parameter).is_none() => {
            error.inherited_from(preset.name())
        }
        _ => error,
    })?;
    Ok(design)
}

/// The method that `draft` names. Otherwise, among the methods that agree with `normalize`: the preset's method,
/// or the only method that has one of the given parameters, or the first that computes the function and takes the output format.
pub(crate) fn choose_method(draft: &Draft, preset: Option<&Preset>) -> &'static dyn Method {
    let named = |draft: &Draft| draft.get(Parameter::Method).map(|code| METHODS[usize::from(code)]);
    let normalises = draft.get(Parameter::Normalize) != Some(0);
    let agreeing = || METHODS.iter().copied().filter(move |method| method.normalises() == normalises);
    let sole_owner = |parameter: &Parameter| {
        let mut owners = agreeing().filter(|method| method.parameters().contains(parameter));
        owners.next().filter(|_| owners.next().is_none())
    };
    let of_preset = || Some(choose_method(&preset?.draft(), None)).filter(|it| it.normalises() == normalises);
    let of_parameter = || Parameter::ALL.iter().filter(|&&it| draft.codes(it).is_some()).find_map(sole_owner);
    let function = Function::from_code(draft.get(Parameter::Function).unwrap_or_default());
    let refuses_output = |method: &&'static dyn Method| {
        let filled = draft.filled(*method, &Draft::default());
        filled.is_err_and(|error| error.parameter() == Parameter::OutputFormat.name())
    };
    let of_function = || agreeing().filter(|method| method.computes(function)).min_by_key(refuses_output);
    let found = named(draft).or_else(of_preset).or_else(of_parameter).or_else(of_function);
    found.expect("there is a method for each function and each value of normalize")
}
